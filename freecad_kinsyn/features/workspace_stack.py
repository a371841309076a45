"""The Workspace stack object."""

from __future__ import annotations

import math
from dataclasses import replace

import FreeCAD
import numpy as np
import Part

from ..core.errors import EmptyWorkspaceError, InputError
from ..core.families.planar.loci import type2_loci
from ..core.families.planar.regions import region_faces
from ..core.families.planar.workspace import Slice
from ..core.numerics.plane.curves import Curve
from ..core.numerics.plane.faces import Face
from ..shapes.curves import plane_face, wireframe
from .base.digests import CacheKey
from .base.feature import Solid, Table
from .base.fields import Field, Kind, result_field
from .planar_analysis import MECHANISM, WINDOW, WORKING_MODE, PlanarAnalysis
from .sections import MOST_SECTIONS, section_solids

ALL_EMPTY = "the workspace is empty at each of these angles"


class WorkspaceStack(PlanarAnalysis):
    """The (x, y, angle) workspace of a planar manipulator, as its sections at even steps of the angle."""

    NAME = "WorkspaceStack"
    FIELDS = (
        MECHANISM,
        Field("FirstAngle", Kind.ANGLE, "Options", "Of the lowest section, which is in the base plane", -180.0),
        Field("LastAngle", Kind.ANGLE, "Options", "Of the highest section", 180.0),
        Field("Count", Kind.INTEGER, "Options", "How many sections there are", 25, slider=(2, MOST_SECTIONS)),
        Field("Height", Kind.LENGTH, "Options", "From the first angle to the last", 500.0, optional=True),
        WORKING_MODE,
        Field("Singularities", Kind.SWITCH, "Options", "Add the Type 2 loci", True, label="Type 2 loci"),
        WINDOW,
        result_field("Angles", Kind.NUMBERS, tooltip="Of each section, in degrees"),
        result_field("Areas", Kind.NUMBERS, tooltip="Of each section, in mm²"),
        result_field("Clipped", Kind.SWITCH, tooltip="Whether any goes on beyond the window"),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        values = self.values(obj)
        if not 2 <= obj.Count <= MOST_SECTIONS:
            raise InputError(f"count: expected 2 to {MOST_SECTIONS}, got {obj.Count}")
        if values["last_angle"] <= values["first_angle"]:
            raise InputError("last_angle: expected more than the first angle")
        angles = np.linspace(values["first_angle"], values["last_angle"], obj.Count).tolist()
        level = Slice(self.design(obj), 0.0, values["window"])
        return {"slice": level, "angles": tuple(angles), "height": values["height"], "loci": obj.Singularities}

    def levels(self, obj: FreeCAD.DocumentObject) -> list[tuple[Slice, float]]:
        """Return each section's slice, and its height."""
        level, angles, height, _ = self.cache_key(obj).values()
        heights = np.linspace(0, height or 1.5 * level.design.size, len(angles)).tolist()
        return [(replace(level, angle=math.radians(angle)), z) for angle, z in zip(angles, heights, strict=True)]

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        """Return the faces, and the singularity curves, as two compounds."""
        (slices, heights), singularities = zip(*self.levels(obj), strict=True), obj.Singularities
        design, angles = slices[0].design, self.cache_key(obj)["angles"]
        sections = self.in_background(obj, lambda: [_section(at, singularities) for at in slices])
        faces: list[Part.Shape] = []
        curves: list[Part.Shape] = []
        for rise, (own, loci) in zip(heights, sections, strict=True):
            made = [plane_face(face, design.size) for face in own], wireframe(loci).Edges
            for shapes, gathered in zip(made, (faces, curves), strict=True):
                gathered += [shape.translated(FreeCAD.Vector(0, 0, rise)) for shape in shapes]
        if not faces:
            raise EmptyWorkspaceError(ALL_EMPTY)
        regions = [at.workspaces[design.mode] for at in slices]
        clipped = not all(region.bounded for region in regions)
        self.store(obj, {"angles": angles, "areas": tuple(region.area for region in regions), "clipped": clipped})
        return [Part.Compound(faces), Part.Compound(curves)]

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return False

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        return ["angle", "area"], list(zip(obj.Angles, obj.Areas, strict=True))

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return section_solids(obj)


def _section(at: Slice, singularities: bool) -> tuple[list[Face], list[Curve]]:
    """Return the faces at one angle, and any Type 2 curves. Those of a wholly singular section are its edges."""
    region = at.workspaces[at.design.mode]
    if not singularities or not region.edges:
        return region_faces(at, region), []
    locus = type2_loci(at)[at.design.mode]
    return region_faces(at, region), [*region.edges] if locus.everywhere else [*locus.curves, *locus.rims]
