"""The roots of many quartics at once, by Ferrari's method."""

from __future__ import annotations

import numpy as np

from ..values import Floats

NODES = np.cos(np.pi * np.arange(5) / 4)
"""Where `quartic_roots` wants its values."""

# For each node, from the five values to the Taylor coefficients there.
_TAYLOR = np.array([np.linalg.inv(np.vander(NODES - node, increasing=True)) for node in NODES])


def quartic_roots(values: Floats) -> Floats:
    """Return ``(4, n)`` numbers among which are the real roots of polynomials with ``(5, n)`` values at `NODES`.

    The degree may be less than four. The roots are sought as reciprocals of their distance from the
    node with the largest value, which makes the leading coefficient as large as it can be.
    """
    largest = np.abs(values).argmax(axis=0)
    taylor = np.take_along_axis(_TAYLOR @ values, largest[None, None], axis=0)[0]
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
    three = 2 * root * np.cos(np.arccos(np.clip(-r / (root * q + 1e-300), -1, 1)) / 3)
    cube = -np.copysign(np.cbrt(np.abs(r) + np.sqrt(np.maximum(excess, 0))), r)
    return np.asarray(np.where(excess <= 0, three, cube + q / cube) - third)
