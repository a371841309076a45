"""The properties of a requirement's duty, which are the keys of its file."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...core.analysis.duty import RATES, Duty
from ...core.errors import InputError
from ...core.model.bodies import STANDARD_GRAVITY
from ...files.duty import SLACK_KEYS, duty_members, read_duty
from ..base.feature import Values
from ..base.fields import Field, Kind
from .motors import RATING_FIELDS, input_units, rating_units

_load, _speed, _slack = (
    partial(Field, kind=Kind.NUMBER, group=group, optional=True) for group in ("Load", "Speed", "Accuracy")
)
_ZERO = 0.0, 0.0, 0.0

DUTY_FIELDS = (
    _load("Payload", tooltip="In kg, in place of the machine's own", default=1.0, unit="kg"),
    _load(
        "PayloadCentre",
        kind=Kind.POINT,
        tooltip="Of its mass, in the platform frame. Without it, that frame's origin",
        default=_ZERO,
        label="Centre of mass",
    ),
    _load(
        "PayloadInertia",
        kind=Kind.VECTOR,
        tooltip="Its moments about that, along the platform's axes, in kg mm²",
        default=_ZERO,
        label="Inertia",
        unit="kg mm²",
    ),
    _load(
        "Density",
        tooltip="Weighs the links and the parts on them, in kg/m³ where they have no material",
        default=2700.0,
        unit="kg/m³",
    ),
    _load(
        "Gravity",
        kind=Kind.VECTOR,
        tooltip="In the base frame, in mm/s², in place of the machine's own or the document's",
        default=STANDARD_GRAVITY,
        unit="mm/s²",
    ),
    _speed("Speed", tooltip="Of the tool point in any direction, in mm/s", default=100.0, unit="mm/s"),
    _speed("Acceleration", tooltip="In any direction, in mm/s²", default=1000.0, label="Accel.", unit="mm/s²"),
    _speed(
        "AngularSpeed", tooltip="About any axis, in degrees a second", default=30.0, label="Turning speed", unit="deg/s"
    ),
    _speed("AngularAcceleration", tooltip="About any axis, in deg/s²", default=300.0, label="Turning", unit="deg/s²"),
    *RATING_FIELDS,
    _slack("Resolution", tooltip="The least step of each input, in degrees or millimetres", default=0.1),
    _slack("Backlash", tooltip="The free play of each input, in degrees or millimetres", default=0.1),
    _slack(
        "ActuatorStiffness",
        tooltip="The stiffness of each input, in N mm a degree or in N/mm",
        default=1000.0,
        label="Stiffness",
    ),
    _slack(
        "RodStiffness",
        tooltip="The stiffness of each rod or strut between two balls, in N/mm",
        default=1000.0,
        unit="N/mm",
    ),
)

_SLACK_UNITS = {"resolution": ("deg", "mm"), "backlash": ("deg", "mm"), "actuator_stiffness": ("N mm/deg", "N/mm")}
_PLAIN = "gravity", "density", *RATES, *SLACK_KEYS
_PAYLOAD = {"mass": "payload", "centre": "payload_centre", "inertia": "payload_inertia"}
_MOTORS = {field.keyword.removeprefix("motor_"): field.keyword for field in RATING_FIELDS}


def duty_units(slides: Sequence[bool], has_screw: bool) -> dict[str, str]:
    """Return the units of what is given for each input, by keyword."""
    return rating_units(slides, has_screw) | input_units(slides, _SLACK_UNITS)


def duty_from(values: Values) -> Duty | None:
    """Return what the fields give, before any links are weighed."""
    members = {key: values[key] for key in _PLAIN}
    for name, keywords in (("payload", _PAYLOAD), ("motors", _MOTORS)):
        members[name] = {key: values[each] for key, each in keywords.items() if values[each] is not None} or None
    if members["payload"] and values["payload"] is None:
        raise InputError("payload: expected its mass too, since its centre or its inertia is given")
    return read_duty(members)


def duty_values(duty: Duty | None) -> Values:
    """Return a duty as the values of all those fields. What they cannot hold is refused."""
    members = duty_members(duty)
    if "masses" in members and "density" not in members:
        raise InputError("masses: a document weighs its links from their solids; give a density instead")
    values: Values = {key: members.get(key) for key in _PLAIN}
    for name, keywords in (("payload", _PAYLOAD), ("motors", _MOTORS)):
        values |= {each: members.get(name, {}).get(key) for key, each in keywords.items()}
    if np.ndim(tensor := values["payload_inertia"]) == 2:
        if np.triu(tensor, 1).any():
            raise InputError("payload: a requirement in a document takes three moments; give the machine this payload")
        values["payload_inertia"] = tuple(np.diag(tensor).tolist())
    return values | {key: None for key in ("payload_centre", "payload_inertia") if values[key] == _ZERO}
