"""Follow the curves on which n - 1 equations in n unknowns hold.

The first two unknowns are a position, of order one, and the others are angles. Every seed is walked at once, as far
as the next seed, so the time goes with the gaps between seeds and not with the length of the curves. Where two
branches cross, each goes straight on.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import CheckError
from ...values import Booleans, Floats, Integers, dot, unit
from ..graph import groups
from ..linear import solved

System = Callable[[Floats], tuple[Floats, Floats]]
"""From ``(k, n)`` points to ``(k, n - 1)`` residuals and their ``(k, n - 1, n)`` gradients."""

Path = tuple[Floats, Floats]
"""Points in order, and the unit tangents there."""

_SETTLED = 2e-6  # of the scale; a Newton step this short leaves an error near the square of it
_SAME_SEED = 1e-6
_CROSSING = 1e-5  # branches that pass nearer each other than this are taken to cross
_LONGEST_CROSSING = 5e-3
_SHORTEST_STEP = 1e-8
_MOST_ROUNDS = 3000
_ROOT_ROUNDS = 32  # enough for a double root, to which each only halves the way


class Projection(NamedTuple):
    """Points on the curves, their unit tangents, and whether each was found.

    The `matrices` hold the gradients there, and the direction given.
    """

    points: Floats
    tangents: Floats
    matrices: Floats
    found: Booleans

    @property
    def determinants(self) -> Floats:
        """They are zero at a singular point, and change sign as a curve crosses another."""
        return np.asarray(np.linalg.det(self.matrices))


def project(system: System, guesses: Floats, directions: Floats, scales: Floats, rounds: int = 5) -> Projection:
    """Move points onto the curves by Newton's method, each at right angles to a direction.

    `scales` are lengths over which the curves are known to bend little.
    """
    count, unknowns = guesses.shape
    points, tangents, matrices = guesses.copy(), directions.copy(), np.empty((count, unknowns, unknowns))
    matrices[:, -1] = directions
    busy, settled = np.arange(count), np.maximum(_SETTLED * scales, 1e-9) ** 2
    nudge = 1e-20 * np.sin(np.arange(unknowns**2) ** 2 + 1).reshape(unknowns, unknowns)  # so that few are singular
    for _ in range(rounds):
        if not len(busy):
            break
        sides = np.zeros((len(busy), unknowns, 2))
        sides[:, :-1, 0], matrices[busy, :-1] = system(points[busy])
        sides[:, -1, 1] = 1
        steps, tangents[busy] = solved(matrices[busy] + nudge, sides).transpose(2, 0, 1)
        squares = dot(steps, steps)
        points[busy] -= steps / np.sqrt(1 + squares**2)[:, None]
        busy = busy[squares > settled[busy]]
    found = np.ones(count, dtype=bool)
    found[busy] = False
    return Projection(points, tangents / _norm(tangents)[:, None], matrices, found)


def nearest_roots(system: System, guesses: Floats) -> Floats:
    """Take distant guesses to roots of any number of equations by the shortest Newton steps. Drop those that fail."""
    points, busy, lengths = guesses.copy(), np.arange(len(guesses)), np.ones(len(guesses))
    for _ in range(_ROOT_ROUNDS):
        if not len(busy):
            break
        residuals, gradients = system(points[busy])
        norms = _norm(gradients) + 1e-300
        residuals, gradients = residuals / norms, gradients / norms[..., None]
        squares = gradients @ gradients.transpose(0, 2, 1) + 1e-14 * np.eye(residuals.shape[1])
        steps = (solved(squares, residuals[..., None]) * gradients).sum(axis=1)
        lengths[busy] = np.maximum(_norm(steps), _norm(residuals))
        points[busy] -= steps / np.maximum(2 * lengths[busy], 1)[:, None]
        busy = busy[lengths[busy] > 1e-9]
    points[:, 2:] %= 2 * np.pi
    return np.asarray(points[lengths < _SAME_SEED])


def _settle(system: System, guesses: Floats) -> tuple[Floats, Floats, Floats]:
    """Move points onto the nearest curves. Return them, their tangents, and how far each is from a singular point.

    Each tangent points the way that makes its determinant positive. A point that is not found has no room at all.
    """
    askew, scales = _askew(guesses), np.full(len(guesses), 0.1)
    seeds = project(system, guesses, project(system, guesses, askew, scales, 1).tangents, scales, 8)
    beside = seeds.matrices.copy()
    beside[:, :-1] = system(seeds.points + _SAME_SEED * askew)[1]
    own = seeds.determinants
    room = _SAME_SEED * np.abs(own) / (np.abs(np.linalg.det(beside) - own) + 1e-300)
    return seeds.points, seeds.tangents * np.where(own < 0, -1, 1)[:, None], room * seeds.found


def deflated(system: System) -> System:
    """Return a system with simple roots along the curves on which the last residual only touches zero.

    That residual gives way to its slope. The slope is zero on other curves too.
    """

    def residuals(points: Floats) -> Floats:
        values, gradients = system(points)
        slopes = np.linalg.det(np.concatenate([gradients, _askew(points)[:, None]], axis=1))
        return np.column_stack([values[:, :-1], slopes])

    def differenced(points: Floats) -> tuple[Floats, Floats]:
        count, unknowns = points.shape
        shifts = 1e-5 * np.vstack([np.zeros(unknowns), np.eye(unknowns), -np.eye(unknowns)])
        values = residuals((shifts[:, None] + points).reshape(-1, unknowns)).reshape(len(shifts), count, unknowns - 1)
        return values[0], (values[1 : unknowns + 1] - values[unknowns + 1 :]).transpose(1, 2, 0) / 2e-5

    return differenced


def trace(system: System, guesses: Floats, bounds: float, stride: float) -> tuple[list[Path], Floats]:
    """Return the curves that pass close by some points, for as long as their position stays within `bounds`.

    A closed curve ends on its first point, but for whole turns. A curve also ends at a cusp. Return also those of the
    points at which the equations hold, but which lie by no curve that could be followed.

    Raises
    ------
    CheckError
        If the walks disagree about which seed follows which. A shorter `stride`, which is the longest step,
        may do better.
    """
    guesses = guesses[np.abs(guesses[:, :2]).max(axis=1) < bounds]
    if not len(guesses):
        return [], guesses
    points, tangents, rooms = _settle(system, guesses)
    used = rooms > _LONGEST_CROSSING
    paths = _join(system, points[used], tangents[used], bounds, stride)
    # A seed with little room is beside a crossing, where it would only mislead, or else on a tiny curve.
    if (more := _strays(points, (rooms > 5 * _SAME_SEED) & ~used, paths, 2 * _LONGEST_CROSSING)).any():
        paths = _join(system, points[used | more], tangents[used | more], bounds, stride)
    missed = guesses[_strays(guesses, ~used & ~more, paths, stride)]
    return paths, missed[np.abs(system(missed)[0]).max(axis=1) < 1e-6] if len(missed) else missed


def check_passed(points: Floats, paths: list[Path], radius: float) -> None:
    """Raise an error unless a path comes within a radius of each point."""
    if _strays(points, np.ones(len(points), dtype=bool), paths, radius).any():
        raise CheckError("a curve could not be followed")


def _join(system: System, points: Floats, tangents: Floats, bounds: float, stride: float) -> list[Path]:
    first, second, _ = _near(points, points, np.full(len(points), _SAME_SEED))
    points, tangents = (np.delete(each, second[first < second], axis=0) for each in (points, tangents))
    walk, doors = _Walk(system, points, tangents, bounds, stride, {}), np.arange(2 * len(points))
    if not (walk.link(doors[::2]) and walk.link(doors[[door not in walk.links for door in doors.tolist()]])):
        raise CheckError("the curves could not be told apart where they run close together")
    return walk.paths()


def _strays(points: Floats, among: Booleans, paths: list[Path], radius: float) -> Booleans:
    """Tell which of some of the points have no point of a path within a radius."""
    strays, rows = among.copy(), np.flatnonzero(among)
    if len(rows) and paths:
        strays[rows[_near(points[rows], np.vstack([path[0] for path in paths]), np.full(len(rows), radius))[0]]] = False
    return strays


@dataclass
class _Walk:
    """Seed ``k`` has two doors: ``2 k`` looks along its tangent, and ``2 k + 1`` the other way.

    `links` holds for each door the door that it leads to, or -1, and the path there.
    """

    system: System
    points: Floats
    tangents: Floats
    bounds: float
    stride: float
    links: dict[int, tuple[int, Path]]

    def link(self, doors: Integers) -> bool:
        """Walk out of some doors. Tell whether every door still leads to the door that leads to it."""
        for door, end, (points, tangents) in zip(doors.tolist(), *self._walk(doors), strict=True):
            for start, link in ((door, (end, (points, tangents))), (end, (door, (points[::-1], -tangents[::-1])))):
                if start >= 0 and self.links.setdefault(start, link)[0] != link[0]:
                    return False
        return True

    def paths(self) -> list[Path]:
        """Join the links: from every loose end first, and then around what is left."""
        links, paths = dict(self.links), []
        for start in sorted(links, key=lambda door: links[door][0]):
            if start not in links:
                continue
            parts, door = [], start
            if links[start][0] < 0:
                points, tangents = links.pop(start)[1]
                parts, door = [(points[:0:-1], -tangents[:0:-1])], start ^ 1
            while door in links:
                end, (points, tangents) = links.pop(door)
                links.pop(end, None)
                door = end ^ 1
                parts.append((points[:-1], tangents[:-1]) if door in links else (points, tangents))
            points, tangents = map(np.vstack, zip(*parts, strict=True))
            points[:, 2:] = np.unwrap(points[:, 2:], axis=0)
            paths += [(points, tangents)] * (len(points) > 1)
        return paths

    def _walk(self, doors: Integers) -> tuple[list[int], list[Path]]:
        senses = 1.0 - 2 * (doors % 2)
        here, facing = self.points[doors // 2], senses[:, None] * self.tangents[doors // 2]
        walkers, steps, ends = np.arange(len(doors)), np.full(len(doors), self.stride), np.full(len(doors), -1)
        log, bends = [(walkers, here, facing)], np.zeros_like(here)
        while len(walkers):
            if len(log) > _MOST_ROUNDS:
                raise CheckError("a curve could not be followed to its end")
            walker, seed, offsets = _near(here, self.points, 1.3 * steps)
            ahead = dot(offsets, facing[walker])
            in_sight = (ahead > _SHORTEST_STEP) & (dot(offsets, offsets) < 1.15 * ahead**2)
            walker, seed, offsets, lengths = walker[in_sight], seed[in_sight], offsets[in_sight], steps.copy()
            lengths[walker] *= 2
            np.minimum.at(lengths, walker, ahead[in_sight])  # step to where the next seed would be, if it is ours

            guesses = here + lengths[:, None] * facing
            there, onward, _, found = landing = project(
                self.system, guesses + bends * lengths[:, None] ** 2 / 2, facing, lengths
            )
            strain = np.maximum(_norm(onward - facing), 2 * _norm(there - guesses) / lengths) / (1.5 * self.stride)
            crossed = landing.determinants * senses < 0
            # A step from one branch to another that only comes near it has a jog in it.
            jogs = _norm(unit(there - here) - unit(facing + onward)) * lengths**2
            good = found & (strain < 1) & (~crossed | ((jogs < _CROSSING**2) & (lengths < _LONGEST_CROSSING)))
            met = good[walker] & (_norm(there[walker] - here[walker] - offsets) < _SAME_SEED / 3)
            walker, seed = walker[met], seed[met]
            ends[walkers[walker]] = 2 * seed + (dot(onward[walker], self.tangents[seed]) > 0)
            log.append((walkers[good], there[good], onward[good]))

            growth = np.clip(0.6 / np.maximum(strain, 1e-3), 0.2, np.where(good, 3, 0.4))
            steps = np.minimum(
                np.where(good & (strain < 0.3), np.maximum(steps, lengths * growth), lengths * growth), self.stride
            )
            bends = np.where(good[:, None], (onward * dot(onward, facing)[:, None] - facing) / lengths[:, None], 0)
            here, facing = np.where(good[:, None], there, here), np.where(good[:, None], onward, facing)
            senses = np.where(good & crossed, -senses, senses)
            going = (ends[walkers] < 0) & (steps > _SHORTEST_STEP) & (np.abs(here[:, :2]).max(axis=1) < self.bounds)
            walkers, here, facing, bends, steps, senses = (
                each[going] for each in (walkers, here, facing, bends, steps, senses)
            )
        owners, points, tangents = map(np.concatenate, zip(*log, strict=True))
        return ends.tolist(), [(points[rows], tangents[rows]) for rows in groups(owners)]


def _askew(points: Floats) -> Floats:
    """Return for each point a unit vector that no symmetry favours."""
    return unit(np.cos(np.arange(1, points.shape[1] + 1) ** 3)) + 0 * points


def _norm(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def _near(points: Floats, others: Floats, radii: Floats) -> tuple[Integers, Integers, Floats]:
    """Return the pairs of a point and another within its radius, and the offsets between, with angles wrapped."""
    first, second = (np.hstack([each[:, :2], np.cos(each[:, 2:]), np.sin(each[:, 2:])]) for each in (points, others))
    slack = first @ second.T - dot(second, second) / 2 > ((dot(first, first) - radii**2) / 2 - 1e-14)[:, None]
    point, other = np.divmod(np.flatnonzero(slack), max(len(others), 1))
    offsets = others[other] - points[point]
    offsets[:, 2:] -= 2 * np.pi * np.round(offsets[:, 2:] / (2 * np.pi))
    return point, other, offsets
