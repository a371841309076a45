"""The faces of the parts on one link, as a cloud of points that can be asked for the nearest."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import CheckError, InputError, importing
from ...numerics.graph import ranges
from ...numerics.solids.cells import OCTANTS, PACKING
from ...values import Floats, Integers
from ..clearance.least import Solid
from .budget import FACETS, POINTS, SIDE

MOST_POINTS = 6_000_000


class Cloud:
    """Some solids of one `link`, in its frame.

    Attributes
    ----------
    points : (n, 3)
        No point of a facet is further from these than `POINTS` of the tolerance.
    few : (m, 3)
        About one of those for each cube of the lattice, and one of each separate piece.
    """

    def __init__(self, solids: Sequence[Solid], tolerance: float) -> None:
        self.link, self._side = solids[0].link, SIDE * tolerance
        triangles = np.concatenate([_facets(solid, FACETS * tolerance) for solid in solids])
        seeds = np.vstack([solid.seeds for solid in solids])
        self.points = np.vstack([seeds, _spread(triangles, POINTS * tolerance)])
        self._bounds = np.array([self.points.min(axis=0), self.points.max(axis=0)])
        firsts = np.unique(self._keys(self.points) @ PACKING, return_index=True)[1]
        self.few = np.vstack([seeds, self.points[firsts]])

    def nearest(self, points: Floats, within: float = np.inf) -> tuple[Floats, Floats]:
        """Return the distances from ``(n, 3)`` points, and its own nearest. Beyond `within`, distances are infinite."""
        distances, indices = self._tree.query(points, distance_upper_bound=within)
        return distances, self.points.take(indices, axis=0, mode="clip")

    def at_least(self, points: Floats) -> Floats:
        """Return lower bounds on those distances, far more quickly."""
        held = np.clip(points, *self._bounds)
        inside, beyond = self._floors[tuple(self._keys(held).T)], points - held
        return np.asarray(np.sqrt(inside**2 + np.einsum("ni,ni->n", beyond, beyond)))

    def _keys(self, points: Floats) -> Integers:
        return np.asarray(((points - self._bounds[0]) / self._side).astype(np.int64))

    @cached_property
    def _tree(self) -> Any:
        return point_tree(self.points)

    @cached_property
    def _floors(self) -> Floats:
        """For each cube of its box, the gap to the nearest cube that has a point."""
        with importing("an envelope needs scipy"):
            from scipy import ndimage

        has_point = np.zeros(self._keys(self._bounds[1]) + 1, dtype=bool)
        has_point[tuple(self._keys(self.points).T)] = True
        touches = ndimage.maximum_filter(has_point, 3)
        return np.asarray(self._side * ndimage.distance_transform_edt(~touches))


def point_tree(points: Floats) -> Any:
    """Return scipy's tree for finding the nearest of ``(n, 3)`` points."""
    with importing("an envelope needs scipy"):
        from scipy.spatial import cKDTree

    return cKDTree(points, leafsize=32, balanced_tree=False)


def box_corners(solids: Sequence[Solid]) -> Floats:
    """Return the ``(8, 3)`` corners of a box that holds some solids."""
    bounds = np.vstack([solid.bounds for solid in solids])
    return np.asarray(np.where(OCTANTS, bounds.max(axis=0), bounds.min(axis=0)))


def placed(frames: Floats, points: Floats) -> Floats:
    """Return ``(n, 3)`` points of links in the world, each by its own of ``(n, 3, 4)`` frames."""
    return np.asarray(np.einsum("nij,nj->ni", frames[..., :3], points) + frames[..., 3])


def unplaced(frames: Floats, points: Floats) -> Floats:
    """Return ``(n, 3)`` points of the world in such frames."""
    return np.asarray(np.einsum("nij,ni->nj", frames[..., :3], points - frames[..., 3]))


def stamped(frames: Floats, points: Floats) -> Floats:
    """Return the ``(n, m, 3)`` places of all of ``(m, 3)`` points in each of ``(n, 3, 4)`` frames."""
    return np.asarray(points @ frames[..., :3].swapaxes(1, 2) + frames[:, None, :, 3])


def _facets(solid: Solid, error: float) -> Floats:
    for deflection in error / 2.0 ** np.arange(4):
        if (facets := solid.facets(deflection)).errors.max() <= error:
            return facets.triangles
    raise CheckError(f"{solid.label} could not be faceted to {error:.3g} mm; check its geometry")


def _spread(triangles: Floats, spacing: float) -> Floats:
    """Return points in rows along each triangle's shortest side. Rows, and points in a row, are `spacing` apart."""
    opposite = np.linalg.norm(np.roll(triangles, 1, axis=1) - np.roll(triangles, 2, axis=1), axis=2)
    tips, starts, stops = np.take_along_axis(triangles, np.argsort(opposite, axis=1)[..., None], axis=1).swapaxes(0, 1)
    depths, widths = opposite.max(axis=1) // spacing + 1, opposite.min(axis=1) / spacing
    if (depths * (widths / 2 + 1)).sum() > MOST_POINTS:
        raise InputError(f"tolerance: the parts of one link would take over {MOST_POINTS} points; give a larger one")
    owners, rows = ranges(np.zeros(len(depths), dtype=np.int64), depths.astype(np.int64) + 1)
    downs = rows / depths[owners]
    counts = (downs * widths[owners]).astype(np.int64) + 1
    firsts, steps = tips[owners] + downs[:, None] * (starts - tips)[owners], (stops - starts)[owners]
    rows, columns = ranges(0 * counts, counts)
    return np.asarray(firsts[rows] + ((columns + 0.5) * (downs / counts)[rows])[:, None] * steps[rows])
