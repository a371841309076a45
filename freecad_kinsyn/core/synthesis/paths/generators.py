"""A linkage that follows a path: its design, and how well it does."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...families.linkage.design import GROUND, PlanarLinkage, Slot, Turn
from ...numerics.plane.points import segment_gaps
from ...values import Floats
from .constraints import FOUR_BAR, LEAST_TRANSMISSION, SIX_BAR, SLIDER_CRANK
from .loops import Loops
from .path import Path
from .six_bars import SixBars

_LINKS = {
    FOUR_BAR: {GROUND: "OQ", "crank": "OA", "coupler": "ABP", "rocker": "QB"},
    SLIDER_CRANK: {GROUND: "O", "crank": "OA", "coupler": "ABP"},
    SIX_BAR: {GROUND: "OQR", "crank": "OA", "coupler": "ABC", "rocker": "QB", "link": "CDP", "lever": "RD"},
}
_LOOP = {"crank": "OA", "coupler": "AB", "rocker": "QB", "ground": "OQ"}
_LENGTHS = {
    FOUR_BAR: _LOOP | {"arm": "AP"},
    SLIDER_CRANK: {"crank": "OA", "coupler": "AB", "offset": "OQ", "arm": "AP"},
    SIX_BAR: _LOOP | {"link": "CD", "lever": "RD", "arm": "CP"},
}
_BETWEEN = np.arange(1, 8) / 8  # the shares of the crank's step between two points at which the tracer is looked at


class PathGenerator(NamedTuple):
    """A linkage for a path, in millimetres and degrees.

    Attributes
    ----------
    type
        "four-bar", "slider-crank" or "six-bar".
    design
        In the path's frame, drawn at the first point. The crank is OA, and the tracer P.
    inputs
        The crank's anticlockwise turn from there to each point.
    distances
        From the tracer P to each point, at those inputs.
    stray
        The tracer's greatest distance from the straight line between one point and the next. It is sampled.
    transmission
        The least acute angle, over the whole turn if the crank must make one, and else over the inputs.
    full_turn
        Whether the crank can turn fully.
    lengths
        Of each link between its pins, of the arm that carries P, and of any slider's offset.
    """

    type: str
    design: PlanarLinkage
    inputs: Floats
    distances: Floats
    stray: float
    transmission: float
    full_turn: bool
    lengths: dict[str, float]

    @property
    def error(self) -> float:
        """The sum of the squared distances."""
        return float(self.distances @ self.distances)


def strays(loops: Loops, path: Path) -> Floats:
    """Return the greatest distance of each tracer from the straight line between one point and the next."""
    points, turns = path.points, loops.turns
    if path.closed:
        points, turns = np.append(points, points[0]), np.hstack([turns, turns[:, :1] + math.tau * loops.sense])
    between = turns[:, None, :-1] + _BETWEEN[:, None] * np.diff(turns)[:, None]
    traced = replace(loops, unknowns=loops.unknowns[:, None], turns=between).traced()
    return np.asarray(np.abs(segment_gaps(traced, points[:-1], points[1:])).max(axis=(1, 2)))


def generators_of(loops: Loops, path: Path, full_turn: bool) -> list[PathGenerator]:
    """Describe linkages that have been fitted to a path."""
    traced, stray, transmission = loops.traced(), strays(loops, path), loops.transmission(full_turn)
    turns_fully = loops.transmission(True) >= LEAST_TRANSMISSION
    found = []
    for row, joints in enumerate(loops.joints().tolist()):
        kind = SIX_BAR if isinstance(loops, SixBars) else SLIDER_CRANK if loops.slides[row, 0] else FOUR_BAR
        places = dict(zip("OABQCDR", joints, strict=False)) | {"P": complex(traced[row, 0])}
        distances = np.abs(traced[row] - path.points)
        generator = PathGenerator(
            type=kind,
            design=_design(kind, places, complex(loops.placing[1][row, 0])),
            inputs=np.degrees(loops.turns[row] - loops.turns[row, 0]),
            distances=distances,
            stray=float(max(stray[row], distances.max())),
            transmission=math.degrees(transmission[row]),
            full_turn=bool(turns_fully[row]),
            lengths={name: abs(places[ends[0]] - places[ends[1]]) for name, ends in _LENGTHS[kind].items()},
        )
        found.append(generator)
    return found


def _design(kind: str, places: dict[str, complex], x_axis: complex) -> PlanarLinkage:
    """Return a type of linkage with its joints at some places. A slide is square to the x axis of its own frame."""
    links = {name: tuple(points) for name, points in _LINKS[kind].items()}
    joints = {name: (places[name].real, places[name].imag) for points in links.values() for name in points}
    slide = Slot("B", GROUND, (-x_axis.imag / abs(x_axis), x_axis.real / abs(x_axis)))
    return PlanarLinkage(joints, links, (Turn("crank"),), (slide,) * (kind == SLIDER_CRANK), tracers=("P",))
