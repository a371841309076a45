"""View providers. Documents store these class names and this module's, so none may change."""

from __future__ import annotations

from typing import ClassVar

import FreeCAD
import FreeCADGui

from ..features.feature import Stateless
from ..features.rus import Rus, link_colour
from ..features.vertex_spaces import LEG_COLOURS, VertexSpaces
from ..features.workspace import Workspace
from ..jobs.export import WORKSPACE_COLOUR
from .camera import frame_later_if_new
from .qt import QtWidgets, icon_path


class ViewProvider(Stateless):
    """An icon, and a panel on double-click."""

    ICON: ClassVar[str]

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        """Give an object its first look."""

    def restore(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        """Mend the look of an object that has been read from a file."""

    def getIcon(self) -> str:
        return icon_path(self.ICON)

    def doubleClicked(self, view: FreeCADGui.ViewProviderDocumentObject) -> bool:
        from .commands import edit_object

        edit_object(view.Object)
        return True

    def setupContextMenu(self, view: FreeCADGui.ViewProviderDocumentObject, menu: QtWidgets.QMenu) -> None:
        menu.addAction("Edit…").triggered.connect(lambda: self.doubleClicked(view))


class ViewProviderRus(ViewProvider):
    """Shows the links inside the mechanism, and deletes them with it."""

    ICON = "Rus"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        view.DisplayMode = "Group"
        frame_later_if_new(view.Object.Document)
        for name, link in view.Object.Proxy.links(view.Object).items():
            _finish(link.ViewObject)
            link.ViewObject.ShapeColor = link_colour(name)

    def attach(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        if not view.hasExtension("Gui::ViewProviderGeoFeatureGroupExtensionPython"):
            view.addExtension("Gui::ViewProviderGeoFeatureGroupExtensionPython")

    def onDelete(self, view: FreeCADGui.ViewProviderDocumentObject, _: object) -> bool:
        for link in view.Object.Proxy.links(view.Object).values():
            link.Document.removeObject(link.Name)
        return True


class ViewProviderWorkspace(ViewProvider):
    """Clear enough to see the platform through."""

    ICON = "Workspace"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        _finish(view)
        view.ShapeColor, view.LineColor, view.Transparency = WORKSPACE_COLOUR, (0.05, 0.2, 0.4), 45


class ViewProviderVertexSpaces(ViewProvider):
    """One colour for each leg."""

    ICON = "VertexSpaces"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        _finish(view)
        view.DisplayMode, view.Transparency = "Shaded", 75
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and len(obj.Shape.Solids) == len(getattr(obj, "Legs", ())) > 0:
            view, solids = obj.ViewObject, zip(obj.Legs, obj.Shape.Solids, strict=True)
            clear = view.Transparency
            view.DiffuseColor = [LEG_COLOURS[leg] for leg, solid in solids for _ in solid.Faces]
            view.Transparency = clear
            self.restore(view)

    def restore(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        """Faces with colours of their own are opaque until the transparency changes."""
        clear, view.Transparency = view.Transparency, 0
        view.Transparency = clear


_PROVIDERS = {Rus: ViewProviderRus, Workspace: ViewProviderWorkspace, VertexSpaces: ViewProviderVertexSpaces}


def dress(obj: FreeCAD.DocumentObject) -> None:
    """Restore an object's look, or give it one if it is new or was saved without a window."""
    view = obj.ViewObject
    if view is None:
        return
    if isinstance(view.Proxy, ViewProvider):
        view.Proxy.restore(view)
    else:
        view.Proxy = provider = _PROVIDERS[type(obj.Proxy)]()
        provider.style(view)
        view.Visibility = True


def _finish(view: FreeCADGui.ViewProviderDocumentObject) -> None:
    view.LineWidth, view.PointSize, view.Deviation, view.AngularDeflection = 1, 1, 0.1, 12
    view.Visibility = True
