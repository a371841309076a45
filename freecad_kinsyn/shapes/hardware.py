"""Plates, ball studs and the like, from which the links of any mechanism are made."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import Part
from numpy.typing import ArrayLike

from ..core.errors import CheckError, InputError
from ..core.numerics.linear import frame_about
from ..core.numerics.plane.hull import convex_hull
from ..core.values import Floats, unit
from .convert import edge, placed, revolved, vector

BALL = 0.8
"""A ball's radius, as a multiple of the rod's diameter."""

PIN, PLAY = 0.2, 0.004
"""A pin's radius, and by how much that of its bore is more, in widths of a link."""


def check_diameter(diameter: float, most: float, parts: str = "links") -> None:
    """Refuse rods so thick that their fittings would not go on the shortest of some parts."""
    if diameter > most:
        raise InputError(f"rod_diameter: expected at most {most:.4g} mm for {parts} this short, got {diameter:g}")


def one_solid_each(links: dict[str, Part.Shape]) -> dict[str, Part.Shape]:
    """Return the solid of each link that is made of rods and balls."""
    for name, shape in links.items():
        if len(shape.Solids) != 1 or not shape.isValid():
            raise CheckError(f"{name} did not come out as one valid solid; try another rod diameter")
    return {name: shape.Solids[0] for name, shape in links.items()}


def plate(points: Floats, margin: float, bottom: float, top: float) -> Part.Shape:
    """Return a plate that reaches `margin` beyond the hull of ``(n, 2)`` points, between two heights."""
    corners = convex_hull(points, margin / 64)
    if len(corners) == 1:
        return Part.makeCylinder(margin, abs(top - bottom), vector([*corners[0], min(bottom, top)]))
    along = unit(np.roll(corners, -1, axis=0) - corners)
    outward = margin * along @ [[0, -1], [1, 0]]
    edges = []
    for index, corner in enumerate(corners):
        bisector = margin * unit(along[index - 1] - along[index])
        edges.append(edge([corner + outward[index - 1], corner + bisector, corner + outward[index]]))
        edges.append(edge([corner + outward[index], corners[(index + 1) % len(corners)] + outward[index]]))
    face = Part.Face(Part.Wire(edges))
    face.translate(vector((0, 0, bottom)))
    return face.extrude(vector((0, 0, top - bottom)))


def turned(outline: Sequence[tuple[float, float]], degrees: float = 360.0) -> Part.Shape:
    """Return a turned part, or a sector of one, from the corners of its outline, in (radius, height)."""
    return revolved(list(pairwise([*outline, outline[0]])), degrees)


def ball_stud(diameter: float, centre: Sequence[float], foot: float) -> Part.Shape:
    """Return a ball for rods of some `diameter`, on a stem along z that ends at the height `foot`."""
    length = foot - centre[2]
    ball, stem = math.copysign(BALL * diameter, length), 0.35 * diameter
    neck = (stem, math.copysign(math.sqrt(ball**2 - stem**2), length))
    corners = [neck, (stem, length), (0.0, length), (0.0, -ball)]
    stud = revolved([[corners[-1], (abs(ball), 0.0), neck], *pairwise(corners)])
    stud.translate(vector(centre))
    return stud


def socket_rod(diameter: float, length: float, both: bool = True) -> Part.Shape:
    """Return a rod along z with a socket for a ball at `length` and, if it has `both`, for one at the origin."""
    ball, wall = BALL * diameter, 1.15 * diameter
    rim, half = math.radians(55), math.radians(27)
    socket = [(0.0, ball), (ball * math.sin(half), ball * math.cos(half)), (ball * math.sin(rim), ball * math.cos(rim))]
    shank = [socket[-1], (wall * math.sin(rim), wall * math.cos(rim)), (diameter / 2, 1.9 * diameter)]
    far_socket, far_shank = ([(r, length - z) for r, z in reversed(points)] for points in (socket, shank))
    if not both:
        return revolved(
            [*pairwise([(0.0, 0.0), (diameter / 2, 0.0), *far_shank]), far_socket, [far_socket[-1], (0.0, 0.0)]]
        )
    sides = shank + far_shank
    return revolved([socket, *pairwise(sides), far_socket, [far_socket[-1], socket[0]]])


def socket_at_origin(diameter: float, length: float) -> Part.Shape:
    """Return a rod along -z with a socket for a ball at the origin."""
    return placed(socket_rod(diameter, length, both=False), (0, 0, -length), np.eye(3))


def ball_bar(diameter: float, middle: ArrayLike, half: ArrayLike) -> Part.Shape:
    """Return a bar with a ball for rods of some `diameter` at each end, which are `half` either way from its middle."""
    length, ball, stem = float(np.linalg.norm(half)), BALL * diameter, 0.35 * diameter
    neck = length - math.sqrt(ball**2 - stem**2)
    low, high = ([(0.0, side * (length + ball)), (ball, side * length), (stem, side * neck)] for side in (-1, 1))
    return placed(revolved([low, [low[2], high[2]], high[::-1], [high[0], low[0]]]), middle, frame_about(half))


def stylus(diameter: float, tool_point: Sequence[float], faces: tuple[float, float]) -> Part.Shape | None:
    """Return a pointer to the tool point from a plate between two heights, if the point is well off that plate."""
    x, y, z = tool_point
    foot = min(faces, key=lambda face: abs(z - face))
    if abs(z - foot) <= 3 * diameter:
        return None
    radius = 0.6 * diameter
    shape = turned([(0, z), (radius, z + math.copysign(2 * diameter, foot - z)), (radius, foot), (0, foot)])
    shape.translate(vector((x, y, 0)))
    return shape


def studded_plate(points: Floats, tool_point: Sequence[float] | None, rise: float) -> Part.Shape:
    """Return a plate beyond some balls, with a stud for each, and a `stylus` for any tool point.

    `rise` is the rods' diameter, and is negative if the plate is to be below the balls.
    """
    size, up = abs(rise), math.copysign(1, rise)
    under = up * (up * points[:, 2]).max() + 1.8 * rise
    over = under + 0.8 * rise
    fittings = [ball_stud(size, point, under) for point in points.tolist()]
    if tool_point is not None and (tip := stylus(size, tool_point, (under, over))):
        points, fittings = np.vstack([points, tool_point]), [*fittings, tip]
    return plate(points[:, :2], 1.6 * size, under, over).fuse(fittings)
