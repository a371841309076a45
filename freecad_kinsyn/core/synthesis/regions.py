"""A flat region in space that pivots must lie in, and how it looks from the plane of a linkage."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..model.poses import Pose
from ..numerics.plane.points import as_points
from ..numerics.plane.polygons import Polygons
from ..values import Floats, Triple

Outline = tuple[Triple, ...]
"""The corners of a closed polygon. The first is not repeated."""

_MOST_TILT = math.radians(0.2)  # poses that are typed with a few digits fix their plane no better


@dataclass(frozen=True)
class PivotRegion:
    """The union of some flat `faces`, each a list of outlines. An outline inside another of its face is a hole.

    A pivot is an axis, square to the linkage's plane. So a face may lie in any plane that is parallel to that one.
    """

    faces: tuple[tuple[Outline, ...], ...]

    def __post_init__(self) -> None:
        if not self.faces or not all(self.faces):
            raise InputError("expected an outline, got none")
        for outline in (outline for face in self.faces for outline in face):
            if len(outline) < 3:
                raise InputError(f"expected three corners or more, got {len(outline)}")
            length, width, _ = _spread(np.array(outline))[0]
            if width <= 1e-9 * length:
                raise InputError("expected an outline that encloses an area, but its corners are in one line")

    @classmethod
    def of(cls, faces: Iterable[Iterable[Floats]]) -> PivotRegion:
        """Make one from faces whose outlines are ``(n, 3)`` arrays."""
        return cls(tuple(tuple(tuple(map(tuple, outline.tolist())) for outline in face) for face in faces))

    def moved(self, move: Callable[[Floats], Floats]) -> PivotRegion:
        """Return it with a function, such as a pose's ``unapply``, applied to its ``(n, 3)`` corners."""
        return self.of([move(np.array(outline)) for outline in face] for face in self.faces)

    def projected(self, frame: Pose, unit: float = 1.0) -> Polygons:
        """Return it in the xy plane of a frame, in some unit of length.

        Raises
        ------
        InputError
            If a face is not flat, or is not parallel to that plane.
        """
        faces = [[frame.unapply(np.array(outline)) for outline in face] for face in self.faces]
        for outlines in faces:
            (_, width, thickness), normal = _spread(np.vstack(outlines))
            if thickness > _MOST_TILT * width:
                raise InputError(f"expected a flat region, but it is {thickness:.3g} mm out of flat")
            if (tilt := math.acos(min(abs(normal[2]), 1))) > _MOST_TILT:
                got = f"{math.degrees(tilt):.3g}°"
                raise InputError(f"expected a region parallel to the plane of the motion, but it is tilted by {got}")
        return Polygons([[as_points(outline) / unit for outline in face] for face in faces])


def _spread(corners: Floats) -> tuple[Floats, Floats]:
    """Return the length, width and thickness of some points, and the normal of the plane that fits them best."""
    axes = np.linalg.svd(corners - corners.mean(axis=0), full_matrices=False)[2]
    return np.ptp(corners @ axes.T, axis=0), axes[2]
