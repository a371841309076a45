"""View providers of the Rotobot and the zero-torsion platforms. Documents store these names, so none may change."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ..jobs.colours import SINGULAR_COLOUR
from .views import ViewProviderEdges, ViewProviderRus


class ViewProviderRotobot(ViewProviderRus):
    """The same as any mechanism."""

    ICON = "Rotobot"


class ViewProviderZeroTorsion(ViewProviderRus):
    """Its platform is clear enough to see the centre's paths through."""

    ICON = "ZeroTorsion"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        if platform := view.Object.Proxy.links(view.Object).get("Platform"):
            platform.ViewObject.Transparency = 45


class ViewProviderDomes(ViewProviderEdges):
    """Clear, and each in a colour of its own."""

    ICON = "Domes"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.DisplayMode, view.Transparency, view.Lighting, view.Deviation = "Shaded", 60, "Two side", 0.1
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and not obj.Shape.isNull():
            parts = zip(obj.Shape.SubShapes, obj.Proxy.colours(obj).values(), strict=False)
            self.colour_faces(obj.ViewObject, [colour for part, colour in parts for _ in part.Faces])


class ViewProviderTiltMap(ViewProviderEdges):
    """Red paths."""

    ICON = "TiltMap"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.LineColor = SINGULAR_COLOUR
