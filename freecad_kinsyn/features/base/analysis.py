"""Objects that are computed from a mechanism and lie in its base frame."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ClassVar, TypeVar

import FreeCAD
import Part

from ...core.errors import InputError, KinSynError, NoAnswerError
from . import hooks
from .digests import CacheKey
from .feature import Feature, Solid, Values, has_proxy, proxy_of
from .fields import Role
from .mechanism import Mechanism
from .placing import global_placement

_Result = TypeVar("_Result")


class Analysis(Feature):
    """Makes its shape again only when its `cache_key` has changed, so posing the mechanism costs nothing.

    `OF` is the kind of mechanism that it follows.
    """

    OF: ClassVar[type[Mechanism]]

    @classmethod
    def suits(cls, mechanism: FreeCAD.DocumentObject) -> bool:
        """Tell whether it makes sense for an object."""
        return has_proxy(mechanism, cls.OF)

    @classmethod
    def create_for(cls, mechanism: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
        """Add one beside a mechanism, without computing it."""
        proxy_of(mechanism, cls.OF, cls.OF.WORDS)
        obj = cls.create(mechanism.Document)
        if container := mechanism.getParentGeoFeatureGroup():
            container.addObject(obj)
        obj.Mechanism = mechanism
        obj.setEditorMode("Placement", Role.RESULT.value)
        return obj

    @abstractmethod
    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        """Return everything that the shape depends on."""

    @abstractmethod
    def compute(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        """Return what to `show`, in the mechanism's base frame, and set the results."""

    def show(self, obj: FreeCAD.DocumentObject, parts: list[Any] | None) -> None:
        """Show some shapes, or nothing."""
        obj.Shape = Part.Shape() if parts is None else Part.Compound(parts)

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return obj.Mechanism is None or bool(obj.Mechanism.Proxy.lies_flat(obj.Mechanism))

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return []

    def mechanism_values(self, obj: FreeCAD.DocumentObject) -> Values:
        """Return the values of the mechanism's fields."""
        if obj.Mechanism is None:
            raise InputError(f"{obj.Label} has lost the mechanism that it follows; set its Mechanism, or delete it")
        proxy: Mechanism = proxy_of(obj.Mechanism, self.OF, f"{self.OF.WORDS} as Mechanism")
        return proxy.values(obj.Mechanism)

    def sliding_inputs(self, obj: FreeCAD.DocumentObject) -> list[bool]:
        """Tell of each of the mechanism's inputs whether it slides."""
        self.mechanism_values(obj)  # which says if the mechanism has been lost
        proxy: Mechanism = obj.Mechanism.Proxy
        return proxy.model(obj.Mechanism).sliding_inputs

    def in_background(self, obj: FreeCAD.DocumentObject, work: Callable[[], _Result]) -> _Result:
        """Do work of the core's, with progress and Cancel if the window is open."""
        with hooks.watch(f"Computing {obj.Label}") as monitor:
            return monitor.wait_for(work)

    def frame(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
        """Return where the shape's own frame is in the base frame."""
        return FreeCAD.Placement()

    def place(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement | None:
        if has_proxy(getattr(obj, "Mechanism", None), self.OF):
            with suppress(KinSynError):  # a design that has no frame has no shape to place either
                return global_placement(obj.Mechanism) * self.frame(obj)
        return None

    def build(self, obj: FreeCAD.DocumentObject) -> None:
        if not self.is_built_from(obj, key := self.cache_key(obj)):
            self.show(obj, self.compute(obj))
            self.mark_built(obj, key)
        self.keep_in_place(obj)

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        self.show(obj, None)
        obj.BuiltFrom = ""
        self.store(obj, {field.keyword: field.nothing for field in self.FIELDS if field.role is not Role.INPUT})

    def drop_if_stale(self, obj: FreeCAD.DocumentObject) -> None:
        """Clear a shape that the mechanism has outdated, and move one that it has not."""
        with self.writing():
            with suppress(InputError, NoAnswerError):
                if self.is_built_from(obj, self.cache_key(obj)):
                    return self.keep_in_place(obj)
            return self.clear(obj)
