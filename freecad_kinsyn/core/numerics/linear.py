"""Angles, frames from directions, and batches of linear systems."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from ..errors import CheckError
from ..values import Floats, cross, dot, unit

_PARALLEL = 1e-12  # radians


def wrap_angle(angle: ArrayLike) -> Floats:
    """Bring angles into ``(-pi, pi]``."""
    return np.asarray(np.pi - np.mod(np.pi - np.asarray(angle, dtype=float), 2 * np.pi))


def frame_about(axis: ArrayLike, towards: ArrayLike = (0, 0, 0)) -> Floats:
    """Return the ``(..., 3, 3)`` rotations whose z columns are along `axis` and whose x columns lean to `towards`.

    Both are ``(..., 3)`` vectors that broadcast. Any x is chosen where `towards` is zero or parallel to the axis.
    """
    z, towards = unit(axis), np.asarray(towards, dtype=float)
    y = cross(z, towards)
    if (undecided := dot(y, y) <= _PARALLEL**2 * dot(towards, towards)).any():
        y = np.where(undecided[..., None], cross(z, np.eye(3)[np.abs(z).argmin(axis=-1)]), y)
    y = unit(y)
    return np.stack([cross(y, z), y, z + 0 * y], axis=-1)


def solved(matrices: Floats, values: Floats) -> Floats:
    """Solve linear systems, each for a vector or for columns of values.

    A singular one gets a meaningless answer, and does not stop the rest.
    """
    columns = values if values.ndim == matrices.ndim else values[..., None]
    for dust in (1e-13, 1e-11, 1e-9):
        with suppress(np.linalg.LinAlgError):
            return np.asarray(np.linalg.solve(matrices, columns).reshape(values.shape))
        matrices = matrices + dust * np.sin(np.arange(matrices[0].size) ** 2).reshape(matrices[0].shape)
    raise CheckError("two surfaces could not be told apart")
