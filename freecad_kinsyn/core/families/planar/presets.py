"""A symmetric example of each of Bonev's ten architectures, well conditioned at the pose (0, 0, 0)."""

from __future__ import annotations

import math
from functools import cache

from ...values import unknown_name
from .design import PlanarDesign, symmetric_legs
from .leg import PlanarLeg

_QUARTER = math.pi / 2

_LEGS = {
    PlanarLeg("[R]RR", (0, -170), (0, -50), lengths=(110, 130)): "A motor on the base turns each two-link arm.",
    PlanarLeg("R[P]R", (0, -160), (50, -20), ranges=(None, (60, 240), None)): "Three struts of changing length.",
    PlanarLeg("[P]RR", (0, -115), (0, -55), lengths=(140,)): "Driven sliders on the base push links of fixed length.",
    PlanarLeg(
        "[R]PR", (0, -160), (0, -50), ranges=(None, (35, 200), None)
    ): "Motors swing rails that the platform's pins slide on.",
    PlanarLeg("R[R]R", (0, -170), (50, -20), lengths=(110, 130)): "A motor at each elbow. It moves like the 3-R[P]R.",
    PlanarLeg(
        "P[R]R", (0, -120), (-55, -35), lengths=(140,)
    ): "Motors ride on free sliders. Only two angles are singular.",
    PlanarLeg(
        "[R]RP", (0, -135), (0, -95), lengths=(100,)
    ): "Cranks on the base drive sliders on the platform's rails.",
    PlanarLeg(
        "[P]RP", (0, -90), (65, -37.5), platform_angle=math.pi / 3, ranges=((-110, 110), None, (-100, 100))
    ): "One triangle of rails lies across another.",
    PlanarLeg(
        "R[P]P", (0, -110), (0, -110), platform_angle=_QUARTER, ranges=(None, (-50, 50), (-50, 50))
    ): "Cross slides on the platform, driven at the lower slide.",
    PlanarLeg(
        "RP[P]", (0, -110), (0, -110), ranges=(None, (-50, 50), (-50, 50))
    ): "Cross slides on the platform, driven at the upper slide.",
}

PLANAR_PRESETS = {f"3-{leg.chain}": leg for leg in _LEGS}
"""The first leg of each, by its name."""


@cache
def _preset(name: str) -> PlanarDesign:
    leg = PLANAR_PRESETS[name]
    return PlanarDesign(symmetric_legs(leg), (0.0, 0.0, 0.0), name, _LEGS[leg])


def planar_preset(name: object) -> PlanarDesign:
    """Return a preset by its name or its chain, in any letter case."""
    if (key := f"3-{str(name).upper().removeprefix('3-')}") not in PLANAR_PRESETS:
        raise unknown_name("preset", name, PLANAR_PRESETS)
    return _preset(key)
