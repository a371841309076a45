"""The links of a 6-PUS or a linear delta as solids, each in the frame that its state gives it."""

from __future__ import annotations

import math

import Part

from ..core.families.pus.parts import BEHIND, CARRIAGE, CARRIAGE_END, POST, RAIL, SliderParts
from ..core.model.colliders import Plate
from ..core.numerics.linear import frame_about
from .convert import placed, vector
from .hardware import ball_bar, ball_stud, one_solid_each, plate
from .platforms import platform_shape, rod_shapes


def slider_links(parts: SliderParts) -> dict[str, Part.Shape]:
    """Return each link's solid by name."""
    links = {"Base": _frame(parts), "Platform": platform_shape(parts)} | rod_shapes(parts)
    for number, frame in enumerate(parts.frames, start=1):
        links[f"Slider{number}"] = placed(_carriage(parts), (0, 0, 0), frame)
    return one_solid_each(links)


def _block(size: float, half: float, low: float, high: float) -> Part.Shape:
    """Return a square bar along z, behind the origin on x."""
    corner = vector(((BEHIND - half) * size, -half * size, low))
    return Part.makeBox(2 * half * size, 2 * half * size, high - low, corner)


def _carriage(parts: SliderParts) -> Part.Shape:
    """Return a sleeve round the rail, with a ball at the origin or with one to either side of it."""
    size, face = parts.size, (BEHIND - CARRIAGE + 0.2) * parts.size
    sleeve = _block(size, CARRIAGE, -CARRIAGE_END * size, CARRIAGE_END * size).cut(
        _block(size, RAIL, -3 * size, 3 * size)
    )
    if not parts.is_delta:
        return sleeve.fuse(placed(ball_stud(size, (0, 0, 0), face), (0, 0, 0), frame_about((1, 0, 0))))
    bracket = Part.makeBox(face + 0.7 * size, 2.4 * size, 1.4 * size, vector((-0.7 * size, -1.2 * size, -0.7 * size)))
    return sleeve.fuse([bracket, ball_bar(size, (0, 0, 0), (0, parts.sides[1].offset, 0))])


def _frame(parts: SliderParts) -> Part.Shape:
    size, face, up = parts.size, parts.base.top, math.copysign(1, parts.base.top - parts.base.bottom)
    legs = zip(parts.design.legs, parts.travels, parts.frames, strict=True)
    pieces = [placed(_block(size, RAIL, *travel), leg.rail_origin, frame) for leg, travel, frame in legs]
    for x, y, z in parts.feet.tolist():
        start = vector((x, y, face - up * size / 2))
        pieces.append(Part.makeCylinder(POST * size, abs(z - face) + size, start, vector((0, 0, up))))
    return plate(*parts.base).fuse([*pieces, _ring(parts.crown, size)] if parts.crown else pieces)


def _ring(crown: Plate, size: float) -> Part.Shape:
    """Return a plate with a hole in it to see through."""
    middle = crown.points.mean(axis=0)
    return plate(*crown).cut(
        plate(middle + 0.55 * (crown.points - middle), 2 * size, crown.bottom - size, crown.top + size)
    )
