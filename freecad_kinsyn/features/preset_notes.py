"""A preset's note tells of the preset's dimensions, and so goes when they do. Any other note is the user's."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from ..core.families.catalogue import FAMILIES
from ..core.families.planar.presets import PLANAR_PRESETS, planar_preset

_DIMENSIONS = (
    *("motor_centre", "motor_axis", "crank_length", "rod_length", "platform_point"),
    *("base_point", "length_range", "rail_origin", "rail_axis"),
    *("base", "platform", "lengths", "offset", "base_angle", "platform_angle", "slide_angle"),
)
"""Of any kind of leg. Limits, branches, home and the tool point are not among them."""

_ROUNDING = 1e-4  # of a design file that has four decimals or more


def true_note(note: str, design: Any) -> str:
    """Return a design's note, or nothing if it is that of a preset with other dimensions."""
    preset = _presets_by_note().get(note)
    if preset is None or type(preset) is not type(design):
        return note
    return note if all(map(_is_same_leg, preset.legs, design.legs)) else ""


@cache
def _presets_by_note() -> dict[str, Any]:
    machines = {each.note: each.design for family in FAMILIES for each in family.presets if each.note}
    return machines | {design.note: design for design in map(planar_preset, PLANAR_PRESETS)}


def _is_same_leg(one: Any, other: Any) -> bool:
    if getattr(one, "chain", "") != getattr(other, "chain", ""):
        return False
    names = (name for name in _DIMENSIONS if hasattr(one, name))
    return all(np.allclose(getattr(one, name), getattr(other, name), rtol=0, atol=_ROUNDING) for name in names)
