"""The solids of the spherical four-bar, Bennett's and the RSSR, each link in its own frame."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import Part

from ..core.families.four_bar.spatial_bars import Bennett, Rssr, SpatialBar, Spherical4R
from ..core.families.parts import BALL
from ..core.model.poses import Pose
from ..core.model.rotations import rotation_about
from ..core.model.stack import PIN, PLAY
from ..core.values import Floats
from .convert import placed, vector
from .hardware import ball_stud, plate, socket_rod, turned

_X, _Z = np.eye(3)[[0, 2]]


def spatial_width(design: SpatialBar) -> float:
    """Return a width that suits the links."""
    if isinstance(design, Spherical4R):
        arcs = design.ground_arc, design.input_arc, design.coupler_arc, design.output_arc
        return design.radius * min(0.15, 0.5 * min(*arcs, *(math.pi - arc for arc in arcs)))
    return min(design.size / 9, 0.5 * min(design.span, *(arm[0] for arm in design.arms)))


def spatial_links(design: SpatialBar, width: float) -> dict[str, Part.Shape]:
    """Return "Ground", "Input", "Coupler" and "Output"."""
    builders: dict[type, Callable[[Any, float], dict[str, Part.Shape]]] = {
        Spherical4R: _spherical,
        Bennett: _bennett,
        Rssr: _rssr,
    }
    return builders[type(design)](design, width)


def _spherical(design: Spherical4R, width: float) -> dict[str, Part.Shape]:
    """Put each link on a shell of its own. The coupler's is at the radius, and pins reach outwards to the next link."""
    thick, pitch, radius = 0.3 * width, 0.4 * width, design.radius

    def curved(arc: float, shell: int, pins: tuple[int | None, int | None]) -> Part.Shape:
        """Return a link from +z towards +x, with a pin out to a shell at each end, or else a bore."""
        low = radius + shell * pitch - thick / 2
        corners = [(low, -0.35 * width), (low + thick, -0.35 * width), (low + thick, 0.35 * width), (low, 0.35 * width)]
        bar = turned(corners, math.degrees(arc))
        solid = placed(bar, np.zeros(3), np.roll(np.eye(3), -1, axis=0))
        for axis, pin in zip((_Z, rotation_about(1, arc) @ _Z), pins, strict=True):
            solid = solid.fuse(_rod(axis * (low - 0.05 * width), axis * (low + thick + 0.02 * width), width / 2))
            if pin is None:
                solid = solid.cut(_rod(axis * (low - width), axis * (low + width), (PIN + PLAY) * width))
            else:
                solid = solid.fuse(_rod(axis * low, axis * (radius + pin * pitch + thick / 2), PIN * width))
        return solid.Solids[0]

    return {
        "Ground": curved(design.ground_arc, -2, (-1, 1)),
        "Input": curved(design.input_arc, -1, (None, 0)),
        "Coupler": placed(curved(design.coupler_arc, 0, (None, 1)), -radius * _Z, np.eye(3)),
        "Output": curved(design.output_arc, 1, (None, None)),
    }


def _bennett(design: Bennett, width: float) -> dict[str, Part.Shape]:
    """Give each joint two hubs along its axis, and twist a bar from hub to hub."""

    def twisted(length: float, twist: float, side: int) -> Part.Shape:
        """Return a link along x, on one side of the joints' centres. That on the lower side has the pins."""
        turns = [rotation_about(0, twist * share) for share in np.linspace(0, 1, 7)]
        centres = [
            length * share * _X + 0.45 * side * width * turn @ _Z
            for share, turn in zip(np.linspace(0, 1, 7), turns, strict=True)
        ]
        corners = width * np.array(
            [[0, -0.3, -0.18], [0, 0.3, -0.18], [0, 0.3, 0.18], [0, -0.3, 0.18], [0, -0.3, -0.18]]
        )
        sections = [
            Part.makePolygon(list(map(vector, centre + corners @ turn.T)))
            for centre, turn in zip(centres, turns, strict=True)
        ]
        solid = Part.makeLoft(sections, True)
        for centre, turn in ((centres[0], turns[0]), (centres[-1], turns[-1])):
            step = width * turn @ _Z
            solid = solid.fuse(_rod(centre - 0.4 * step, centre + 0.4 * step, width / 2))
            if side < 0:
                solid = solid.fuse(_rod(centre, centre + 1.3 * step, PIN * width))
            else:
                solid = solid.cut(_rod(centre - step, centre + step, (PIN + PLAY) * width))
        return solid.Solids[0]

    crank, frame = twisted(design.input, design.input_twist, 1), twisted(design.ground, design.ground_twist, -1)
    return {"Ground": frame, "Input": crank, "Coupler": frame.copy(), "Output": crank.copy()}


def _rssr(design: Rssr, width: float) -> dict[str, Part.Shape]:
    """Put each crank behind its ball, on the side of the x axis, and its bearing behind that."""
    rod, links, parts, feet = 0.45 * width, {}, [], []
    bases = {"Input": Pose(np.zeros(3), np.eye(3)), "Output": design.output_base}
    for (name, base), (length, _, offset) in zip(bases.items(), design.arms, strict=True):
        step = width if offset >= 0 else -width
        front = offset - math.copysign(1.6 * BALL * rod, step)
        back = front - 0.3 * step
        crank = plate(np.array([[0, 0], [length, 0]]), width / 2, back, front)
        crank = crank.fuse(ball_stud(rod, (length, 0, offset), (front + back) / 2))
        links[name] = crank.cut(_rod(_Z * (back - step), _Z * (front + step), (PIN + PLAY) * width)).Solids[0]
        foot = (min if step > 0 else max)(back - step, -0.5 * step)
        bottom, shoulder, tip, middle = base.apply(np.outer([foot, back - 0.05 * step, front, foot + 0.4 * step], _Z))
        parts += [_rod(bottom, shoulder, 0.55 * width), _rod(middle, tip, PIN * width)]
        feet.append(middle)
    if np.linalg.norm(feet[1] - feet[0]) > 0.1 * width:
        parts.append(_rod(feet[0], feet[1], 0.3 * width))
    coupler = placed(socket_rod(rod, design.coupler), np.zeros(3), rotation_about(1, math.pi / 2))
    return links | {"Ground": parts[0].fuse(parts[1:]).Solids[0], "Coupler": coupler}


def _rod(start: Floats, stop: Floats, radius: float) -> Part.Shape:
    return Part.makeCylinder(radius, float(np.linalg.norm(stop - start)), vector(start), vector(stop - start))
