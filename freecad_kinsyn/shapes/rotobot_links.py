"""The links of a Rotobot as solids, and its Bohemian domes as faces."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import product

import numpy as np
import Part

from ..core.families.rotobot.parts import TrackParts
from ..core.families.rotobot.slices import Dome
from ..core.values import Floats
from .convert import vector
from .hardware import ball_stud, one_solid_each, socket_rod, studded_plate, turned


def rotobot_links(parts: TrackParts) -> dict[str, Part.Shape]:
    """Return each link's solid by name, in the frame that its state gives it. The balls' centres are exact."""
    design, track, size = parts.design, parts.design.track_radius, parts.size

    def around(outline: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
        return [(track + size * out, size * up) for out, up in outline]

    rail = [(-3, -6), (3, -6), (3, -5), (0.7, -5), (0.7, -3), (-0.7, -3), (-0.7, -5), (-3, -5)]
    saddle = around(
        [(-1.6, -4.4), (-0.7, -4.4), (-0.7, -3), (0.7, -3), (0.7, -4.4), (1.6, -4.4), (1.6, -2), (-1.6, -2)]
    )
    angle = math.degrees(3.6 * size / track)
    slider = turned(saddle, angle)
    slider.rotate(vector((0, 0, 0)), vector((0, 0, 1)), -angle / 2)
    slider = slider.fuse(ball_stud(size, (track, 0, 0), -2 * size))
    links = {"Base": turned(around(rail)), "Platform": studded_plate(parts.head, design.joints)}
    for number in range(1, 7):
        links |= {f"Slider{number}": slider, f"Rod{number}": socket_rod(size, design.rod_length)}
    return one_solid_each(links)


def dome_face(dome: Dome, track_radius: float, floor: float) -> Part.Shape | None:
    """Return the part of a dome above a height, if it has one, as exact rational surfaces.

    A dome crosses itself, but neither side of its top does, so each face gets a surface that ends there.
    """
    if (sine := (floor - dome.centre[2]) / (dome.rising[2] or 1e-100)) >= 1 - 1e-9:
        return None
    start = math.asin(max(sine, -1))
    (rim, rim_weights), (track, track_weights) = _arc(start, math.pi - start), _arc(0, math.tau)
    poles = (dome.centre + rim @ [dome.level, dome.rising])[:, None] + track_radius * track @ np.eye(3)[:2]
    surface, counts, knots = Part.BSplineSurface(), [3, 2, 2, 2, 3], [0, 1, 2, 3, 4]
    rows, weights = [list(map(vector, row)) for row in poles], np.outer(rim_weights, track_weights).tolist()
    surface.buildFromPolesMultsKnots(rows, counts, counts, knots, knots, False, False, 2, 2, weights)
    faces = []
    for u, v in product((0, 2), repeat=2):
        (quarter := surface.copy()).segment(u, u + 2, v, v + 2)
        faces.append(quarter.toShape())
    return Part.Compound(faces)


def _arc(start: float, stop: float) -> tuple[Floats, Floats]:
    """Return the poles and the weights of an arc of the unit circle in four spans."""
    angles, weights = np.linspace(start, stop, 9), np.where(np.arange(9) % 2, math.cos((stop - start) / 8), 1.0)
    return np.column_stack([np.cos(angles), np.sin(angles)]) / weights[:, None], weights
