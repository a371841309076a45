"""The Sections object."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.analysis.arc_section import ArcSection, cut_sections
from ..core.errors import CheckError, InputError
from ..core.numerics.linear import frame_about
from ..files.brep import faces_text
from ..files.colours import SINGULAR_COLOUR, WORKSPACE_COLOUR
from ..files.drawing import Layer
from ..shapes.convert import from_text, polyline, vector
from ..shapes.curves import plane_face
from ..shapes.flattened import flattened
from .base.digests import CacheKey
from .base.feature import Solid, Table
from .base.fields import Field, Kind, result_field
from .base.spatial_analysis import QUERY_FIELDS, WORKING_MODE, WorkspaceAnalysis

MOST_SECTIONS = 200
_NORMALS = {"Horizontal": (0, 0, 1), "Across x": (1, 0, 0), "Across y": (0, 1, 0)}
_AXES = {"Horizontal": [0, 1], "Across x": [1, 2], "Across y": [0, 2]}  # of a drawing
_ON_ARC = 1e-7  # of the sections' extent


class Sections(WorkspaceAnalysis):
    """Parallel plane sections of a workspace, and the Type 2 singularity curves on them."""

    NAME, REVISION = "Sections", 1
    FIELDS = (
        *QUERY_FIELDS,
        WORKING_MODE,
        Field("Plane", Kind.CHOICE, "Planes", "Which way the planes lie", choices=(*_NORMALS, "Any")),
        Field("Normal", Kind.VECTOR, "Planes", "In the base frame", (0.0, 0.0, 1.0), only_if=("Plane", "Any")),
        Field(
            "Level",
            Kind.DISTANCE,
            "Planes",
            "Of the middle plane from the base's origin, along the normal. Without it, the plane goes through home",
            optional=True,
        ),
        Field("Count", Kind.INTEGER, "Planes", "How many planes there are", 1, slider=(1, MOST_SECTIONS)),
        Field(
            "Spacing",
            Kind.LENGTH,
            "Planes",
            "Between planes. Without it, several planes are spread over the whole workspace",
            10.0,
            optional=True,
        ),
        Field("Output", Kind.CHOICE, "Options", "Filled sections, or their outlines", choices=("Faces", "Wires")),
        Field("Singularities", Kind.SWITCH, "Options", "Add the Type 2 curves", label="Type 2 curves"),
        result_field("Levels", Kind.NUMBERS, tooltip="Of each plane, in mm"),
        result_field("Areas", Kind.NUMBERS, tooltip="Of each plane's section, in mm²"),
        result_field("Islands", Kind.INTEGERS, tooltip="How many separate parts each section has"),
        result_field("Holes", Kind.INTEGERS, tooltip="How many holes each section has"),
        result_field("IslandModes", Kind.TEXTS, tooltip="The working mode of each face of a Rotobot's"),
        result_field("SingularCurves", Kind.INTEGERS, tooltip="How many Type 2 curves each has"),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        values = self.values(obj)
        if not 1 <= obj.Count <= MOST_SECTIONS:
            raise InputError(f"count: expected 1 to {MOST_SECTIONS}, got {obj.Count}")
        normal = _NORMALS.get(obj.Plane, values["normal"])
        options = {key: values[key] for key in ("level", "count", "spacing", "singularities", "output")}
        return {"query": self.query(obj), "normal": normal} | options

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        """Return the faces or wires, and the singularity curves, as two compounds."""
        *asked, output = self.cache_key(obj).values()
        cuts = self.in_background(obj, lambda: cut_sections(*asked))
        faces = _faces(cuts, asked[0].design.size)
        results = {
            "levels": [cut.level for cut in cuts],
            "areas": [float(sum(cut.areas)) for cut in cuts],
            "islands": [len(cut.islands) for cut in cuts],
            "holes": [cut.holes for cut in cuts],
            "island_modes": [mode for cut in cuts for mode in getattr(cut, "modes", ())],
            "singular_curves": [len(cut.curves) for cut in cuts],
        }
        self.store(obj, results)
        outlines = faces if output == "Faces" else [wire for face in faces for wire in face.Wires]
        return [Part.Compound(outlines), Part.Compound([polyline(curve) for cut in cuts for curve in cut.curves])]

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        rows = zip(obj.Levels, obj.Areas, obj.Islands, obj.Holes, strict=True)
        return ["level", "area", "islands", "holes"], list(rows)

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        """Each plane has a layer, and one for its Type 2 curves. They lie over each other, as on a contour map."""
        frame = frame_about(_NORMALS.get(obj.Plane, tuple(obj.Normal)), (1, 0, 0)).T
        axes = np.eye(3)[_AXES[obj.Plane]] if obj.Plane in _AXES else frame[:2]
        shape, levels, layers = obj.Shape.copy(), np.array(obj.Levels), []
        shape.Placement = FreeCAD.Placement()
        tolerance = _ON_ARC * shape.BoundBox.DiagonalLength
        kinds = ("Section", WORKSPACE_COLOUR), ("Type 2", SINGULAR_COLOUR)
        for part, (kind, colour) in zip(shape.SubShapes, kinds, strict=True):
            curves: list[list[Any]] = [[] for _ in levels]
            for edge in part.Edges:
                height = frame[2] @ tuple(edge.Vertexes[0].Point)
                curves[np.abs(levels - height).argmin()].append(flattened(edge, axes, tolerance))
            for number, (level, own) in enumerate(zip(levels, curves, strict=True), start=1):
                words = f"{round(level, 3) + 0.0:g}".replace("-", "minus ")  # a DXF's layers have no signs
                layers.append(Layer(f"{kind} {number} at {words} mm", colour, own))
        return layers

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return section_solids(obj)


def _faces(cuts: Sequence[Any], size: float) -> list[Part.Shape]:
    if isinstance(cuts[0], ArcSection):
        return [
            plane_face(each, 20 * size).translated(vector((0, 0, cut.level))) for cut in cuts for each in cut.islands
        ]
    faces: list[Part.Shape] = from_text(faces_text([island for cut in cuts for island in cut.islands])).Faces
    areas = [area for cut in cuts for area in cut.areas]
    right = np.allclose([face.Area for face in faces], areas, 3e-4, 1e-7 * max(areas))
    if not (right and all(face.isValid() for face in faces)):
        raise CheckError("a section did not come out as a valid face of the right area; move the plane a little")
    return faces


def section_solids(obj: FreeCAD.DocumentObject) -> list[Solid]:
    """List for export the sections and the Type 2 curves that are the two parts of an object's shape."""
    cuts, curves = obj.Shape.SubShapes
    parts = Solid(obj.Label, obj, cuts, WORKSPACE_COLOUR), Solid(f"{obj.Label} Type 2", obj, curves, SINGULAR_COLOUR)
    return [part for part in parts if part.shape.Edges]
