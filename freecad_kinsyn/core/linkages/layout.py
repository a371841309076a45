"""A planar four-bar as plates on layers, stacked so that no two parts ever meet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..motion.linkage import Joint, Linkage, Seat
from ..numerics.plane import Points, inner, wedge
from .circuits import Circuit
from .planar_bars import PlanarBar, Side

_HERE = 0j, 1 + 0j
_PLACES = np.linspace(0, 1, 721)


def link_width(design: PlanarBar) -> float:
    """Return a width that suits the linkage, and leaves room between the bores of its shortest link."""
    lengths = [abs(side.arm) for side in design.sides if side.arm.real] + [design.span or design.size]
    return min(design.size / 8, 0.6 * min(lengths))


def layout(design: PlanarBar, circuits: Sequence[Circuit], width: float) -> Linkage:
    """Return the links and joints, for moving around some circuits.

    If the second side's bearing would be in the way of the links below it, as in a drag link, that side hangs from
    a "Bridge" above them all, which stands on two posts outside everything that moves.
    """
    postures: list[Any] = [circuit.at(_PLACES)[0] for circuit in circuits]
    first, second = ("Output", "Input") if design.backwards else ("Input", "Output")
    mark, (near, far) = complex(*design.coupler_point[:2]), design.sides

    def gathered(read: Any) -> Any:
        return np.concatenate([read(posture).value for posture in postures])

    start, stop, point = (
        gathered(lambda p: p.pins[0]),
        gathered(lambda p: p.pins[1]),
        gathered(lambda p: p.point(design.coupler_point)),
    )
    corners = (start, start if design.span is None else stop, point)
    travels = [
        _travel(gathered(lambda p, k=k: p.variables[k])) if side.rail else None for k, side in enumerate(design.sides)
    ]
    if far.rail:  # the slider shares the first link's layer
        rail = [far.pin(np.array(end)) for end in travels[1] or ()]
        room = 0.0 if near.rail else min(_gap(stop, 0j, start) - 1.1 * width, _gap(0j, *rail) - 1.3 * width)
    else:  # the bearing's post passes the first link and the coupler
        post = 0.7 if design.backwards else 0.35
        room = (
            min(_gap(far.origin, 0j, start), _hull_gap(far.origin, corners), abs(far.origin) - 0.2 * width)
            - (0.6 + post) * width
        )
    layers = {"Ground": 0, first: 1, "Coupler": 2, second: 1 if far.rail and room > 0 else 3}

    joints = [
        _grounded("Ground", first, near, travels[0], layers),
        _pin(Seat(first, (near.arm, 1)), Seat("Coupler", _HERE), layers),
    ]
    swept = [*corners, stop]
    if design.span is None:
        along = _travel(gathered(lambda p: p.relative[2]))
        joints.append(Joint(Seat(second, (far.arm, 1)), Seat("Coupler", _HERE), along))
        swept += [stop + gathered(lambda p: p.axis) * end for end in along]
    else:
        joints.append(_pin(Seat("Coupler", (design.span + 0j, 1)), Seat(second, (far.arm, 1)), layers))
    if room <= 0:
        layers["Bridge"] = 4
        outwards = far.rail or 1 + 0j
        reach = max(inner(outwards, np.concatenate(swept) - far.origin).max(), 0) + 1.5 * width
        for foot in (far.origin + outwards * complex(reach, side * width / 2) for side in (1, -1)):
            joints.append(Joint(Seat("Ground", (foot, 1)), Seat("Bridge", (foot, 1))))
    joints.append(_grounded("Ground" if room > 0 else "Bridge", second, far, travels[1], layers))
    driven = -1 if design.backwards else 0
    joints[driven] = joints[driven]._replace(actuator="Actuator")
    return Linkage(layers, tuple(joints), (("Coupler", mark),))


def _travel(values: Any) -> tuple[float, float]:
    return float(values.min()), float(values.max())


def _pin(one: Seat, other: Seat, layers: dict[str, int]) -> Joint:
    lower, upper = sorted((one, other), key=lambda seat: layers[seat.link])
    return Joint(lower, upper)


def _grounded(ground: str, link: str, side: Side, travel: tuple[float, float] | None, layers: dict[str, int]) -> Joint:
    seats = Seat(ground, (side.origin, side.rail or 1)), Seat(link, _HERE)
    return Joint(*seats, travel) if travel else _pin(*seats, layers)


def _gap(points: Any, starts: Any, stops: Any) -> float:
    """Return the least distance between points and their segments."""
    steps, offsets = stops - starts, points - starts
    return float(np.min(np.abs(offsets - steps * np.clip(inner(steps, offsets) / (np.abs(steps) ** 2 + 1e-300), 0, 1))))


def _hull_gap(point: complex, corners: tuple[Points, Points, Points]) -> float:
    edges = list(zip(corners, (*corners[1:], corners[0]), strict=True))
    turns = np.array([wedge(stop - start, point - start) for start, stop in edges])
    inside = (turns > 0).all(axis=0) | (turns < 0).all(axis=0)
    return 0.0 if inside.any() else min(_gap(point, *edge) for edge in edges)
