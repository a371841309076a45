"""Linkages to start the search from: shapes and timings spread evenly, each placed on the path as well as it can be."""

from __future__ import annotations

import math

import numpy as np

from ...numerics.plane.points import Points
from ...values import Floats
from .constraints import FOUR_BAR, SLIDER_CRANK, Constraints
from .loops import START, UNKNOWNS, Loops
from .path import Path

_SLIDER_CRANKS, _DOUBLE_CRANKS = 0.15, 0.25  # their shares of the starts


def spread(path: Path, constraints: Constraints, count: int) -> Loops:
    """Return so many linkages, which are always the same. Those that cannot reach every point are NaN."""
    draws = np.random.RandomState(0).random_sample((10, count))  # unlike a Generator's, this stream never changes
    unknowns = np.zeros((count, UNKNOWNS))
    unknowns[:, :START] = _shapes(constraints, *draws[:6])
    unknowns[:, START] = math.tau * draws[6] if constraints.first_angle is None else constraints.first_angle
    turns = _timings(path, *draws[7:, :, None]) if path.turns is None else np.tile(path.turns, (count, 1))
    unknowns[:, START + 1 :] = _placings(Loops(unknowns, turns), path.points).view(float)
    return Loops(unknowns, turns)


def _shapes(
    constraints: Constraints, kind: Floats, first: Floats, second: Floats, ratio: Floats, branch: Floats, reach: Floats
) -> Floats:
    """Make shapes from numbers between 0 and 1, by way of the two extremes of the transmission angle."""
    least = constraints.least_transmission
    near, far = np.cos(least + (math.pi - 2 * least) * np.sort([first, second], axis=0))
    rocker = 6 ** (2 * ratio - 1)  # for a coupler of one
    shortest, longest = (np.sqrt(1 + rocker**2 - 2 * rocker * cosine) for cosine in (near, far))  # diagonals
    crank, ground = (longest - shortest) / 2, (longest + shortest) / 2
    crank, ground = np.where(kind > 1 - _DOUBLE_CRANKS, (ground, crank), (crank, ground))
    share = _SLIDER_CRANKS if FOUR_BAR in constraints.types else 1.0
    slides = (kind < share) & (SLIDER_CRANK in constraints.types)
    crank = np.where(slides, (near - far) / 2, crank)
    if not constraints.full_turn:
        crank = crank * np.maximum(4 ** (2 * reach - 1), 1)
    offset, curvature = np.where(slides, -(near + far) / 2, ground - rocker), np.where(slides, 0, 1 / rocker)
    return np.column_stack([np.where(branch < 0.5, 1, -1) / crank, offset / crank, curvature * crank])


def _timings(path: Path, sense: Floats, span: Floats, evenness: Floats) -> Floats:
    """Make turns whose steps are even, in proportion to the path's, or between the two."""
    steps = np.where(path.steps > 1e-9, path.steps ** (1 - evenness), 1e-9)  # a repeated point takes no time
    along = np.cumsum(steps, axis=1) - steps
    around = along / (along + steps)[:, -1:]
    shares = around if path.closed else np.where(span > 0.7, around, along / along[:, -1:] * (0.1 + span))
    return np.asarray(np.where(sense < 0.5, math.tau, -math.tau) * shares)


def _placings(loops: Loops, points: Points) -> Points:
    """Return the ``(k, 3)`` pivots, cranks and arms that fit the points best, which is a linear problem."""
    u, v, _ = loops.close()
    u_mean, v_mean, middle = u.mean(axis=1), v.mean(axis=1), points.mean()
    u, v = u - u_mean[:, None], v - v_mean[:, None]
    uu, vv, uv = (np.einsum("kn,kn->k", first.conj(), second) for first, second in ((u, u), (v, v), (u, v)))
    along_u, along_v = u.conj() @ points, v.conj() @ points
    determinant = uu * vv - uv * uv.conj()
    crank, arm = (vv * along_u - uv * along_v) / determinant, (uu * along_v - uv.conj() * along_u) / determinant
    return np.column_stack([middle - crank * u_mean - arm * v_mean, crank, arm])
