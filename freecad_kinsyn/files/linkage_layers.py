"""The workspace and the loci of a linkage with two inputs as named and coloured layers, for sketches and drawings."""

from __future__ import annotations

from ..core.families.linkage.loci import LinkageLoci
from ..core.values import by_name
from .colours import EDGE_COLOUR, MODE_COLOURS
from .drawing import Layer
from .layers import BOUNDS, BOUNDS_COLOUR, TYPE1


def linkage_layers(loci: LinkageLoci, mode: str | None = None) -> dict[str, Layer]:
    """Return the layers `TYPE1` and `BOUNDS` of the workspace, and one of Type 2 loci under each working mode's name.

    With a `mode`, they are those of that working mode alone. A layer may be empty.
    """
    modes = loci.modes if mode is None else {mode: by_name(loci.modes, mode, "working mode")}
    workspace = loci.workspace if mode is None else modes[mode].workspace
    layers = {
        TYPE1: Layer(TYPE1, EDGE_COLOUR, workspace.type1, workspace.pinches),
        BOUNDS: Layer(BOUNDS, BOUNDS_COLOUR, workspace.limits),
    }
    for name, own in modes.items():
        title = f"Type 2 {name}{' everywhere' * own.singular_everywhere}"
        curves = own.workspace.edges if own.singular_everywhere else own.type2
        layers[name] = Layer(title, MODE_COLOURS[name.rjust(3, "+")], curves)
    return layers
