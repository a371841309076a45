"""The properties that rate a mechanism's motors, all alike, for whatever holds a demand against them."""

from __future__ import annotations

from collections.abc import Sequence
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


def rating_units(is_linear: bool) -> dict[str, str]:
    """Return the units of a linear or a turning motor's ratings, by keyword."""
    effort, speed, inertia = ("N", "mm/s", "kg") if is_linear else ("N mm", "deg/s", "kg mm²")
    efforts = dict.fromkeys(("motor_peak", "motor_continuous", "motor_stall"), effort)
    return efforts | {"motor_speed": speed, "motor_inertia": inertia}


def motors_from(values: Values, slides: Sequence[bool]) -> tuple[Motor, ...]:
    """Return a motor for each input, of which some may slide; or none if no field is in use."""
    given = {field.keyword.removeprefix("motor_"): values[field.keyword] for field in RATING_FIELDS}
    if not (keys := {key: value for key, value in given.items() if value is not None}):
        return ()
    turning = {key: value for key, value in keys.items() if key != "lead"}
    return tuple(read_motors([keys if each else turning for each in slides], slides))
