"""The macro API's functions on a planar manipulator that need numpy alone.

Lengths are millimetres and angles degrees. A pose is ``(x, y, angle)``.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import InputError
from ..core.families.planar.design import LEG_COUNT, PlanarDesign
from ..core.families.planar.kinematics import actuated, degrees_per_unit, forward_kinematics, inverse_kinematics
from ..core.families.planar.loci import type2_loci
from ..core.families.planar.singular_angles import always_singular_modes, singular_angles
from ..core.families.planar.velocity import PlanarVelocities
from ..core.families.planar.workspace import Slice
from ..core.model.rotations import tidy_degrees
from ..core.numerics.plane.curves import Cubic, Curve, chords
from ..core.numerics.plane.points import as_rows
from ..core.values import Booleans, Floats, Triple, as_batch, as_length, as_number, as_numbers
from ..files.design import of_kind

SAG = 1e-5
"""Of the size: how far a polyline strays from its curve, unless a tolerance is given."""


class PlanarSolution(NamedTuple):
    """The answer of `solve_planar`. Where a leg does not close, its joints come as near as they can.

    Attributes
    ----------
    inputs : (..., 3)
    joints : (..., 3, 3)
        By leg, and by joint from the base.
    reachable : (...)
        Whether all legs close within their limits.
    legs_close : (..., 3)
    """

    inputs: Floats
    joints: Floats
    reachable: Booleans
    legs_close: Booleans


@dataclass(frozen=True, eq=False)
class PlanarAnalysis:
    """The answer of `analyse_planar`, which means nothing where a pose is not `reachable`.

    Attributes
    ----------
    reachable, type2, conditioning : (...)
    platform_jacobian, actuator_jacobian : (..., 3, 3)
        ``platform_jacobian @ pose rates == actuator_jacobian @ input rates``, in millimetres and radians.
    type1, passive : (..., 3)
        By leg: whether it is at a Type 1 singularity, and whether its two passive joints coincide.
    """

    reachable: Booleans
    platform_jacobian: Floats
    actuator_jacobian: Floats
    type1: Booleans
    type2: Booleans
    passive: Booleans
    conditioning: Floats


class PlanarAssembly(NamedTuple):
    """One answer of `find_assemblies`, with the ``(3, 3)`` values of its `joints`."""

    pose: Triple
    working_mode: str
    joints: Floats
    within_limits: bool


class Polyline(NamedTuple):
    """``(n, 2)`` `points` on a curve, whose `form` is a conic's name, "spline" or "point"."""

    form: str
    points: Floats


@dataclass(frozen=True, eq=False)
class ModeLoci:
    """What `find_loci` finds in one working mode.

    Attributes
    ----------
    area
        Of the workspace, or None if it is unbounded.
    outline
        Its edges, each with the workspace on the left.
    type1, type2
        Where a PRP leg's slides are parallel, the workspace has no area, and `type1` is the line that is left of it.
    wholly_singular
        Every position is of Type 2, so `type2` lists none.
    """

    area: float | None
    outline: list[Polyline]
    type1: list[Polyline]
    type2: list[Polyline]
    wholly_singular: bool


class SingularOrientation(NamedTuple):
    """One answer of `find_singular_angles`. Its `type` is 1 or 2, and an `angle` of None stands for every angle."""

    angle: float | None
    type: int
    working_modes: tuple[str, ...]


def solve_planar(design: PlanarDesign, poses: ArrayLike, working_mode: str | None = None) -> PlanarSolution:
    """Find a planar manipulator's joint values for any number of poses.

    Parameters
    ----------
    design
        A planar manipulator's design.
    poses : (..., 3)
        x and y in mm, and the angle in degrees.
    working_mode
        By default, the design's own.

    Returns
    -------
    PlanarSolution
        In degrees or mm, the ``inputs``, of shape ``(..., 3)``, and the ``joints``, of shape ``(..., 3, 3)``, by leg
        and by joint from the base; ``reachable``; and ``legs_close``, by leg.
    """
    design = of_kind(PlanarDesign, design).in_mode(working_mode)
    joints = inverse_kinematics(design, _poses(poses))
    values = joints.values * degrees_per_unit(design)
    return PlanarSolution(actuated(design, values), values, joints.reachable, joints.closes)


def analyse_planar(design: PlanarDesign, poses: ArrayLike, working_mode: str | None = None) -> PlanarAnalysis:
    """Find a planar manipulator's Jacobians and singularities in any number of poses.

    Parameters
    ----------
    design
        A planar manipulator's design.
    poses : (..., 3)
        x and y in mm, and the angle in degrees.
    working_mode
        By default, the design's own.

    Returns
    -------
    PlanarAnalysis
        ``reachable``, ``type2`` and ``conditioning``, of shape ``(...)``; ``type1`` and ``passive``, by leg; and
        ``platform_jacobian`` and ``actuator_jacobian``, of shape ``(..., 3, 3)``, in mm and radians.
    """
    design = of_kind(PlanarDesign, design).in_mode(working_mode)
    joints = inverse_kinematics(design, _poses(poses))
    state = PlanarVelocities.at(design, joints.stances)
    jacobians = state.wrenches, state.levers[..., None] * np.eye(LEG_COUNT)
    return PlanarAnalysis(joints.reachable, *jacobians, state.type1, state.type2, state.passive, state.conditioning)


def find_assemblies(design: PlanarDesign, inputs: Iterable[float]) -> list[PlanarAssembly]:
    """Find every pose that a planar manipulator's three inputs allow. There are up to six, and there may be none.

    Parameters
    ----------
    design
        A planar manipulator's design.
    inputs : (3,)
        In degrees or mm.

    Returns
    -------
    list of PlanarAssembly
        By rising angle. Each has its ``pose``, ``working_mode``, ``joints`` and ``within_limits``.

    Raises
    ------
    SelfMotionError
    """
    units = degrees_per_unit(of_kind(PlanarDesign, design))
    found = forward_kinematics(design, as_numbers(inputs, "inputs", LEG_COUNT) / actuated(design, units))
    return [
        PlanarAssembly((x, y, math.degrees(angle)), mode, values * units, within_limits)
        for (x, y, angle), mode, values, within_limits in found
    ]


def find_loci(
    design: PlanarDesign, angle: float = 0, *, window: float | None = None, tolerance: float | None = None
) -> dict[str, ModeLoci]:
    """Find a planar manipulator's workspace and its singularities at one orientation.

    Parameters
    ----------
    design
        A planar manipulator's design.
    angle
        Of the platform, in degrees.
    window
        The width in mm of the square to which an unbounded workspace is clipped.
    tolerance
        How far in mm a polyline may stray from its curve. By default, 1e-5 of the manipulator's size.

    Returns
    -------
    dict
        By working mode: the ``area`` in mm², ``wholly_singular``, and the curves ``outline``, ``type1`` and ``type2``,
        each with its ``form`` and its ``(n, 2)`` ``points``.

    Raises
    ------
    CheckError
    """
    size = of_kind(PlanarDesign, design).size
    sag = SAG * size if tolerance is None else as_number(tolerance, "tolerance")
    if sag < SAG * size / 100:
        raise InputError(f"tolerance: expected {SAG * size / 100:.3g} mm or more for this design, got {sag:g}")
    at = Slice(
        design, math.radians(as_number(angle, "angle")), window if window is None else as_length(window, "window")
    )

    def polylines(curves: Iterable[Curve], points: Iterable[complex] = ()) -> list[Polyline]:
        lines = [Polyline(c.form, as_rows(c.points if isinstance(c, Cubic) else chords(c, sag))) for c in curves]
        return lines + [Polyline("point", as_rows([point, point])) for point in points]

    return {
        mode: ModeLoci(
            region.area if region.bounded else None,
            polylines(region.edges),
            polylines(*at.type1(mode)),
            polylines([*locus.curves, *locus.rims], locus.points),
            locus.everywhere,
        )
        for (mode, region), locus in zip(at.workspaces.items(), type2_loci(at, sag).values(), strict=True)
    }


def find_singular_angles(design: PlanarDesign) -> list[SingularOrientation]:
    """List the orientations at which every position of a planar manipulator is singular.

    Parameters
    ----------
    design
        A planar manipulator's design.

    Returns
    -------
    list of SingularOrientation
        Each has its ``angle`` in degrees, its ``type`` and its ``working_modes``. Modes that are singular at every
        orientation come first, with an angle of None.
    """
    always = always_singular_modes(of_kind(PlanarDesign, design))
    found = [SingularOrientation(tidy_degrees(angle), kind, modes) for angle, kind, modes in singular_angles(design)]
    return [SingularOrientation(None, 2, always), *found] if always else found


def _poses(poses: ArrayLike) -> Floats:
    return np.asarray(as_batch(poses, "poses", 3) * [1, 1, math.radians(1)])
