"""View providers. Documents store these class names and this module's, so none may change."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from ..features.base.mechanism import link_colour
from ..features.workspace import face_colours
from ..files.colours import COLLISION_COLOUR, EDGE_COLOUR, SINGULAR_COLOUR, WORKSPACE_COLOUR, piece_colour
from .annotated import Annotated
from .backdrop import edge_colour, suit_background
from .provider import ViewProvider
from .scene.camera import frame_later_if_new
from .scene.nodes import marks
from .words import length, tr

ANGULAR_DEFLECTION = 12
"""The most that KinSyn gives any shape, in degrees. FreeCAD's default is 28.5."""


class ViewProviderRus(ViewProvider):
    """Shows the links inside a mechanism, and deletes them with it."""

    ICON = "Rus"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        if "Group" in (view.getEnumerationsOfProperty("DisplayMode") or ()):
            view.DisplayMode = "Group"
        frame_later_if_new(view.Object)
        for name, link in view.Object.Proxy.links(view.Object).items():
            style_link(link)
            link.ViewObject.Transparency = 70 if name == "Platform" else 0  # or it would hide what it can reach

    def attach(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        show_as_group(view)
        self.marks = coin.SoSwitch()
        self.marks.setName("KinSynExtras")
        view.RootNode.addChild(self.marks)

    def restore(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().restore(view)
        self.updateData(view.Object, "CollisionPoints")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Mark each collision, in front of the parts that hide it."""
        if name == "CollisionPoints" and hasattr(self, "marks"):
            self.marks.removeAllChildren()
            if points := getattr(obj, name, None):
                self.marks.addChild(marks(np.array(list(map(tuple, points))), tr("Collision"), COLLISION_COLOUR))
            self.onChanged(obj.ViewObject, "Visibility")

    def onChanged(self, view: FreeCADGui.ViewProviderDocumentObject, name: str) -> None:
        if name == "Visibility" and hasattr(self, "marks"):
            self.marks.whichChild = coin.SO_SWITCH_ALL if view.Visibility else coin.SO_SWITCH_NONE

    def onDelete(self, view: FreeCADGui.ViewProviderDocumentObject, _: object) -> bool:
        for link in view.Object.Proxy.links(view.Object).values():
            link.Document.removeObject(link.Name)
        return True


class _ColouredByLimit(ViewProvider):
    """Each face has the colour of its leg and limit."""

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and len(getattr(obj, "FaceLimits", ())) == len(obj.Shape.Faces) > 0:
            self.colour_faces(obj.ViewObject, face_colours(obj))


class ViewProviderWorkspace(Annotated, _ColouredByLimit):
    """Clear enough to see the platform through. A Rotobot's has a legend of its working modes."""

    ICON = "Workspace"

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        modes = dict.fromkeys(getattr(obj, "PieceModes", ()))
        return self.legend(obj, [(tr("Mode {}", mode), piece_colour(mode)) for mode in modes])

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        _finish(view)
        view.ShapeColor, view.LineColor, view.Transparency = WORKSPACE_COLOUR, EDGE_COLOUR, 15
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """The edges of thousands of triangles would hide their colours."""
        super().updateData(obj, name)
        if name == "MadeBy" and obj.MadeBy == "faceted" and obj.ViewObject.DisplayMode == "Flat Lines":
            obj.ViewObject.DisplayMode = "Shaded"


class ViewProviderVertexSpaces(_ColouredByLimit):
    """Clear enough to see several inside each other."""

    ICON = "VertexSpaces"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        _finish(view)
        view.DisplayMode, view.Transparency = "Shaded", 65
        self.updateData(view.Object, "BuiltFrom")


class ViewProviderOrientationWorkspace(ViewProviderWorkspace):
    """Without the edges of its triangles."""

    ICON = "OrientationWorkspace"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.DisplayMode = "Shaded"


class ViewProviderEdges(ViewProvider):
    """Bold lines."""

    ICON = "Edges"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        _finish(view)
        view.LineColor, view.LineWidth, view.Deviation, view.AngularDeflection = edge_colour(), 2, 0.02, 5

    def restore(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().restore(view)
        suit_background(view)


class ViewProviderDataSheet(ViewProviderEdges):
    """The lines of travel, with their ends marked."""

    ICON = "DataSheet"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.PointSize, view.PointColor = 6, edge_colour()


class ViewProviderSections(ViewProviderEdges):
    """Clear faces, and red singularity curves."""

    ICON = "Sections"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.ShapeColor, view.Transparency = WORKSPACE_COLOUR, 50
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and not obj.Shape.isNull():
            outlines, curves = (len(part.Edges) for part in obj.Shape.SubShapes)
            obj.ViewObject.LineColorArray = [edge_colour()] * outlines + [SINGULAR_COLOUR] * curves


class ViewProviderTrajectory(ViewProviderEdges):
    """A path, with a red mark at each flagged row."""

    ICON = "Trajectory"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.PointSize = 7
        self.updateData(view.Object, "BuiltFrom")

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "BuiltFrom" and not obj.Shape.isNull():
            ends, marks = (len(part.Vertexes) for part in obj.Shape.SubShapes)
            obj.ViewObject.PointColorArray = [edge_colour()] * ends + [SINGULAR_COLOUR] * marks


class ViewProviderClearance(Annotated, ViewProviderEdges):
    """A line across the least gap, whose ends show through the parts."""

    ICON = "Clearance"

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        gap = obj.LeastClearance.Value
        text, colour = (length(gap), WORKSPACE_COLOUR) if gap else (tr("Collision"), COLLISION_COLOUR)
        return [marks(np.array(list(map(tuple, obj.Points))), text, colour)] if obj.Points else []


class ViewProviderLoads(ViewProviderEdges):
    """The line of the greatest joint force."""

    ICON = "Loads"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        view.LineColor = SINGULAR_COLOUR


class ViewProviderSingularSurface(ViewProvider):
    """Red from both sides."""

    ICON = "SingularSurface"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        view.ShapeColor, view.Lighting, view.DisplayMode = SINGULAR_COLOUR, "Two side", "Shaded"


def show_as_group(view: FreeCADGui.ViewProviderDocumentObject) -> None:
    """Have a mechanism's view hold its links. That works only until FreeCAD has attached the view's first proxy."""
    if not view.hasExtension("Gui::ViewProviderGeoFeatureGroupExtensionPython"):
        view.addExtension("Gui::ViewProviderGeoFeatureGroupExtensionPython")


def _matt(view: FreeCADGui.ViewProviderDocumentObject) -> None:
    """Take off the shine with which FreeCAD 1.0 shows any face that looks at the camera as white."""
    if hasattr(view, "ShapeAppearance"):
        material = view.ShapeAppearance[0]
        material.SpecularColor = (0.04, 0.04, 0.04)
        view.ShapeAppearance = material


def style_link(link: FreeCAD.DocumentObject) -> None:
    """Give one of a mechanism's links its first look."""
    _finish(link.ViewObject)
    link.ViewObject.ShapeColor = link_colour(link)


def _finish(view: FreeCADGui.ViewProviderDocumentObject) -> None:
    view.LineWidth, view.PointSize, view.Deviation, view.AngularDeflection = 1, 1, 0.1, ANGULAR_DEFLECTION
    view.Visibility = True
    _matt(view)
