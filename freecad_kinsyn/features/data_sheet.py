"""The Data sheet object."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.errors import KinSynError
from ..core.spatial.data_sheet import FIGURES, data_sheet
from ..files.plots import Drawing, polar_plot
from ..shapes.convert import polyline
from .digests import CacheKey
from .feature import Table
from .fields import Field, Kind, result_field
from .rus_follower import MECHANISM, OFFSET, RusFollower

_TURNS = ("torsion", "roll", "pitch", "yaw")


class DataSheet(RusFollower):
    """How far the level platform can travel and turn. Its shape is the three lines of travel."""

    NAME = "DataSheet"
    IN_STEP = False
    FIELDS = (
        MECHANISM,
        OFFSET,
        Field("StopAtSingularities", Kind.SWITCH, "Options", "A Type 2 singularity ends a range too", True),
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
        return {"design": self.design(obj), "offset": OFFSET.read(obj), "singularities": obj.StopAtSingularities}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        sheet = self.in_background(obj, self._measuring(obj))
        self._store_sheet(obj, sheet)
        spans = zip(sheet.spans[:3], np.eye(3), strict=True)
        return [polyline(self.position(obj) + np.outer(span, axis)) for span, axis in spans]

    def _measuring(self, obj: FreeCAD.DocumentObject) -> Callable[[], Any]:
        return partial(data_sheet, self.design(obj), self.position(obj), obj.StopAtSingularities)

    def _store_sheet(self, obj: FreeCAD.DocumentObject, sheet: Any) -> None:
        least, most = zip(*sheet.spans[:3], strict=True)
        results = {
            "travel_min": least,
            "travel_max": most,
            "tilt": math.degrees(sheet.tilt.amount),
            "worst_azimuth": math.degrees(sheet.worst_azimuth),
            "tilts": np.degrees(sheet.tilts).tolist(),
            "limited_by": [str(sheet.reaches[name].cause) for name in FIGURES],
        }
        for turn in _TURNS:
            results[f"{turn}_min"] = -math.degrees(sheet.reaches[f"-{turn}"].amount)
            results[f"{turn}_max"] = math.degrees(sheet.reaches[f"+{turn}"].amount)
        self.store(obj, results)

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        values = self.values(obj)
        travel = [value for pair in zip(obj.TravelMin, obj.TravelMax, strict=True) for value in pair]
        names = [name[1:] + {"-": " min", "+": " max"}[name[0]] if name != "tilt" else name for name in FIGURES]
        angles = [values[name.replace(" ", "_")] for name in names[6:]]
        rows = zip(names, travel + angles, ["mm"] * 6 + ["deg"] * len(angles), obj.LimitedBy, strict=True)
        return ["figure", "value", "unit", "limited_by"], list(rows)

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(polar_plot, "Most tilt, without torsion", obj.Tilts, obj.Tilt.Value)

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        """Measure the ranges that an earlier version did not, which would read as zero."""
        super().onDocumentRestored(obj)
        if obj.BuiltFrom and len(obj.LimitedBy) < len(FIGURES):
            try:
                self._store_sheet(obj, self._measuring(obj)())
            except KinSynError:
                self.clear(obj)
