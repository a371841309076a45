"""The solids of a design file, for the command line. This runs in its child FreeCAD."""

from __future__ import annotations

import FreeCAD

from ..files.design import read_design
from ..files.step import Body
from ..shapes.convert import moved
from .adding import DESIGNS, add_mechanism
from .base.placing import outer_placement


def bodies_of(path: str) -> list[Body]:
    """Return the links of a design file's mechanism, at its home."""
    design = read_design(path)
    kind = next(kind for kind, its_design in DESIGNS.items() if isinstance(design, its_design))
    mechanism = add_mechanism(kind, design, FreeCAD.newDocument(), {})
    return [
        Body(solid.name, moved(solid.shape, outer_placement(solid.holder)).exportBrepToString(), solid.colour)
        for solid in mechanism.Proxy.solids(mechanism)
    ]
