"""The keys of a requirement file that give its duty, in kilograms, millimetres, degrees and seconds."""

from __future__ import annotations

import math
import reprlib
from dataclasses import asdict, fields
from typing import Any

from ..core.analysis.duty import RATES, Drive, Duty
from ..core.analysis.loads.accuracy import Slack
from ..core.errors import InputError, prefixed
from ..core.model.mass_properties import as_density
from ..core.model.rotations import tidy_degrees
from ..core.values import as_number, as_point
from .load_case import read_inertia, read_masses, read_motors
from .members import Members, check_keys

SLACK_KEYS = tuple(each.name for each in fields(Slack))
DUTY_KEYS = "payload", "gravity", "masses", "density", *RATES, "motors", *SLACK_KEYS


def read_duty(members: Members) -> Duty | None:
    """Return the duty that some of those keys give, or None if none has a value."""
    check_keys(members, [], DUTY_KEYS)
    if not (given := {key: value for key, value in members.items() if value is not None}):
        return None
    keys: dict[str, Any] = {key: as_number(given[key], key) for key in (*RATES, "density") if key in given}
    keys |= {key: math.radians(value) for key, value in keys.items() if key.startswith("angular")}
    if "density" in given:
        as_density(given["density"])
    if "gravity" in given:
        keys["gravity"] = as_point(given["gravity"], "gravity")
    if "payload" in given:
        with prefixed(InputError, "payload: "):
            keys["payload"] = read_inertia(given["payload"])
    if "motors" in given:
        keys["drive"] = _drive(given["motors"])
    slack = Slack(**{key: given[key] for key in SLACK_KEYS if key in given})
    return Duty(**keys, masses=tuple(read_masses(given.get("masses", {})).items()), slack=slack)


def duty_members(duty: Duty | None) -> Members:
    """Return the keys that read back as a duty."""
    if duty is None:
        return {}
    members: Members = {
        "payload": duty.payload and asdict(duty.payload),
        "gravity": duty.gravity,
        "masses": {name: asdict(inertia) for name, inertia in duty.masses} or None,
        "density": duty.density,
    }
    for key in RATES:
        rate = getattr(duty, key)
        members[key] = tidy_degrees(rate) if rate and key.startswith("angular") else rate
    if duty.drive:
        motor = duty.drive.turning
        keys = {each.name: value for each in fields(motor) if (value := getattr(motor, each.name)) != each.default}
        keys |= {"speed": tidy_degrees(motor.speed)} if motor.speed else {}
        members["motors"] = keys | ({"lead": duty.drive.lead} if duty.drive.lead else {})
    return {key: value for key, value in (members | asdict(duty.slack)).items() if value is not None}


def _drive(members: Any) -> Drive:
    if not isinstance(members, dict):
        raise InputError(f"motors: expected the ratings of all in one pair of braces, got {reprlib.repr(members)}")
    sliding, turning = read_motors([members, {key: members[key] for key in members if key != "lead"}], [True, False])
    return Drive(turning, sliding, members.get("lead"))
