"""What a platform may ask of any leg that ends in a rod with a ball at each end.

The ball at the platform is the leg's *joint*, and the other is its *foot*: a crank's tip, a slider's ball, or a ball
on the base.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..numerics.affine import Affine, dot
from ..numerics.solids.shells import Jitter, Wall
from ..numerics.solids.trimming import Patch, Revolved, Trim
from ..values import Booleans, Floats, Triple, unit
from .enclosure import LegEnclosure, PoseBoxes, within_cone
from .limits import Cone, Limit, Range, joint_cones
from .mates import End, Mate
from .poses import Pose

SAME = 1e-7
"""The relative difference below which two lengths, or two surfaces, are one."""

_SLACK = 1e-12  # of a leg's reach: a pose on the workspace's boundary is reachable despite rounding
_ANGLE_SLACK = 1e-9


class Drive(NamedTuple):
    """Where some inputs put a leg's foot and how long they make its rod, and how fast a unit rate changes both."""

    foot: Floats
    foot_rate: Floats
    length: Floats | float
    length_rate: float = 0.0


class Leg(ABC):
    """A leg's dimensions, as a frozen dataclass whose fields are its keys in a design file.

    Among them are the optional ``J_joint_cone`` and ``J_rod_end`` of its two balls, where J is `FOOT` or "platform".
    Each limits the rod's direction away from that ball.

    Attributes
    ----------
    FOOT
        What carries the foot: "crank", "slider" or "base".
    RANGE, STOPS
        The field that holds its input's range, and the limits at the low and the high end.
    SLIDES
        Whether its input is a length.
    ROLES
        Those of its bodies, from the base.
    PARTS
        The class that gives the hardware of a platform on such legs.
    platform_point
        The centre of its joint, in the platform frame.
    """

    FOOT: ClassVar[str]
    RANGE: ClassVar[str]
    STOPS: ClassVar[tuple[Limit, Limit]]
    SLIDES: ClassVar[bool]
    ROLES: ClassVar[tuple[str, ...]]
    PARTS: ClassVar[Any]
    platform_point: Triple

    @property
    @abstractmethod
    def reach(self) -> float:
        """About its greatest length."""

    @property
    @abstractmethod
    def shortest_link(self) -> float:
        """The length of that."""

    @property
    @abstractmethod
    def anchor(self) -> Floats:
        """The middle of where its foot can go."""

    @abstractmethod
    def close(self, joints: Floats, rotation: Floats, inputs: Floats | None = None) -> Closure:
        """Close it on ``(..., 3)`` places of its joint, under a platform with ``(..., 3, 3)`` rotations."""

    @abstractmethod
    def drive(self, inputs: Floats) -> Drive:
        """Return what ``(...)`` inputs do."""

    @abstractmethod
    def vertex_space(self, arm: Floats, rotation: Floats) -> VertexSpace:
        """Return where it lets a tool point go from which `arm` leads to its joint, at one rotation."""

    @abstractmethod
    def mates(self, number: int) -> list[Mate]:
        """Return its joints, from the base to the platform."""

    @abstractmethod
    def frames(self, number: int, inputs: Floats, joints: Floats) -> dict[str, Pose]:
        """Return where its bodies are."""

    @abstractmethod
    def foot(self, number: int) -> End:
        """Return where its foot is on a body, in whose frame the foot's limits are given."""

    @abstractmethod
    def enclose(self, joint: Affine, poses: PoseBoxes) -> LegEnclosure:
        """Close it over boxes of the platform's poses, which put its joint somewhere."""

    @abstractmethod
    def travel(self) -> Floats | None:
        """Return a polyline in the base frame that shows its input's range, if one can."""

    @property
    def full_lever(self) -> float:
        """The most that a unit rate of its input moves its rod."""
        return 1.0

    @property
    def stops(self) -> Range | None:
        """Its input's range, if that limits it."""
        stops: Range | None = getattr(self, self.RANGE)
        return stops

    @cached_property
    def cones(self) -> dict[Limit, Cone]:
        """The cones that its two balls keep the rod in."""
        cones: dict[Limit, Cone] = {}
        for ball in (self.FOOT, "platform"):
            cones |= joint_cones(ball, getattr(self, f"{ball}_joint_cone"), getattr(self, f"{ball}_rod_end"))
        return cones

    @property
    def limited(self) -> bool:
        """Whether anything but its lengths restricts it."""
        return bool(self.stops or self.cones)

    def shares_ball(self, other: Leg) -> bool:
        """Tell whether two legs end in the same joint."""
        return math.dist(self.platform_point, other.platform_point) < SAME * self.reach

    def _cone_margins(self, rod: Affine, poses: PoseBoxes, rod_at_foot: Affine | None = None) -> list[Affine]:
        """Return those of a unit vector along its rod. If the foot turns, the same is also given in its frame."""
        margins = []
        for limit, cone in self.cones.items():
            axis = unit(cone.axis)
            cosine = -dot(poses.turned(axis), rod) if limit.is_at_platform else axis @ (rod_at_foot or rod)
            margins.append(within_cone(cone, cosine))
        return margins

    def _check(self, check: Callable[[Any, str], Any], *names: str) -> None:
        """Replace some fields by what a check returns for them."""
        for name in names:
            object.__setattr__(self, name, check(getattr(self, name), name))


class Closure(ABC):
    """A leg closed on a batch of places of its joint, and how near that brings it to its limits."""

    leg: Leg

    @property
    @abstractmethod
    def input(self) -> Floats:
        """Its value. Where the leg does not close, that at which it comes nearest."""

    @abstractmethod
    def reach_margins(self) -> dict[Limit, Floats]:
        """Return the exact distances from the walls of what the leg can reach, whatever its branch."""

    @abstractmethod
    def margins(self) -> dict[Limit, Floats]:
        """Return the radians left to each cone, and what is left to each stop. Of two stops, the lesser is true."""

    @abstractmethod
    def drift(self, distance: float) -> dict[Limit, Floats]:
        """Bound the change of each of the `margins` as the joint moves by a distance."""

    @abstractmethod
    def gaps(self, steep: bool = True) -> dict[Limit, Floats]:
        """Return, for every limit, a smooth length that has the sign of its margin and is roughly its distance.

        Unless they must be `steep`, as for a mesh, some may be all but flat.
        """

    @cached_property
    def miss(self) -> Floats:
        """How much longer the rod would have to be; 0 where the leg closes."""
        margins = self.reach_margins()
        miss = np.minimum(margins.get(Limit.FOLDED, 0.0), 0) - np.minimum(margins[Limit.STRETCHED], 0)
        return np.where(np.abs(miss) > _SLACK * self.leg.reach, miss, 0.0)

    @property
    def possible(self) -> Booleans:
        """Whether the leg closes within its limits."""
        possible = self.miss == 0
        for limit, margin in self.margins().items():
            possible &= margin > -self._slack(limit)
        return np.asarray(possible)

    def broken(self) -> dict[Limit, Booleans]:
        """Tell where each limit is passed. A leg that does not close is past no limit but that of its length."""
        miss = self.miss
        joints = {limit: (margin <= -self._slack(limit)) & (miss == 0) for limit, margin in self.margins().items()}
        return {Limit.STRETCHED: miss > 0, Limit.FOLDED: miss < 0} | joints

    def faults(self) -> list[str]:
        """Say why one pose is not possible, in words that follow the leg's name."""
        if miss := float(self.miss):
            return [f"is {abs(miss):.3g} mm too {'short' if miss > 0 else 'long'}"]
        past = {limit: -float(margin) for limit, margin in self.margins().items() if margin <= -self._slack(limit)}
        return [f"is {self._amount(limit, by)} past its {limit.value} limit" for limit, by in past.items()]

    def is_length(self, limit: Limit) -> bool:
        """Tell whether a margin is in millimetres."""
        return self.leg.SLIDES and limit in self.leg.STOPS

    def _slack(self, limit: Limit) -> float:
        return _SLACK * self.leg.reach if self.is_length(limit) else _ANGLE_SLACK

    def _amount(self, limit: Limit, margin: float) -> str:
        return f"{margin:.3g} mm" if self.is_length(limit) else f"{math.degrees(margin):.3g} degrees"


@dataclass(frozen=True, eq=False)
class VertexSpace(ABC):
    """Where one `leg` lets the tool point go at one `rotation`, and the exact surfaces that bound that.

    `arm` leads from the tool point to the leg's joint, in the base frame.
    """

    leg: Leg
    arm: Floats
    rotation: Floats

    @cached_property
    def centre(self) -> Floats:
        """Where the tool point is while the joint is at the leg's `anchor`."""
        return self.leg.anchor - self.arm

    @property
    @abstractmethod
    def frame(self) -> Floats:
        """The rotation whose z column is its axis."""

    @property
    @abstractmethod
    def kind(self) -> str:
        """What its shape is called."""

    @abstractmethod
    def ball(self, others: Sequence[VertexSpace]) -> tuple[Floats, float]:
        """Return the centre and the radius of a sphere that holds what it shares with some others."""

    @abstractmethod
    def polynomials(self, u: Floats, v: Floats, h: Floats) -> Iterator[Floats]:
        """Yield polynomials of at most the fourth degree, at coordinates in its `frame` from its `centre`.

        The first is zero wherever one of the `reach_margins` is, and the others wherever another limit can be met.
        """

    @abstractmethod
    def wall_maker(self, sense: int) -> WallMaker:
        """Return what makes the walls of itself, or of a space that `coincides` with it and has some `sense`."""

    @abstractmethod
    def patches(self, limit: Limit, trim: Trim, sharing: Sequence[VertexSpace], hair: float) -> list[Patch]:
        """Return the trimmed surface of a limit that `is_revolved`, with the rod longer by a `hair`.

        `sharing` are all the spaces that coincide with it. The first gives the patches their place.
        """

    @abstractmethod
    def is_revolved(self, limit: Limit) -> bool:
        """Tell whether a limit's wall is a line or an arc revolved, and so a tool for booleans."""

    def is_sewn(self, limit: Limit, trim: Trim, sharing: Sequence[VertexSpace]) -> bool:
        """Tell whether a limit's patches end on the others of its space, and do not cross them."""
        return True

    def outline(self) -> Revolved | None:
        """Return the whole space as a solid of revolution, if it is a plain one."""
        return None

    def coincides(self, other: VertexSpace) -> bool:
        """Tell whether two legs' reach ends on the same surface, which their other walls touch."""
        return self is other

    def sense(self, first: VertexSpace) -> int:
        """Return the leg's branch as it is seen along the axis of the first space that `coincides` with this."""
        return 1

    @property
    def bore(self) -> float:
        """The radius of the hole that opens a pinch on its axis, or 0 if it has none."""
        return 0.0

    def close(self, points: Floats) -> Closure:
        """Close the leg for ``(..., 3)`` positions of the tool point."""
        return self.leg.close(points + self.arm, self.rotation)

    def radii(self, points: Floats) -> Floats:
        """Return the distance of ``(..., 3)`` points from its axis."""
        return np.asarray(np.linalg.norm((points - self.centre) @ self.frame[:, :2], axis=-1))


class WallMaker(ABC):
    """Makes the walls of the spaces that coincide. `columns` has the index of each limit that is wanted."""

    @abstractmethod
    def reach_walls(self, columns: Mapping[Limit, int], jitter: Jitter) -> Iterator[Wall]:
        """Yield those that the spaces share."""

    @abstractmethod
    def limit_walls(self, space: Any, columns: Mapping[Limit, int], jitter: Jitter) -> Iterator[Wall]:
        """Yield those of one space's own stops and cones."""


def rod_axis(limit: Limit, cone: Cone, rotation: Floats) -> Floats:
    """Return a cone's unit axis in the base frame, for the rod that leaves a foot that does not turn."""
    return np.asarray(-rotation @ unit(cone.axis) if limit.is_at_platform else unit(cone.axis))


def subtended(move: Floats | float, length: Floats | float) -> Floats:
    """Return the most that a vector of some length can turn when its tip makes a move."""
    return np.where(move < length, np.arcsin(move / np.maximum(length, move)), np.pi)
