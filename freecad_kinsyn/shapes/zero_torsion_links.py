"""The links of a zero-torsion platform as solids, each in the frame that its state gives it.

The joints' centres and axes are exact. All other sizes are multiples of the rods' diameter.
"""

from __future__ import annotations

import math

import FreeCAD
import numpy as np
import Part

from ..core.families.zero_torsion.design import ZeroTorsion
from ..core.families.zero_torsion.legs import Prs, Psp, Rps, Rrs, Rsr
from ..core.families.zero_torsion.planes import OUTWARD, SIDES
from ..core.model.poses import Pose
from ..core.model.rotations import matrix_from_rotation_vector
from .convert import moved, placed, placement, vector
from .hardware import (
    BALL,
    ball_stud,
    check_diameter,
    one_solid_each,
    plate,
    socket_at_origin,
    socket_rod,
    studded_plate,
    turned,
)

_PIN, _EYE, _CHEEK, _DEPTH = 0.35, 1.0, 0.6, 2.4  # radii of a pin and an eye; half its width; from a pin to its foot


def zero_torsion_links(design: ZeroTorsion, rod_diameter: float | None = None) -> dict[str, Part.Shape]:
    """Return each link's solid by name."""
    lengths = [
        getattr(design, key)
        for key in ("base_radius", "height", *design.dimensions())
        if key not in ("branch", "rail_angle")
    ]
    size = rod_diameter or min(design.size / 22, min(lengths) / 9)
    check_diameter(size, min(lengths) / 7)
    if isinstance(design, Psp):
        base, platform, lower, upper = _psp(design, size)
    elif isinstance(design, Rsr):
        base, upper = _forked_plate(design.base_radius, size), _link(design.link_length, size)
        platform, length = moved(base, _turn(0, math.pi)), design.link_length
        lower = _eyed(
            _bar(size / 2, 0, length - 2 * size).fuse(ball_stud(size, (0, 0, length), length - 2 * size)), size
        )
    else:
        assert isinstance(design, (Rps, Prs, Rrs))
        platform = studded_plate(design.platform_radius * OUTWARD, (0, 0, 0), size)
        base, lower, upper = _prs(design, size) if isinstance(design, Prs) else _pinned(design, size)
    links = {"Base": base, "Platform": platform}
    for number in (1, 2, 3):
        links |= {f"Lower{number}": lower, f"Upper{number}": upper}
    return one_solid_each(links)


def _pinned(design: Rps | Rrs, size: float) -> tuple[Part.Shape, Part.Shape, Part.Shape]:
    base = _forked_plate(design.base_radius, size)
    if isinstance(design, Rrs):
        knee = placed(_fork(size), (0, 0, design.proximal), np.eye(3))
        return (
            base,
            _eyed(_bar(size / 2, 0, design.proximal - (_DEPTH - 0.1) * size).fuse(knee), size),
            _link(design.distal, size),
        )
    home = float(design.at_home.inputs[0])
    shortest = max(min((design.input_range or (0.7 * home,))[0], home), 7 * size)
    barrel = _bar(_CHEEK * size * 0.9, 0, 2 * size).fuse(_tube(size, 1.8 * size, shortest - 2.5 * size))
    return base, _eyed(barrel, size), socket_at_origin(size, shortest - 2 * size)


def _prs(design: Prs, size: float) -> tuple[Part.Shape, Part.Shape, Part.Shape]:
    """The rail lies behind the slider's pin, on the side away from the link."""
    home, side = float(design.at_home.inputs[0]), math.copysign(1, design.at_home.passive[0])
    low, high = design.input_range or (home - 0.4 * design.link_length, home + 0.4 * design.link_length)
    behind, low, high = side * (_DEPTH + 1) * size, min(low, 0) - 3 * size, high + 3 * size
    rail = _bar(0.6 * size, low, high, behind)
    along = Pose(design.base_radius * OUTWARD[0], matrix_from_rotation_vector([0, math.pi / 2 - design.rail_angle, 0]))
    ends = along.apply([[behind, 0, low], [behind, 0, high]])
    top, steep = ends[:, 2].min() - 2 * size, abs(math.sin(design.rail_angle)) > 0.9
    feet = ends[[ends[:, 2].argmin()]] if steep else ends
    posts = [Part.makeCylinder(1.2 * size, z - top + size, vector((x, 0, top))) for x, _, z in feet.tolist()]
    stand = moved(rail, placement(along)).fuse(posts)
    corners = np.vstack([feet @ frame.T for frame in SIDES])[:, :2]
    base = plate(corners, 3 * size, top - 1.2 * size, top).fuse(_three(stand))
    sleeve = Part.makeBox(2.2 * size, 3 * size, 4 * size, vector((behind - 1.1 * size, -1.5 * size, -2 * size)))
    slider = sleeve.fuse(moved(_fork(size), _turn(1, -side * math.pi / 2))).cut(
        _bar(0.6 * size, -3 * size, 3 * size, behind)
    )
    return base, slider, _link(design.link_length, size)


def _psp(design: Psp, size: float) -> tuple[Part.Shape, Part.Shape, Part.Shape, Part.Shape]:
    """A plunger in a tube carries each ball, which is bored for an arm of the platform."""
    lowest = min((design.input_range or (0.6 * design.height,))[0], design.height)
    bottom = min(0, lowest - 7 * size)
    tube = _tube(size, bottom, lowest - 2.5 * size)
    tube.translate(vector(design.base_radius * OUTWARD[0]))
    base = plate(design.base_radius * OUTWARD[:, :2], 3 * size, bottom - 1.2 * size, bottom).fuse(_three(tube))
    reach = (design.passive_range or (0, 1.5 * design.base_radius))[1] + 1.5 * size
    arm = moved(_bar(_PIN * size, 0, reach), _turn(1, math.pi / 2))
    platform = turned([(0, -size / 2), (2.5 * size, -size / 2), (2.5 * size, size / 2), (0, size / 2)]).fuse(
        _three(arm)
    )
    ball = Part.makeSphere(BALL * size).cut(_bar(_PIN * size, -size, size))
    return base, platform, socket_at_origin(size, lowest - bottom), ball


def _turn(axis: int, angle: float) -> FreeCAD.Placement:
    return placement(Pose(np.zeros(3), matrix_from_rotation_vector(angle * np.eye(3)[axis])))


def _three(shape: Part.Shape) -> list[Part.Shape]:
    return [moved(shape, _turn(2, k * math.tau / 3)) for k in range(3)]


def _bar(radius: float, start: float, stop: float, aside: float = 0.0) -> Part.Shape:
    return Part.makeCylinder(radius, stop - start, vector((aside, 0, start)))


def _tube(size: float, start: float, stop: float) -> Part.Shape:
    """Return one that is closed at its start, for a rod to slide in."""
    bottom = start + 0.2 * size
    return turned(
        [(0, start), (0.85 * size, start), (0.85 * size, stop), (size / 2, stop), (size / 2, bottom), (0, bottom)]
    )


def _across(radius: float, half: float) -> Part.Shape:
    return Part.makeCylinder(radius, 2 * half, vector((0, -half, 0)), vector((0, 1, 0)))


def _eyed(shape: Part.Shape, size: float) -> Part.Shape:
    """Give a link an eye for a pin along y."""
    return shape.fuse(_across(_EYE * size, _CHEEK * size)).cut(_across(_PIN * size, size))


def _fork(size: float) -> Part.Shape:
    """Return two cheeks and their pin along y, on a foot below."""
    block = Part.makeBox(2 * size, 2.4 * size, _DEPTH * size, vector((-size, -1.2 * size, -_DEPTH * size)))
    slot = Part.makeBox(4 * size, 2 * _CHEEK * size, 4 * size, vector((-2 * size, -_CHEEK * size, -1.6 * size)))
    return (
        block.fuse(_across(_EYE * size, 1.2 * size)).cut(slot).fuse(_across(_PIN * size, 1.3 * size)).removeSplitter()
    )


def _forked_plate(radius: float, size: float) -> Part.Shape:
    fork = _fork(size)
    fork.translate(vector(radius * OUTWARD[0]))
    return plate(radius * OUTWARD[:, :2], 2 * size, -(_DEPTH + 1) * size, -_DEPTH * size).fuse(_three(fork))


def _link(length: float, size: float) -> Part.Shape:
    """Return an eye at the origin and a socket further along z."""
    return _eyed(socket_rod(size, length, both=False), size)
