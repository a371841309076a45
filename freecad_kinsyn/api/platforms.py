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
    """Return the spatial machine that a type's name and the keys of a design file stand for."""
    return of_kind(Platform, defined(by_type(TYPES, kind), keys))


def solve_rotobot(
    design: Rotobot,
    position: ArrayLike,
    tilt_torsion: ArrayLike = (0, 0, 0),
    *,
    roll_pitch_yaw: ArrayLike | None = None,
) -> SliderSolution:
    """Find the sliders' angles that keep them in order, for ``(..., 3)`` positions and angles that broadcast."""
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
    """Return the volume of each working mode from its exact sections, to within a share of the whole."""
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
    """Find the joints and the centre for arrays that broadcast. The default height is that of home.

    The orientation is an `azimuth` and a `tilt`, or a `roll` and a `pitch`.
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
    """Find how far a zero-torsion platform can tilt from level."""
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
