"""Places where functions are zero: in intervals, around a circle, and on grids over squares."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..values import Booleans, Floats, Integers

ANGLES = 2 * np.pi * np.arange(8) / 8
"""Where `trigonometric_roots` wants its values."""

Sheets = Callable[[Integers, Floats, Floats], Floats]
"""Functions on unit squares: from a square's number and two coordinates, which broadcast, to values."""

_ZOOM = np.linspace(-1, 1, 7)
_MOST_ZOOMS = 40


class Crossings(NamedTuple):
    """Steps in squares over which a function changes sign. The ``(n, 2)`` `starts` are the negative ends."""

    squares: Integers
    starts: Floats
    stops: Floats

    @classmethod
    def joined(cls, parts: Iterable[Crossings]) -> Crossings:
        """Put several in one."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


def bracketed(function: Callable[[Floats], Floats], count: int, rounds: int, parts: int = 8) -> Floats:
    """Return a zero of each of `count` functions that change sign between 0 and 1, and map ``(count, n)`` places."""
    low, width, rows = np.zeros(count), 1.0, np.arange(count)
    for _ in range(rounds):
        width /= parts
        values = function(low[:, None] + width * np.arange(parts + 1))
        first = np.diff(values > 0, axis=1).argmax(axis=1)
        low, before, after = low + width * first, values[rows, first], values[rows, first + 1]
    return np.asarray(low + width * np.clip(before / np.where(before == after, 1, before - after), 0, 1))


def zeros_between(
    function: Callable[[Floats], Floats], places: Floats, values: Floats, rounds: int, parts: int
) -> Floats:
    """Return a zero between each two successive `places` of which only one has a positive value."""
    changes = np.flatnonzero(np.diff(values > 0))
    starts, widths = places[changes, None], np.diff(places)[changes, None]
    shares = bracketed(lambda at: function(starts + widths * at), len(changes), rounds, parts)
    return np.asarray(starts[:, 0] + widths[:, 0] * shares)


def trigonometric_roots(values: Floats, derivative: int = 0) -> Floats:
    """Return angles among which are the real roots of a derivative of a trigonometric polynomial.

    Its degree is three at most, and it is given by its values at `ANGLES`. No angle is special, so a root at a
    half turn is found like any other.
    """
    orders = np.arange(3, -4, -1)
    coefficients = np.fft.fft(values)[orders] * (1j * orders) ** derivative
    coefficients[np.abs(coefficients) < 1e-14 * np.abs(coefficients).max()] = 0
    roots = np.roots(coefficients)
    return np.asarray(np.angle(roots[roots != 0]))


def crossings(values: Floats, squares: Integers, u: Floats, v: Floats) -> Crossings:
    """Return the steps over which ``(n, a, b)`` values change sign, on grids at ``(n, a)`` by ``(n, b)`` places."""
    positive, found = values > 0, []
    for step in ((1, 0), (0, 1)):
        grid, row, column = np.unravel_index(
            np.flatnonzero(changes := np.diff(positive, axis=1 + step[1])), changes.shape
        )
        down = positive[grid, row, column]
        ends = [
            np.column_stack([u[grid, row + step[0] * far], v[grid, column + step[1] * far]]) for far in (down, ~down)
        ]
        found.append(Crossings(squares[grid], *ends))
    return Crossings.joined(found)


def dips(function: Sheets, values: Floats, places: Floats, zero: float) -> tuple[Crossings, Crossings]:
    """Look closer wherever functions come near zero between the nodes of their grids.

    `values` are those of every square, at all pairs of evenly spaced `places`. Return the changes of sign that
    are found so, and the places where a function only touches zero, as steps of no length.
    """
    squares, row, column = _sinks(values)
    centres, widths = places[np.column_stack([row, column])], np.full(len(row), places[1] - places[0])
    found = [Crossings(squares[:0], centres[:0], centres[:0])]
    least = np.abs(values[squares, row, column])
    for _ in range(_MOST_ZOOMS):
        if not len(squares):
            break
        u, v = np.clip(centres.T[..., None] + widths[:, None] * _ZOOM, places[0], places[-1])
        near = function(squares[:, None, None], u[:, :, None], v[:, None, :])
        near = np.where(np.abs(near) < zero, 0, near)
        lowest, highest = near.min(axis=(1, 2)), near.max(axis=(1, 2))
        crossed = (lowest < 0) & (highest > 0)
        found.append(crossings(near[crossed], squares[crossed], u[crossed], v[crossed]))
        sizes, each = np.abs(near).reshape(len(near), -1), np.arange(len(near))
        row, column = np.divmod(sizes.argmin(axis=1), len(_ZOOM))
        best, least = np.column_stack([u[each, row], v[each, column]]), sizes.min(axis=1)
        at_rim = np.abs(best - centres).max(axis=1) > 0.99 * widths  # the bottom may lie beyond, so keep the width
        going = ~crossed & (least < (highest - lowest) * np.where(at_rim, 1, 0.5) + zero)
        widths = np.where(at_rim & (least > 0), widths, widths / 3)
        squares, centres, widths, least = squares[going], best[going], widths[going], least[going]
    touching = least == 0
    return Crossings.joined(found), Crossings(squares[touching], centres[touching], centres[touching])


def _sinks(values: Floats) -> tuple[Integers, Integers, Integers]:
    """Return the nodes that are nearer zero than all around, of one sign with them, and nearer than they differ."""
    lowest, highest = _around(values, np.minimum), _around(values, np.maximum)
    sunk: Booleans = ((values == lowest) & (values >= 0) & (2 * values < highest)) | (
        (values == highest) & (values <= 0) & (2 * values > lowest)
    )
    square, row, column = np.unravel_index(np.flatnonzero(sunk), sunk.shape)
    return square, row, column


def _around(values: Floats, pick: np.ufunc) -> Floats:
    """Return the least or the greatest value of each node and its eight neighbours."""
    for before, after in ((np.s_[:, :-1], np.s_[:, 1:]), (np.s_[:, :, :-1], np.s_[:, :, 1:])):
        pairs, values = pick(values[before], values[after]), values.copy()
        values[before] = pairs
        pick(values[after], pairs, out=values[after])
    return values
