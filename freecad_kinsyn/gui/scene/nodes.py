"""Pieces of scene graph for lines, shaded meshes and legends."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD
import numpy as np
from pivy import coin

from ...core.values import Floats, Integers, Triple, unit
from ...files.drawing import hex_colour
from ..qt import QtGui, QtWidgets


def group(*nodes: Any, kind: Any = coin.SoSeparator) -> Any:
    """Return a node that holds others."""
    holder = kind()
    for each in nodes:
        holder.addChild(each)
    return holder


def node(kind: Any, **fields: Any) -> Any:
    """Return a node with some fields set."""
    made = kind()
    for name, value in fields.items():
        getattr(made, name).setValue(*value if isinstance(value, tuple) else [value])
    return made


def placed(where: FreeCAD.Placement) -> Any:
    """Return the transform of a placement."""
    return node(coin.SoTransform, translation=tuple(where.Base), rotation=where.Rotation.Q)


def coordinates(points: Floats) -> Any:
    """Return ``(n, 3)`` points."""
    made = coin.SoCoordinate3()
    made.point.setValues(0, len(points), points.tolist())
    return made


def unlit(colour: Triple) -> Any:
    """Return the state for drawing in one flat colour."""
    lighting = node(coin.SoLightModel, model=coin.SoLightModel.BASE_COLOR)
    return group(lighting, node(coin.SoBaseColor, rgb=tuple(colour)), kind=coin.SoGroup)


def triangle_set(triangles: Integers) -> Any:
    """Return ``(n, 3)`` triangles between the coordinates in force."""
    return _indexed(coin.SoIndexedFaceSet(), np.pad(triangles, ((0, 0), (0, 1)), constant_values=-1))


def lines(polylines: Sequence[Floats], colour: Triple, width: float, pattern: int = 0xFFFF) -> Any:
    """Return some ``(n, 3)`` polylines."""
    stops, style = np.cumsum(list(map(len, polylines))), node(coin.SoDrawStyle, lineWidth=width, linePattern=pattern)
    indices = np.insert(np.arange(stops[-1]), stops, -1)
    return group(coordinates(np.vstack(polylines)), style, unlit(colour), _indexed(coin.SoIndexedLineSet(), indices))


def dots(points: Floats, colour: Triple, size: float) -> Any:
    """Return ``(n, 3)`` points, some pixels wide."""
    return group(coordinates(points), node(coin.SoDrawStyle, pointSize=size), unlit(colour), coin.SoPointSet())


def label(text: str, place: Floats, colour: Triple) -> Any:
    """Return words that start at a point, in front of everything."""
    shift, font = (
        node(coin.SoTranslation, translation=tuple(place.tolist())),
        node(coin.SoFont, name="Arial:Bold", size=14),
    )
    return group(shift, font, unlit(colour), node(coin.SoText2, string=text), kind=coin.SoAnnotation)


def marks(points: Floats, text: str, colour: Triple) -> Any:
    """Return bold dots in front of everything, with words at the first."""
    unpickable = node(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE)
    return group(unpickable, dots(points, colour, 14), label(f"   {text}", points[0], colour), kind=coin.SoAnnotation)


def arrow(start: Floats, step: Floats, colour: Triple, head: float) -> Any:
    """Return an arrow in front of everything. Its `head` is so many millimetres long, or half of a short `step`."""
    size = float(np.linalg.norm(step))
    head = min(head, size / 2)
    shaft = np.array([start, start + step * (1 - head / size / 2)])
    return group(lines([shaft], colour, 3), arrowhead(start + step, step, colour, head), kind=coin.SoAnnotation)


def arrowhead(tip: Floats, direction: Floats, colour: Triple, length: float) -> Any:
    """Return a cone that points in a direction."""
    turn = FreeCAD.Rotation(FreeCAD.Vector(0, 1, 0), FreeCAD.Vector(*direction))
    middle = FreeCAD.Placement(FreeCAD.Vector(*(tip - length / 2 * unit(direction))), turn)
    return group(unlit(colour), placed(middle), node(coin.SoCone, height=length, bottomRadius=length / 3))


def picture(image: QtGui.QImage, **alignment: int) -> Any:
    """Return an image of 32 bits a pixel that faces the viewer, and keeps its size on the screen."""
    pixels = np.frombuffer(bytes(image.constBits()), np.uint32).reshape(image.height(), image.width())[::-1]
    channels, colours = (4, pixels << 8 | pixels >> 24) if image.hasAlphaChannel() else (3, pixels & 0xFFFFFF)
    made = node(coin.SoImage, **alignment)
    made.set(f"image {image.width()} {image.height()} {channels} {' '.join(map(str, colours.ravel().tolist()))}")
    return made


def sheet(grid: Floats, colour: Triple) -> Any:
    """Return a clear surface through an ``(m, n, 3)`` grid, with every fourth of its lines."""
    mesh = node(coin.SoQuadMesh, verticesPerColumn=grid.shape[0], verticesPerRow=grid.shape[1])
    hints = node(coin.SoShapeHints, creaseAngle=1.0, vertexOrdering=coin.SoShapeHints.COUNTERCLOCKWISE)
    surface = group(
        coordinates(grid.reshape(-1, 3)), hints, node(coin.SoMaterial, diffuseColor=colour, transparency=0.75), mesh
    )
    return group(lines([*grid[::4], *grid.swapaxes(0, 1)[::4]], colour, 1), surface)


def shaded(points: Floats, triangles: Integers, colours: Floats) -> Any:
    """Return triangles with a colour at each point, behind any lines on them."""
    shades = coin.SoBaseColor()
    shades.rgb.setValues(0, len(colours), colours.tolist())
    binding = node(coin.SoMaterialBinding, value=coin.SoMaterialBinding.PER_VERTEX_INDEXED)
    return group(
        coin.SoPolygonOffset(), unlit((0, 0, 0)), shades, binding, coordinates(points), triangle_set(triangles)
    )


def legend(entries: Sequence[tuple[str, Triple]], at_top: bool, slot: int) -> Any:
    """Return names beside patches of their colours, on a card that stays at an edge of the view, from the left."""
    metrics = QtGui.QFontMetrics(font := QtWidgets.QApplication.font())
    line = metrics.height() + 2
    width = 3 * line + max(metrics.horizontalAdvance(name) for name, _ in entries)
    card = QtGui.QImage(width, line * len(entries) + line // 2, QtGui.QImage.Format.Format_RGB32)
    card.fill(QtGui.QColor("#f4f4f4"))
    painter = QtGui.QPainter(card)
    painter.setFont(font)
    painter.setPen(QtGui.QColor("black"))
    for row, (name, colour) in enumerate(entries):
        top = line // 4 + row * line
        painter.fillRect(line // 2, top + 3, 3 * line // 2, line - 6, QtGui.QColor(hex_colour(colour)))
        painter.drawText(5 * line // 2 - 2, top + 1 + metrics.ascent(), name)
    painter.end()
    image = picture(card, vertAlignment=coin.SoImage.TOP if at_top else coin.SoImage.BOTTOM)
    screen = node(coin.SoOrthographicCamera, viewportMapping=coin.SoCamera.LEAVE_ALONE, nearDistance=0.5, farDistance=2)
    corner = node(coin.SoTranslation, translation=(-0.98 + slot % 4 / 2, 0.97 if at_top else -0.97, 0))
    gate, drawn = coin.SoCallback(), group(coin.SoResetTransform(), screen, corner, image, kind=coin.SoAnnotation)
    gate.setCallback(_open_for_drawing)
    switch = group(drawn, kind=coin.SoSwitch)
    switch.whichChild = coin.SO_SWITCH_INHERIT
    return group(gate, switch)


def _open_for_drawing(_: object, action: Any) -> None:
    """Keep a legend from Fit all, and from picking, where its camera would misdirect the ray for all that follows."""
    drawing = action.isOfType(coin.SoGLRenderAction.getClassTypeId())
    if action.getState().isElementEnabled(coin.SoSwitchElement.getClassStackIndex()):
        coin.SoSwitchElement.set(action.getState(), 0 if drawing else coin.SO_SWITCH_NONE)


def _indexed(made: Any, indices: Integers) -> Any:
    made.coordIndex.setValues(0, indices.size, indices.ravel().tolist())
    return made
