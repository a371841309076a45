"""The dimensions of a 6-RUS manipulator, also called a rotary Stewart platform."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..errors import InputError
from ..motion.rotations import frame_about
from ..values import Floats, Triple, as_branch, as_direction, as_length, as_text, as_triple, unit
from .limits import Cone, Limit, as_range

LEG_COUNT = 6

_remembered_frame = lru_cache(maxsize=256)(frame_about)


@dataclass(frozen=True)
class RusLeg:
    """A motor, the crank it turns, and a rod from the crank's tip to the platform.

    Attributes
    ----------
    motor_centre
        The centre of the crank tip's circle, in the base frame (Bonev's O).
    motor_axis
        The motor angle is right-handed about it. Any length.
    crank_zero
        Its part normal to the axis is the crank's direction at a motor angle of zero.
    crank_length, rod_length
        Millimetres (Bonev's l1 and l2).
    platform_point
        The centre of the platform joint, in the platform frame (Bonev's B).
    branch
        +1 if the crank is ahead of the platform joint as the motor turns, -1 if behind (Bonev's delta).
    motor_range
        The lowest and the highest motor angle, in radians.
    crank_joint_cone
        For the rod's direction from the crank's tip, with x along the crank and z along the motor axis.
    platform_joint_cone
        For the rod's direction from the platform joint, in the platform frame.
    """

    motor_centre: Triple
    motor_axis: Triple
    crank_zero: Triple
    crank_length: float
    rod_length: float
    platform_point: Triple
    branch: int
    motor_range: tuple[float, float] | None = None
    crank_joint_cone: Cone | None = None
    platform_joint_cone: Cone | None = None

    def __post_init__(self) -> None:
        for check, names in (
            (as_triple, ("motor_centre", "platform_point")),
            (as_direction, ("motor_axis", "crank_zero")),
            (as_length, ("crank_length", "rod_length")),
        ):
            for name in names:
                object.__setattr__(self, name, check(getattr(self, name), name))
        if np.linalg.norm(np.cross(unit(self.motor_axis), unit(self.crank_zero))) < 1e-6:
            raise InputError("crank_zero: expected a direction across motor_axis, got one along it")
        object.__setattr__(self, "branch", as_branch(self.branch))
        if self.motor_range is not None:
            object.__setattr__(self, "motor_range", as_range(self.motor_range, "motor_range"))

    @property
    def motor_frame(self) -> Floats:
        """The rotation whose x column is the crank at zero and whose z column is the motor axis."""
        return _remembered_frame(self.motor_axis, self.crank_zero).copy()

    @property
    def reach(self) -> float:
        """The length of the leg when it is stretched."""
        return self.crank_length + self.rod_length

    @property
    def motor_stops(self) -> tuple[float, float] | None:
        """The motor's range, unless it is a whole turn or more."""
        low, high = self.motor_range or (0, math.tau)
        return (low, high) if high - low < math.tau - 1e-9 else None

    @property
    def cones(self) -> dict[Limit, Cone]:
        """The joints' cones that forbid some direction."""
        cones = {Limit.CRANK_JOINT: self.crank_joint_cone, Limit.PLATFORM_JOINT: self.platform_joint_cone}
        return {limit: cone for limit, cone in cones.items() if cone and cone.half_angle < math.pi - 1e-9}

    @property
    def limited(self) -> bool:
        """Whether anything but its lengths restricts the leg."""
        return bool(self.motor_stops or self.cones)


@dataclass(frozen=True)
class RusDesign:
    """Six legs, which may all differ, under one platform.

    Attributes
    ----------
    legs
    home
        The tool point's rest position, at zero rotation. If None, `home_position` chooses one.
    tool_point
        In the platform frame. Positions and workspaces are this point's, and rotations are about it.
    name, note
        Free text.
    """

    legs: tuple[RusLeg, ...]
    home: Triple | None = None
    tool_point: Triple = (0.0, 0.0, 0.0)
    name: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "legs", tuple(self.legs))
        if len(self.legs) != LEG_COUNT:
            raise InputError(f"legs: expected {LEG_COUNT}, got {len(self.legs)}")
        if self.home is not None:
            object.__setattr__(self, "home", as_triple(self.home, "home"))
        object.__setattr__(self, "tool_point", as_triple(self.tool_point, "tool_point"))
        for name in ("name", "note"):
            as_text(getattr(self, name), name)

    @property
    def size(self) -> float:
        """The longest reach of a leg, which tolerances are relative to."""
        return max(leg.reach for leg in self.legs)

    @property
    def arms(self) -> Floats:
        """The vectors from the tool point to the platform joints, in the platform frame, ``(6, 3)``."""
        return np.asarray(np.subtract([leg.platform_point for leg in self.legs], self.tool_point))
