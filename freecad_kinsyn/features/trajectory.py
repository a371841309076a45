"""The Trajectory object."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core import tables
from ..core.analysis.clearance.course import Course
from ..core.analysis.trajectory import course_of, path_warnings, play, taken
from ..core.errors import InputError
from ..core.model.notations import POSITION, QUATERNION
from ..core.model.platform import Platform
from ..core.model.poses import Motion
from ..core.values import as_number
from ..files.colours import LEG_COLOURS, WORKSPACE_COLOUR
from ..files.disk import PathLike
from ..files.moves import implies_from_home
from ..files.plots import Drawing, motor_plot
from ..files.tables import motion_in
from ..shapes.convert import polyline, vector
from .base.digests import CacheKey
from .base.feature import Solid, Table, Values
from .base.fields import Field, Kind, internal_field, result_field
from .base.movement import Movement
from .base.spatial_analysis import MECHANISM, SpatialAnalysis
from .base.table_field import READING, report

_MOST_MARKS = 500


class Trajectory(SpatialAnalysis, Movement):
    """A table of poses, kept in the document. Its shape is the tool point's path, and a mark at each flagged row."""

    NAME = "Trajectory"
    FIELDS = (
        MECHANISM,
        Field("Positions", Kind.VECTORS, "Poses", "Of the tool point, in mm"),
        Field("Quaternions", Kind.NUMBERS, "Poses", "qx, qy, qz and qw of each pose in turn"),
        Field("Times", Kind.NUMBERS, "Poses", "Of each pose, in seconds; may be empty"),
        Field("FromHome", Kind.SWITCH, "Poses", "The positions are offsets from home, and not in the base frame"),
        Field("FlagCollisions", Kind.SWITCH, "Poses", "Flag the collisions of the parts that the machine shows too"),
        result_field("Flags", Kind.TEXTS, tooltip="The rows at which a limit or a singularity is met"),
        result_field("Warnings", Kind.TEXTS, tooltip="About a path that does not suit the machine's size"),
        result_field("Conditioning", Kind.NUMBERS, tooltip="At each pose, from 0 at a singularity to 1"),
        internal_field("MotorAngles", Kind.NUMBERS, tooltip="The inputs of each pose in turn, in degrees or mm"),
        internal_field("Reachable", Kind.INTEGERS, tooltip="1 or 0 for each pose"),
    )

    def motion(self, obj: FreeCAD.DocumentObject) -> Motion:
        """Return the poses in the base frame."""
        positions, quaternions = np.reshape(obj.Positions, (-1, 3)), np.array(obj.Quaternions)
        if len(quaternions) != 4 * len(positions):
            raise InputError(
                f"quaternions: expected four numbers for each of {len(positions)} poses, got {len(quaternions)}"
            )
        origin = self.design(obj).home_position if obj.FromHome else (0, 0, 0)
        return Motion(positions + origin, quaternions.reshape(-1, 4), np.array(obj.Times) if obj.Times else None)

    def course(self, obj: FreeCAD.DocumentObject) -> Course:
        return course_of(self._whole_design(obj), self.motion(obj))

    def course_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        """A delta's rod spacing changes none of its inputs, but it moves its rods."""
        return {**self.cache_key(obj), "rod_spacing": getattr(self._whole_design(obj), "rod_spacing", None)}

    def pose_values(self, obj: FreeCAD.DocumentObject, row: float, motion: Motion | None = None) -> Values:
        """Return the values that put the mechanism at a row, counted from 1, or between two."""
        motion = motion or self.motion(obj)
        if not 1 <= as_number(row, "row") <= len(motion.positions):
            raise InputError(f"row: expected 1 to {len(motion.positions)}, got {row:g}")
        design, machine = self.design(obj), obj.Mechanism
        (position,), (rotation,) = taken(design, motion).at(np.array([row - 1.0]))
        return {"driven_by": "Pose", **machine.Proxy.pose_values(machine, design, *design.nearest(position, rotation))}

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """Poses may come with the lines of their table's `reading`."""
        super().assign(obj, {key: value for key, value in values.items() if key != READING.keyword})
        if {"positions", "quaternions"} & set(values):
            READING.write(obj, lines := READING.checked(values.get(READING.keyword, ())))
            report(obj, lines)

    def complete(self, obj: FreeCAD.DocumentObject) -> None:
        report(obj, (tables.WARNING + each for each in obj.Warnings))

    def cache_key(self, obj: FreeCAD.DocumentObject) -> CacheKey:
        motion = self.motion(obj)
        poses = np.hstack([motion.positions, motion.quaternions]).round(9) + 0.0
        return {"design": self.design(obj), "poses": poses.tobytes(), "parts": self.parts_key(obj, obj.FlagCollisions)}

    def compute(self, obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
        motion = self.motion(obj)
        played = self.in_background(
            obj, partial(play, self.design(obj), motion, self.collisions(obj, obj.FlagCollisions))
        )
        results = {
            "flags": [f"row {row + 1}: {flag}" for row, flag in played.flags.items()],
            "warnings": path_warnings(self.design(obj), np.reshape(obj.Positions, (-1, 3)), obj.FromHome),
            "conditioning": played.conditioning.tolist(),
            "motor_angles": (self.design(obj).input_scale * played.inputs).ravel().tolist(),
            "reachable": played.reachable.astype(int).tolist(),
        }
        self.store(obj, results)
        motion, marked = taken(self.design(obj), motion), list(played.flags)[:: 1 + len(played.flags) // _MOST_MARKS]
        return [
            polyline(motion.positions),
            Part.Compound([Part.Vertex(vector(motion.positions[row])) for row in marked]),
        ]

    def flags(self, obj: FreeCAD.DocumentObject) -> dict[int, str]:
        """Return what is met, by row from 1."""
        return {int(row[4:]): flag for row, _, flag in (line.partition(": ") for line in obj.Flags)}

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        motion, flags = self.motion(obj), self.flags(obj)
        times = [] if motion.times is None else [motion.times]
        poses = np.column_stack([*times, motion.positions, motion.quaternions]).tolist()
        results = np.column_stack(
            [np.reshape(obj.MotorAngles, (-1, self.design(obj).FREEDOMS.count)), obj.Conditioning]
        ).tolist()
        rows = [
            [*pose, *(result if reachable else [None] * len(result)), flags.get(row, "")]
            for row, (pose, result, reachable) in enumerate(zip(poses, results, obj.Reachable, strict=True), start=1)
        ]
        design = self.design(obj)
        motors = (f"motor_{number + 1}{' (mm)' * design.slides}" for number in range(design.FREEDOMS.count))
        return [*["time"] * len(times), *POSITION, *QUATERNION, *motors, "conditioning", "flag"], rows

    def plot(self, obj: FreeCAD.DocumentObject) -> Drawing:
        angles = np.where(
            np.reshape(obj.Reachable, (-1, 1)),
            np.reshape(obj.MotorAngles, (-1, self.design(obj).FREEDOMS.count)),
            np.nan,
        )
        return partial(
            motor_plot, self.motion(obj).times, angles, self.design(obj).slides, list(self.flags(obj)), LEG_COLOURS
        )

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        return [Solid(obj.Label, obj, path, WORKSPACE_COLOUR) for path in obj.Shape.SubShapes[:1] if path.Edges]

    def _whole_design(self, obj: FreeCAD.DocumentObject) -> Platform:
        values = self.mechanism_values(obj)
        design: Platform = obj.Mechanism.Proxy.whole_design(values)
        return design

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        READING.add_to(obj)
        super().onDocumentRestored(obj)


def table_values(table: tables.Table, path: PathLike) -> Values:
    """Return a file's table as the values of a trajectory."""
    implied = {"from_home": True} if implies_from_home(table) else {}
    return motion_values(motion_in(table, path)) | implied | {READING.keyword: table.reading.lines}


def motion_values(motion: Motion) -> Values:
    """Return a motion as the values of a trajectory's fields."""
    return {
        "positions": tuple(map(tuple, motion.positions.tolist())),
        "quaternions": tuple(motion.quaternions.ravel().tolist()),
        "times": () if motion.times is None else tuple(motion.times.tolist()),
    }
