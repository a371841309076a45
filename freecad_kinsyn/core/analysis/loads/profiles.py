"""Smooth functions of time for any ``k`` coordinates: through a table, as sines, and from stop to stop.

Each is a `Jet` of ``(k, n)`` values at ``n`` times, with their exact first and second derivatives.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...errors import InputError, importing
from ...numerics.jets import Jet
from ...values import Floats

_DEGREE = 5
_KNOTS_PER_PERIOD = 16  # of a filter's cutoff
_ROUGH = 0.05  # of their root mean square: accelerations that zigzag this much from row to row are not to be trusted


def profile(values: Floats, rates: Floats, accelerations: Floats) -> Jet:
    """Return the jet of some values and their two derivatives."""
    return Jet([values, rates, accelerations / 2])


def time_shares(times: Floats) -> Floats:
    """Return the seconds that each of two or more rising times stands for: half the step to each neighbour."""
    return np.asarray(np.convolve(np.diff(times), [0.5, 0.5]))


def tabled(times: Floats, values: Floats, cutoff: float | None = None) -> Jet:
    """Pass a quintic spline through a table or, to filter it, near it.

    Parameters
    ----------
    times : (n,)
        Rising seconds, which need not be evenly spaced. Fewer than six take a spline of a lower degree.
    values : (k, n)
    cutoff
        In Hz. A sine of frequency f is then scaled by about ``1 / (1 + (f / cutoff)**6)``, and is not delayed.
    """
    with importing("a motion from a table needs scipy"):
        from scipy.interpolate import make_interp_spline

    times, start = times - times[0], values[:, :1]
    if cutoff is not None:
        spline = _filtered(times, (values - start).T, cutoff)
    elif len(times) == 1:
        return profile(values, 0 * values, 0 * values)
    else:
        degree = next(each for each in (_DEGREE, 3, 2, 1) if each < len(times))
        spline = make_interp_spline(times, (values - start).T, degree)
    return profile(start + spline(times).T, spline(times, 1).T, spline(times, 2).T)


def is_rough(times: Floats, accelerations: Floats, least: float) -> bool:
    """Tell whether ``(k, n)`` accelerations of over some `least` size zigzag, as noise or too few rows make them.

    Each row is held against the cubic through its four neighbours. Two to five rows are always too few.
    """
    if len(times) <= _DEGREE:
        return len(times) > 1
    misses = accelerations
    for order in range(1, 5):
        misses = np.diff(misses) / (times[order:] - times[:-order])
    middles = np.arange(2, len(times) - 2)
    misses = misses * np.prod([times[middles] - times[middles + side] for side in (-2, -1, 1, 2)], axis=0)
    return bool(np.linalg.norm(misses) > _ROUGH * np.linalg.norm(np.hypot(accelerations, least)))


def sines(times: Floats, amplitudes: Floats, frequencies: Floats, phases: Floats) -> Jet:
    """Return ``amplitude * sin(2 pi frequency * time + phase)``, from ``(k,)`` values in any unit, Hz and radians."""
    speeds, amplitudes = math.tau * frequencies[:, None], amplitudes[:, None]
    angles = speeds * times + phases[:, None]
    values = amplitudes * np.sin(angles)
    return profile(values, amplitudes * speeds * np.cos(angles), -(speeds**2) * values)


def point_to_point(times: Floats, stops: Floats, arrivals: Floats) -> Jet:
    """Go straight from stop to stop with the least jerk, and be at rest at each.

    Parameters
    ----------
    times : (n,)
        Between the first arrival and the last.
    stops : (k, m)
        One that is given twice is a dwell.
    arrivals : (m,)
        The rising times at the stops.
    """
    moves = np.clip(np.searchsorted(arrivals, times, side="right") - 1, 0, len(arrivals) - 2)
    durations, steps = np.diff(arrivals)[moves], np.diff(stops)[:, moves]
    law, shares = np.polynomial.Polynomial([0, 0, 0, 10, -15, 6]), (times - arrivals[moves]) / durations
    values, rates, accelerations = (steps * law.deriv(order)(shares) / durations**order for order in range(3))
    return profile(stops[:, moves] + values, rates, accelerations)


def _filtered(times: Floats, values: Floats, cutoff: float) -> Any:
    """Return the spline that least sums the squared miss and the squared jerk over the sixth power of the cutoff."""
    with importing("a motion from a table needs scipy"):
        from scipy import sparse
        from scipy.interpolate import BSpline
        from scipy.sparse.linalg import spsolve

    if len(times) <= _DEGREE:
        raise InputError(f"cutoff: expected more than {_DEGREE} rows to filter, got {len(times)}")
    lowest, highest = 0.5 / times[-1], (len(times) - 1) / times[-1] / 2
    if not lowest <= cutoff <= highest:
        raise InputError(f"cutoff: expected {lowest:.3g} to {highest:.3g} Hz for these times, got {cutoff:g}")
    spans = math.ceil(_KNOTS_PER_PERIOD * cutoff * times[-1])
    step = times[-1] * (1 + 1e-12) / spans
    knots, count = step * np.arange(-_DEGREE, spans + _DEGREE + 1), spans + _DEGREE
    basis = sparse.csr_matrix(BSpline.design_matrix(times, knots, _DEGREE), shape=(len(times), count))
    weighted = basis.T @ sparse.diags(time_shares(times) / step)
    jerks = sparse.diags([-1.0, 3.0, -3.0, 1.0], range(4), (count - 3, count)) / (math.tau * cutoff * step) ** 3
    coefficients = spsolve((weighted @ basis + jerks.T @ jerks).tocsc(), weighted @ values)
    return BSpline(knots, coefficients.reshape(count, -1), _DEGREE)
