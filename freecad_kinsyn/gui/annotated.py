"""The base of view providers that draw more than their object's shape."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from ..core.errors import KinSynError
from ..core.values import Triple
from ..files.colours import EDGE_COLOUR
from .backdrop import legible
from .preferences import LEGENDS, preference
from .provider import ViewProvider
from .scene.nodes import group, legend, node


class Annotated(ViewProvider):
    """Draws more than the shape, for as long as the object is on show."""

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        """Return the nodes, in the object's own frame."""
        return []

    def legend(
        self, obj: FreeCAD.DocumentObject, entries: Sequence[tuple[str, Triple]], at_top: bool = True
    ) -> list[Any]:
        """Return a legend beside those of older objects, if there are entries and the user wants legends."""
        if not entries or not preference(LEGENDS):
            return []
        self.legend_edge = edge = "top" if at_top else "bottom"
        older = (getattr(each.ViewObject, "Proxy", None) for each in obj.Document.Objects if each.ID < obj.ID)
        return [legend(entries, at_top, sum(getattr(each, "legend_edge", "") == edge for each in older))]

    def colour_layers(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Triple]]:
        """Give the edges of each part of a shape its entry of ``LayerColours``. Return the names with the colours."""
        colours: list[Triple] = [legible(tuple(each)) for each in obj.LayerColours]
        parts = list(zip(obj.Shape.SubShapes, colours, strict=False))
        obj.ViewObject.LineColorArray = [colour for part, colour in parts for _ in part.Edges] or [EDGE_COLOUR]
        return list(zip(obj.LayerNames, colours[: len(parts)], strict=False))

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        self.annotate(view.Object)

    def restore(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().restore(view)
        self.annotate(view.Object)

    def attach(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        self.switch = coin.SoSwitch()
        self.switch.setName("KinSynExtras")
        view.RootNode.addChild(self.switch)
        self.onChanged(view, "Visibility")

    def onChanged(self, view: FreeCADGui.ViewProviderDocumentObject, name: str) -> None:
        if name == "Visibility" and hasattr(self, "switch"):
            self.switch.whichChild = coin.SO_SWITCH_ALL if view.Visibility else coin.SO_SWITCH_NONE

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        super().updateData(obj, name)
        if name in ("BuiltFrom", "Shape"):
            self.annotate(obj)

    def annotate(self, obj: FreeCAD.DocumentObject) -> None:
        """Draw the extras afresh."""
        if hasattr(self, "switch"):
            self.switch.removeAllChildren()
            if getattr(obj, "BuiltFrom", "") and not obj.Shape.isNull():
                with suppress(KinSynError, AttributeError):  # in the middle of an undo, or of opening a document
                    self.switch.addChild(
                        group(node(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE), *self.extras(obj))
                    )
