"""Legs whose actuator moves the foot of a rod of fixed length."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.leg import Leg
from ...model.mates import Mate, end, rod_mates
from ...model.poses import Pose
from ...numerics.linear import frame_about
from ...values import Floats


@dataclass(frozen=True)
class Side:
    """One of the rods that stand for a leg's: its name's `suffix`, and its `offset` along the leg's `across`."""

    suffix: str = ""
    offset: float = 0.0


_ALONE = (Side(),)


class RodLeg(Leg):
    """A rod's frame starts at the foot, with z along the rod. It has a ball at both ends, and so is free to spin."""

    rod_length: float

    @property
    @abstractmethod
    def across(self) -> Floats:
        """The unit vector, in the base frame, along the short sides of a parallelogram that would replace the rod."""

    @abstractmethod
    def drive_mates(self, number: int) -> list[Mate]:
        """Return the joints from the base to the body that carries the foot."""

    @abstractmethod
    def drive_frames(self, number: int, inputs: Floats) -> dict[str, Pose]:
        """Return where those bodies are."""

    def mates(self, number: int, sides: Sequence[Side] = _ALONE) -> list[Mate]:
        mates, (link, foot) = self.drive_mates(number), self.foot(number)
        across = self.across @ self.drive_frames(number, np.zeros(()))[link].rotation
        for side in sides:
            start = end(link, foot.position + side.offset * across)
            stop = end("Platform", self.platform_point + side.offset * self.across)
            mates += rod_mates(start, f"Rod{number}{side.suffix}", self.rod_length, stop)
        return mates

    def frames(self, number: int, inputs: Floats, joints: Floats, sides: Sequence[Side] = _ALONE) -> dict[str, Pose]:
        feet = self.drive(inputs).foot
        rotations = frame_about(joints - feet + [0, 0, 1e-100], self.across)
        rods = {f"Rod{number}{side.suffix}": Pose(feet + side.offset * self.across, rotations) for side in sides}
        return self.drive_frames(number, inputs) | rods
