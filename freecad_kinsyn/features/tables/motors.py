"""The properties that rate a mechanism's motors, all alike, for whatever holds a demand against them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from ...core.analysis.loads.motors import Motor
from ...files.load_case import read_motors
from ..base.feature import Values
from ..base.fields import Field, Kind

_rating = partial(Field, kind=Kind.NUMBER, group="Motors", optional=True)

RATING_FIELDS = (
    _rating("MotorPeak", tooltip="The most torque at any moment in N mm, or force in N", default=1000.0, label="Peak"),
    _rating("MotorContinuous", tooltip="The most as a root mean square", default=500.0, label="Continuous"),
    _rating("MotorSpeed", tooltip="The most, in degrees or millimetres a second", default=360.0, label="Top speed"),
    _rating(
        "MotorStall",
        tooltip="The effort at rest, on a straight line down to none at the top speed",
        default=1000.0,
        label="Stall",
    ),
    _rating("MotorRatio", tooltip="Turns of the motor for one of its joint or screw", default=1.0, label="Gear ratio"),
    _rating(
        "MotorLead",
        kind=Kind.LENGTH,
        tooltip="Of a screw. Without it, an input that slides has a linear motor",
        default=5.0,
        label="Lead",
    ),
    _rating("MotorInertia", tooltip="Of the rotor, in kg mm² or kg", default=1.0, label="Rotor inertia"),
)

_RATING_UNITS = {
    **dict.fromkeys(("motor_peak", "motor_continuous", "motor_stall"), ("N mm", "N")),
    "motor_speed": ("deg/s", "mm/s"),
    "motor_inertia": ("kg mm²", "kg"),
}


def input_units(slides: Sequence[bool], units: Mapping[str, tuple[str, str]]) -> dict[str, str]:
    """Choose from pairs of units for inputs that turn and that slide. If there are both, a number must be bare."""
    if any(slides) != all(slides):
        return dict.fromkeys(units, "")
    return {keyword: sliding if any(slides) else turning for keyword, (turning, sliding) in units.items()}


def rating_units(slides: Sequence[bool], has_screw: bool) -> dict[str, str]:
    """Return the units of the ratings, by keyword. A motor is linear if its input slides and it has no screw."""
    return input_units([each and not has_screw for each in slides], _RATING_UNITS)


def motors_from(values: Values, slides: Sequence[bool]) -> tuple[Motor, ...]:
    """Return a motor for each input, of which some may slide; or none if no field is in use."""
    given = {field.keyword.removeprefix("motor_"): values[field.keyword] for field in RATING_FIELDS}
    if not (keys := {key: value for key, value in given.items() if value is not None}):
        return ()
    turning = {key: value for key, value in keys.items() if key != "lead"}
    return tuple(read_motors([keys if each else turning for each in slides], slides))
