"""The hardware of a 6-RUS or a rotary delta."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ...model.colliders import BASE, Collider, Hardware, Plate, bar
from ...values import Floats, unit
from ..legged.design import LeggedPlatform
from ..legged.parts import LeggedParts
from ..parts import check_diameter

# Along a motor's axis, from the plane of the crank's ball towards the motor:
CRANK_FACE, CRANK_BACK, MOTOR_FACE = 1.6, 2.4, 2.7
SHAFT, POST = 0.5, 1.4
"""Radii."""


class CrankParts(LeggedParts):
    """Motors on posts from a plate. A hexapod's plate is clear of the cranks' whole circles.

    Attributes
    ----------
    steps
        For each leg, the `size` along its motor's axis towards the motor.
    crank_radius
        Half a crank's width.
    motors
        Each in its motor's frame.
    seats
        The middle of each, where its post ends.
    base
    """

    def __init__(self, design: LeggedPlatform, hardware: Hardware) -> None:
        super().__init__(design, hardware)
        size, up, axes = self.size, math.copysign(1, self.rise), unit([leg.motor_axis for leg in design.legs])
        # Each motor stands on the side of its crank that the rod leans away from.
        leans = [span @ leg.motor_axis for leg, span in zip(design.legs, self._rods_at_home(), strict=True)]
        self.steps = [-math.copysign(size, 0 if self.is_delta else lean) for lean in leans]
        width = design.link_diameters and design.link_diameters.crank
        self.crank_radius = max(width / 2, 1.3 * SHAFT * size) if width else 1.1 * size
        radius, length = (hardware.motor_diameter or 4.4 * size) / 2, hardware.motor_length or 4.5 * size
        for key, given, least in (("motor_diameter", 2 * radius, 2 * size), ("motor_length", length, 2.4 * size)):
            if given < least:
                raise InputError(f"{key}: expected at least {least:.4g} mm with rods of {size:.4g} mm, got {given:g}")
        back = MOTOR_FACE + length / size
        self.motors = [Plate(np.zeros((1, 2)), radius, MOTOR_FACE * step, back * step) for step in self.steps]

        centres = np.array([leg.motor_centre for leg in design.legs])
        self.seats = centres + axes * np.array(self.steps)[:, None] * (MOTOR_FACE + back) / 2
        sweeps = np.hypot(axes[:, 0], axes[:, 1]) * [leg.crank_length for leg in design.legs] * (not self.is_delta)
        top = up * min(
            (up * centres[:, 2] - sweeps).min() - 2 * size, (up * self.seats[:, 2]).min() - radius - 1.8 * size
        )
        self.base = Plate(np.vstack([self.seats, centres])[:, :2], 3 * size, top - 1.2 * self.rise, top)

    @property
    def sizes(self) -> dict[str, float]:
        motor = self.motors[0]
        of_motor = {"motor_diameter": 2 * motor.margin, "motor_length": abs(motor.top - motor.bottom)}
        return super().sizes | of_motor | {"crank_diameter": 2 * self.crank_radius}

    def base_fittings(self) -> tuple[Plate, dict[str, Floats]]:
        return self.base, {"motor post": self.seats}

    def _size(self, given: float | None) -> float:
        legs = self.design.legs
        crank, rod = min(leg.crank_length for leg in legs), min(leg.rod_length for leg in legs)
        check_diameter(size := given or self._suggested(min(0.22 * crank, 0.04 * rod)), min(crank / 2, rod / 5))
        return size

    def _base(self) -> Iterator[Collider]:
        yield self._spots.base_plate(self.base)
        for number, (leg, motor, seat) in enumerate(zip(self.design.legs, self.motors, self.seats, strict=True), 1):
            name = f"motor {number}"
            yield self._spots.base_plate(motor, name, leg.motor_centre, leg.motor_frame)._replace(leg=number)
            yield self._spots.post(name, seat, (*seat[:2], self.base.top), POST * self.size, number)

    def _drive(self, number: int, foot: Floats) -> Iterator[Collider]:
        """A hexapod's arm is beside its ball, and a delta's between its two."""
        leg, step = self.design.legs[number - 1], self.steps[number - 1]
        middle, half = (0, 0.6) if self.is_delta else ((CRANK_FACE + CRANK_BACK) / 2, (CRANK_BACK - CRANK_FACE) / 2)
        aside, radius = self._spots.on_base(middle * step * leg.across), math.hypot(self.crank_radius, half * self.size)
        ends = self._spots.on_base(leg.motor_centre) + aside, foot + aside
        crank = bar(f"crank {number}", f"Crank{number}", *ends, radius, number)
        yield crank._replace(mounts=(BASE,), excused=(f"motor {number}",))
