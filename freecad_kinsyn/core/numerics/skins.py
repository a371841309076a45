"""The skin of a solid as ``(n, 3, 3)`` triangles, whose corners run anticlockwise as seen from outside."""

from __future__ import annotations

import numpy as np

from ..values import Booleans, Floats, cross, dot, unit

_SAME_CORNER = 1e-6  # millimetres
_FLAT = 0.01  # a corner is not moved in a direction that its faces fix less firmly than this share of the firmest


def shrunk(skin: Floats, depth: float) -> Floats:
    """Return a skin with every face moved inwards by some depth. Faces that shared a corner still do."""
    corners = skin.reshape(-1, 3)
    cells = np.floor(corners / _SAME_CORNER + 1 / np.pi)  # no round number lies at a step
    owners = np.unique(cells, axis=0, return_inverse=True)[1].ravel()
    onward, back = (unit(np.roll(skin, step, axis=1) - skin + 1e-150).reshape(-1, 3) for step in (-1, 1))
    across = cross(onward, back)
    normals, angles = unit(across + 1e-150), np.arctan2(np.linalg.norm(across, axis=1), dot(onward, back))
    weighted = normals * (angles * (dot(across, across) > 1e-20))[:, None]
    matrices, sums = np.zeros((owners.max() + 1, 3, 3)), np.zeros((owners.max() + 1, 3, 1))
    np.add.at(matrices, owners, weighted[:, :, None] * normals[:, None])
    np.add.at(sums, owners, weighted[:, :, None])
    outwards = (np.linalg.pinv(matrices, _FLAT) @ sums)[owners, :, 0]  # least squares of: normal . step = 1
    return np.asarray(skin - depth * outwards.reshape(skin.shape))


def encloses(skin: Floats, points: Floats) -> Booleans:
    """Tell which of ``(m, 3)`` points are inside a skin, by the solid angle that it fills as seen from each."""
    a, b, c = unit(skin.swapaxes(0, 1)[:, None] - points[:, None] + 1e-150)
    halves = np.arctan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a))
    return np.asarray(halves.sum(axis=1) > np.pi)
