"""A property that holds some of the user's solids, as links to their objects."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import FreeCAD
import numpy as np

from ...core.errors import InputError, prefixed
from ...core.synthesis.obstacles import DEFLECTION, Skin
from ...shapes.carried import Carried, relocated
from .feature import has_proxy
from .picks_field import DELETED, PicksField
from .placing import global_placement
from .resting import to_rest
from .riders import shape_in_document

_MOST_TRIANGLES = 200_000


@dataclass(frozen=True)
class PickedSolid:
    """One solid of an object. Two are equal if they have the same label, form and place."""

    label: str
    fingerprint: bytes
    carried: Carried = field(compare=False)

    def skin(self) -> Skin:
        """Return its triangles."""
        triangles, _, errors = self.carried.facets(DEFLECTION)
        if (count := len(triangles)) > _MOST_TRIANGLES:
            raise InputError(f"{self.label} takes {count} triangles, of {_MOST_TRIANGLES} at most; use a simpler shape")
        is_inside_out = np.linalg.det(triangles - triangles[0, 0]).sum() < 0
        return Skin(self.label, triangles[:, ::-1] if is_inside_out else triangles, bool(errors.any()))


@dataclass(frozen=True)
class SolidsField(PicksField):
    """Its picks are whole objects: a face stands for its object, and a feature of a Body for the Body."""

    EXPECTED = "a solid, a Body, a Part or a Link"

    def solids(self, obj: FreeCAD.DocumentObject) -> tuple[PickedSolid, ...]:
        """Return them at rest, in the object's own frame.

        Raises
        ------
        InputError
            If a pick has gone, or has no solid.
        """
        with prefixed(InputError, f"{self.keyword}: "):
            if DELETED in self.read(obj):
                raise InputError("one of its objects has been deleted; pick it again, or clear it")
            return tuple(solid for linked in self.objects(obj) for solid in _solids_of(linked, global_placement(obj)))

    def _listed(self, value: Any) -> list[tuple[Any, str]]:
        return [(_whole(target), "") for target, _ in super()._listed(value)]


def _whole(target: FreeCAD.DocumentObject | str) -> FreeCAD.DocumentObject | str:
    container = None if isinstance(target, str) else target.getParentGeoFeatureGroup()
    return container if container and container.TypeId == "PartDesign::Body" else target


def _solids_of(linked: FreeCAD.DocumentObject, frame: FreeCAD.Placement) -> list[PickedSolid]:
    if any(hasattr(each, "LinkName") for each in (linked, *linked.OutListRecursive)) or has_proxy(linked):
        raise InputError(f"{linked.Label} is KinSyn's own, or depends on a mechanism; pick solids of your own")
    if "Touched" in linked.State and not linked.Document.Recomputing:
        linked.recompute(True)
    if not (solids := shape_in_document(linked).Solids if hasattr(linked, "Placement") else []):
        raise InputError(f"{linked.Label} has no solid")
    move = frame.inverse() * to_rest(linked)
    carried = (Carried(linked.Label, "", relocated(solid, move)) for solid in solids)
    return [PickedSolid(linked.Label, each.fingerprint(), each) for each in carried]
