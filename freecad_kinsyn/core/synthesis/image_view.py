"""A motion's image curve and some legs' surfaces, beside the manipulator and tipped to be seen from above."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..families.planar.design import PlanarDesign
from ..model.rotations import rotation_about
from ..model.spline_motion import SplineMotion
from ..numerics.plane.points import as_points
from ..values import Floats
from .figures import leg_lines
from .manifolds import Chart, constraints_of

_TIPPED = rotation_about(0, -1.05) @ rotation_about(2, -0.5)


@dataclass(frozen=True, eq=False)
class ImageView:
    """Shows the legs of some `numbers`. Heights, which have no unit, are stretched to suit the lengths."""

    design: PlanarDesign
    motion: SplineMotion
    numbers: tuple[int, ...]

    def points(self, times: Floats) -> Floats:
        """Return the curve at some times. Those near the view's infinity are left out."""
        poses = self.motion.at(times)
        return self._placed(self._chart.points(poses[np.abs(poses[:, 2] - self._chart.level) < 2.6]))

    def sheets(self) -> dict[int, list[Floats]]:
        """Return the grids of each leg's surfaces."""
        return {number: list(map(self._placed, grids)) for number, grids in self._grids.items()}

    def axes(self) -> dict[str, Floats]:
        """Return a short line along each axis, from a corner of the view, by its name."""
        low, high = self._box
        level = f" about {np.degrees(self._chart.level):.0f}°" * bool(self._chart.level)
        ends = low + np.diag(high - low) * [[0.3], [0.3], [1]]
        return {
            name: self._placed(np.array([low, end])) for name, end in zip(("z1", "z2", f"z3{level}"), ends, strict=True)
        }

    @cached_property
    def _poses(self) -> Floats:
        return self.motion.at(self.motion.samples)

    @cached_property
    def _chart(self) -> Chart:
        return Chart.around(self._poses[:, 2])

    @cached_property
    def _grids(self) -> dict[int, list[Floats]]:
        reach, legs = max(self.motion.size, self.design.size / 2), self.design.legs
        return {
            number: [self._chart.sheet(each, self._poses, reach) for each in constraints_of(legs[number - 1])]
            for number in self.numbers
        }

    @cached_property
    def _box(self) -> Floats:
        near = self._poses[np.abs(self._poses[:, 2] - self._chart.level) < 2.6]
        grids = (grid.reshape(-1, 3) for pair in self._grids.values() for grid in pair)
        points = np.vstack([self._chart.points(near), *grids])
        margin = np.array([self.design.size / 50] * 2 + [0.01])
        return np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])

    @cached_property
    def _seat(self) -> tuple[Floats, float]:
        """The middle of the view and its width, which is that of the manipulator's own picture."""
        size, poses = self.design.size, self._poses[:: len(self._poses) // 6]
        lines = [line for leg in self.design.legs for pose in poses for line in leg_lines(leg, pose, size)]
        points = as_points(np.vstack(lines))
        width = max(np.ptp(points.real), np.ptp(points.imag))
        return np.array([points.real.max() + 0.75 * width, (points.imag.min() + points.imag.max()) / 2, 0]), width

    def _placed(self, points: Floats) -> Floats:
        (low, high), (middle, width) = self._box, self._seat
        across = (high - low)[:2].max()
        scales = width * np.array([0.9 / across, 0.9 / across, 0.55 / (high - low)[2]])
        return np.asarray(middle + (points - (low + high) / 2) * scales @ _TIPPED.T)
