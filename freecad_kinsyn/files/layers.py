"""A planar workspace and its loci as named and coloured layers, for the view, for sketches and for drawings."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from ..core.families.planar.loci import Locus, type2_loci
from ..core.families.planar.workspace import Slice
from ..core.values import Triple
from .colours import EDGE_COLOUR, MODE_COLOURS
from .drawing import Layer

TYPE1, BOUNDS = "Type 1", "Limits"
BOUNDS_COLOUR: Triple = (0.45, 0.47, 0.5)


@lru_cache(maxsize=4)
def loci_at(at: Slice) -> dict[str, Locus]:
    """Return the Type 2 loci. A panel, an object and each of its sketches all ask for the same."""
    return type2_loci(at)


def loci_layers(at: Slice, modes: Mapping[str, str]) -> dict[str, Layer]:
    """Return the layers `TYPE1` and `BOUNDS`, and one for each of some working modes, which are given with names."""
    folds = dict.fromkeys(edge for mode in modes for edge in at.type1(mode)[0])
    pinches = dict.fromkeys(point for mode in modes for point in at.type1(mode)[1])
    others = dict.fromkeys(edge for mode in modes for edge in at.workspaces[mode].edges if edge not in folds)
    framed = any(not at.workspaces[mode].bounded for mode in modes)
    layers = {
        TYPE1: Layer(TYPE1, EDGE_COLOUR, list(folds), list(pinches)),
        BOUNDS: Layer("Limits and window" if framed else BOUNDS, BOUNDS_COLOUR, list(others)),
    }
    for mode, name in modes.items():
        locus = loci_at(at)[mode]
        title = f"Type 2 {name}{' everywhere' * locus.everywhere}"
        curves = at.workspaces[mode].edges if locus.everywhere else [*locus.curves, *locus.rims]
        layers[mode] = Layer(title, MODE_COLOURS[mode], curves, locus.points)
    return layers
