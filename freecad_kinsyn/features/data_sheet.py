"""The Data sheet object."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.spatial.data_sheet import data_sheet
from ..files.plots import Drawing, polar_plot
from ..shapes.convert import polyline
from .feature import Table
from .fields import Field, Kind, result_field
from .rus_follower import MECHANISM, OFFSET, RusFollower

_FIGURES = ("-x", "+x", "-y", "+y", "-z", "+z", "-torsion", "+torsion", "tilt")


class DataSheet(RusFollower):
    """How far the level platform can travel, tilt and twist. Its shape is the three lines of travel."""

    NAME = "DataSheet"
    IN_STEP = False
    FIELDS = (
        MECHANISM,
        OFFSET,
        Field("StopAtSingularities", Kind.SWITCH, "Options", "A Type 2 singularity ends a range too", True),
        result_field("TravelMin", Kind.POINT, tooltip="How far the tool point can go backwards along each axis alone"),
        result_field("TravelMax", Kind.POINT, tooltip="How far it can go forwards"),
        result_field("TorsionMin", Kind.ANGLE, tooltip="Without tilt"),
        result_field("TorsionMax", Kind.ANGLE, tooltip="Without tilt"),
        result_field("Tilt", Kind.ANGLE, tooltip="Guaranteed in every azimuth, without torsion"),
        result_field("WorstAzimuth", Kind.ANGLE, tooltip="Where that tilt is the most"),
        result_field("Tilts", Kind.NUMBERS, tooltip="The most without torsion, for every 2° of azimuth"),
        result_field("LimitedBy", Kind.TEXTS, tooltip=f"What ends each of {', '.join(_FIGURES)}"),
    )

    def question(self, obj: FreeCAD.DocumentObject) -> tuple[Any, ...]:
        return self.design(obj), OFFSET.read(obj), obj.StopAtSingularities

    def answer(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        position = self.position(obj)
        sheet = self.compute(obj, partial(data_sheet, self.design(obj), position, obj.StopAtSingularities))
        (*least, clockwise), (*most, anticlockwise) = zip(*sheet.spans, strict=True)
        results = {
            "travel_min": tuple(least),
            "travel_max": tuple(most),
            "torsion_min": math.degrees(clockwise),
            "torsion_max": math.degrees(anticlockwise),
            "tilt": math.degrees(sheet.tilt.amount),
            "worst_azimuth": math.degrees(sheet.worst_azimuth),
            "tilts": np.degrees(sheet.tilts).tolist(),
            "limited_by": [str(sheet.reaches[name].cause) for name in _FIGURES],
        }
        self.store(obj, results)
        spans = zip(sheet.spans[:3], np.eye(3), strict=True)
        return [polyline(position + np.outer(span, axis)) for span, axis in spans]

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        travel = [value for pair in zip(obj.TravelMin, obj.TravelMax, strict=True) for value in pair]
        values = [*travel, obj.TorsionMin.Value, obj.TorsionMax.Value, obj.Tilt.Value]
        names = [f"{name[1:]} {'min' if name[0] == '-' else 'max'}" for name in _FIGURES[:-1]] + ["tilt"]
        rows = zip(names, values, ["mm"] * 6 + ["deg"] * 3, obj.LimitedBy, strict=True)
        return ["figure", "value", "unit", "limited_by"], list(rows)

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(polar_plot, "Most tilt, without torsion", obj.Tilts, obj.Tilt.Value)
