"""Triangles and lines drawn in the 3D view that are no part of the document."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from ...core.model.dimensions import Dimension
from ...core.model.rotations import matrix_from_quaternion
from ...core.numerics.solids.mesh import Mesh
from ...core.numerics.solids.tessellation import Tessellation
from ...core.values import Floats, Triple, unit
from ...files.colours import EDGE_COLOUR
from .callouts import callout, dimension_lines, leg_number
from .nodes import coordinates, group, label, lines, node, placed, triangle_set, unlit

_INK = 1.0, 0.55, 0.0  # it shows on light and dark


class Overlay:
    """Shows what is added to it, in a frame, until `remove` is called."""

    def __init__(self, document: FreeCAD.Document, where: FreeCAD.Placement, name: str = "KinSynPreview") -> None:
        self.root = group(placed(where), node(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE))
        self.root.setName(name)
        self._top: Floats | None = None
        views = FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")
        self._camera = where.Rotation.inverted() * (views[0].getCameraOrientation() if views else where.Rotation)
        self._scenes = [view.getSceneGraph() for view in views]
        for scene in self._scenes:
            scene.ref()  # the view may be closed first
            scene.addChild(self.root)

    def add_mesh(self, mesh: Mesh, colours: Sequence[Triple], transparency: float = 0.15) -> None:
        """Add triangles, in the colours of their walls."""
        hints = node(coin.SoShapeHints, creaseAngle=0.5, vertexOrdering=coin.SoShapeHints.COUNTERCLOCKWISE)
        holder = group(coordinates(mesh.points), hints, coin.SoPolygonOffset())  # behind the lines on it
        if isinstance(mesh, Tessellation):
            holder.addChild(normals := coin.SoNormal())
            normals.vector.setValues(0, len(mesh.normals), mesh.normals.tolist())
        for wall in np.unique(mesh.walls):
            holder.addChild(node(coin.SoMaterial, diffuseColor=tuple(colours[wall]), transparency=transparency))
            holder.addChild(triangle_set(mesh.triangles[mesh.walls == wall]))
        self._add(holder, mesh.points)

    def add_lines(
        self, polylines: Sequence[Floats], colour: Triple = EDGE_COLOUR, width: float = 1.0, dashed: bool = False
    ) -> None:
        """Add polylines of one colour."""
        if polylines:
            self._add(lines(polylines, colour, width, 0xFF3C if dashed else 0xFFFF), np.vstack(polylines))

    def add_names(self, places: Mapping[str, Floats]) -> None:
        """Write names near their points, on the side away from the middle of them all."""
        points = np.array(list(places.values()))
        shifts = 0.04 * np.linalg.norm(np.ptp(points, axis=0)) * unit(points - points.mean(axis=0) + 1e-9)
        for name, place in zip(places, points + shifts, strict=True):
            self.root.addChild(label(name, place, _INK))

    def add_leg_numbers(self, places: Mapping[int, Floats]) -> None:
        """Write each number at its point."""
        for number, place in places.items():
            self.root.addChild(leg_number(number, place))

    def add_dimension(self, dimension: Dimension, size: float) -> None:
        """Draw a length or an angle of a mechanism of some size."""
        self.root.addChild(dimension_lines(dimension, size))

    def add_callout(self, line: Floats, text: str) -> None:
        """Write beside a polyline, on a card."""
        self.root.addChild(callout(line, text, matrix_from_quaternion(np.array(self._camera.Q))))

    def add_caption(self, text: str) -> None:
        """Write over the top of all that has been added."""
        if self._top is not None:
            shift, font = (
                node(coin.SoTranslation, translation=tuple(self._top)),
                node(coin.SoFont, name="Arial:Bold", size=20),
            )
            words = node(coin.SoText2, string=text, justification=coin.SoText2.CENTER)
            self.root.addChild(group(shift, font, unlit(_INK), words, kind=coin.SoAnnotation))

    def remove(self) -> None:
        """Take everything out of every view."""
        while self._scenes:
            scene = self._scenes.pop()
            scene.removeChild(self.root)
            scene.unref()

    def _add(self, child: Any, points: Floats) -> None:
        self.root.addChild(child)
        if len(points):
            low, high = points.min(axis=0), points.max(axis=0)
            top = np.append((low + high)[:2] / 2, high[2] + 0.3 * np.linalg.norm((high - low)[:2]))
            self._top = top if self._top is None or top[2] > self._top[2] else self._top
