"""Linkages to start the search from: shapes and timings spread evenly, each placed on the path as well as it can be."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...numerics.plane.points import Points, heading
from ...values import Floats
from .constraints import FOUR_BAR, SLIDER_CRANK, Constraints
from .loops import PLACING, START, UNKNOWNS, Loops
from .path import Path
from .six_bars import SixBars

_SLIDER_CRANKS, _DOUBLE_CRANKS = 0.15, 0.25  # their shares of the starts


def spread(path: Path, constraints: Constraints, count: int) -> Loops:
    """Return so many linkages, which are always the same. Those that cannot reach every point are NaN."""
    draws = np.random.RandomState(0).random_sample((13, count))  # unlike a Generator's, this stream never changes
    unknowns = np.zeros((count, UNKNOWNS))
    unknowns[:, :START] = _shapes(constraints, *draws[:6])
    unknowns[:, START] = math.tau * draws[6] if constraints.first_angle is None else constraints.first_angle
    turns = _timings(path, *draws[7:, :, None]) if path.turns is None else np.tile(path.turns, (count, 1))
    return _placed(Loops(unknowns, turns), path.points)


def spread_six_bars(path: Path, constraints: Constraints, count: int) -> Loops:
    """Return so many six-bars: the four-bars of `spread`, each with a dyad that can follow its coupler point."""
    four_bars = spread(path, replace(constraints, types=(FOUR_BAR,)), count)
    reach, side, distance, bearing, length, share, branch = np.random.RandomState(1).random_sample((7, count, 1))
    on_coupler = (0.2 + 1.3 * reach) * heading(math.tau * side) * four_bars.shape[0]
    crank, coupler, _ = four_bars.close()
    curve = crank + on_coupler * coupler
    middle = curve.mean(axis=1, keepdims=True)
    pivot = middle + 4 * distance * np.abs(curve - middle).max(axis=1, keepdims=True) * heading(math.tau * bearing)
    nearest, furthest = (extreme(np.abs(curve - pivot), axis=1, keepdims=True) for extreme in (np.min, np.max))
    total, difference = furthest * (1.05 + 0.6 * length), nearest * (1.8 * share - 0.9)
    link, lever = (total + difference) / 2, np.where(branch < 0.5, 1, -1) * (total - difference) / 2
    unknowns = np.hstack([four_bars.unknowns, on_coupler.view(float), pivot.view(float), link, lever])
    return _placed(SixBars(unknowns, four_bars.turns), path.points)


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


def _timings(
    path: Path, sense: Floats, span: Floats, evenness: Floats, depth: Floats, phase: Floats, waves: Floats
) -> Floats:
    """Make turns from numbers between 0 and 1.

    Their steps lie between even ones and ones in proportion to the path's. They swell and shrink once or twice on the
    way, as a coupler point's speed does.
    """
    places = np.linspace(0, 1, len(path.points), endpoint=False)
    swell = np.exp(1.2 * depth * np.cos(math.tau * (np.where(waves < 0.6, 1, 2) * places + phase)))
    steps = swell * np.where(path.steps > 1e-9, path.steps ** (1 - evenness), 1e-9)  # a repeated point takes no time
    along = np.cumsum(steps, axis=1) - steps
    around = along / (along + steps)[:, -1:]
    shares = around if path.closed else np.where(span > 0.7, around, along / along[:, -1:] * (0.1 + span))
    return np.asarray(np.where(sense < 0.5, math.tau, -math.tau) * shares)


def _placed(loops: Loops, points: Points) -> Loops:
    """Give linkages the pivots, cranks and arms that fit the points best, which is a linear problem."""
    u, v = loops.carrier()
    u_mean, v_mean, middle = u.mean(axis=1), v.mean(axis=1), points.mean()
    u, v = u - u_mean[:, None], v - v_mean[:, None]
    uu, vv, uv = (np.einsum("kn,kn->k", first.conj(), second) for first, second in ((u, u), (v, v), (u, v)))
    along_u, along_v = u.conj() @ points, v.conj() @ points
    determinant = uu * vv - uv * uv.conj()
    crank, arm = (vv * along_u - uv * along_v) / determinant, (uu * along_v - uv.conj() * along_u) / determinant
    unknowns = loops.unknowns.copy()
    unknowns[:, PLACING] = np.column_stack([middle - crank * u_mean - arm * v_mean, crank, arm]).view(float)
    return replace(loops, unknowns=unknowns)
