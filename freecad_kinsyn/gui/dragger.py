"""A handle in the 3D view that moves and turns a body in its plane."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import FreeCAD
import numpy as np
from pivy import coin

from ..core.numerics.plane import as_rows, heading
from ..core.values import Triple
from .nodes import coordinates, group, node, triangle_set, unlit
from .overlay import Overlay
from .qt import QtCore

_IDLE, _HELD = (0.1, 0.45, 0.95), (1.0, 0.8, 0.1)


class PlaneDragger:
    """Its disc moves and its ring turns. It calls `moved` with x, y and the angle in degrees, rounded a little."""

    def __init__(self, document: FreeCAD.Document, where: FreeCAD.Placement, moved: Callable[[Triple], None]) -> None:
        self._overlay, self._moved, self._size = Overlay(document, where, "KinSynDragger"), moved, 1.0
        self._mover, self._turner = coin.SoTranslate2Dragger(), coin.SoRotateDiscDragger()
        self._scale, follow = coin.SoScale(), coin.SoTranslation()
        for dragger, part, (inner, outer) in (
            (self._mover, "translator", (0, 0.3)),
            (self._turner, "rotator", (0.8, 1)),
        ):
            for suffix, colour in (("", _IDLE), ("Active", _HELD)):
                dragger.setPart(part + suffix, _ring(inner, outer, colour))
                dragger.setPart("feedback" + suffix, coin.SoSeparator())
        follow.translation.connectFrom(self._mover.translation)
        picking, lift = coin.SoPickStyle(), node(coin.SoTranslation, translation=(0, 0, 0.05))
        self._overlay.root.addChild(group(picking, self._scale, lift, self._mover, follow, self._turner))
        self._seen = self._fields()
        self._timer = QtCore.QTimer()  # looking now and then keeps a slow preview out of Coin's event handling
        self._timer.timeout.connect(self._look)
        self._timer.start(25)

    def show(self, pose: Triple, size: float) -> None:
        """Put the handle at a pose of a mechanism of some size, unless it is being held."""
        if not (self._mover.isActive.getValue() or self._turner.isActive.getValue()):
            self._size = size
            self._scale.scaleFactor.setValue(*[size / 9] * 3)
            self._mover.translation.setValue(9 * pose[0] / size, 9 * pose[1] / size, 0)
            self._turner.rotation.setValue(coin.SbVec3f(0, 0, 1), math.radians(pose[2]))
            self._pose, self._seen = pose, self._fields()

    def remove(self) -> None:
        """Take it out of every view."""
        self._timer.stop()
        self._overlay.remove()

    def _fields(self) -> tuple[Any, Any]:
        return self._mover.translation.getValue().getValue(), self._turner.rotation.getValue().getValue()

    def _look(self) -> None:
        if (fields := self._fields()) != self._seen:
            (shift, turn), (x, y, angle) = fields, self._pose
            if shift != self._seen[0]:
                x, y = (round(each * self._size / 9, 3 - math.floor(math.log10(self._size))) for each in shift[:2])
            if turn != self._seen[1]:
                angle = round(math.remainder(math.degrees(2 * math.atan2(turn[2], turn[3])), 360), 1)
            self._pose, self._seen = (x, y, angle), fields
            self._moved(self._pose)


def _ring(inner: float, outer: float, colour: Triple) -> Any:
    """Return a flat ring, with a pointer along x unless it is a disc."""
    rim = heading(np.linspace(0, 2 * np.pi, 49))
    points = np.concatenate([inner * rim, outer * rim, outer * np.array([0.95 - 0.25j, 1.45, 0.95 + 0.25j])])
    steps = np.arange(48)[:, None, None] + np.array([[0, 49, 50], [0, 50, 1]])
    triangles = np.vstack([steps.reshape(-1, 3), *[[98, 99, 100]] * (inner > 0)])
    return group(unlit(colour), coordinates(as_rows(points, 0)), triangle_set(triangles))
