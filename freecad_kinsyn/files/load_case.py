"""A load case from plain values, as a macro gives them. Angles are degrees."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..core.analysis.loads.case import Hand, LinkForce, LinkTorque, Load, Spring
from ..core.analysis.loads.friction import Friction
from ..core.analysis.loads.motors import Motor
from ..core.errors import InputError, prefixed
from ..core.families.linkage.design import as_listed
from ..core.model.bodies import Inertia
from ..core.values import as_direction, as_length, as_number, as_numbers, as_point, as_text, keys_of
from .members import check_keys

_ORIGIN, _LARGEST = (0.0, 0.0, 0.0), 1e15
_SPRING_NUMBERS = ("length", "stiffness", "push", "damping")


def read_inertia(members: Any) -> Inertia:
    """Return that of a mass alone, or of a ``mass``, a ``centre`` and an ``inertia``. One moment is a thin plate's."""
    if not isinstance(members, dict):
        return Inertia(members)
    check_keys(members, *keys_of(Inertia))
    if isinstance(moments := members.get("inertia", _ORIGIN), (int, float)):
        moments = (moments / 2, moments / 2, moments)
    return Inertia(members["mass"], as_point(members.get("centre", _ORIGIN), "centre"), moments)


def read_masses(masses: Any) -> dict[str, Inertia]:
    """Return the inertias by the name of a link or of a role, for `masses_by_link`."""
    if not isinstance(masses, Mapping):
        raise InputError(f"masses: expected links and their masses in braces, got {reprlib.repr(masses)}")
    given = {}
    for name, members in masses.items():
        with prefixed(InputError, f"masses: {as_text(name, 'masses')}: "):
            given[name] = read_inertia(members)
    return given


def read_loads(loads: Any) -> list[Load]:
    """Return forces, torques, friction and springs, which their keys tell apart."""
    found = []
    for number, members in enumerate(as_listed(loads, "loads"), start=1):
        with prefixed(InputError, f"load {number}: "):
            found.append(_load(members))
    return found


def read_hand(members: Any) -> Hand:
    """Return the hand of a ``link``, a point that it is ``at``, and any ``direction``."""
    with prefixed(InputError, "hand: "):
        check_keys(members, ("link", "at"), ("direction",))
        given = members.get("direction")
        direction = None if given is None else as_direction(as_point(given, "direction"), "direction")
        return Hand(as_text(members["link"], "link"), as_point(members["at"], "at"), direction)


def read_motors(motors: Any, slides: Sequence[bool]) -> list[Motor]:
    """Return a motor for each input, from the keys of one for all or from a list. `slides` tells which inputs do."""
    listed = [motors] * len(slides) if isinstance(motors, dict) else as_listed(motors, "motors")
    if len(listed) != len(slides):
        raise InputError(f"motors: expected one for each of {len(slides)} inputs, got {len(listed)}")
    with prefixed(InputError, "motors: "):
        return list(map(_motor, listed, slides))


def _load(members: Any) -> Load:
    if isinstance(members, dict) and "friction" in members:
        check_keys(members, ("link", "friction"), ())
        if (friction := as_number(members["friction"], "friction", _LARGEST)) < 0:
            raise InputError(f"friction: expected 0 or more, got {friction:g}")
        return Friction(as_text(members["link"], "link"), friction)
    if isinstance(members, dict) and "torque" in members:
        check_keys(members, ("link", "torque"), ())
        torque = members["torque"] if hasattr(members["torque"], "__len__") else (0, 0, members["torque"])
        x, y, z = as_numbers(torque, "torque", 3, _LARGEST)
        return LinkTorque(as_text(members["link"], "link"), (x, y, z))
    if not isinstance(members, dict) or "other" not in members:
        check_keys(members, ("link", "force", "at"), ())
        return LinkForce(
            as_text(members["link"], "link"), as_point(members["force"], "force"), as_point(members["at"], "at")
        )
    check_keys(members, ("link", "at", "other", "other_at", *["length"] * ("stiffness" in members)), _SPRING_NUMBERS)
    numbers = {key: as_number(members[key], key, _LARGEST) for key in _SPRING_NUMBERS if key in members}
    for key, value in numbers.items():
        if value < 0 and key != "push":
            raise InputError(f"{key}: expected 0 or more, got {value:g}")
    link, other = (as_text(members[key], key) for key in ("link", "other"))
    return Spring(link, as_point(members["at"], "at"), other, as_point(members["other_at"], "other_at"), **numbers)


def _motor(members: Any, slides: bool) -> Motor:
    """A slide with a ``lead`` has a motor that turns. One without has a linear one."""
    check_keys(members, (), [*keys_of(Motor)[1], *["lead"] * slides])
    motor = Motor(**{key: value for key, value in members.items() if key != "lead"})
    if "lead" in members:
        motor = replace(motor, ratio=motor.ratio * math.tau / as_length(members["lead"], "lead"))
    turns = "lead" in members or not slides
    return replace(motor, speed=math.radians(motor.speed)) if turns and motor.speed else motor
