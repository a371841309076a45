"""Any mechanism's joints in space, each as a frame on both of its links: what an assembly solver is given."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.linear import frame_about
from ..values import Floats
from .linkage import Joint, Seat
from .poses import Pose

_SINGULAR, _WEAK = 1e-6, 3e-4  # of the largest singular value


class Freedom(Enum):
    """What a joint allows its second frame in its first.

    A pin turns about their z axis, and a slide runs along it. A plane joint keeps their xy planes together.
    """

    NONE = "fixed"
    PIN = "pin"
    SLIDE = "slide"
    BALL = "ball"
    PLANE = "plane"

    @property
    def held(self) -> list[int]:
        """What it prevents: 0 to 2 are slides along x, y and z of its first frame, and 3 to 5 are turns about them."""
        return _HELD[self]


_HELD = {
    Freedom.NONE: [0, 1, 2, 3, 4, 5],
    Freedom.PIN: [0, 1, 2, 3, 4],
    Freedom.SLIDE: [0, 1, 3, 4, 5],
    Freedom.BALL: [0, 1, 2],
    Freedom.PLANE: [2, 3, 4],
}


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
        held = {Freedom.BALL: [], Freedom.PIN: [2], Freedom.PLANE: [2]}.get(self.freedom, [0, 1, 2])
        aside = shift[[axis for axis in self.freedom.held if axis < 3]]
        return float(np.linalg.norm(aside) + size * np.linalg.norm((turn - np.eye(3))[:, held]))

    def reframed(self, old: Mapping[str, Pose], new: Mapping[str, Pose]) -> Mate:
        """Return the same joint for links that stay where they are, while their own frames go from old to new."""
        first, second = (End(link, old[link].place(frame).seen_from(new[link])) for link, frame in self[1:3])
        return self._replace(first=first, second=second)

    def _relative(self, poses: Mapping[str, Pose]) -> tuple[Floats, Floats]:
        first, second = (poses[link].place(frame) for link, frame in (self.first, self.second))
        seen = second.seen_from(first)
        return seen.position, seen.rotation


def constraint_matrix(mates: Sequence[Mate], poses: Mapping[str, Pose], size: float) -> Floats:
    """Return how fast the joints would open, given each link's velocity in units of `size` and its angular velocity."""
    links, blocks = list(poses), []
    for mate in mates:
        axes = poses[mate.first.link].place(mate.first.frame).rotation.T
        centre = poses[mate.second.link].apply(mate.second.frame.position)
        block = np.zeros((6, len(links), 6))
        for sign, (link, _) in ((-1, mate.first), (1, mate.second)):
            lever = np.cross(np.eye(3), (centre - poses[link].position) / size).T
            block[:, links.index(link)] = sign * np.block([[axes, axes @ lever], [np.zeros((3, 3)), axes]])
        blocks.append(block.reshape(6, -1)[mate.freedom.held])
    return np.vstack(blocks)


def rank_of(constraints: Floats) -> int:
    """Return how many freedoms the joints of a `constraint_matrix` firmly take away: fewer near a singularity."""
    values = np.linalg.svd(constraints, compute_uv=False)
    return int((values > _WEAK * values[0]).sum())


def crosses_singularity(before: Floats, after: Floats) -> bool:
    """Tell whether a singularity lies between two nearby poses, from the `constraint_matrix` of each.

    A determinant would change its sign there, but redundant joints and rods that can spin leave none. So the second
    matrix is seen in the singular vectors of the first, where it has no negative eigenvalue unless one has been passed.
    """
    left, values, right = np.linalg.svd(before, full_matrices=False)
    kept = values > _SINGULAR * values[0]
    return bool(np.linalg.eigvals(left[:, kept].T @ after @ right[kept].T / values[kept]).real.min() < 0)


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
