"""The Motion object."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.analysis.clearance.course import Course, steady_course
from ..core.errors import InputError, prefixed
from ..core.families.four_bar.design import as_vectors
from ..core.families.four_bar.summary import FourBarReport, figure, summary
from ..core.families.four_bar.sweep import scale_of
from ..core.values import Floats
from ..files.animation import Outlines, write_animation
from ..files.disk import PathLike
from ..files.motion import MOST_STEPS, PLOTS, Run
from ..files.plots import Drawing
from ..shapes.convert import as_array, polyline
from .base.digests import CacheKey
from .base.feature import Table, Values
from .base.fields import UNITS, Field, Kind, result_field
from .base.movement import Movement
from .base.placing import global_placement, pose_of
from .base.quantities import in_unit
from .base.riders import shape_in_document
from .coupler_curves import MECHANISM
from .four_bar import FourBar
from .tables.four_bar import design_from, input_field, input_from

WORKING_RANGE = Field(
    "WorkingRange",
    Kind.NUMBERS,
    "Options",
    "The inputs that it moves between, in degrees or mm. Without it, the whole travel",
    (0, 90),
    optional=True,
    parts=("≥", "≤"),
)
PACE_FIELDS = (
    Field("Speed", Kind.NUMBER, "Options", "Of the input, in degrees or mm a second", 90.0),
    WORKING_RANGE,
    Field("Steps", Kind.INTEGER, "Options", "In the table and the plots", 360, slider=(2, MOST_STEPS)),
)


class Paced(Movement):
    """A mechanism whose input moves steadily, as the `PACE_FIELDS` say."""

    IN_STEP = False

    @abstractmethod
    def input_unit(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> str:
        """Return "deg" if the input turns and "mm" if it slides, once some values are changed."""

    @abstractmethod
    def ends(self, obj: FreeCAD.DocumentObject) -> Floats:
        """Return all inputs at the low end and at the high end, as ``(2, inputs)`` degrees and millimetres."""

    def units(self, obj: FreeCAD.DocumentObject) -> dict[str, str]:
        unit = self.input_unit(obj, {})
        return {"speed": f"{unit}/s", "working_range": unit}

    def outlines(self, obj: FreeCAD.DocumentObject, links: Collection[str]) -> Outlines:
        """Return the edges of the parts on show that ride on some links, for an animation."""
        found = []
        for part, link in obj.Mechanism.Proxy.carried(obj.Mechanism):
            if part.Visibility and link.LinkName in links:
                shape, frame = shape_in_document(part), pose_of(global_placement(link))
                sag = shape.BoundBox.DiagonalLength / 500
                edges = (edge.discretize(Deflection=sag) for edge in shape.Edges if not edge.Degenerated)
                found += [(link.LinkName, frame.unapply(as_array(points))) for points in edges]
        return found

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """The speed may also be a quantity, or text with a unit, such as "45 rpm"."""
        if isinstance(speed := values.get("speed"), (str, FreeCAD.Units.Quantity)):
            unit = f"{self.input_unit(obj, values)}/s"
            with prefixed(InputError, "speed: "):
                values = {**values, "speed": in_unit(speed, unit)}
        super().assign(obj, values)


class Motion(Paced):
    """A four-bar driven steadily over a travel. Its shape is the coupler point's path in that branch."""

    NAME, OF, REVISION = "Motion", FourBar, 1
    FIELDS = (
        MECHANISM,
        *PACE_FIELDS,
        Field("Plot", Kind.CHOICE, "Options", "What the panel shows, and an export draws", choices=PLOTS),
        result_field("Toggles", Kind.NUMBERS, tooltip="The inputs at which the output turns back"),
        result_field("Folds", Kind.NUMBERS, tooltip="The inputs at which the two branches meet and both go on"),
        result_field(
            "TimeRatio", Kind.NUMBER, tooltip="Of the slow stroke to the quick one; 0 if there are no strokes"
        ),
        result_field(
            "Extremes", Kind.TEXTS, tooltip="Of each velocity and acceleration, with the inputs that have them"
        ),
    )

    def input_unit(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> str:
        values = self.mechanism_values(obj)
        return UNITS[input_field(values["type"], values["driver"]).kind]

    def run(self, obj: FreeCAD.DocumentObject) -> Run:
        """Return the motion over the working range, or else over the travel that the mechanism is in."""
        design = design_from(values := self.mechanism_values(obj))
        travel = design.travel(input_from(values))
        if ends := WORKING_RANGE.read(obj):
            low, high = (end / scale_of(design.slides[0]) for end in WORKING_RANGE.checked(ends))
            travel = design.part_of_travel((low, high))
        return Run(design, travel, obj.Speed, obj.Steps)

    def course(self, obj: FreeCAD.DocumentObject) -> Course:
        run = self.run(obj)
        scale, (low, high) = scale_of(run.design.slides[0]), run.travel
        return steady_course(
            (scale * low, scale * high),
            run.speed,
            lambda inputs: run.design.posture(inputs / scale).link_poses,
            self.input_unit(obj, {}),
        )

    def ends(self, obj: FreeCAD.DocumentObject) -> Floats:
        run = self.run(obj)
        return np.multiply(run.travel, scale_of(run.design.slides[0])).reshape(2, 1)

    def pose_values(self, obj: FreeCAD.DocumentObject, place: float) -> Values:
        field = input_field(obj.Mechanism.Type, obj.Mechanism.Driver)
        is_beyond = field.kind is Kind.ANGLE and abs(place) > 360  # what an angle property holds
        return {field.keyword: math.fmod(place, 360) if is_beyond else place}

    def report(self, obj: FreeCAD.DocumentObject) -> FourBarReport:
        """Return the analysis of that motion."""
        run = self.run(obj)
        return summary(run.design, run.travel, run.speed)

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        return {"run": self.run(obj)}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        run, report = self.run(obj), self.report(obj)
        extremes = tuple(
            f"{name}: {figure(low)} at {figure(first)} to {figure(high)} at {figure(last)} ({report.units[name]})"
            for name, ((first, low), (last, high), _) in report.extremes.items()
        )
        results = {"toggles": report.toggles, "folds": report.folds, "time_ratio": report.time_ratio or 0.0}
        self.store(obj, results | {"extremes": extremes})
        shares = (1 - np.cos(np.linspace(0, np.pi, 1001))) / 2  # crowded at the limits, where it is quick
        swings = run.design.between(run.design.relation.close_samples, *run.travel)
        inputs = np.union1d(np.interp(shares, [0, 1], run.travel), swings)
        return [polyline(as_vectors(run.design.posture(inputs).point(run.design.coupler_point).value))]

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        return self.run(obj).table()

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(self.run(obj).draw, obj.Plot)

    def animation(self, obj: FreeCAD.DocumentObject, path: PathLike) -> None:
        run = self.run(obj)
        write_animation(
            run.design, run.travel, run.speed < 0, path, self.outlines(obj, ("Ground", "Input", "Coupler", "Output"))
        )
