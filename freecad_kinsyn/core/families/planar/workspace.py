"""Where a planar manipulator's platform can go at one orientation, as exact arcs and lines."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...errors import EmptyWorkspaceError, InputError
from ...numerics.plane.arrangement import SAME, distinct, outlines, parts, square, within
from ...numerics.plane.conics import Conic, meetings
from ...numerics.plane.curves import Arc, enclosed_area, ends
from ...numerics.plane.points import Points, heading
from ...values import Booleans, Floats
from .chains import PARALLEL
from .design import PlanarDesign, branches
from .leg import PlanarLeg, Stance

FARTHEST = 1000
"""Sizes from the centre. A workspace that reaches further counts as unbounded."""

WIDEST_WINDOW = 100
WINDOW = 4
"""Sizes: the width of the square that an unbounded workspace is clipped to, unless another is given."""


@dataclass(frozen=True)
class Region:
    """Edges in no order, each with the region on its left. An unbounded region is clipped to the window."""

    edges: tuple[Arc, ...]
    bounded: bool

    @property
    def area(self) -> float:
        """Of what the edges enclose, in closed form."""
        return enclosed_area(self.edges)


@dataclass(frozen=True)
class Slice:
    """A design at one `angle` of its platform, and the width of the `window` on what is unbounded."""

    design: PlanarDesign
    angle: float
    window: float | None = None

    def __post_init__(self) -> None:
        if self.window is not None and not 1e-3 <= self.window / self.design.size <= WIDEST_WINDOW:
            widths = f"{self.design.size / 1000:.4g} to {WIDEST_WINDOW * self.design.size:.4g} mm"
            raise InputError(f"window: expected {widths} for this design, got {self.window:g}")

    @property
    def words(self) -> str:
        """Its angle, for a message."""
        return f"at {math.degrees(self.angle):.6g}°"

    @cached_property
    def centre(self) -> complex:
        """Of the window."""
        return complex(self.design.centre(self.angle))

    @cached_property
    def frame(self) -> list[Conic]:
        """The sides of the window."""
        return square(self.centre, (self.window or WINDOW * self.design.size) / 2)

    @cached_property
    def workspaces(self) -> dict[str, Region]:
        """By working mode. They differ only if there are joint limits."""
        modes, legs = self.design.modes, self.design.legs
        if any(limits for leg in legs for limits in leg.ranges):
            return dict(zip(modes, self._regions(legs, modes), strict=True))
        return dict.fromkeys(modes, *self._regions(legs, modes[:1]))

    def workspace(self, mode: str) -> Region:
        """Return the workspace in one working mode.

        Raises
        ------
        EmptyWorkspaceError
        """
        if not self.workspaces[mode].edges:
            raise EmptyWorkspaceError(f"the workspace is empty {self.words}: {self._why(mode)}")
        return self.workspaces[mode]

    def is_empty(self, mode: str) -> bool:
        """Tell whether a working mode has no workspace, not even the line of a leg whose slides are parallel."""
        return not self.workspaces[mode].edges and not any(self.type1(mode))

    def vertex_spaces(self, mode: str) -> list[Region]:
        """Return where each leg alone lets the platform go."""
        return [self._regions([leg], [sign])[0] for leg, sign in zip(self.design.legs, mode, strict=True)]

    def type1(self, mode: str) -> tuple[list[Arc], list[complex]]:
        """Return the edges of the workspace on which a leg is stretched or folded, and the Type 1 pinches in it.

        If a leg's slides are parallel, return all that is left of the workspace: parts of a line, or a point.
        """
        if any(leg.track(self.angle) for leg in self.design.legs):
            return self._on_tracks(mode)
        folds, same = [fold for leg in self.design.legs for fold in leg.folds(self.angle)], 1e-9 * self.design.size
        edges = [
            edge for edge in self.workspaces[mode].edges if any(edge.conic.coincides(each, same) for each in folds)
        ]
        pinches = [point for leg, point in self.pinches if leg.actuated != 1]
        ring = 1e-6 * self.design.size * heading(np.arange(64) / 10)
        return edges, [point for point in pinches if self.holds(mode, point + ring).any()]

    def holds(self, mode: str, points: Points) -> Booleans:
        """Tell which points are in a working mode's workspace, as far as the window shows it."""
        reached = [
            self.reaches(leg, points)[int(sign == "-")] for leg, sign in zip(self.design.legs, mode, strict=True)
        ]
        return np.asarray(np.all(reached, axis=0) & (self.framed(points) | self.workspaces[mode].bounded))

    @cached_property
    def pinches(self) -> list[tuple[PlanarLeg, complex]]:
        """The positions that put a leg's two end pins on each other, so that it can lie any way."""
        folds = ((leg, fold) for leg in self.design.legs for fold in leg.folds(self.angle))
        return [(leg, fold.origin) for leg, fold in folds if fold.closed and fold.a < 1e-10 * self.design.size]

    def framed(self, points: Points) -> Booleans:
        """Tell which points are inside the window."""
        return within(self.frame, points)

    def allows(self, leg: PlanarLeg, stance: Stance) -> Booleans:
        """Tell where a leg is within its limits."""
        if not any(leg.ranges):
            return np.ones(np.shape(stance.link), dtype=bool)
        return np.asarray(leg.within_limits(leg.values(stance), 0, self.design.size).all(axis=-1))

    def reaches(self, leg: PlanarLeg, points: Points) -> Booleans:
        """Tell where a leg closes within its limits: ``(2, n)``, for its branches +1 and -1."""
        return self.reaches_at(leg, points, self.angle)

    def reaches_at(self, leg: PlanarLeg, points: Points, angles: Floats | float) -> Booleans:
        """Tell the same of each point at an angle of its own."""
        stance, closes = leg.solve(points, angles, np.array([[1], [-1]]), 0)
        return closes & self.allows(leg, stance)

    def walls(self, leg: PlanarLeg) -> list[Conic]:
        """Return lines and circles among which are all that bound what a leg reaches."""
        return leg.walls(self.angle)

    def _regions(self, legs: Sequence[PlanarLeg], modes: Sequence[str]) -> list[Region]:
        size = self.design.size
        walls = [wall for leg in legs for wall in self.walls(leg)]
        rows = (1 - np.array([branches(mode) for mode in modes])) // 2

        def inside(frame: list[Conic], points: Points) -> Booleans:
            reached = [self.reaches(leg, points)[row] for leg, row in zip(legs, rows.T, strict=True)]
            return np.asarray(np.all(reached, axis=0) & within(frame, points))

        def edges_in(frame: list[Conic]) -> list[list[Arc]]:
            return outlines(distinct(walls + frame, size), partial(inside, frame), size)

        horizon = square(self.centre, FARTHEST * size)
        whole = edges_in(horizon)
        bounded = [not any(edge.conic in horizon for edge in edges) for edges in whole]
        clipped = whole if all(bounded) else edges_in(self.frame)
        return [Region(tuple(whole[k] if bounded[k] else clipped[k]), bounded[k]) for k in range(len(modes))]

    def _on_tracks(self, mode: str) -> tuple[list[Arc], list[complex]]:
        """Return what the legs allow of the tracks that some of them hold the platform to."""
        legs, size = self.design.legs, self.design.size
        track, *others = tracks = [each for leg in legs if (each := leg.track(self.angle))]

        def allowed(points: Points) -> Booleans:
            by_leg = [self._on_track(leg, sign, points) for leg, sign in zip(legs, mode, strict=True)]
            return np.asarray(np.all(by_leg, axis=0))

        if crossings := [point for other in others for point in meetings(track.conic, other.conic, SAME * size)]:
            return [], [complex(crossings[0])] if allowed(np.array(crossings[:1]))[0] else []
        walls = [wall for leg in legs for wall in self.walls(leg)]
        cuts = [point for wall in distinct(walls, size) for point in meetings(track.conic, wall, SAME * size)]
        cuts += [complex(each.at(end)) for each in tracks for end in (each.start, each.stop) if math.isfinite(end)]

        def parts_in(frame: list[Conic]) -> list[Arc]:
            sides = [point for side in frame for point in meetings(track.conic, side, SAME * size)]
            return parts(track.conic, cuts + sides, lambda points: allowed(points) & within(frame, points), size)

        whole = parts_in(square(self.centre, FARTHEST * size))
        bounded = all(np.abs(ends(part) - self.centre).max() < 0.99 * FARTHEST * size for part in whole)
        return whole if bounded else parts_in(self.frame), []

    def _on_track(self, leg: PlanarLeg, sign: str, points: Points) -> Booleans:
        """Tell where a leg closes within its limits, though its slides may be parallel."""
        if (track := leg.track(self.angle)) is None:
            return np.asarray(self.reaches(leg, points)[int(sign == "-")])
        size, along = self.design.size, track.conic.parameters(points)
        pin_allows = leg.within_limits(leg.values(leg.stance(points, self.angle)), SAME * size, size)[..., 1]
        on_line = np.abs(track.conic.side(points)) < 10 * PARALLEL * size
        return np.asarray(on_line & (track.start <= along) & (along <= track.stop) & pin_allows)

    def _why(self, mode: str) -> str:
        for number, (leg, space) in enumerate(zip(self.design.legs, self.vertex_spaces(mode), strict=True), start=1):
            if leg.track(self.angle):
                line = "a line, of which the legs allow no point" if self.is_empty(mode) else "a line"
                return (
                    f"the slides of leg {number} are parallel, a Type 1 singularity that holds the platform to {line}"
                )
            if space.bounded and not space.edges:
                return f"the joint limits of leg {number} allow no position"
        if not self.workspaces[mode].bounded:
            return "none of it is inside the window"
        return "the legs have no position in common"
