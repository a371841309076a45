"""A four-bar whose joints are at some sites."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...model.poses import Pose
from ...model.sites import ALIGNED, Site, Sites, plane_of, points_of
from ...numerics.linear import frame_about
from ...values import Floats, cross, unit
from ..four_bar.design import FourBar
from ..four_bar.types import TYPES

Keys = dict[str, Any]


class _Drawn(NamedTuple):
    """The ground's `frame`, the dimensions that the sites settle, and the variables of the first and second side."""

    frame: Pose
    dimensions: Keys
    variables: tuple[float, float] = (0.0, 0.0)


def sited_four_bar(kind: str, members: Keys, ground: Sites, coupler: Sites = ()) -> tuple[FourBar, Pose]:
    """Return a four-bar of some type, and its ground's frame. With the coupler's joints, it is at home as it is drawn.

    Parameters
    ----------
    members
        Its keys, of which the sites replace those that they settle.
    ground, coupler
        Two joints each: the first side's, and the second's.
    """
    drawn = _DRAWN[kind](ground, coupler)
    keys = members | drawn.dimensions
    if kind == "Bennett":  # his condition gives the input's length from the ground's
        keys["input"] = keys["ground"] * math.sin(keys["input_twist"]) / math.sin(keys["ground_twist"])
    design = TYPES[kind](**keys)
    if not coupler:
        return design, drawn.frame
    home, output = drawn.variables[:: -1 if getattr(design, "backwards", False) else 1]

    def miss(assembly: FourBar) -> float:
        step = float(assembly.posture(np.array([home])).output.value[0]) - output
        return abs(step if design.slides[1] else math.remainder(step, math.tau))

    return min((replace(design, home=home, branch=branch) for branch in (1, -1)), key=miss), drawn.frame


def _along(plane: Pose, origin: Site, axis: Floats) -> Pose:
    """Return the frame in a plane that starts under a site, with its x along some axis."""
    return Pose(plane.apply(plane.unapply(origin.point) * [1, 1, 0]), frame_about(plane.rotation[:, 2], axis))


def _flat(frame: Pose, sites: Sites) -> list[complex]:
    return [complex(x, y) for x, y, _ in frame.unapply(points_of(sites))]


def _between_pivots(plane: Pose, ground: Sites) -> tuple[Pose, float]:
    frame = _along(plane, ground[0], np.subtract(ground[1].point, ground[0].point))
    return frame, abs(_flat(frame, ground)[1])


def _towards(rail: Site, origin: Floats) -> Floats:
    """Return the way along a rail from some point to its middle."""
    axis = rail.direction("a slide")
    return -axis if (rail.point - origin) @ axis < -ALIGNED * rail.length else axis


def _planar_4r(ground: Sites, coupler: Sites) -> _Drawn:
    frame, span = _between_pivots(plane_of(ground + coupler), ground)
    if not coupler:
        return _Drawn(frame, {"ground": span})
    first, second = _flat(frame, coupler)
    lengths = {"ground": span, "input": abs(first), "coupler": abs(second - first), "output": abs(second - span)}
    return _Drawn(frame, lengths, (cmath.phase(first), cmath.phase(second - span)))


def _slider_crank(ground: Sites, coupler: Sites) -> _Drawn:
    """The slide runs along the rail, through the slider's pin if that is drawn."""
    pivot, rail = ground
    frame = _along(plane_of((pivot, *coupler), (rail,)), pivot, _towards(rail, np.array(pivot.point)))
    if not coupler:
        return _Drawn(frame, {"offset": _flat(frame, ground)[1].imag})
    first, second = _flat(frame, coupler)
    lengths = {"crank": abs(first), "coupler": abs(second - first), "offset": second.imag}
    return _Drawn(frame, lengths, (cmath.phase(first), second.real))


def _inverted_slider_crank(ground: Sites, coupler: Sites) -> _Drawn:
    """The coupler's second joint is the lever's slide, which runs through the crank's pin."""
    frame, span = _between_pivots(plane_of(ground + coupler[:1], coupler[1:]), ground)
    if not coupler:
        return _Drawn(frame, {"ground": span})
    pin = _flat(frame, coupler)[0]
    lever = complex(*(_towards(coupler[1], np.array(ground[1].point)) @ frame.rotation)[:2])
    lengths = {"ground": span, "crank": abs(pin), "offset": ((pin - span) / lever).imag}
    return _Drawn(frame, lengths, (cmath.phase(pin), cmath.phase(lever)))


def _trammel(ground: Sites, coupler: Sites) -> _Drawn:
    """The slides run along the rails, through the sliders' pins if those are drawn."""
    frame = _along(plane_of(coupler, ground), (coupler or ground)[0], ground[0].direction("a slide"))
    other, through = complex(*(ground[1].axis @ frame.rotation)[:2]), _flat(frame, coupler or ground)[1]
    if abs(other.imag) < ALIGNED:
        raise InputError("the two slides are parallel")
    second = through.imag / other.imag
    crossing = (through - second * other).real
    keys = {"slide_angle": cmath.phase(other)} | ({"coupler": abs(through)} if coupler else {})
    return _Drawn(Pose(frame.apply((crossing, 0, 0)), frame.rotation), keys, (-crossing, second))


def _common_normal(ground: Sites) -> tuple[Pose, float, float]:
    """Return the frame whose z is the first axis and whose x is the shortest way to the second; that; and the twist."""
    first, second = (site.direction("a pivot") for site in ground)
    step, normal = np.subtract(ground[1].point, ground[0].point), cross(first, second)
    if math.hypot(*normal) < ALIGNED:
        frame = Pose(np.array(ground[0].point), frame_about(first, step))
    else:
        origin = ground[0].point + first * (cross(step, second) @ normal) / (normal @ normal)
        frame = Pose(origin, frame_about(first, -normal if step @ normal < -1e-9 else normal))
    _, across, along = second @ frame.rotation
    return frame, max(float(step @ frame.rotation[:, 0]), 0.0), math.atan2(-across, along)


def _spherical_4r(ground: Sites, coupler: Sites) -> _Drawn:
    """Each axis runs from where the fixed ones meet to its site."""
    normal, gap, twist = _common_normal(ground)
    spokes = points_of(ground + coupler) - normal.position
    if abs(math.sin(twist)) < ALIGNED or gap > ALIGNED * np.abs(spokes).max():
        raise InputError(f"the two fixed axes of a spherical linkage must meet, and these are {gap:.6g} mm apart")
    axes = np.array([_towards(site, normal.position) for site in ground] + list(unit(spokes[2:])))
    if any(
        math.hypot(*cross(np.array(pin.axis), axis)) > ALIGNED for pin, axis in zip(coupler, axes[2:], strict=False)
    ):
        raise InputError("the axes of the coupler's pins do not pass through the point where the fixed axes meet")
    frame, arcs = Pose(normal.position, frame_about(*axes[:2])), np.arccos(np.clip(axes @ axes.T, -1, 1))
    if not coupler:
        return _Drawn(frame, {"ground_arc": arcs[0, 1]})
    keys = {"ground_arc": arcs[0, 1], "input_arc": arcs[0, 2], "coupler_arc": arcs[2, 3], "output_arc": arcs[1, 3]}
    first, second = axes[2] @ frame.rotation, axes[3] @ frame_about(axes[1], -axes[0])
    return _Drawn(frame, keys | {"radius": math.hypot(*spokes[2])}, (_turn(first), _turn(second)))


def _bennett(ground: Sites, coupler: Sites) -> _Drawn:
    """The output's axis is taken in the sense that gives a positive twist."""
    if coupler:
        raise InputError("Bennett's condition settles the coupler's joints, so pick only those on the ground")
    frame, span, twist = _common_normal(ground)
    if abs(math.sin(twist)) < ALIGNED:
        raise InputError("the fixed axes of a Bennett linkage cannot be parallel")
    return _Drawn(frame, {"ground": span, "ground_twist": twist % math.pi})


def _rssr(ground: Sites, coupler: Sites) -> _Drawn:
    frame, span, twist = _common_normal(ground)
    keys = {"ground": span, "ground_twist": twist}
    if not coupler:
        return _Drawn(frame, keys)
    balls, output = points_of(coupler), frame_about(ground[1].axis, frame.rotation[:, 0])
    first, second = frame.unapply(balls[0]), (balls[1] - frame.apply((span, 0, 0))) @ output
    keys |= {"input": math.hypot(*first[:2]), "coupler": math.dist(*balls), "output": math.hypot(*second[:2])}
    return _Drawn(frame, keys | {"input_offset": first[2], "output_offset": second[2]}, (_turn(first), _turn(second)))


def _turn(vector: Floats) -> float:
    return math.atan2(vector[1], vector[0])


_DRAWN: dict[str, Callable[[Sites, Sites], _Drawn]] = {
    "planar-4R": _planar_4r,
    "slider-crank": _slider_crank,
    "inverted-slider-crank": _inverted_slider_crank,
    "trammel": _trammel,
    "spherical-4R": _spherical_4r,
    "Bennett": _bennett,
    "RSSR": _rssr,
}

SET_BY_GROUND = {
    "planar-4R": ("ground",),
    "slider-crank": ("offset",),
    "inverted-slider-crank": ("ground",),
    "trammel": ("slide_angle",),
    "spherical-4R": ("ground_arc",),
    "Bennett": ("input", "ground_twist"),
    "RSSR": ("ground", "ground_twist"),
}
"""The dimensions of each type that its fixed joints settle. With the coupler's joints, all are settled."""
