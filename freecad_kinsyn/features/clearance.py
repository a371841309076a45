"""The Clearance object."""

from __future__ import annotations

from functools import partial
from typing import Any

import FreeCAD
import numpy as np

from ..core.analysis.clearance.course import Course
from ..core.analysis.clearance.least import Gap, least_clearance
from ..core.analysis.clearance.least_in_set import least_in_set
from ..core.analysis.clearance.pose_set import coordinates
from ..files.gap_plots import coordinate_plots
from ..files.plots import Drawing, clearance_plot
from ..shapes.carried import Carried
from ..shapes.convert import polyline
from .base.digests import CacheKey
from .base.feature import Table, Values
from .base.fields import Field, Kind, internal_field, result_field
from .base.spatial_analysis import MECHANISM
from .contenders import Contenders
from .over_poses import MOTION, OverPoses, Report
from .requirement import Requirement

PARTS = Field("Parts", Kind.LINKS, "Options", "The links and riding parts to check. Without any, all that move")
AGAINST = Field("Against", Kind.LINKS, "Options", "The obstacles. Without any, the rest of the mechanism")
SWITCHES = (
    Field(
        "Itself",
        Kind.SWITCH,
        "Options",
        "Check against the rest of the mechanism as well as the obstacles",
        label="Mechanism too",
    ),
    Field("ExcuseJoined", Kind.SWITCH, "Options", "Leave out your own parts on two links that share a joint"),
)
COLLISION, CLEAR, UNDECIDED = "collision", "clear", "undecided"
SAMPLED_CLEAR = "clear by a sampled bound"


class Clearance(OverPoses):
    """The least gap over a motion or a requirement. Its shape is the line across that gap, or a point of contact."""

    NAME, IN_STEP = "Clearance", False
    FIELDS = (
        MECHANISM,
        MOTION,
        PARTS,
        AGAINST,
        *SWITCHES,
        result_field("Verdict", Kind.TEXT, tooltip="Clear, a collision, or undecided if the gap is too small to prove"),
        result_field("LeastClearance", Kind.DISTANCE, tooltip="Measured between the true shapes; 0 in a collision"),
        result_field(
            "ProvedClearance",
            Kind.DISTANCE,
            tooltip="No gap is less, also between the steps. Over a requirement, this rests on samples",
        ),
        result_field("Between", Kind.TEXTS, tooltip="The two parts that come nearest"),
        result_field("At", Kind.NUMBER, tooltip="The row, or the input in degrees or mm, at which they do"),
        result_field(
            "Time", Kind.NUMBER, tooltip="The seconds at which they do, if the motion has times", optional=True
        ),
        result_field("Pose", Kind.TEXTS, tooltip="Over a requirement, its coordinates where they do"),
        result_field("Points", Kind.VECTORS, tooltip="Their nearest points then, in the base frame"),
        result_field("PairCount", Kind.INTEGER, tooltip="How many pairs of parts were checked"),
        internal_field("NearestPair", Kind.INTEGER, tooltip="Which of those comes nearest"),
        internal_field("Place", Kind.NUMBERS, tooltip="That pose in its requirement's chart"),
        internal_field("Counts", Kind.INTEGERS, tooltip="How many places each coordinate's plot has"),
        internal_field("Places", Kind.NUMBERS, tooltip="The rows or inputs of the plot"),
        internal_field("Gaps", Kind.NUMBERS, tooltip="Roughly the least gap around each, in mm"),
    )

    def pose_values(self, obj: FreeCAD.DocumentObject) -> Values:
        """Return the values that put the mechanism where the gap is least."""
        if isinstance(source := self.source(obj), Requirement):
            trial = source.trial(obj.Motion)
            return source.values_at(obj.Motion, *trial.machine.nearest(*trial.asked(np.array(obj.Place))))
        return source.pose_values(obj.Motion, obj.At)

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        motion = self.poses_key(obj)
        solids, pairs = self._paired(obj)
        return {
            "motion": motion,
            "times": tuple(getattr(obj.Motion, "Times", ())),
            "solids": tuple((solid.link, solid.fingerprint()) for solid in solids),
            "pairs": tuple(pairs),
        }

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        """A new label, as a copy has, is no reason to search again."""
        super().build(obj)
        nearest = self._pairs(obj, Contenders(obj.Mechanism))[obj.NearestPair]
        self.store(obj, {"between": tuple(each.Label for each in nearest)})

    def search(self, obj: FreeCAD.DocumentObject, report: Report) -> tuple[Values, list[Any]]:
        poses, (solids, pairs) = self.poses(obj), self._paired(obj)
        results: Values = {"at": 0.0, "time": None, "pose": (), "place": (), "counts": ()}
        if isinstance(poses, Course):
            least, bound, places, gaps = least_clearance(poses, solids, pairs, report)
            results |= _verdict(least, bound, CLEAR) | {"at": least.place, "time": poses.time(least.place)}
        else:
            least, place, bound, lines = least_in_set(poses, solids, pairs, report)
            places, gaps = np.concatenate([(line.places, line.gaps) for line in lines], axis=1)
            results |= _verdict(least, bound, SAMPLED_CLEAR) | {
                "pose": tuple(
                    f"{name}: {round(value, 6) + 0.0:g}" for name, value in self.coordinates(obj, place).items()
                ),
                "place": tuple(place.tolist()),
                "counts": tuple(len(line.places) for line in lines),
            }
        results |= {"nearest_pair": pairs.index(least.pair), "pair_count": len(pairs)}
        return results | {"places": places.tolist(), "gaps": gaps.tolist()}, [polyline(least.points)]

    def coordinates(self, obj: FreeCAD.DocumentObject, place: Any) -> dict[str, Any]:
        """Return by name those of its requirement at a place."""
        return coordinates(obj.Motion.Proxy.requirement(obj.Motion), place)

    def unit(self, obj: FreeCAD.DocumentObject) -> str:
        """Return that of a place along its motion: "row", "deg" or "mm". A requirement has none."""
        return poses.unit if isinstance(poses := self.poses(obj), Course) else ""

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        if not (unit := self.unit(obj)):
            rows = [(name, *row) for name, line in self._lines(obj).items() for row in zip(*line, strict=True)]
            return ["coordinate", "value", "clearance (mm)"], rows
        along = "row" if unit == "row" else f"input ({unit})"
        return [along, "clearance (mm)"], list(zip(obj.Places, obj.Gaps, strict=True))

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        if not (unit := self.unit(obj)):
            pose = self.coordinates(obj, obj.Place)
            return partial(coordinate_plots, self._lines(obj), pose, obj.LeastClearance.Value)
        return partial(clearance_plot, obj.Places, obj.Gaps, unit, (obj.At, obj.LeastClearance.Value))

    def _lines(self, obj: FreeCAD.DocumentObject) -> dict[str, tuple[list[float], list[float]]]:
        """Return, by the name of each coordinate of its requirement, some values of that and the gaps at them."""
        places, gaps = (np.split(np.array(each), np.cumsum(obj.Counts)[:-1]) for each in (obj.Places, obj.Gaps))
        named = self.coordinates(obj, places).items()
        return {name: (values.tolist(), own.tolist()) for (name, values), own in zip(named, gaps, strict=True)}

    def _pairs(self, obj: FreeCAD.DocumentObject, contenders: Contenders) -> list[tuple[Any, Any]]:
        return contenders.pairs(obj.Parts, obj.Against, obj.Itself, obj.ExcuseJoined)

    def _paired(self, obj: FreeCAD.DocumentObject) -> tuple[list[Carried], list[tuple[int, int]]]:
        """Return the shapes that count, and the indices of each pair of them."""
        pairs = self._pairs(obj, contenders := Contenders(obj.Mechanism))
        objects = list(dict.fromkeys(each for pair in pairs for each in pair))
        return list(map(contenders.carried, objects)), [(objects.index(a), objects.index(b)) for a, b in pairs]


def _verdict(least: Gap, bound: float, if_clear: str) -> Values:
    return {
        "verdict": if_clear if bound else UNDECIDED if least.size else COLLISION,
        "least_clearance": least.size,
        "proved_clearance": bound,
        "points": tuple(map(tuple, least.points.tolist())),
    }
