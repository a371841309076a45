"""See what kind of motion some poses belong to, and restate them in its own space at a size of order one."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..model.notations import poses_of
from ..model.poses import Pose
from ..model.rotations import matrix_from_rotation_vector
from ..numerics.linear import frame_about
from ..numerics.plane.points import Points, as_points, heading
from ..tables import Table
from ..values import Floats, unit

# As shares of how far the poses move and turn: they may lie this far off a plane or a centre, whatever their digits;
# and no more than this is put down to rounding.
_LEAST_PLAY, _COARSE = 3e-4, 3e-3


class Space(Enum):
    """Where a body moves."""

    PLANAR = "planar"
    SPHERICAL = "spherical"
    SPATIAL = "spatial"

    @property
    def exact(self) -> int:
        """The most poses that a dyad can meet exactly."""
        return 7 if self is Space.SPATIAL else 5

    @property
    def dyads(self) -> int:
        """How many make a linkage with one freedom."""
        return 5 if self is Space.SPATIAL else 2


@dataclass(frozen=True, eq=False)
class Body:
    """``(n, d)`` `positions` and ``(n, d, d)`` `rotations`, in the plane or in space."""

    positions: Floats
    rotations: Floats

    @classmethod
    def of_planar(cls, poses: Floats) -> Body:
        """Return ``(n, 3)`` rows of x, y and angle as poses in space."""
        return cls(poses * [1, 1, 0], matrix_from_rotation_vector(poses * [0, 0, 1]))

    @cached_property
    def inverse(self) -> Body:
        """The world, as the body sees it."""
        back = self.rotations.transpose(0, 2, 1)
        return Body(-(back @ self.positions[:, :, None])[..., 0], back)

    def path(self, points: Floats) -> Floats:
        """Return the ``(..., n, d)`` places of ``(..., d)`` points."""
        count, size = self.positions.shape
        turned = (points @ self.rotations.reshape(-1, size).T).reshape(*points.shape[:-1], count, size)
        return np.asarray(turned + self.positions)

    def forms(self) -> Floats:
        """Return matrices B such that ``(1, fixed) @ B @ (1, moving)`` varies as half the squared distance does."""
        count, size = self.positions.shape
        forms = np.empty((count, size + 1, size + 1))
        forms[:, 0, 0], forms[:, 0, 1:] = (self.positions**2).sum(axis=1) / 2, -self.inverse.positions
        forms[:, 1:, 0], forms[:, 1:, 1:] = -self.positions, -self.rotations
        return forms


@dataclass(frozen=True, eq=False)
class Task:
    """Poses to be met.

    Attributes
    ----------
    space
    given
        The poses as they are.
    body
        The same in their own space. A spherical one does not shift.
    world, own, unit
        The frames of that space in the world and in the body, and its unit of length. A plane is their xy plane,
        and a sphere's centre is their origin.
    size
        How far the body's origin goes, or the radius of a sphere, in millimetres.
    rounding
        How far rounding may have moved their origin, and turned them.
    deviation
        How far they lie off their plane or their centre, in millimetres and in radians.
    """

    space: Space
    given: Body
    body: Body
    world: Pose
    own: Pose
    unit: float
    size: float
    rounding: tuple[float, float]
    deviation: tuple[float, float] = 0.0, 0.0

    @property
    def count(self) -> int:
        """Of the poses."""
        return len(self.body.positions)

    @property
    def is_flat(self) -> bool:
        """Whether all the poses lie in the xy plane."""
        return self.space is Space.PLANAR and not (
            self.given.rotations[:, 2, :2].any() or self.given.positions[:, 2].any()
        )

    @property
    def radius(self) -> float:
        """Of the sphere that a spherical linkage is built on."""
        return self.unit if self.own.position.any() else 100.0

    def slack(self, moving: Floats) -> float:
        """Return how far rounding may have moved a point of `body`, in its units."""
        lever = math.hypot(*self.lifted(moving, self.own))
        return (self.rounding[0] + self.rounding[1] * lever) / self.unit

    def lifted(self, points: Floats, frame: Pose) -> Floats:
        """Return ``(..., d)`` points of the poses' own space in the world or in the body."""
        return np.asarray(frame.position + self.unit * points @ frame.rotation.T[: points.shape[-1]])

    def lowered(self, points: Floats, frame: Pose) -> Floats:
        """Return ``(..., 3)`` points of the world or of the body as ``(..., 2)`` points of planar poses' own space."""
        return frame.unapply(points)[..., :2] / self.unit

    def frame(self, moving: bool) -> Pose:
        """Return the frame of the poses' own space for fixed pivots, or for `moving` ones."""
        return self.own if moving else self.world

    def pose(self, index: int) -> Pose:
        """Return one of the poses as it was given, counted from 0."""
        return Pose(self.given.positions[index], self.given.rotations[index])


def task_in(table: Table, space: Space | None = None) -> Task:
    """Find the space of a table's poses, or take the nearest poses in the one given.

    Raises
    ------
    InputError
        If the poses are too few, or some are the same, or they have a whole family of dyads.
    """
    poses = poses_of(table)
    given, count = Body(poses.positions, poses.rotations), len(poses.positions)
    if count < 3:
        raise InputError(f"too few poses: expected at least 3 planar, 5 spherical or 7 spatial ones, got {count}")
    middle, mean = given.positions.mean(axis=0), given.rotations.mean(axis=0)
    shifts, turns = given.positions - middle, (given.rotations - mean).reshape(-1, 3)
    left, spreads, axes = np.linalg.svd(turns, full_matrices=False)
    travel, swing = 2 * _longest(shifts), 2 * float(spreads[0]) / math.sqrt(count)
    steps = poses.length_rounding / (travel or 1), poses.angle_rounding / (swing or 1)
    noises = [step * (step < _COARSE) for step in steps]  # round numbers are wishes, and are to be met exactly
    rounding = noises[0] * travel, noises[1] * swing
    loose, tight = min(max(4 * max(steps), _LEAST_PLAY), _COARSE), max(*noises, 1e-9)
    _check_distinct(given, travel)
    if swing < 1e-7:
        raise InputError(
            "the poses are a pure translation, so every point of the body has the same path and none is singled out"
        )

    axis = axes[2] * math.copysign(1, axes[2, np.abs(axes[2]).argmax()])
    normal = unit(mean @ axis) if spreads[2] ** 2 < count * (1 - 1e-9) else axis
    tilt, rise = _longest(given.rotations @ axis - normal), np.abs(shifts @ normal).max()
    parallel, rank = tilt <= loose * swing, 2 if space is Space.PLANAR or tilt <= loose * swing else 3
    still = -(shifts.ravel() @ left[:, :rank] / (spreads[:rank] + 1e-300)) @ axes[:rank]  # the point that moves least
    centre, wander = middle + mean @ still, shifts + (turns @ still).reshape(-1, 3)
    drift, moves = _longest(wander), bool(travel > 1e-12 * np.abs(middle).max())
    pinned = not moves or drift <= tight * travel * 2
    if parallel and pinned:
        raise InputError("the poses all turn about one axis, so one pin guides the body and every point is a pivot")
    seen = Space.PLANAR if parallel and rise <= loose * travel else Space.SPATIAL
    seen = Space.SPHERICAL if not parallel and drift <= loose * travel else seen
    space = seen if space is None or (space, seen) == (Space.SPATIAL, Space.PLANAR) else space
    if count < (least := 3 if space is Space.PLANAR else space.exact):
        raise InputError(f"too few poses: {space.value} synthesis needs at least {least}, got {count}")

    if space is Space.SPHERICAL:
        radius = math.hypot(*still) * moves
        frames = Pose(centre, np.eye(3)), Pose(still * (radius > 0), np.eye(3))
        body = Body(0 * shifts, given.rotations)
        return Task(space, given, body, *frames, radius or 1.0, radius or 100.0, rounding, (drift, 0.0))
    if pinned:
        raise InputError(f"the poses all turn about one point, so they are spherical and not {space.value}")
    scale = 2 * drift / swing
    if space is Space.SPATIAL:
        if parallel:
            raise InputError("the poses all turn about parallel axes, so their dyads come in families along those")
        frames = Pose(centre, np.eye(3)), Pose(still, np.eye(3))
        return Task(space, given, Body(wander / scale, given.rotations), *frames, scale, travel, rounding)
    world, own = Pose(centre, frame_about(normal, (1, 0, 0))), Pose(still, frame_about(axis, (1, 0, 0)))
    (xx, xy), (yx, yy) = (world.rotation.T @ given.rotations @ own.rotation)[:, :2, :2].transpose(1, 2, 0)
    turn = heading(np.arctan2(yx - xy, xx + yy))
    rotations = np.array([[turn.real, -turn.imag], [turn.imag, turn.real]]).transpose(2, 0, 1)
    body = Body(wander @ world.rotation[:, :2] / scale, rotations)
    if count >= space.exact and _off_trammel(as_points(body.positions), turn) * scale <= tight * min(travel, 9 * scale):
        raise InputError("the poses are those of a trammel: every point of one circle runs on a straight line")
    return Task(space, given, body, world, own, scale, travel, rounding, (float(rise), tilt))


def _longest(vectors: Floats) -> float:
    return math.sqrt((vectors**2).sum(axis=1).max())


def _check_distinct(body: Body, travel: float) -> None:
    """Refuse a repeated pose, unless there are so many that it only weighs more in a fit."""
    if (count := len(body.positions)) <= 20:
        keys = np.hstack([body.positions / (travel or 1), body.rotations.reshape(count, -1)])
        same = np.abs(keys[:, None] - keys).max(axis=2) < 1e-9
        repeats = np.flatnonzero((firsts := same.argmax(axis=1)) < np.arange(count))
        if len(repeats) and count - len(repeats) < 8:
            raise InputError(f"pose {repeats[0] + 1} is repeated: it is the same as pose {firsts[repeats[0]] + 1}")


def _off_trammel(positions: Points, turns: Points) -> float:
    """Return how far poses are from those in which a point goes round a circle backwards as the body turns."""
    terms = np.column_stack([np.ones(len(turns)), turns, turns.conj()])
    return float(np.abs(terms @ np.linalg.lstsq(terms, positions, rcond=1e-12)[0] - positions).max())
