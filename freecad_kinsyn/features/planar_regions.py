"""The planar objects that are faces: the workspace, and the singularity-free region in it."""

from __future__ import annotations

import FreeCAD
import Part

from ..core.families.planar.angle_range import AngleRange
from ..core.families.planar.regions import free_region, region_faces
from ..core.families.planar.workspace import Region, Slice
from ..core.model.pose_sets import Turns
from ..core.numerics.plane.faces import Face
from ..files.colours import EDGE_COLOUR, LEG_COLOURS
from ..files.drawing import Layer
from ..files.layers import loci_at
from ..shapes.curves import plane_face
from .base.digests import CacheKey
from .base.fields import Field, Kind, result_field
from .planar_analysis import ANGLE, MECHANISM, WINDOW, WORKING_MODE, PlanarAnalysis
from .tables.planar import flat

VERTEX_SPACES = "Vertex spaces"
_CLIPPED = result_field("Clipped", Kind.SWITCH, tooltip="Whether it goes on beyond the window")
_YAW_RANGE = Field(
    "YawRange",
    Kind.NUMBERS,
    "Options",
    "In degrees from that angle. Only the positions that take every turn in this range are kept",
    (-10, 10),
    optional=True,
    label="Turn through",
    parts=("≥", "≤"),
)


class PlanarWorkspace(PlanarAnalysis):
    """The positions that the platform can reach at one angle or all of a range, or those that each leg alone allows."""

    NAME = "PlanarWorkspace"
    FIELDS = (
        MECHANISM,
        ANGLE,
        _YAW_RANGE,
        WORKING_MODE,
        Field(
            "Show",
            Kind.CHOICE,
            "Options",
            "What all legs allow, or what each does",
            choices=("Workspace", VERTEX_SPACES),
        ),
        WINDOW,
        result_field("Area", Kind.AREA, tooltip="Of the workspace, in closed form"),
        result_field("Pieces", Kind.INTEGER, tooltip="How many separate faces are shown"),
        _CLIPPED,
    )

    def slice(self, obj: FreeCAD.DocumentObject) -> Slice:
        at, turns = super().slice(obj), Turns.from_keywords({"yaw_range": _YAW_RANGE.read(obj)})
        return AngleRange.about(at, turns) if turns else at

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return {"slice": self.slice(obj), "show": obj.Show}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        """Return a compound for each region."""
        at, parts = self.slice(obj), []
        for region in self._regions(obj):
            parts.append(Part.Compound([plane_face(face, at.design.size) for face in region_faces(at, region)]))
        if obj.Show == VERTEX_SPACES:  # a little apart, or they would flicker where they overlap
            for index, part in enumerate(parts):
                part.translate(FreeCAD.Vector(0, 0, index * at.design.size / 1000))
        whole, count = at.workspaces[at.design.mode], sum(len(part.Faces) for part in parts)
        self.store(obj, {"area": whole.area, "pieces": count, "clipped": not whole.bounded})
        return parts

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        if obj.Show != VERTEX_SPACES:
            return [Layer("Workspace", EDGE_COLOUR, self._regions(obj)[0].edges)]
        return [Layer(f"Leg {n}", LEG_COLOURS[n], region.edges) for n, region in enumerate(self._regions(obj), start=1)]

    def _regions(self, obj: FreeCAD.DocumentObject) -> list[Region]:
        at = self.slice(obj)
        return at.vertex_spaces(at.design.mode) if obj.Show == VERTEX_SPACES else [at.workspace(at.design.mode)]


class FreeRegion(PlanarAnalysis):
    """The positions that the platform can move to from its pose, at its angle, without meeting a singularity."""

    NAME = "FreeRegion"
    FIELDS = (MECHANISM, WINDOW, result_field("Area", Kind.AREA, tooltip="Of the region"), _CLIPPED)

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        position = complex(*flat(self.mechanism_values(obj)["position"], "position"))
        return {"slice": self.slice(obj), "position": position}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        at, face = self.slice(obj), self._face(obj)
        clipped = any(getattr(curve, "conic", None) in at.frame for curve in face.loops[0])
        self.store(obj, {"area": face.area, "clipped": clipped})
        return [plane_face(face, at.design.size)]

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        return [Layer("Singularity-free", EDGE_COLOUR, [curve for loop in self._face(obj).loops for curve in loop])]

    def _face(self, obj: FreeCAD.DocumentObject) -> Face:
        at, position = self.cache_key(obj).values()
        return free_region(at, loci_at(at)[at.design.mode], position)
