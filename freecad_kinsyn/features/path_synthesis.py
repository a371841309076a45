"""The Path synthesis object: from a drawn path to four-bars, slider-cranks and six-bars."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core import tables
from ..core.errors import InputError, prefixed
from ..core.numerics.plane.points import as_points, as_rows
from ..core.numerics.plane.polygons import Polygons
from ..core.synthesis.examples import FOOT_PATH
from ..core.synthesis.paths.constraints import FOUR_BAR, MOST_CORNERS, SIX_BAR, SLIDER_CRANK, TYPES, Constraints
from ..core.synthesis.paths.four_bars import as_four_bar, generator_lines
from ..core.synthesis.paths.generators import PathGenerator
from ..core.synthesis.paths.path import POINTS, Path
from ..core.synthesis.paths.search import find_generators
from ..core.values import Floats
from ..files.colours import LEG_COLOURS
from ..files.path_report import path_report, path_warnings
from ..files.plots import Drawing, path_error_plot
from ..shapes.convert import moved
from ..shapes.curves import frame_placement
from ..shapes.paths import path_points, plane_of
from .base import hooks
from .base.feature import Table
from .base.fields import Field, Kind, result_field
from .base.placing import faces_up, global_placement, outer_placement, pose_of
from .base.region_field import RegionField
from .base.solver import CHOSEN, FAINT_COLOUR, LINK_COLOUR, PATH_COLOUR, SOLVER_FIELDS, Outcome, Solver, Strokes
from .base.table_field import TableField, sources_in
from .four_bar import FourBar
from .linkage import Linkage

_TYPES = {"Either": TYPES, "Four-bar": (FOUR_BAR,), "Slider-crank": (SLIDER_CRANK,)}

_limit = partial(Field, group="Limits")
_region = partial(_limit, kind=Kind.VECTORS, optional_z=True)
_LENGTHS = _limit(
    "Lengths",
    Kind.NUMBERS,
    tooltip="Of the shortest and the longest link, in mm",
    default=(10, 300),
    optional=True,
    parts=("≥", "≤"),
)
LIMIT_FIELDS = (
    _limit("Type", Kind.CHOICE, tooltip="Of the linkages to look for", choices=tuple(_TYPES)),
    _limit(
        "SixBars",
        Kind.SWITCH,
        tooltip="Also list six-bars that at least halve the error. The search takes some 20 times as long",
        label="Six-bars too",
    ),
    _limit(
        "LeastTransmission",
        Kind.ANGLE,
        tooltip="The least acute transmission angle. Under 30°, a loaded linkage may jam",
        default=30.0,
        label="Transmission ≥",
    ),
    _limit("FullTurn", Kind.SWITCH, tooltip="The crank must turn fully, as for a motor", default=True),
    _LENGTHS,
)
_POINTS = (
    _region("CrankPivot", tooltip="Optional: one point, the ends of a segment, or the corners of a region"),
    _region("RockerPivot", tooltip="The same for the other fixed pivot. It rules out slider-cranks"),
)
_PICKED = (
    RegionField("CrankRegion", Kind.TEXTS, "Limits", "The faces or sketches that the crank's pivot lies in"),
    RegionField("RockerRegion", Kind.TEXTS, "Limits", "The same for the other fixed pivot. It rules out slider-cranks"),
)
PIVOT_FIELDS = (*_PICKED, *_POINTS)


@dataclass(frozen=True)
class _PathField(TableField):
    """It also takes a sketch, a wire or points, and sees them in their own plane."""

    def table_from(
        self, value: Any, columns: str | None = None, frame: FreeCAD.Placement | None = None
    ) -> tables.Table:
        if not (drawn := _drawn(sources_in(value))):
            return super().table_from(value, columns, frame)
        if columns is not None:
            raise InputError("columns: applies only to a table, and this path is drawn")
        points, plane = _read(drawn)
        return tables.Table(("x", "y"), np.round(pose_of(plane).unapply(points)[:, :2], 9) + 0.0)


class PathSynthesis(Solver):
    """Its shape is the path, and the chosen linkage with its curve. It lies in the plane of a path that is drawn."""

    NAME = "PathSynthesis"
    TABLE = _PathField("Points", Kind.NUMBERS, "Task", "What the tracer must pass", FOOT_PATH, contents=POINTS)
    FIELDS = (
        TABLE,
        *SOLVER_FIELDS,
        *LIMIT_FIELDS,
        *PIVOT_FIELDS,
        CHOSEN,
        result_field("LinkageCount", Kind.INTEGER, tooltip="How many different ones were found"),
        result_field("WorstError", Kind.DISTANCE, tooltip="The most by which the chosen one misses a point"),
        result_field("Transmission", Kind.ANGLE, tooltip="Its least acute transmission angle"),
        result_field("Inputs", Kind.NUMBERS, tooltip="Its part's input angle at each point, in degrees"),
        result_field("Warnings", Kind.TEXTS, tooltip="What would disappoint whoever builds it"),
    )

    def path(self, obj: FreeCAD.DocumentObject) -> Path:
        """Return what is to be followed."""
        return Path.of(self.TABLE.table(self.TABLE.read(obj)))

    def found(self, obj: FreeCAD.DocumentObject) -> tuple[PathGenerator, ...]:
        """Return the core's answer."""
        return _found(self._question(obj))

    def _question(self, obj: FreeCAD.DocumentObject) -> tuple[tuple[str, Any], ...]:
        """Return the inputs, with the shape of each picked region in place of its names."""
        asked = self.asked(obj, "chosen", *(field.keyword for field in _PICKED))
        return (*asked, *((field.keyword, field.region(obj)) for field in _PICKED))

    def chosen(self, obj: FreeCAD.DocumentObject) -> PathGenerator:
        """Return one of those."""
        if not 1 <= obj.Chosen <= len(found := self.found(obj)):
            raise InputError(f"chosen: expected 1 to {len(found)}, got {obj.Chosen}")
        generator: PathGenerator = found[obj.Chosen - 1]
        return generator

    def place(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement | None:
        if drawn := _drawn(obj.Sources):
            with suppress(InputError):  # which the next recompute reports
                return _read(drawn)[1]
        return None

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Strokes]:
        self.keep_in_place(obj)
        if obj.SixBars:  # slow enough for a window with Cancel. The answer is remembered
            with hooks.watch(f"Computing {obj.Label}") as monitor:
                monitor.wait_for(partial(_found, self._question(obj)))
        path, chosen = self.path(obj), self.chosen(obj)
        results = {
            "linkage_count": len(self.found(obj)),
            "worst_error": float(chosen.distances.max()),
            "transmission": chosen.transmission,
            "inputs": tuple(self._inputs(chosen).tolist()),
            "warnings": tuple(path_warnings(path, chosen, has_least_transmission=False)),
        }
        self.store(obj, results)
        links, curve = generator_lines(chosen)
        held = (each for region in _regions(dict(self._question(obj))) if region for each in region.closed_outlines())
        regions = [as_rows(outline, 0) for outline in held if len(outline) > 2]
        return [
            Strokes(f"Linkage {obj.Chosen}", LINK_COLOUR, links),
            Strokes("Its path", PATH_COLOUR, [curve]),
            Strokes("Wanted", FAINT_COLOUR, [as_rows(path.points, 0)]),
            Strokes("Held", LEG_COLOURS[4], regions),
        ]

    def outcome(self, obj: FreeCAD.DocumentObject) -> Outcome:
        if (chosen := self.chosen(obj)).type == SIX_BAR:
            return Outcome(Linkage, replace(chosen.design, name="Six-bar"), FreeCAD.Placement())
        design, frame = as_four_bar(chosen)
        return Outcome(FourBar, design, frame_placement(frame))

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return faces_up(obj)

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        chosen = self.chosen(obj)
        rows = as_rows(self.path(obj).points, self._inputs(chosen), chosen.distances)
        return ["x (mm)", "y (mm)", "input (deg)", "error (mm)"], rows.tolist()

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(path_error_plot, self.path(obj).points, self.chosen(obj).distances)

    def text(self, obj: FreeCAD.DocumentObject) -> str:
        return path_report(self.path(obj), self.found(obj), obj.Chosen)

    def _inputs(self, generator: PathGenerator) -> Floats:
        start = 0.0 if generator.type == SIX_BAR else as_four_bar(generator)[0].start()
        return generator.inputs + math.degrees(start)


def _drawn(sources: list[FreeCAD.DocumentObject]) -> list[FreeCAD.DocumentObject]:
    """Return some sources unless they are a spreadsheet."""
    return sources if all(hasattr(each, "Placement") for each in sources) else []


def _read(drawn: list[FreeCAD.DocumentObject]) -> tuple[Floats, FreeCAD.Placement]:
    """Return the points of some objects in the document's frame, and their plane."""
    with prefixed(InputError, f"{', '.join(each.Label for each in drawn[:3])}: "):
        shapes = [moved(shape, outer_placement(each)) for each in drawn if not (shape := Part.getShape(each)).isNull()]
        points = path_points(Part.Compound(shapes))
        return points, plane_of(points, global_placement(drawn[0]))


def _regions(values: dict[str, Any]) -> Iterator[Polygons | None]:
    """Yield where the crank's pivot must lie, and then the rocker's."""
    for typed, picked in zip(_POINTS, _PICKED, strict=True):
        corners, region = values[typed.keyword], values[picked.keyword]
        if corners and region:
            raise InputError(f"expected either {typed.keyword} or {picked.keyword}, got both")
        if len(corners) > MOST_CORNERS:
            raise InputError(f"{typed.keyword}: expected 1 to {MOST_CORNERS} points, got {len(corners)}")
        with prefixed(InputError, f"{picked.keyword}: "):
            flat = region and region.projected(pose_of(FreeCAD.Placement()))
        yield Polygons([[as_points(np.array(corners))]]) if corners else flat


@lru_cache(maxsize=8)
def _found(asked: tuple[tuple[str, Any], ...]) -> tuple[PathGenerator, ...]:
    values = dict(asked)
    crank_pivot, rocker_pivot = _regions(values)
    constraints = Constraints(
        types=_TYPES[values["type"]],
        six_bars=values["six_bars"],
        least_transmission=math.radians(values["least_transmission"]),
        full_turn=values["full_turn"],
        lengths=_LENGTHS.checked(values["lengths"]),
        crank_pivot=crank_pivot,
        rocker_pivot=rocker_pivot,
    )
    return find_generators(Path.of(PathSynthesis.TABLE.table(values["points"])), constraints)
