"""The properties of a 6-RUS, and the design that they define."""

from __future__ import annotations

import math
from dataclasses import asdict, replace
from functools import partial

from ..core.errors import InputError, prefixed
from ..core.spatial.rus import LEG_COUNT, RusDesign, RusLeg
from ..core.spatial.rus_kinematics import home_position
from ..core.spatial.rus_layout import Horns, RusLayout
from ..core.spatial.rus_presets import Preset
from .feature import Values
from .fields import Field, Kind, Role, orientation_fields

LAYOUT, PER_LEG = "Layout", "Per leg"

_layout = partial(Field, group="Layout", only_if=("Definition", LAYOUT))
_per_leg = partial(Field, group="Legs", only_if=("Definition", PER_LEG))

LAYOUT_FIELDS = (
    _layout("BaseRadius", Kind.LENGTH, tooltip="Of the circle through the centres of the crank tips' circles"),
    _layout("PlatformRadius", Kind.LENGTH, tooltip="Of the circle through the platform's ball joints"),
    _layout("MotorSpacing", Kind.DISTANCE, tooltip="Between the two motor centres of a pair"),
    _layout("JointSpacing", Kind.DISTANCE, tooltip="Between the two platform joints of a pair"),
    _layout("CrankLength", Kind.LENGTH, tooltip="From the motor's axis to the centre of the crank's ball"),
    _layout("RodLength", Kind.LENGTH, tooltip="Between the centres of a rod's two balls"),
    _layout("AxisDirection", Kind.ANGLE, tooltip="From above: 0° if a pair's axes are parallel, 90° if they are one"),
    _layout("AxisSlope", Kind.ANGLE, tooltip="By which the motor axes rise from the base plane"),
    _layout(
        "Horns",
        Kind.CHOICE,
        tooltip="Whether the cranks of a pair point away from or towards each other",
        choices=tuple(horns.value for horns in Horns),
    ),
    _layout("Hanging", Kind.SWITCH, tooltip="The platform is below the base"),
)

LEG_FIELDS = {
    "motor_centre": _per_leg("MotorCentres", Kind.VECTORS, tooltip="The centre of each crank tip's circle, in mm"),
    "motor_axis": _per_leg("MotorAxes", Kind.VECTORS, tooltip="Each motor angle is right-handed about its axis"),
    "crank_zero": _per_leg("CrankZeros", Kind.VECTORS, tooltip="Each crank's direction at a motor angle of zero"),
    "crank_length": _per_leg("CrankLengths", Kind.NUMBERS, tooltip="In mm"),
    "rod_length": _per_leg("RodLengths", Kind.NUMBERS, tooltip="In mm"),
    "platform_point": _per_leg("PlatformPoints", Kind.VECTORS, tooltip="The joints in the platform frame, in mm"),
    "branch": _per_leg("Branches", Kind.INTEGERS, tooltip="+1 if the crank is ahead of its platform joint, else -1"),
}
"""By the attribute of `RusLeg` that each lists."""

RUS_FIELDS = (
    Field("Definition", Kind.CHOICE, "Design", "By a few numbers, or leg by leg", choices=(LAYOUT, PER_LEG)),
    Field("ToolPoint", Kind.POINT, "Design", "In the platform frame. Rotations are about it; workspaces are its"),
    Field("RodDiameter", Kind.LENGTH, "Design", "All the parts' cosmetic sizes follow it", 3.0, optional=True),
    Field("Note", Kind.TEXT, "Design", "Free text, kept in design files"),
    *LAYOUT_FIELDS,
    *LEG_FIELDS.values(),
    _per_leg("Home", Kind.POINT, tooltip="The tool point's rest position in the base frame, at zero rotation"),
    Field("Offset", Kind.POINT, "Pose", "Of the tool point from home, in the base frame"),
    *orientation_fields("Pose"),
    Field("ToolPosition", Kind.POINT, "Results", "In the base frame", role=Role.RESULT),
    Field("MotorAngles", Kind.NUMBERS, "Results", "In degrees; empty if the pose is out of reach", role=Role.RESULT),
)


def design_from(values: Values) -> RusDesign:
    """Return the design that the fields' values define, without name or note."""
    if values["definition"] == LAYOUT:
        numbers = {field.keyword: values[field.keyword] for field in LAYOUT_FIELDS}
        numbers |= {f.keyword: math.radians(numbers[f.keyword]) for f in LAYOUT_FIELDS if f.kind is Kind.ANGLE}
        return RusLayout(**numbers).design(values["tool_point"])
    for field in LEG_FIELDS.values():
        if len(values[field.keyword]) != LEG_COUNT:
            raise InputError(f"{field.keyword}: expected {LEG_COUNT} entries, got {len(values[field.keyword])}")
    legs = []
    for index in range(LEG_COUNT):
        with prefixed(InputError, f"leg {index + 1}: "):
            legs.append(RusLeg(**{name: values[field.keyword][index] for name, field in LEG_FIELDS.items()}))
    return RusDesign(tuple(legs), values["home"], values["tool_point"])


def leg_values(design: RusDesign) -> Values:
    """Return a design as the values of the per-leg fields."""
    lists = {field.keyword: tuple(getattr(leg, name) for leg in design.legs) for name, field in LEG_FIELDS.items()}
    return lists | {"home": home_position(design)}


def design_values(design: RusDesign) -> Values:
    """Return the values that define a design leg by leg."""
    return leg_values(design) | {"definition": PER_LEG, "tool_point": design.tool_point, "note": design.note}


def preset_values(preset: Preset) -> Values:
    """Return the values that define a preset."""
    if isinstance(preset.definition, RusDesign):
        return design_values(replace(preset.definition, note=preset.note))
    numbers = asdict(preset.definition)
    numbers |= {f.keyword: round(math.degrees(numbers[f.keyword]), 9) for f in LAYOUT_FIELDS if f.kind is Kind.ANGLE}
    numbers |= {"horns": preset.definition.horns.value, "definition": LAYOUT, "note": preset.note}
    return design_values(preset.definition.design()) | numbers
