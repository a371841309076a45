"""The properties that list the legs of a platform one by one, and the legs that their values define."""

from __future__ import annotations

import math
from dataclasses import astuple
from functools import partial
from typing import Any

from ...core.errors import InputError, prefixed
from ...core.families.legged.design import LeggedPlatform
from ...core.model.leg import Leg
from ...core.model.limits import Cone, RodEnd
from ...core.model.rotations import tidy_degrees
from ...core.values import keys_of
from ..base.feature import Values
from ..base.fields import Field, Kind

LAYOUT, PER_LEG = "Layout", "Per leg"

per_leg = partial(Field, group="Legs", only_if=("Definition", PER_LEG))

_DIMENSIONS = {
    "motor_centre": per_leg("MotorCentres", Kind.VECTORS, tooltip="The centre of each crank tip's circle, in mm"),
    "motor_axis": per_leg("MotorAxes", Kind.VECTORS, tooltip="Each motor angle is right-handed about its axis"),
    "crank_zero": per_leg("CrankZeros", Kind.VECTORS, tooltip="Each crank's direction at a motor angle of zero"),
    "crank_length": per_leg("CrankLengths", Kind.NUMBERS, tooltip="In mm"),
    "base_point": per_leg("BasePoints", Kind.VECTORS, tooltip="The joints on the base, in mm"),
    "rail_origin": per_leg(
        "RailOrigins", Kind.VECTORS, tooltip="Where each slider's ball is at an input of zero, in mm"
    ),
    "rail_axis": per_leg("RailAxes", Kind.VECTORS, tooltip="The way that each slider goes as its input grows"),
    "rod_length": per_leg("RodLengths", Kind.NUMBERS, tooltip="In mm"),
    "platform_point": per_leg("PlatformPoints", Kind.VECTORS, tooltip="The joints in the platform frame, in mm"),
    "branch": per_leg("Branches", Kind.INTEGERS, tooltip="+1 if the crank or slider is ahead of its joint, else -1"),
}
"""By the field of a leg that each lists."""

_RANGES = {
    "motor": ((-180.0, 180.0), "In degrees", "A range of 360° is no limit"),
    "slider": ((0.0, 0.0), "In mm", "Zero for both ends is no limit"),
    "length": ((0.0, 0.0), "Between the leg's balls, in mm", "Between the leg's balls, in mm"),
}
"""The ends that stand for no limit, and the tooltips of both."""

_FRAMES = {"crank": "x along the crank, z the motor axis", "platform": "In the platform frame"}
_BALL_LIMITS = {
    "joint": ("joint_cone", Cone, "angle", 180.0, "The cone's half angle; 180° is no limit"),
    "rod_end": ("rod_end", RodEnd, "swing", 90.0, "From the plane normal to the bolt; 90° is no limit"),
}
"""A limit's key, its class, what its angle is called, the angle that stands for none, and that angle's tooltip."""


class LegLists:
    """The list properties of one kind of design.

    Attributes
    ----------
    dimensions, limits
        Their fields, by the name of one entry. The defaults of the limits stand for none.
    """

    def __init__(self, kind: type[LeggedPlatform]) -> None:
        self._leg, self._count = kind.LEG, kind.FREEDOMS.count
        self._input = kind.LEG.RANGE.removesuffix("_range")
        self.dimensions = {key: _DIMENSIONS[key] for key in keys_of(kind.LEG)[0] if key in _DIMENSIONS}
        self.limits: dict[str, Field] = {}
        free, *tooltips = _RANGES[self._input]
        for end, default, tooltip in zip(("low", "high"), free, tooltips, strict=True):
            self._add(f"{self._input}_{end}", Kind.NUMBERS, tooltip, default)
        for ball, limit in self._ball_limits():
            _, _, angle, no_limit, tooltip = _BALL_LIMITS[limit]
            axis = (0.0, 0.0, -1.0 if (ball, limit) == ("platform", "joint") else 1.0)
            self._add(f"{ball}_{limit}_axis", Kind.VECTORS, _FRAMES.get(ball, "In the base frame"), axis)
            self._add(f"{ball}_{limit}_{angle}", Kind.NUMBERS, tooltip, no_limit)

    def legs(self, values: Values) -> tuple[Leg, ...]:
        """Return the legs that the fields' values define."""
        lists = {name: values[field.keyword] for name, field in (self.dimensions | self.limits).items()}
        for name, field in (self.dimensions | self.limits).items():
            if len(lists[name]) != self._count:
                raise InputError(f"{field.keyword}: expected {self._count} entries, got {len(lists[name])}")
        legs = []
        for index in range(self._count):
            with prefixed(InputError, f"leg {index + 1}: "):
                legs.append(self._leg_of({name: entries[index] for name, entries in lists.items()}))
        return tuple(legs)

    def values(self, design: LeggedPlatform) -> Values:
        """Return a design's legs as the fields' values."""
        legs = list(map(self._entries, design.legs))
        return {
            field.keyword: tuple(leg[name] for leg in legs) for name, field in (self.dimensions | self.limits).items()
        }

    def _add(self, entry: str, kind: Kind, tooltip: str, default: Any) -> None:
        name = f"{entry}s".replace("axiss", "axes").title().replace("_", "")
        self.limits[entry] = per_leg(name, kind, tooltip=tooltip, default=(default,) * self._count)

    def _ball_limits(self) -> list[tuple[str, str]]:
        return [(ball, limit) for limit in _BALL_LIMITS for ball in (self._leg.FOOT, "platform")]

    def _leg_of(self, entries: Values) -> Leg:
        keys = {name: entries[name] for name in self.dimensions}
        ends = entries[f"{self._input}_low"], entries[f"{self._input}_high"]
        if ends != _RANGES[self._input][0] or self._leg.RANGE in keys_of(self._leg)[0]:
            keys[self._leg.RANGE] = ends if self._leg.SLIDES else tuple(map(math.radians, ends))
        for ball, limit in self._ball_limits():
            key, kind, angle, no_limit, _ = _BALL_LIMITS[limit]
            if (degrees := entries[f"{ball}_{limit}_{angle}"]) != no_limit:
                with prefixed(InputError, f"{ball}_{key}: "):
                    keys[f"{ball}_{key}"] = kind(entries[f"{ball}_{limit}_axis"], math.radians(degrees))
        return self._leg(**keys)

    def _entries(self, leg: Leg) -> Values:
        entries = {name: field.default[0] for name, field in self.limits.items()}
        if ends := getattr(leg, leg.RANGE):
            entries[f"{self._input}_low"], entries[f"{self._input}_high"] = (
                ends if leg.SLIDES else map(tidy_degrees, ends)
            )
        for ball, limit in self._ball_limits():
            key, _, angle, _, _ = _BALL_LIMITS[limit]
            if given := getattr(leg, f"{ball}_{key}"):
                axis, radians = astuple(given)
                entries |= {f"{ball}_{limit}_axis": axis, f"{ball}_{limit}_{angle}": tidy_degrees(radians)}
        return entries | {name: getattr(leg, name) for name in self.dimensions}
