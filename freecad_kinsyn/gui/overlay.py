"""Triangles and lines drawn in the 3D view that are no part of the document."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from ..core.numerics.mesh import Mesh
from ..core.numerics.tessellation import Tessellation
from ..core.values import Floats, Integers, Triple
from ..jobs.colours import EDGE_COLOUR


class Overlay:
    """Shows what is added to it, in a frame, until `remove` is called."""

    def __init__(self, document: FreeCAD.Document, where: FreeCAD.Placement) -> None:
        self._root, transform, picking = coin.SoSeparator(), coin.SoTransform(), coin.SoPickStyle()
        self._root.setName("KinSynPreview")
        transform.translation.setValue(*where.Base)
        transform.rotation.setValue(*where.Rotation.Q)
        picking.style.setValue(coin.SoPickStyle.UNPICKABLE)
        self._root.addChild(transform)
        self._root.addChild(picking)
        self._top: Floats | None = None
        views = FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")
        self._scenes = [view.getSceneGraph() for view in views]
        for scene in self._scenes:
            scene.ref()  # the view may be closed first
            scene.addChild(self._root)

    def add_mesh(self, mesh: Mesh, colours: Sequence[Triple], transparency: float = 0.15) -> None:
        """Add triangles, in the colours of their walls."""
        group, hints = self._group(mesh.points), coin.SoShapeHints()
        hints.creaseAngle.setValue(0.5)
        hints.vertexOrdering.setValue(coin.SoShapeHints.COUNTERCLOCKWISE)
        group.addChild(hints)
        group.addChild(coin.SoPolygonOffset())  # behind the lines on it
        if isinstance(mesh, Tessellation):
            group.addChild(normals := coin.SoNormal())
            normals.vector.setValues(0, len(mesh.normals), mesh.normals.tolist())
        for wall in np.unique(mesh.walls):
            group.addChild(material := coin.SoMaterial())
            material.diffuseColor.setValue(*colours[wall])
            material.transparency.setValue(transparency)
            triangles = mesh.triangles[mesh.walls == wall]
            group.addChild(_indexed(coin.SoIndexedFaceSet(), np.pad(triangles, ((0, 0), (0, 1)), constant_values=-1)))

    def add_lines(self, polylines: Sequence[Floats], colour: Triple = EDGE_COLOUR, width: float = 1.0) -> None:
        """Add polylines of one colour."""
        if polylines:
            group = self._group(np.vstack(polylines))
            style, lighting, shade = coin.SoDrawStyle(), coin.SoLightModel(), coin.SoBaseColor()
            style.lineWidth.setValue(width)
            lighting.model.setValue(coin.SoLightModel.BASE_COLOR)
            shade.rgb.setValue(*colour)
            stops = np.cumsum(list(map(len, polylines)))
            for node in (
                style,
                lighting,
                shade,
                _indexed(coin.SoIndexedLineSet(), np.insert(np.arange(stops[-1]), stops, -1)),
            ):
                group.addChild(node)

    def add_caption(self, text: str) -> None:
        """Write over the top of all that has been added, in a colour that shows on light and dark."""
        if self._top is not None:
            group, shift = coin.SoAnnotation(), coin.SoTranslation()
            font, shade, label = coin.SoFont(), coin.SoBaseColor(), coin.SoText2()
            shift.translation.setValue(*self._top)
            font.name.setValue("Arial:Bold")
            font.size.setValue(20)
            shade.rgb.setValue(1.0, 0.55, 0.0)
            label.string.setValue(text)
            label.justification.setValue(coin.SoText2.CENTER)
            for node in (shift, font, shade, label):
                group.addChild(node)
            self._root.addChild(group)

    def remove(self) -> None:
        """Take everything out of every view."""
        while self._scenes:
            scene = self._scenes.pop()
            scene.removeChild(self._root)
            scene.unref()

    def _group(self, points: Floats) -> Any:
        group, coordinates = coin.SoSeparator(), coin.SoCoordinate3()
        coordinates.point.setValues(0, len(points), points.tolist())
        group.addChild(coordinates)
        self._root.addChild(group)
        if len(points):
            low, high = points.min(axis=0), points.max(axis=0)
            top = np.append((low + high)[:2] / 2, high[2] + 0.3 * np.linalg.norm((high - low)[:2]))
            self._top = top if self._top is None or top[2] > self._top[2] else self._top
        return group


def _indexed(node: Any, indices: Integers) -> Any:
    node.coordIndex.setValues(0, indices.size, indices.ravel().tolist())
    return node
