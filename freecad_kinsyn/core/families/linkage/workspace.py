"""Where the tool point of a linkage with two inputs can go from its drawn position, in each working mode."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import CheckError, InputError
from ...numerics.graph import component_labels
from ...numerics.plane.arrangement import distinct
from ...numerics.plane.curves import Arc, Cubic, Curve, enclosed_area
from ...numerics.plane.points import Points, heading
from ...numerics.plane.subdivision import Subdivision
from ...values import Booleans, Integers
from .configurations import WINDOW, ConfigurationSpace
from .tracing import SMOOTH, Tracer

_CLEAR = 10 * SMOOTH  # of the size: a point this far from every curve is surely on the side that it seems to be on


@dataclass(frozen=True)
class Workspace:
    """A region of the drawing, in millimetres. Its edges are in no order, and each has the region on its left.

    Attributes
    ----------
    type1
        The edges on which an elbow is stretched or folded.
    limits
        The edges on which an input is at an end of its range.
    pinches
        The Type 1 singularities that are mere points, as where an elbow of equal links folds onto its own pivot.
    """

    type1: tuple[Curve, ...]
    limits: tuple[Curve, ...]
    pinches: tuple[complex, ...]

    @property
    def edges(self) -> tuple[Curve, ...]:
        """The whole boundary."""
        return self.type1 + self.limits

    @property
    def area(self) -> float:
        """In mm², by Green's theorem."""
        return enclosed_area(self.edges)


class Reach:
    """The cells between all Type 1 and limit curves, and the working modes in which the linkage gets to each.

    Attributes
    ----------
    closing : (modes, cells, elbows)
        Whether an elbow closes.
    allowed, reached : (modes, cells)
        Whether all do with the inputs in their ranges; and whether some motion leads there from the drawn position.
    pinches
        For each Type 1 point: the number of its elbow, the point, and the cells around it.
    """

    def __init__(self, space: ConfigurationSpace) -> None:
        self.space, self.signs = space, space.inverse.signs
        pinches: list[tuple[int, complex]] = []
        curves: list[Curve] = []
        for number, level in enumerate([*space.folds, *(end for ends in space.limits for end in ends)]):
            pieces, points = Tracer(space, level).paths()
            curves += [piece.curve for piece in pieces]
            pinches += [(number, point) for point in points if level in space.folds]
        conics = distinct([*space.frame, *(each.conic for each in curves if isinstance(each, Arc))], 100 * space.size)
        splines = [each for each in curves if isinstance(each, Cubic)]
        self.cells = Subdivision(conics, splines, space.inverse.drawing.middle, 1.5 * WINDOW * space.scale, space.size)
        self.pinches = [(elbow, point, self._around(point)) for elbow, point in pinches]
        self.closing, self.allowed = self._tested()
        self.reached = self._connected()
        if self.reached[:, self.cells.sides[self.cells.owners < len(space.frame)]].any():
            far = f"{WINDOW * space.scale:.6g} mm"
            raise InputError(f"the workspace is endless, or reaches beyond {far}: give each input a narrower range")

    def workspace(self, modes: Sequence[int]) -> Workspace:
        """Return where the tool point gets in any of some working modes, which are given by their numbers."""
        reached, sides = self.reached[modes], self.cells.sides
        failing = ~np.asarray(self.closing[modes].all(axis=2))
        folds = (reached[:, sides] & failing[:, sides[:, ::-1]]).any(axis=(0, 2))
        type1, limits = self.cells.outline(np.asarray(reached.any(axis=0)), np.asarray(folds))
        pinches: list[complex] = []
        for _, point, ring in self.pinches:
            known = any(abs(point - other) < _CLEAR * self.space.size for other in pinches)
            if not known and reached[:, ring].any():
                pinches.append(point)
        return Workspace(tuple(type1), tuple(limits), tuple(pinches))

    def modes_near(self, points: Points) -> Booleans:
        """Tell ``(modes, n)`` which points are in or on the edge of each working mode's workspace."""
        near = points[:, None] + _CLEAR * self.space.size * heading(np.arange(3) * 2 * np.pi / 3)
        return np.asarray(self.reached[:, self.cells.cells_at(near.ravel()).reshape(near.shape)].any(axis=2))

    def _around(self, point: complex) -> Integers:
        return self.cells.cells_around(point, 3 * _CLEAR * self.space.size)

    def _tested(self) -> tuple[Booleans, Booleans]:
        """Solve every sample in every mode. The clearest speaks for its cell; if others differ, a curve is missing."""
        space, cells = self.space, self.cells
        order = np.argsort(-cells.clearances)
        sampled, firsts = np.unique(cells.sample_cells[order], return_index=True)
        closing = np.zeros((len(self.signs), cells.count, len(space.folds)), dtype=bool)
        allowed = np.zeros((len(self.signs), cells.count), dtype=bool)
        clear, framed = cells.clearances > _CLEAR * space.size, space.framed(cells.samples)
        for mode, signs in enumerate(self.signs):
            configurations, closes = space.solve(cells.samples, signs)
            fits = closes.all(axis=1) & framed
            fits[fits] = space.within_ranges(space.measures(configurations[fits]), np.arange(len(space.folds)))
            closing[mode, sampled], allowed[mode, sampled] = closes[order[firsts]], fits[order[firsts]]
            same_closure = closes.all(axis=1) == closing[mode, cells.sample_cells].all(axis=1)
            if np.any(clear & framed & ~(same_closure & (fits == allowed[mode, cells.sample_cells]))):
                raise CheckError("a part of its boundary was not found")
        return closing, allowed

    def _connected(self) -> Booleans:
        inverse = self.space.inverse
        nodes = np.arange(self.allowed.size).reshape(self.allowed.shape)
        first, second = np.hstack([np.reshape(pair, (2, -1)) for pair in self._passages(nodes)])
        passable = self.allowed.ravel()[first] & self.allowed.ravel()[second]
        labels = component_labels(nodes.size, first[passable], second[passable]).reshape(nodes.shape)
        mode = inverse.modes.index(inverse.drawn_mode)
        drawn = self._around(inverse.drawing.middle + self.space.size * inverse.drawing.points[inverse.tool])
        if not self.allowed[mode, drawn].any():
            raise CheckError("it is too thin at the drawn position; draw the linkage further inside its ranges")
        return np.asarray(np.isin(labels, labels[mode, drawn[self.allowed[mode, drawn]]]))

    def _passages(self, nodes: Integers) -> Iterator[tuple[Integers, Integers]]:
        """Yield the pairs of ``(modes, cells)`` nodes between which the linkage can move, if both are allowed.

        It can cross an edge in its mode. An elbow changes its branch on its Type 1 edges, and through its pinches.
        """
        sides, count = self.cells.sides, len(self.space.folds)
        yield nodes[:, sides[:, 0]], nodes[:, sides[:, 1]]
        needs = self.space.needs[self.space.inverse.gap_rows] & ~np.eye(count, dtype=bool)
        for elbow in range(count):
            flipped = nodes[np.arange(len(nodes)) ^ (1 << (count - 1 - elbow))]
            failing = ~self.closing[..., elbow] & self.closing[..., needs[elbow]].all(axis=2)
            folds = failing[:, sides[:, ::-1]]
            yield nodes[:, sides][folds], flipped[:, sides][folds]
            for ring in (ring for own, _, ring in self.pinches if own == elbow):
                yield nodes[:, ring], flipped[:, ring[::-1]]
