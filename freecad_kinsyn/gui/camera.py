"""Point the camera at what has been made."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ..features.feature import Feature
from .qt import QtCore


def frame_view(document: FreeCAD.Document) -> None:
    """Fit everything in the 3D view. Leave the view from above that a new document starts with, unless all is flat."""
    view = FreeCADGui.getDocument(document.Name).ActiveView
    if hasattr(view, "fitAll"):
        animated = view.isAnimationEnabled()
        view.setAnimationEnabled(False)
        if _from_above(view) and not _all_flat(document):
            view.viewIsometric()
        view.fitAll()
        view.setAnimationEnabled(animated)


def frame_later_if_new(document: FreeCAD.Document) -> None:
    """Frame the view once the running macro or command is done, unless the camera has been turned by then."""
    name = document.Name

    def frame() -> None:
        if name in FreeCAD.listDocuments() and _from_above(FreeCADGui.getDocument(name).ActiveView):
            frame_view(FreeCAD.getDocument(name))

    QtCore.QTimer.singleShot(0, frame)


def _all_flat(document: FreeCAD.Document) -> bool:
    return all(obj.Proxy.lies_flat(obj) for obj in document.Objects if isinstance(getattr(obj, "Proxy", None), Feature))


def _from_above(view: FreeCADGui.View3DInventor | None) -> bool:
    return view is not None and hasattr(view, "getViewDirection") and view.getViewDirection().z < -0.999
