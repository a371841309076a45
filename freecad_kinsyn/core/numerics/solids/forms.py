"""Functions of a point and an angle that are linear in a few terms of each.

The angle's terms are 1, its cosine and its sine. The point's are its coordinates ``(u, v, h)`` in
some frame, 1, its squared length, and its distance from the h axis. A *form* is the ``(3, 6)``
array of the coefficients of their products, so forms are added and scaled like the functions.

Batches run along the last axis here, where numpy is quickest for so few terms.
"""

from __future__ import annotations

import math

import numpy as np

from ...values import Floats, clamp

_UNITS = np.eye(18).reshape(3, 6, 3, 6)

U, V, H, ONE, SQUARE, RADIUS = _UNITS[0]
COS, SIN = _UNITS[1:, 3]
ZERO = 0 * ONE

ALONG = _UNITS[1, 0] + _UNITS[2, 1]
"""The first coordinate in a frame that has turned by the angle."""

ACROSS = _UNITS[1, 1] - _UNITS[2, 0]
"""The second coordinate in that frame."""


def product(of_point: Floats, of_angle: Floats) -> Floats:
    """Multiply a form that depends on the point alone by one that depends on the angle alone."""
    return np.outer(of_angle[:, 3], of_point[0])


def turned(x: Floats, y: Floats, angle: float) -> tuple[Floats, Floats]:
    """Return two axes, or the forms of two coordinates, after turning them by an angle."""
    return math.cos(angle) * x + math.sin(angle) * y, math.cos(angle) * y - math.sin(angle) * x


def point_terms(local: Floats) -> Floats:
    """Return the ``(6, ...)`` terms of ``(3, ...)`` coordinates."""
    terms = np.empty((6, *local.shape[1:]))
    across = local[0] ** 2 + local[1] ** 2
    terms[:3], terms[3], terms[4], terms[5] = local, 1, across + local[2] ** 2, np.sqrt(across) + 1e-100
    return terms


def point_rates(terms: Floats, velocities: Floats) -> Floats:
    """Return how fast a point's terms change at ``(3, ...)`` velocities."""
    rates = np.empty(terms.shape)
    across = terms[0] * velocities[0] + terms[1] * velocities[1]
    rates[:3], rates[3], rates[4], rates[5] = velocities, 0, 2 * (across + terms[2] * velocities[2]), across / terms[5]
    return rates


def angle_terms(angles: Floats) -> Floats:
    """Return the terms of angles and their derivatives, shape ``(2, 3, ...)``."""
    terms = np.zeros((2, 3, *angles.shape))
    terms[0, 0], terms[0, 1], terms[0, 2] = 1, np.cos(angles), np.sin(angles)
    terms[1, 1], terms[1, 2] = -terms[0, 2], terms[0, 1]
    return terms


def rising_root(sinusoid: Floats) -> Floats:
    """Return the angle at which ``a + b cos + c sin`` rises through zero, or else comes nearest to it."""
    constant, cosine, sine = sinusoid
    amplitude = np.sqrt(cosine**2 + sine**2) + 1e-100
    return np.asarray(np.arctan2(sine, cosine) - np.arccos(clamp(-constant / amplitude, -1, 1)))
