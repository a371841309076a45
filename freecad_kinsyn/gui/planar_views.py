"""View providers of planar objects. Documents store these class names and this module's, so none may change."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from ..core.errors import KinSynError
from ..core.numerics.plane.points import as_rows
from ..core.values import Floats
from ..features.loci_sketch import sketches_of
from ..files.colours import LEG_COLOURS, WORKSPACE_COLOUR
from .annotated import Annotated
from .backdrop import edge_colour, legible, suit_background
from .provider import ViewProvider
from .scene.nodes import shaded
from .views import ViewProviderEdges, ViewProviderRus, ViewProviderSections
from .words import number, tr

_FREE_COLOUR = (0.35, 0.85, 0.3)
_RAMP = np.array([(0.27, 0.0, 0.33), (0.23, 0.32, 0.55), (0.13, 0.57, 0.55), (0.37, 0.79, 0.38), (0.99, 0.91, 0.14)])


class ViewProviderPlanar(ViewProviderRus):
    """The same as any mechanism."""

    ICON = "Planar"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        if platform := view.Object.Proxy.links(view.Object).get("Platform"):
            platform.ViewObject.Transparency = 55


class ViewProviderPlanarWorkspace(ViewProviderEdges):
    """Clear faces. Each vertex space has the colour of its leg."""

    ICON = "PlanarWorkspace"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.ShapeColor, view.Transparency, view.Lighting = WORKSPACE_COLOUR, 65, "Two side"
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and not obj.Shape.isNull():
            view, parts = obj.ViewObject, obj.Shape.SubShapes
            if len(parts) > 1 or len(set(view.DiffuseColor)) > 1:
                colours = LEG_COLOURS.values() if len(parts) > 1 else [WORKSPACE_COLOUR]
                self.colour_faces(
                    view, [colour for part, colour in zip(parts, colours, strict=False) for _ in part.Faces]
                )


class ViewProviderFreeRegion(ViewProviderEdges):
    """A clear green face, in front of a workspace in the same plane."""

    ICON = "FreeRegion"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.ShapeColor, view.Transparency, view.Lighting = _FREE_COLOUR, 50, "Two side"


class ViewProviderWorkspaceStack(ViewProviderSections):
    """The same as the sections of any workspace."""

    ICON = "WorkspaceStack"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.Transparency, view.LineWidth, view.Lighting = 80, 1.5, "Two side"


class ViewProviderLoci(Annotated, ViewProviderEdges):
    """Each layer in its colour, with a legend. The sketches are its children in the tree, and hide with it."""

    ICON = "Loci"

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        return self.legend(obj, self.colour_layers(obj))

    def claimChildren(self) -> list[FreeCAD.DocumentObject]:
        return sketches_of(self.obj) if hasattr(self, "obj") else []

    def attach(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().attach(view)
        self.obj = view.Object

    def onChanged(self, view: FreeCADGui.ViewProviderDocumentObject, name: str) -> None:
        super().onChanged(view, name)
        if name == "Visibility" and not (view.Object.Document.Restoring or view.Object.Document.Importing):
            for sketch in self.claimChildren():
                sketch.Visibility = view.Visibility

    def onDelete(self, view: FreeCADGui.ViewProviderDocumentObject, _: object) -> bool:
        for sketch in sketches_of(view.Object):
            sketch.Document.removeObject(sketch.Name)
        return True


class ViewProviderLociSketch(ViewProvider):
    """In its layer's colour. It opens in the Sketcher, like any sketch."""

    ICON = "Loci"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        view.LineWidth, view.Deviation, view.AngularDeflection, view.PointSize = 2, 0.02, 5, 3
        self.updateData(view.Object, "BuiltFrom")

    def restore(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        suit_background(view)

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and obj.BuiltFrom:
            with suppress(KinSynError, AttributeError):
                for layer in obj.Proxy.drawing(obj):
                    obj.ViewObject.LineColor = obj.ViewObject.PointColor = legible(layer.colour)

    def getIcon(self) -> None:  # type: ignore[override]
        return None

    def doubleClicked(self, view: FreeCADGui.ViewProviderDocumentObject) -> bool:
        FreeCADGui.getDocument(view.Object.Document.Name).setEdit(view.Object.Name)
        return True


class ViewProviderConditioningMap(Annotated, ViewProviderEdges):
    """Dark at a singularity and yellow at the best, with the contour in white."""

    ICON = "ConditioningMap"

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        samples, (outline, contour) = obj.Proxy.samples(obj), obj.Shape.SubShapes
        obj.ViewObject.LineColorArray = [edge_colour()] * len(outline.Edges) + [(1.0, 1.0, 1.0)] * len(contour.Edges)
        levels = np.linspace(1, 0, 6)
        scale = [
            (tr("Conditioning {}", number(level, 1)), tuple(colour))
            for level, colour in zip(levels, _shades(levels).tolist(), strict=True)
        ]
        points = as_rows(samples.points, -1e-3 * samples.at.design.size)
        return [
            shaded(points, samples.triangles, _shades(samples.values)),
            *self.legend(obj, scale, at_top=False),
        ]


def _shades(values: Floats) -> Floats:
    return np.column_stack([np.interp(values, np.linspace(0, 1, len(_RAMP)), channel) for channel in _RAMP.T])
