"""A property that holds a region, as links to the user's faces and sketches."""

from __future__ import annotations

from dataclasses import dataclass

import FreeCAD
import numpy as np
import Part

from ...core.errors import InputError, prefixed
from ...core.synthesis.regions import PivotRegion
from ...shapes.pivot_regions import face_outlines
from .picks_field import PicksField, find_pick, pick_name
from .placing import global_placement, outer_placement, pose_of
from .resting import to_rest


@dataclass(frozen=True)
class RegionField(PicksField):
    """Its picks are flat faces and closed outlines."""

    EXPECTED = 'a sketch, a face such as (box, "Face6")'

    def region(self, obj: FreeCAD.DocumentObject) -> PivotRegion | None:
        """Return the region as it is now, in the object's own frame, or None if nothing is picked.

        Raises
        ------
        InputError
            If a pick has gone, or is no flat face or closed outline.
        """
        with prefixed(InputError, f"{self.keyword}: "):
            faces = [face for pick in self.read(obj) for face in _region_of(obj, pick).faces]
        return PivotRegion(tuple(faces)) if faces else None


def _region_of(obj: FreeCAD.DocumentObject, pick: str) -> PivotRegion:
    linked, element = find_pick(obj.Document, pick)
    if linked is None:
        raise InputError("what it was drawn on has been deleted; pick another region, or clear it")
    with prefixed(InputError, f"{pick_name(linked.Label, element)}: "):
        shape = Part.getShape(linked, element, needSubElement=True)
        if element and shape.isNull():
            raise InputError("there is no such face; pick it again")
        into_own_frame = pose_of(global_placement(obj).inverse() * to_rest(linked) * outer_placement(linked))
        region = PivotRegion.of(face_outlines(shape))
        return region.moved(lambda corners: np.round(into_own_frame.apply(corners), 9))  # the same after any posing
