"""Every family of spatial machine."""

from __future__ import annotations

from ..model.family import Preset
from ..values import by_name
from .linear_delta import LINEAR_DELTA
from .pus.design import PUS
from .rotary_delta import ROTARY_DELTA
from .rotobot.design import ROTOBOT
from .rus.presets import RUS
from .ups.design import UPS
from .zero_torsion.types import ZERO_TORSION

FAMILIES = (RUS, UPS, PUS, ROTARY_DELTA, LINEAR_DELTA, ROTOBOT, ZERO_TORSION)

TYPES = {name: design for family in FAMILIES for name, design in family.types.items()}
"""The classes of their designs, by their names in design files."""


def find_preset(name: str) -> Preset:
    """Return a preset by its name, or the first of a type by that type's, in any letter case."""
    firsts = {name: family.presets[0] for family in FAMILIES for name in family.types}
    return by_name(firsts | {each.name: each for family in FAMILIES for each in family.presets}, name, "preset")
