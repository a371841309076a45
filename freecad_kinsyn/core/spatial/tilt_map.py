"""How far a zero-torsion platform can tilt at one height, and how far its centre then moves sideways."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..values import Floats
from .zero_torsion import ZeroTorsion
from .zero_torsion_kinematics import Stance, guaranteed_tilt, reachable_tilts

AZIMUTHS = np.radians(np.arange(0, 361, 2))
_THIRD = (len(AZIMUTHS) - 1) // 3


@dataclass(frozen=True)
class TiltMap:
    """Tilting from level ends at a joint's limit and, if it is to `stop_at_singularities`, at the first of those."""

    design: ZeroTorsion
    height: float
    stop_at_singularities: bool = True

    @cached_property
    def reach(self) -> Floats:
        """The tilt at each of `AZIMUTHS`, which repeats every third of a turn."""
        found = reachable_tilts(self.design, AZIMUTHS[:_THIRD], self.height, self.stop_at_singularities)
        return np.resize(found.tilts, len(AZIMUTHS))

    @cached_property
    def guaranteed(self) -> tuple[float, float, str]:
        """The tilt that every azimuth allows, the azimuth that allows no more, and what ends it there."""
        return guaranteed_tilt(self.design, self.height, self.stop_at_singularities)

    @cached_property
    def grid(self) -> Stance:
        """The platform at each azimuth, at 25 tilts from level to the reach."""
        return Stance(self.design, AZIMUTHS[:, None], np.outer(self.reach, np.linspace(0, 1, 25)), self.height)

    @property
    def sideways(self) -> Floats:
        """The centre's distance from the z axis, over the grid."""
        return np.asarray(np.linalg.norm(self.grid.centres[..., :2], axis=-1))

    def rings(self) -> dict[float, Floats]:
        """Return the centre's paths as the azimuth goes round, by tilts in round degrees and the guaranteed one."""
        most = float(np.degrees(self.guaranteed[0]))
        step = next(each for each in (0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 45) if most < 5.001 * each)
        tilts = [*np.arange(step, most - step / 4, step).round(1).tolist(), most]
        return {tilt: Stance(self.design, AZIMUTHS, np.radians(tilt), self.height).centres for tilt in tilts}
