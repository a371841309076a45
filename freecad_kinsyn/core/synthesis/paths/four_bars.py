"""A path generator as lines to draw; and one of four links as a four-bar, which can be made into a part."""

from __future__ import annotations

import cmath
from itertools import combinations

import numpy as np

from ...families.four_bar.planar_bars import PlanarBar, SliderCrank
from ...families.four_bar.sketched import from_lines
from ...families.linkage.sweep import LinkageSweep
from ...model.linkage import Frame
from ...numerics.plane.points import as_points, as_rows, inner, wedge
from ...values import Floats
from .generators import PathGenerator

_STEPS = 360


def as_four_bar(generator: PathGenerator) -> tuple[PlanarBar, Frame]:
    """Return the linkage, at home at the path's first point, and its frame in that of the path."""
    joints = {name: complex(*place) for name, place in generator.design.joints.items()}
    if not generator.design.slots:
        return from_lines([(joints[start], joints[stop]) for start, stop in ("OQ", "OA", "AB", "BQ")], joints["P"])
    pivot, pin, slider, tracer = (joints[name] for name in "OABP")
    slide = generator.design.slots[0].unit_direction
    axis = slide * (1 if inner(slide, slider - pin) > 0 else -1)  # which makes it branch +1
    mark = (tracer - pin) * abs(slider - pin) / (slider - pin)
    design = SliderCrank(
        crank=abs(pin - pivot),
        coupler=abs(slider - pin),
        offset=wedge(axis, slider - pivot),
        coupler_point=(mark.real, mark.imag, 0.0),
        home=cmath.phase((pin - pivot) / axis),
    )
    return design, (pivot, axis)


def generator_lines(generator: PathGenerator) -> tuple[list[Floats], Floats]:
    """Return its links at the first point, and its tracer's curve: the whole if the crank turns fully."""
    design, turn = generator.design, 360 if generator.full_turn else generator.inputs[-1]
    paths = LinkageSweep(design, np.linspace([0], [turn], _STEPS + 1)).joints
    links = [
        [design.joints[a], design.joints[b]] for joints in design.links.values() for a, b in combinations(joints, 2)
    ]
    for slot in design.slots:
        runs = paths[slot.joint].value @ slot.direction
        links.append(paths[slot.joint].value[[runs.argmin(), runs.argmax()]].tolist())
    return [as_rows(as_points(np.array(line)), 0) for line in links], as_rows(as_points(paths["P"].value), 0)
