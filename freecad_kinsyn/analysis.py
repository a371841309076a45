"""The macro API's functions that need numpy alone. Lengths are millimetres and angles degrees."""

from __future__ import annotations

import reprlib
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .core.errors import InputError
from .core.motion.rotations import matrix_from_tilt_torsion, radians_from_degrees
from .core.spatial.rus import RusDesign
from .core.spatial.rus_kinematics import inverse_kinematics
from .core.spatial.workspace_query import WorkspaceQuery
from .core.values import Booleans, Floats, as_batch


class PoseSolution(NamedTuple):
    """The answer of `solve_poses`.

    Attributes
    ----------
    motor_angles : (..., 6)
        Degrees. Where a leg does not close, the angle at which it comes nearest.
    reachable : (...)
    legs_close : (..., 6)
    """

    motor_angles: Floats
    reachable: Booleans
    legs_close: Booleans


class WorkspaceMeasure(NamedTuple):
    """The answer of `measure_workspace`, in cubic millimetres: the whole, and each piece from the largest."""

    volume: float
    piece_volumes: tuple[float, ...]


def solve_poses(design: RusDesign, position: ArrayLike, tilt_torsion: ArrayLike = (0, 0, 0)) -> PoseSolution:
    """Find the motor angles for ``(..., 3)`` tool positions and ``(..., 3)`` orientations, which broadcast."""
    rotation = matrix_from_tilt_torsion(np.radians(as_batch(tilt_torsion, "tilt_torsion", 3)))
    solution = inverse_kinematics(_checked(design), position, rotation)
    return PoseSolution(np.degrees(solution.angles), solution.reachable, solution.legs_close)


def measure_workspace(
    design: RusDesign, tilt_torsion: ArrayLike = (0, 0, 0), *, z_min: float | None = None, around_home: bool = False
) -> WorkspaceMeasure:
    """Measure the workspace at one orientation, without making a solid. An empty one has no pieces."""
    angles = radians_from_degrees(tilt_torsion, "tilt_torsion")
    workspace = WorkspaceQuery(_checked(design), angles, z_min, around_home).answer()
    return WorkspaceMeasure(workspace.volume, tuple(piece.volume for piece in workspace.pieces))


def _checked(design: object) -> RusDesign:
    if not isinstance(design, RusDesign):
        raise InputError(f"design: expected the result of read_design or design_of, got {reprlib.repr(design)}")
    return design
