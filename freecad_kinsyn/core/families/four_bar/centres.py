"""The instant centres of a planar four-bar, and the centrodes of its coupler."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np

from ...numerics.graph import runs
from ...numerics.jets import Jet
from ...numerics.plane.points import Points, wedge
from ...values import Floats
from .circuits import Circuit
from .planar_bars import PlanarPosture

_LINKS = ("Ground", "Input", "Coupler", "Output")
_FARTHEST = 3  # sizes from the origin, beyond which a centrode is left out
_SAMPLES = 2000


def instant_centres(posture: PlanarPosture) -> dict[tuple[str, str], tuple[Points, Floats]]:
    """Return for each two links a point and a weight, by which to divide it. At a weight of zero it is a direction.

    The posture must have a slope.
    """
    twists = {name: _twist(*frame) for name, frame in posture.frames().items()}
    centres = {}
    for first, second in combinations(_LINKS, 2):
        velocity, spin = (
            one - other + 0 * posture.reachable for one, other in zip(twists[first], twists[second], strict=True)
        )
        scale = np.hypot(np.abs(velocity) / posture.design.size, spin) + 1e-300
        centres[first, second] = 1j * velocity / scale, spin / scale
    return centres


def centrodes(circuit: Circuit) -> tuple[list[Points], list[Points]]:
    """Return the path of the coupler's instant centre on the ground and in the coupler's own frame, as polylines."""
    posture = circuit.at((np.arange(_SAMPLES + 1) + 0.37) / _SAMPLES, 1)[0]
    assert isinstance(posture, PlanarPosture)
    points, weights = instant_centres(posture)["Ground", "Coupler"]
    near = np.abs(points) < _FARTHEST * circuit.design.size * np.abs(weights)
    fixed = points / np.where(near, weights, 1)
    moving = (fixed - posture.pins[0].value) / posture.axis.value
    stretches = [run for run in runs(near) if len(run) > 1]
    return [fixed[run] for run in stretches], [moving[run] for run in stretches]


def _twist(origin: Any, axis: Any) -> tuple[Any, Any]:
    """Return the velocity of a link's point at the ground's origin, and the link's rate of turning."""
    spin = wedge(axis.value, axis.rate(1)) if isinstance(axis, Jet) else 0.0
    place, rate = origin.terms[:2] if isinstance(origin, Jet) else (origin, 0j)
    return rate - 1j * spin * place, spin
