"""The links of a zero-torsion platform as solids, each in the frame that its state gives it."""

from __future__ import annotations

import math

import FreeCAD
import numpy as np
import Part

from ..core.families.parts import BALL
from ..core.families.zero_torsion.legs import Prs, Psp, Rps, Rrs, Rsr
from ..core.families.zero_torsion.parts import DEPTH, EYE, TUBE, ZeroTorsionParts
from ..core.families.zero_torsion.planes import OUTWARD
from ..core.model.poses import Pose
from ..core.model.rotations import matrix_from_rotation_vector
from .convert import moved, placed, placement, vector
from .hardware import (
    ball_stud,
    one_solid_each,
    plate,
    socket_at_origin,
    socket_rod,
    studded_plate,
    turned,
)

_PIN, _CHEEK = 0.35, 0.6  # the radius of a pin, and half the width of an eye


def zero_torsion_links(parts: ZeroTorsionParts) -> dict[str, Part.Shape]:
    """Return each link's solid by name."""
    design, size = parts.design, parts.size
    if isinstance(design, Psp):
        base, platform, lower, upper = _psp(parts)
    elif isinstance(design, Rsr):
        base, upper = _forked_plate(parts), _link(design.link_length, size)
        platform, length = moved(base, _turn(0, math.pi)), design.link_length
        lower = _eyed(
            _bar(size / 2, 0, length - 2 * size).fuse(ball_stud(size, (0, 0, length), length - 2 * size)), size
        )
    else:
        assert isinstance(design, (Rps, Prs, Rrs))
        platform = studded_plate(parts.head, design.platform_radius * OUTWARD)
        base, lower, upper = _prs(design, parts) if isinstance(design, Prs) else _pinned(design, parts)
    links = {"Base": base, "Platform": platform}
    for number in (1, 2, 3):
        links |= {f"Lower{number}": lower, f"Upper{number}": upper}
    return one_solid_each(links)


def _pinned(design: Rps | Rrs, parts: ZeroTorsionParts) -> tuple[Part.Shape, Part.Shape, Part.Shape]:
    base, size = _forked_plate(parts), parts.size
    if isinstance(design, Rrs):
        knee = placed(_fork(size), (0, 0, design.proximal), np.eye(3))
        return (
            base,
            _eyed(_bar(size / 2, 0, design.proximal - (DEPTH - 0.1) * size).fuse(knee), size),
            _link(design.distal, size),
        )
    home = float(design.at_home.inputs[0])
    shortest = max(min((design.input_range or (0.7 * home,))[0], home), 7 * size)
    barrel = _bar(_CHEEK * size * 0.9, 0, 2 * size).fuse(_tube(size, 1.8 * size, shortest - 2.5 * size))
    return base, _eyed(barrel, size), socket_at_origin(size, shortest - 2 * size)


def _prs(design: Prs, parts: ZeroTorsionParts) -> tuple[Part.Shape, Part.Shape, Part.Shape]:
    """The rail lies behind the slider's pin, on the side away from the link."""
    size, top, (behind, _, low), high = parts.size, parts.base.top, parts.rail[0], parts.rail[1, 2]
    side, along = math.copysign(1, behind), Pose(design.base_radius * OUTWARD[0], parts.rail_frame)
    posts = [Part.makeCylinder(1.2 * size, z - top + size, vector((x, 0, top))) for x, _, z in parts.rail_feet.tolist()]
    base = plate(*parts.base).fuse(_three(moved(_bar(0.6 * size, low, high, behind), placement(along)).fuse(posts)))
    sleeve = Part.makeBox(2.2 * size, 3 * size, 4 * size, vector((behind - 1.1 * size, -1.5 * size, -2 * size)))
    slider = sleeve.fuse(moved(_fork(size), _turn(1, -side * math.pi / 2))).cut(
        _bar(0.6 * size, -3 * size, 3 * size, behind)
    )
    return base, slider, _link(design.link_length, size)


def _psp(parts: ZeroTorsionParts) -> tuple[Part.Shape, Part.Shape, Part.Shape, Part.Shape]:
    """A plunger in a tube carries each ball, which is bored for an arm of the platform."""
    design, size, lowest, bottom = parts.design, parts.size, parts.lowest_ball, parts.base.top
    tube = _tube(size, bottom, parts.tube_mouth)
    tube.translate(vector(design.base_radius * OUTWARD[0]))
    base = plate(*parts.base).fuse(_three(tube))
    arm = moved(_bar(_PIN * size, 0, parts.arm_length), _turn(1, math.pi / 2))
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
        [(0, start), (TUBE * size, start), (TUBE * size, stop), (size / 2, stop), (size / 2, bottom), (0, bottom)]
    )


def _across(radius: float, half: float) -> Part.Shape:
    return Part.makeCylinder(radius, 2 * half, vector((0, -half, 0)), vector((0, 1, 0)))


def _eyed(shape: Part.Shape, size: float) -> Part.Shape:
    """Give a link an eye for a pin along y."""
    return shape.fuse(_across(EYE * size, _CHEEK * size)).cut(_across(_PIN * size, size))


def _fork(size: float) -> Part.Shape:
    """Return two cheeks and their pin along y, on a foot below."""
    block = Part.makeBox(2 * size, 2.4 * size, DEPTH * size, vector((-size, -1.2 * size, -DEPTH * size)))
    slot = Part.makeBox(4 * size, 2 * _CHEEK * size, 4 * size, vector((-2 * size, -_CHEEK * size, -1.6 * size)))
    return block.fuse(_across(EYE * size, 1.2 * size)).cut(slot).fuse(_across(_PIN * size, 1.3 * size)).removeSplitter()


def _forked_plate(parts: ZeroTorsionParts) -> Part.Shape:
    fork = _fork(parts.size)
    fork.translate(vector(parts.design.base_radius * OUTWARD[0]))
    return plate(*parts.forked_plate).fuse(_three(fork))


def _link(length: float, size: float) -> Part.Shape:
    """Return an eye at the origin and a socket further along z."""
    return _eyed(socket_rod(size, length, both=False), size)
