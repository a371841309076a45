"""The cells into which any lines, circles and splines divide the plane, and the outline of any set of those cells.

Two sides of edges belong to one cell if they face each other along a scan line. So no angles are compared at the
vertices, where curves often touch.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import CheckError
from ...values import Booleans, Floats, Integers
from ..graph import component_labels, groups, ranges, runs
from ..zeros import bracketed, zeros_between
from .conics import Conic
from .contacts import ON_CURVE, TOUCHING, contacts, landings, rates
from .curves import Arc, Cubic, Curve, ends
from .points import Points, heading, inner

_ACROSS = cmath.exp(0.4321j)  # the scan lines stand square to this direction, as no line of a design is likely to
_LEAST_LINES, _LEAST_BEARINGS = 300, 18

# Of the size:
_NARROWEST = 1e-10  # a strip between vertices that is scanned
_THINNEST = 1e-7  # curves that are nearer do not face each other
_OPEN = 2e-5  # an outline with a wider gap is not closed


class _Hits(NamedTuple):
    """Where scan `lines` meet `edges`, in order along each line; and the `sines` of the angles at which they do."""

    lines: Integers
    edges: Integers
    heights: Floats
    sines: Floats


class Subdivision:
    """The curves are cut into edges at their crossings, and where they turn back across the scan lines.

    Attributes
    ----------
    sides : (edges, 2)
        The cells on the left and on the right of each edge. Cell 0 lies outside everything.
    chords : (n, 2)
        The ends of the scan lines' segments, each of which runs across one cell.
    samples, clearances, sample_cells : (n,)
        A point on each chord, roughly how far that is from the nearest edge, and its cell.
    """

    def __init__(
        self, conics: Sequence[Conic], splines: Sequence[Cubic], centre: complex, reach: float, size: float
    ) -> None:
        """Take distinct lines and circles, and splines. Lines are cut off at some `reach` from a `centre`."""
        self.size = size
        self.curves: list[Curve] = [*(_extended(conic, centre, reach) for conic in conics), *splines]
        cuts = [_places(*pair) for pair in zip(self.curves, contacts(conics, splines, size), strict=True)]
        self.owners = np.repeat(np.arange(len(cuts)), [len(each) - 1 for each in cuts])
        self.spans = np.concatenate([np.column_stack([each[:-1], each[1:]]) for each in cuts])
        self.tips = np.concatenate(
            [curve.at(self.spans[rows]) for curve, rows in zip(self.curves, groups(self.owners), strict=True)]
        )
        self._across = (self.tips / _ACROSS).real
        self._rising = (self._across[:, 0] < self._across[:, 1]).astype(np.int64)
        self._find_cells()

    def cells_at(self, points: Points) -> Integers:
        """Return the cell that each of ``(n,)`` points is in."""
        local = points / _ACROSS
        order = np.argsort(local.real)
        hits = self._scan(local.real[order])
        above = (hits.heights > local.imag[order][hits.lines]) & (self.sides[hits.edges].sum(axis=1) > 0)
        lines, firsts = np.unique(hits.lines[above], return_index=True)
        edges, cells = hits.edges[above][firsts], np.zeros(len(points), dtype=np.int64)
        cells[order[lines]] = self.sides[edges, self._rising[edges]]
        return cells

    def cells_around(self, point: complex, radius: float) -> Integers:
        """Return ``(2, n)`` cells that face each other across a point, with every wedge of those that meet there."""
        bearings = [*np.linspace(0, math.pi, _LEAST_BEARINGS, endpoint=False)]
        for curve in self.curves:
            places = landings(curve, np.array([point]), self.size)
            bearings += np.angle(rates(curve, places)).tolist()
        walls = np.sort(np.mod(bearings, math.pi))
        widths = np.diff(walls, append=walls[0] + math.pi)
        rays = radius * heading(walls + widths / 2)[widths * radius > TOUCHING * self.size]
        return self.cells_at(point + np.append(rays, -rays)).reshape(2, -1)

    def outline(self, chosen: Booleans, kinds: Booleans) -> tuple[list[Curve], list[Curve]]:
        """Return the outline of the `chosen` cells, with those on its left: where edges' `kinds` are true, and not.

        Raises
        ------
        CheckError
            If it does not close up.
        """
        left, right = chosen[self.sides].T
        first, second = (
            self._joined(left & ~right & kind, 1) + self._joined(right & ~left & kind, -1) for kind in (kinds, ~kinds)
        )
        if first or second:
            starts, stops = np.array([ends(curve) for curve in first + second]).T
            gaps = np.abs(starts[:, None] - stops)
            if max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) > _OPEN * self.size:
                raise CheckError("its edges do not close up")
        return first, second

    def _joined(self, kept: Booleans, way: int) -> list[Curve]:
        """Return one curve for each run of kept edges, forwards or backwards."""
        found = []
        for curve, rows in zip(self.curves, groups(self.owners), strict=True):
            if not kept[rows].any():
                continue
            rows = rows[self.sides[rows].sum(axis=1) > 0]
            spans = [[self.spans[rows[run[0]], 0], self.spans[rows[run[-1]], 1]] for run in runs(kept[rows])]
            if isinstance(curve, Arc) and curve.whole and len(spans) > 1 and kept[rows[[0, -1]]].all():
                spans[0][0] = spans.pop()[0] - math.tau
            found += [curve.part(*map(float, span[::way])) for span in spans]
        return found

    def _scan(self, lines: Floats) -> _Hits:
        """Return the hits of scan lines, which are given by their rising places along `_ACROSS`."""
        edges, met = ranges(*np.searchsorted(lines, np.sort(self._across, axis=1)).T)
        points, steps = np.empty((2, len(edges)), dtype=complex)
        for rows in groups(self.owners[edges]):
            curve = self.curves[self.owners[edges[rows[0]]]]
            places = _passing(curve, self.spans[edges[rows]], lines[met[rows]])
            points[rows], steps[rows] = curve.at(places) / _ACROSS, rates(curve, places) / _ACROSS
        order = np.lexsort([points.imag, met])
        sines = np.abs(steps.real) / np.maximum(np.abs(steps), 1e-300)
        return _Hits(met[order], edges[order], points.imag[order], sines[order])

    def _scan_lines(self) -> tuple[Floats, Floats]:
        """Return the middles and the widths of the strips between vertices, but for those within one welded vertex."""
        tips, across = self.tips.ravel(), self._across.ravel()
        order = np.argsort(across)
        tips, across = tips[order], across[order]
        near, others = ranges(np.arange(len(tips)), np.searchsorted(across, across + ON_CURVE * self.size))
        welded = np.abs(tips[near] - tips[others]) < ON_CURVE * self.size
        furthest = np.zeros(len(tips), dtype=np.int64)
        np.maximum.at(furthest, near[welded], others[welded])
        starts = across[np.maximum.accumulate(furthest)[:-1]]
        wide = across[1:] - starts > _NARROWEST * self.size
        starts, widths = starts[wide], (across[1:] - starts)[wide]
        counts = np.ceil(_LEAST_LINES * widths / np.ptp(across)).astype(np.int64)
        strips, parts = ranges(0 * counts, counts)
        widths = (widths / counts)[strips]
        return starts[strips] + (parts + 0.5) * widths, widths

    def _find_cells(self) -> None:
        """Join the sides that face each other. Side 0 is the outside; then come the left and the right of each edge."""
        lines, widths = self._scan_lines()
        hits = self._scan(lines)
        lower = 1 + 2 * hits.edges + self._rising[hits.edges]
        upper = 2 + 2 * hits.edges - self._rising[hits.edges]
        first, last = np.diff(hits.lines, prepend=-1) > 0, np.diff(hits.lines, append=len(lines)) > 0
        floors, rises = np.where(first, 0, np.roll(upper, 1)), np.diff(hits.heights, prepend=0)
        sines = np.sort([hits.sines, np.roll(hits.sines, 1)], axis=0)
        gaps = np.where(first, np.inf, rises * sines[1])
        # The outside above the last hit of each line is one more gap.
        cells = _cells_of_sides(
            np.append(floors, upper[last]),
            np.append(lower, 0 * upper[last]),
            np.append(gaps, np.full(last.sum(), np.inf)) / self.size,
            1 + 2 * len(self.spans),
        )
        self.sides, self.count = cells[1:].reshape(-1, 2), int(cells.max()) + 1
        inside = np.flatnonzero((gaps > _THINNEST * self.size) & ~first)
        stops = _ACROSS * (lines[hits.lines[inside]] + 1j * hits.heights[inside])
        self.chords = np.column_stack([stops - 1j * _ACROSS * rises[inside], stops])
        self.samples = stops - 1j * _ACROSS * rises[inside] * (0.5 + 0.3 * np.sin(inside))
        self.clearances = np.minimum((rises * sines[0])[inside] / 5, widths[hits.lines[inside]] / 2)
        self.sample_cells = cells[lower[inside]]


def _cells_of_sides(floors: Integers, ceilings: Integers, gaps: Floats, count: int) -> Integers:
    """Return the cell of each of `count` sides, from those that bound each gap, in order along the scan lines.

    Curves may be out of order across a thin gap, so that never joins two cells. A side that has only thin gaps joins
    what lies across the widest, and a cell that has only thin gaps joins the cell below. A side that has no gap at all
    is that of a mere point, and gets cell 0.
    """
    wide, widest = gaps > _THINNEST, np.argsort(-np.tile(gaps, 2))
    scanned, firsts = np.unique(np.append(floors, ceilings)[widest], return_index=True)
    joining = wide.copy()
    joining[widest[firsts] % len(gaps)] = True
    labels = component_labels(count, floors[joining], ceilings[joining])
    below = ceilings[np.maximum.accumulate(np.where(wide, np.arange(len(gaps)), 0))]
    slivers = joining & ~np.isin(labels[ceilings], labels[ceilings[wide]])
    merged = np.arange(count)
    merged[labels[ceilings[slivers]]] = labels[below[slivers]]
    merged[np.setdiff1d(np.arange(count), scanned)] = 0
    return np.unique(merged[labels], return_inverse=True)[1].astype(np.int64)


def _extended(conic: Conic, centre: complex, reach: float) -> Arc:
    """Return all of a circle, or a line as far as some reach from a centre."""
    if conic.closed:
        start = float(conic.parameters(conic.origin + _ACROSS))
        return Arc(conic, start, start + math.tau)
    middle = float(conic.parameters(centre))
    return Arc(conic, middle - reach, middle + reach)


def _passing(curve: Curve, spans: Floats, lines: Floats) -> Floats:
    """Return the parameters, within ``(n, 2)`` spans, at which a curve passes scan lines."""
    starts, widths = spans[:, :1], np.diff(spans)
    shares = bracketed(lambda at: inner(_ACROSS, curve.at(starts + widths * at)) - lines[:, None], len(lines), 9, 4)
    return np.asarray(starts[:, 0] + widths[:, 0] * shares)


def _places(curve: Curve, cuts: Sequence[float]) -> Floats:
    """Return the rising parameters of a curve's ends, of its cuts, and of where it turns back across the scan lines."""
    places = np.array(cuts, dtype=float)
    if isinstance(curve, Cubic):

        def advance(at: Floats) -> Floats:
            return np.asarray(inner(_ACROSS, rates(curve, at)))

        places = np.append(places, zeros_between(advance, curve.knots, advance(curve.knots), 3, 12))
    elif curve.conic.closed:
        places = curve.start + np.append((places - curve.start) % math.tau, math.pi)
    return np.unique(np.clip([curve.start, *places, curve.stop], curve.start, curve.stop))
