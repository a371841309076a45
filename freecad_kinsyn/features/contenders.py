"""The shapes that a clearance or an envelope is about, and the pairs of them that count."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import FreeCAD

from ..core.analysis.clearance.pairing import Joining
from ..core.errors import InputError
from ..shapes.carried import Carried, relocated
from .base.feature import has_proxy
from .base.mechanism import Mechanism
from .base.placing import global_placement
from .base.riders import placed_by_expression, riders_of, shape_in_document

Objects = Sequence[FreeCAD.DocumentObject]


class Contenders:
    """A mechanism's links and riders. Those that are `shown`, and of those the `moving`, are what counts by default."""

    def __init__(self, mechanism: FreeCAD.DocumentObject) -> None:
        proxy: Mechanism = mechanism.Proxy
        self._mechanism, self._links = mechanism, list(proxy.links(mechanism).values())
        self._joining = Joining(proxy.model(mechanism), proxy.link_names(mechanism)[0])
        self._carriers = {link: link for link in self._links} | dict(riders_of(mechanism))
        self._led = placed_by_expression(mechanism)
        self.shown = [each for each in self._carriers if each.Visibility and has_faces(each)]
        self.moving = [each for each in self.shown if self._body(each)]

    def surroundings(self) -> list[FreeCAD.DocumentObject]:
        """Return the user's other objects on show that could be obstacles: the outermost that have faces."""
        objects = (each for each in self._mechanism.Document.Objects if each.Visibility and not has_proxy(each))
        found = [each for each in objects if each not in self._carriers and not self._fault(each) and has_faces(each)]
        return [each for each in found if _stands_alone(each, {*found, *self._carriers})]

    def chosen(self, parts: Objects) -> Objects:
        """Return some parts, which must be the mechanism's, or else all that move."""
        for part in parts:
            if part not in self._carriers:
                raise InputError(f"parts: {part.Label} does not ride on {self._mechanism.Label}; attach it to a link")
        if not (parts or self.moving):
            raise InputError(f"there is nothing to check: {self._mechanism.Label} shows no part that moves")
        return parts or self.moving

    def pairs(
        self, parts: Objects, against: Objects, itself: bool, excuse_joined: bool
    ) -> list[tuple[FreeCAD.DocumentObject, FreeCAD.DocumentObject]]:
        """Return the pairs of some parts, or else of all that move, with obstacles and perhaps with the mechanism."""
        chosen = self.chosen(parts)
        for obstacle in against:
            if fault := self._fault(obstacle):
                raise InputError(f"against: {obstacle.Label} {fault}")
        others = [*against, *([*self.shown, *parts] if itself or not against else ())]
        pairs: dict[frozenset[FreeCAD.DocumentObject], tuple[FreeCAD.DocumentObject, FreeCAD.DocumentObject]] = {}
        for one, other in product(chosen, others):
            bodies = self._body(one), self._body(other)
            are_own = one in self._links and other in self._links
            is_excused = (are_own or excuse_joined) and other in self._carriers and self._joining.are_joined(*bodies)
            if bodies[0] != bodies[1] and not is_excused:
                pairs.setdefault(frozenset((one, other)), (one, other))
        if not pairs:
            raise InputError("there is nothing to check: no two of these parts move against each other unjoined")
        return list(pairs.values())

    def carried(self, obj: FreeCAD.DocumentObject) -> Carried:
        """Return an object's shape in the frame of its link, or in the base frame if it stands still."""
        if not has_faces(obj):
            raise InputError(f"{obj.Label} has no faces to measure")
        body = self._body(obj)
        frame = global_placement(self._carriers[obj] if body else self._mechanism)
        return Carried(obj.Label, body, relocated(shape_in_document(obj), frame.inverse()))

    def _body(self, obj: FreeCAD.DocumentObject) -> str:
        return self._joining.body(self._carriers[obj].LinkName) if obj in self._carriers else ""

    def _fault(self, obstacle: FreeCAD.DocumentObject) -> str:
        """Say why an object is neither a part of the mechanism nor sure to stand still, if it is not."""
        if obstacle in self._carriers:
            return ""
        if obstacle in self._led:
            return "is placed by an expression that follows the mechanism; attach it to a link, or remove that"
        if any(each in self._carriers for each in _containers(obstacle)):
            return "is inside a part that rides on the mechanism; give that part"
        if any(obstacle in _containers(each) for each in self._carriers):
            return "holds parts of the mechanism; give the obstacles inside it one by one"
        return ""


def has_faces(obj: FreeCAD.DocumentObject) -> bool:
    """Tell whether an object has a surface. A datum plane, which has no end, has none."""
    shape = shape_in_document(obj) if hasattr(obj, "Placement") else None
    return shape is not None and not shape.isNull() and bool(shape.Faces) and shape.BoundBox.DiagonalLength < 1e50


def _containers(obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    container = obj.getParentGeoFeatureGroup()
    return [container, *_containers(container)] if container else []


def _stands_alone(obj: FreeCAD.DocumentObject, others: set[FreeCAD.DocumentObject]) -> bool:
    """Tell whether an object is a solid of its own: not inside one of some others, nor in anything hidden."""
    is_covered = any(each in others or not each.Visibility for each in _containers(obj))
    return not is_covered and bool(shape_in_document(obj).Solids)
