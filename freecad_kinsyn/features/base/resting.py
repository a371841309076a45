"""Where the user's objects would be if no mechanism had moved them.

A lid may give a synthesis its poses, and also ride on the part that is made from it. The synthesis sees the lid at
rest, so posing the part does not change the synthesis. So it is with joints that are picked on a rider.
"""

from __future__ import annotations

import FreeCAD

from .placing import outer_placement
from .riders import link_of, way_back


def carrier_of(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return the rider that an object is, is inside, or is attached to."""
    if link_of(obj):
        return obj
    holder = _support(obj) or obj.getParentGeoFeatureGroup()
    return holder and carrier_of(holder)


def to_rest(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return the move, in the document, that takes an object back from where any link has carried it."""
    if (rider := carrier_of(obj)) is None:
        return FreeCAD.Placement()
    return outer_placement(rider) * way_back(rider) * outer_placement(rider).inverse()


def _support(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return what an object is attached to. FreeCAD 1.0 renamed the property."""
    if "MapMode" not in obj.PropertiesList or obj.MapMode == "Deactivated":
        return None
    supports = getattr(obj, "AttachmentSupport", None) or getattr(obj, "Support", None)
    return supports[0][0] if supports else None
