"""Deltas: three legs whose rods stand for parallelograms, which keep the platform level."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.mates import Mate
from ...model.platform import SAME_POSE, Freedoms, State
from ...model.poses import Pose
from ...values import Booleans, Floats, as_length, cross, unit
from .design import LeggedPlatform
from .region import LegRegion
from .rod_leg import Side


@dataclass(frozen=True)
class Delta(LeggedPlatform):
    """A leg's rod runs between the middles of its parallelogram's short sides.

    `rod_spacing` is the length of those sides. It changes the parts, and not the kinematics.
    """

    rod_spacing: float | None = None

    FREEDOMS = Freedoms.TRANSLATION

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rod_spacing is not None:
            object.__setattr__(self, "rod_spacing", as_length(self.rod_spacing, "rod_spacing"))

    @property
    def sides(self) -> tuple[Side, Side]:
        """The two rods of each parallelogram."""
        rod, room = (
            min(leg.rod_length for leg in self.legs),
            np.linalg.norm(self.arms - np.roll(self.arms, 1, 0), axis=1),
        )
        spacing = self.rod_spacing or float(np.clip(1.2 * room.min(), 0.05 * rod, 0.2 * rod))
        return Side("A", -spacing / 2), Side("B", spacing / 2)

    @property
    def usual_side(self) -> int:
        return -1

    def rod_offsets(self, leg: Any) -> list[Floats]:
        """A parallelogram whose width is not given counts as one rod in its middle."""
        return [side.offset * leg.across for side in self.sides] if self.rod_spacing else super().rod_offsets(leg)

    @classmethod
    def body_names(cls) -> tuple[str, ...]:
        return tuple(name + side for name in super().body_names() for side in ("AB" if "Rod" in name else [""]))

    def leg_mates(self, number: int) -> list[Mate]:
        mates: list[Mate] = self.legs[number - 1].mates(number, self.sides)
        return mates

    def leg_frames(self, number: int, inputs: Floats, joints: Floats) -> dict[str, Pose]:
        frames: dict[str, Pose] = self.legs[number - 1].frames(number, inputs, joints, self.sides)
        return frames

    def nearest(self, positions: Floats, rotations: Floats) -> tuple[Floats, Floats]:
        return positions + 0 * rotations[..., 0], np.eye(3)

    def asks_too_much(self, positions: Floats, rotations: Floats) -> Booleans:
        turned = np.abs(rotations - np.eye(3)).max(axis=(-2, -1)) > SAME_POSE
        return np.asarray(turned | super().asks_too_much(positions, rotations))

    def region(self, rotation: Floats, z_min: float | None = None) -> LegRegion:
        return super().region(self._level(rotation), z_min)

    def vertex_space(self, leg: int, rotation: Floats) -> LegRegion:
        return super().vertex_space(leg, self._level(rotation))

    def other_poses(self, state: State) -> list[Pose]:
        """The tool point lies on three spheres, which meet again in its mirror image in the plane of their centres."""
        centres = [leg.drive(value).foot for leg, value in zip(self.legs, state.inputs, strict=True)] - self.arms
        normal = unit(cross(centres[1] - centres[0], centres[2] - centres[0]))
        return [Pose(state.positions - 2 * ((state.positions - centres[0]) @ normal) * normal, np.eye(3))]

    def _level(self, rotation: Floats) -> Floats:
        if self.asks_too_much(np.zeros(3), rotation):
            raise InputError("a delta's platform stays level; expected angles of zero")
        return np.eye(3)
