"""What stops a leg: its length, its actuator's range, and its two joints (Bonev 4.2.2)."""

from __future__ import annotations

import math
import re
import reprlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..values import SHORTEST_LENGTH, Booleans, Floats, Integers, Triple, as_direction, as_number

NARROWEST = math.radians(0.1)
"""The least motor range, half angle of a cone, and swing of a rod end."""

Range = tuple[float, float]


class Limit(Enum):
    """One way in which a workspace or a motion can end. Documents store these texts.

    A rod end has two sides: the rod leans towards the tip of the bolt's axis (+), or away from it (-).
    """

    STRETCHED = "stretched"
    FOLDED = "folded"
    EXTENDED = "extended"
    RETRACTED = "retracted"
    MOTOR_LOW = "motor low"
    MOTOR_HIGH = "motor high"
    SLIDER_LOW = "slider low"
    SLIDER_HIGH = "slider high"
    ACTUATOR_LOW = "actuator low"
    ACTUATOR_HIGH = "actuator high"
    PASSIVE_LOW = "passive joint low"
    PASSIVE_HIGH = "passive joint high"
    BASE_LOW = "base joint low"
    BASE_HIGH = "base joint high"
    MIDDLE_LOW = "middle joint low"
    MIDDLE_HIGH = "middle joint high"
    PLATFORM_LOW = "platform joint low"
    PLATFORM_HIGH = "platform joint high"
    BALL_JOINT = "ball joint"
    CRANK_JOINT = "crank joint"
    CRANK_ROD_END_PLUS = "crank rod end +"
    CRANK_ROD_END_MINUS = "crank rod end -"
    BASE_JOINT = "base joint"
    BASE_ROD_END_PLUS = "base rod end +"
    BASE_ROD_END_MINUS = "base rod end -"
    SLIDER_JOINT = "slider joint"
    SLIDER_ROD_END_PLUS = "slider rod end +"
    SLIDER_ROD_END_MINUS = "slider rod end -"
    PLATFORM_JOINT = "platform joint"
    PLATFORM_ROD_END_PLUS = "platform rod end +"
    PLATFORM_ROD_END_MINUS = "platform rod end -"
    ORDER = "slider meets the next"
    PINCH = "pinch"
    FLOOR = "floor"
    SECTION = "section"
    HALF_TURN = "half a turn"
    UPSIDE_DOWN = "upside down"
    ENDLESS = "nothing so far"
    NO_FREEDOM = "not a freedom"
    TYPE_1 = "Type 1 singularity"
    TYPE_2 = "Type 2 singularity"
    CONSTRAINT = "constraint singularity"
    CONDITIONING = "least conditioning"
    COLLISION = "collision"

    @property
    def is_at_platform(self) -> bool:
        """Whether it is that of a platform joint, and so turns with the platform."""
        return self.value.startswith("platform")

    @property
    def kind(self) -> str:
        """What it shares with the limit at the other end of the same motion, such as "motor travel"."""
        if self in (Limit.EXTENDED, Limit.RETRACTED):
            return "stroke"
        return "reach" if self.is_of_reach else re.sub(" (low|high)$", " travel", self.value.rstrip(" +-"))

    @property
    def is_of_reach(self) -> bool:
        """Whether a leg's two branches meet there."""
        return self in (Limit.STRETCHED, Limit.FOLDED)


class Cause(NamedTuple):
    """A limit, and the number of its leg from 1; 0 if it is no leg's. A collision names its two `parts`."""

    leg: int
    limit: Limit
    parts: str = ""

    def __str__(self) -> str:
        if self.parts:
            return f"{self.limit.value} of {self.parts}"
        return f"leg {self.leg} {self.limit.value}" if self.leg else self.limit.value

    @classmethod
    def named(cls, text: str) -> Cause:
        """Return the cause that prints as some text."""
        words = text.split(maxsplit=2)
        if words[0] == Limit.COLLISION.value:
            return cls(0, Limit.COLLISION, "".join(words[2:]))
        return cls(int(words[1]), Limit(words[2])) if words[0] == "leg" else cls(0, Limit(text))


TYPE_2, COLLISION = Cause(0, Limit.TYPE_2), Cause(0, Limit.COLLISION)
CONDITIONING, NO_FREEDOM = Cause(0, Limit.CONDITIONING), Cause(0, Limit.NO_FREEDOM)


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


@dataclass(frozen=True)
class RodEnd:
    """The directions within `swing` radians of the plane normal to a bolt's `axis`. The rod turns freely about that."""

    axis: Triple
    swing: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "axis", as_direction(self.axis, "axis"))
        swing = as_number(self.swing, "swing")
        if not NARROWEST <= swing <= math.pi / 2:
            raise InputError(f"swing: expected 0.1 to 90 degrees, got {math.degrees(swing):g}")
        object.__setattr__(self, "swing", swing)


def joint_cones(joint: str, cone: Cone | None, rod_end: RodEnd | None) -> dict[Limit, Cone]:
    """Return the cones that keep the rod in a joint, such as "crank". A rod end's band is what two wide cones share."""
    cones = {Limit(f"{joint} joint"): cone} if cone else {}
    if rod_end:
        (x, y, z), half_angle = rod_end.axis, math.pi / 2 + rod_end.swing
        cones[Limit(f"{joint} rod end +")] = Cone((-x, -y, -z), half_angle)
        cones[Limit(f"{joint} rod end -")] = Cone((x, y, z), half_angle)
    return {limit: each for limit, each in cones.items() if each.half_angle < math.pi - 1e-9}


def as_range(value: Any, name: str, slides: bool = False) -> Range:
    """Return the low and the high end of a range of angles in radians, or of a joint that `slides`."""
    kind, least, scale, unit = (
        ("value", SHORTEST_LENGTH, 1, "mm") if slides else ("angle", 0.1, 180 / math.pi, "degrees")
    )
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        raise InputError(f"{name}: expected a low and a high {kind}, got {reprlib.repr(value)}")
    low, high = (as_number(end, name) for end in value)
    if (high - low) * scale < least * (1 - 1e-9):
        ends = f"{low * scale:g} and {high * scale:g}"
        raise InputError(f"{name}: expected the low {kind} first, by {least:g} {unit} or more, got {ends}")
    return low, high


def touching(causes: Sequence[Cause]) -> Booleans:
    """Tell, for each two causes, whether the first is a joint's limit that ends on the second, a leg's reach."""

    def ends_on(first: Cause, second: Cause) -> bool:
        is_joint = not first.limit.is_of_reach and first.limit is not Limit.FLOOR
        return is_joint and (first.leg == second.leg or first == Cause(0, Limit.ORDER))

    return np.array([[second.limit.is_of_reach and ends_on(first, second) for second in causes] for first in causes])


def area_shares(causes: Sequence[Cause], faces: Iterable[tuple[Integers, Floats]]) -> dict[Cause, float]:
    """Add up the areas of faces, given with the indices of their causes. Return shares of the whole, largest first."""
    areas = np.sum([np.bincount(walls, sizes, len(causes)) for walls, sizes in faces], axis=0)
    return {causes[index]: float(areas[index] / areas.sum()) for index in np.argsort(-areas) if areas[index]}
