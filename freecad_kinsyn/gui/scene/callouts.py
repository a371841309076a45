"""Dimensions and legs' numbers in the 3D view, in front of the solids and legible on any background."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCADGui
import numpy as np
from pivy import coin

from ...core.model.dimensions import Dimension
from ...core.values import Floats
from ...files.colours import LEG_COLOURS
from ...files.drawing import hex_colour
from ..qt import QtCore, QtGui, QtWidgets
from .nodes import arrowhead, dots, group, lines, node, picture

_INK, _HALO = (0.85, 0.05, 0.5), (1.0, 1.0, 1.0)  # no link or curve has this ink
_HEAD = 0.025  # of the mechanism's size
_CENTRED = QtCore.Qt.AlignmentFlag.AlignCenter


def dimension_lines(dimension: Dimension, size: float) -> Any:
    """Return the lines and the arrowheads of a dimension, on a mechanism of some size."""
    line, drawn = dimension.line, []
    for colour, extra in ((_HALO, 2.0), (_INK, 0.0)):
        drawn += [lines(dimension.guides, colour, 1.5 + extra)] if dimension.guides else []
        drawn += [lines([line], colour, 3 + extra), dots(line[[0, -1]], colour, 6 + extra)]
    if (length := float(np.linalg.norm(np.diff(line, axis=0), axis=1).sum())) > 1e-6 * size:
        head = min(_HEAD * size, length / 3)
        drawn += [arrowhead(tip, tip - before, _INK, head) for tip, before in (line[:2], line[:-3:-1])]
    made = group(*drawn, kind=coin.SoAnnotation)
    made.setName("KinSynDimension")
    return made


def callout(line: Floats, text: str, seen_from: Floats) -> Any:
    """Return words on a leader from the middle of a polyline, on the side that keeps them clear of it.

    The columns of `seen_from` are the view's right, its up and the way to the viewer.
    """
    middle = line[[(len(line) - 1) // 2, len(line) // 2]].mean(axis=0)
    right, up, _ = (line[-1] - line[0]) @ seen_from
    return _at(middle, _card(text, to_left=right * up > 0))


def leg_number(number: int, place: Floats) -> Any:
    """Return a number on a disc of its leg's colour."""
    made = _at(place, _disc(number))
    made.setName(f"KinSynLeg{number}")
    return made


def _at(place: Floats, image: Any) -> Any:
    return group(node(coin.SoTranslation, translation=tuple(place.tolist())), image, kind=coin.SoAnnotation)


def _card(text: str, to_left: bool) -> Any:
    """Return words on a leader, which starts at a lower corner."""
    metrics = QtGui.QFontMetrics(_font())
    leader = metrics.height()
    box = QtCore.QRectF(1 if to_left else leader, 1, metrics.horizontalAdvance(text) + leader, leader + 6)
    width, height = int(box.width()) + leader + 1, int(box.height()) + leader + 1
    start, stop = ((width, height), box.bottomRight()) if to_left else ((0, height), box.bottomLeft())
    with _painting(image := _blank(width, height)) as painter:
        for colour, thickness in ((_HALO, 3.5), (_INK, 1.5)):
            painter.setPen(QtGui.QPen(QtGui.QColor(hex_colour(colour)), thickness))
            painter.drawLine(QtCore.QPointF(*start), stop)
        painter.setBrush(QtGui.QColor("white"))
        painter.drawRect(box)
        painter.setPen(QtGui.QColor("black"))
        painter.drawText(box, _CENTRED, text)
    return picture(image, horAlignment=coin.SoImage.RIGHT if to_left else coin.SoImage.LEFT)


def _disc(number: int) -> Any:
    side = QtGui.QFontMetrics(_font()).height() + 6
    box = QtCore.QRectF(1, 1, side - 2, side - 2)
    with _painting(image := _blank(side, side)) as painter:
        painter.setPen(QtGui.QColor("black"))
        painter.setBrush(QtGui.QColor(hex_colour(LEG_COLOURS[number])).lighter(125))
        painter.drawEllipse(box)
        painter.drawText(box, _CENTRED, str(number))
    return picture(image, horAlignment=coin.SoImage.CENTER, vertAlignment=coin.SoImage.HALF)


def _font() -> QtGui.QFont:
    font = QtGui.QFont(QtWidgets.QApplication.font())
    font.setBold(True)
    return font


def _blank(width: int, height: int) -> QtGui.QImage:
    """Return a clear image. The view counts the screen's own pixels, which are smaller than Qt's on a fine one."""
    ratio = FreeCADGui.getMainWindow().devicePixelRatioF()
    image = QtGui.QImage(round(ratio * width), round(ratio * height), QtGui.QImage.Format.Format_ARGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    return image


@contextmanager
def _painting(image: QtGui.QImage) -> Iterator[QtGui.QPainter]:
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
    painter.setFont(_font())
    try:
        yield painter
    finally:
        painter.end()
