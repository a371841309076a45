"""What a clearance and an envelope share: each follows some parts through a motion or a requirement."""

from __future__ import annotations

import reprlib
from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar

import FreeCAD

from ..core.analysis.clearance.course import Course
from ..core.analysis.clearance.pose_set import PoseSet
from ..core.errors import InputError
from .base import hooks
from .base.analysis import Analysis
from .base.digests import CacheKey, digest
from .base.feature import Values, has_proxy, proxy_of
from .base.fields import Field, Kind
from .base.following_riders import follow_riders, watch_riders_of
from .base.mechanism import Mechanism
from .base.movement import Movement
from .requirement import Requirement

MOTION = Field("Motion", Kind.LINK, "Base", "The trajectory, the motion or the requirement that this follows")

Report = Callable[[float, str], None]
"""Hears the share of a search that is done, and its present step. It raises if the user cancels."""

_MOTIONS = "a trajectory, a requirement, or the motion of a four-bar or a linkage"
_LAST: dict[type, tuple[str, Values, list[Any]]] = {}  # what a panel has found, which OK need not search for again


class OverPoses(Analysis):
    """Its `FIELDS` include the `MOTION`."""

    OF: ClassVar[type[Mechanism]] = Mechanism

    @classmethod
    def create_over(cls, motion: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
        """Add one for a motion or a requirement, without computing it."""
        obj = cls.create_for(mechanism_of(motion))
        obj.Motion = motion
        return obj

    @abstractmethod
    def search(self, obj: FreeCAD.DocumentObject, report: Report) -> tuple[Values, list[Any]]:
        """Return the results, and the shapes to show. Tell `report` the share that is done, and the present step."""

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """Its lists of objects hold those of the same document."""
        keywords = (field.keyword for field in self.FIELDS if field.kind is Kind.LINKS)
        lists = {key: _objects(obj, key, values[key]) for key in keywords if key in values}
        super().assign(obj, {key: value for key, value in values.items() if key not in lists})
        self.store(obj, lists)

    def source(self, obj: FreeCAD.DocumentObject) -> Movement | Requirement:
        """Return the proxy of its motion or requirement."""
        self.mechanism_values(obj)  # which says if the mechanism has been lost
        if obj.Motion is None:
            raise InputError(f"{obj.Label} has lost the motion that it follows; set its Motion, or delete it")
        if mechanism_of(obj.Motion) != obj.Mechanism:
            raise InputError(f"motion: {obj.Motion.Label} does not move {obj.Mechanism.Label}; set both alike")
        source: Movement | Requirement = obj.Motion.Proxy
        return source

    def poses(self, obj: FreeCAD.DocumentObject) -> Course | PoseSet:
        """Return the frames of the links, in the mechanism's base frame."""
        source = self.source(obj)
        return PoseSet.of(source.trial(obj.Motion)) if isinstance(source, Requirement) else source.course(obj.Motion)

    def poses_key(self, obj: FreeCAD.DocumentObject) -> str:
        """Return a digest of all that those depend on."""
        if isinstance(source := self.source(obj), Requirement):
            trial = source.trial(obj.Motion)
            asked: CacheKey = {"region": trial.requirement.region, "turns": trial.requirement.orientations}
            return digest({"machine": trial.machine, **asked})
        return digest(source.course_key(obj.Motion))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        self.source(obj)
        follow_riders(obj)
        super().build(obj)

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        key, last = digest(self.cache_key(obj)), _LAST.get(type(self))
        if last is None or last[0] != key:
            with hooks.watch(f"Computing {obj.Label}") as monitor:
                last = _LAST[type(self)] = key, *self.search(obj, monitor.progress)
        self.store(obj, last[1])
        return last[2]

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        watch_riders_of(obj)
        super().onDocumentRestored(obj)


def mechanism_of(motion: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return the mechanism of a motion or a requirement, and refuse any other object."""
    kind = Requirement if has_proxy(motion, Requirement) else Movement
    proxy_of(motion, kind, _MOTIONS).mechanism_values(motion)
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
