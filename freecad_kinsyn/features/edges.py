"""The Workspace edges object."""

from __future__ import annotations

import FreeCAD
import Part

from ..core.analysis.workspace import TracedPiece
from ..core.errors import CheckError
from ..files.brep import edges_text
from ..files.colours import WORKSPACE_COLOUR
from ..shapes.convert import from_text
from .base.digests import CacheKey
from .base.feature import Solid
from .base.fields import Kind, result_field
from .base.spatial_analysis import QUERY_FIELDS, SLIVERS, WorkspaceAnalysis


class WorkspaceEdges(WorkspaceAnalysis):
    """The curves along which two limits of a workspace meet, as a wireframe (Bonev 4.2.4)."""

    NAME = "WorkspaceEdges"
    FIELDS = (
        *QUERY_FIELDS,
        SLIVERS,
        result_field("EdgeCount", Kind.INTEGER, tooltip="How many edges there are"),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return {"query": self.query(obj)}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        pieces = self.in_background(obj, self.query(obj).filled).pieces
        boundaries = [piece.boundary for piece in pieces if isinstance(piece, TracedPiece)]
        if len(boundaries) < len(pieces):
            raise CheckError("the workspace's edges could not be traced; change the orientation a little")
        edges: list[Part.Shape] = from_text(edges_text(boundaries)).Edges
        obj.EdgeCount = len(edges)
        return edges

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [Solid(obj.Label, obj, obj.Shape, WORKSPACE_COLOUR)] * bool(obj.EdgeCount)
