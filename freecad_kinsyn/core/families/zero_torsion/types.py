"""The types of zero-torsion platform by name, their keys in degrees, and the presets."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from ...model.family import Family, Preset
from ...model.rotations import tidy_degrees
from ...values import as_number, as_numbers, given_keys
from .design import ZeroTorsion
from .legs import Prs, Psp, Rps, Rrs, Rsr

TYPES: dict[str, type[ZeroTorsion]] = {kind.TYPE: kind for kind in (Rps, Prs, Rrs, Rsr, Psp)}

_PRESETS: dict[str, dict[str, Any]] = {
    "3-RPS": {"base_radius": 150, "platform_radius": 100, "height": 250, "input_range": (195, 320), "ball_swing": 45},
    "3-PRS": {
        "base_radius": 190,
        "platform_radius": 100,
        "link_length": 200,
        "height": 330,
        "input_range": (60, 260),
        "ball_swing": 45,
    },
    "3-RRS": {
        "base_radius": 110,
        "platform_radius": 100,
        "proximal": 90,
        "distal": 170,
        "height": 190,
        "input_range": (-15, 80),
        "ball_swing": 45,
    },
    "3-RSR": {"base_radius": 70, "link_length": 130, "height": 190, "input_range": (0, 100), "ball_swing": 70},
    "3-PSP": {
        "base_radius": 100,
        "height": 200,
        "input_range": (130, 270),
        "passive_range": (70, 145),
        "ball_swing": 40,
    },
}
ZERO_TORSION_PRESETS = tuple(_PRESETS)


def defined(kind: type[ZeroTorsion], members: Mapping[str, Any]) -> ZeroTorsion:
    """Return the platform that some of a type's keys stand for, with angles in degrees."""
    return kind(**_converted(kind, given_keys(kind, members), math.radians))


def members_of(design: ZeroTorsion) -> dict[str, Any]:
    """Return all of a platform's keys, with angles in degrees."""
    members = {field.name: getattr(design, field.name) for field in fields(design)}
    first = {key: members[key] for key in ("name", "note", "base_radius", *design.dimensions())}
    return _converted(type(design), first | members, tidy_degrees)


def zero_torsion_preset(name: str) -> ZeroTorsion:
    """Return the preset of a type."""
    return defined(TYPES[name], _PRESETS[name] | {"name": name})


def _converted(kind: type[ZeroTorsion], members: dict[str, Any], convert: Callable[[float], float]) -> dict[str, Any]:
    changed: dict[str, Any] = {}
    for key in ("rail_angle", "ball_swing"):
        if members.get(key) is not None:
            changed[key] = convert(as_number(members[key], key, 360))
    for key, slides in zip(("input_range", "passive_range"), kind.SLIDES, strict=True):
        if members.get(key) is not None and not slides:
            changed[key] = tuple(map(convert, as_numbers(members[key], key, 2, 720)))
    return members | changed


ZERO_TORSION = Family(
    ZeroTorsion,
    ZeroTorsion,
    tuple(Preset(name, "", zero_torsion_preset(name)) for name in TYPES),
    tuple(TYPES.values()),
)
