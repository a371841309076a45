"""Nonlinear least squares in a few unknowns."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..values import Floats

Residuals = Callable[[Floats], tuple[Floats, Floats]]
"""From ``(k,)`` unknowns to ``(n,)`` residuals and their ``(n, k)`` gradients."""

_MOST_ROUNDS = 200


def least_squares(residuals: Residuals, start: Floats) -> Floats:
    """Go downhill by the method of Levenberg and Marquardt. Unknowns that change nothing stay as they are.

    scipy's would serve, but one call of it takes longer than all the rest of a synthesis.
    """
    best, (misses, slopes), damping = start, residuals(start), 1e-14
    for _ in range(_MOST_ROUNDS):
        left, sizes, right = np.linalg.svd(slopes, full_matrices=False)
        along, cost = misses @ left, misses @ misses
        while True:
            step = (along * sizes / (sizes**2 + damping * sizes[0] ** 2 + 1e-300)) @ right
            promised = (slopes @ step) @ misses
            if promised <= 1e-13 * cost or np.abs(step).max() < 1e-13 * (1 + np.abs(best).max()):
                return best
            trial = residuals(best - step)
            if trial[0] @ trial[0] < cost:
                break
            damping *= 30
        best, (misses, slopes), damping = best - step, trial, max(damping / 10, 1e-20)
    return best
