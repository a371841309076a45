"""How well a planar manipulator is conditioned across its workspace, and where it is best."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import EmptyWorkspaceError
from ...numerics.plane.patches import Patches
from ...numerics.plane.points import Points, as_points, as_rows, wedge
from ...numerics.solids.contours import contour, lattice, polylines
from ...values import Floats, Integers, Triple
from .design import PlanarDesign
from .kinematics import inverse_kinematics
from .velocity import PlanarVelocities
from .workspace import Slice

_NODES = 20_000  # in all the patches together
_CONTOUR_CELLS = 90
_HOME_ANGLES = sorted(range(-175, 181, 5), key=lambda degrees: (degrees % 30 != 0, abs(degrees), -degrees))
_FINE_STEP = 0.25  # degrees


def conditioning(at: Slice, points: Points) -> Floats:
    """Return the conditioning in the design's working mode, or 0 out of reach."""
    joints = inverse_kinematics(at.design, as_rows(points, at.angle))
    return np.asarray(PlanarVelocities.at(at.design, joints.stances).conditioning * joints.reachable)


@dataclass(frozen=True, eq=False)
class ConditioningMap:
    """The `values` at ``(n,)`` `points`, between which ``(m, 3)`` `triangles` fill the workspace."""

    at: Slice
    points: Points
    triangles: Integers
    values: Floats

    @classmethod
    def of(cls, at: Slice, nodes: int = _NODES) -> ConditioningMap:
        """Sample the workspace of the design's working mode."""
        patches = Patches.of(at.workspace(at.design.mode).edges)
        side = max(round(math.sqrt(nodes / len(patches))), 5)
        points = patches.grid(np.linspace(1e-4, 1 - 1e-4, side))
        corners = np.arange(points.size).reshape(points.shape)[:, :-1, :-1].reshape(-1, 1, 1)
        triangles = (corners + np.array([[0, side, side + 1], [0, side + 1, 1]])).reshape(-1, 3)
        return cls(at, points.ravel(), triangles, conditioning(at, points.ravel()))

    @property
    def mean(self) -> float:
        """By area: the global conditioning index."""
        first, second, third = self.points[self.triangles].T
        return float(np.average(self.values[self.triangles].mean(axis=1), weights=wedge(second - first, third - first)))

    @cached_property
    def best(self) -> tuple[complex, float]:
        """The best position, and its conditioning."""
        steps = np.add.outer(np.linspace(-1, 1, 7), 1j * np.linspace(-1, 1, 7)).ravel()
        point, width = self.points[self.values.argmax()], np.abs(self.points - self.points.mean()).max() / 20
        for _ in range(20):
            near = point + width * steps
            values = conditioning(self.at, near) * self.at.holds(self.at.design.mode, near)
            point, width = near[np.argmax(values - 1e-14 * np.abs(steps))], width / 2
        return complex(point), float(values.max())

    def contours(self, level: float) -> list[Points]:
        """Return polylines around the positions that are conditioned better than a level."""
        corners = as_rows(self.points, 0)
        low, extent = corners.min(axis=0), np.ptp(corners, axis=0)
        cells = np.indices((_CONTOUR_CELLS, _CONTOUR_CELLS)).reshape(2, -1).T
        mesh = lattice(low, np.diag(extent)[:2] / _CONTOUR_CELLS, cells)
        found = contour(lambda rows: conditioning(self.at, as_points(rows)) - level, *mesh)
        return [as_points(line) for line in polylines(*found)]


def home_pose(design: PlanarDesign) -> Triple:
    """Return the design's home or, if it has none, a well-conditioned pose at a round angle.

    Raises
    ------
    EmptyWorkspaceError
    """
    if design.home is not None:
        return design.home
    best: tuple[float, Triple] | None = None
    for angle in _home_angles(design):
        if (at := Slice(design, angle)).workspaces[design.mode].edges:
            sampled = ConditioningMap.of(at, 1000)
            merits = sampled.values / (1 + np.abs(sampled.points - at.centre) / design.size)
            point = complex(sampled.points[merits.argmax()])
            for digits in np.arange(2, 12) - math.floor(math.log10(design.size)):  # as round as will do
                tidy = complex(np.round(point, digits))
                if conditioning(at, np.array(tidy)) > 0.9 * sampled.values[merits.argmax()]:
                    point = tidy
                    break
            best = max(best or (-1.0, (0, 0, 0)), (merits.max(), (point.real + 0.0, point.imag + 0.0, angle)))
            if best[0] > 0.1:
                break
    if best is None:
        raise EmptyWorkspaceError(
            f"no pose was found at which all three legs close in working mode {design.mode}, "
            f"at any multiple of {_FINE_STEP:g}°"
        )
    return best[1]


def _home_angles(design: PlanarDesign) -> Iterator[float]:
    """Yield round angles, roundest first. If the legs close at none, go on with the finer steps between them."""
    yield from map(math.radians, _HOME_ANGLES)
    if not any(Slice(design, math.radians(degrees)).workspaces[design.mode].edges for degrees in _HOME_ANGLES):
        yield from map(math.radians, np.arange(-180, 180, _FINE_STEP))
