"""A job for a machine: every position of a region at each of some orientations, and what each pose must keep."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model.colliders import Hardware
from ..model.enclosure import PoseBoxes
from ..model.limits import COLLISION, TYPE_2, Cause
from ..model.manipulator import Freedoms, Manipulator, Posed
from ..model.pose_sets import Chart, Positions, Turns
from ..numerics.affine import Affine
from ..values import Booleans, Floats, as_number
from .collisions import Collisions, collisions_of
from .duty import Duty

_ROUNDING = 1e-12  # a pose on a limit keeps it


@dataclass(frozen=True)
class Requirement:
    """The `region` is about an offset from home. Parts must keep a `clearance`, but for those of one leg.

    Any `duty` is asked for in all its poses.
    """

    region: Positions
    orientations: Turns = field(default_factory=Turns)
    clearance: float = 0.0
    duty: Duty | None = None

    def __post_init__(self) -> None:
        if (clearance := as_number(self.clearance, "clearance")) < 0:
            raise InputError(f"clearance: expected 0 mm or more, got {clearance:g}")
        object.__setattr__(self, "clearance", clearance)

    @cached_property
    def chart(self) -> Chart:
        """The coordinates of its poses."""
        return Chart([*self.region.axes, *self.orientations.axes])

    def poses(self, places: Floats) -> tuple[Floats, Floats]:
        """Return the offsets from home and the rotations at ``(..., d)`` places of that."""
        _, *values = np.broadcast_arrays(places.sum(axis=-1), *self.chart.values(np.moveaxis(places, -1, 0)))
        return np.stack(self.region.offset(*values[:3]), axis=-1), self.orientations.rotations(values[3:])


class Margins(NamedTuple):
    """The ``(..., k)`` pure `numbers` that are left to each of some `causes`. A pose fails where one is negative."""

    causes: list[Cause]
    numbers: Floats

    @property
    def fail(self) -> Booleans:
        """Which poses do."""
        return np.asarray(~(self.numbers > -_ROUNDING).all(axis=-1))


@dataclass(frozen=True, eq=False)
class Trial:
    """A `machine` put to a `requirement`. Its parts have some `hardware`, or else are its design's links alone."""

    machine: Manipulator
    requirement: Requirement
    hardware: Hardware | None = None

    @cached_property
    def collisions(self) -> Collisions:
        """Between those."""
        collisions = collisions_of(self.machine, self.hardware, self.requirement.clearance)
        if self.requirement.clearance and not collisions:
            raise InputError(f"clearance: this {self.machine.TYPE} gives its links no diameter to keep one between")
        return collisions

    @cached_property
    def side(self) -> float:
        """The determinant at home. If the legs do not close there, it is that at the requirement's centre."""
        home, centre = self.machine.home_state, np.zeros(len(self.requirement.chart.free))
        determinant = float((home if home.closes.all() else self.state(centre)).determinant)
        return determinant if abs(determinant) > 1e-12 else 0.0

    def asked(self, places: Floats) -> tuple[Floats, Floats]:
        """Return the positions, in the base frame, and the rotations at ``(..., d)`` places."""
        offsets, rotations = self.requirement.poses(places)
        return offsets + self.machine.home_position, rotations

    def state(self, places: Floats) -> Posed:
        """Close the legs there."""
        return self.machine.state(*self.machine.nearest(*self.asked(places)))

    def margins(self, places: Floats, within: float = np.inf) -> Margins:
        """Return those of every condition: closing, the joints' limits, Type 2 and collisions, in that order.

        That of collisions need not be found where it is over `within`.
        """
        state, size = self.state(places), self.machine.size
        numbers = state.closing | {
            cause: margin / size if state.is_length(cause) else margin for cause, margin in state.margins.items()
        }
        numbers[TYPE_2] = state.determinant / self.side if self.side else np.full(places.shape[:-1], -1.0)
        if self.collisions:
            numbers[COLLISION] = self.collisions.margins(state, within * size)[0] / size
        return Margins(list(numbers), np.stack(list(numbers.values()), axis=-1))

    def fails(self, places: Floats) -> Booleans:
        """Tell which places do."""
        return self.margins(places, within=1e-9).fail

    def named(self, cause: Cause, place: Floats) -> Cause:
        """Return a cause at one place. A collision gets the names of its parts."""
        if cause != COLLISION:
            return cause
        return self.collisions.cause(int(self.collisions.margins(self.state(place))[1]))

    def boxes(self, lows: Floats, highs: Floats) -> PoseBoxes:
        """Return the poses over boxes of places, which have ``(d, n)`` corners."""
        places = Affine.variables(lows, highs)
        values, zero = self.requirement.chart.values(places), 0 * places[0]
        offset = self.requirement.region.offset(*values[:3])
        rows = self.requirement.orientations.rows(values[3:], self.machine.FREEDOMS is not Freedoms.TILT_AND_PLUNGE)
        axes = [Affine.stack([zero + each for each in column]) for column in zip(*rows, strict=True)]
        return PoseBoxes(
            Affine.stack([zero + each for each in offset]) + self.machine.home_position, Affine.stack(axes)
        )
