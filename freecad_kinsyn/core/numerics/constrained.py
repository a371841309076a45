"""Make one number as great as some constraints allow, by scipy's SLSQP."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Sequence

import numpy as np

from ..errors import KinSynError, importing
from ..values import Floats

Room = Callable[[Floats, float], Floats]
"""Returns what must not be negative, for some variables and the last one. Where it raises, there is no room."""


def maximised(room: Room, others: Floats, last: float, bounds: Sequence[tuple[float, float]]) -> tuple[Floats, float]:
    """Make the `last` variable as great as there is room for. Return the best variables that were seen to have room."""
    with importing("sizing needs scipy"):
        from scipy.optimize import minimize

    best, count = (-math.inf, -math.inf, others), 0

    def constraints(variables: Floats) -> Floats:
        nonlocal best, count
        try:
            rooms = np.nan_to_num(room(variables[:-1], variables[-1]), nan=-1.0, posinf=1.0)
        except KinSynError:
            return np.full(count, -1.0)
        tried, count = (min(rooms.min(), -1e-4), variables[-1], variables[:-1].copy()), len(rooms)
        best = max(best, tried, key=lambda each: each[:2])
        return np.asarray(rooms)

    start, slope = np.append(others, last), -0.3 / max(abs(last), 0.3) * np.eye(len(bounds))[-1]
    if len(constraints(start)):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # that it has clipped a step to the bounds
            minimize(
                lambda variables: (slope @ variables, slope.copy()),
                start,
                jac=True,
                method="SLSQP",
                bounds=bounds,
                constraints={"type": "ineq", "fun": constraints},
                options={"maxiter": 30, "ftol": 2e-6, "eps": 1e-5},
            )
    return np.clip(best[2], *np.transpose(bounds[:-1])), best[1]
