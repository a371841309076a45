"""Batches of twists and wrenches in Plücker coordinates about the origin, with the batch on the last axis.

A vector is ``(3, n)``. A twist is ``(6, n)``: the angular velocity, and then the velocity of the body's point at the
origin. A wrench is the moment about the origin and then the force, so that `inner` of the two is a power.
"""

from __future__ import annotations

import numpy as np

from ..values import Floats


def inner(first: Floats, second: Floats) -> Floats:
    """Return the ``(n,)`` dot products."""
    return np.asarray(np.einsum("in,in->n", first, second))


def length(vectors: Floats) -> Floats:
    """Return the ``(n,)`` lengths."""
    return np.asarray(np.sqrt(inner(vectors, vectors)))


def cross(first: Floats, second: Floats, out: Floats | None = None) -> Floats:
    """Return the cross products of vectors, in a new array or in `out`."""
    products = np.empty(first.shape) if out is None else out
    for product, ahead, behind in zip(products, (1, 2, 0), (2, 0, 1), strict=True):
        np.multiply(first[ahead], second[behind], out=product)
        product -= first[behind] * second[ahead]
    return products


def turned(rotations: Floats, vectors: Floats) -> Floats:
    """Apply ``(3, 3, n)`` rotations to vectors."""
    return np.asarray(np.einsum("ijn,jn->in", rotations, vectors))


def turn_about(axes: Floats, points: Floats) -> Floats:
    """Return the twists of angular velocities about lines through some points."""
    twists = np.empty((6, axes.shape[1]))
    twists[:3] = axes
    cross(points, axes, twists[3:])
    return twists


def slide_along(velocities: Floats) -> Floats:
    """Return the twists of translations."""
    return np.concatenate([np.zeros_like(velocities), velocities])


def force_at(forces: Floats, points: Floats) -> Floats:
    """Return the wrenches of forces through some points."""
    wrenches = np.empty((6, forces.shape[1]))
    wrenches[3:] = forces
    cross(points, forces, wrenches[:3])
    return wrenches


def couple(moments: Floats) -> Floats:
    """Return the wrenches of pure moments."""
    return np.concatenate([moments, np.zeros_like(moments)])


def velocity_at(twists: Floats, points: Floats) -> Floats:
    """Return the velocities of a body's points."""
    return twists[3:] + cross(twists[:3], points)


def acceleration_at(twists: Floats, rates: Floats, points: Floats) -> Floats:
    """Return the accelerations of a body's points, from its twists and their `rates` of change."""
    return velocity_at(rates, points) + cross(twists[:3], velocity_at(twists, points))


def moment_about(wrenches: Floats, points: Floats) -> Floats:
    """Return the moments of wrenches about some points."""
    return wrenches[:3] - cross(points, wrenches[3:])


def bracket(first: Floats, second: Floats) -> Floats:
    """Return how fast the second twists change when they are fixed in a body that moves with the first."""
    rates = np.empty(first.shape)
    cross(first[:3], second[:3], rates[:3])
    cross(first[:3], second[3:], rates[3:])
    rates[3:] += cross(first[3:], second[:3])
    return rates
