"""A four-bar as bare lines between its joints, for drawing."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...values import Floats, unit
from .design import FourBar, as_vectors
from .planar_bars import PlanarBar, Side
from .spatial_bars import SpatialBar, Spherical4R


class Skeleton(NamedTuple):
    """At each of n inputs: an ``(n, k, 3)`` polyline for each link, the ``(n, 4, 3)`` joints, and the coupler point."""

    links: dict[str, Floats]
    joints: Floats
    point: Floats


def skeleton(design: FourBar, inputs: Floats) -> Skeleton:
    """Return the lines at some inputs. A rail is as long as the slider's travel over them."""
    posture = design.posture(inputs)
    first, second = (as_vectors(pin.value) for pin in posture.pins)
    point = as_vectors(posture.point(design.coupler_point).value)
    if isinstance(design, PlanarBar):
        return _planar(design, first, second, point)
    assert isinstance(design, SpatialBar)
    return _spatial(design, first, second, point)


def _planar(design: PlanarBar, first: Floats, second: Floats, point: Floats) -> Skeleton:
    (near, near_ground), (far, far_ground) = map(_footing, design.sides, (first, second))
    through = [np.zeros((1, 3))] * (design.sides[1].rail is not None)  # a second rail need not start at the first
    lines = {"Coupler": [first, point, second if design.span else first, first]}
    lever = second + 1.1 * np.linalg.norm(first - second, axis=1).max() * unit(first - second + 1e-300)
    sides = [near, first], [far, second] if design.span else [far, second, lever]
    lines |= zip(("Input", "Output"), sides[:: -1 if design.backwards else 1], strict=True)
    links = {name: np.stack(points, axis=1) for name, points in lines.items()}
    links["Ground"] = np.vstack([near_ground, *through, far_ground]) + 0 * first[:, None]
    return Skeleton(links, np.stack([near, first, second, far], axis=1), point)


def _footing(side: Side, pins: Floats) -> tuple[Floats, Floats]:
    """Return where a side meets the ground at each input, and the points that stand for it on the ground."""
    if side.rail:
        return pins, pins[np.argsort(pins @ [side.rail.real, side.rail.imag, 0])[[0, -1]]]
    pivots = as_vectors(np.full(len(pins), side.origin))
    return pivots, pivots[:1]


def _spatial(design: SpatialBar, first: Floats, second: Floats, point: Floats) -> Skeleton:
    radius = design.radius if isinstance(design, Spherical4R) else 0.0
    heights = [radius or arm[2] for arm in design.arms]
    near, far = np.array([0, 0, heights[0]]) + 0 * first, design.output_base.apply([0, 0, heights[1]]) + 0 * first
    ends = {"Ground": (near, far), "Input": (near, first), "Output": (far, second), "Coupler": (first, second)}
    shares = np.linspace(0, 1, 17)[:, None]
    links = {name: start[:, None] + shares * (stop - start)[:, None] for name, (start, stop) in ends.items()}
    if radius:
        links = {name: radius * unit(line) for name, line in links.items()}
    return Skeleton(links, np.stack([near, first, second, far], axis=1), point)
