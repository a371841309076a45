"""What all view providers share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

import FreeCAD
import FreeCADGui

from ..core.values import Triple
from ..features.base.feature import Stateless
from .qt import QtWidgets
from .resources import icon_path
from .words import tr


class ViewProvider(Stateless):
    """An icon, and a panel on double-click."""

    ICON: ClassVar[str]

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        """Give an object its first look."""

    def restore(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        """Mend the look of an object that has been read from a file."""
        if len(getattr(view, "DiffuseColor", ())) > 1:
            # Faces with colours of their own are opaque until the transparency changes.
            clear, view.Transparency = view.Transparency, 0
            view.Transparency = clear

    def colour_faces(self, view: FreeCADGui.ViewProviderDocumentObject, colours: Sequence[Triple]) -> None:
        """Give each face a colour, and keep the transparency."""
        clear, view.DiffuseColor = view.Transparency, list(colours)
        view.Transparency = clear
        self.restore(view)

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Follow a change of one of the object's properties."""

    def getIcon(self) -> str:
        return icon_path(self.ICON)

    def doubleClicked(self, view: FreeCADGui.ViewProviderDocumentObject) -> bool:
        from .commands import edit_object

        edit_object(view.Object)
        return True

    def setupContextMenu(self, view: FreeCADGui.ViewProviderDocumentObject, menu: QtWidgets.QMenu) -> None:
        menu.addAction(tr("Edit…")).triggered.connect(lambda: self.doubleClicked(view))
