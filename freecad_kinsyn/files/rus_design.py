"""The keys of a 6-RUS in a design file."""

from __future__ import annotations

import math
from dataclasses import asdict
from typing import Any

from ..core.errors import InputError, prefixed
from ..core.motion.rotations import tidy_degrees
from ..core.spatial.limits import Cone
from ..core.spatial.rus import RusDesign, RusLeg
from ..core.values import as_number, keys_of
from .members import Members, check_keys

TYPE, KEYS = "6-RUS", ("name", "note", "home", "tool_point")

_CONE_KEYS = ("crank_joint_cone", "platform_joint_cone")


def read(legs: tuple[RusLeg, ...], members: Members) -> RusDesign:
    """Return the design that has some legs, and some of `KEYS`."""
    return RusDesign(legs, **members)


def written(design: RusDesign) -> Members:
    """Return a design's `KEYS`."""
    return {key: getattr(design, key) for key in KEYS}


def read_leg(members: Any) -> RusLeg:
    """Return the leg that an object stands for."""
    check_keys(members, *keys_of(RusLeg))
    if isinstance(ends := members.get("motor_range"), list) and len(ends) == 2:
        members["motor_range"] = [math.radians(as_number(end, "motor_range")) for end in ends]
    for key in _CONE_KEYS:
        if (cone := members.get(key)) is not None:
            with prefixed(InputError, f"{key}: "):
                check_keys(cone, ("axis", "half_angle"), ())
                members[key] = Cone(cone["axis"], math.radians(as_number(cone["half_angle"], "half_angle")))
    return RusLeg(**members)


def written_leg(leg: RusLeg) -> Members:
    """Return the object that stands for a leg."""
    members = {key: value for key, value in asdict(leg).items() if value is not None}
    if leg.motor_range:
        members["motor_range"] = list(map(tidy_degrees, leg.motor_range))
    for key in members.keys() & _CONE_KEYS:
        members[key]["half_angle"] = tidy_degrees(members[key]["half_angle"])
    return members
