"""Patches of revolved surfaces, trimmed to a little more than the faces that they are to give a boolean."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from ...values import Floats, Triple, as_triple
from ..linear import frame_about, wrap_angle
from .surfaces import Torus

_MOST_OVERHANG = 0.15  # radians
_WIDEST_STEP = 0.35  # radians between the points of one face's mesh

Profile = list[list[tuple[float, float]]]
"""Arcs by three points and lines by two, in (radius, height)."""


class Revolved(NamedTuple):
    """A closed `profile` revolved about the z axis of a `frame` at an `origin`, and the `volume` that it must have."""

    origin: Floats
    frame: Floats
    profile: Profile
    volume: float


@dataclass(frozen=True)
class Patch:
    """A profile revolved through an `angle` about an `axis` through an `origin`, from the direction `start`.

    The solid lies to the left of the `profile`.
    """

    origin: Triple
    axis: Triple
    start: Triple
    angle: float
    profile: Profile


class Bore(NamedTuple):
    """A hole of some `radius` along the line through an `origin` with a unit `axis`."""

    origin: Triple
    axis: Triple
    radius: float


@dataclass(frozen=True)
class Tools:
    """What one piece is cut out with, in plain values.

    Attributes
    ----------
    skins
        Each has the patches of one vertex space, of one bore or of the floor. These do not cross, but may share edges.
    bores
    hair
        The most by which a patch has been moved off its true surface.
    corners
        The points in which more than three walls meet.
    """

    skins: list[list[Patch]]
    bores: list[Bore]
    hair: float
    corners: list[Triple] = field(default_factory=list)


class Window(NamedTuple):
    """The angles within `half` of `middle`."""

    middle: float
    half: float


@dataclass(frozen=True)
class Trim:
    """Makes the patches that hold the ``(n, 3)`` `points` of one wall, and reach a `length` beyond them.

    All that is arbitrary is multiplied by `spread`, which differs from wall to wall, so that no two borders coincide.
    `bore` is the radius of any hole along the wall's axis. The solid is outside a surface that is `hollow`.
    """

    points: Floats
    length: float
    spread: float
    bore: float = 0.0

    def floor(self, height: float) -> Patch:
        """Return a disc."""
        x, y, _ = middle = (self.points.min(axis=0) + self.points.max(axis=0)) / 2
        radius = np.linalg.norm(self.points - middle, axis=1).max() + self.spread * self.length
        return self.whole(np.array([x, y, height]), np.eye(3), [[(0, 0), (radius, 0)]])

    def whole(self, origin: Floats, frame: Floats, profile: Profile) -> Patch:
        """Return a profile revolved all the way round."""
        return _patch(origin, frame, self._whole_turn, profile)

    def torus(
        self, torus: Torus, turns: Sequence[Window], arcs: Sequence[Window], hollow: bool = False
    ) -> Iterator[Patch]:
        """Yield the parts of a torus that lie within some windows about its axis, and some about its tube."""
        azimuths, radii, heights = self._cylindrical(torus.origin, torus.frame)
        latitudes = np.arctan2(heights, radii - torus.major)
        for turn, arc in product(
            self._ranges(azimuths, radii.min(), turns), self._ranges(latitudes, torus.minor, arcs)
        ):
            yield _torus_patch(torus, turn, arc, hollow)

    def hemisphere(self, centre: Floats, pole: Floats, radius: float, hollow: bool) -> Iterator[Patch]:
        """Yield the parts of a hemisphere, which never reach beyond its rim."""
        sphere = Torus(centre, frame_about(pole), 0.0, radius)
        if self._latitudes(sphere).max() > math.pi / 2 - _WIDEST_STEP:  # the pole may lie between the points
            yield _torus_patch(sphere, self._whole_turn, (0.0, math.pi / 2), hollow)
        else:
            yield from self.torus(sphere, [], [Window(math.pi / 4, math.pi / 4)], hollow)

    def sphere(self, centre: Floats, radius: float, hollow: bool) -> Iterator[Patch]:
        """Yield the parts of a sphere, about the axis that the points keep farthest from."""
        offsets = (self.points - centre) / radius
        axis = np.linalg.eigh(offsets.T @ offsets)[1][:, 0] + 0.05 * np.sin(self.spread * np.array([7, 11, 13]))
        latitudes = self._latitudes(sphere := Torus(centre, frame_about(axis), 0.0, radius))
        ends = np.array([latitudes.min(), latitudes.max()])
        if not (at_pole := ends * [-1, 1] > math.pi / 2 - _WIDEST_STEP).any():
            yield from self.torus(sphere, [], [Window(0.0, math.pi / 2)], hollow)
        else:
            low, high = np.array([-1, 1]) * np.where(at_pole, math.pi / 2, ends * [-1, 1] + self._overhang(radius))
            yield _torus_patch(sphere, self._whole_turn, (low, high), hollow)

    def ruled(self, origin: Floats, frame: Floats, start: complex, stop: complex) -> Iterator[Patch]:
        """Yield the parts of a cylinder or a cone, whose line runs between two points ``radius + i height``."""
        azimuths, radii, heights = self._cylindrical(origin, frame)
        shares, beyond = ((radii + 1j * heights - start) / (stop - start)).real, self.spread * self.length
        ends = np.clip([shares.min() - beyond / abs(stop - start), shares.max() + beyond / abs(stop - start)], 0, 1)
        line = [(point.real, point.imag) for point in start + ends * (stop - start)]
        for turn in self._ranges(azimuths, radii.min(), []):
            yield _patch(origin, frame, turn, [line])

    @property
    def _whole_turn(self) -> tuple[float, float]:
        return 20 * self.spread, 20 * self.spread + math.tau

    def _cylindrical(self, origin: Floats, frame: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the points' azimuths, radii and heights in a frame."""
        x, y, z = ((self.points - origin) @ frame).T
        return np.arctan2(y, x), np.hypot(x, y), z

    def _latitudes(self, sphere: Torus) -> Floats:
        _, radii, heights = self._cylindrical(sphere.origin, sphere.frame)
        return np.asarray(np.arctan2(heights, radii))

    def _overhang(self, radius: float) -> float:
        return self.spread * self.length / max(radius, self.length / _MOST_OVERHANG)

    def _ranges(self, angles: Floats, radius: float, windows: Sequence[Window]) -> list[tuple[float, float]]:
        """Return the ranges that hold some angles on a circle, with an overhang that leaves none of the `windows`."""
        for middle, half in windows:
            angles = wrap_angle(middle + np.clip(wrap_angle(angles - middle), 1e-9 - half, half - 1e-9))
        stops = [middle + side * half for middle, half in windows for side in (-1, 1)]
        overhang, before = self._overhang(radius), np.sort(angles)
        after = np.append(before[1:], before[0] + math.tau)
        ahead = np.mod(np.subtract.outer(stops, before), math.tau).min(axis=0, initial=np.inf)
        behind = np.mod(-np.subtract.outer(stops, after), math.tau).min(axis=0, initial=np.inf)
        gaps = np.flatnonzero(after - before > np.minimum(ahead, _WIDEST_STEP + 2 * overhang))
        if not len(gaps):
            return [self._whole_turn]
        lows, highs = (after - np.minimum(behind, overhang))[gaps], (before + np.minimum(ahead, overhang))[gaps]
        return list(zip(lows, np.append(highs[1:], highs[0] + math.tau), strict=True))


def _torus_patch(torus: Torus, turn: tuple[float, float], arc: tuple[float, float], hollow: bool) -> Patch:
    whole = math.isclose(arc[1] - arc[0], math.tau)
    angles = np.linspace(*arc, 5 if whole else 3)[:: -1 if hollow else 1]
    points = [(torus.major + torus.minor * math.cos(angle), torus.minor * math.sin(angle)) for angle in angles]
    return _patch(torus.origin, torus.frame, turn, [points[n : n + 3] for n in range(0, len(points) - 1, 2)])


def _patch(origin: Floats, frame: Floats, turn: tuple[float, float], profile: Profile) -> Patch:
    start = frame @ [math.cos(turn[0]), math.sin(turn[0]), 0]
    centre, axis, first = (as_triple(each, "point") for each in (origin, frame[:, 2], start))
    plain = [[(float(radius), float(height)) for radius, height in points] for points in profile]
    return Patch(centre, axis, first, float(turn[1] - turn[0]), plain)
