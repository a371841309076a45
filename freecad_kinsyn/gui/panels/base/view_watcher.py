"""Hear of changes to how objects look."""

from __future__ import annotations

from collections.abc import Callable
from types import SimpleNamespace

import FreeCAD
import FreeCADGui


class ViewWatcher:
    """Calls `before_change` with an object and the name of a property of its view provider that is about to change.

    It stops listening while an object is given its view provider. FreeCAD would show a listener the half-made
    provider, which crashes when it is asked for its object, and keeps the Python class of its base for good.
    """

    def __init__(self, before_change: Callable[[FreeCAD.DocumentObject, str], None]) -> None:
        self._before_change, self._is_listening = before_change, False
        self._changes = SimpleNamespace(slotBeforeChangeObject=self._heard)
        self._new_objects = SimpleNamespace(slotCreatedObject=lambda _: self._listen(False))
        self._new_views = SimpleNamespace(slotCreatedObject=lambda _: self._listen(True))

    def start(self) -> None:
        """Start to listen."""
        FreeCAD.addDocumentObserver(self._new_objects)
        FreeCADGui.addDocumentObserver(self._new_views)
        self._listen(True)

    def stop(self) -> None:
        """It is safe to call twice."""
        FreeCAD.removeDocumentObserver(self._new_objects)
        FreeCADGui.removeDocumentObserver(self._new_views)
        self._listen(False)

    def _listen(self, wanted: bool) -> None:
        if wanted != self._is_listening:
            self._is_listening = wanted
            (FreeCADGui.addDocumentObserver if wanted else FreeCADGui.removeDocumentObserver)(self._changes)

    def _heard(self, view: FreeCADGui.ViewProviderDocumentObject, name: str) -> None:
        try:
            is_attached = view.Document is not None
        except (AttributeError, RuntimeError, FreeCAD.Base.FreeCADError):  # it belongs to no object
            is_attached = False
        if is_attached:
            self._before_change(view.Object, name)
