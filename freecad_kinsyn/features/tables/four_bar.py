"""The properties of a four-bar, and the design that they define."""

from __future__ import annotations

import math
from functools import lru_cache, partial
from typing import Any

from ...core.families.four_bar.design import FourBar
from ...core.families.four_bar.planar_bars import DRIVERS
from ...core.families.four_bar.sweep import scale_of
from ...core.families.four_bar.types import TYPES, defined, members_of
from ...core.model.rotations import tidy_degrees
from ..base.feature import Values
from ..base.fields import Field, Kind, result_field
from ..base.joints_field import joints_fields
from ..base.mechanism import LINK_WIDTH, NOTE
from ..base.sited import LOST_JOINTS
from .plates import CONSTRUCTION_FIELDS

_length, _distance = partial(Field, kind=Kind.LENGTH, group="Links"), partial(Field, kind=Kind.DISTANCE, group="Links")
_angle = partial(Field, kind=Kind.ANGLE, group="Links")

DIMENSION_FIELDS = (
    _distance("Ground", tooltip="Between the two fixed axes", default=160.0),
    _length("Input", tooltip="From the input's axis to its pin", default=45.0),
    _length("Crank", tooltip="From the origin to the crank's pin", default=45.0),
    _length("Coupler", tooltip="Between the coupler's two pins", default=150.0),
    _length("Output", tooltip="From the output's axis to its pin", default=110.0),
    _distance("Offset", tooltip="Of the slide's line, to the left of the pivot that it passes"),
    _angle("SlideAngle", tooltip="From the input's slide to the output's", default=90.0),
    _angle("GroundArc", tooltip="Between the two fixed axes", default=70.0),
    _angle("InputArc", tooltip="Between the input link's axes", default=25.0),
    _angle("CouplerArc", tooltip="Between the coupler's axes", default=65.0),
    _angle("OutputArc", tooltip="Between the output link's axes", default=55.0),
    _length("Radius", tooltip="Of the sphere that the coupler moves on", default=100.0),
    _angle("InputTwist", tooltip="Between the axes of the input link, and of the output link", default=35.0),
    _angle("GroundTwist", tooltip="Of the output's axis from the input's, about +x", default=65.0),
    _distance("InputOffset", tooltip="Along the input's axis, from the x axis to the plane of its ball"),
    _distance("OutputOffset", tooltip="Along the output's axis, from the x axis to the plane of its ball"),
    Field(
        "Driver",
        Kind.CHOICE,
        "Links",
        "Which side is the input: the crank, or the slider or its lever",
        choices=DRIVERS,
    ),
)
POINT = Field(
    "CouplerPoint",
    Kind.POINT,
    "Links",
    "In the coupler's frame: from its first pin, with x towards its second",
    optional_z=True,
)
INPUT_ANGLE = Field("InputAngle", Kind.ANGLE, "Pose", "From +x", 60.0, slider=(-180, 360))
INPUT_POSITION = Field("InputPosition", Kind.DISTANCE, "Pose", "Of the input slider, along its slide")
POSE_FIELDS = (
    INPUT_ANGLE,
    INPUT_POSITION,
    Field("Branch", Kind.CHOICE, "Pose", "Which of the two ways it is assembled", choices=("+1", "-1")),
    Field("ThroughFolds", Kind.SWITCH, "Pose", "Go smoothly on where the links fold flat, into the other branch"),
)

_wanted = partial(Field, group="")
QUICK_RETURN_FIELDS = (
    _wanted("Moves", Kind.CHOICE, tooltip="What the crank drives to and fro", choices=("Rocker", "Slider")),
    _wanted("Swing", Kind.ANGLE, tooltip="Between the rocker's two ends", default=40.0, only_if=("Moves", "Rocker")),
    _wanted("Rocker", Kind.LENGTH, tooltip="From its pivot to its pin", default=100.0, only_if=("Moves", "Rocker")),
    _wanted("Stroke", Kind.LENGTH, tooltip="Between the slider's two ends", default=100.0, only_if=("Moves", "Slider")),
    _wanted("TimeRatio", Kind.NUMBER, tooltip="Of the slow stroke to the quick one, at a steady speed", default=1.25),
)
"""What a panel finds a four-bar's lengths from. They are no properties."""

FOUR_BAR_FIELDS = (
    Field(
        "Type",
        Kind.CHOICE,
        "Design",
        "Which joints it has. In space, a Bennett has four skew pins, and an RSSR two cranks and a rod on balls",
        choices=tuple(TYPES),
    ),
    LINK_WIDTH,
    NOTE,
    *CONSTRUCTION_FIELDS,
    *DIMENSION_FIELDS,
    POINT,
    *joints_fields(
        "Ground", 2, "Fixed joints", "The input's pivot and the output's. For a slide, pick a line along it"
    ),
    *joints_fields("Coupler", 2, "Coupler joints", "The coupler's two pins, in the same order, if they are drawn"),
    LOST_JOINTS,
    *POSE_FIELDS,
    result_field("OutputValue", Kind.NUMBER, tooltip="The output's angle in degrees, or its position in mm"),
    result_field(
        "JointValues", Kind.NUMBERS, tooltip="The relative variables of Denavit and Hartenberg, in degrees or mm"
    ),
    result_field("PointPosition", Kind.POINT, tooltip="Of the coupler point, in the base frame"),
    result_field("TransmissionAngle", Kind.ANGLE, tooltip="90° is best. A Bennett linkage has none"),
    result_field(
        "MechanicalAdvantage", Kind.NUMBER, tooltip="The output's torque or force over the input's, in N and N mm"
    ),
    result_field("Classification", Kind.TEXT, tooltip="By Grashof's rule, and by how the input and the output move"),
    result_field("InputLimits", Kind.NUMBERS, tooltip="In degrees or mm; empty if the input turns fully"),
)


def own_keys(kind: str) -> tuple[str, ...]:
    """Return the dimensions that a user gives for a type. Bennett's condition settles his linkage's ground."""
    return tuple(key for key in TYPES[kind].dimensions() if (kind, key) != ("Bennett", "ground"))


def input_field(kind: str, driver: str) -> Field:
    """Return the field that drives a type."""
    return INPUT_POSITION if kind == "trammel" or (kind, driver) == ("slider-crank", "slider") else INPUT_ANGLE


def design_from(values: Values) -> FourBar:
    """Return the design that the fields' values define, without home, name or note."""
    members = [(key, values[key]) for key in (*own_keys(values["type"]), "coupler_point", "through_folds")]
    return _design(values["type"], (*members, ("branch", int(values["branch"]))))


def input_from(values: Values) -> float:
    """Return the input, in the core's units."""
    field = input_field(values["type"], values["driver"])
    return float(values[field.keyword] / scale_of(field is INPUT_POSITION))


def design_values(design: FourBar) -> Values:
    """Return the values that define a design, at its home."""
    members, start = members_of(design), design.start()
    if not design.slides[0]:
        start = tidy_degrees(start if abs(start) <= math.tau else math.remainder(start, 2 * math.tau))
    field = input_field(design.TYPE, members.get("driver", DRIVERS[0]))
    members |= {"type": design.TYPE, "coupler_point": design.coupler_point, "branch": f"{design.branch:+}"}
    return members | {field.keyword: start if design.home is not None else float(f"{start:.6g}")}


@lru_cache(maxsize=8)
def _design(kind: str, members: tuple[tuple[str, Any], ...]) -> FourBar:
    """Remember it, so that a frame of an animation does not work out the relation again."""
    return defined(TYPES[kind], dict(members))
