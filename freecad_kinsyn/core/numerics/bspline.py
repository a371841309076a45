"""The B-spline of highest smoothness through some points: a C2 cubic, if there are enough of them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..values import Floats, Integers


class Ends(Enum):
    """What settles a spline at its ends: the first two spans are one cubic, or there is no acceleration or no speed."""

    FREE = "Free"
    NATURAL = "Natural"
    AT_REST = "At rest"


@dataclass(frozen=True, eq=False)
class BSpline:
    """Clamped `knots` and ``(n, d)`` `poles`."""

    knots: Floats
    poles: Floats

    @classmethod
    def through(cls, places: Floats, points: Floats, ends: Ends = Ends.FREE) -> BSpline:
        """Interpolate ``(n, d)`` points at two or more rising places."""
        degree = min(3, len(places) - 1) if ends is Ends.FREE else 3
        inner = places[2:-2] if ends is Ends.FREE else places[1:-1]
        knots = np.concatenate([[places[0]] * (degree + 1), inner, [places[-1]] * (degree + 1)])
        basis = cls(knots, np.eye(len(knots) - degree - 1))
        rows, values = basis.at(places), points
        if ends is not Ends.FREE:
            rate = basis.derivative() if ends is Ends.AT_REST else basis.derivative().derivative()
            rows, values = np.vstack([rows, rate.at(places[[0, -1]])]), np.vstack([points, 0 * points[:2]])
        return cls(knots, np.asarray(np.linalg.solve(rows, values), dtype=float))

    @property
    def degree(self) -> int:
        """Of each span."""
        return len(self.knots) - len(self.poles) - 1

    def derivative(self) -> BSpline:
        """Return the spline of the rate."""
        widths = self.knots[self.degree + 1 : -1] - self.knots[1 : -self.degree - 1]
        return BSpline(self.knots[1:-1], self.degree * np.diff(self.poles, axis=0) / widths[:, None])

    def at(self, places: Floats) -> Floats:
        """Return the ``(..., d)`` points at some places, by de Boor's rule."""
        degree, knots = self.degree, self.knots
        spans: Integers = np.clip(np.searchsorted(knots, places, side="right") - 1, degree, len(self.poles) - 1)
        points = [self.poles[spans - degree + k] for k in range(degree + 1)]
        for level in range(1, degree + 1):
            for k in range(degree, level - 1, -1):
                low, high = knots[spans - degree + k], knots[spans + 1 + k - level]
                points[k] = points[k - 1] + ((places - low) / (high - low))[..., None] * (points[k] - points[k - 1])
        return points[-1]
