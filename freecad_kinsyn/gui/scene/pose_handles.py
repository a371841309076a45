"""A handle on each pose of a table, which rewrites its row."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD
import numpy as np

from ...core.model.notations import PLANAR, Poses, poses_of, written
from ...core.synthesis.examples import Rows
from ...core.synthesis.figures import anchor
from ...core.synthesis.task import Space, Task
from ...core.tables import Table
from ...core.values import Triple
from ...shapes.convert import placement, vector
from .dragger import Dragger, PlaneDragger, SpaceDragger

MOST_HANDLES = 12
"""A longer table has a handle on its current row alone."""


def plane_frames(task: Task | None) -> tuple[FreeCAD.Placement, FreeCAD.Placement]:
    """Return the frames of a planar task's plane in the world and in the body, or else the frames themselves."""
    if task is None or task.space is not Space.PLANAR or task.is_flat:
        return FreeCAD.Placement(), FreeCAD.Placement()
    own = placement(task.own)
    own.Base = FreeCAD.Vector()
    world = placement(task.world)
    world.Base = vector(task.given.positions.mean(axis=0))
    return world, own


class PoseHandles:
    """Planar poses keep to their plane, and spherical ones to their centre. It calls `changed` with the rows."""

    def __init__(self, document: FreeCAD.Document, changed: Callable[[Rows], None]) -> None:
        self._document, self._changed = document, changed
        self._draggers: dict[int, Dragger] = {}
        self._kind: object = None

    @property
    def held(self) -> bool:
        """Whether the mouse has hold of one."""
        return any(each.held for each in self._draggers.values())

    def show(self, table: Table, task: Task | None, where: FreeCAD.Placement, current: int) -> None:
        """Seat the handles. Without a `task`, the poses are taken as they are written."""
        self._table, poses = table, poses_of(table)
        if self.held:
            return
        flat = table.layout == PLANAR or "z1" in table.layout or (task is not None and task.space is Space.PLANAR)
        turning = not flat and (
            "x" not in table.layout and "gx" not in table.layout if task is None else task.space is Space.SPHERICAL
        )
        self._world, self._own = plane_frames(task)
        self._centres = (
            (task.world.position, task.own.position) if task and turning else np.zeros((2, 3)) if turning else None
        )
        self._anchor = vector(anchor(task) if task else (0, 0, 100 * turning))
        count = len(table.numbers)
        rows = range(count) if count <= MOST_HANDLES else [min(max(current, 0), count - 1)]
        frame = where * self._world
        if (kind := (flat, turning, tuple(rows), frame.toMatrix().A)) != self._kind:
            self.remove()
            self._kind = kind
            for row in rows:
                moved = partial(self._slid if flat else self._moved, row)
                make: Any = PlaneDragger if flat else partial(SpaceDragger, slides=not turning)
                self._draggers[row] = make(self._document, frame, moved)
        size = 0.75 * (task.size if task else math.hypot(*np.ptp(poses.positions, axis=0)) or 100)
        for row, dragger in self._draggers.items():
            pose = FreeCAD.Placement(vector(poses.positions[row]), FreeCAD.Rotation(*poses.quaternions[row].tolist()))
            seen = self._world.inverse() * pose * self._own * FreeCAD.Placement(self._anchor, FreeCAD.Rotation())
            *_, z, w = seen.Rotation.Q
            dragger.show((seen.Base.x, seen.Base.y, math.degrees(2 * math.atan2(z, w))) if flat else seen, size)

    def remove(self) -> None:
        """Take them out of every view."""
        while self._draggers:
            self._draggers.popitem()[1].remove()
        self._kind = None

    def _slid(self, row: int, pose: Triple) -> None:
        flat = FreeCAD.Placement(vector(pose[:2]), FreeCAD.Rotation(vector((0, 0, 1)), pose[2]))
        self._write(row, self._world * flat * self._own.inverse())

    def _moved(self, row: int, pose: FreeCAD.Placement) -> None:
        if self._centres is not None:
            pose.Base = vector(self._centres[0]) - pose.Rotation.multVec(vector(self._centres[1]))
        self._write(row, pose)

    def _write(self, row: int, pose: FreeCAD.Placement) -> None:
        columns, layout, numbers = self._table.columns, self._table.layout, self._table.numbers.copy()
        numbers[row, -len(layout) :] = written(
            Poses(np.array([tuple(pose.Base)]), np.array([pose.Rotation.Q])), layout
        ).round(6)
        self._changed((columns, *map(tuple, (numbers + 0.0).tolist())))
