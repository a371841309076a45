"""The Data sheet object."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.analysis.data_sheet import FIGURES, FIXED, data_sheet
from ..core.errors import InputError, KinSynError
from ..files.plots import Drawing, polar_plot
from ..shapes.convert import polyline
from .base.digests import CacheKey
from .base.feature import Table
from .base.fields import Field, Kind, result_field
from .base.spatial_analysis import MECHANISM, OFFSET, SpatialAnalysis

_TURNS = ("torsion", "roll", "pitch", "yaw")

SHOWN = (*FIGURES[:6], *FIGURES[9:], "tilt")
"""The figures in the order for people. A level platform's torsion is its yaw."""


class DataSheet(SpatialAnalysis):
    """How far the level platform can travel and turn. Its shape is the lines of travel."""

    NAME = "DataSheet"
    IN_STEP = False
    FIELDS = (
        MECHANISM,
        OFFSET,
        Field("StopAtSingularities", Kind.SWITCH, "Options", "A Type 2 singularity ends a range too", True),
        Field("StopAtCollisions", Kind.SWITCH, "Options", "So does a collision of the parts that the machine shows"),
        result_field("TravelMin", Kind.POINT, tooltip="How far the tool point can go backwards along each axis alone"),
        result_field("TravelMax", Kind.POINT, tooltip="How far it can go forwards"),
        *(
            result_field(f"{turn.capitalize()}{end}", Kind.ANGLE, tooltip="From level, with no other turn")
            for turn in _TURNS
            for end in ("Min", "Max")
        ),
        result_field("Tilt", Kind.ANGLE, tooltip="Guaranteed in every azimuth, without torsion"),
        result_field("WorstAzimuth", Kind.ANGLE, tooltip="Where that tilt is the most"),
        result_field("Tilts", Kind.NUMBERS, tooltip="The most without torsion, for every 2° of azimuth"),
        result_field("LimitedBy", Kind.TEXTS, tooltip=f"What ends each of {', '.join(FIGURES)}"),
    )

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        key = {"design": self.design(obj), "offset": OFFSET.read(obj), "singularities": obj.StopAtSingularities}
        return key | {"parts": self.parts_key(obj, obj.StopAtCollisions)}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        sheet = self.in_background(obj, self._measuring(obj))
        self._store_sheet(obj, sheet)
        spans = zip(sheet.spans[:3], np.eye(3), strict=True)
        return [polyline(self.position(obj) + np.outer(span, axis)) for span, axis in spans if any(span)]

    def _measuring(self, obj: FreeCAD.DocumentObject) -> Callable[[], Any]:
        return partial(
            data_sheet,
            self.design(obj),
            self.position(obj),
            obj.StopAtSingularities,
            self.collisions(obj, obj.StopAtCollisions),
        )

    def _store_sheet(self, obj: FreeCAD.DocumentObject, sheet: Any) -> None:
        figures = sheet.figures
        results = {
            "travel_min": tuple(figures[f"-{axis}"] for axis in "xyz"),
            "travel_max": tuple(figures[f"+{axis}"] for axis in "xyz"),
            "worst_azimuth": math.degrees(sheet.worst_azimuth),
            "tilts": np.degrees(sheet.tilts).tolist(),
            "limited_by": [str(sheet.reaches[name].cause) for name in FIGURES],
        }
        self.store(obj, results | {_keyword(name): figures[name] for name in FIGURES[6:]})

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        """It leaves out what is no freedom of the machine's."""
        values = self.values(obj)
        travel = [value for pair in zip(obj.TravelMin, obj.TravelMax, strict=True) for value in pair]
        figures = zip(FIGURES, travel + [values[_keyword(name)] for name in FIGURES[6:]], obj.LimitedBy, strict=True)
        rows = [(figure_title(name), value, figure_unit(name), cause) for name, value, cause in figures]
        return ["figure", "value", "unit", "limited_by"], [row for row in rows if row[3] != str(FIXED.cause)]

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        if not self.design(obj).FREEDOMS.has("roll"):
            raise InputError(f"{obj.Label} has no plot, because its platform stays level")
        return partial(polar_plot, "Most tilt, without torsion", obj.Tilts, obj.Tilt.Value)

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        """Measure the ranges that an earlier version did not, which would read as zero."""
        super().onDocumentRestored(obj)
        if obj.BuiltFrom and len(obj.LimitedBy) < len(FIGURES):
            try:
                self._store_sheet(obj, self._measuring(obj)())
            except KinSynError:
                self.clear(obj)


def figure_title(name: str) -> str:
    """Return one of `FIGURES` in words, such as "x min"."""
    return name[1:] + {"-": " min", "+": " max"}[name[0]] if name != "tilt" else name


def figure_unit(name: str) -> str:
    """Return its unit."""
    return "mm" if name in FIGURES[:6] else "deg"


def _keyword(name: str) -> str:
    return figure_title(name).replace(" ", "_")
