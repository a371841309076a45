"""Plates, ball studs and the like, from which the links of any mechanism are made."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import Part
from numpy.typing import ArrayLike

from ..core.errors import CheckError
from ..core.families.parts import BALL, SOCKET, STEM, STYLUS, Head
from ..core.numerics.linear import frame_about
from ..core.numerics.plane.hull import convex_hull, true_corners
from ..core.values import Floats, unit
from .convert import edge, placed, revolved, vector


def one_solid_each(links: dict[str, Part.Shape]) -> dict[str, Part.Shape]:
    """Return the solid of each link that is made of rods and balls."""
    for name, shape in links.items():
        if len(shape.Solids) != 1 or not shape.isValid():
            raise CheckError(f"{name} did not come out as one valid solid; try another rod diameter")
    return {name: shape.Solids[0] for name, shape in links.items()}


def plate(points: Floats, margin: float, bottom: float, top: float, exact: bool = False) -> Part.Shape:
    """Return a plate that reaches `margin` beyond the hull of ``(n, 2)`` points, between two heights.

    Unless it is `exact`, the points are first rounded to a 64th of the margin.
    """
    corners = true_corners(points, margin) if exact else convex_hull(points, margin / 64)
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
    ball, stem = math.copysign(BALL * diameter, length), STEM * diameter
    neck = (stem, math.copysign(math.sqrt(ball**2 - stem**2), length))
    corners = [neck, (stem, length), (0.0, length), (0.0, -ball)]
    stud = revolved([[corners[-1], (abs(ball), 0.0), neck], *pairwise(corners)])
    stud.translate(vector(centre))
    return stud


def socket_rod(diameter: float, length: float, both: bool = True) -> Part.Shape:
    """Return a rod along z with a socket for a ball at `length` and, if it has `both`, for one at the origin."""
    ball, wall = BALL * diameter, SOCKET * diameter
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
    length, ball, stem = float(np.linalg.norm(half)), BALL * diameter, STEM * diameter
    neck = length - math.sqrt(ball**2 - stem**2)
    low, high = ([(0.0, side * (length + ball)), (ball, side * length), (stem, side * neck)] for side in (-1, 1))
    return placed(revolved([low, [low[2], high[2]], high[::-1], [high[0], low[0]]]), middle, frame_about(half))


def head_shape(head: Head, fittings: Sequence[Part.Shape]) -> Part.Shape:
    """Return a platform's plate with some fittings, and with its pointer to the tool point if it has one."""
    if head.stylus is None:
        return plate(*head.plate).fuse(fittings)
    (x, y, z), foot, radius = head.stylus[0], head.stylus[1, 2], STYLUS * head.diameter
    stylus = turned([(0, z), (radius, z + math.copysign(2 * head.diameter, foot - z)), (radius, foot), (0, foot)])
    stylus.translate(vector((x, y, 0)))
    return plate(*head.plate).fuse([*fittings, stylus])


def studded_plate(head: Head, balls: Floats) -> Part.Shape:
    """Return a plate with a stud for each of some balls."""
    return head_shape(head, [ball_stud(head.diameter, ball, head.plate.bottom) for ball in balls.tolist()])
