"""The types of four-bar by name, and the presets."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from ...model.rotations import tidy_degrees
from ...values import as_number, by_name, given_keys
from .design import ANGLES, FourBar
from .planar_bars import InvertedSliderCrank, Planar4R, SliderCrank, Trammel
from .spatial_bars import Bennett, Rssr, Spherical4R

_KINDS = (Planar4R, SliderCrank, InvertedSliderCrank, Trammel, Spherical4R, Bennett, Rssr)
TYPES: dict[str, type[FourBar]] = {kind.TYPE: kind for kind in _KINDS}

_PRESETS: dict[str, tuple[str, dict[str, Any]]] = {
    "Crank-rocker": (
        "planar-4R",
        {"ground": 160, "input": 45, "coupler": 150, "output": 110, "coupler_point": (75, 60)},
    ),
    "Drag link": ("planar-4R", {"ground": 45, "input": 110, "coupler": 130, "output": 120, "coupler_point": (65, 0)}),
    "Parallelogram": (
        "planar-4R",
        {"ground": 180, "input": 60, "coupler": 180, "output": 60, "coupler_point": (90, 40), "through_folds": True},
    ),
    "Hoeken": (
        "planar-4R",
        {"ground": 80, "input": 40, "coupler": 100, "output": 100, "coupler_point": (200, 0), "home": 150},
    ),
    "Chebyshev": (
        "planar-4R",
        {"ground": 120, "input": 150, "coupler": 60, "output": 150, "coupler_point": (30, 0), "branch": -1, "home": 55},
    ),
    "Watt": (
        "planar-4R",
        {"ground": 250, "input": 120, "coupler": 70, "output": 120, "coupler_point": (35, 0), "home": -16},
    ),
    "Slider-crank": ("slider-crank", {"crank": 45, "coupler": 150, "coupler_point": (75, 0)}),
    "Offset slider-crank": ("slider-crank", {"crank": 45, "coupler": 160, "offset": -35, "coupler_point": (80, 35)}),
    "Crank-shaper": ("inverted-slider-crank", {"ground": 120, "crank": 50}),
    "Whitworth": ("inverted-slider-crank", {"ground": 45, "crank": 110}),
    "Trammel": ("trammel", {"coupler": 100, "coupler_point": (160, 0)}),
    "Spherical crank-rocker": (
        "spherical-4R",
        {"ground_arc": 70, "input_arc": 25, "coupler_arc": 65, "output_arc": 55, "coupler_point": (54, 0, -16)},
    ),
    "Universal joint": (
        "spherical-4R",
        {"ground_arc": 150, "input_arc": 90, "coupler_arc": 90, "output_arc": 90, "coupler_point": (71, 0, -29)},
    ),
    "Bennett": ("Bennett", {"input": 100, "input_twist": 35, "ground_twist": 65, "coupler_point": (79, 0, 0)}),
    "RSSR": (
        "RSSR",
        {
            "ground": 110,
            "input": 35,
            "coupler": 170,
            "output": 80,
            "input_offset": 70,
            "output_offset": 70,
            "coupler_point": (85, 0, 0),
        },
    ),
}

FOUR_BAR_PRESETS = tuple(_PRESETS)


def defined(kind: type[FourBar], members: Mapping[str, Any]) -> FourBar:
    """Return the four-bar that some of a type's keys stand for, with angles in degrees."""
    design = kind(**in_radians(given_keys(kind, members)))
    return design if design.home is None or design.slides[0] else replace(design, home=math.radians(design.home))


def in_radians(members: dict[str, Any]) -> dict[str, Any]:
    """Convert the angles among a type's dimensions from degrees."""
    return members | {key: math.radians(as_number(members[key], key, 360)) for key in ANGLES if key in members}


def members_of(design: FourBar) -> dict[str, Any]:
    """Return all of a four-bar's keys, with angles in degrees."""
    members = {key: getattr(design, key) for key in ("name", "note", *design.dimensions())}
    members |= {key: tidy_degrees(members[key]) for key in ANGLES if key in members}
    home = design.home if design.home is None or design.slides[0] else tidy_degrees(design.home)
    point = design.coupler_point[: 2 if design.PLANAR else 3]
    return members | {
        "coupler_point": point,
        "branch": design.branch,
        "through_folds": design.through_folds,
        "home": home,
    }


def four_bar_preset(name: object) -> FourBar:
    """Return a preset by its name, in any letter case."""
    return _preset(by_name({known: known for known in _PRESETS}, name, "preset"))


@cache
def _preset(name: str) -> FourBar:
    kind, members = _PRESETS[name]
    return defined(TYPES[kind], members | {"name": name})
