"""A tree's loop equations at a batch of configurations, and the passes over its links that go with them.

Vectors, twists and wrenches are those of `numerics.screws`. An acceleration is the rate of change of a twist.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...model.mates import Freedom
from ...model.poses import Pose
from ...numerics import screws
from ...numerics.screws import bracket, cross, inner
from ...values import Booleans, Floats
from .tree import Rod, Tree

ByLink = dict[str, Floats]

_ROUNDING = 1e-7  # of a rod's wrench


class Constraint(NamedTuple):
    """A `wrench` that the first link can put on the second through a cut `joint`, and that does no work."""

    first: str
    second: str
    wrench: Floats
    joint: int


class Placed:
    """The links' frames at `count` rows, with the batch on the last axis."""

    def __init__(self, frames: Mapping[str, Pose], count: int) -> None:
        self.count = count
        self.origins = {link: np.broadcast_to(pose.position, (count, 3)).T.copy() for link, pose in frames.items()}
        self.rotations = {
            link: np.broadcast_to(pose.rotation, (count, 3, 3)).transpose(1, 2, 0).copy()
            for link, pose in frames.items()
        }

    def direction(self, link: str, vector: ArrayLike) -> Floats:
        """Return a vector of a link in the base frame."""
        return np.asarray(np.asarray(vector, dtype=float) @ self.rotations[link])

    def point(self, link: str, point: ArrayLike) -> Floats:
        """Return a point of a link in the base frame."""
        return self.origins[link] + self.direction(link, point) if np.any(point) else self.origins[link]

    def fixed(self, vector: ArrayLike) -> Floats:
        """Return one vector for every row."""
        return np.broadcast_to(np.asarray(vector, dtype=float)[:, None], (3, self.count))


class Loops:
    """The equations ``matrix @ rates = 0`` on the rates of a tree's coordinates.

    All are free of units: a coordinate that slides counts in `size`, and a constraint's force in one over that.

    Attributes
    ----------
    centres
        Of each mate.
    units
        The radians or millimetres in one unit of each coordinate.
    matrix : (constraints, columns, n)
    """

    def __init__(self, tree: Tree, placed: Placed, size: float, pivots: Mapping[str, ArrayLike]) -> None:
        """A link that floats turns about its point in `pivots`, or else about its origin."""
        self.tree, self.placed, self.size = tree, placed, size
        self.centres = [placed.point(mate.second.link, mate.second.frame.position) for mate in tree.mates]
        floating = (branch.link for branch in tree.branches if branch.joint is None)
        self._pivots = {link: placed.point(link, pivots.get(link, (0, 0, 0))) for link in floating}
        self._zero = np.zeros((6, placed.count))
        self.units = np.array([size if motion < 3 else 1.0 for each in tree.branches for motion in each.columns])
        self._screws = [
            branch.sign * self._screw(branch.link, branch.joint, motion)
            for branch in tree.branches
            for motion in branch.columns
        ]
        chords = (self.centres[rod.far] - self.centres[rod.near] for rod in tree.rods)
        self._lines = [(chord / (span := screws.length(chord)), span) for chord in chords]
        self.constraints = [
            Constraint(rod.tip, rod.held, screws.force_at(axis / size, self.centres[rod.far]), rod.far)
            for rod, (axis, _) in zip(tree.rods, self._lines, strict=True)
        ]
        self.constraints += [self._held(joint, each) for joint in tree.cuts for each in tree.mates[joint].freedom.held]
        self.matrix = np.zeros((len(self.constraints), tree.column_count, placed.count))
        for row, (first, second, wrench, _) in zip(self.matrix, self.constraints, strict=True):
            row[:] = self.row(first, second, wrench)

    def row(self, first: str, second: str, wrench: Floats) -> Floats:
        """Return the power of a wrench of one link on another, at a unit rate of each coordinate: ``(columns, n)``."""
        row, paths = np.zeros((self.tree.column_count, self.placed.count)), self.tree.paths
        for column in paths[first] ^ paths[second]:
            row[column] = inner(wrench, self._screws[column]) * (1 if column in paths[second] else -1)
        return row

    def twists(self, rates: Floats) -> ByLink:
        """Return the links' twists at ``(columns, n)`` rates that keep the loops closed. No rod spins."""
        twists = self._spread(rates)
        for rod, line in zip(self.tree.rods, self._lines, strict=True):
            self._swing(rod, line, twists, twists[rod.held] - twists[rod.tip])
        return twists

    def drifts(self, twists: ByLink) -> tuple[ByLink, list[Floats]]:
        """Return the accelerations that steady coordinates would give the links, and each constraint's joint."""
        drifts = {self.tree.ground: self._zero}
        for parent, link, joint, *_ in self.tree.branches:
            if joint is None:
                velocity = screws.velocity_at(twists[link], self._pivots[link])
                drifts[link] = screws.slide_along(cross(velocity, twists[link][:3]))
            elif parent == self.tree.ground or twists[link] is twists[parent]:
                drifts[link] = drifts[parent]
            else:
                drifts[link] = drifts[parent] + bracket(twists[parent], twists[link])
        pairs = dict.fromkeys(constraint[:2] for constraint in self.constraints)
        gaps = {(a, b): drifts[b] - drifts[a] - bracket(twists[a], twists[b]) for a, b in pairs}
        return drifts, [gaps[constraint[:2]] for constraint in self.constraints]

    def accelerations(self, changes: Floats, drifts: ByLink, gaps: list[Floats]) -> ByLink:
        """Return the links' accelerations, from the `changes` of the coordinates' rates and the results of `drifts`."""
        own = self._spread(changes)
        accelerations = {link: own[link] + drifts[link] for link in own}
        for rod, line, gap in zip(self.tree.rods, self._lines, gaps, strict=False):
            self._swing(rod, line, accelerations, gap + own[rod.held] - own[rod.tip])
        return accelerations

    def rod_forces(self, needs: ByLink) -> tuple[list[Constraint], Booleans]:
        """Return the force across each rod at its far ball, for the wrenches that the links need from their joints.

        With them come the rows at which a rod needs a moment about its own line, which no ball can give.
        """
        forces, spins = [], np.zeros(self.placed.count, dtype=bool)
        for rod, (axis, span) in zip(self.tree.rods, self._lines, strict=True):
            need = sum((needs[link] for link in rod.links if link in needs), self._zero)
            moment = screws.moment_about(need, self.centres[rod.near])
            wrench = screws.force_at(cross(axis, moment) / span, self.centres[rod.far])
            forces.append(Constraint(rod.tip, rod.held, wrench, rod.far))
            spins |= np.abs(inner(axis, moment)) > _ROUNDING * screws.length(need)
        return forces, spins

    def carried(self, needs: ByLink, known: list[Constraint]) -> ByLink:
        """Return the wrench on each link from its parent, if the cut joints give some `known` ones."""
        carried = {link: needs.get(link, self._zero).copy() for link in self.tree.paths}
        for first, second, wrench, _ in known:
            carried[first] += wrench
            carried[second] -= wrench
        for branch in reversed(self.tree.branches):
            carried[branch.parent] += carried[branch.link]
        return carried

    def generalised(self, carried: ByLink) -> Floats:
        """Return the ``(columns, n)`` work of those wrenches over a unit of each coordinate."""
        links = (branch.link for branch in self.tree.branches for _ in branch.columns)
        return np.array([inner(carried[link], screw) for link, screw in zip(links, self._screws, strict=True)])

    def reactions(self, carried: ByLink, known: list[Constraint]) -> Floats:
        """Return the ``(mates, 6, n)`` force of each first link on its second, and the moment about their centre."""
        wrenches = [self._zero] * len(self.tree.mates)
        for _, link, joint, sign, _ in self.tree.branches:
            if joint is not None:
                wrenches[joint] = sign * carried[link]
        for first, _, wrench, joint in known:
            wrenches[joint] = wrenches[joint] + (wrench if first == self.tree.mates[joint].first.link else -wrench)
        reactions = np.zeros((len(wrenches), 6, self.placed.count))
        for reaction, wrench, centre, mate in zip(reactions, wrenches, self.centres, self.tree.mates, strict=True):
            reaction[:3] = wrench[3:]
            if mate.freedom is not Freedom.BALL:
                reaction[3:] = screws.moment_about(wrench, centre)
        return reactions

    def _spread(self, rates: Floats) -> ByLink:
        """Sum the coordinates' screws outwards from the ground, as if the rods were fixed in their near balls."""
        sums = {self.tree.ground: self._zero}
        for parent, link, _, _, columns in self.tree.branches:
            sums[link] = sum((self._screws[column] * rates[column] for column in columns.values()), sums[parent])
        return sums

    def _swing(self, rod: Rod, line: tuple[Floats, Floats], motions: ByLink, gap: Floats) -> None:
        """Turn a rod in its near ball so that its far ball stays closed, and so that it does not spin."""
        axis, span = line
        turn = cross(axis, screws.velocity_at(gap, self.centres[rod.far])) / span
        turn -= axis * inner(axis, motions[rod.links[0]][:3])
        swing = screws.turn_about(turn, self.centres[rod.near])
        for link in rod.links:
            motions[link] = motions[link] + swing

    def _axis(self, joint: int | None, motion: int) -> Floats:
        if joint is None:
            return self.placed.fixed(np.eye(3)[motion % 3])
        link, frame = self.tree.mates[joint].first
        return self.placed.direction(link, frame.rotation[:, motion % 3])

    def _screw(self, link: str, joint: int | None, motion: int) -> Floats:
        axis, centre = self._axis(joint, motion), self._pivots[link] if joint is None else self.centres[joint]
        return screws.slide_along(self.size * axis) if motion < 3 else screws.turn_about(axis, centre)

    def _held(self, joint: int, motion: int) -> Constraint:
        mate, axis = self.tree.mates[joint], self._axis(joint, motion)
        wrench = screws.force_at(axis / self.size, self.centres[joint]) if motion < 3 else screws.couple(axis)
        return Constraint(mate.first.link, mate.second.link, wrench, joint)
