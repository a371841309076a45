"""Where a rigid body is."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..values import Floats


@dataclass(frozen=True, eq=False)
class Pose:
    """Maps body to world: ``world = position + rotation @ body``."""

    position: Floats
    rotation: Floats

    def apply(self, points: ArrayLike) -> Floats:
        """Return ``(..., 3)`` points of the body in the world."""
        return np.asarray(self.position + np.asarray(points) @ self.rotation.T)
