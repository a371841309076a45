"""Where the user's objects would be if no mechanism had moved them.

A lid may give a synthesis its poses, and also ride on the part that is made from it. The synthesis sees the lid at
rest, so posing the part does not change the synthesis.
"""

from __future__ import annotations

import FreeCAD

from .placing import outer_placement
from .riders import link_of, way_back


def to_rest(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return the move, in the document, that takes an object back from where any link has carried it.

    An object moves with a rider if it is that rider, is inside it, or is attached to it.
    """
    if link_of(obj):
        outer = outer_placement(obj)
        return outer * way_back(obj) * outer.inverse()
    holder = _support(obj) or obj.getParentGeoFeatureGroup()
    return to_rest(holder) if holder else FreeCAD.Placement()


def _support(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return what an object is attached to. FreeCAD 1.0 renamed the property."""
    if "MapMode" not in obj.PropertiesList or obj.MapMode == "Deactivated":
        return None
    supports = getattr(obj, "AttachmentSupport", None) or getattr(obj, "Support", None)
    return supports[0][0] if supports else None
