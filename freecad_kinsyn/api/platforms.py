"""The macro API's functions on the Rotobot and the zero-torsion platforms, which need numpy alone.

Lengths are millimetres and angles are degrees.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import InputError
from ..core.families.catalogue import TYPES
from ..core.families.rotobot.design import Rotobot
from ..core.families.rotobot.sliders import MODES
from ..core.families.zero_torsion.design import ZeroTorsion
from ..core.families.zero_torsion.tilt_map import AZIMUTHS, TiltMap
from ..core.model.platform import Platform
from ..core.model.rotations import (
    given_tilt_torsion,
    matrix_from_tilt_torsion,
    radians_from_degrees,
    yaw_without_torsion,
)
from ..core.values import Booleans, Floats, as_batch, as_number, by_type
from ..files.design import defined, of_kind


class SliderSolution(NamedTuple):
    """The answer of `solve_rotobot`: ``(..., 6)`` `slider_angles`, and `working_modes` such as "--+"."""

    slider_angles: Floats
    working_modes: Any
    reachable: Booleans


class TiltSolution(NamedTuple):
    """The answer of `solve_zero_torsion`. The first four have the shape ``(..., 3)``."""

    inputs: Floats
    passive: Floats
    ball_swings: Floats
    centre: Floats
    reachable: Booleans
    constraint_strength: Floats


class TiltRange(NamedTuple):
    """The answer of `measure_tilt`: the `tilt` at every azimuth, and the `tilts` at each of the `azimuths`."""

    tilt: float
    worst_azimuth: float
    limited_by: str
    azimuths: Floats
    tilts: Floats


def define_platform(kind: str, **keys: Any) -> Platform:
    """Make the design of a spatial machine from numbers.

    Parameters
    ----------
    kind
        A type's name, such as "6-UPS".
    **keys
        Those of a design file of that type; see docs/design-files.md.

    Returns
    -------
    Platform
        The design.
    """
    return of_kind(Platform, defined(by_type(TYPES, kind), keys))


def solve_rotobot(
    design: Rotobot,
    position: ArrayLike,
    tilt_torsion: ArrayLike = (0, 0, 0),
    *,
    roll_pitch_yaw: ArrayLike | None = None,
) -> SliderSolution:
    """Find the angles of a Rotobot's sliders that keep them in order, for any number of poses. The arrays broadcast.

    Parameters
    ----------
    design
        A Rotobot's design.
    position : (..., 3)
        Of the tool point, in the base frame, in mm.
    tilt_torsion, roll_pitch_yaw : (..., 3)
        The orientation in degrees: as azimuth, tilt and torsion, or else as roll, pitch and yaw.

    Returns
    -------
    SliderSolution
        The ``slider_angles`` in degrees, of shape ``(..., 6)``; and ``working_modes`` and ``reachable``, of shape
        ``(...)``. Where a pose is not reachable, the angles mean nothing.
    """
    tilt_torsion = given_tilt_torsion(tilt_torsion, roll_pitch_yaw)
    positions, angles = _together(
        position=as_batch(position, "position", 3), tilt_torsion=as_batch(tilt_torsion, "tilt_torsion", 3)
    )
    state = of_kind(Rotobot, design).state(positions, matrix_from_tilt_torsion(np.radians(angles)))
    return SliderSolution(np.degrees(state.inputs), np.array(MODES)[state.sliders.modes], state.reachable)


def measure_rotobot(
    design: Rotobot,
    tilt_torsion: ArrayLike = (0, 0, 0),
    *,
    z_min: float | None = None,
    tolerance: float = 1e-5,
    roll_pitch_yaw: ArrayLike | None = None,
) -> dict[str, float]:
    """Measure a Rotobot's workspace at one orientation, from its exact sections. Slivers are included.

    Parameters
    ----------
    design
        A Rotobot's design.
    tilt_torsion, roll_pitch_yaw : (3,)
        The orientation in degrees: as azimuth, tilt and torsion, or else as roll, pitch and yaw.
    z_min
        A floor for the tool point, in the base frame, in mm.
    tolerance
        The error allowed, as a share of the whole volume, from 1e-9 to 0.01.

    Returns
    -------
    dict
        The volume in mm³ of each working mode.
    """
    if not 1e-9 <= as_number(tolerance, "tolerance") <= 0.01:
        raise InputError(f"tolerance: expected 1e-9 to 0.01, got {tolerance:g}")
    angles = radians_from_degrees(given_tilt_torsion(tilt_torsion, roll_pitch_yaw), "tilt_torsion")
    floor = None if z_min is None else as_number(z_min, "z_min")
    return of_kind(Rotobot, design).region(matrix_from_tilt_torsion(angles), floor).volumes(tolerance)


def solve_zero_torsion(
    design: ZeroTorsion,
    azimuth: ArrayLike = 0,
    tilt: ArrayLike = 0,
    height: ArrayLike | None = None,
    *,
    roll: ArrayLike = 0,
    pitch: ArrayLike = 0,
) -> TiltSolution:
    """Find a zero-torsion platform's joints and centre for any number of poses. The arrays broadcast.

    Parameters
    ----------
    design
        A zero-torsion platform's design.
    azimuth, tilt : (...)
        The direction and the size of the tilt, in degrees.
    height : (...)
        In mm. By default, that of home.
    roll, pitch : (...)
        In degrees, in place of `azimuth` and `tilt`.

    Returns
    -------
    TiltSolution
        ``inputs``, ``passive``, ``ball_swings`` and ``centre``, of shape ``(..., 3)``, in mm or degrees; and
        ``reachable`` and ``constraint_strength``. Where a pose is not reachable, the joints' values mean nothing.
    """
    rolls, pitches = _together(roll=as_batch(roll, "roll"), pitch=as_batch(pitch, "pitch"))
    if rolls.ndim or rolls or pitches:
        if as_batch(azimuth, "azimuth").any() or as_batch(tilt, "tilt").any():
            raise InputError("expected an azimuth and a tilt, or a roll and a pitch, got both")
        yaws = np.degrees(yaw_without_torsion(np.radians(rolls), np.radians(pitches)))
        azimuth, tilt, _ = np.moveaxis(given_tilt_torsion((0, 0, 0), np.stack([rolls, pitches, yaws], axis=-1)), -1, 0)
    heights = as_batch(of_kind(ZeroTorsion, design).height if height is None else height, "height")
    azimuths, tilts, heights = _together(
        azimuth=as_batch(azimuth, "azimuth"), tilt=as_batch(tilt, "tilt"), height=heights
    )
    stance = of_kind(ZeroTorsion, design).tilted(np.radians(azimuths), np.radians(tilts), heights)
    inputs, passive = (
        each if slides else np.degrees(each) for each, slides in zip(stance.legs[1:3], design.SLIDES, strict=True)
    )
    return TiltSolution(
        inputs, passive, np.degrees(stance.swings), stance.positions, stance.reachable, stance.constraint_strength
    )


def measure_tilt(design: ZeroTorsion, height: float | None = None, *, stop_at_singularities: bool = True) -> TiltRange:
    """Find how far a zero-torsion platform can tilt from level.

    Parameters
    ----------
    design
        A zero-torsion platform's design.
    height
        In mm. By default, that of home.
    stop_at_singularities
        End a range at a Type 2 singularity, as well as at the joints' limits.

    Returns
    -------
    TiltRange
        In degrees, the ``tilt`` that is had in every direction, with its ``worst_azimuth`` and what it is
        ``limited_by``; and the ``tilts`` at each of the ``azimuths``.
    """
    home = of_kind(ZeroTorsion, design).height
    found = TiltMap(design, home if height is None else as_number(height, "height"), bool(stop_at_singularities))
    tilt, azimuth, limit = found.guaranteed
    return TiltRange(math.degrees(tilt), math.degrees(azimuth), limit, np.degrees(AZIMUTHS), np.degrees(found.reach))


def _together(**arrays: Floats) -> list[Floats]:
    try:
        return list(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = " and ".join(str(each.shape) for each in arrays.values())
        raise InputError(f"{', '.join(arrays)}: expected shapes that broadcast, got {shapes}") from None
