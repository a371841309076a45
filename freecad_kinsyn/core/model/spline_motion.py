"""A smooth planar motion through timed poses: a B-spline in the image space (Thakkar 4.2)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..numerics.bspline import BSpline, Ends
from ..numerics.plane.points import as_points, as_rows
from ..tables import Table
from ..values import Floats
from .notations import planar_quaternions, poses_of

MOST_KEYS = 500


@dataclass(frozen=True, eq=False)
class SplineMotion:
    """Goes through ``(n, 3)`` `keys`, which are poses, at rising `times`. Its planar quaternion is the `spline`."""

    times: Floats
    keys: Floats
    spline: BSpline

    @classmethod
    def of(cls, table: Table, ends: Ends = Ends.FREE) -> SplineMotion:
        """Interpolate a table of planar poses. Without times, they are a second apart."""
        if not 2 <= (count := len(table.numbers)) <= MOST_KEYS:
            raise InputError(f"expected 2 to {MOST_KEYS} poses for a motion, got {count}")
        keys, times = poses_of(table).planar, table.times()
        times = np.arange(count, dtype=float) if times is None else times
        motion = cls(times, keys, BSpline.through(times, planar_quaternions(keys), ends))
        if (lengths := np.linalg.norm(motion.spline.at(motion.samples)[:, 2:], axis=1)).min() < 0.2:
            when = motion.samples[lengths.argmin()]
            raise InputError(
                f"the motion would whip round near time {when:.4g}; add a pose there, or even out the times"
            )
        return motion

    @cached_property
    def samples(self) -> Floats:
        """Times close enough together to show each turn of any joint."""
        count = len(self.times) - 1
        return np.interp(np.linspace(0, count, count * max(32, 400 // count) + 1), np.arange(count + 1), self.times)

    @cached_property
    def size(self) -> float:
        """How far the origin goes."""
        return float(np.linalg.norm(np.ptp(self.at(self.samples)[:, :2], axis=0)))

    def at(self, times: ArrayLike) -> Floats:
        """Return the ``(..., 3)`` poses at some times. The angle runs on through whole turns."""
        at = np.asarray(times, dtype=float)
        points = self.spline.at(at)
        half, near = points[..., 3] + 1j * points[..., 2], np.interp(at, self.times, self.keys[:, 2])
        return as_rows(2 * as_points(points) / half.conj(), near + 2 * np.angle(half * np.exp(-0.5j * near)))
