"""What every dyad and linkage of a synthesis from poses must keep to: regions, types of joint, and a shortest link."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import compress

import numpy as np

from ..errors import InputError, prefixed
from ..numerics.plane.points import as_points
from ..numerics.plane.polygons import Polygons
from .dyads import Dyad
from .regions import PivotRegion
from .task import Space, Task

PivotAreas = list[tuple[bool, Polygons]]
"""Regions in the poses' own plane, each after whether it holds the moving pivots and not the fixed ones."""


class Joints(Enum):
    """Which slides a linkage is to have. A fixed one is on the ground, and a moving one on the body."""

    ANY = "Any"
    NO_SLIDE = "No slide"
    FIXED_SLIDE = "Fixed slide"
    MOVING_SLIDE = "Moving slide"

    @classmethod
    def of(cls, dyad: Dyad) -> Joints:
        """Return the kind that a dyad is."""
        if dyad.direction is None:
            return cls.NO_SLIDE
        return cls.FIXED_SLIDE if dyad.type in ("PR", "ES") else cls.MOVING_SLIDE


@dataclass(frozen=True)
class Conditions:
    """By default they allow everything.

    Attributes
    ----------
    fixed_region, moving_region
        Where all fixed pivots must be in the world, and all moving ones in the body. A slide has no pivot at its
        sliding end, so a region for that end rules it out.
    joints
        A linkage that is to have a kind of slide has at least one of those, and none of the other kind.
    shortest_link
        The least distance between two joints of one link, in millimetres.
    """

    fixed_region: PivotRegion | None = None
    moving_region: PivotRegion | None = None
    joints: Joints = Joints.ANY
    shortest_link: float | None = None

    def areas(self, task: Task) -> PivotAreas:
        """Return the regions as they lie in the plane of some poses."""
        areas = []
        for name, moving in (("fixed_region", False), ("moving_region", True)):
            if region := getattr(self, name):
                with prefixed(InputError, f"{name}: "):
                    check_planar(task)
                    areas.append((moving, region.projected(task.frame(moving), task.unit)))
        return areas

    def allowed(self, task: Task, dyads: Iterable[Dyad]) -> list[Dyad]:
        """Return the dyads that can be part of a linkage which keeps to them."""
        scale = task.radius / task.unit if task.space is Space.SPHERICAL else 1
        kept = [each for each in dyads if each.direction or self.allows_lengths([scale * each.length])]
        kept = [each for each in kept if self.joints is Joints.ANY or Joints.of(each) in (self.joints, Joints.NO_SLIDE)]
        for moving, area in self.areas(task):
            kept = inside(task, kept, moving, area)
        return kept

    def allows_joints(self, dyads: Iterable[Dyad]) -> bool:
        """Tell whether some `allowed` dyads include the slide that is asked for."""
        return self.joints is Joints.ANY or self.joints in map(Joints.of, dyads)

    def allows_lengths(self, lengths: Iterable[float]) -> bool:
        """Tell whether some links are long enough. Rounding does not count against one that is just so long."""
        return self.shortest_link is None or all(each >= self.shortest_link * (1 - 1e-9) for each in lengths)


def check_planar(task: Task) -> None:
    """Refuse poses whose pivots cannot be held."""
    if task.space is not Space.PLANAR:
        raise InputError(f"pivots can be held only with planar poses, and these are {task.space.value}")


def inside(task: Task, dyads: Sequence[Dyad], moving: bool, area: Polygons) -> list[Dyad]:
    """Return the planar dyads that have a fixed, or a `moving`, pivot in an area of the poses' own plane."""
    pinned = [each for each in dyads if each.type[moving] == "R"]
    pivots = np.reshape([each.moving if moving else each.fixed for each in pinned], (-1, 3))
    return list(compress(pinned, area.contains(as_points(task.lowered(pivots, task.frame(moving))))))
