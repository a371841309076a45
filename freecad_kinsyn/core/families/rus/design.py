"""The dimensions of a 6-RUS manipulator, also called a rotary Stewart platform."""

from __future__ import annotations

from dataclasses import dataclass

from ..legged.design import LeggedPlatform
from .leg import RusLeg


@dataclass(frozen=True)
class RusDesign(LeggedPlatform):
    """Six cranks and rods under one platform."""

    legs: tuple[RusLeg, ...]

    TYPE, LEG = "6-RUS", RusLeg
