"""The Workspace edges object."""

from __future__ import annotations

import FreeCAD
import Part

from ..core.errors import CheckError
from ..core.spatial.workspace import TracedPiece
from ..files.brep import edges_text
from ..jobs.colours import WORKSPACE_COLOUR
from ..shapes.convert import from_text
from .digests import CacheKey
from .feature import Solid
from .fields import Field, Kind, Role
from .rus_follower import QUERY_FIELDS, SLIVERS, WorkspaceFollower


class WorkspaceEdges(WorkspaceFollower):
    """The curves along which two limits of a workspace meet, as a wireframe (Bonev 4.2.4)."""

    NAME = "WorkspaceEdges"
    FIELDS = (
        *QUERY_FIELDS,
        SLIVERS,
        Field("EdgeCount", Kind.INTEGER, "Results", "How many edges there are", role=Role.RESULT),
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
