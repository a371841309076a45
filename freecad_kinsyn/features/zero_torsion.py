"""The parametric zero-torsion platform."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import FreeCAD
import numpy as np

from ..core.motion.mates import Mate
from ..core.motion.rotations import roll_pitch_yaw_from_tilt_torsion
from ..core.spatial import zero_torsion
from ..core.spatial.mates import zero_torsion_mates
from ..core.spatial.zero_torsion_kinematics import Stance
from ..core.spatial.zero_torsion_types import TYPES, defined, members_of, zero_torsion_preset
from ..core.values import by_name
from ..shapes.zero_torsion_links import zero_torsion_links
from .feature import Values
from .fields import Field, Kind, orientation_fields, result_field
from .mechanism import NOTE, ROD_DIAMETER, Mechanism, tidy
from .oriented import LEVEL, Oriented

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
    Field("Type", Kind.CHOICE, "Design", "A leg's joints, from the base", choices=tuple(TYPES)),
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
    *orientation_fields("Pose", twists=False),
    Field("Height", Kind.DISTANCE, "Pose", "Of the platform's centre", 250.0),
)


class ZeroTorsion(Oriented, Mechanism):
    """Three like legs, at a tilt and a height."""

    NAME, WORDS = "ZeroTorsion", "a zero-torsion platform"
    LINKS = ("Base", "Platform", *(f"{part}{number}" for number in (1, 2, 3) for part in ("Lower", "Upper")))
    FIELDS = (
        *DESIGN_FIELDS,
        *LIMIT_FIELDS,
        ROD_DIAMETER,
        NOTE,
        *POSE_FIELDS,
        result_field(
            "ToolPosition", Kind.POINT, tooltip="Of the platform's centre; its x and y are the unwanted motion"
        ),
        result_field("Sideways", Kind.DISTANCE, tooltip="How far the centre is from the z axis"),
        result_field("Yaw", Kind.ANGLE, tooltip="That comes with the roll and the pitch, since there is no torsion"),
        result_field("Inputs", Kind.NUMBERS, tooltip="Of the three actuators, in mm or degrees"),
        result_field("ConstraintStrength", Kind.NUMBER, tooltip="1 when level, and 0 at a constraint singularity"),
        result_field("Singularity", Kind.TEXT, tooltip="Empty unless the pose is at, near or beyond one"),
    )

    @classmethod
    def start_values(cls, start: Any) -> Values:
        design = zero_torsion_preset(by_name(TYPES, start, "preset").TYPE) if isinstance(start, str) else start
        values = members_of(design) | LEVEL | {"type": design.TYPE, "home_height": design.height}
        return values | {
            "branch": f"{values.get('branch', 1):+}",
            "label": design.name or design.TYPE,
            "rod_diameter": None,
        }

    def design(self, obj: FreeCAD.DocumentObject) -> zero_torsion.ZeroTorsion:
        return replace(design_from(self.values(obj)), name=obj.Label, note=obj.Note)

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        owners = [name for name, kind in TYPES.items() if field.keyword in kind.dimensions()]
        return f"a type of {' or '.join(owners)}" if field in _OWN_FIELDS and choices["Type"] not in owners else ""

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return False

    def mates(self, obj: FreeCAD.DocumentObject) -> list[Mate]:
        return zero_torsion_mates(self.design(obj))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        design = design_from(values := self.values(obj))
        key = {"type": design.TYPE, "design": design, "rod_diameter": values["rod_diameter"]}
        self.shape_links(obj, key, lambda: zero_torsion_links(design, values["rod_diameter"]))
        angles = math.radians(values["azimuth"]), math.radians(values["tilt"])
        stance = Stance(design, *angles, values["height"])
        if np.abs([stance.centres, *stance.legs.balls]).max() < 1e3 * design.size:  # some types run off to infinity
            self.place_links(obj, stance.link_poses())
            self.store(obj, {"tool_position": tidy(stance.centres)})
        stance.check_reachable()
        results = {
            "sideways": math.hypot(*stance.centres[:2]),
            "yaw": tidy(np.degrees(roll_pitch_yaw_from_tilt_torsion([*angles, 0])))[2],
            "inputs": tidy(stance.legs.inputs if design.SLIDES[0] else np.degrees(stance.legs.inputs)),
            "constraint_strength": float(stance.constraint_strength),
            "singularity": ", ".join(stance.remarks()),
        }
        self.store(obj, results)


def design_from(values: Values) -> zero_torsion.ZeroTorsion:
    """Return the design that the fields' values define, without name or note."""
    keys = ("base_radius", *TYPES[values["type"]].dimensions(), *(field.keyword for field in LIMIT_FIELDS))
    members = {key: int(values[key]) if key == "branch" else values[key] for key in keys}
    return _design(values["type"], (*members.items(), ("height", values["home_height"])))


@lru_cache(maxsize=8)
def _design(kind: str, members: tuple[tuple[str, Any], ...]) -> zero_torsion.ZeroTorsion:
    return defined(TYPES[kind], dict(members))
