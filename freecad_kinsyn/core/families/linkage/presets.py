"""Well-known linkages, as designs."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from .design import GROUND, Cylinder, Pair, PlanarLinkage, Slot, Turn

_CRANK = (Turn("crank"),)


def _apex(start: complex, near: float, stop: complex, far: float) -> complex:
    """Return the point at given distances from two others, to the left of the way from the first to the second."""
    base = abs(stop - start)
    angle = math.acos((near**2 + base**2 - far**2) / (2 * near * base))
    return start + (stop - start) / base * cmath.rect(near, angle)


def _joints(**points: complex) -> dict[str, Pair]:
    return {name: (point.real, point.imag) for name, point in points.items()}


def _links(ground: str, **others: str) -> Mapping[str, tuple[str, ...]]:
    """Return links whose joints each have one letter."""
    return {name: tuple(joints) for name, joints in ({GROUND: ground} | others).items()}


def _jansen() -> PlanarLinkage:
    pivot, pin = -38 - 7.8j, 15
    top, knee = _apex(pivot, 41.5, pin, 50), _apex(pin, 61.9, pivot, 39.3)
    back = _apex(pivot, 40.1, top, 55.8)
    heel = _apex(knee, 36.7, back, 39.4)
    return PlanarLinkage(
        _joints(O=0, Z=pivot, A=pin, B=top, C=knee, D=back, E=heel, F=_apex(knee, 49, heel, 65.7)),
        _links("OZ", crank="OA", upper_rod="AB", lower_rod="AC", hip="ZBD", front_bar="ZC", back_bar="DE", foot="CEF"),
        _CRANK,
        tracers=("F",),
        name="Jansen leg",
        note="Dimensions: Theo Jansen's thirteen numbers.",
    )


def _watt() -> PlanarLinkage:
    return PlanarLinkage(
        _joints(A=0, B=-18.6154 + 41.3846j, C=29 + 116.5j, D=38 + 69j, E=95 + 143j, F=122 + 76.5j, G=64),
        _links("AG", crank="AB", coupler="BCD", first_rod="CE", second_rod="EF", rocker="DFG"),
        _CRANK,
        tracers=("E",),
        name="Watt I",
        note="Dimensions: an example of Pyslvs, by KmolYuan.",
    )


def _stephenson() -> PlanarLinkage:
    return PlanarLinkage(
        _joints(A=-45 - 15.5j, B=-52 + 25.5j, C=-36 + 76.25j, D=-4 + 3j, E=29 + 27.5j, F=85.25 - 27.25j, G=57.5 + 77j),
        _links("AF", crank="AB", coupler="BCD", lower_rod="DE", upper_rod="CG", rocker="EFG"),
        _CRANK,
        tracers=("C",),
        name="Stephenson II",
        note="Dimensions: an example of Pyslvs, by KmolYuan.",
    )


def _peaucellier() -> PlanarLinkage:
    pin = 80 + 0j
    upper, lower = _apex(0, 100, pin, 50), _apex(pin, 50, 0, 100)
    return PlanarLinkage(
        _joints(O=0, C=40, P=pin, A=upper, B=lower, Q=upper + lower - pin),
        _links("OC", crank="CP", upper_arm="OA", lower_arm="OB", AP="AP", BP="BP", AQ="AQ", BQ="BQ"),
        _CRANK,
        tracers=("Q",),
        name="Peaucellier",
        note="The Peaucellier-Lipkin inversor: Q moves on an exact straight line.",
    )


def _whitworth() -> PlanarLinkage:
    pin = 150 + 100j
    tail = -75 * pin / abs(pin)
    ram = tail.real + math.sqrt(200**2 - tail.imag**2)
    return PlanarLinkage(
        _joints(O=100j, A=pin, Q=0, T=tail, R=ram),
        _links("OQ", crank="OA", block="A", lever="QT", rod="TR", ram="R"),
        _CRANK,
        (Slot("A", "lever", (pin.real, pin.imag), "block"), Slot("R", GROUND, (1, 0), "ram")),
        ("R",),
        name="Whitworth quick return",
        note="A stroke of 150 mm, with a time ratio of 2.735.",
    )


def _scotch_yoke() -> PlanarLinkage:
    return PlanarLinkage(
        _joints(O=0, A=30 + 40j, Y=150),
        _links("O", crank="OA", yoke="Y"),
        _CRANK,
        (Slot("A", "yoke", (0, 1)), Slot("Y", GROUND, (1, 0), "yoke")),
        ("Y",),
        name="Scotch yoke",
        note="A harmonic stroke of 100 mm.",
    )


def _five_bar() -> PlanarLinkage:
    return PlanarLinkage(
        _joints(M=0, N=38, A=70j, B=38 + 70j, P=_apex(70j, 90, 38 + 70j, 90)),
        _links("MN", left="MA", right="NB", left_rod="AP", right_rod="BP"),
        (Turn("left"), Turn("right")),
        tracers=("P",),
        name="Five-bar",
        note="Dimensions: the Haply 2diy haptic device, version 3.",
    )


def _boom() -> PlanarLinkage:
    return PlanarLinkage(
        _joints(O=0, C=100 - 300j, A=500 + 100j, T=1500 + 500j),
        _links("OC", boom="OAT"),
        (Cylinder(("C", "A")),),
        tracers=("T",),
        name="Boom with a cylinder",
        note="The input is the cylinder's length between its pins.",
    )


LINKAGE_PRESETS = {
    design.name: design
    for design in (
        _jansen(),
        _watt(),
        _stephenson(),
        _peaucellier(),
        _whitworth(),
        _scotch_yoke(),
        _five_bar(),
        _boom(),
    )
}

PRESET_RANGES: dict[str, tuple[Pair, ...]] = {
    "Peaucellier": ((-70, 70),),
    "Five-bar": ((0, 80), (-80, 0)),
    "Boom with a cylinder": ((450, 780),),
}
"""Of the inputs, where a real one would not move as far as its links allow."""
