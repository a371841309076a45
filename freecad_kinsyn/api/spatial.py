"""Functions on any spatial machine, which need numpy alone. Lengths are millimetres and angles degrees.

A machine has ``n`` legs. Where these speak of motor angles, a leg that slides has its input in millimetres.
An orientation is given as `tilt_torsion` or as `roll_pitch_yaw`.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.analysis.collisions import collisions_of
from ..core.analysis.data_sheet import data_sheet
from ..core.analysis.forward import as_inputs, forward_kinematics
from ..core.analysis.inverse import common_batch, solve_in_blocks
from ..core.analysis.query import Query
from ..core.analysis.usable import Usable, UsableDemands
from ..core.model.platform import Platform
from ..core.model.pose_sets import Turns
from ..core.model.rotations import (
    given_tilt_torsion,
    matrix_from_tilt_torsion,
    radians_from_degrees,
    roll_pitch_yaw_from_tilt_torsion,
    tilt_torsion_from_matrix,
)
from ..core.values import Booleans, Floats, Triple, as_batch, as_triple
from ..files.design import of_kind


class PoseSolution(NamedTuple):
    """The answer of `solve_poses`.

    Attributes
    ----------
    motor_angles : (..., n)
        Degrees. Where a leg does not close, the angle at which it comes nearest.
    reachable : (...)
        Whether all legs close within their limits, and the pose asks for nothing but the machine's freedoms.
    legs_close : (..., n)
    """

    motor_angles: Floats
    reachable: Booleans
    legs_close: Booleans


class ToolPose(NamedTuple):
    """The answer of `solve_motors`, in the order that `solve_poses` takes."""

    position: Triple
    tilt_torsion: Triple

    @property
    def roll_pitch_yaw(self) -> Triple:
        """The same orientation."""
        return as_triple(np.degrees(roll_pitch_yaw_from_tilt_torsion(np.radians(self.tilt_torsion))), "angles")


@dataclass(frozen=True, eq=False)
class PoseAnalysis:
    """The answer of `analyse_poses`. Where a pose is not `reachable`, only the `margins` mean anything.

    Attributes
    ----------
    reachable : (...)
    margins
        The degrees or millimetres left to each joint limit, by names such as ``"leg 2 crank joint"``; each ``(...)``.
    platform_jacobian : (..., n, 6)
    motor_jacobian : (..., n, n)
        ``platform_jacobian @ twist == motor_jacobian @ motor rates``, in millimetres and radians.
    type1 : (..., n)
    type2 : (...)
    conditioning : (...)
        From 0 at a singularity to 1.
    torques, rod_forces : (..., n)
        That hold the load; 0 at a Type 2 singularity, where none can. A leg that slides has a force for its torque.
    constraint_jacobian : (..., 6 - n, 6)
        ``constraint_jacobian @ twist == 0`` for every twist that the platform can make.
    clearance : (...)
        The least gap between the links to which the design gives a diameter; infinite if it gives none.
    """

    reachable: Booleans
    margins: dict[str, Floats]
    platform_jacobian: Floats
    motor_jacobian: Floats
    type1: Booleans
    type2: Booleans
    conditioning: Floats
    torques: Floats
    rod_forces: Floats
    constraint_jacobian: Floats | None = None
    clearance: Floats | None = None


class WorkspaceMeasure(NamedTuple):
    """The answer of `measure_workspace`, in cubic millimetres: the whole, and each piece from the largest."""

    volume: float
    piece_volumes: tuple[float, ...]


@dataclass(frozen=True)
class Ranges:
    """The answer of `measure_ranges`. Each pair is the least and the greatest change from the level pose.

    `limited_by` names what ends each, under the keys ``"-x"``, ``"+x"`` and so on, and ``"tilt"``. A coordinate
    that the machine cannot choose has zeros, and "not a freedom".
    """

    x: tuple[float, float]
    y: tuple[float, float]
    z: tuple[float, float]
    torsion: tuple[float, float]
    tilt: float
    worst_azimuth: float
    limited_by: dict[str, str]
    roll: tuple[float, float] = (0.0, 0.0)
    pitch: tuple[float, float] = (0.0, 0.0)

    @property
    def yaw(self) -> tuple[float, float]:
        """For a level platform it is the torsion."""
        return self.torsion


def solve_poses(
    design: Platform,
    position: ArrayLike,
    tilt_torsion: ArrayLike = (0, 0, 0),
    *,
    roll_pitch_yaw: ArrayLike | None = None,
) -> PoseSolution:
    """Find a spatial machine's motor positions for any number of poses. The arrays broadcast.

    Parameters
    ----------
    design
        A spatial machine's design.
    position : (..., 3)
        Of the tool point, in the base frame, in mm.
    tilt_torsion, roll_pitch_yaw : (..., 3)
        The orientation in degrees: as azimuth, tilt and torsion, or else as roll, pitch and yaw.

    Returns
    -------
    PoseSolution
        ``reachable``, of shape ``(...)``; and ``motor_angles`` and ``legs_close``, of shape ``(..., legs)``. The angles
        are in degrees, or in mm for a leg that slides. A leg that does not close gets the value at which it comes
        nearest, and one that is past a limit still closes, so look at ``reachable`` first.
    """
    positions = as_batch(position, "position", 3)
    angles = as_batch(given_tilt_torsion(tilt_torsion, roll_pitch_yaw), "tilt_torsion", 3)
    solution = solve_in_blocks(of_kind(Platform, design), positions, angles, _matrices)
    inputs = np.multiply(solution.inputs, design.input_scale, out=solution.inputs)
    return PoseSolution(inputs, solution.reachable, solution.legs_close)


def solve_motors(design: Platform, motor_angles: Iterable[float]) -> ToolPose:
    """Find the pose that a spatial machine comes to as its motors move steadily from home; see docs/hexapods.md#pose.

    Parameters
    ----------
    design
        A spatial machine's design.
    motor_angles
        One for each leg, in degrees, or in mm for a leg that slides.

    Returns
    -------
    ToolPose
        The ``position`` in mm, and the ``tilt_torsion`` and the ``roll_pitch_yaw`` in degrees.

    Raises
    ------
    SingularityError, UnreachableError
    """
    state = forward_kinematics(design, as_inputs(of_kind(Platform, design), motor_angles, "motor_angles"))
    angles = np.degrees(tilt_torsion_from_matrix(state.rotations))
    return ToolPose(as_triple(state.positions, "position"), as_triple(angles, "angles"))


def analyse_poses(
    design: Platform,
    position: ArrayLike,
    tilt_torsion: ArrayLike = (0, 0, 0),
    *,
    force: ArrayLike = (0, 0, 0),
    moment: ArrayLike = (0, 0, 0),
    roll_pitch_yaw: ArrayLike | None = None,
) -> PoseAnalysis:
    """Find a spatial machine's Jacobians, singularities and holding torques in any number of poses.

    The arrays broadcast.

    Parameters
    ----------
    design
        A spatial machine's design.
    position : (..., 3)
        Of the tool point, in the base frame, in mm.
    tilt_torsion, roll_pitch_yaw : (..., 3)
        The orientation in degrees: as azimuth, tilt and torsion, or else as roll, pitch and yaw.
    force, moment : (..., 3)
        The load at the tool point, in N and N mm.

    Returns
    -------
    PoseAnalysis
        ``reachable``; ``clearance``, the least gap between links; ``margins``, the degrees or mm that are left to each
        joint limit, by name; and ``platform_jacobian``, ``motor_jacobian``, ``constraint_jacobian``, ``type1``,
        ``type2``, ``conditioning``, ``torques`` and ``rod_forces``, as in docs/conventions.md. A leg that slides has
        newtons for its torque. At a Type 2 singularity no torques hold a load, and they are given as zero, so look at
        ``type2`` too.
    """
    positions = as_batch(position, "position", 3)
    rotations = _matrices(as_batch(given_tilt_torsion(tilt_torsion, roll_pitch_yaw), "tilt_torsion", 3))
    loads = as_batch(force, "force", 3), as_batch(moment, "moment", 3)
    batch = common_batch(*(each.shape[:-1] for each in (positions, rotations[..., 0], *loads)))
    positions, rotations = np.broadcast_to(positions, (*batch, 3)), np.broadcast_to(rotations, (*batch, 3, 3))
    state = of_kind(Platform, design).nearest_state(positions, rotations)
    equation, count = state.velocities, design.FREEDOMS.count
    forces = equation.leg_forces(np.concatenate(np.broadcast_arrays(*loads), axis=-1))
    return PoseAnalysis(
        state.reachable & ~design.asks_too_much(positions, rotations),
        {str(cause): each if state.is_length(cause) else np.degrees(each) for cause, each in state.margins.items()},
        equation.wrenches[..., :count, :],
        equation.levers[..., None] * np.eye(count),
        equation.type1,
        equation.type2,
        equation.conditioning,
        forces * equation.levers,
        forces,
        equation.wrenches[..., count:, :],
        collisions_of(design).margins(state)[0],
    )


def measure_workspace(
    design: Platform,
    tilt_torsion: ArrayLike = (0, 0, 0),
    *,
    z_min: float | None = None,
    around_home: bool = False,
    roll_pitch_yaw: ArrayLike | None = None,
    usable: bool = False,
    least_conditioning: float | None = None,
    **ranges: Any,
) -> WorkspaceMeasure:
    """Measure a spatial machine's workspace at one orientation, without making a solid.

    With `usable`, `least_conditioning` or any `ranges`, the volumes are sampled, and err inwards by up to about 1 %.

    Parameters
    ----------
    design
        A spatial machine's design.
    tilt_torsion, roll_pitch_yaw : (3,)
        The orientation in degrees: as azimuth, tilt and torsion, or else as roll, pitch and yaw.
    z_min
        A floor for the tool point, in the base frame, in mm.
    around_home
        Keep only the piece that holds home, or else the nearest.
    usable
        Keep what can be reached from home with no Type 2 singularity, and no collision of the design's links.
    least_conditioning
        Keep the positions whose conditioning, from 0 to 1, is at least this.
    **ranges
        ``tilt_up_to`` and ``torsion_range``, or ``roll_range``, ``pitch_range`` and ``yaw_range``, in degrees. They
        keep the positions that take all those turns from the orientation.

    Returns
    -------
    WorkspaceMeasure
        The ``volume``, and the ``piece_volumes`` from the largest, in mm³. An empty workspace has no pieces.
    """
    angles = radians_from_degrees(given_tilt_torsion(tilt_torsion, roll_pitch_yaw), "tilt_torsion")
    query = Query(of_kind(Platform, design), angles, z_min, around_home)
    if (demands := UsableDemands(bool(usable), least_conditioning, Turns.from_keywords(ranges))) == UsableDemands():
        volumes = [piece.volume for piece in query.workspace().pieces]
    else:
        volumes = Usable(query, demands).volumes()
    return WorkspaceMeasure(float(sum(volumes)), tuple(volumes))


def measure_ranges(
    design: Platform,
    position: ArrayLike | None = None,
    *,
    stop_at_singularities: bool = True,
    stop_at_collisions: bool = False,
) -> Ranges:
    """Find how far a level platform can travel, roll, pitch, yaw and tilt; see docs/analysis.md#data-sheet.

    Parameters
    ----------
    design
        A spatial machine's design.
    position : (3,)
        Where the tool point starts, in the base frame, in mm. By default, home.
    stop_at_singularities
        End a range at a Type 2 singularity, as well as at the joints' limits.
    stop_at_collisions
        End a range where links collide. Only links to which the design gives a diameter count.

    Returns
    -------
    Ranges
        The least and the greatest ``x``, ``y`` and ``z`` in mm, and ``roll``, ``pitch``, ``yaw`` and ``torsion`` in
        degrees, as changes from the start; the ``tilt`` that is had in every direction, and the ``worst_azimuth``; and
        ``limited_by``, which names what ends each.

    Raises
    ------
    UnreachableError, SingularityError
    """
    start = of_kind(Platform, design).home_position if position is None else as_triple(position, "position")
    collisions = collisions_of(of_kind(Platform, design)) if stop_at_collisions else None
    sheet = data_sheet(of_kind(Platform, design), np.array(start), stop_at_singularities, collisions)
    x, y, z = sheet.spans[:3]
    torsion, roll, pitch = ((math.degrees(least), math.degrees(most)) for least, most in sheet.spans[3:])
    causes = {name: str(reach.cause) for name, reach in sheet.reaches.items()}
    tilt, azimuth = math.degrees(sheet.tilt.amount), math.degrees(sheet.worst_azimuth)
    return Ranges(x, y, z, torsion, tilt, azimuth, causes, roll, pitch)


def _matrices(degrees: Floats) -> Floats:
    return matrix_from_tilt_torsion(np.radians(degrees))
