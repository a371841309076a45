"""The Motion object of a linkage that follows a sketch."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.analysis.clearance.course import Course, steady_course
from ..core.errors import InputError
from ..core.families.four_bar.summary import figure
from ..core.families.linkage.bodies import Bodies
from ..core.families.linkage.design import GROUND
from ..core.families.linkage.motion import SteadyMotion
from ..core.values import Floats
from ..files.disk import PathLike
from ..files.linkage_motion import motion_plot, motion_table, write_motion
from ..files.motion import RATES, check_pace, rate_unit
from ..files.plots import Drawing
from ..shapes.convert import polyline
from .base.digests import CacheKey
from .base.feature import Table, Values
from .base.fields import Field, Kind, result_field
from .linkage_analysis import MECHANISM, LinkageAnalysis
from .motion import PACE_FIELDS, WORKING_RANGE, Paced
from .tables.linkage import INPUT_FIELDS, MOST_INPUTS

DRIVER = Field("Driver", Kind.INTEGER, "Options", "Which input moves. The others stay", 1, slider=(1, MOST_INPUTS))
WATCHED = Field("Watched", Kind.TEXT, "Options", "The joint or the link to plot. Without one, the first tracer")


class LinkageMotion(Paced, LinkageAnalysis):
    """A linkage while one input moves steadily. Its shape is the paths of the tracers, or else of all joints."""

    NAME = "LinkageMotion"
    FIELDS = (
        MECHANISM,
        DRIVER,
        *PACE_FIELDS,
        WATCHED,
        result_field("Travel", Kind.NUMBERS, tooltip="The first and the last input, in degrees or mm"),
        result_field("Extremes", Kind.TEXTS, tooltip="Of what is watched, and of its rates, over the steps"),
    )

    def input_unit(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> str:
        return self.driven(obj).units[self._index(obj, DRIVER.checked(changes.get("driver", obj.Driver)))]

    def motion(self, obj: FreeCAD.DocumentObject) -> SteadyMotion:
        """Return the motion over the working range, or else as far as the input goes."""
        check_pace(obj.Speed, obj.Steps)
        driven, index = self.driven(obj), self._index(obj, obj.Driver)
        ends = WORKING_RANGE.checked(WORKING_RANGE.read(obj))
        posed = obj.Mechanism.Proxy.posed_inputs(obj.Mechanism, driven)
        stroke = driven.part_of_stroke(index, posed, ends) if ends else driven.stroke(index, posed)
        return SteadyMotion(driven, posed, index, stroke, obj.Speed, obj.Steps)

    def course(self, obj: FreeCAD.DocumentObject) -> Course:
        motion = self.motion(obj)
        return steady_course(motion.stroke[:2], motion.speed, motion.frames, self.input_unit(obj, {}))

    def ends(self, obj: FreeCAD.DocumentObject) -> Floats:
        motion = self.motion(obj)
        ends = np.array([motion.posed] * 2, dtype=float)
        ends[:, motion.index] = motion.stroke[:2]
        return ends

    def pose_values(self, obj: FreeCAD.DocumentObject, place: float) -> Values:
        return {INPUT_FIELDS[self._index(obj, obj.Driver)].keyword: place}

    def watched(self, obj: FreeCAD.DocumentObject, motion: SteadyMotion) -> str:
        """Return the name of what is plotted."""
        design = motion.driven.design
        likely = *design.tracers, *(slot.joint for slot in reversed(design.slots)), *reversed(motion.signals)
        return str(obj.Watched or next(name for name in likely if name in motion.signals))

    def extremes(self, obj: FreeCAD.DocumentObject, motion: SteadyMotion) -> list[tuple[str, float, float, str]]:
        """Return each quantity of what is watched, with its least and greatest value and its unit."""
        signals = motion.signals_of(self.watched(obj, motion)).items()
        rates = (
            (part, order, np.asarray(signal[order]), unit) for part, (signal, unit) in signals for order in range(3)
        )
        return [
            (
                f"{part} {RATES[order].lower() * bool(order)}".strip(),
                np.nanmin(values),
                np.nanmax(values),
                rate_unit(unit, order),
            )
            for part, order, values, unit in rates
            if np.isfinite(values).any()
        ]

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        motion = self.motion(obj)
        held = tuple(np.delete(motion.posed, motion.index).tolist())
        run = motion.index, held, tuple(np.round(motion.stroke[:2], 4).tolist()), motion.speed, motion.steps
        return self.design_key(obj) | {"run": run, "watched": obj.Watched}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        motion = self.motion(obj)
        design, paths, name = motion.driven.design, motion.paths(), self.watched(obj, motion)
        extremes = (
            f"{name} {what}: {figure(low)} to {figure(high)} ({unit})"
            for what, low, high, unit in self.extremes(obj, motion)
        )
        self.store(obj, {"travel": motion.stroke[:2], "extremes": tuple(extremes)})
        traced: Any = design.tracers or (joint for joint in design.joints if joint not in design.links[GROUND])
        return [polyline(np.pad(paths[joint], ((0, 0), (0, 1)))) for joint in traced]

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        return motion_table(self.motion(obj))

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(motion_plot, motion := self.motion(obj), self.watched(obj, motion))

    def animation(self, obj: FreeCAD.DocumentObject, path: PathLike) -> None:
        motion = self.motion(obj)
        write_motion(motion, path, self.outlines(obj, Bodies(motion.driven.design, motion.sweep(np.zeros(1))).frames))

    def _index(self, obj: FreeCAD.DocumentObject, driver: int) -> int:
        if not 1 <= driver <= (count := len(self.driven(obj).drawn)):
            raise InputError(f"driver: expected 1 to {count}, got {driver}")
        return driver - 1
