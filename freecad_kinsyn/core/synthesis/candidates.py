"""A linkage made of dyads, what is wrong with it, and how such linkages are ranked."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..families.five_ss.legs import Rod
from ..families.four_bar.design import FourBar
from ..families.four_bar.mobility import classification
from ..families.four_bar.spatial_bars import Spherical4R
from ..model.poses import Pose
from ..numerics.ordering import steadily_sorted
from ..values import Floats
from .dyads import Dyad
from .task import Body

FOUR_BAR_LINKS = "input", "coupler", "output", "ground"
PLATFORM_LINKS = "rod 1", "rod 2", "rod 3", "rod 4", "rod 5"

COLLISION, UNCHECKED = "collision", "unchecked"

_GRAVITY = {UNCHECKED: 1, COLLISION: 2, "order": 3, "branch": 4, "circuit": 5}


class Defect(NamedTuple):
    """Why a linkage cannot be driven through its poses. The `kind` is "circuit", "branch", "order" or "collision".

    One that may collide, for all that is known, has the kind "unchecked".
    """

    kind: str
    reason: str


class Candidate(NamedTuple):
    """A linkage that has been simulated.

    Attributes
    ----------
    design
        A four-bar or a five-legged platform, at home in the first pose.
    frame
        Where the design's base frame is in the world.
    dyads
        The driven one is first.
    defects
        None of them, if it can be driven through all the poses in order.
    inputs
        At each pose, in degrees or millimetres.
    position_error, angle_error
        The most by which the body's origin misses a pose, and by which the body is turned from one, in degrees.
    transmission
        The least angle, up to 90 degrees, at which the linkage is driven on its way through the poses.
    size
        The greatest distance between two of its pivots, or from one to the body's origin.
    """

    design: Any
    frame: Pose
    dyads: tuple[Dyad, ...]
    defects: tuple[Defect, ...]
    inputs: tuple[float, ...]
    position_error: float
    angle_error: float
    transmission: float
    size: float

    @property
    def joints(self) -> str:
        """Those of a four-bar, round its loop from the input; or a platform's type."""
        return self.dyads[0].type + self.dyads[1].type[::-1] if isinstance(self.design, FourBar) else self.design.joints

    @property
    def description(self) -> str:
        """Its type, and how it is driven."""
        if isinstance(self.design, FourBar):
            return f"{self.design.TYPE}, {classification(self.design)}"
        driven = [(leg.fixed, leg.moving) for leg in self.design.legs].index(self.dyads[0][1:3])
        link = "shoe" if self.dyads[0].direction else "rod"
        return self.joints + f", driven by {link} {driven + 1}" * bool(self.transmission)

    @property
    def lengths(self) -> dict[str, float]:
        """The distance between the two pins or balls of each link that has two, by its name, in millimetres."""
        if isinstance(self.design, Spherical4R):
            arcs = {name: getattr(self.design, f"{name}_arc") for name in FOUR_BAR_LINKS}
            return {name: 2 * self.design.radius * math.sin(arc / 2) for name, arc in arcs.items()}
        if isinstance(self.design, FourBar):
            return planar_lengths(*self.dyads)
        legs = zip(PLATFORM_LINKS, self.design.legs, strict=True)
        return {name: leg.length for name, leg in legs if isinstance(leg, Rod)}


def planar_lengths(driven: Dyad, other: Dyad) -> dict[str, float]:
    """Return those of a planar four-bar's links that have a pin at both ends."""
    joints = driven.type, driven.type[1] + other.type[1], other.type, driven.type[0] + other.type[0]
    lengths = driven.length, math.dist(driven.moving, other.moving), other.length, math.dist(driven.fixed, other.fixed)
    return {name: length for name, ends, length in zip(FOUR_BAR_LINKS, joints, lengths, strict=True) if ends == "RR"}


def ranked(candidates: Iterable[Candidate], size: float) -> list[Candidate]:
    """Sort by the gravest defect, and then by a sum of error, poor transmission and size beside that of the task."""

    def key(each: Candidate) -> tuple[int, float]:
        error = 100 * (each.position_error / size + math.radians(each.angle_error))
        force = 1 / math.sin(math.radians(max(each.transmission, 1)))
        return max((_GRAVITY[kind] for kind, _ in each.defects), default=0), error + force + each.size / size / 2

    return steadily_sorted(candidates, key)


def extent(dyads: Iterable[Dyad], body: Body) -> float:
    """Return the greatest distance among some dyads' pivots and the body's origin, in the first pose."""
    pivots = [point for each in dyads for point in (each.fixed, body.path(np.array(each.moving))[0])]
    points = np.array([*pivots, body.positions[0]])
    return float(np.linalg.norm(points[:, None] - points, axis=2).max())


def named(indices: Any, word: str = "pose") -> str:
    """Return "pose 2" or "poses 2, 4 and 5" for places counted from 0. A long list is cut short."""
    shown = indices[: 7 if len(indices) == 7 else 6]
    *others, last = [str(index + 1) for index in shown] + [f"{len(indices) - 6} more"] * (len(indices) > 7)
    return f"{word}s {', '.join(others)} and {last}" if others else f"{word} {last}"


def in_order(places: Floats, period: float | None, slack: float) -> tuple[Floats, Defect | None]:
    """Follow places along a line, or round a circuit the better way. Return them unwound, and any defect of order."""
    steps = np.diff(places)
    if period is None:
        sense = math.copysign(1, places[-1] - places[0])
        way, good = places, bool((sense * steps >= -slack).all())
    else:
        ways = {sense: (sense * steps + slack) % period - slack for sense in (1.0, -1.0)}
        sense = min(ways, key=lambda each: ways[each].sum())
        way, good = places[0] + sense * np.append(0, ways[sense].cumsum()), ways[sense].sum() <= period + slack
        way = way if good else places[0] + sense * (sense * (places - places[0]) % period)
    if good:
        return way, None
    met = [str(index + 1) for index in np.argsort(sense * way, kind="stable")[:12]] + ["…"] * (len(way) > 12)
    return way, Defect("order", f"it meets the poses in the order {', '.join(met)}")


def circuit_defect(others: Any, word: str = "pose") -> Defect:
    """Make the defect for poses, counted from 0, that are not on the circuit of the first."""
    return Defect("circuit", f"it must be taken apart to go from {word} 1 to {named(others, word)}")
