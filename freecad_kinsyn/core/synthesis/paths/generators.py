"""A linkage that follows a path: its design, and how well it does."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...families.linkage.design import GROUND, PlanarLinkage, Slot, Turn
from ...values import Floats
from .constraints import FOUR_BAR, LEAST_TRANSMISSION, SLIDER_CRANK
from .loops import Loops
from .path import Path, segment_gaps

_BETWEEN = np.arange(1, 8) / 8  # the shares of the crank's step between two points at which the tracer is looked at


class PathGenerator(NamedTuple):
    """A linkage for a path, in millimetres and degrees.

    Attributes
    ----------
    type
        "four-bar" or "slider-crank".
    design
        In the path's frame, drawn at the first point. The crank is OA, the coupler ABP, and any rocker QB.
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
        Of the crank, the coupler, and the arm AP; and of the rocker and the ground, or the slider's offset.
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
    traced = Loops(loops.unknowns[:, None], between).traced()
    return np.asarray(np.abs(segment_gaps(traced, points[:-1], points[1:])).max(axis=(1, 2)))


def generators_of(loops: Loops, path: Path, full_turn: bool) -> tuple[PathGenerator, ...]:
    """Describe linkages that have been fitted to a path."""
    traced, stray, transmission = loops.traced(), strays(loops, path), loops.transmission(full_turn)
    turns_fully = loops.transmission(True) >= LEAST_TRANSMISSION
    found = []
    for row, joints in enumerate(loops.joints().tolist()):
        slides, distances = bool(loops.slides[row, 0]), np.abs(traced[row] - path.points)
        places = dict(zip("OABQP", (*joints, complex(traced[row, 0])), strict=True))
        links = {"crank": "OA", "coupler": "AB", "arm": "AP"}
        links |= {"offset": "OQ"} if slides else {"rocker": "QB", "ground": "OQ"}
        generator = PathGenerator(
            type=SLIDER_CRANK if slides else FOUR_BAR,
            design=_design(places, 1j * loops.placing[1][row, 0] if slides else None),
            inputs=np.degrees(loops.turns[row] - loops.turns[row, 0]),
            distances=distances,
            stray=float(max(stray[row], distances.max())),
            transmission=math.degrees(transmission[row]),
            full_turn=bool(turns_fully[row]),
            lengths={name: abs(places[ends[0]] - places[ends[1]]) for name, ends in links.items()},
        )
        found.append(generator)
    return tuple(found)


def _design(places: dict[str, complex], slide: complex | None) -> PlanarLinkage:
    """Return a four-bar, or a slider-crank if B is to `slide` in some direction."""
    links: dict[str, tuple[str, ...]] = {GROUND: ("O",), "crank": ("O", "A"), "coupler": ("A", "B", "P")}
    slots: tuple[Slot, ...] = ()
    if slide is None:
        links |= {GROUND: ("O", "Q"), "rocker": ("Q", "B")}
    else:
        slots = (Slot("B", GROUND, (slide.real / abs(slide), slide.imag / abs(slide))),)
    joints = {name: (places[name].real, places[name].imag) for points in links.values() for name in points}
    return PlanarLinkage(joints, links, (Turn("crank"),), slots, tracers=("P",))
