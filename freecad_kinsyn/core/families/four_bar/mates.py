"""The joints of the four-bars and of the open chain in space."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...model.linkage import Linkage
from ...model.mates import End, Freedom, Mate, end, plane_mates
from .spatial_bars import Bennett, SpatialBar, Spherical4R

_FIXED = ("Ground", "Bridge")


def plane_bar_mates(linkage: Linkage) -> list[Mate]:
    """Return those of a planar four-bar's `layout`. A bridge's two posts are one fixed joint."""
    mates = [Mate(Freedom.NONE, end("Ground"), end("Bridge"))] if "Bridge" in linkage.layers else []
    for joint in linkage.joints:
        mate, *mounting = plane_mates(joint)
        if mate.second.link not in _FIXED:
            mates += [mate, *mounting]
        elif mate.first.link not in _FIXED:
            mates += [mate._replace(first=mate.second, second=mate.first), *mounting]
    return mates


def spatial_bar_mates(design: SpatialBar) -> list[Mate]:
    """Return the four joints, from the input's."""
    (first, last), far, freedom = design.arms, np.array([design.span, 0, 0]), Freedom.PIN
    axes: list[Any] = [first, None, last]
    if isinstance(design, Spherical4R):
        axes[1] = np.sin(design.coupler_arc), 0, np.cos(design.coupler_arc)
        far = design.radius * np.subtract(axes[1], [0, 0, 1])
    elif isinstance(design, Bennett):
        twists = design.input_twist, design.ground_twist, design.input_twist
        axes = [(0, -np.sin(twist), np.cos(twist)) for twist in twists]
    else:
        axes, freedom = [(0, 0, 1)] * 3, Freedom.BALL
    return [
        Mate(Freedom.PIN, end("Ground"), end("Input"), True),
        Mate(freedom, end("Input", first, axes[0]), end("Coupler")),
        Mate(freedom, end("Coupler", far, axes[1]), end("Output", last, axes[2])),
        Mate(Freedom.PIN, End("Ground", design.output_base), end("Output")),
    ]


def chain_mates(linkage: Linkage) -> list[Mate]:
    """Return those of a `chain_linkage`, which are all inputs."""
    return [mate._replace(is_input=True) for joint in linkage.joints for mate in plane_mates(joint)]
