"""What stops a leg: its length, its motor's range, and the cones of its two ball joints (Bonev 4.2.2)."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..values import Booleans, Floats, Integers, Triple, as_direction, as_number

NARROWEST = math.radians(0.1)
"""The least motor range, and the least half angle of a cone."""


class Limit(Enum):
    """One way in which a workspace or a motion can end."""

    STRETCHED = "stretched"
    FOLDED = "folded"
    MOTOR_LOW = "motor low"
    MOTOR_HIGH = "motor high"
    CRANK_JOINT = "crank joint"
    PLATFORM_JOINT = "platform joint"
    ORDER = "slider meets the next"
    PINCH = "pinch"
    FLOOR = "floor"
    SECTION = "section"
    HALF_TURN = "half a turn"
    UPSIDE_DOWN = "upside down"
    TYPE_1 = "Type 1 singularity"
    TYPE_2 = "Type 2 singularity"


JOINT_LIMITS = (Limit.MOTOR_LOW, Limit.MOTOR_HIGH, Limit.CRANK_JOINT, Limit.PLATFORM_JOINT)


class Cause(NamedTuple):
    """A limit, and the number of its leg from 1; 0 if it is no leg's."""

    leg: int
    limit: Limit

    def __str__(self) -> str:
        return f"leg {self.leg} {self.limit.value}" if self.leg else self.limit.value

    @classmethod
    def named(cls, text: str) -> Cause:
        """Return the cause that prints as some text."""
        words = text.split(maxsplit=2)
        return cls(int(words[1]), Limit(words[2])) if words[0] == "leg" else cls(0, Limit(text))


@dataclass(frozen=True)
class Cone:
    """The directions within `half_angle` radians of an `axis` of any length."""

    axis: Triple
    half_angle: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "axis", as_direction(self.axis, "axis"))
        half_angle = as_number(self.half_angle, "half_angle")
        if not NARROWEST <= half_angle <= math.pi:
            raise InputError(f"half_angle: expected 0.1 to 180 degrees, got {math.degrees(half_angle):g}")
        object.__setattr__(self, "half_angle", half_angle)


def as_range(value: Any, name: str) -> tuple[float, float]:
    """Return the low and the high end of a range of angles in radians."""
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        raise InputError(f"{name}: expected a low and a high angle, got {reprlib.repr(value)}")
    low, high = (as_number(end, name) for end in value)
    if high - low < NARROWEST * (1 - 1e-9):
        ends = f"{math.degrees(low):g} and {math.degrees(high):g}"
        raise InputError(f"{name}: expected the low angle first, by 0.1 degrees or more, got {ends}")
    return low, high


def touching(causes: Sequence[Cause]) -> Booleans:
    """Tell, for each two causes, whether the first is a joint limit that ends on the second, its leg's torus."""
    tori = (Limit.STRETCHED, Limit.FOLDED)
    return np.array([[a.leg == b.leg and a.limit in JOINT_LIMITS and b.limit in tori for b in causes] for a in causes])


def area_shares(causes: Sequence[Cause], faces: Iterable[tuple[Integers, Floats]]) -> dict[Cause, float]:
    """Add up the areas of faces, given with the indices of their causes. Return shares of the whole, largest first."""
    areas = np.sum([np.bincount(walls, sizes, len(causes)) for walls, sizes in faces], axis=0)
    return {causes[index]: float(areas[index] / areas.sum()) for index in np.argsort(-areas) if areas[index]}
