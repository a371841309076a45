"""All that bounds the tool point at one orientation, straight from the inverse kinematics."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..motion.rotations import as_rotation
from ..values import Booleans, Floats, cross, unit
from .limits import Cause, Limit
from .rus import LEG_COUNT, RusDesign
from .rus_leg import Closure
from .rus_velocity import Velocities
from .vertex_space import BORE, SAME, vertex_spaces

_SCATTER = np.sin(np.arange(96.0) ** 2).reshape(2, 16, 3)  # directions with no pattern that a design could share


@dataclass(frozen=True, eq=False)
class HalfSpace:
    """What lies on the side of a plane that its unit `normal` points to."""

    origin: Floats
    normal: Floats
    limit: Limit = Limit.FLOOR

    def height(self, points: Floats) -> Floats:
        """Return the distance of ``(..., 3)`` points above the plane."""
        return np.asarray((points - self.origin) @ self.normal)


class Constraints:
    """The limits of some `legs`, numbered from 1, and some `planes`.

    Attributes
    ----------
    spaces
        The torus of each leg, by number.
    causes
        The planes, then the legs' limits. Of limits that are the same surface only the first is listed.
    size
        The mechanism's, which tolerances are relative to.
    """

    def __init__(
        self,
        design: RusDesign,
        rotation: ArrayLike,
        planes: Sequence[HalfSpace] = (),
        legs: Iterable[int] = range(1, LEG_COUNT + 1),
    ) -> None:
        spaces = vertex_spaces(design, rotation)
        self.design, self.rotation, self.planes, self.size = design, as_rotation(rotation), tuple(planes), design.size
        self.spaces = {number: spaces[number - 1] for number in legs}
        self._arms = design.arms @ self.rotation.T
        inside = [
            space.centre
            + space.crank_length * unit(cross(space.axis, _SCATTER[0]))
            + space.rod_length * unit(_SCATTER[1])
            for space in self.spaces.values()
        ]
        gaps = self._gaps(np.vstack(inside), pinches=True)
        table = np.array(list(gaps.values()))
        same = np.abs(table[:, None] - table).max(axis=-1) < SAME * self.size
        self.causes = [
            cause for cause, repeated in zip(gaps, np.tril(same, -1).any(axis=1), strict=True) if not repeated
        ]
        self.causes.sort(key=lambda cause: cause.limit is Limit.PINCH)

    @property
    def ball(self) -> tuple[Floats, float]:
        """The centre and radius of a sphere that holds all that is allowed."""
        smallest = min(self.spaces.values(), key=lambda space: space.reach)
        return smallest.centre, smallest.reach

    def closure(self, number: int, points: Floats) -> Closure:
        """Close one leg for ``(..., 3)`` positions of the tool point."""
        return Closure(self.design.legs[number - 1], points + self._arms[number - 1], self.rotation)

    def allows(self, points: Floats) -> Booleans:
        """Tell which of ``(..., 3)`` points can be reached and are above all planes."""
        allowed = [self.closure(number, points).possible for number in self.spaces]
        return np.asarray(np.all([*allowed, *(plane.height(points) >= 0 for plane in self.planes)], axis=0))

    def gaps(self, points: Floats) -> Floats:
        """Return `Closure.gaps` for each cause but the pinches, which are last: shape ``(..., k)``."""
        gaps = self._gaps(points, pinches=False)
        return np.stack([gaps[cause] for cause in self.causes if cause in gaps], axis=-1)

    def gap(self, cause: Cause, points: Floats) -> Floats:
        """Return one of the `gaps`."""
        if cause.leg:
            return self.closure(cause.leg, points).gaps()[cause.limit]
        return next(plane for plane in self.planes if plane.limit is cause.limit).height(points)

    def bounds(self, points: Floats, distance: float) -> tuple[Floats, Floats]:
        """Return each cause's margin at ``(n, 3)`` points, and the most that it changes within a distance of them."""
        margins, changes = self._margins(np.asfortranarray(points), distance)  # numpy is slow on rows of three
        table = np.empty((2, len(self.causes), len(points)))
        for index, cause in enumerate(self.causes):
            table[0, index], table[1, index] = margins[cause], changes.get(cause, distance)
        return table[0].T, table[1].T

    def determinant(self, points: Floats) -> Floats:
        """Return what changes sign across a Type 2 singularity."""
        return Velocities.closed(self.design, points, self.rotation).determinant

    def singular(self, points: Floats) -> Booleans:
        """Tell which points are at one."""
        return Velocities.closed(self.design, points, self.rotation).type2

    def in_mode(self, mode: str) -> Constraints:
        """Return those of a piece's working mode. A 6-RUS has its own in every piece."""
        return self

    def _margins(self, points: Floats, distance: float) -> tuple[dict[Cause, Floats], dict[Cause, Floats | float]]:
        margins = {Cause(0, plane.limit): plane.height(points) for plane in self.planes}
        changes: dict[Cause, Floats | float] = {}
        for number, space in self.spaces.items():
            closure, bore = self.closure(number, points), BORE * space.reach
            lengths = {
                Limit.STRETCHED: space.rod_length - closure.nearest,
                Limit.FOLDED: closure.farthest - space.rod_length,
                Limit.PINCH: closure.radius - bore,
            }
            margins |= {Cause(number, limit): each for limit, each in (lengths | closure.margins()).items()}
            changes[Cause(number, Limit.PINCH)] = distance + bore
            if closure.leg.limited:
                changes |= {Cause(number, limit): each for limit, each in closure.drift(distance).items()}
        return margins, changes

    def _gaps(self, points: Floats, pinches: bool) -> dict[Cause, Floats]:
        gaps = {Cause(0, plane.limit): plane.height(points) for plane in self.planes}
        for number, space in self.spaces.items():
            closure = self.closure(number, points)
            gaps |= {Cause(number, limit): gap for limit, gap in closure.gaps().items()}
            if pinches and space.crank_length - space.rod_length < 2 * BORE * space.reach:
                gaps[Cause(number, Limit.PINCH)] = closure.radius
        return gaps
