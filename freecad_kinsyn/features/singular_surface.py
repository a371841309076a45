"""The Singularity surface object."""

from __future__ import annotations

from typing import Any

import FreeCAD
import numpy as np

from ..core.analysis.type2 import singular_surface
from ..core.errors import NoAnswerError
from ..core.values import Floats
from ..shapes.convert import as_array
from .base.digests import CacheKey
from .base.fields import Kind, result_field
from .base.placing import global_placement
from .base.spatial_analysis import QUERY_FIELDS, WORKING_MODE, WorkspaceAnalysis


class SingularSurface(WorkspaceAnalysis):
    """The positions in a workspace at which the locked motors do not hold the platform, as a mesh."""

    NAME, REVISION = "SingularSurface", 1
    IN_STEP = False
    FIELDS = (
        *QUERY_FIELDS,
        WORKING_MODE,
        result_field("Area", Kind.AREA, tooltip="Zero if no Type 2 singularity was found"),
    )

    @classmethod
    def add_object(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        return document.addObject("Mesh::FeaturePython", cls.NAME)

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return {"query": self.query(obj)}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        query = self.query(obj)
        a, b, c = np.moveaxis(triangles := self.in_background(obj, lambda: singular_surface(query.filled())), 1, 0)
        obj.Area = float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2)
        return list(triangles.reshape(-1, 3).tolist())

    def show(self, obj: FreeCAD.DocumentObject, parts: list[Any] | None) -> None:
        import Mesh  # not at start-up

        obj.Mesh = Mesh.Mesh(parts) if parts else Mesh.Mesh()

    def mesh(self, obj: FreeCAD.DocumentObject) -> Floats:
        if not obj.Mesh.CountFacets:
            raise NoAnswerError(f"{obj.Label} is empty: no Type 2 singularity was found in the workspace")
        placed = obj.Mesh.copy()
        placed.Placement = global_placement(obj)
        points, triangles = placed.Topology
        return np.asarray(as_array(points)[np.array(triangles)])
