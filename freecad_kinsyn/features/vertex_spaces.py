"""The Vertex spaces object."""

from __future__ import annotations

from itertools import accumulate

import FreeCAD
import Part

from ..core.errors import InputError
from ..core.model.limits import Cause
from ..core.model.rotations import matrix_from_tilt_torsion
from ..files.colours import LEG_COLOURS
from ..shapes.vertex_spaces import vertex_space_solids
from .base.digests import CacheKey
from .base.feature import Solid
from .base.fields import Field, Kind, orientation_fields, result_field
from .base.machine import tilt_torsion
from .base.oriented import Oriented
from .base.spatial_analysis import MECHANISM, SpatialAnalysis, freedoms_of
from .workspace import FACE_LIMITS, coloured_solids


class VertexSpaces(Oriented, SpatialAnalysis):
    """Where each leg alone lets the tool point go at one orientation."""

    NAME, NEEDS = "VertexSpaces", ("x",)
    FIELDS = (
        MECHANISM,
        *orientation_fields("Orientation"),
        Field("Legs", Kind.INTEGERS, "Options", "The legs to show, numbered from 1", list(LEG_COLOURS)),
        result_field("Kinds", Kind.TEXTS, tooltip="Ring, horn, spindle, shell or cylinder, for each leg shown"),
        FACE_LIMITS,
    )

    @classmethod
    def create_for(cls, mechanism: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
        obj = super().create_for(mechanism)
        obj.Legs = obj.Legs[: freedoms_of(mechanism).count]
        return obj

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return {"design": self.design(obj), "angles": tilt_torsion(self.values(obj)), "legs": tuple(obj.Legs)}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        design, angles, legs = self.cache_key(obj).values()
        if not legs or len(set(legs) & set(range(1, design.FREEDOMS.count + 1))) != len(legs):
            count = design.FREEDOMS.count
            raise InputError(f"legs: expected one or more different numbers from 1 to {count}, got {list(legs)}")
        regions = [design.vertex_space(number, matrix_from_tilt_torsion(angles)) for number in legs]
        made = list(map(vertex_space_solids, regions))
        obj.Kinds = [region.kind for region in regions]
        obj.FaceLimits = [str(cause) for solids in made for _, causes in solids for cause in causes]
        return [solid for solids in made for solid, _ in solids]

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        firsts = accumulate((len(solid.Faces) for solid in obj.Shape.Solids[:-1]), initial=0)
        legs = [Cause.named(obj.FaceLimits[first]).leg for first in firsts] if obj.FaceLimits else obj.Legs
        solids = coloured_solids(obj, [f"{obj.Label} leg {number}" for number in legs])
        return [solid._replace(colour=LEG_COLOURS[number]) for solid, number in zip(solids, legs, strict=True)]
