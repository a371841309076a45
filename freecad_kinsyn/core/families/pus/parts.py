"""The hardware of a 6-PUS or a linear delta."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...model.colliders import BASE, Collider, Hardware, Plate, bar
from ...numerics.linear import frame_about
from ...values import Floats
from ..legged.design import LeggedPlatform
from ..legged.parts import LeggedParts
from ..parts import check_diameter

RAIL, CARRIAGE, BEHIND = 1.2, 2.0, 3.9
"""Half the width of each, and from the ball to the middle of both."""

CARRIAGE_END, POST = 2.5, 1.8
_STEEP = 0.9  # the sine of a slope at which a rail stands on its lower end alone


class SliderParts(LeggedParts):
    """Rails on posts from a plate that is out of the platform's way: a bed just under z = 0 if it can be.

    Attributes
    ----------
    frames
        For each leg, z is along the rail. That lies behind its ball on x, on the side that the rod leans away from.
    travels
        The rails' ends along z.
    feet
        The tops of the posts.
    base
    crown
        The plate that joins the tops of upright rails between which the platform hangs, if they are such.
    """

    def __init__(self, design: LeggedPlatform, hardware: Hardware) -> None:
        super().__init__(design, hardware)
        size, rod, self.frames, self.travels, ends = self.size, min(leg.rod_length for leg in design.legs), [], [], []
        for leg, at, along in zip(design.legs, design.home_state.inputs, self._rods_at_home(), strict=True):
            self.frames.append(frame := frame_about(leg.rail_axis, -leg.rail_frame[:, 0] if self.is_delta else -along))
            self.travels.append(travel := np.add(leg.stops or (at - rod / 2, at + rod / 2), (-4 * size, 4 * size)))
            ends.append(leg.rail_origin + BEHIND * size * frame[:, 0] + np.outer(travel, frame[:, 2]))
        rails, height = np.array(ends), np.add(design.home_position, design.arms)[:, 2].mean()
        up = 1 if height > min(rails[..., 2].min(), 0) else -1
        self._rails = rails = np.take_along_axis(rails, np.argsort(up * rails[..., 2:], axis=1), axis=1)
        steep = np.abs(np.diff(rails[..., 2]))[:, 0] > _STEEP * np.linalg.norm(rails[:, 1] - rails[:, 0], axis=1)
        feet, tops = np.vstack([rails[:, 0], rails[~steep, 1]]), rails[:, 1, 2]
        face = up * ((up * feet[:, 2]).min() - 3 * size)
        face = min(face, -size / 20) if up > 0 else face
        self.feet = np.unique(feet.round(6), axis=0)
        self.base = Plate(feet[:, :2], 4 * size, face - 1.5 * up * size, face)
        is_crowned = up > 0 and steep.all() and np.ptp(tops) < size / 2 and height < rails[..., 2].mean()
        self.crown = Plate(rails[:, 1, :2], 4 * size, tops.min() - size / 2, tops.min() + size) if is_crowned else None

    def _rods_at_home(self) -> Floats:
        return self.design.home_state.velocities.forces

    def base_fittings(self) -> tuple[Plate, dict[str, Floats]]:
        return self.base, {"rail post": self.feet}

    def _size(self, given: float | None) -> float:
        rod = min(leg.rod_length for leg in self.design.legs)
        check_diameter(size := given or self._suggested(0.028 * rod), rod / 5)
        return size

    def _base(self) -> Iterator[Collider]:
        yield from (self._spots.base_plate(plate) for plate in (self.base, self.crown) if plate)
        for number, (start, stop) in enumerate(self._rails, start=1):
            yield self._spots.post(f"rail {number}", start, stop, math.sqrt(2) * RAIL * self.size, number)
        for foot in self.feet:
            yield self._spots.post(BASE, foot, (*foot[:2], self.base.top), POST * self.size)

    def _drive(self, number: int, foot: Floats) -> Iterator[Collider]:
        offsets = self.size * np.array([(BEHIND, 0, -CARRIAGE_END), (BEHIND, 0, CARRIAGE_END)])
        start, stop = foot + self._spots.on_base(offsets @ self.frames[number - 1].T)
        slider = bar(f"slider {number}", f"Slider{number}", start, stop, math.sqrt(2) * CARRIAGE * self.size, number)
        yield slider._replace(excused=(f"rail {number}", BASE))
