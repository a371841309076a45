"""View providers of linkages. Documents store these class names and this module's, so none may change."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ..files.colours import EDGE_COLOUR, LEG_COLOURS, SINGULAR_COLOUR
from .views import ViewProviderEdges, ViewProviderRus


class ViewProviderFourBar(ViewProviderRus):
    """A bridge is clear enough to see the links under it."""

    ICON = "FourBar"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        for name, link in view.Object.Proxy.links(view.Object).items():
            link.ViewObject.Transparency = 60 * (name == "Bridge")
            if name == "Actuator":  # the input link has the orange
                link.ViewObject.ShapeColor = EDGE_COLOUR


class ViewProviderOpenChain(ViewProviderRus):
    """The same as any mechanism."""

    ICON = "OpenChain"


class ViewProviderCouplerCurves(ViewProviderEdges):
    """Red curves, a blue fixed centrode and a yellow moving one."""

    ICON = "CouplerCurves"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.LineColor = SINGULAR_COLOUR
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and not obj.Shape.isNull():
            parts = zip(
                obj.Shape.SubShapes, (SINGULAR_COLOUR, EDGE_COLOUR, LEG_COLOURS[2], LEG_COLOURS[4]), strict=True
            )
            obj.ViewObject.LineColorArray = [colour for part, colour in parts for _ in part.Edges] or [SINGULAR_COLOUR]


class ViewProviderMotion(ViewProviderEdges):
    """A red path."""

    ICON = "Motion"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.LineColor = SINGULAR_COLOUR
