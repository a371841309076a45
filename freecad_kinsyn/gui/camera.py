"""Point the camera at what has been made."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from ..features.feature import has_proxy
from .qt import QtCore, QtWidgets

_ABOVE = FreeCAD.Vector(0, 0, -1)
_TRIMETRIC = FreeCAD.Rotation(0.446015, 0.119509, 0.229575, 0.856787).multVec(_ABOVE)  # what File > New gives


def frame_view(document: FreeCAD.Document) -> None:
    """Fit everything in the 3D view. A camera that is as a new document's is first turned to suit what it shows."""
    view = FreeCADGui.getDocument(document.Name).ActiveView
    if hasattr(view, "fitAll"):
        animated = view.isAnimationEnabled()
        view.setAnimationEnabled(False)
        if _is_as_new(view):
            if not all(obj.Proxy.lies_flat(obj) for obj in document.Objects if has_proxy(obj)):
                view.viewIsometric()
            elif all(map(has_proxy, document.RootObjects)):
                view.viewTop()
        view.fitAll()
        _clear_the_panel(view.getCameraNode())
        view.setAnimationEnabled(animated)


def frame_later_if_new(document: FreeCAD.Document) -> None:
    """Frame the view once the running macro or command is done, unless the camera has been turned by then."""
    name = document.Name

    def frame() -> None:
        if name in FreeCAD.listDocuments() and _is_as_new(FreeCADGui.getDocument(name).ActiveView):
            frame_view(FreeCAD.getDocument(name))

    QtCore.QTimer.singleShot(0, frame)


def _is_as_new(view: Any) -> bool:
    return hasattr(view, "fitAll") and any(view.getViewDirection().dot(each) > 0.9999 for each in (_ABOVE, _TRIMETRIC))


def _clear_the_panel(camera: Any) -> None:
    """From FreeCAD 1.1 the task panel lies over the view's right side. Move what is fitted into the rest."""
    window = FreeCADGui.getMainWindow()
    area, panel = window.centralWidget(), window.findChild(QtWidgets.QWidget, "KinSynPanel")
    if not (FreeCADGui.Control.activeDialog() and panel and isinstance(camera, coin.SoOrthographicCamera)):
        return
    width, height = area.width(), area.height()
    free = area.mapFromGlobal(panel.mapToGlobal(QtCore.QPoint())).x()
    if width / 3 < free < width:
        camera.height = camera.height.getValue() * min(width, height) / min(free, height)
        right = camera.orientation.getValue().multVec(coin.SbVec3f(1, 0, 0))
        shift = (width - free) / 2 * camera.height.getValue() / min(width, height)
        camera.position = camera.position.getValue() + right * shift
