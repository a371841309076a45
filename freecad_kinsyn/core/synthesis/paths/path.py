"""The points that a tracer is to pass, with or without the crank's angles at them."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...numerics.plane.points import Points, as_points
from ...tables import Contents, Table
from ...values import SHORTEST_LENGTH, Floats, even_sample

POINTS = Contents(
    "points",
    (("x", "y"), ("x", "y", "input"), ("x", "y", "z"), ("x", "y", "z", "input")),
    dict.fromkeys(("input angle", "crank", "crank angle"), "input"),
    timed=False,
    least_span=1.0,
)

MOST_POINTS = 5000
_SAME, _EXACT = 1e-6, 1e-9  # of the size: between two points, and as a root mean square error


@dataclass(frozen=True, eq=False)
class Path:
    """A path to follow.

    Attributes
    ----------
    points
        In the order in which they are passed.
    turns
        The crank's anticlockwise turn from the first point to each, in radians. None leaves the timing free.
    closed
        Whether it goes on from the last point to the first, in one turn of the crank.
    """

    points: Points
    turns: Floats | None = None
    closed: bool = False

    @classmethod
    def of(cls, table: Table, closed: bool | None = None) -> Path:
        """Take the points of a table. Unless `closed` says, the path is closed if its last point repeats its first."""
        points = as_points(table["x", "y"])
        if not 3 <= len(points) <= MOST_POINTS:
            raise InputError(f"expected 3 to {MOST_POINTS} points, got {len(points)}")
        path = cls(points, _turns(table) if "input" in table.columns else None)
        if path.size < SHORTEST_LENGTH:
            raise InputError(f"expected points that span {SHORTEST_LENGTH:g} mm or more, got {path.size:g}")
        if "z" in table.columns and len(off := np.flatnonzero(abs(table["z",] - table["z",][0]) > _SAME * path.size)):
            raise table.fault(off[0], ("z",), "expected a path at one height, or poses with an orientation")
        return replace(path, closed=bool(abs(points[-1] - points[0]) < _SAME * path.size if closed is None else closed))

    @cached_property
    def size(self) -> float:
        """The greatest distance between two points, to 0.03 %."""
        directions = np.exp(1j * np.linspace(0, np.pi, 64, endpoint=False))
        return float(np.ptp((self.points * directions[:, None]).real, axis=1).max())

    @property
    def exact(self) -> float:
        """The sum of squared errors under which one fit is as good as another."""
        return (_EXACT * self.size) ** 2 * len(self.points)

    @cached_property
    def steps(self) -> Floats:
        """The distance from each point to the next, and from the last to the first."""
        return np.asarray(np.abs(np.roll(self.points, -1) - self.points))

    @property
    def longest_step(self) -> float:
        """The greatest of those that are part of the path."""
        return float(self.steps[: None if self.closed else -1].max())

    def sample(self, most: int) -> Path:
        """Return the path through so many of the points, among them the first and the last."""
        rows = even_sample(len(self.points), most)
        return replace(self, points=self.points[rows], turns=None if self.turns is None else self.turns[rows])


def _turns(table: Table) -> Floats:
    """Return the turns from the first input. Inputs run one way as written, or by wrapping round as from 355 to 10."""
    written = np.radians(table["input",][:, 0])
    if np.ptp(written) == 0:
        raise InputError("column input: expected inputs that change; leave the column out for a free timing")
    for inputs in (written, np.unwrap(written)):
        steps = np.diff(inputs)
        back = np.flatnonzero(steps * math.copysign(1, np.sign(steps).sum()) < 0)
        if not len(back):
            return np.asarray(inputs - inputs[0])
    raise table.fault(back[0] + 1, ("input",), "expected inputs that only rise or only fall")
