"""A platform on five rods with a ball at each end. It has one freedom, and moves round a closed circuit."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...errors import InputError, UnreachableError
from ...model.bodies import Model
from ...model.mates import end, rod_mates
from ...model.poses import Pose
from ...numerics.linear import frame_about
from ...values import Triple, as_length, as_numbers, as_text, as_triple
from .circuit import Circuit, circuits

ROD_COUNT = 5
MOST_POSES = 50


class Rod(NamedTuple):
    """The centres of its balls, in the base frame and in the platform's, and the distance between them."""

    fixed: Triple
    moving: Triple
    length: float


@dataclass(frozen=True)
class FiveSs:
    """Five `legs`, and the `poses` that the platform is to go through, as x, y, z and a quaternion.

    It is assembled as near as it can be to the first, and sets out towards the second.
    """

    legs: tuple[Rod, ...]
    poses: tuple[tuple[float, ...], ...]
    name: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        if len(self.legs) != ROD_COUNT:
            raise InputError(f"legs: expected {ROD_COUNT}, got {len(self.legs)}")
        if not isinstance(self.poses, (list, tuple)) or not 0 < len(self.poses) <= MOST_POSES:
            raise InputError(f"poses: expected a list of 1 to {MOST_POSES}")
        for key in ("name", "note"):
            as_text(getattr(self, key), key)
        object.__setattr__(self, "poses", tuple(as_numbers(each, "poses", 7) for each in self.poses))
        if any(abs(math.hypot(*each[3:]) - 1) > 0.02 for each in self.poses):
            raise InputError("poses: expected x, y, z and a quaternion of length 1")
        if np.linalg.svd(np.diff([rod.moving for rod in self.legs], axis=0), compute_uv=False)[1] < 1e-9 * self.size:
            raise InputError("legs: the platform's balls are in one line, so it would spin freely")

    @property
    def size(self) -> float:
        """The longest rod."""
        return max(rod.length for rod in self.legs)

    @property
    def model(self) -> Model:
        """Its bodies and joints, of which none is an input."""
        return Model.of(
            mate
            for number, (fixed, moving, length) in enumerate(self.legs, start=1)
            for mate in rod_mates(end("Base", fixed), f"Rod{number}", length, end("Platform", moving))
        )

    def link_poses(self, platform: Pose) -> dict[str, Pose]:
        """Return where the links are. A rod's z axis runs from its fixed ball."""
        poses = {"Platform": platform}
        for number, (fixed, moving, _) in enumerate(self.legs, start=1):
            poses[f"Rod{number}"] = Pose(np.array(fixed), frame_about(platform.apply(moving) - fixed, (1, 0, 0)))
        return poses

    @cached_property
    def circuit(self) -> Circuit:
        """The one through the first pose."""
        if (found := circuits([self.legs], [self.poses])[0]) is None:
            raise UnreachableError(
                "the rods do not close near the first pose, or leave the platform two freedoms there"
            )
        return found


def checked_rod(fixed: object, moving: object, length: object) -> Rod:
    """Return a rod from a caller's values."""
    return Rod(as_triple(fixed, "fixed"), as_triple(moving, "moving"), as_length(length, "length"))
