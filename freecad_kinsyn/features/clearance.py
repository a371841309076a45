"""The Clearance object."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping
from functools import cache, partial
from typing import Any

import FreeCAD
import Part

from ..core.analysis.clearance.least import least_clearance
from ..core.errors import InputError
from ..files.plots import Drawing, clearance_plot
from ..shapes.carried import Carried
from ..shapes.convert import polyline
from .base import hooks
from .base.analysis import Analysis
from .base.digests import CacheKey, digest
from .base.feature import Table, Values, has_proxy, proxy_of
from .base.fields import Field, Kind, Role, result_field
from .base.mechanism import Mechanism
from .base.movement import Movement
from .base.placing import is_replaying
from .base.riders import link_of, riders_of
from .base.spatial_analysis import MECHANISM
from .contenders import Contenders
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

_RIDERS = Field("Riders", Kind.LINKS, "Internal", "The riding parts, so that it follows them", role=Role.INTERNAL)
_MOTIONS = "a trajectory, or the motion of a four-bar or a linkage"


class Clearance(Analysis):
    """The least gap over a motion. Its shape is the line across that gap, or a point of contact."""

    NAME, OF, IN_STEP = "Clearance", Mechanism, False
    FIELDS = (
        MECHANISM,
        Field("Motion", Kind.LINK, "Base", "The trajectory or the motion that this follows"),
        PARTS,
        AGAINST,
        *SWITCHES,
        result_field("Verdict", Kind.TEXT, tooltip="Clear, a collision, or undecided if the gap is too small to prove"),
        result_field("LeastClearance", Kind.DISTANCE, tooltip="Measured between the true shapes; 0 in a collision"),
        result_field("ProvedClearance", Kind.DISTANCE, tooltip="No gap is less than this, also between the steps"),
        result_field("Between", Kind.TEXTS, tooltip="The two parts that come nearest"),
        result_field("At", Kind.NUMBER, tooltip="The row, or the input in degrees or mm, at which they do"),
        result_field(
            "Time", Kind.NUMBER, tooltip="The seconds at which they do, if the motion has times", optional=True
        ),
        result_field("Points", Kind.VECTORS, tooltip="Their nearest points then, in the base frame"),
        result_field("PairCount", Kind.INTEGER, tooltip="How many pairs of parts were checked"),
        Field("NearestPair", Kind.INTEGER, "Internal", "Which of those comes nearest", role=Role.INTERNAL),
        Field("Places", Kind.NUMBERS, "Internal", "The rows or inputs of the plot", role=Role.INTERNAL),
        Field("Gaps", Kind.NUMBERS, "Internal", "Roughly the least gap around each, in mm", role=Role.INTERNAL),
    )

    @classmethod
    def create_over(cls, motion: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
        """Add one for a motion, without computing it."""
        obj = cls.create_for(mechanism_of(motion))
        obj.Motion = motion
        return obj

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """The `parts` and what they are `against` are objects of the same document."""
        lists = {key: _objects(obj, key, values[key]) for key in (PARTS.keyword, AGAINST.keyword) if key in values}
        super().assign(obj, {key: value for key, value in values.items() if key not in lists})
        self.store(obj, lists)

    def movement(self, obj: FreeCAD.DocumentObject) -> Movement:
        """Return the proxy of its motion."""
        self.mechanism_values(obj)  # which says if the mechanism has been lost
        if obj.Motion is None:
            raise InputError(f"{obj.Label} has lost the motion that it follows; set its Motion, or delete it")
        if mechanism_of(obj.Motion) != obj.Mechanism:
            raise InputError(f"motion: {obj.Motion.Label} does not move {obj.Mechanism.Label}; set both alike")
        movement: Movement = obj.Motion.Proxy
        return movement

    def pose_values(self, obj: FreeCAD.DocumentObject) -> Values:
        """Return the values that put the mechanism where the gap is least."""
        return self.movement(obj).pose_values(obj.Motion, obj.At)

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        movement = self.movement(obj)
        solids, pairs = self._paired(obj)
        return {
            "motion": digest(movement.cache_key(obj.Motion)),
            "times": tuple(getattr(obj.Motion, "Times", ())),
            "solids": tuple((solid.link, solid.fingerprint()) for solid in solids),
            "pairs": tuple(pairs),
        }

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        """A new label, as a copy has, is no reason to search again."""
        self.movement(obj)
        _RIDERS.write(obj, tuple(rider.part for rider in riders_of(obj.Mechanism)))
        super().build(obj)
        nearest = self._pairs(obj, Contenders(obj.Mechanism))[obj.NearestPair]
        self.store(obj, {"between": tuple(each.Label for each in nearest)})

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        course, (solids, pairs) = self.movement(obj).course(obj.Motion), self._paired(obj)
        with hooks.watch(f"Computing {obj.Label}") as monitor:

            def report(done: float, step: str) -> None:
                monitor.report(done, step)
                monitor.poll()

            least, proved, places, gaps = least_clearance(course, solids, pairs, report)
        results = {
            "verdict": CLEAR if proved else UNDECIDED if least.size else COLLISION,
            "least_clearance": least.size,
            "proved_clearance": proved,
            "nearest_pair": pairs.index(least.pair),
            "at": least.place,
            "time": course.time(least.place),
            "points": tuple(map(tuple, least.points.tolist())),
            "pair_count": len(pairs),
            "places": places.tolist(),
            "gaps": gaps.tolist(),
        }
        self.store(obj, results)
        return [polyline(least.points)]

    def unit(self, obj: FreeCAD.DocumentObject) -> str:
        """Return that of a place along its motion: "row", "deg" or "mm"."""
        return self.movement(obj).course(obj.Motion).unit

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        along = "row" if (unit := self.unit(obj)) == "row" else f"input ({unit})"
        return [along, "clearance (mm)"], list(zip(obj.Places, obj.Gaps, strict=True))

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        return partial(clearance_plot, obj.Places, obj.Gaps, self.unit(obj), (obj.At, obj.LeastClearance.Value))

    def _pairs(self, obj: FreeCAD.DocumentObject, contenders: Contenders) -> list[tuple[Any, Any]]:
        return contenders.pairs(obj.Parts, obj.Against, obj.Itself, obj.ExcuseJoined)

    def _paired(self, obj: FreeCAD.DocumentObject) -> tuple[list[Carried], list[tuple[int, int]]]:
        """Return the shapes that count, and the indices of each pair of them."""
        pairs = self._pairs(obj, contenders := Contenders(obj.Mechanism))
        objects = list(dict.fromkeys(each for pair in pairs for each in pair))
        return list(map(contenders.carried, objects)), [(objects.index(a), objects.index(b)) for a, b in pairs]

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        _RIDERS.add_to(obj)
        super().onDocumentRestored(obj)
        _watch_contenders()


def mechanism_of(motion: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return the mechanism of a motion, and refuse any other object."""
    if has_proxy(motion, Requirement):
        raise InputError(f"{motion.Label} is a set of poses with no path through them; a clearance needs {_MOTIONS}")
    proxy_of(motion, Movement, _MOTIONS).mechanism_values(motion)
    return motion.Mechanism


def _objects(obj: FreeCAD.DocumentObject, keyword: str, given: Any) -> tuple[FreeCAD.DocumentObject, ...]:
    """Return a caller's objects, which may be one alone or None."""
    listed = () if given is None else tuple(given) if isinstance(given, Iterable) else (given,)
    for each in listed:
        if each not in obj.Document.Objects:
            raise InputError(f"{keyword}: expected objects of the motion's document, got {reprlib.repr(each)}")
        if each == obj or obj in each.OutListRecursive:
            raise InputError(f"{keyword}: {each.Label} holds the mechanism; give the objects inside it one by one")
    return listed


@cache
def _watch_contenders() -> None:
    FreeCAD.addDocumentObserver(_ContenderObserver())


class _ContenderObserver:
    """FreeCAD recomputes nothing when a part is attached, hidden or shown, or when a container is moved."""

    def slotChangedObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        is_move = name in ("Placement", "Group") and obj.hasExtension("App::GeoFeatureGroupExtension")
        if is_move or name == "RidesOn" or (name == "Visibility" and (hasattr(obj, "LinkName") or link_of(obj))):
            self._touch(obj)

    def slotRemoveDynamicProperty(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "RidesOn":
            self._touch(obj)

    def _touch(self, changed: FreeCAD.DocumentObject) -> None:
        document = changed.Document
        if not (is_replaying(document) or document.Recomputing):
            for each in (obj for obj in document.Objects if has_proxy(obj, Clearance)):
                each.touch()
