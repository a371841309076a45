"""Follow the curves along which the walls of a region meet, from vertex to vertex.

The surfaces must be in general position: two meet in a smooth curve and three in a point. Besides
walls there are seams, which bound nothing but divide the faces of the wall that they belong to.

Every edge is walked from both ends, and all at once, so that numpy takes one step for hundreds.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...errors import CheckError
from ...values import Booleans, Floats, Integers, clamp, dot
from ..graph import groups
from .lifted import System

Pair = tuple[int, int]
_Way = tuple[int, Pair, int]  # out of a vertex: its number or -1 for a seed, a curve, and a sense

_TURN, _HIDDEN_TURN = 0.45, 0.7  # radians: the most that a step may turn, and that a hidden angle may
_MOST_ROUNDS = 1500
_MOST_VERTICES = 3000


@dataclass(frozen=True, eq=False)
class Arc:
    """A stretch of the curve of a `pair` of surfaces, directed along the cross product of their gradients.

    Attributes
    ----------
    pair
        A wall, then a later wall or a seam.
    ends
        The numbers of its first and last vertex.
    states, tangents : (n, 5)
    sides
        For each seam of its walls, the sign of that seam's equation along it.
    """

    pair: Pair
    ends: tuple[int, int]
    states: Floats
    tangents: Floats
    sides: Floats

    @property
    def chords(self) -> Floats:
        """The distances between successive states."""
        steps = self.states[1:] - self.states[:-1]
        return np.asarray(np.sqrt(dot(steps, steps)))


@dataclass
class _Walkers:
    """One row for each walk under way. Margins and slopes are signed so that a surface is met where one falls to 0."""

    number: Integers
    pair: Integers
    sense: Integers
    sides: Floats
    state: Floats
    tangent: Floats
    margins: Floats
    slopes: Floats
    step: Floats
    aim: Integers  # the surface to try for next; -1 to choose one, -2 for none
    ahead: Floats  # how far off it seems

    def __getitem__(self, rows: Booleans) -> _Walkers:
        return _Walkers(*(each[rows] for each in vars(self).values()))

    def __add__(self, other: _Walkers) -> _Walkers:
        return _Walkers(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))


class _Trial(NamedTuple):
    """Where each walker's next step would take it, and whether that can be trusted to be on its own curve."""

    which: Integers
    states: Floats
    tangents: Floats
    margins: Floats
    slopes: Floats
    length: Floats
    turn: Floats
    closing: Floats
    good: Booleans


class Tracer:
    """Finds the edges of a region.

    Parameters
    ----------
    system
        The walls, then the seams.
    affects : (walls, surfaces)
        Whether a surface ends the edges of a wall: all walls do, and its own seams.
    curves : (surfaces, surfaces)
        The pairs whose curves are wanted.
    size
        The region's extent.
    """

    def __init__(self, system: System, affects: Booleans, curves: Booleans, size: float) -> None:
        self._system, self._curves, self._size, self._wall_count = system, curves, size, len(affects)
        self._affects = np.vstack([affects, np.zeros((system.count - len(affects), system.count), dtype=bool)])
        self._known: dict[tuple[int, ...], list[tuple[int, list[float]]]] = defaultdict(list)
        self._same = max(1e-8 * size, 3000 * system.noise)  # how far apart one vertex may be found twice
        self._vertex_count = 0
        self._ways: list[_Way] = []
        self._starts = np.empty((0, 2, 5))
        self._twins: dict[_Way, _Way] = {}
        self._trail: list[tuple[Integers, Floats, Floats]] = []
        self._walked: dict[int, tuple[int, int, Floats]] = {}

    def trace(self, vertices: tuple[Floats, Integers], seeds: tuple[Floats, Integers]) -> list[Arc]:
        """Return all edges that are connected to some vertices, or to some points on the curves of pairs."""
        self._walk(self._open(*vertices)[1])
        arcs = self._arcs()
        left = ~self._covered(arcs, *seeds)
        states, pairs = seeds[0][left], seeds[1][left]
        while len(states):
            first = np.unique(pairs @ [self._system.count, 1], return_index=True)[1]
            self._walk(self._launch([-1] * len(first), states[first], pairs[first], np.full(len(first), -1)))
            arcs += self._arcs()
            left = ~self._covered(arcs, states, pairs)
            left[first] = False
            states, pairs = states[left], pairs[left]
        return arcs

    def _open(self, states: Floats, triples: Integers) -> tuple[list[int], _Walkers | None]:
        """Number some vertices, and start on the ways out of those that are new."""
        numbers, ways = [], []
        for state, triple in zip(states.tolist(), triples.tolist(), strict=True):
            known = self._known[tuple(sorted(triple))]
            number = next((n for n, place in known if math.dist(place, state[:3]) < self._same), None)
            if number is None:
                known.append((number := self._new_vertex(), state[:3]))
                for a, b in combinations(sorted(range(3), key=triple.__getitem__), 2):
                    if self._curves[triple[a], triple[b]]:
                        start = [*state[:3], state[3 + a], state[3 + b]]
                        ways.append((number, start, (triple[a], triple[b]), triple[3 - a - b]))
            numbers.append(number)
        if not ways:
            return numbers, None
        vertices, starts, pairs, leaving = zip(*ways, strict=True)
        return numbers, self._launch(list(vertices), np.array(starts), np.array(pairs), np.array(leaving))

    def _new_vertex(self) -> int:
        if self._vertex_count >= _MOST_VERTICES:
            raise CheckError(f"the boundary has over {_MOST_VERTICES} vertices")
        self._vertex_count += 1
        return self._vertex_count - 1

    def _launch(self, vertices: list[int], states: Floats, pairs: Integers, leaving: Integers) -> _Walkers:
        """Start inwards from a wall, both ways from a seam, and forwards from a seed, which leaves nothing."""
        tangents = self._system.directions(states, pairs)
        margins, slopes = self._system.margins(states, tangents, pairs)
        inward = np.where((leaving < 0) | (slopes[np.arange(len(pairs)), leaving] > 0), 1, -1)
        rows = np.concatenate([np.arange(len(pairs)), np.flatnonzero(leaving >= self._wall_count)])
        side = np.where(np.arange(len(rows)) < len(pairs), 1, -1)
        sense, pairs, leaving, margins = inward[rows] * side, pairs[rows], leaving[rows], margins[rows]
        sides = np.sign(margins)
        sides[:, : self._wall_count] = 1
        left = np.flatnonzero(leaving >= 0)
        sides[left, leaving[left]], margins[left, leaving[left]] = side[left], 0
        sides *= self._affects[pairs].any(axis=1)
        np.put_along_axis(sides, pairs, 0, axis=1)

        numbers = len(self._ways) + np.arange(len(rows))
        self._ways += zip([vertices[row] for row in rows], map(tuple, pairs.tolist()), sense.tolist(), strict=True)
        states, tangents = states[rows], sense[:, None] * tangents[rows]
        self._starts = np.concatenate([self._starts, np.stack([states, tangents], axis=1)])
        self._trail.append((numbers, states.copy(), tangents.copy()))
        slopes = sides * sense[:, None] * slopes[rows]
        step = _short_of_contact(0.15 * self._size, self._system.closing(states, tangents, pairs))
        aim = np.full(len(rows), -1)
        return _Walkers(numbers, pairs, sense, sides, states, tangents, sides * margins, slopes, step, aim, 0 * step)

    def _walk(self, walkers: _Walkers | None) -> None:
        for _ in range(_MOST_ROUNDS):
            if walkers is None or not len(walkers.number):
                return
            if walkers.step.min() < 1e-30 * self._size:
                break
            with np.errstate(all="ignore"):
                ended, states, which = self._advance(walkers)
            if ended.any():
                vertex = ended & (which[:, 2] >= 0)
                numbers, fresh = self._open(states[vertex], which[vertex])
                for row, number in zip(np.flatnonzero(vertex), numbers, strict=True):
                    self._arrive(int(walkers.number[row]), number, walkers.sides[row])
                for row in np.flatnonzero(ended & ~vertex):
                    number = self._new_vertex()
                    self._walked[int(walkers.number[row])] = number, number, walkers.sides[row]
                walkers = walkers[
                    ~ended & np.array([self._ways[n] not in self._twins for n in walkers.number.tolist()])
                ]
                walkers = walkers + fresh if fresh else walkers
        raise CheckError("an edge could not be followed to its end")

    def _arrive(self, walker: int, vertex: int, sides: Floats) -> None:
        start, pair, sense = way = self._ways[walker]
        back = vertex, pair, -sense
        if start >= 0 and self._twins.get(way) != back:
            if way in self._twins or back in self._twins:
                raise CheckError("two edges ran into each other")
            self._twins[way], self._twins[back] = back, way
            self._walked[walker] = start, vertex, sides

    def _advance(self, walkers: _Walkers) -> tuple[Booleans, Floats, Integers]:
        """Let each walker try one step, or the part of it before a surface. Tell which end, where, and on what."""
        turning = np.abs(walkers.tangent[:, 3:]).max(axis=1) / self._system.lever
        step = np.minimum(walkers.step, _HIDDEN_TURN / turning)
        arrivals = np.where(walkers.slopes < 0, -walkers.margins / walkers.slopes, np.inf)
        foreseen = (walkers.aim == -1) & (arrivals.min(axis=1) < step)
        aim = np.where(foreseen, arrivals.argmin(axis=1), np.maximum(walkers.aim, -1))
        trial = self._try(
            walkers, aim, np.where(foreseen, arrivals.min(axis=1), np.where(aim < 0, step, walkers.ahead))
        )

        good, crossed = trial.good & (trial.length < 1.2 * step), trial.margins < 0
        taken = good & ~(crossed | _may_dip(walkers, trial)).any(axis=1)
        # A surface that has plainly been crossed once is aimed at next. Any other failure shortens the step.
        passed = good & crossed.any(axis=1) & ~(crossed & ((walkers.slopes >= 0) | (trial.slopes >= 0))).any(axis=1)
        passed &= (walkers.aim < 0) | (trial.length < 0.999 * step)
        shares = np.where(crossed, walkers.margins / (walkers.margins - trial.margins), np.inf)
        closed = self._close_loops(walkers, trial, taken & (aim < 0))
        self._trail.append((walkers.number[taken], trial.states[taken, :5], trial.tangents[taken]))

        walkers.state[taken], walkers.tangent[taken] = trial.states[taken, :5], trial.tangents[taken]
        walkers.margins[taken], walkers.slopes[taken] = trial.margins[taken], trial.slopes[taken]
        longer = np.minimum(step * clamp(0.7 * _TURN / trial.turn, 0.7, 4), 0.25 * self._size)
        shorter = np.where(passed, trial.length, np.where(foreseen, step, step / 2.5))
        walkers.step = np.where(taken, _short_of_contact(longer, trial.closing), shorter)
        walkers.aim = np.where(passed, shares.argmin(axis=1), np.where(foreseen & ~taken, -2, -1))
        walkers.ahead = shares.min(axis=1) * trial.length
        return taken & (aim >= 0) | closed, trial.states, trial.which

    def _try(self, walkers: _Walkers, aim: Integers, ahead: Floats) -> _Trial:
        """Go `ahead` along the tangent, and from there to the curve or to its vertex with the surface aimed at."""
        system, rows = self._system, np.arange(len(aim))
        guess, which = walkers.state + ahead[:, None] * walkers.tangent, np.column_stack([walkers.pair, aim])
        third = system.lift(guess[:, :3], aim[:, None], onto=True)[:, 3:] if aim.max() >= 0 else 0 * guess[:, :1]
        states, tangents, good = system.solve(np.hstack([guess, third]), which, walkers.tangent, reach=self._size)
        tangents *= walkers.sense[:, None]
        moved = states[:, :5] - walkers.state
        length, turn = dot(moved, walkers.tangent), np.arccos(clamp(dot(tangents, walkers.tangent), -1, 1))
        aside = np.linalg.norm(moved - length[:, None] * walkers.tangent, axis=1)
        closing = system.closing(states[:, :5], tangents, walkers.pair)
        margins, slopes = walkers.sides * np.array(system.margins(states, tangents, walkers.pair))
        margins[rows[aim >= 0], aim[aim >= 0]] = 0
        # A jump to a branch nearby shows as a turn, because that branch runs back.
        good &= (length > 0) & (turn < _TURN) & (aside < 0.7 * _TURN * length + 1e-12 * self._size)
        good &= (length * closing > -1.5) & ((aim < 0) | (slopes[rows, aim] < 0))
        return _Trial(which, states, tangents, margins, slopes, length, turn, closing, good)

    def _close_loops(self, walkers: _Walkers, trial: _Trial, moving: Booleans) -> Booleans:
        """Tell which walks from a seed come past it again, and make their step end on it."""
        closed = moving & np.array([self._ways[number][0] < 0 for number in walkers.number.tolist()])
        if not closed.any():
            return np.asarray(closed)
        start, heading = self._starts[walkers.number].swapaxes(0, 1)
        closed &= self._on_chords(start, walkers.state, trial.states[:, :5] - walkers.state)
        closed &= (dot(heading, walkers.tangent) > 0.8) & (start != walkers.state).any(axis=1)
        trial.states[closed, :5] = walkers.state[closed] + self._offsets(start[closed], walkers.state[closed])
        trial.tangents[closed] = heading[closed]
        return np.asarray(closed)

    def _arcs(self) -> list[Arc]:
        """Collect the walks that have ended since the last call."""
        if not self._trail:
            return []
        numbers, states, tangents = map(np.concatenate, zip(*self._trail, strict=True))
        arcs = []
        for rows in groups(numbers):
            if walk := self._walked.get(number := int(numbers[rows[0]])):
                _, pair, sense = self._ways[number]
                ends, nodes = walk[:2] if sense > 0 else (walk[1], walk[0]), rows[::sense]
                arcs.append(Arc(pair, ends, states[nodes], sense * tangents[nodes], walk[2]))
        self._trail = []
        return arcs

    def _covered(self, arcs: list[Arc], states: Floats, pairs: Integers) -> Booleans:
        """Tell which points on the curves of pairs are on the arcs."""
        covered = np.zeros(len(states), dtype=bool)
        if arcs:
            starts = np.vstack([arc.states[:-1] for arc in arcs])
            steps = np.vstack([arc.states[1:] for arc in arcs]) - starts
            codes = np.repeat([arc.pair for arc in arcs], [len(arc.states) - 1 for arc in arcs], axis=0)
            seed, chord = np.nonzero((pairs @ [self._system.count, 1])[:, None] == codes @ [self._system.count, 1])
            covered[seed[self._on_chords(states[seed], starts[chord], steps[chord])]] = True
        return covered

    def _on_chords(self, states: Floats, starts: Floats, steps: Floats) -> Booleans:
        offsets = self._offsets(states, starts)
        shares = dot(offsets, steps) / dot(steps, steps)
        aside = offsets - shares[:, None] * steps
        return np.asarray((shares >= -0.01) & (shares <= 1.01) & (dot(aside, aside) < 0.08**2 * dot(steps, steps)))

    def _offsets(self, states: Floats, origins: Floats) -> Floats:
        offsets, turn = states - origins, math.tau * self._system.lever
        offsets[:, 3:] -= turn * np.round(offsets[:, 3:] / turn)
        return offsets


def _may_dip(walkers: _Walkers, trial: _Trial) -> Booleans:
    """Tell which surfaces a step could cross twice: those that its tangents reach soon, from both ends or from one."""
    before, falling, after, rising = walkers.margins, -walkers.slopes, trial.margins, trial.slopes
    length = trial.length[:, None]
    dips = (falling > 0) & (rising > 0) & (before / falling + after / rising < 2 * length)
    dips |= (falling > 0) & (before < length * np.minimum(falling, 1) / 2)
    return np.asarray(dips | (rising > 0) & (after < length * np.minimum(rising, 1) / 2))


def _short_of_contact(step: Floats | float, closing: Floats) -> Floats:
    """Where two surfaces all but touch, their curve takes a sharp turn that a long step would miss."""
    return np.asarray(step / np.fmax(step * closing / 0.85, 1))
