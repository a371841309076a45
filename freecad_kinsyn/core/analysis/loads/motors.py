"""A motor with its gearing, and where a motion asks more of it than its ratings allow."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from ...errors import InputError
from ...values import Floats, as_number

CONTINUOUS = "continuous effort"

_LARGEST = 1e15


@dataclass(frozen=True)
class Motor:
    """All figures are those at its own shaft, in N mm, rad/s and kg mm²; or for a linear motor in N, mm/s and kg.

    Attributes
    ----------
    peak, continuous
        The most effort at any moment, and as a root mean square.
    speed
        The most, which is that without load if there is a `stall` effort.
    stall
        While it drives, the effort is held under the straight line from this at rest to none at its `speed`.
    inertia
        Of its rotor.
    ratio
        How far it moves for a radian or a millimetre of its joint. The gearing has no losses.
    """

    peak: float | None = None
    continuous: float | None = None
    speed: float | None = None
    stall: float | None = None
    inertia: float = 0.0
    ratio: float = 1.0

    def __post_init__(self) -> None:
        for name, default in ((each.name, each.default) for each in fields(self)):
            if (value := getattr(self, name)) != default and as_number(value, name, _LARGEST) <= 0:
                raise InputError(f"{name}: expected more than 0, got {value:g}")
        if self.stall and not self.speed:
            raise InputError("stall: applies only with a speed")

    @property
    def reflected_inertia(self) -> float:
        """That of the rotor as the joint feels it, in kg mm² or kg."""
        return self.inertia * self.ratio**2

    def demands(self, rates: Floats, efforts: Floats, rms: float) -> dict[str, Floats]:
        """Return by rating the share of it that a joint's ``(n,)`` rates and efforts take. Over 1 exceeds it.

        The share of the continuous effort is that of the efforts' `rms`, and is the same in every row.
        """
        speeds, own = np.abs(rates) * self.ratio, np.abs(efforts) / self.ratio
        shares = {}
        if self.peak:
            shares["peak effort"] = own / self.peak
        if self.continuous:
            shares[CONTINUOUS] = np.full(len(own), rms / self.ratio / self.continuous)
        if self.speed:
            shares["speed"] = speeds / self.speed
        if self.stall and self.speed:
            shares["speed-torque line"] = own / self.stall + (rates * efforts > 0) * speeds / self.speed
        return shares
