"""What the objects that take a mechanism through a motion share."""

from __future__ import annotations

from abc import abstractmethod

import FreeCAD

from ...core.analysis.clearance.course import Course
from .analysis import Analysis
from .digests import CacheKey
from .feature import Values
from .mechanism import clear_stale_analyses


class Movement(Analysis):
    """It can say where the links are all along it, so other objects can follow it."""

    @abstractmethod
    def course(self, obj: FreeCAD.DocumentObject) -> Course:
        """Return the frames of the links that move, in the mechanism's base frame."""

    def course_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        """Return everything that the course depends on."""
        return self.cache_key(obj)

    @abstractmethod
    def pose_values(self, obj: FreeCAD.DocumentObject, place: float, /) -> Values:
        """Return the values that put the mechanism at a place of the course."""

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        super().clear(obj)
        clear_stale_analyses(obj)
