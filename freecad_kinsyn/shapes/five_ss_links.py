"""The links of a 5-SS as solids. The balls' centres are exact, and all other sizes follow the rods' diameter."""

from __future__ import annotations

import numpy as np
import Part

from ..core.families.five_ss.design import FiveSs
from ..core.families.parts import BALL, check_diameter
from ..core.numerics.linear import frame_about
from ..core.values import Floats
from .convert import placed, vector
from .hardware import ball_stud, one_solid_each, plate, socket_rod, turned


def five_ss_links(design: FiveSs, rod_diameter: float | None = None) -> dict[str, Part.Shape]:
    """Return each link's solid by name. A rod lies along its own z axis, from its fixed ball."""
    fixed, moving, lengths = (np.array(column) for column in zip(*design.legs, strict=True))
    hub = moving.mean(axis=0)
    gaps = [np.linalg.norm(points[:, None] - points, axis=2) for points in (fixed, np.vstack([moving, hub]))]
    nearest = min(each[each > 1e-6 * design.size].min(initial=np.inf) for each in gaps)
    size = rod_diameter or min(np.median(lengths) / 30, lengths.min() / 6, nearest / 4)
    check_diameter(size, lengths.min() / 5, "rods")
    links = {"Base": _base(np.unique(fixed, axis=0), size), "Platform": _platform(np.unique(moving, axis=0), hub, size)}
    links |= {f"Rod{number}": socket_rod(size, length) for number, length in enumerate(lengths.tolist(), start=1)}
    return one_solid_each(links)


def _base(balls: Floats, size: float) -> Part.Shape:
    """Return a plate under the lowest ball, with a post up to each."""
    top = balls[:, 2].min() - 4 * size
    posts = []
    for x, y, z in balls.tolist():
        posts.append(
            post := turned([(0, top), (size, top), (size, z - 3 * size), (0.5 * size, z - 2 * size), (0, z - 2 * size)])
        )
        post.translate(vector((x, y, 0)))
        posts.append(ball_stud(size, (x, y, z), z - 2 * size))
    return plate(balls[:, :2], 3 * size, top - 1.2 * size, top).fuse(posts)


def _platform(balls: Floats, hub: Floats, size: float) -> Part.Shape:
    """Return a hub with an arm out to each ball, and a stylus whose tip is the body's origin."""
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
    return Part.makeSphere(2.3 * size, vector(hub)).fuse(arms)
