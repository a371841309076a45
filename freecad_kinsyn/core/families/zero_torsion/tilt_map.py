"""How far a zero-torsion platform can tilt at one height, and how far its centre then moves sideways."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...analysis.data_sheet import RaySearch
from ...model.limits import Limit
from ...values import Floats
from .design import ZeroTorsion
from .stance import FAULTS, Stance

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
        return np.resize([reach.amount for reach in self._search.tilting(AZIMUTHS[:_THIRD])], len(AZIMUTHS))

    @cached_property
    def guaranteed(self) -> tuple[float, float, str]:
        """The tilt that every azimuth allows, the azimuth that allows no more, and what ends it there."""
        low, high = 0.0, np.pi / 3  # the rest are its mirror images
        for count in (31, 11, 11, 11):
            reaches = self._search.tilting(azimuths := np.linspace(low, high, count))
            tilts = np.array([reach.amount for reach in reaches])
            worst = int(np.argmax(tilts < tilts.min() + 1e-9))
            low, high = azimuths[max(worst - 1, 0)], azimuths[min(worst + 1, count - 1)]
        tilt, (leg, limit, _) = reaches[worst]
        singularity = Limit.CONSTRAINT if limit is Limit.UPSIDE_DOWN else limit
        return tilt, float(azimuths[worst]), f"leg {leg} {FAULTS[limit]}" if leg else f"a {singularity.value}"

    @property
    def angles(self) -> tuple[Floats, Floats]:
        """A grid of azimuths and tilts: at each of `AZIMUTHS`, 25 from level to the reach."""
        tilts = np.outer(self.reach, np.linspace(0, 1, 25))
        return AZIMUTHS[:, None] + 0 * tilts, tilts

    @cached_property
    def grid(self) -> Stance:
        """The platform at those."""
        return self.design.tilted(*self.angles, self.height)

    @property
    def sideways(self) -> Floats:
        """The centre's distance from the z axis, over the grid."""
        return np.asarray(np.linalg.norm(self.grid.positions[..., :2], axis=-1))

    def rings(self) -> dict[float, Floats]:
        """Return the centre's paths as the azimuth goes round, by tilts in round degrees and the guaranteed one."""
        most = float(np.degrees(self.guaranteed[0]))
        step = next(each for each in (0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 45) if most < 5.001 * each)
        tilts = [*np.arange(step, most - step / 4, step).round(1).tolist(), most]
        return {tilt: self.design.tilted(AZIMUTHS, np.radians(tilt), self.height).positions for tilt in tilts}

    @cached_property
    def _search(self) -> RaySearch:
        return RaySearch(self.design, np.array([0, 0, self.height]), self.stop_at_singularities)
