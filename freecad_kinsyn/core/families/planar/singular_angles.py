"""The orientations at which a planar manipulator is singular wherever its platform is."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model.rotations import wrap_angle
from ...values import Floats
from .design import PlanarDesign, determinants
from .loci import wholly_singular_modes
from .workspace import Slice

_SAMPLES = 1440
_ZERO = 1e-11  # of the determinant of three unit wrenches
_ZOOM = np.linspace(-1, 1, 9)


class SingularAngle(NamedTuple):
    """An orientation, the `type` of singularity, 1 or 2, and the working `modes` that have it."""

    angle: float
    type: int
    modes: tuple[str, ...]


@lru_cache(maxsize=4)
def singular_angles(design: PlanarDesign) -> list[SingularAngle]:
    """Return those at which the whole workspace is of Type 2, and those at which a PRP leg's slides are parallel.

    The `always_singular_modes` give rise to none, so an empty list alone does not show that a design is safe.
    """
    found = [
        SingularAngle(angle, 2, tuple(modes))
        for angle in _candidates(design)
        if (modes := wholly_singular_modes(Slice(design, angle)))
    ]
    parallel = [angle for leg in design.legs for angle in leg.parallel_angles]
    return sorted(found + [SingularAngle(angle, 1, design.modes) for angle in _apart(np.array(parallel))])


def always_singular_modes(design: PlanarDesign) -> tuple[str, ...]:
    """Return the working modes in which every pose is of Type 2, as when two legs lie on each other."""
    typical = np.median(_largest_determinants(design, np.arange(7.0) + 0.37), axis=1)
    return tuple(mode for mode, value in zip(design.modes, typical, strict=True) if value < _ZERO)


def _largest_determinants(design: PlanarDesign, angles: Floats) -> Floats:
    """Return the largest at any of the probes, shape ``(modes, angles)``."""
    return np.asarray(np.abs(determinants(design.probe_wrenches(angles))).max(axis=-1))


def _candidates(design: PlanarDesign) -> list[float]:
    """Return where the determinant of some working mode is zero at all the probes, as it is not at other angles."""
    others = ~np.isin(design.modes, always_singular_modes(design))

    def misses(angles: Floats) -> Floats:
        worst = _largest_determinants(design, angles.ravel())[others]
        return np.asarray(worst.min(axis=0, initial=1).reshape(angles.shape))

    angles, width = np.linspace(-np.pi, np.pi, _SAMPLES, endpoint=False), 2 * np.pi / _SAMPLES
    here = misses(angles)
    before, after = np.roll(here, 1), np.roll(here, -1)
    angles = angles[(here <= np.minimum(before, after)) & (2 * here < np.maximum(before, after)) & (before > 1e-12)]
    while len(angles) and width > 1e-16:
        near = angles[:, None] + width * _ZOOM
        angles, width = near[np.arange(len(near)), misses(near).argmin(axis=1)], width / 4
    if not len(angles):
        return []
    # A multiple root is found only roughly, and is most likely a round number of degrees.
    rounded = np.radians(np.degrees(angles).round(2))
    angles = np.where(misses(rounded) < np.maximum(misses(angles), 1e-14), rounded, angles)
    return _apart(angles[misses(angles) < _ZERO])


def _apart(angles: Floats) -> list[float]:
    angles = np.sort(np.where(np.abs(wrap_angle(angles)) > np.pi - 1e-12, np.pi, wrap_angle(angles)))
    return [float(angle) for angle in angles[np.diff(angles, prepend=-4) > 1e-7]]
