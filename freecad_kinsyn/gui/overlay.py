"""Meshes drawn in the 3D view that are no part of the document."""

from __future__ import annotations

from collections.abc import Iterable

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from ..core.numerics.mesh import Mesh
from ..core.values import Triple


class MeshOverlay:
    """Shows meshes until `remove` is called."""

    def __init__(
        self, document: FreeCAD.Document, meshes: Iterable[Mesh], where: FreeCAD.Placement, colour: Triple
    ) -> None:
        self._node = coin.SoSeparator()
        self._node.setName("KinSynPreview")
        transform, material, hints, picking = (
            coin.SoTransform(),
            coin.SoMaterial(),
            coin.SoShapeHints(),
            coin.SoPickStyle(),
        )
        transform.translation.setValue(*where.Base)
        transform.rotation.setValue(*where.Rotation.Q)
        material.diffuseColor.setValue(*colour)
        material.transparency.setValue(0.4)
        hints.creaseAngle.setValue(0.4)
        hints.vertexOrdering.setValue(coin.SoShapeHints.COUNTERCLOCKWISE)
        hints.shapeType.setValue(coin.SoShapeHints.SOLID)
        picking.style.setValue(coin.SoPickStyle.UNPICKABLE)
        for node in (transform, material, hints, picking):
            self._node.addChild(node)
        for mesh in meshes:
            points, faces = coin.SoCoordinate3(), coin.SoIndexedFaceSet()
            indices = np.column_stack([mesh.triangles, np.full(len(mesh.triangles), -1)]).ravel().tolist()
            points.point.setValues(0, len(mesh.points), mesh.points.tolist())
            faces.coordIndex.setValues(0, len(indices), indices)
            self._node.addChild(points)
            self._node.addChild(faces)
        views = FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")
        self._scenes = [view.getSceneGraph() for view in views]
        for scene in self._scenes:
            scene.ref()  # the view may be closed first
            scene.addChild(self._node)

    def remove(self) -> None:
        """Take the meshes out of every view."""
        while self._scenes:
            scene = self._scenes.pop()
            scene.removeChild(self._node)
            scene.unref()
