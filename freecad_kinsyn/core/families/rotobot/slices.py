"""Horizontal sections of a Rotobot's workspace, and the volume that they add up to (Bonev 4.4.2).

Every wall is cut in circles: each torus in two about one centre, and each Bohemian dome in two of the track's radius.
The circles are cut where they meet, and an arc bounds a working mode if the sliders are in order at its middle.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...numerics.plane.conics import Conic
from ...numerics.plane.curves import Arc
from ...numerics.plane.faces import Face, faces
from ...numerics.plane.points import Points, as_points, heading, wedge
from ...numerics.quadrature import integrate
from ...values import Floats, Integers, cross, unit
from .sliders import FAR, MODES, arcs, gaps_between

if TYPE_CHECKING:
    from .design import Rotobot

_PAIR = np.tile(np.repeat(np.arange(3), 2), 2)  # of each circle: six of the tori, then six of the domes after them
_ON_DOME = 1e-6  # radians between two sliders


class Dome(NamedTuple):
    """Where the tool point is while two neighbouring sliders meet: this circle, carried round the track.

    Its points are ``centre + level cos u + rising sin u``.
    """

    centre: Floats
    level: Floats
    rising: Floats


class _Arcs(NamedTuple):
    """Arcs that bound a mode at a height. Each runs anticlockwise, and has the mode on its left if its `side` is 1."""

    heights: Integers
    modes: Integers
    centres: Points
    radii: Floats
    starts: Floats
    stops: Floats
    sides: Floats


@dataclass(frozen=True, eq=False)
class Slicer:
    """A design at one `rotation`, with its joints above the track and its tool point above any `z_min`."""

    design: Rotobot
    rotation: Floats
    z_min: float | None = None

    @cached_property
    def arms(self) -> Floats:
        """From the tool point to the three joints, in the base frame."""
        return self.design.arms @ self.rotation.T

    @property
    def heights(self) -> tuple[float, float]:
        """The lowest and the highest that the rods allow."""
        low = max(-self.arms[:, 2].min(), -math.inf if self.z_min is None else self.z_min)
        return float(low), float(self.design.rod_length - self.arms[:, 2].max())

    @cached_property
    def domes(self) -> list[Dome]:
        """Those of sliders 2 and 3, 4 and 5, and 6 and 1; or none, if two rods cannot span a side of the platform."""
        square, following = self.design.rod_length**2 - 0.75 * self.design.platform_radius**2, np.roll(self.arms, -1, 0)
        sides = unit(following - self.arms)
        level = unit(cross(np.array([1e-30, 0, 1]), sides))
        axes = math.sqrt(max(square, 0)) * np.array([level, cross(sides, level)])
        return list(map(Dome, -(self.arms + following) / 2, *axes)) if square > 0 else []

    def areas(self, heights: Floats) -> Floats:
        """Return the ``(n, 8)`` areas of the working modes, by Green's theorem."""
        found = self._arcs(heights)
        chords = found.radii * (heading(found.stops) - heading(found.starts))
        swept = found.radii**2 * (found.stops - found.starts) + wedge(found.centres, chords)
        places = len(MODES) * found.heights + found.modes
        sums = np.bincount(places, found.sides * swept / 2, len(MODES) * len(heights))
        return np.asarray(sums, dtype=float).reshape(-1, len(MODES))

    def volumes(self, tolerance: float = 1e-6) -> dict[str, float]:
        """Return the volume of each working mode that has any, to within a share of the whole."""
        low, high = self.heights
        tops = [dome.centre[2] + dome.rising[2] for dome in self.domes]
        breaks = np.unique(np.clip([low, high, *tops], low, high).round(11))
        totals = integrate(self.areas, breaks, tolerance) if low < high - 1e-9 * self.design.size else np.zeros(8)
        return {
            mode: float(each) for mode, each in zip(MODES, totals, strict=True) if each > (1e-5 * self.design.size) ** 3
        }

    def section(self, height: float) -> dict[str, list[Face]]:
        """Return the faces of each working mode that has any at a height."""
        (low, high), size, edges = self.heights, self.design.size, dict[int, list[Arc]]()
        if low - 1e-12 * size <= height < high:
            for _, mode, centre, radius, start, stop, side in zip(*self._arcs(np.array([height])), strict=True):
                edges.setdefault(mode, []).append(Arc(Conic.circle(centre, radius), *(start, stop)[:: int(side)]))
        found = {MODES[mode]: faces(edges[mode], [], 20 * size) for mode in sorted(edges)}
        kept = {mode: [face for face in each if face.area > (1e-5 * size) ** 2] for mode, each in found.items()}
        return {mode: each for mode, each in kept.items() if each}

    def _circles(self, heights: Floats) -> tuple[Points, Floats]:
        """Return ``(n, 6)`` or ``(n, 12)`` centres and radii. A dome that is not at a height has no radius there."""
        track, rod = self.design.track_radius, self.design.rod_length
        spans = np.sqrt(np.maximum(rod**2 - (heights[:, None] + self.arms[:, 2]) ** 2, 0))
        radii = [np.abs(track + spans[..., None] * [1, -1]).reshape(-1, 6)]
        centres = [np.broadcast_to(-as_points(self.arms).repeat(2), radii[0].shape)]
        for centre, level, rising in self.domes:
            sines = (heights[:, None] - centre[2]) / (rising[2] or 1e-100)
            cosines = np.sqrt(1 - np.clip(sines, -1, 1) ** 2) * [1, -1]
            centres.append(as_points(centre) + cosines * as_points(level) + np.clip(sines, -1, 1) * as_points(rising))
            radii.append(track * (cosines != 0))
        return np.hstack(centres), np.hstack(radii)

    def _arcs(self, heights: Floats) -> _Arcs:
        centres, radii = self._circles(heights)
        rows, circles, starts, stops = _pieces(centres, radii)
        middles = centres[rows, circles] + radii[rows, circles] * heading((starts + stops) / 2)
        joints = np.stack([middles.real, middles.imag, heights[rows]], axis=-1)[:, None] + self.arms
        azimuths, cosines = self.design.reaches(joints)
        own = (_PAIR[circles, None] == np.arange(3)) & (circles[:, None] < 6)
        cosines = np.where(own, np.sign(cosines), cosines)
        inside = np.flatnonzero((np.abs(cosines) <= 1).all(axis=1))

        far = FAR if self.domes else FAR[:1]  # a far arc would have to hold the others
        middles, halves = arcs(azimuths[inside, None], np.arccos(cosines[inside, None]), far)
        gaps, pairs, on_dome = gaps_between(middles, halves), _PAIR[circles[inside]], circles[inside] >= 6
        each = np.arange(len(inside))
        closed = np.where(on_dome[:, None], gaps[each, :, pairs], halves[each, :, pairs])
        gaps[each[on_dome], :, pairs[on_dome]] = 0
        which, modes = np.nonzero((np.abs(closed) < _ON_DOME) & (gaps >= 0).all(axis=2))

        kept, pairs, following = inside[which], pairs[which], (pairs[which] + 1) % 3
        rows, circles = rows[kept], circles[kept]
        centres, arms = centres[rows, circles], as_points(self.arms)
        turning = np.sign(wedge(centres + arms[following], centres + arms[pairs]))
        sides = np.where(
            circles < 6, 1 - 2 * (circles % 2), np.where(FAR[modes, pairs] == FAR[modes, following], 1, -1) * turning
        )
        return _Arcs(rows, modes, centres, radii[rows, circles], starts[kept], stops[kept], sides)


def _pieces(centres: Points, radii: Floats) -> tuple[Integers, Integers, Floats, Floats]:
    """Cut ``(n, k)`` circles where they meet. Return each arc's row, circle, start and stop.

    Two circles that miss each other are cut where they come nearest, which does no harm.
    """
    count = radii.shape[1]
    steps, own, other = centres[:, None] - centres[..., None], radii[..., None], radii[:, None]
    apart = np.abs(steps)
    cosines = np.clip((apart**2 + own**2 - other**2) / (2 * apart * own + 1e-100), -1, 1)
    tori, after = np.arange(count) < 6, (_PAIR[:count] - _PAIR[:count, None]) % 3
    touching = ~tori[:, None] & tori & (after < 2)  # a dome touches the tori of both its pairs
    spreads = np.arccos(np.where(touching | touching.T, np.sign(cosines), cosines))
    towards = np.arctan2(steps.imag, steps.real)
    cuts = np.sort(np.concatenate([towards - spreads, towards + spreads], axis=2) % math.tau, axis=2)
    stops = np.concatenate([cuts[..., 1:], cuts[..., :1] + math.tau], axis=2)
    rows, circles, places = np.nonzero((stops - cuts > 1e-11) & (own > 0))
    return rows, circles, cuts[rows, circles, places], stops[rows, circles, places]
