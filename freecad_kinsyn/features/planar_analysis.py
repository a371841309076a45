"""Objects that are computed from a planar manipulator."""

from __future__ import annotations

import math

import FreeCAD

from ..core.families.planar.design import PlanarDesign
from ..core.families.planar.workspace import Slice
from ..files.colours import WORKSPACE_COLOUR
from .base.analysis import Analysis
from .base.digests import CacheKey
from .base.feature import Solid
from .base.fields import Field, Kind
from .planar import Planar
from .tables.planar import design_from

MECHANISM = Field("Mechanism", Kind.LINK, "Base", "The planar manipulator that this follows")
ANGLE = Field(
    "Angle",
    Kind.ANGLE,
    "Options",
    "Of the platform. Without it, the mechanism's",
    optional=True,
    label="Own angle",
    slider=(-180, 180),
)
WORKING_MODE = Field("WorkingMode", Kind.TEXT, "Options", "A + or - for each leg's branch", hint="The mechanism's")
WINDOW = Field(
    "Window",
    Kind.LENGTH,
    "Options",
    "The width of the square that an unbounded workspace is clipped to",
    1000.0,
    optional=True,
)


class PlanarAnalysis(Analysis):
    """Takes from the mechanism whatever angle or working mode it is not given."""

    OF = Planar

    def design(self, obj: FreeCAD.DocumentObject) -> PlanarDesign:
        """Return the mechanism's design, in this object's working mode."""
        own = any(field.name == WORKING_MODE.name for field in self.inputs(obj, {}))
        return design_from(self.mechanism_values(obj)).in_mode(obj.WorkingMode if own else None)

    def slice(self, obj: FreeCAD.DocumentObject) -> Slice:
        """Return the design at this object's angle."""
        own = ANGLE.read(obj) if ANGLE in self.FIELDS else None
        angle = self.mechanism_values(obj)["angle"] if own is None else own
        return Slice(self.design(obj), math.radians(angle), WINDOW.read(obj))

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return {"slice": self.slice(obj)}

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [Solid(obj.Label, obj, obj.Shape, WORKSPACE_COLOUR)] if obj.Shape.Edges else []
