"""The links of a 5-SS as solids. The balls' centres and the planes are exact. Other sizes follow the rods' diameter."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import Part

from ..core.families.five_ss.design import FiveSs
from ..core.families.five_ss.legs import FIXED_PLANE, MOVING_PLANE, Rod, Shoe
from ..core.families.parts import BALL, SOCKET, check_diameter
from ..core.model.poses import Pose
from ..core.numerics.linear import frame_about
from ..core.numerics.plane.hull import convex_hull
from ..core.numerics.plane.points import as_points, as_rows, heading, inner
from ..core.values import Floats
from .convert import placed, revolved, vector
from .hardware import ball_stud, one_solid_each, plate, socket_rod, turned

# In rod diameters: from a ball's centre to its shoe's sole, the sole's radius, and a pad's thickness and margin.
_SOLE, _SOLE_RADIUS, _PAD, _MARGIN = 1.5, 1.6, 1.2, 4.5


def five_ss_links(design: FiveSs, rod_diameter: float | None = None, span: float = 1.0) -> dict[str, Part.Shape]:
    """Return each link's solid by name. A rod lies along its own z axis, from its fixed ball. A shoe's ball is at 0.

    Pads are large enough for a `span` of the circuit, as a share of it from the first pose.
    """
    fixed = np.reshape([leg.fixed for leg in design.legs if leg.type != FIXED_PLANE], (-1, 3))
    moving = np.reshape([leg.moving for leg in design.legs if leg.type != MOVING_PLANE], (-1, 3))
    lengths = np.array([leg.length for leg in design.legs if isinstance(leg, Rod)] or [design.size])
    hub = np.mean([leg.moving for leg in design.legs], axis=0)
    gaps = [np.linalg.norm(points[:, None] - points, axis=2) for points in (fixed, np.vstack([moving, hub]))]
    nearest = min(each[each > 1e-6 * design.size].min(initial=np.inf) for each in gaps)
    size = rod_diameter or min(np.median(lengths) / 30, lengths.min() / 6, nearest / 4)
    check_diameter(size, lengths.min() / 5, "rods")
    way = design.circuit.poses(np.linspace(0, span, 400)) if design.shoes else []
    fixed_pads, moving_pads = (
        [_pad(shoe, way, size) for shoe in design.shoes if shoe.type == kind] for kind in (FIXED_PLANE, MOVING_PLANE)
    )
    links = {
        "Base": _base(np.unique(fixed, axis=0), fixed_pads, size),
        "Platform": _platform(np.unique(moving, axis=0), moving_pads, hub, size),
    }
    for name, leg in design.leg_links.items():
        links[name] = socket_rod(size, leg.length) if isinstance(leg, Rod) else _shoe(size)
    return one_solid_each(links)


class _Pad(NamedTuple):
    """A plate for a shoe, and the ``(n, 3)`` points inside its rim at which it can be held clear of the shoe."""

    shape: Part.Shape
    holds: Floats


def _pad(shoe: Shoe, way: list[Pose], size: float) -> _Pad:
    """Return a plate that lies under a shoe at all of some poses of the platform."""
    track, plane = shoe.track(way), shoe.plane
    corners = convex_hull(track, size / 4)
    shape = plate(corners, _MARGIN * size, -(_SOLE + _PAD) * size, -_SOLE * size)
    around = (_MARGIN - 1.3) * size * heading(np.arange(24) * np.pi / 12)
    outermost = as_points(corners)[inner(as_points(corners)[:, None], around).argmax(axis=0)]
    holds = as_rows(outermost + around, -(_SOLE + _PAD / 2) * size)
    return _Pad(placed(shape, plane.position, plane.rotation), plane.apply(holds))


def _shoe(size: float) -> Part.Shape:
    """Return a socket for a ball at the origin, on a flat sole below it."""
    ball, sole, radius = BALL * size, -_SOLE * size, _SOLE_RADIUS * size
    socket = [(ball * math.cos(angle), -ball * math.sin(angle)) for angle in np.radians([90, 50, 10])]
    lip = (SOCKET * size, socket[-1][1])
    corners = [socket[-1], lip, (radius, sole + 0.4 * size), (radius, sole), (0.0, sole), socket[0]]
    return revolved([socket, *pairwise(corners)])


def _base(balls: Floats, pads: Sequence[_Pad], size: float) -> Part.Shape:
    """Return a plate under all else, with a post up to each ball and to the lowest part of each pad."""
    feet = np.vstack([balls, *(pad.holds[pad.holds[:, 2].argmin()] for pad in pads)])
    top, posts = feet[:, 2].min() - 4 * size, []
    for x, y, z in balls.tolist():
        posts.append(
            post := turned([(0, top), (size, top), (size, z - 3 * size), (0.5 * size, z - 2 * size), (0, z - 2 * size)])
        )
        post.translate(vector((x, y, 0)))
        posts.append(ball_stud(size, (x, y, z), z - 2 * size))
    posts += [Part.makeCylinder(size, z - top, vector((x, y, top))) for x, y, z in feet[len(balls) :].tolist()]
    return plate(feet[:, :2], 3 * size, top - 1.2 * size, top).fuse([*posts, *(pad.shape for pad in pads)])


def _platform(balls: Floats, pads: Sequence[_Pad], hub: Floats, size: float) -> Part.Shape:
    """Return a hub with an arm out to each ball and each pad, and a stylus whose tip is the body's origin."""
    arms = []
    for index, end in enumerate((*balls, np.zeros(3))):
        if (reach := float(np.linalg.norm(end - hub))) > 3 * size:
            outline = [(0.0, 0.0), (0.6 * size, 0.0), (0.6 * size, reach - 2 * size)]
            if index < len(balls):
                arm = turned([*outline, (0, reach - 2 * size)]).fuse(ball_stud(size, (0, 0, reach), reach - 2 * size))
            else:
                arm = turned([*outline, (0, reach)])
            arms.append(placed(arm, hub, frame_about(end - hub)))
        elif index < len(balls):
            arms.append(Part.makeSphere(BALL * size, vector(end)))
    for pad in pads:
        distances = np.linalg.norm(pad.holds - hub, axis=1)
        reach = pad.holds[distances.argmin()] - hub
        arms += [pad.shape, Part.makeCylinder(0.55 * size, distances.min(), vector(hub), vector(reach))]
    return Part.makeSphere(2.3 * size, vector(hub)).fuse(arms)
