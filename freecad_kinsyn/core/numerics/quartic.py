"""The roots of many quartics at once, by Ferrari's method."""

from __future__ import annotations

import math

import numpy as np

from ..values import Floats, clamp

NODES = np.cos(np.pi * np.arange(5) / 4)
"""Where `quartic_roots` wants its values."""

# From the five values to the Taylor coefficients, by power and by the node that they are taken at.
_TAYLOR = np.array([np.linalg.inv(np.vander(NODES - node, increasing=True)) for node in NODES]).swapaxes(0, 1).copy()
# From the five values to the Bezier points from -1 to 1, between which the polynomial stays.
_HULL = np.linalg.inv([[math.comb(4, k) * (1 + x) ** k * (1 - x) ** (4 - k) / 16 for k in range(5)] for x in NODES])


def inner_roots(values: Floats) -> Floats:
    """Return ``(4, n)`` numbers from -1 to 1 among which are all the `quartic_roots` between those."""
    hull = _HULL @ values
    low, high, roots = hull.min(axis=0), hull.max(axis=0), np.ones((4, values.shape[1]))
    some = np.flatnonzero((low <= 1e-6 * high) & (high >= 1e-6 * low))  # with room for a double root's rounding
    for row, found in zip(roots, quartic_roots(values.take(some, axis=1)), strict=True):
        row[some] = clamp(found, -1, 1)
    return roots


def quartic_roots(values: Floats) -> Floats:
    """Return ``(4, n)`` numbers among which are the real roots of polynomials with ``(5, n)`` values at `NODES`.

    The degree may be less than four. The roots are sought as reciprocals of their distance from the
    node with the largest value, which makes the leading coefficient as large as it can be.
    """
    largest, count = np.abs(values).argmax(axis=0), values.shape[1]
    taylor = (_TAYLOR @ values).reshape(5, 5 * count).take(largest * count + np.arange(count), axis=1)
    with np.errstate(all="ignore"):
        a, b, c, d = taylor[1:] / taylor[0]
        shift = a / 4
        square = shift * shift
        p, q, r = b - 6 * square, c + shift * (8 * square - 2 * b), d - shift * c + square * (b - 3 * square)
        # The quartic is (y^2 + s y + m - n)(y^2 - s y + m + n), with s^2 the largest root of the resolvent.
        resolvent = np.maximum(_largest_cubic_root(2 * p, p * p - 4 * r, -q * q), 0)
        s, m = np.sqrt(resolvent), (p + resolvent) / 2
        n = np.where(resolvent > 1e-6 * np.abs(m), q / (2 * s), np.copysign(np.sqrt(np.abs(m * m - r)), q))
        first, second = (np.sqrt(np.maximum(resolvent / 4 - m + each, 0)) for each in (n, -n))
        roots = NODES[largest] + 1 / (np.array([first - s / 2, -first - s / 2, s / 2 + second, s / 2 - second]) - shift)
    return np.where(np.isfinite(roots), roots, 2.0)


def _largest_cubic_root(a: Floats, b: Floats, c: Floats) -> Floats:
    third = a / 3
    q, r = third * third - b / 3, third * (third * third - b / 2) + c / 2
    root, excess = np.sqrt(np.maximum(q, 0)), r * r - q * q * q
    three = 2 * root * np.cos(np.arccos(clamp(-r / (root * q + 1e-300), -1, 1)) / 3)
    cube = -np.copysign(np.cbrt(np.abs(r) + np.sqrt(np.maximum(excess, 0))), r)
    return np.asarray(np.where(excess <= 0, three, cube + q / cube) - third)
