"""The Tilt map object."""

from __future__ import annotations

import math
from functools import lru_cache, partial

import FreeCAD
import numpy as np
import Part

from ..core.families.zero_torsion import tilt_map
from ..files.plots import Drawing, tilt_map_plot
from ..shapes.convert import polyline
from .base.analysis import Analysis
from .base.digests import CacheKey
from .base.feature import Table
from .base.fields import Field, Kind, result_field
from .zero_torsion import ZeroTorsion, design_from

_map = lru_cache(maxsize=4)(tilt_map.TiltMap)


class TiltMap(Analysis):
    """How far a zero-torsion platform can tilt. Its shape is the paths of the platform's centre at some tilts."""

    NAME, OF, IN_STEP = "TiltMap", ZeroTorsion, False
    FIELDS = (
        Field("Mechanism", Kind.LINK, "Base", "The zero-torsion platform that this follows"),
        Field(
            "Height",
            Kind.DISTANCE,
            "Options",
            "Of the platform's centre; that of home if it is not set",
            250.0,
            optional=True,
        ),
        Field(
            "StopAtSingularities",
            Kind.SWITCH,
            "Options",
            "End each tilt at the first constraint or Type 2 singularity",
            True,
            label="Stop if singular",
        ),
        result_field("Tilt", Kind.ANGLE, tooltip="That can be reached at every azimuth"),
        result_field("WorstAzimuth", Kind.ANGLE, tooltip="One that allows no more; the others are its mirror images"),
        result_field("LimitedBy", Kind.TEXT, tooltip="What ends the tilt there"),
        result_field("Tilts", Kind.NUMBERS, tooltip="In degrees, at every second degree of azimuth from 0 to 360"),
        result_field(
            "Sideways", Kind.DISTANCE, tooltip="The most that the centre leaves the z axis at the guaranteed tilt"
        ),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        design, height = design_from(self.mechanism_values(obj)), self.values(obj)["height"]
        height = design.height if height is None else height
        return {"type": design.TYPE, "design": design, "height": height, "singularities": obj.StopAtSingularities}

    def found(self, obj: FreeCAD.DocumentObject) -> tilt_map.TiltMap:
        """Return the core's answer."""
        key = self.cache_key(obj)
        return _map(key["design"], key["height"], key["singularities"])

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        tilt, azimuth, limit = (found := self.found(obj)).guaranteed
        rings = list(found.rings().values())
        results = {"tilt": math.degrees(tilt), "worst_azimuth": math.degrees(azimuth), "limited_by": limit}
        sideways = float(np.linalg.norm(rings[-1][:, :2], axis=1).max())
        self.store(obj, results | {"tilts": tuple(np.degrees(found.reach).tolist()), "sideways": sideways})
        return list(map(polyline, rings))

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        grid = (found := self.found(obj)).grid
        angles = np.degrees(found.angles)
        columns = *angles, grid.positions[..., 0], grid.positions[..., 1]
        header = ["azimuth (deg)", "tilt (deg)", "x (mm)", "y (mm)", "sideways (mm)", "constraint strength"]
        return header, np.stack([*columns, found.sideways, grid.constraint_strength], axis=-1).reshape(-1, 6).tolist()

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(tilt_map_plot, self.found(obj))
