"""The workspace that can be used, and that over a range of orientations, as meshes that lie inside them.

Singularities, collisions and the worst of many orientations make walls that are no exact surfaces. So these workspaces
are sampled, where the plain one is traced.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..errors import CheckError, EmptyWorkspaceError, InputError, NoAnswerError, SingularityError, UnreachableError
from ..model.colliders import Hardware
from ..model.limits import COLLISION, CONDITIONING, TYPE_2, Cause, Limit, area_shares
from ..model.platform import TurningState
from ..model.pose_sets import Chart, Positions, Turns
from ..model.poses import Motion
from ..model.rotations import matrix_from_tilt_torsion, quaternion_from_tilt_torsion, roll_pitch_yaw_from_tilt_torsion
from ..numerics.descent import descend
from ..numerics.solids.inscribing import Lattice, cubes_over, depths, in_blocks, z_order
from ..numerics.solids.mesh import Mesh
from ..numerics.solids.thinning import thinned
from ..values import Floats, as_number, blocks_of
from .collisions import Collisions, collisions_of
from .proof import Boxes, unproved
from .query import Query
from .requirement import Requirement, Trial

_CUBES, _CUBES_OVER_A_RANGE, _ROUGH_CUBES = 150_000, 8_000, 2_000
_INSET = 0.001  # of the volume over the area: how far the walls are moved in
_DEPTH = 0.0045  # of the same: how much further thinning may move them
_TRIES = 8

# The search for the worst orientation:
_AZIMUTHS = 8
_DOUBT = 0.08  # of a margin's spread over the grid: by how much it may be less between the grid's orientations
_STEPS = 0.5, 0.1  # of the grid's


@dataclass(frozen=True)
class UsableDemands:
    """What a position must do besides being in reach.

    Attributes
    ----------
    usable
        Be reached from home with no collision and no Type 2 singularity.
    least_conditioning
        If it must be usable.
    turns
        Take all those orientations, which are turns of the platform from the query's.
    hardware
        Of the parts that may collide. Without it, they are the design's own links.
    """

    usable: bool = False
    least_conditioning: float | None = None
    turns: Turns | None = None
    hardware: Hardware | None = None

    def __post_init__(self) -> None:
        if (least := self.least_conditioning) is not None:
            if not 0 <= as_number(least, "least_conditioning") < 1:
                raise InputError(f"least_conditioning: expected 0 or more and less than 1, got {least:g}")
            if not self.usable:
                raise InputError("least_conditioning: applies only to the usable workspace")


class Inscribed(NamedTuple):
    """A workspace's pieces, largest first. A triangle's wall is the index of one of the `causes`.

    `tolerance` is how far inside the true walls 99 % of the area lies at most, and `shortfall` the share of the true
    volume that they all leave out. Neither is known of a preview.
    """

    meshes: list[Mesh]
    causes: list[Cause]
    warnings: list[str]
    tolerance: float = math.nan
    shortfall: float = math.nan

    @property
    def volume(self) -> float:
        """Cubic millimetres."""
        return sum(mesh.volume for mesh in self.meshes)

    @property
    def shares(self) -> dict[Cause, float]:
        """The share of the boundary's area that each cause makes, largest first."""
        return area_shares(self.causes, [(mesh.walls, mesh.areas) for mesh in self.meshes])


@dataclass(frozen=True, eq=False)
class Usable:
    """The part of a `query`'s workspace that meets some `demands`."""

    query: Query
    demands: UsableDemands

    def __post_init__(self) -> None:
        design, turns = self.query.design, self.demands.turns
        if not design.FREEDOMS.has("x"):
            design.region(np.eye(3))  # which says why it has none
        if turns and design.asks_too_much(np.zeros(3), turns.rotations(self._chart.values(self._grid.T))).any():
            raise InputError(f"a {design.TYPE}'s platform stays level; expected no range of orientations")

    def preview(self) -> Inscribed:
        """Find it roughly, and unchecked."""
        lattice = self._lattice(_ROUGH_CUBES * (1 if self._chart.free else 4))
        return Inscribed(self._chosen(lattice), self._causes, self.warnings)

    def inscribed(self) -> Inscribed:
        """Find it finely. The corners of the triangles, and the middles of them and their edges, are shown to be in it.

        Raises
        ------
        EmptyWorkspaceError, CheckError
        """
        return next(filter(None, self.stages()))

    def stages(self) -> Iterator[Inscribed | None]:
        """Do the work of `inscribed` in parts, between which a caller may stop. Only the last has a result."""
        count = _CUBES_OVER_A_RANGE if self._chart.free else _CUBES
        lattice, inset = self._inset_lattice(count)
        meshes = self._chosen(lattice)
        if sum(mesh.volume for mesh in meshes) < count * lattice.side**3 / 10:
            yield None
            # It is a small part of what is in reach, so look closer.
            corners = np.vstack([mesh.bounds for mesh in meshes])
            around = np.array([corners.min(axis=0) - 4 * lattice.side, corners.max(axis=0) + 4 * lattice.side])
            lattice, inset = self._inset_lattice(count, around)
        for room in inset * 1.5 ** np.arange(_TRIES):  # each thinning is sampled elsewhere, so each try leaves more
            yield None
            meshes = [thinned(mesh, _DEPTH * mesh.volume / mesh.areas.sum()) for mesh in self._chosen(lattice)]
            if lattice.retreat(partial(self._margins, within=room), meshes, room):
                yield self._measured(meshes)
                return
        raise CheckError("no mesh was found that lies inside the workspace")

    def volumes(self) -> list[float]:
        """Return those of the pieces that a solid would have; there may be none."""
        if self.is_plain():
            return [replace(self.query, around_home=True).workspace().volume]
        with suppress(EmptyWorkspaceError):
            return [mesh.volume for mesh in self.inscribed().meshes]
        return []

    def unusable_share(self) -> float:
        """Return roughly how much of the query's plain workspace it leaves out."""
        whole = Usable(self.query, UsableDemands()).preview().volume
        with suppress(NoAnswerError):
            return max(1 - self.preview().volume / whole, 0.0)
        return 1.0

    def is_plain(self) -> bool:
        """Tell whether it is all of the plain workspace's piece around home, which has exact walls."""
        if (
            self.demands.turns
            or not self.demands.usable
            or not (pieces := replace(self.query, around_home=True).workspace().pieces)
        ):
            return False
        own = slice(self._causes.index(TYPE_2), None)
        if (in_blocks(self._margins, pieces[0].mesh.points)[:, own] <= 0).any():
            return False
        lattice = self._lattice(_CUBES)
        is_cut = any((mesh.walls >= own.start).any() for mesh in self._chosen(lattice))
        return not (is_cut or len(self._between_samples(lattice)))

    def face_causes(self, mesh: Mesh) -> list[Cause]:
        """Return each triangle's cause. At one orientation, a collision names its parts."""
        causes = [self._causes[wall] for wall in mesh.walls]
        if (rows := [row for row, cause in enumerate(causes) if cause == COLLISION]) and not self._chart.free:
            state = self._state(mesh.corners[rows].mean(axis=1), self._grid[0])
            for row, pair in zip(rows, self._collisions.margins(state)[1], strict=True):
                causes[row] = self._collisions.cause(pair)
        return causes

    @cached_property
    def _chart(self) -> Chart:
        return Chart((self.demands.turns or Turns()).axes)

    @cached_property
    def _grid(self) -> Floats:
        """Where the search for the worst orientation starts: the rims, and the middle."""
        rims = self._chart.grid(_AZIMUTHS, 2 if self._chart.is_round.any() else 3)
        return np.unique(np.vstack([rims, 0 * rims[:1]]), axis=0) if self._chart.free else rims

    @cached_property
    def _collisions(self) -> Collisions:
        return collisions_of(self.query.design, self.demands.hardware)

    @cached_property
    def _causes(self) -> list[Cause]:
        return list(self._gaps(np.array(self.query.design.home_position), self._grid[0], self.demands.usable))

    @cached_property
    def _side(self) -> float:
        """The determinant at home."""
        (home := self.query.design.home_state).check_reachable("home is out of reach")
        if home.velocities.type2:
            raise SingularityError("home is at a Type 2 singularity, so nothing can be reached from it without one")
        if contacts := self._collisions.contacts(home):
            raise UnreachableError(f"nothing can be reached from home, where there is a {contacts[0].cause}")
        return float(home.determinant)

    @cached_property
    def warnings(self) -> list[str]:
        """Say so if the piece is not known to be joined to home, by a turn from level there."""
        design, home = self.query.design, np.array(self.query.design.home_position)
        if not (self.demands.usable or self.query.around_home):
            return []
        if (self._margins(home[None]) <= 0).any():
            return ["home is outside the workspace, so this is the piece nearest to it"]
        if not self.demands.usable:
            return []
        turn = Motion(np.array([home, home]), quaternion_from_tilt_torsion([(0, 0, 0), self.query.tilt_torsion]))
        state = design.state(*turn.at(np.linspace(0, 1, 400)))
        is_free = state.reachable & (state.determinant * self._side > 0) & ~self._collisions.collide(state)
        return ["the platform cannot turn straight from level to this orientation at home"] * (not is_free.all())

    def _state(self, points: Floats, places: Floats) -> TurningState:
        rotations = matrix_from_tilt_torsion(self.query.tilt_torsion)
        if turns := self.demands.turns:
            rotations = rotations @ turns.rotations(self._chart.values(np.moveaxis(places, -1, 0)))
        state = self.query.design.state(points, rotations)
        assert isinstance(state, TurningState)
        return state

    def _gaps(
        self, points: Floats, places: Floats, usable: bool, leg: int = 0, far: float = math.inf
    ) -> dict[Cause, Floats]:
        """Return smooth lengths with the signs of the margins, for positions and places that broadcast.

        That of the collisions is not followed beyond `far`.
        """
        state, size = self._state(points, places), self.query.design.size
        gaps = state.moving_gaps(leg)
        if self.query.z_min is not None:
            gaps[Cause(0, Limit.FLOOR)] = points[..., 2] - self.query.z_min
        if usable and not leg:
            gaps[TYPE_2] = 0.1 * size * state.determinant / self._side
            if self._collisions:
                gaps[COLLISION] = self._collisions.margins(state, min(0.04 * size, far))[0]
            if least := self.demands.least_conditioning:
                gaps[CONDITIONING] = size * (state.conditioning - least)
        return gaps

    def _on_grid(self, points: Floats, usable: bool, far: float = math.inf) -> Floats:
        """Return the ``(orientations, n, k)`` margins."""
        rows = (self._gaps(points, place, usable, far=far).values() for place in self._grid)
        return np.array([np.stack(list(row), axis=-1) for row in rows])

    def _limits(self, points: Floats) -> Floats:
        """Return the least margins of the limits alone, at the orientations of the grid."""
        return np.asarray(self._on_grid(points, False).min(axis=0))

    def _margins(self, points: Floats, within: float = 0.0) -> Floats:
        """Return the least of each over the orientations. One that may be `within` some of 0 is searched for."""
        table = self._on_grid(points, self.demands.usable, math.inf if self._chart.free else 4 * within + 1e-9)
        least, doubts = table.min(axis=0), _DOUBT * np.ptp(table, axis=0)
        matters = (least < within + doubts) & (least > -within).all(axis=1, keepdims=True)
        steps, held = (
            np.outer(_STEPS, np.where(self._chart.is_round, 2 / _AZIMUTHS, 1)),
            partial(self._chart.held, scale=1),
        )
        for column in np.flatnonzero(matters.any(axis=0) & doubts.any(axis=0)):
            starts, rows = np.nonzero(matters[:, column] & (table[..., column] <= (least + doubts)[:, column]))
            margin = partial(self._gap, self._causes[column], points[rows, None])
            np.minimum.at(least[:, column], rows, descend(margin, self._grid[starts], held, steps)[1])
        return np.asarray(least)

    def _gap(self, cause: Cause, points: Floats, places: Floats) -> Floats:
        return self._gaps(points, places, self.demands.usable, cause.leg)[cause]

    def _inset_lattice(self, count: int, box: Floats | None = None) -> tuple[Lattice, float]:
        """Return a lattice whose walls are a little inside the true ones, and by how much."""
        lattice = self._lattice(count, box)
        inset = _INSET * (largest := self._chosen(lattice)[0]).volume / largest.areas.sum()
        lattice.values -= inset
        if not self._chart.free:  # the walls of a range are smoother, and dear to sample
            walls = partial(self._margins, within=inset)
            lattice.retreat(walls, self._chosen(lattice), inset / 2)
            lattice.hollow(failing := self._between_samples(lattice), in_blocks(walls, failing))
            lattice.retreat(walls, self._chosen(lattice), inset / 2)
        return lattice, inset

    def _lattice(self, count: int, box: Floats | None = None) -> Lattice:
        middle = np.zeros(len(self._chart.free))
        centre, radius = self.query.design.region(self._state(np.zeros(3), middle).rotations).ball
        cubes = cubes_over(self._limits, centre + radius * np.array([[-1], [1]]) if box is None else box, count)
        if cubes is None:
            raise self._empty()
        lattice = Lattice(partial(self._margins, within=2 * cubes.side), cubes)
        if self.demands.usable and not self._chart.free:
            lattice.straighten(self._causes.index(TYPE_2), lambda at: self._state(at, middle).determinant * self._side)
        if COLLISION in self._causes:
            lattice.thicken(self._causes.index(COLLISION), self._collisions.thinnest)
        return lattice

    def _chosen(self, lattice: Lattice) -> list[Mesh]:
        if not (meshes := lattice.meshes()):
            raise self._empty()
        if self.demands.usable or self.query.around_home:
            return [min(meshes, key=lambda mesh: mesh.distance(np.array(self.query.design.home_position)))]
        return meshes

    def _measured(self, meshes: list[Mesh]) -> Inscribed:
        walls = partial(self._margins, within=0.01 * meshes[0].size)
        gaps = np.concatenate([depths(walls, mesh) for mesh in meshes])
        areas, order = np.concatenate([mesh.areas for mesh in meshes]), np.argsort(gaps)
        tolerance = float(np.interp(0.99 * areas.sum(), np.cumsum(areas[order]), gaps[order]))
        shortfall = float(gaps @ areas / (gaps @ areas + sum(mesh.volume for mesh in meshes)))
        return Inscribed(meshes, self._causes, self.warnings, tolerance, shortfall)

    def _between_samples(self, lattice: Lattice) -> Floats:
        """Return failing points in the whole cubes, such as where thin rods cross. Bounds show where to look."""
        if not self.demands.usable:
            return np.empty((0, 3))
        design, angles = self.query.design, roll_pitch_yaw_from_tilt_torsion(self.query.tilt_torsion)
        everywhere = Positions((2, 2, 2), tuple(np.negative(design.home_position)))  # its places are positions
        roll, pitch, yaw = ((angle, angle) for angle in angles)
        trial = Trial(design, Requirement(everywhere, Turns(roll=roll, pitch=pitch, yaw=yaw)), self.demands.hardware)
        lows, failing = lattice.corner + lattice.side * lattice.keys[lattice.are_whole], [np.empty((0, 3))]
        for block in blocks_of(lows[z_order(lows)], 2048):
            boxes = Boxes.between(block, block + lattice.side)
            for _ in range(7):
                if not len(boxes.lows) or not len((boxes := unproved(trial, boxes)).lows):
                    break
                fails = trial.fails(middles := (boxes.lows + boxes.highs) / 2)
                failing.append(middles[fails])
                boxes = boxes.take(~fails).halved()
        return np.vstack(failing)

    def _empty(self) -> EmptyWorkspaceError:
        what = "can be used" if self.demands.usable else "is in reach"
        where = "at all those orientations" if self.demands.turns else "at this orientation"
        return EmptyWorkspaceError(f"the workspace is empty: no position was found that {what} {where}")
