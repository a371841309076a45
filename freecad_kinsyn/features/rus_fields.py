"""The properties of a 6-RUS, and the design that they define."""

from __future__ import annotations

import math
from dataclasses import asdict, replace
from functools import partial

from ..core.errors import InputError, prefixed
from ..core.motion.rotations import tidy_degrees
from ..core.spatial.limits import Cone
from ..core.spatial.rus import LEG_COUNT, RusDesign, RusLeg
from ..core.spatial.rus_kinematics import home_position
from ..core.spatial.rus_layout import ANGLES, Horns, RusLayout
from ..core.spatial.rus_presets import Preset
from .feature import Values
from .fields import Field, Kind, orientation_fields, result_field
from .mechanism import NOTE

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

_limit = partial(Field, kind=Kind.ANGLE, group="Limits", only_if=("Definition", LAYOUT))

LIMIT_FIELDS = (
    _limit("MotorTravel", tooltip="From one stop of a motor to the other", default=180.0, optional=True),
    _limit("MotorMiddle", tooltip="The motor angle half way between the stops; 0° is a level crank"),
    _limit("CrankJointSwing", tooltip="How far a rod can swing at the crank, from home", default=60.0, optional=True),
    _limit("PlatformJointSwing", tooltip="How far it can swing at the platform", default=30.0, optional=True),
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

LEG_LIMIT_FIELDS = {
    "motor_low": _per_leg("MotorLows", Kind.NUMBERS, tooltip="In degrees", default=(-180.0,) * LEG_COUNT),
    "motor_high": _per_leg(
        "MotorHighs", Kind.NUMBERS, tooltip="A range of 360° is no limit", default=(180.0,) * LEG_COUNT
    ),
    "crank_joint_axis": _per_leg(
        "CrankJointAxes",
        Kind.VECTORS,
        tooltip="x along the crank, z the motor axis",
        default=((0.0, 0.0, 1.0),) * LEG_COUNT,
    ),
    "crank_joint_angle": _per_leg(
        "CrankJointAngles",
        Kind.NUMBERS,
        tooltip="The cone's half angle; 180° is no limit",
        default=(180.0,) * LEG_COUNT,
    ),
    "platform_joint_axis": _per_leg(
        "PlatformJointAxes", Kind.VECTORS, tooltip="In the platform frame", default=((0.0, 0.0, -1.0),) * LEG_COUNT
    ),
    "platform_joint_angle": _per_leg(
        "PlatformJointAngles",
        Kind.NUMBERS,
        tooltip="The cone's half angle; 180° is no limit",
        default=(180.0,) * LEG_COUNT,
    ),
}
"""Their defaults stand for no limit."""

BY_POSE, BY_MOTORS = ("DrivenBy", "Pose"), ("DrivenBy", "Motors")


RUS_FIELDS = (
    Field("Definition", Kind.CHOICE, "Design", "By a few numbers, or leg by leg", choices=(LAYOUT, PER_LEG)),
    Field("ToolPoint", Kind.POINT, "Design", "In the platform frame. Rotations are about it; workspaces are its"),
    Field("RodDiameter", Kind.LENGTH, "Design", "All the parts' cosmetic sizes follow it", 3.0, optional=True),
    NOTE,
    *LAYOUT_FIELDS,
    *LIMIT_FIELDS,
    *LEG_FIELDS.values(),
    *LEG_LIMIT_FIELDS.values(),
    _per_leg("Home", Kind.POINT, tooltip="The tool point's rest position in the base frame, at zero rotation"),
    Field("DrivenBy", Kind.CHOICE, "Pose", "Set the pose, or set the motors", choices=(BY_POSE[1], BY_MOTORS[1])),
    Field("Offset", Kind.POINT, "Pose", "Of the tool point from home, in the base frame", only_if=BY_POSE),
    *orientation_fields("Pose", BY_POSE),
    Field(
        "Motors",
        Kind.NUMBERS,
        "Pose",
        "The six angles, in degrees",
        (0.0,) * LEG_COUNT,
        only_if=BY_MOTORS,
        parts=tuple("123456"),
    ),
    Field("Force", Kind.VECTOR, "Load", "On the tool point, in the base frame, in newtons", label="Force, N"),
    Field("Moment", Kind.VECTOR, "Load", "On the platform, in the base frame, in N mm", label="Moment, N mm"),
    result_field("ToolPosition", Kind.POINT, tooltip="In the base frame"),
    result_field("MotorAngles", Kind.NUMBERS, tooltip="In degrees; empty if the pose is out of reach"),
    result_field("MotorTorques", Kind.NUMBERS, tooltip="That hold the load, in N mm; empty at a Type 2 singularity"),
    result_field("Conditioning", Kind.NUMBER, tooltip="From 0 at a singularity to 1"),
    result_field("Singularity", Kind.TEXT, tooltip="Empty unless the pose is at one, or beyond one as seen from home"),
    result_field("NearestLimit", Kind.TEXT, tooltip="The joint limit with the least angle left"),
)

_NUMBERS = (*LAYOUT_FIELDS, *LIMIT_FIELDS)
_CONES = {"crank_joint": "crank_joint_cone", "platform_joint": "platform_joint_cone"}


def layout_from(values: Values) -> RusLayout:
    """Return the layout that the fields' values define."""
    if values["definition"] != LAYOUT:
        raise InputError("expected a mechanism that is defined by its layout, got one that is defined leg by leg")
    numbers = {field.keyword: values[field.keyword] for field in _NUMBERS}
    numbers |= {name: math.radians(numbers[name]) for name in ANGLES if numbers[name] is not None}
    return RusLayout(**numbers, tool_point=values["tool_point"])


def design_from(values: Values) -> RusDesign:
    """Return the design that the fields' values define, without name or note."""
    if values["definition"] == LAYOUT:
        return layout_from(values).design()
    lists = {name: values[field.keyword] for name, field in (LEG_FIELDS | LEG_LIMIT_FIELDS).items()}
    for name, field in (LEG_FIELDS | LEG_LIMIT_FIELDS).items():
        if len(lists[name]) != LEG_COUNT:
            raise InputError(f"{field.keyword}: expected {LEG_COUNT} entries, got {len(lists[name])}")
    legs = []
    for index in range(LEG_COUNT):
        with prefixed(InputError, f"leg {index + 1}: "):
            legs.append(_leg({name: entries[index] for name, entries in lists.items()}))
    return RusDesign(tuple(legs), values["home"], values["tool_point"])


def leg_values(design: RusDesign) -> Values:
    """Return a design as the values of the per-leg fields."""
    legs = list(map(_entries, design.legs))
    fields = (LEG_FIELDS | LEG_LIMIT_FIELDS).items()
    return {field.keyword: tuple(leg[name] for leg in legs) for name, field in fields} | {"home": home_position(design)}


def design_values(design: RusDesign) -> Values:
    """Return the values that define a design leg by leg."""
    return leg_values(design) | {"definition": PER_LEG, "tool_point": design.tool_point, "note": design.note}


def preset_values(preset: Preset) -> Values:
    """Return the values that define a preset."""
    if isinstance(preset.definition, RusDesign):
        return design_values(replace(preset.definition, note=preset.note))
    numbers = asdict(preset.definition)
    numbers |= {name: round(math.degrees(numbers[name]), 9) for name in ANGLES if numbers[name] is not None}
    numbers |= {"horns": preset.definition.horns.value, "definition": LAYOUT, "note": preset.note}
    return design_values(preset.definition.design()) | numbers


def _leg(entries: Values) -> RusLeg:
    limits: Values = {}
    if (ends := (entries["motor_low"], entries["motor_high"])) != (-180, 180):
        limits["motor_range"] = tuple(map(math.radians, ends))
    for joint, name in _CONES.items():
        if entries[f"{joint}_angle"] != 180:
            with prefixed(InputError, f"{name}: "):
                limits[name] = Cone(entries[f"{joint}_axis"], math.radians(entries[f"{joint}_angle"]))
    return RusLeg(**{name: entries[name] for name in LEG_FIELDS}, **limits)


def _entries(leg: RusLeg) -> Values:
    entries = {name: field.default[0] for name, field in LEG_LIMIT_FIELDS.items()}
    if leg.motor_range:
        entries["motor_low"], entries["motor_high"] = map(tidy_degrees, leg.motor_range)
    for joint, name in _CONES.items():
        if cone := getattr(leg, name):
            entries |= {f"{joint}_axis": cone.axis, f"{joint}_angle": tidy_degrees(cone.half_angle)}
    return entries | {name: getattr(leg, name) for name in LEG_FIELDS}
