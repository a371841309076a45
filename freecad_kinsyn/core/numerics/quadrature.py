"""Integrals of functions that are quick to work out in batches, and that have kinks."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..errors import CheckError
from ..values import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(7)
_TAIL = np.linalg.inv(np.polynomial.legendre.legvander(_NODES, 6))[-2:]  # the last terms of the series through them


def integrate(function: Callable[[Floats], Floats], breaks: Floats, tolerance: float) -> Floats:
    """Integrate ``(n, k)`` values between rising `breaks`, to within a share of the sum of the results.

    The function may rise like a square root from each break. Stretches are halved where their Legendre series has not
    died away, so a tighter tolerance also starts with more of them.
    """
    count = max(round(0.55 * tolerance**-0.25), 1)
    starts = np.arange(count * (len(breaks) - 1)) / count
    width, total = 1 / count, np.zeros(1)
    for _ in range(30):
        spans, shares = np.divmod(starts[:, None] + width * (_NODES + 1) / 2, 1)
        lows, lengths = breaks[spans.astype(int)], np.diff(breaks)[spans.astype(int)]
        values = function((lows + lengths * np.sin(np.pi / 2 * shares) ** 2).ravel()).reshape(*shares.shape, -1)
        values = values * (lengths * np.pi / 2 * np.sin(np.pi * shares) * width / 2)[..., None]
        sums, errors = _WEIGHTS @ values, np.abs(_TAIL @ values).sum(axis=(1, 2)) / 4
        rough = errors > tolerance * abs(total.sum() + sums.sum()) / 4
        total = total + sums[~rough].sum(axis=0)
        if not rough.any():
            return np.asarray(total)
        width /= 2
        starts = np.concatenate([starts[rough], starts[rough] + width])
        if len(starts) > 2000:
            break
    raise CheckError("an integral did not settle")
