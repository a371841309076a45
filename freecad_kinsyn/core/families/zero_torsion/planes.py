"""The three vertical planes of a zero-torsion platform's legs.

Leg 1 stands on +x, and legs 2 and 3 a third and two thirds of a turn further on. Each leg's ball keeps to a vertical
plane through the z axis. In that plane a point is the complex number ``radius + i height``.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...model.rotations import matrix_from_rotation_vector
from ...numerics.affine import Affine
from ...numerics.plane.points import Vectors
from ...values import Booleans, Floats, cross, dot

SIDES = matrix_from_rotation_vector(np.outer(np.arange(3) * math.tau / 3, [0, 0, 1]))
"""Each leg's frame: outwards, across its plane, and up."""

OUTWARD, ACROSS, UP = SIDES.transpose(2, 0, 1)


class Legs(NamedTuple):
    """The three legs at a batch of poses. Each part has the shape ``(..., 3)``, and a vector one more axis.

    Attributes
    ----------
    balls
        Their centres.
    inputs, passive
        The values of the actuated joint, and of the one that is neither that nor the ball.
    closes
        A leg that does not comes as near as it can.
    struts
        Unit vectors along the link that ends in the ball, on the side of the base.
    pushes, holds
        The directions of the forces through the ball that the actuator resists, and that the joints alone do.
    rates
        The velocity of the ball at a unit rate of the input alone.
    """

    balls: Floats
    inputs: Floats
    passive: Floats
    closes: Booleans
    struts: Floats
    pushes: Floats
    holds: Floats
    rates: Floats


class LegBoxes(NamedTuple):
    """One leg over boxes of poses, as in `Legs`. It closes where its `margins` are positive.

    A pin's value is a complex unit vector, and a force need not be a unit one.
    """

    margins: list[Affine]
    input: Affine
    passive: Affine
    knee: Affine
    ball: Affine
    ball_direction: Affine
    push: Affine
    hold: Affine


def in_plane(vector: Affine, frame: Floats) -> Affine:
    """Return a vector of the plane of the leg that has one of the `SIDES` in the base frame."""
    return vector.real * frame[:, 0] + vector.imag * frame[:, 2]


def in_space(vectors: Vectors) -> Floats:
    """Return ``(..., 3)`` vectors of the three legs' planes in the base frame."""
    return np.asarray(np.real(vectors)[..., None] * OUTWARD + np.imag(vectors)[..., None] * UP)


def centre_between(points: Floats, normals: Floats) -> Floats:
    """Return the x and y nearest three lines, given by ``(..., 3, 3)`` points and normals."""
    flat = np.broadcast_to(normals, points.shape)[..., :2]
    levels = dot(points[..., :2], flat)
    (xx, xy), (_, yy) = np.moveaxis(np.swapaxes(flat, -1, -2) @ flat, (-2, -1), (0, 1))
    x, y = np.moveaxis((levels[..., None] * flat).sum(axis=-2), -1, 0)
    return np.asarray(np.stack([yy * x - xy * y, xx * y - xy * x], axis=-1) / (xx * yy - xy**2 + 1e-30)[..., None])


def frames_along(directions: Floats) -> Floats:
    """Return the ``(..., 3, 3, 3)`` rotations of three links: z along each, and y across its plane."""
    return np.stack([cross(ACROSS, directions), ACROSS + 0 * directions, directions], axis=-1)
