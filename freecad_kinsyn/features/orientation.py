"""The Orientation workspace object."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import FreeCAD
import numpy as np
import Part

from ..core.analysis.orientation import AZIMUTHS, Orientations, OrientationSpace
from ..core.errors import CheckError
from ..core.model.limits import Cause
from ..core.numerics.solids.faceting import faceted_boundary
from ..core.numerics.solids.mesh import Mesh
from ..files.brep import solid_text
from ..files.plots import Drawing, polar_plot
from ..jobs.export import solid_name
from ..shapes.convert import from_text, vector
from .base.digests import CacheKey
from .base.feature import Solid, Table, Values
from .base.fields import Field, Kind, result_field
from .base.spatial_analysis import MECHANISM, OFFSET, SpatialAnalysis
from .workspace import FACE_LIMITS, coloured_solids

_TRIANGLES = 2000


class OrientationWorkspace(SpatialAnalysis):
    """The orientations that can be reached at one position: azimuth round the z axis, tilt outwards, torsion up."""

    NAME, NEEDS = "OrientationWorkspace", ("yaw",)
    FIELDS = (
        MECHANISM,
        OFFSET,
        Field(
            "Scale",
            Kind.LENGTH,
            "Options",
            "The length that stands for one degree. Without it, one is chosen to suit the mechanism",
            1.0,
            optional=True,
            label="One degree is",
        ),
        Field(
            "AroundLevel",
            Kind.SWITCH,
            "Options",
            "Keep only the piece around the level pose",
            True,
            label="Only around level",
        ),
        result_field("Degree", Kind.DISTANCE, tooltip="The length that stands for one degree"),
        result_field("Volume", Kind.NUMBER, tooltip="In cubic degrees"),
        result_field("TorsionMin", Kind.ANGLE, tooltip="At any tilt"),
        result_field("TorsionMax", Kind.ANGLE, tooltip="At any tilt"),
        result_field("Tilts", Kind.NUMBERS, tooltip="The most at any torsion, for every 2° of azimuth"),
        FACE_LIMITS,
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        values = self.values(obj)
        return {"design": self.design(obj)} | {key: values[key] for key in ("offset", "scale", "around_level")}

    def frame(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
        return FreeCAD.Placement(vector(self.position(obj)), FreeCAD.Rotation())

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        design, _, scale, around_level = self.cache_key(obj).values()
        orientations = Orientations(design, self.position(obj))
        texts, volumes, results = self.in_background(obj, lambda: _faceted(orientations.space(around_level), scale))
        solids = list(map(from_text, texts))
        if not all(each.isValid() for each in solids) or not np.allclose(
            [s.Volume for s in solids], volumes, 0.01, 1e-3 * volumes[0]
        ):
            raise CheckError("the orientation workspace did not come out as a valid solid of the right volume")
        self.store(obj, results)
        return solids

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        return ["azimuth", "tilt"], list(zip(np.degrees(AZIMUTHS), obj.Tilts, strict=True))

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return projection_plot(obj.Tilts)

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        count = len(obj.Shape.Solids)
        return coloured_solids(obj, [solid_name(obj.Label, index, count, faceted=True) for index in range(count)])


def projection_plot(tilts: Sequence[float]) -> Drawing:
    """Return the polar plot of a projection, in degrees."""
    return partial(polar_plot, "Most tilt, at any torsion", tilts, None)


def _faceted(space: OrientationSpace, scale: float | None) -> tuple[list[str], list[float], Values]:
    degree, orientations = scale or space.handy_scale, space.orientations
    length, texts, causes = math.degrees(degree), [], list[Cause]()
    for piece in space.pieces:
        mesh = Mesh(length * piece.mesh.points, piece.mesh.triangles, piece.mesh.walls)
        boundary = faceted_boundary(lambda points: length * orientations.gaps(points / length), mesh, _TRIANGLES)
        texts.append(solid_text(boundary))
        causes += [orientations.causes[face.wall] for face in boundary.faces]
    results = {
        "degree": degree,
        "volume": sum(piece.volume for piece in space.pieces) * math.degrees(1) ** 3,
        "torsion_min": math.degrees(space.bounds[0, 2]),
        "torsion_max": math.degrees(space.bounds[1, 2]),
        "tilts": np.degrees(space.projection).tolist(),
        "face_limits": list(map(str, causes)),
    }
    return texts, [piece.volume * length**3 for piece in space.pieces], results
