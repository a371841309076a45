"""Point the camera at what has been made."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from ...features.base.feature import has_proxy
from ..qt import QtCore, QtWidgets

_ABOVE = FreeCAD.Vector(0, 0, -1)
_TRIMETRIC = FreeCAD.Rotation(0.446015, 0.119509, 0.229575, 0.856787).multVec(_ABOVE)  # what File > New gives


_kept: set[str] = set()
"""The identifiers of the documents whose view direction is the user's."""


def keep_direction(document: FreeCAD.Document | None) -> None:
    """Note that a command starts. If its document holds anything, the view is never turned again."""
    if document is not None and document.Objects:
        _kept.add(document.Uid)


def frame_view(document: FreeCAD.Document) -> None:
    """Fit everything in the 3D view. For the first thing in a new document, the camera is also turned to suit it."""
    view = FreeCADGui.getDocument(document.Name).ActiveView
    if hasattr(view, "fitAll"):
        animated = view.isAnimationEnabled()
        view.setAnimationEnabled(False)
        if _is_as_new(view) and document.Uid not in _kept:
            if not all(obj.Proxy.lies_flat(obj) for obj in document.Objects if has_proxy(obj)):
                view.viewIsometric()
            elif all(map(has_proxy, document.RootObjects)):
                view.viewTop()
        view.fitAll()
        if free := _width_beside_panel():
            _clear_the_panel(view.getCameraNode(), free)
        else:
            _frame_if_covered(document.Name, tries=30)
        view.setAnimationEnabled(animated)


def frame_later_if_new(mechanism: FreeCAD.DocumentObject) -> None:
    """Frame the view once a new mechanism has its shapes, unless the camera has been turned by then."""
    document_name, name = mechanism.Document.Name, mechanism.Name

    def frame() -> None:
        if not (document := FreeCAD.listDocuments().get(document_name)) or not has_proxy(document.getObject(name)):
            return
        if not document.getObject(name).BuiltFrom:  # FreeCAD 26.3 runs timers while a slow shape is being made
            QtCore.QTimer.singleShot(50, frame)
        elif _is_as_new(FreeCADGui.getDocument(document_name).ActiveView):
            frame_view(document)

    QtCore.QTimer.singleShot(0, frame)


def _is_as_new(view: Any) -> bool:
    return hasattr(view, "fitAll") and any(view.getViewDirection().dot(each) > 0.9999 for each in (_ABOVE, _TRIMETRIC))


def _width_beside_panel() -> int:
    """From FreeCAD 1.1 the task panel lies over the view's right side. Return the pixels left of it, or else zero."""
    window = FreeCADGui.getMainWindow()
    area, panels = window.centralWidget(), window.findChildren(QtWidgets.QWidget, "KinSynPanel")
    if not (FreeCADGui.Control.activeDialog() and panels):
        return 0
    panel = max(panels, key=lambda each: each.isVisible())  # from 26.3 other documents may have hidden ones
    free: int = area.mapFromGlobal(panel.mapToGlobal(QtCore.QPoint())).x()
    return free if area.width() / 3 < free < area.width() else 0


def _frame_if_covered(name: str, tries: int, before: int = 0) -> None:
    """The first panel after FreeCAD starts takes a moment to slide over the view. Frame again once it has."""
    if name in FreeCAD.listDocuments() and FreeCADGui.Control.activeDialog():
        if (free := _width_beside_panel()) and free == before:
            frame_view(FreeCAD.getDocument(name))
        elif tries:
            QtCore.QTimer.singleShot(50, lambda: _frame_if_covered(name, tries - 1, free))


def _clear_the_panel(camera: Any, free: int) -> None:
    """Move what is fitted into the `free` pixels on the view's left."""
    if isinstance(camera, coin.SoOrthographicCamera):
        area = FreeCADGui.getMainWindow().centralWidget()
        width, height = area.width(), area.height()
        camera.height = camera.height.getValue() * min(width, height) / min(free, height)
        right = camera.orientation.getValue().multVec(coin.SbVec3f(1, 0, 0))
        shift = (width - free) / 2 * camera.height.getValue() / min(width, height)
        camera.position = camera.position.getValue() + right * shift
