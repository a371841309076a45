"""Where objects are, and keeping them with their mechanisms when a container moves.

FreeCAD recomputes nothing when a Part is moved, or when an object is dragged into one or out of it. So this watches.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

import FreeCAD
import numpy as np

from ...core.model.poses import Pose
from ...core.values import Triple

_TOLERANCE = 1e-10  # in millimetres and radians; only rounding is less


def outer_placement(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return where the containers around an object put the frame that its own placement is in."""
    container = obj.getParentGeoFeatureGroup()
    return global_placement(container) if container else FreeCAD.Placement()


def global_placement(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return where an object is in its document."""
    return outer_placement(obj) * obj.Placement


def pose_of(placement: FreeCAD.Placement) -> Pose:
    """Return a placement as the core's pose."""
    matrix = np.reshape(placement.toMatrix().A, (4, 4))
    return Pose(matrix[:3, 3], matrix[:3, :3])


def link_poses(parts: Mapping[str, FreeCAD.DocumentObject]) -> dict[str, Pose]:
    """Return where some objects are in their container."""
    return {name: pose_of(part.Placement) for name, part in parts.items()}


def is_at(obj: FreeCAD.DocumentObject, where: FreeCAD.Placement) -> bool:
    """Tell whether an object is at a placement in its document."""
    return is_same_place(where, global_placement(obj))


def is_same_place(one: FreeCAD.Placement, other: FreeCAD.Placement) -> bool:
    """Tell whether two placements differ only by rounding."""
    step = one.inverse() * other
    return bool(max(step.Base.Length, *map(abs, step.Rotation.Q[:3])) < _TOLERANCE)


def is_replaying(document: FreeCAD.Document) -> bool:
    """Tell whether FreeCAD is putting saved values back, one by one: in opening, pasting, undoing or redoing."""
    return bool(document.Restoring or document.Importing or document.Transacting)


def faces_up(obj: FreeCAD.DocumentObject) -> bool:
    """Tell whether an object's z axis is the document's."""
    return bool(global_placement(obj).Rotation.multVec(FreeCAD.Vector(0, 0, 1)).z > 0.999)


def gravity_in_base(mechanism: FreeCAD.DocumentObject, in_document: Triple) -> Triple:
    """Return a gravity that is given in the document's axes, in those of a mechanism's base."""
    turned = global_placement(mechanism).Rotation.inverted().multVec(FreeCAD.Vector(*in_document))
    x, y, z = (round(each, 6) + 0.0 for each in turned)
    return x, y, z


def is_container_move(obj: FreeCAD.DocumentObject, changed: str) -> bool:
    """Tell whether the change of a property has moved a container, or has put something into it or taken it out."""
    is_move = changed in ("Placement", "Group") and obj.hasExtension("App::GeoFeatureGroupExtension")
    return is_move and not is_replaying(obj.Document)


@cache
def watch_containers() -> None:
    """Start watching. It is safe to call twice."""
    FreeCAD.addDocumentObserver(_ContainerObserver())


class _ContainerObserver:
    """FreeCAD calls these methods, for every document."""

    def slotChangedObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if is_container_move(obj, name):
            for each in _ours(obj.Document):
                each.Proxy.keep_in_place(each)
                if _reads_placements(each, inside=obj if name == "Placement" else None):
                    each.touch()

    def slotActivateDocument(self, document: FreeCAD.Document) -> None:
        """A document that has just been opened may have been saved with an object left behind."""
        if not is_replaying(document):
            for each in _ours(document):
                each.Proxy.keep_in_place(each)


def _ours(document: FreeCAD.Document) -> list[FreeCAD.DocumentObject]:
    return [obj for obj in document.Objects if hasattr(getattr(obj, "Proxy", None), "keep_in_place")]


def _reads_placements(obj: FreeCAD.DocumentObject, inside: FreeCAD.DocumentObject | None) -> bool:
    """Tell whether an object follows where others are, and whether it or one of them moves with a container."""
    sources = obj.Proxy.followed(obj)
    moved = (inside == each or inside in each.InListRecursive for each in (obj, *sources))
    return bool(sources) and (inside is None or any(moved))
