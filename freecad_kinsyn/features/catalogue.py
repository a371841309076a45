"""The document object of every family of spatial machine."""

from __future__ import annotations

from ..core.model.platform import Platform
from .base.machine import Machine
from .linear_delta import LinearDelta
from .pus import Pus
from .rotary_delta import RotaryDelta
from .rotobot import Rotobot
from .rus import Rus
from .ups import Ups
from .zero_torsion import ZeroTorsion

MACHINES: tuple[type[Machine], ...] = (Rus, Ups, Pus, RotaryDelta, LinearDelta, Rotobot, ZeroTorsion)


def machine_for(design: Platform) -> type[Machine]:
    """Return the kind of object that holds a design."""
    return next(kind for kind in MACHINES if isinstance(design, kind.FAMILY.design))
