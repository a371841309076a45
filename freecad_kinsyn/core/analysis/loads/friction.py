"""Dry friction on a link that turns."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...numerics import screws
from ...values import Floats
from .moving import LinkMotion

_AT_REST = 1e-9  # rad/s


class Friction(NamedTuple):
    """A `torque` in N mm against the turning of a `link` in the base frame, at any speed. At rest there is none."""

    link: str
    torque: float

    def wrenches(self, motion: LinkMotion) -> Iterator[tuple[str, Floats]]:
        """Yield each link that it acts on, with the wrench."""
        spin = motion.twists[self.link][:3]
        speed = screws.length(spin)
        yield self.link, screws.couple(-self.torque * spin / np.where(speed > _AT_REST, speed, np.inf))
