"""Walk 5-SS platforms round their circuits, many at once, and find their poses on the way."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...errors import CheckError, InputError, UnreachableError
from ...model.poses import Pose
from ...model.rotations import matrix_from_quaternion
from ...values import Booleans, Floats, Integers, cross, dot, unit
from .legs import FIXED_PLANE, MOVING_PLANE, PlatformLeg, Rod

_LONGEST_STEP, _SHORTEST_STEP, _MOST_STEPS = 0.2, 1e-6, 4000
_SAME = 1e-6


class _Closure(NamedTuple):
    """The equations of several platforms, each about the middle of its balls and in units of their spread.

    A state is that middle's position and a quaternion. A step of it is about as long as the balls move.
    A leg's plane has a unit normal among the `fixed_normals` or the `moving_normals`, which are otherwise zero.
    """

    fixed: Floats
    moving: Floats
    lengths: Floats
    fixed_normals: Floats
    moving_normals: Floats

    def of(self, rows: object) -> _Closure:
        return _Closure(*(each[rows] for each in self))  # type: ignore[call-overload]

    def gaps(self, states: Floats) -> tuple[Floats, Floats, Floats]:
        """Return by how much the legs are open, their ``(n, 5, 3)`` unit forces, and those forces' moments.

        A rod pulls along itself. A plane pushes along its normal, through the ball wherever that is.
        """
        turns, arms, rods = self._placed(states)
        lengths = np.sqrt(dot(rods, rods))
        forces = rods / (lengths[..., None] + 1e-300)
        if self.lengths.all():
            return lengths - self.lengths, forces, cross(arms, forces)
        carried = self.moving_normals @ turns
        forces = np.where(self.lengths[..., None] > 0, forces, self.fixed_normals + carried)
        return dot(rods, forces) - self.lengths, forces, cross(arms, forces) - cross(rods, carried)

    def offsets(self, states: Floats) -> Floats:
        """Return the ``(n, 5, 3)`` rods, or the places of balls on their planes, in the frames that carry those."""
        turns, _, rods = self._placed(states)
        return np.where(self.moving_normals.any(axis=2, keepdims=True), -rods @ turns.transpose(0, 2, 1), rods)

    def _placed(self, states: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the transposed rotations, and the vectors to the moving points from their middle and from the base."""
        turns = matrix_from_quaternion(unit(states[:, 3:])).transpose(0, 2, 1)
        arms = self.moving @ turns
        return turns, arms, states[:, None, :3] + arms - self.fixed

    def corrected(self, states: Floats, normals: Floats | None, rounds: int) -> tuple[Floats, Floats, Floats, Booleans]:
        """Close the legs by Newton's method, at right angles to some directions or else to the circuits.

        Return the states, unit tangents, determinants that keep their sign along a circuit, and where all is well.
        """
        matrices, sides = np.zeros((len(states), 7, 7)), np.zeros((len(states), 7, 2))
        sides[:, 6, 1] = 1
        for _ in range(rounds):
            gaps, matrices[:, :5, :3], moments = self.gaps(states)
            vectors, scalars = states[:, None, 3:6] / 2, states[:, None, 6:] / 2
            matrices[:, :5, 3:6] = scalars * moments + cross(moments, vectors)
            matrices[:, :5, 6], matrices[:, 5, 3:] = -dot(moments, vectors), states[:, 3:] / 2
            matrices[:, 6] = np.linalg.svd(matrices[:, :6])[2][:, -1] if normals is None else normals
            sides[:, :5, 0], sides[:, 5, 0] = gaps, dot(states[:, 3:], states[:, 3:]) / 4 - 1
            steps, tangents = np.linalg.solve(matrices + 1e-18 * np.eye(7)[::-1], sides).transpose(2, 0, 1)
            states = states - steps / np.sqrt(1 + dot(steps, steps) ** 2)[:, None]
        return states, unit(tangents), np.linalg.det(matrices), dot(steps, steps) < 1e-11


@dataclass(frozen=True, eq=False)
class Circuit:
    """The closed way of a platform, as states close together, of which the last is the first again.

    Attributes
    ----------
    places
        How far round each state is, from 0 to 1.
    stations
        The same for each pose, or -1 if it is on another circuit.
    errors
        For each pose, the distance and the angle by which the nearest assembly misses it.
    """

    closure: _Closure
    middle: Floats
    spread: float
    states: Floats
    tangents: Floats
    places: Floats
    stations: Floats
    errors: Floats

    @cached_property
    def path(self) -> Floats:
        """That of the platform's origin."""
        return np.array([pose.position for pose in self.poses(np.linspace(0, 1, 400))])

    @property
    def span(self) -> float:
        """The share of it, from its start, that the platform covers on its way through its poses in order."""
        steps = (np.diff(self.stations[self.stations >= 0]) + 1e-3) % 1 - 1e-3
        return min(float(steps.cumsum().max(initial=0)), 1.0)

    def poses(self, places: Floats) -> list[Pose]:
        """Return the platform's poses at places round the circuit."""
        batch = self.frames(places)
        return list(map(Pose, batch.position, batch.rotation))

    def frames(self, places: Floats) -> Pose:
        """Return the same poses as one batch."""
        places = places % 1
        spans = np.minimum(np.searchsorted(self.places, places, side="right") - 1, len(self.places) - 2)
        shares = ((places - self.places[spans]) / np.diff(self.places)[spans])[:, None]
        chords = self.states[spans + 1] - self.states[spans]
        states, *_, closed = self.closure.corrected(self.states[spans] + shares * chords, unit(chords), 6)
        if not closed.all():
            raise CheckError("the legs could not be closed there: the platform is at a crossing of two circuits")
        rotations = matrix_from_quaternion(unit(states[:, 3:]))
        return Pose(self.spread * states[:, :3] - rotations @ self.middle, rotations)

    def place_of(self, pose: float) -> float:
        """Return how far round a pose is, counted from 1; or a place between two, the way that the circuit runs."""
        if not 1 <= pose <= len(self.stations):
            raise InputError(f"pose: expected 1 to {len(self.stations)}, got {pose:g}")
        start, stop = ends = self.stations[[math.floor(pose) - 1, math.ceil(pose) - 1]]
        if ends.min() < 0:
            number = math.floor(pose) if start < 0 else math.ceil(pose)
            raise UnreachableError(
                f"pose {number} is on another circuit: the platform must be taken apart to get there"
            )
        return float(start + pose % 1 * ((stop - start + 1e-3) % 1 - 1e-3))

    def motion(self) -> tuple[Floats, Floats]:
        """Return at each state the ``(n, 5, 3)`` rods or places of shoes on their pads, and their velocities.

        Both are in units of `spread`.
        """
        ahead, behind = (self.closure.offsets(self.states + step * self.tangents) for step in (1e-5, -1e-5))
        return (ahead + behind) / 2, (ahead - behind) / 2e-5


def circuits(legs: Sequence[Sequence[PlatformLeg]], targets: Sequence[Any]) -> list[Circuit | None]:
    """Return the circuit of each platform, from its five legs and its poses, or None if it cannot be walked."""
    terms = [list(map(_terms, five)) for five in legs]
    fixed, moving, lengths, *normals = (np.array([[leg[k] for leg in five] for five in terms]) for k in range(5))
    middles, poses = moving.mean(axis=1, keepdims=True), np.array(targets)
    spreads = np.sqrt(dot(moving - middles, moving - middles).mean(axis=1))[:, None, None]
    closure = _Closure(fixed / spreads, (moving - middles) / spreads, lengths / spreads[:, 0], *normals)
    quaternions, count = unit(poses[..., 3:]), poses.shape[1]
    places = poses[..., :3] + (matrix_from_quaternion(quaternions) @ middles[..., None])[..., 0]
    wanted = np.concatenate([places / spreads, 2 * quaternions], axis=2)
    found: Any = closure.of(np.repeat(np.arange(len(legs)), count)).corrected(wanted.reshape(-1, 7), None, 12)
    nearest, tangents, determinants, closed = (each.reshape(len(legs), count, *each.shape[1:]) for each in found)

    results: list[Circuit | None] = [None] * len(legs)
    regular = closed[:, 0] & (np.abs(determinants[:, 0]) > 1e-12)
    for row, (states, ways) in _walked(closure, nearest[:, 0], tangents[:, 0], np.flatnonzero(regular)).items():
        own, spread = closure.of([row]), float(spreads[row, 0, 0])
        along = np.append(0, np.linalg.norm(np.diff(states, axis=0), axis=1).cumsum())
        along /= along[-1]
        stations = np.where(closed[row], _stations(own, states, along, nearest[row]), -1)
        stations[0] = 0
        if _goes_backwards(stations[stations >= 0]):
            states, ways, along = states[::-1], -ways[::-1], 1 - along[::-1]
            stations = np.where(stations > 0, 1 - stations, stations)
        errors = _errors(wanted[row], nearest[row], middles[row, 0] / spread) * [spread, 1]
        results[row] = Circuit(own, middles[row, 0], spread, states, ways, along, stations, errors)
    return results


def _terms(leg: PlatformLeg) -> tuple[Any, ...]:
    """Return a leg's entries of a `_Closure`."""
    if isinstance(leg, Rod):
        return *leg, np.zeros(3), np.zeros(3)
    normal = unit(leg.normal)
    return leg.fixed, leg.moving, 0.0, normal * (leg.type == FIXED_PLANE), normal * (leg.type == MOVING_PLANE)


def _walked(closure: _Closure, starts: Floats, tangents: Floats, rows: Integers) -> dict[int, tuple[Floats, Floats]]:
    """Return the states and tangents round each circuit that closes. A change of the determinant's sign is a jump."""
    states, tangents, signs, _ = closure.corrected(starts, tangents, 1)
    first, steps = (states.copy(), tangents.copy()), np.full(len(states), _LONGEST_STEP / 4)
    log, done, busy = [(rows, states[rows], tangents[rows])], [], rows
    for _ in range(_MOST_STEPS):
        if not len(busy):
            break
        before, ahead, step = states[busy], tangents[busy], steps[busy]
        home = _on_side_of(first[0][busy], before)
        gap = home - before
        landing = (dot(gap, ahead) > 0.99 * np.sqrt(dot(gap, gap)) + 1e-9) & (dot(gap, gap) < 1.5 * step**2)
        guess = before + np.where(landing, dot(gap, ahead), step)[:, None] * ahead
        after, onward, sign, closed = closure.of(busy).corrected(guess, ahead, 3)
        bend, drift = dot(onward, ahead), np.linalg.norm(after - guess, axis=1) / step
        good = closed & (bend > 0.992) & (drift < 0.07) & ((sign * signs[busy] > 0) | (step < 1e-4))
        moved = busy[good]
        states[moved], tangents[moved], signs[moved] = after[good], onward[good], sign[good]
        log.append((moved, after[good], onward[good]))
        longest = _LONGEST_STEP * np.maximum(1, closure.lengths[busy].min(axis=1) / 4)
        steps[busy] = np.where(good, np.minimum(step * np.where(bend > 0.997, 1.5, 1), longest), step / 2)
        arrived = good & landing & (np.abs(after - home).max(axis=1) < _SAME)
        done += busy[arrived].tolist()
        busy = busy[~arrived & (steps[busy] > _SHORTEST_STEP)]
    owners, states, tangents = map(np.concatenate, zip(*log, strict=True))
    return {row: (states[owners == row], tangents[owners == row]) for row in done}


def _on_side_of(states: Floats, others: Floats) -> Floats:
    """Return the same poses, with the signs of the quaternions that are nearer some others."""
    signs = np.where(dot(states[..., 3:], others[..., 3:]) < 0, -1.0, 1.0)[..., None]
    return np.asarray(states * np.where(np.arange(7) < 3, 1, signs))


def _stations(closure: _Closure, states: Floats, places: Floats, assemblies: Floats) -> Floats:
    """Return how far round a circuit some assemblies are, or -1 for those that its nearest span does not lead to."""
    chords, each = np.diff(states, axis=0), np.arange(len(assemblies))
    targets = _on_side_of(assemblies[:, None], states[:-1])
    shares = dot(targets - states[:-1], chords) / dot(chords, chords)
    spans = np.linalg.norm(states[:-1] + np.clip(shares, 0, 1)[..., None] * chords - targets, axis=2).argmin(axis=1)
    share = shares[each, spans]
    guesses = states[spans] + np.clip(share, -0.1, 1.1)[:, None] * chords[spans]
    landed = closure.corrected(guesses, unit(chords[spans]), 6)[0]
    met = np.abs(landed - targets[each, spans]).max(axis=1) < _SAME
    return np.where(met, (places[spans] + share * np.diff(places)[spans]) % 1, -1)


def _goes_backwards(stations: Floats) -> bool:
    """Tell whether it takes fewer laps to meet the poses the other way round, or as many and a shorter way."""
    forwards, backwards = ((sense * np.diff(stations) + 1e-3) % 1 for sense in (1, -1))
    return bool(backwards.sum() < forwards.sum())


def _errors(wanted: Floats, found: Floats, middle: Floats) -> Floats:
    quaternions = unit(wanted[:, 3:]), unit(found[:, 3:])
    shifts = wanted[:, :3] - found[:, :3] - np.subtract(*map(matrix_from_quaternion, quaternions)) @ middle
    chords = np.linalg.norm(np.subtract(*quaternions), axis=1)
    return np.column_stack([np.linalg.norm(shifts, axis=1), 4 * np.arcsin(np.minimum(chords / 2, 1))])
