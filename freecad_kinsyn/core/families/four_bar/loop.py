"""A closed chain of four joints in Denavit and Hartenberg's terms, and the six relations between its joints."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...values import Floats
from .relation import Relation, Variable


class Row(NamedTuple):
    """A joint and the link after it: ``Rz(angle) Tz(offset) Tx(length) Rx(twist)``.

    The joint's variable is its offset if it `slides`, and else its angle.
    """

    length: float = 0.0
    twist: float = 0.0
    angle: float = 0.0
    slides: bool = False

    def transform(self, value: float) -> Floats:
        """Return the ``(4, 4)`` matrix at a value of the variable."""
        angle, offset = (self.angle, value) if self.slides else (value, 0.0)
        c, s, ct, st = math.cos(angle), math.sin(angle), math.cos(self.twist), math.sin(self.twist)
        rows = [[c, -s * ct, s * st, self.length * c], [s, c * ct, -c * st, self.length * s], [0, st, ct, offset]]
        return np.array([*rows, [0, 0, 0, 1]])


@dataclass(frozen=True)
class Loop:
    """The four `rows` of a linkage of some `size`. Unless it is `planar`, only its axes' directions count."""

    rows: Sequence[Row]
    size: float
    planar: bool = True

    def relation(self, first: int, second: int) -> Relation:
        """Return the relation between two joints, counted from 0.

        How the other two joints lie to each other must come out the same both ways round the loop.
        """
        start, stop = (joint for joint in range(4) if joint not in (first, second))

        def gap(one: float, other: float) -> float:
            steps = [row.transform({first: one, second: other}.get(k, 0.0)) for k, row in enumerate(self.rows)]
            there = np.linalg.multi_dot([np.eye(4), *steps[start:stop]])
            back = np.linalg.inv(np.linalg.multi_dot([np.eye(4), *steps[stop:], *steps[:start]]))
            return self._between(start, stop, there) - self._between(start, stop, back)

        return Relation.of(gap, *(Variable(self.size if self.rows[k].slides else None) for k in (first, second)))

    def _between(self, start: int, stop: int, step: Floats) -> float:
        """Return a measure of how two joints lie that neither of their own variables changes."""
        slides, shift = (self.rows[start].slides, self.rows[stop].slides), step[:3, 3]
        if all(slides) or not self.planar:
            return float(step[2, 2])
        if any(slides):  # how far the pin is from the slide's line, on which side
            return float(np.cross([0, 0, 1], step[:3, 2]) @ shift)
        return float(shift[:2] @ shift[:2])
