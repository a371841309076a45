"""A planar four-bar as plates on layers, stacked so that no two parts ever meet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...model.linkage import Joint, Linkage, Seat
from ...numerics.plane.points import Points, hull_distance, inner, segment_distance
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
    motion, (near, far) = _Motion.of(design, circuits), design.sides
    first, second = design.side_names
    bridged = not _has_room(design, motion, width)
    layers = {"Ground": 0, first: 1, "Coupler": 2, second: 1 if far.rail and not bridged else 3}
    joints = [
        _grounded("Ground", first, near, motion.travels[0], layers),
        _pin(Seat(first, (near.arm, 1)), Seat("Coupler", _HERE), layers),
    ]
    if design.span is None:
        joints.append(Joint(Seat(second, (far.arm, 1)), Seat("Coupler", _HERE), motion.travels[2]))
    else:
        joints.append(_pin(Seat("Coupler", (design.span + 0j, 1)), Seat(second, (far.arm, 1)), layers))
    if bridged:
        layers["Bridge"], outwards = 4, far.rail or 1 + 0j
        reach = max(inner(outwards, motion.swept - far.origin).max(), 0) + 1.5 * width
        for foot in (far.origin + outwards * complex(reach, side * width / 2) for side in (1, -1)):
            joints.append(Joint(Seat("Ground", (foot, 1)), Seat("Bridge", (foot, 1))))
    joints.append(_grounded("Bridge" if bridged else "Ground", second, far, motion.travels[1], layers))
    driven = -1 if design.backwards else 0
    joints[driven] = joints[driven]._replace(actuator="Actuator")
    return Linkage(layers, tuple(joints), (("Coupler", complex(*design.coupler_point[:2])),))


class _Motion(NamedTuple):
    """The coupler's corners at many places, the travels of the two sides and of a lever's block, and all that moves."""

    corners: tuple[Points, Points, Points]
    travels: list[tuple[float, float] | None]
    swept: Points

    @classmethod
    def of(cls, design: PlanarBar, circuits: Sequence[Circuit]) -> _Motion:
        postures: list[Any] = [circuit.at(_PLACES)[0] for circuit in circuits]
        jets = ([*p.pins, p.point(design.coupler_point), p.axis, *p.variables, p.relative[2]] for p in postures)
        start, stop, point, axis, *variables = (
            np.concatenate([jet.value for jet in each]) for each in zip(*jets, strict=True)
        )
        slides = (*(side.rail is not None for side in design.sides), design.span is None)
        travels = [_travel(values) if own else None for values, own in zip(variables, slides, strict=True)]
        swept = np.concatenate([start, stop, point, *(stop + axis * end for end in travels[2] or ())])
        return cls((start, stop if design.span else start, point), travels, swept)


def _has_room(design: PlanarBar, motion: _Motion, width: float) -> bool:
    """Tell whether the second side can stand on the ground."""
    (near, far), (start, stop, _) = design.sides, motion.corners
    if far.rail:  # the slider would share the first link's layer
        rail = [far.pin(np.array(end)) for end in motion.travels[1] or ()]
        to_link, to_pivot = segment_distance(stop, 0j, start), segment_distance(0j, *rail)
        return not near.rail and to_link > 1.1 * width and to_pivot > 1.3 * width
    # The bearing's post, or the motor, would pass the first link and the coupler.
    to_link, to_coupler = segment_distance(far.origin, 0j, start), hull_distance(far.origin, np.array(motion.corners))
    gap = min(to_link, to_coupler, abs(far.origin) - 0.2 * width)
    return gap > (1.3 if design.backwards else 0.95) * width


def _travel(values: Any) -> tuple[float, float]:
    return float(values.min()), float(values.max())


def _pin(one: Seat, other: Seat, layers: dict[str, int]) -> Joint:
    lower, upper = sorted((one, other), key=lambda seat: layers[seat.link])
    return Joint(lower, upper)


def _grounded(ground: str, link: str, side: Side, travel: tuple[float, float] | None, layers: dict[str, int]) -> Joint:
    seats = Seat(ground, (side.origin, side.rail or 1)), Seat(link, _HERE)
    return Joint(*seats, travel) if travel else _pin(*seats, layers)
