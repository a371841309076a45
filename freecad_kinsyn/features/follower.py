"""Objects that are computed from a mechanism and lie in its base frame."""

from __future__ import annotations

from abc import abstractmethod
from contextlib import suppress
from typing import Any

import FreeCAD
import Part

from ..core.errors import InputError
from ..core.spatial.rus import RusDesign
from .feature import Feature, digest, global_placement, outer_placement, proxy_of
from .fields import Field, Kind, Role
from .rus import Rus
from .rus_fields import design_from

MECHANISM = Field("Mechanism", Kind.LINK, "Base", "The 6-RUS that this follows")


class Follower(Feature):
    """Makes its shape again only when its `question` has changed, so posing the mechanism costs nothing."""

    @classmethod
    def create_for(cls, mechanism: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
        """Add one beside a mechanism, without computing it."""
        proxy_of(mechanism, Rus, "a 6-RUS")
        obj = cls.create(mechanism.Document)
        if container := mechanism.getParentGeoFeatureGroup():
            container.addObject(obj)
        obj.Mechanism = mechanism
        obj.setEditorMode("Placement", Role.RESULT.value)
        return obj

    @abstractmethod
    def question(self, obj: FreeCAD.DocumentObject) -> tuple[Any, ...]:
        """Return everything that the shape depends on."""

    @abstractmethod
    def answer(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        """Return the checked solids in the mechanism's base frame, and set the results."""

    def design(self, obj: FreeCAD.DocumentObject) -> RusDesign:
        """Return the mechanism's design."""
        return design_from(proxy_of(obj.Mechanism, Rus, "a 6-RUS as Mechanism").values(obj.Mechanism))

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        if (question := digest(*self.question(obj))) != obj.BuiltFrom:
            obj.Shape = Part.Compound(self.answer(obj))
            obj.BuiltFrom = question
        self._follow(obj)

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        obj.Shape, obj.BuiltFrom = Part.Shape(), ""

    def drop_if_stale(self, obj: FreeCAD.DocumentObject) -> None:
        """Clear a shape that the mechanism has outdated, and move one that it has not."""
        with suppress(InputError):
            if digest(*self.question(obj)) == obj.BuiltFrom:
                return self._follow(obj)
        return self.clear(obj)

    def _follow(self, obj: FreeCAD.DocumentObject) -> None:
        where = outer_placement(obj).inverse() * global_placement(obj.Mechanism)
        if obj.Placement != where:
            obj.Placement = where
