"""Any mechanism's joints in space, each as a frame on both of its links: what an assembly solver is given."""

from __future__ import annotations

import math
from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..values import Floats
from .linkage import Joint, Seat
from .poses import Pose
from .rotations import frame_about


class Freedom(Enum):
    """What a joint allows its second frame in its first. A pin turns about their z axis, and a slide runs along it."""

    NONE = "fixed"
    PIN = "pin"
    SLIDE = "slide"
    BALL = "ball"


class End(NamedTuple):
    """A frame that is fixed in a link."""

    link: str
    frame: Pose


class Mate(NamedTuple):
    """A joint, whose frames coincide where its variable is zero.

    Attributes
    ----------
    first, second
        The first is on the side of the ground, if the joint is an input.
    is_input
        Whether an actuator drives it.
    limits
        Of its variable, if the design has any.
    """

    freedom: Freedom
    first: End
    second: End
    is_input: bool = False
    limits: tuple[float, float] | None = None

    def value(self, poses: Mapping[str, Pose]) -> float:
        """Return a slide's position, or a pin's angle as near as can be to its limits."""
        shift, turn = self._relative(poses)
        if self.freedom is Freedom.SLIDE:
            return float(shift[2])
        middle = sum(self.limits or ()) / 2
        return middle + math.remainder(math.atan2(turn[1, 0], turn[0, 0]) - middle, math.tau)

    def gap(self, poses: Mapping[str, Pose], size: float) -> float:
        """Return how far the joint is from closed. A radian counts as `size`."""
        shift, turn = self._relative(poses)
        held = {Freedom.BALL: slice(0), Freedom.PIN: slice(2, 3)}.get(self.freedom, slice(3))
        aside = shift[:2] if self.freedom is Freedom.SLIDE else shift
        return float(np.linalg.norm(aside) + size * np.linalg.norm((turn - np.eye(3))[:, held]))

    def reframed(self, old: Mapping[str, Pose], new: Mapping[str, Pose]) -> Mate:
        """Return the same joint for links that stay where they are, while their own frames go from old to new."""
        first, second = (End(link, _seen(_carried(frame, old[link]), new[link])) for link, frame in self[1:3])
        return self._replace(first=first, second=second)

    def _relative(self, poses: Mapping[str, Pose]) -> tuple[Floats, Floats]:
        first, second = (_carried(frame, poses[link]) for link, frame in (self.first, self.second))
        seen = _seen(second, first)
        return seen.position, seen.rotation


def _carried(frame: Pose, body: Pose) -> Pose:
    return Pose(body.apply(frame.position), body.rotation @ frame.rotation)


def _seen(frame: Pose, body: Pose) -> Pose:
    return Pose(body.unapply(frame.position), body.rotation.T @ frame.rotation)


def end(link: str, origin: ArrayLike = (0, 0, 0), z: ArrayLike = (0, 0, 1), x: ArrayLike = (1, 0, 0)) -> End:
    """Return a frame in a link, which is the link's own by default."""
    return End(link, Pose(np.array(origin, dtype=float), frame_about(z, x)))


def rod_mates(start: End, rod: str, length: float, stop: End) -> list[Mate]:
    """Return the two balls of a rod that lies along its own z axis."""
    return [Mate(Freedom.BALL, start, end(rod)), Mate(Freedom.BALL, end(rod, (0, 0, length)), stop)]


def plane_mates(joint: Joint, limits: tuple[float, float] | None = None) -> list[Mate]:
    """Return a planar linkage's joint, and then what fixes its actuator if it has one."""

    def raised(seat: Seat) -> End:
        origin, axis = ((each.real, each.imag, 0) for each in seat.frame)
        return end(seat.link, origin, axis, (0, 0, 1)) if joint.travel else end(seat.link, origin, x=axis)

    freedom = Freedom.SLIDE if joint.travel else Freedom.PIN
    mate = Mate(freedom, raised(joint.carrier), raised(joint.rider), bool(joint.actuator), limits)
    return [mate, Mate(Freedom.NONE, end(joint.carrier.link), end(joint.actuator))] if joint.actuator else [mate]
