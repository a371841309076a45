"""The parametric zero-torsion platform."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..core.families.sited.platforms import sited_head
from ..core.families.zero_torsion import design as zero_torsion
from ..core.families.zero_torsion.blanks import zero_torsion_plates
from ..core.families.zero_torsion.stance import Stance
from ..core.families.zero_torsion.types import TYPES, ZERO_TORSION, defined, members_of, zero_torsion_preset
from ..core.model.rotations import quaternion_from_matrix, roll_pitch_yaw_from_quaternion
from ..core.model.sites import Sites
from ..core.values import by_name
from ..shapes.zero_torsion_links import zero_torsion_links
from .base.digests import CacheKey
from .base.feature import Values
from .base.fields import Field, Kind, orientation_fields, result_field
from .base.joints_field import joints_fields
from .base.machine import AT_HOME, BY_POSE, DRIVEN_BY, LOAD_FIELDS, STATE_FIELDS, Machine, motors_field
from .base.mechanism import NOTE, ROD_DIAMETER, tidy
from .base.oriented import LEVEL, Oriented
from .base.sited import LOST_JOINTS, Fit

_length = partial(Field, kind=Kind.LENGTH, group="Design")
_range = partial(Field, kind=Kind.NUMBERS, group="Limits", parts=("≥", "≤"), optional=True)

_OWN_FIELDS = (
    _length("PlatformRadius", tooltip="Of the circle through the platform's balls", default=100.0),
    _length("LinkLength", tooltip="From a pin to its ball", default=200.0),
    _length("Proximal", tooltip="From the base's pin to the knee", default=90.0),
    _length("Distal", tooltip="From the knee to the ball", default=170.0),
    Field("RailAngle", Kind.ANGLE, "Design", "Up from outwards: 90° is vertical, and 180° level and inwards", 90.0),
    Field(
        "Branch",
        Kind.CHOICE,
        "Design",
        "+1 has the knees outside, or the balls ahead of the sliders",
        choices=("+1", "-1"),
    ),
)
DESIGN_FIELDS = (
    Field(
        "Type",
        Kind.CHOICE,
        "Design",
        "A leg's joints from the base: R is a pin, P a slide and S a ball",
        choices=tuple(TYPES),
    ),
    _length("BaseRadius", tooltip="Of the circle through the legs' first joints", default=150.0),
    *_OWN_FIELDS,
    _length("HomeHeight", tooltip="Of the level platform's centre, from which the balls' swing counts", default=250.0),
)
LIMIT_FIELDS = (
    _range("InputRange", tooltip="Of each actuator, in mm or degrees", default=(0, 100), label="Actuator"),
    _range(
        "PassiveRange",
        tooltip="Of each leg's other pin or slide, in degrees or mm",
        default=(0, 180),
        label="Passive joint",
    ),
    Field("BallSwing", Kind.ANGLE, "Limits", "How far a ball joint can swing, any way from home", 45.0, optional=True),
)
POSE_FIELDS = (
    DRIVEN_BY,
    *orientation_fields("Pose", BY_POSE, twists=False),
    Field("Height", Kind.DISTANCE, "Pose", "Of the platform's centre", 250.0, only_if=BY_POSE),
    motors_field(3, "mm or degrees"),
)


class ZeroTorsion(Oriented, Machine):
    """Three like legs, at a tilt and a height."""

    NAME, WORDS, FAMILY = "ZeroTorsion", "a zero-torsion platform", ZERO_TORSION
    SHAPES = staticmethod(zero_torsion_links)
    PLATES = staticmethod(zero_torsion_plates)
    LINKS = ("Base", "Platform", *(f"{part}{number}" for number in (1, 2, 3) for part in ("Lower", "Upper")))
    INPUTS = result_field("Inputs", Kind.NUMBERS, tooltip="Of the three actuators, in mm or degrees")
    EFFORTS = result_field("Efforts", Kind.NUMBERS, tooltip="That hold the load, in N or N mm; empty if singular")
    FIELDS = (
        *DESIGN_FIELDS,
        *LIMIT_FIELDS,
        *joints_fields("Base", 3, "Base joints", "Each leg's first pin, or the zero of its slide"),
        *joints_fields("Platform", 3, "Platform joints", "Each leg's last joint, with the platform level"),
        LOST_JOINTS,
        ROD_DIAMETER,
        NOTE,
        *POSE_FIELDS,
        *LOAD_FIELDS,
        result_field(
            "ToolPosition", Kind.POINT, tooltip="Of the platform's centre; its x and y are the unwanted motion"
        ),
        result_field("Sideways", Kind.DISTANCE, tooltip="How far the centre is from the z axis"),
        result_field("Yaw", Kind.ANGLE, tooltip="That comes with the roll and the pitch, since there is no torsion"),
        INPUTS,
        EFFORTS,
        result_field("ConstraintStrength", Kind.NUMBER, tooltip="1 when level, and 0 at a constraint singularity"),
        *STATE_FIELDS,
    )

    @classmethod
    def start_values(cls, start: Any) -> Values:
        design = zero_torsion_preset(by_name(TYPES, start, "preset").TYPE) if isinstance(start, str) else start
        values = members_of(design) | LEVEL | {"type": design.TYPE, "home_height": design.height}
        return values | {
            "branch": f"{values.get('branch', 1):+}",
            "label": design.name or design.TYPE,
            "rod_diameter": None,
            "motors": tidy(design.input_scale * design.home_state.inputs),
        }

    def bare_design(self, values: Values) -> zero_torsion.ZeroTorsion:
        return design_from(values)

    def shape_key(self, values: Values) -> CacheKey:
        return {"type": values["type"], **super().shape_key(values)}

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        owners = [name for name, kind in TYPES.items() if field.keyword in kind.dimensions()]
        is_foreign = field in _OWN_FIELDS and choices["Type"] not in owners
        return f"a type of {' or '.join(owners)}" if is_foreign else super().needs(field, choices)

    def settled(self, count: int, choices: Mapping[str, str]) -> Collection[str]:
        return ("placement", "base_radius", "platform_radius", "home_height")[: 2 * count]

    def fit(self, values: Values, *sites: Sites) -> Fit:
        frame, sizes = sited_head(*sites, is_mirrored="platform_radius" not in TYPES[values["type"]].dimensions())
        return Fit(sizes, AT_HOME | {"height": (values | sizes)["home_height"]}, frame)

    def posed(self, design: Any, values: Values) -> Stance:
        stance: Stance = design.tilted(math.radians(values["azimuth"]), math.radians(values["tilt"]), values["height"])
        return stance

    def results(self, state: Any, values: Values) -> Values:
        return super().results(state, values) | {
            "sideways": math.hypot(*state.positions[:2]),
            "yaw": tidy(np.degrees(roll_pitch_yaw_from_quaternion(quaternion_from_matrix(state.rotations))))[2],
            "constraint_strength": float(state.constraint_strength),
        }


def design_from(values: Values) -> zero_torsion.ZeroTorsion:
    """Return the design that the fields' values define, without name or note."""
    keys = ("base_radius", *TYPES[values["type"]].dimensions(), *(field.keyword for field in LIMIT_FIELDS))
    members = {key: int(values[key]) if key == "branch" else values[key] for key in keys}
    return _design(values["type"], (*members.items(), ("height", values["home_height"])))


@lru_cache(maxsize=8)
def _design(kind: str, members: tuple[tuple[str, Any], ...]) -> zero_torsion.ZeroTorsion:
    return defined(TYPES[kind], dict(members))
