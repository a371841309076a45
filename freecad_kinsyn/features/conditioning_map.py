"""The Conditioning map object."""

from __future__ import annotations

from functools import lru_cache, partial

import FreeCAD
import Part

from ..core.errors import InputError
from ..core.families.planar.conditioning import ConditioningMap as Samples
from ..core.numerics.plane.points import as_rows
from ..files.plots import Drawing, conditioning_plot
from ..shapes.convert import polyline
from ..shapes.curves import wireframe
from .base.digests import CacheKey
from .base.feature import Table
from .base.fields import Field, Kind, result_field
from .planar_analysis import ANGLE, MECHANISM, WINDOW, WORKING_MODE, PlanarAnalysis

_samples = lru_cache(maxsize=2)(Samples.of)


class ConditioningMap(PlanarAnalysis):
    """The conditioning across a planar workspace. Its shape is the outline and one contour; the view adds colours."""

    NAME = "ConditioningMap"
    FIELDS = (
        MECHANISM,
        ANGLE,
        WORKING_MODE,
        Field("Contour", Kind.NUMBER, "Options", "The conditioning, between 0 and 1, to draw a line at", 0.25),
        WINDOW,
        result_field("Mean", Kind.NUMBER, tooltip="By area: the global conditioning index"),
        result_field("Best", Kind.NUMBER, tooltip="The highest conditioning"),
        result_field("BestPosition", Kind.POINT, tooltip="Where that is, in the base frame"),
    )

    def samples(self, obj: FreeCAD.DocumentObject) -> Samples:
        """Return the values on a mesh."""
        return _samples(self.slice(obj))

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        if not 0 < obj.Contour < 1:
            raise InputError(f"contour: expected a conditioning between 0 and 1, got {obj.Contour:g}")
        return {"slice": self.slice(obj), "contour": obj.Contour}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        samples = self.samples(obj)
        at, (point, best) = samples.at, samples.best
        self.store(obj, {"mean": samples.mean, "best": best, "best_position": (point.real, point.imag, 0.0)})
        contours = [polyline(as_rows(line, 0)) for line in samples.contours(obj.Contour)]
        return [wireframe(at.workspace(at.design.mode).edges), Part.Compound(contours)]

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        samples = self.samples(obj)
        return ["x", "y", "conditioning"], as_rows(samples.points, samples.values).tolist()

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(conditioning_plot, self.samples(obj), obj.Contour)
