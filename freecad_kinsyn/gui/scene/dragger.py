"""Handles in the 3D view that move and turn a body."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import FreeCAD
import numpy as np
from pivy import coin

from ...core.numerics.plane.points import as_rows, heading
from ...core.values import Floats, Triple
from ...files.colours import AXIS_COLOURS
from ..qt import QtCore
from .nodes import coordinates, group, node, triangle_set, unlit
from .overlay import Overlay

_IDLE, _HELD = (0.1, 0.45, 0.95), (1.0, 0.8, 0.1)


class Dragger(ABC):
    """Some of Coin's draggers, which are a ninth of the size that they are shown for."""

    def __init__(self, document: FreeCAD.Document, where: FreeCAD.Placement, parts: list[Any], *nodes: Any) -> None:
        self._overlay, self._parts, self._size = Overlay(document, where, "KinSynDragger"), parts, 1.0
        self._scale = coin.SoScale()
        self._overlay.root.addChild(group(coin.SoPickStyle(), self._scale, *nodes))
        self._seen = self._fields()
        self._waiting: tuple[Any, float] | None = None
        self._timer = QtCore.QTimer()  # looking now and then keeps a slow preview out of Coin's event handling
        self._timer.timeout.connect(self._look)
        self._timer.start(25)

    @property
    def held(self) -> bool:
        """Whether the mouse has hold of it."""
        return any(each.isActive.getValue() for each in self._parts)

    def show(self, pose: Any, size: float) -> None:
        """Put the handle at a pose of a mechanism of some size, at once or when it is let go."""
        self._waiting = (pose, size) if self.held else None
        if not self.held:
            self._size = size
            self._scale.scaleFactor.setValue(*[size / 9] * 3)
            self._seat(pose)
            self._pose, self._seen = pose, self._fields()

    def remove(self) -> None:
        """Take it out of every view."""
        self._timer.stop()
        self._overlay.remove()

    @abstractmethod
    def _seat(self, pose: Any) -> None:
        """Set the draggers' fields."""

    @abstractmethod
    def _report(self, before: list[Any], now: list[Any]) -> None:
        """Tell the owner of a change in those."""

    def _length(self, value: float) -> float:
        """Return one of the draggers' in millimetres, rounded a little."""
        return round(value * self._size / 9, 3 - math.floor(math.log10(self._size)))

    def _fields(self) -> list[Any]:
        fields = (each.getField("translation") or each.getField("rotation") for each in self._parts)
        return [field.getValue().getValue() for field in fields]

    def _look(self) -> None:
        if (fields := self._fields()) != self._seen:
            before, self._seen = self._seen, fields
            self._report(before, fields)
        elif self._waiting and not self.held:
            self.show(*self._waiting)


class PlaneDragger(Dragger):
    """Its disc moves and its ring turns. It calls `moved` with x, y and the angle in degrees, rounded a little.

    With a `colour` of its own it stands for a point, and has no ring.
    """

    def __init__(
        self,
        document: FreeCAD.Document,
        where: FreeCAD.Placement,
        moved: Callable[[Triple], None],
        colour: Triple | None = None,
    ) -> None:
        self._moved, follow = moved, coin.SoTranslation()
        self._mover = _dressed(coin.SoTranslate2Dragger(), "translator", lambda c: _ring(0, 0.3, c), colour or _IDLE)
        self._turner = _dressed(coin.SoRotateDiscDragger(), "rotator", lambda c: _ring(0.8, 1, c), _IDLE)
        follow.translation.connectFrom(self._mover.translation)
        nodes = node(coin.SoTranslation, translation=(0, 0, 0.05)), self._mover, follow, self._turner
        super().__init__(document, where, [self._mover, self._turner], *nodes[: 2 if colour else 4])

    def _seat(self, pose: Triple) -> None:
        self._mover.translation.setValue(9 * pose[0] / self._size, 9 * pose[1] / self._size, 0)
        self._turner.rotation.setValue(coin.SbVec3f(0, 0, 1), math.radians(pose[2]))

    def _report(self, before: list[Any], now: list[Any]) -> None:
        (shift, turn), (x, y, angle) = now, self._pose
        if shift != before[0]:
            x, y = map(self._length, shift[:2])
        if turn != before[1]:
            angle = round(math.remainder(math.degrees(2 * math.atan2(turn[2], turn[3])), 360), 1)
        self._pose = x, y, angle
        self._moved(self._pose)


class SpaceDragger(Dragger):
    """Its ball turns a frame and, if it `slides`, its arrows move it. It calls `moved` with a placement."""

    def __init__(
        self, document: FreeCAD.Document, where: FreeCAD.Placement, moved: Callable[[Any], None], slides: bool
    ) -> None:
        self._moved, self._frame = moved, coin.SoTransform()
        self._ball = _dressed(coin.SoRotateSphericalDragger(), "rotator", _ball, _IDLE)
        self._arrows = [_dressed(coin.SoTranslate1Dragger(), "translator", _arrow, c) for c in AXIS_COLOURS if slides]
        turns = (node(coin.SoRotation, rotation=(coin.SbVec3f(1, 1, 1), k * math.tau / 3)) for k in range(3))
        arrows = [group(turn, arrow) for turn, arrow in zip(turns, self._arrows, strict=False)]
        super().__init__(document, where, [self._ball, *self._arrows], self._frame, self._ball, *arrows)

    def _seat(self, pose: FreeCAD.Placement) -> None:
        self._frame.translation.setValue(*(pose.Base * (9 / self._size)))
        self._frame.rotation.setValue(*pose.Rotation.Q)
        self._ball.rotation.setValue(0, 0, 0, 1)
        for arrow in self._arrows:
            arrow.translation.setValue(0, 0, 0)

    def _report(self, before: list[Any], now: list[Any]) -> None:
        shift = FreeCAD.Vector(*(self._length(each[0]) for each in now[1:]))
        self._moved(self._pose * FreeCAD.Placement(shift, FreeCAD.Rotation(*now[0])))


class BoxDragger(Dragger):
    """An arrow on both faces of a box along each of some `axes`.

    It calls `moved` with an axis, a side of -1 or 1, and how far outwards that face has gone since the last call.
    """

    def __init__(
        self,
        document: FreeCAD.Document,
        where: FreeCAD.Placement,
        moved: Callable[[int, int, float], None],
        axes: list[int],
    ) -> None:
        self._moved, self._faces = moved, [(axis, side) for axis in axes for side in (-1, 1)]
        self._arrows = [
            _dressed(coin.SoTranslate1Dragger(), "translator", _face_arrow, AXIS_COLOURS[a]) for a, _ in self._faces
        ]
        self._seats = [coin.SoTransform() for _ in self._faces]
        on_top = node(coin.SoPickStyle, style=coin.SoPickStyle.SHAPE_ON_TOP)
        super().__init__(document, where, self._arrows, on_top, *map(group, self._seats, self._arrows))

    def _seat(self, pose: tuple[Floats, Floats]) -> None:
        for (axis, side), seat, arrow in zip(self._faces, self._seats, self._arrows, strict=True):
            outward = side * np.eye(3)[axis]
            seat.translation.setValue(*(9 * (pose[0] + outward * pose[1] / 2) / self._size).tolist())
            seat.rotation.setValue(coin.SbRotation(coin.SbVec3f(1, 0, 0), coin.SbVec3f(*outward.tolist())))
            arrow.translation.setValue(0, 0, 0)

    def _report(self, before: list[Any], now: list[Any]) -> None:
        for face, old, new in zip(self._faces, before, now, strict=True):
            if step := self._length(new[0]) - self._length(old[0]):
                self._moved(*face, step)


def _dressed(dragger: Any, part: str, shape: Callable[[Triple], Any], colour: Triple) -> Any:
    for suffix, shade in (("", colour), ("Active", _HELD)):
        dragger.setPart(part + suffix, shape(shade))
        dragger.setPart("feedback" + suffix, coin.SoSeparator())
    return dragger


def _ring(inner: float, outer: float, colour: Triple) -> Any:
    """Return a flat ring, with a pointer along x unless it is a disc."""
    rim = heading(np.linspace(0, 2 * np.pi, 49))
    points = np.concatenate([inner * rim, outer * rim, outer * np.array([0.95 - 0.25j, 1.45, 0.95 + 0.25j])])
    steps = np.arange(48)[:, None, None] + np.array([[0, 49, 50], [0, 50, 1]])
    triangles = np.vstack([steps.reshape(-1, 3), *[[98, 99, 100]] * (inner > 0)])
    return group(unlit(colour), coordinates(as_rows(points, 0)), triangle_set(triangles))


def _ball(colour: Triple) -> Any:
    return group(node(coin.SoMaterial, diffuseColor=colour), node(coin.SoSphere, radius=0.5))


def _arrow(colour: Triple) -> Any:
    along_x = node(coin.SoTransform, translation=(1.9, 0, 0), rotation=(coin.SbVec3f(0, 0, 1), -math.pi / 2))
    return group(node(coin.SoMaterial, diffuseColor=colour), along_x, node(coin.SoCone, bottomRadius=0.25, height=0.7))


def _face_arrow(colour: Triple) -> Any:
    """Return one that stands on the origin, in front of everything, so that it can be seen inside a machine."""
    back = node(coin.SoTransform, translation=(-3.1, 0, 0), scaleFactor=(2, 2, 2))
    return group(back, _arrow(colour), kind=coin.SoAnnotation)
