"""The Envelope object."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..core.analysis.clearance.course import Course
from ..core.analysis.envelope.swept import envelope
from ..core.errors import CheckError
from ..core.numerics.solids.faceting import facets
from ..files.brep import solid_text
from ..files.colours import WORKSPACE_COLOUR
from ..shapes.carried import Carried
from ..shapes.convert import from_text
from .base.digests import CacheKey
from .base.feature import Solid, Values
from .base.fields import Field, Kind, result_field
from .base.spatial_analysis import MECHANISM
from .contenders import Contenders
from .over_poses import MOTION, OverPoses, Report

PARTS = Field("Parts", Kind.LINKS, "Options", "The links and riding parts to hold. Without any, all that move")
TOLERANCE = Field(
    "Tolerance",
    Kind.LENGTH,
    "Options",
    "How far it may stand outside what is swept. Without it, about a 60th of its size",
    default=5.0,
    optional=True,
)
MARGIN = Field("Margin", Kind.DISTANCE, "Options", "A gap to keep all round the parts. The tolerance comes on top")
BOUNDED, SAMPLED = "bounded", "sampled"


class Envelope(OverPoses):
    """A faceted solid for each separate piece of what some parts sweep."""

    NAME = "Envelope"
    FIELDS = (
        MECHANISM,
        MOTION,
        PARTS,
        TOLERANCE,
        MARGIN,
        result_field("Within", Kind.DISTANCE, tooltip="The tolerance that it keeps, beyond any margin"),
        result_field(
            "Containment", Kind.TEXT, tooltip="That it holds the parts is bounded over a motion, and else sampled"
        ),
        result_field("Volume", Kind.VOLUME, tooltip="Of all its pieces"),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return {
            "motion": self.poses_key(obj),
            "solids": tuple((solid.link, solid.fingerprint()) for solid in self._carried(obj)),
            "tolerance": TOLERANCE.read(obj),
            "margin": MARGIN.read(obj),
        }

    def search(self, obj: FreeCAD.DocumentObject, report: Report) -> tuple[Values, list[Any]]:
        poses, solids = self.poses(obj), []
        meshes, within = envelope(poses, self._carried(obj), TOLERANCE.read(obj), MARGIN.read(obj), report)
        for mesh in meshes:
            report(0.95, "Checking the solid")
            solids.append(solid := from_text(solid_text(facets(mesh))))
            if not solid.isValid() or abs(solid.Volume / mesh.volume - 1) > 1e-6:
                raise CheckError("the envelope's facets make no valid solid; try a slightly different tolerance")
        containment = BOUNDED if isinstance(poses, Course) else SAMPLED
        return {"within": within, "containment": containment, "volume": sum(mesh.volume for mesh in meshes)}, solids

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [Solid(obj.Label, obj, solid, WORKSPACE_COLOUR) for solid in obj.Shape.Solids]

    def _carried(self, obj: FreeCAD.DocumentObject) -> list[Carried]:
        contenders = Contenders(obj.Mechanism)
        return list(map(contenders.carried, contenders.chosen(obj.Parts)))
