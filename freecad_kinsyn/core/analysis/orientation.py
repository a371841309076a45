"""The orientations that the platform can take at one position (Bonev 3.3).

Orientations are drawn in cylindrical coordinates: the azimuth as the angle, the tilt as the radius
and the torsion as the height, all in radians.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import CheckError, EmptyWorkspaceError, InputError
from ..model.limits import Cause, Limit, area_shares, touching
from ..model.platform import Freedoms, Platform, TurningState
from ..model.rotations import matrix_from_tilt_torsion
from ..numerics.solids.enclosure import Cluster, enclose
from ..numerics.solids.mesh import Mesh
from ..numerics.solids.meshing import Piece
from ..values import Booleans, Floats

AZIMUTHS = np.radians(np.arange(0.0, 360, 2))
"""Where tilts are given for plots."""

_SAMPLES = 50_000
_INSTEAD = {
    Freedoms.TRANSLATION: "its platform stays level",
    Freedoms.TILT_AND_PLUNGE: "it cannot twist, so its tilt map shows all its orientations",
}


def rotations_at(points: Floats) -> Floats:
    """Return the rotation matrices that ``(..., 3)`` points stand for."""
    x, y, torsion = np.moveaxis(points, -1, 0)
    return matrix_from_tilt_torsion(np.stack([np.arctan2(y, x), np.hypot(x, y), torsion], axis=-1))


def _chart_gaps(points: Floats) -> dict[Cause, Floats]:
    """Return how far points are inside the cylinder that holds each orientation once."""
    return {
        Cause(0, Limit.UPSIDE_DOWN): 0.999 * math.pi - np.hypot(points[..., 0], points[..., 1]),
        Cause(0, Limit.HALF_TURN): math.pi - np.abs(points[..., 2]),
    }


class Orientations:
    """What limits the platform's turning about the tool point, at one position."""

    def __init__(self, design: Platform, position: Floats) -> None:
        if design.FREEDOMS is not Freedoms.ALL:
            raise InputError(f"a {design.TYPE} has no orientation workspace: {_INSTEAD[design.FREEDOMS]}")
        self.design, self.position = design, position
        self.causes = list(self._gaps(np.zeros(3)))

    def gaps(self, points: Floats) -> Floats:
        """Return a margin in about radians for each of the `causes`, at ``(..., 3)`` points."""
        return np.stack(list(self._gaps(points).values()), axis=-1)

    def space(self, around_level: bool) -> OrientationSpace:
        """Find all connected pieces, or only the one that holds the level pose or is nearest to it.

        Raises
        ------
        EmptyWorkspaceError
            Only if it is proved that no orientation can be reached.
        CheckError
        """
        level, where = np.zeros(3), "at the position {:.6g}, {:.6g}, {:.6g} mm".format(*self.position)
        clusters = wanted = enclose(self.bounds, level, math.pi)
        if not clusters:
            raise EmptyWorkspaceError(f"no orientation can be reached {where}")
        if around_level and self._reaches(level):
            wanted = [min(clusters, key=lambda cluster: cluster.distance(level))]
        pieces = [piece for cluster in wanted for piece in self._pieces(cluster, clusters)]
        if not pieces:
            raise CheckError(f"the orientations that can be reached {where}, if any, are too few to be drawn")
        pieces.sort(key=lambda piece: -piece.volume)
        if around_level:
            pieces = [min(pieces, key=lambda piece: piece.mesh.distance(level))]
        return OrientationSpace(self, pieces, np.max([_projection(piece.mesh) for piece in pieces], axis=0))

    def bounds(self, points: Floats, distance: float) -> tuple[Floats, Floats]:
        """Return true margins at ``(n, 3)`` points, and the most that each changes within a distance of them."""
        turn = math.sqrt(2) * distance  # a change of tilt and one of torsion may add up
        columns: list[tuple[Floats, Floats | float]] = [(gap, distance) for gap in _chart_gaps(points).values()]
        columns += self._state(points).turning_bounds(turn)
        margins, changes = np.stack([np.broadcast_arrays(*column) for column in columns], axis=-1)
        return margins, changes

    def _pieces(self, cluster: Cluster, clusters: list[Cluster]) -> list[Piece]:
        """Mesh a cluster, and check the volume against a count of the reachable points in it."""
        pieces = cluster.pieces(self.gaps, touching(self.causes), clusters)
        volume, each = sum(piece.volume for piece in pieces), cluster.volume / _SAMPLES
        count = np.count_nonzero(self._reaches(cluster.samples(_SAMPLES)))
        if abs(count * each - volume) > 0.01 * volume + 4 * each * (1 + math.sqrt(count)):
            raise CheckError("the mesh of the orientation workspace does not agree with the inverse kinematics")
        return pieces

    def _reaches(self, points: Floats) -> Booleans:
        charted = np.all([gap > 0 for gap in _chart_gaps(points).values()], axis=0)
        return np.asarray(charted & self._state(points).reachable)

    def _gaps(self, points: Floats) -> dict[Cause, Floats]:
        return _chart_gaps(points) | self._state(points).turning_gaps()

    def _state(self, points: Floats) -> TurningState:
        state = self.design.state(self.position, rotations_at(points))
        assert isinstance(state, TurningState)
        return state


@dataclass(frozen=True, eq=False)
class OrientationSpace:
    """The `pieces` of an orientation workspace, largest first.

    Its `projection` is the greatest tilt at whatever torsion in each of `AZIMUTHS`, or 0 where there is none.
    """

    orientations: Orientations
    pieces: list[Piece]
    projection: Floats

    @property
    def bounds(self) -> Floats:
        """The lowest and highest coordinates."""
        corners = np.vstack([piece.mesh.bounds for piece in self.pieces])
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    @property
    def handy_scale(self) -> float:
        """A round length for one degree, at which it is drawn somewhat smaller than its mechanism."""
        return float(f"{0.4 * self.orientations.design.size / math.degrees(np.abs(self.bounds).max()):.1g}")

    @property
    def shares(self) -> dict[Cause, float]:
        """The share of the boundary's area that each cause makes."""
        return area_shares(self.orientations.causes, [piece.faces for piece in self.pieces])


def _projection(mesh: Mesh) -> Floats:
    ends = mesh.points[np.stack([mesh.triangles.ravel(), np.roll(mesh.triangles, 1, axis=1).ravel()])] @ [1, 1j, 0]
    tilts = np.zeros(len(AZIMUTHS))
    for index, azimuth in enumerate(AZIMUTHS):
        first, second = ends * np.exp(-1j * azimuth)
        crossing = (first.imag > 0) & (second.imag <= 0)
        first, second = first[crossing], second[crossing]
        tilts[index] = ((first * second.conj()).imag / (first - second).imag).max(initial=0)
    return tilts
