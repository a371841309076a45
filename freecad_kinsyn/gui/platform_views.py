"""View providers of the other spatial machines. Documents store these names, so none may change."""

from __future__ import annotations

from string import digits
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from ..files.colours import EDGE_COLOUR, MACHINE_COLOURS, SINGULAR_COLOUR, VERDICT_COLOURS
from .annotated import Annotated
from .resources import icon_path
from .scene.nodes import dots
from .views import ANGULAR_DEFLECTION, ViewProviderEdges, ViewProviderRus
from .words import tr

_VERDICTS = {"met": tr("met"), "not met": tr("not met"), "undecided": tr("undecided")}


class ViewProviderMachine(ViewProviderRus):
    """Its icon has the name of its kind of object, which is how the object's own name starts."""

    def attach(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        self._kind = view.Object.Name.rstrip(digits)
        super().attach(view)

    def getIcon(self) -> str:
        return icon_path(getattr(self, "_kind", self.ICON))


class ViewProviderComparison(Annotated, ViewProviderEdges):
    """Clear workspaces, each in its machine's colour, with a legend."""

    ICON = "Comparison"

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        return self.legend(obj, obj.Proxy.colours(obj))

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.Transparency, view.LineWidth, view.Deviation, view.AngularDeflection = 55, 1, 0.1, ANGULAR_DEFLECTION
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        super().updateData(obj, name)
        if name == "BuiltFrom" and obj.Shape.Solids:
            solids = zip(obj.Shape.Solids, obj.Owners, strict=False)
            self.colour_faces(obj.ViewObject, [MACHINE_COLOURS[owner] for solid, owner in solids for _ in solid.Faces])


class ViewProviderRequirement(Annotated, ViewProviderEdges):
    """A clear region in the colour of its verdict, with a dot at the worst position."""

    ICON = "Requirement"

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        colour, verdict = VERDICT_COLOURS.get(obj.Verdict, EDGE_COLOUR), _VERDICTS.get(obj.Verdict, "")
        return [
            dots(np.array([tuple(obj.WorstPosition)]), colour, 9),
            *self.legend(obj, [(f"{obj.Label}: {verdict}", colour)], False),
        ]

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.Transparency, view.Lighting = 60, "Two side"
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        super().updateData(obj, name)
        if name == "BuiltFrom" and getattr(obj, "Verdict", None):
            obj.ViewObject.ShapeColor = VERDICT_COLOURS[obj.Verdict]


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
