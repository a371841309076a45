"""View providers of linkages. Documents store these class names and this module's, so none may change."""

from __future__ import annotations

from functools import cache
from types import SimpleNamespace

import FreeCAD
import FreeCADGui
import numpy as np

from ..features.base.feature import has_proxy
from ..features.base.mechanism import LINK_COLOURS
from ..features.base.placing import is_replaying
from ..features.linkage import Linkage
from ..files.colours import EDGE_COLOUR, LEG_COLOURS, SINGULAR_COLOUR
from .backdrop import edge_colour
from .views import ANGULAR_DEFLECTION, ViewProviderEdges, ViewProviderRus, style_link


class ViewProviderFourBar(ViewProviderRus):
    """A bridge is clear enough to see the links under it."""

    ICON = "FourBar"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        for name, link in view.Object.Proxy.links(view.Object).items():
            link.ViewObject.Transparency = 60 * (name == "Bridge")
            if name == "Actuator":  # the input link has the orange
                link.ViewObject.ShapeColor = EDGE_COLOUR


class ViewProviderLinkage(ViewProviderRus):
    """Its links come and go with its sketch's, and are coloured by their roles unless the user has coloured them."""

    ICON = "Linkage"

    def attach(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().attach(view)
        _watch_redos()

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and obj.BuiltFrom and not is_replaying(obj.Document):
            for link in obj.Proxy.links(obj).values():
                view = link.ViewObject
                is_ours = any(np.allclose(view.ShapeColor[:3], each, atol=0.01) for each in LINK_COLOURS.values())
                if is_ours or view.AngularDeflection > ANGULAR_DEFLECTION:
                    style_link(link)
                    view.Transparency = 60 * (link.LinkRole == "Bridge")


@cache
def _watch_redos() -> None:
    """A redo brings a linkage back before its links, which FreeCAD 0.20 then draws outside it until it next changes."""

    def regroup(document: FreeCAD.Document) -> None:
        for obj in (each for each in document.Objects if has_proxy(each, Linkage)):
            obj.Visibility = obj.Visibility

    FreeCAD.addDocumentObserver(SimpleNamespace(slotRedoDocument=regroup))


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
                obj.Shape.SubShapes, (SINGULAR_COLOUR, edge_colour(), LEG_COLOURS[2], LEG_COLOURS[4]), strict=True
            )
            obj.ViewObject.LineColorArray = [colour for part, colour in parts for _ in part.Edges] or [SINGULAR_COLOUR]


class ViewProviderMotion(ViewProviderEdges):
    """A red path."""

    ICON = "Motion"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.LineColor = SINGULAR_COLOUR
