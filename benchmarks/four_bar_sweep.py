"""Time a four-bar's sweep beside pylinkage's compiled one, and see that time and memory grow in proportion.

It needs ``pip install ".[peers]"``. Run it with OPENBLAS_NUM_THREADS=1. It exits with 1 if a target is missed.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pylinkage

from timing import best_in_turns, peak

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import freecad_kinsyn as kinsyn

STEPS, LEAST_RATIO, MOST_GROWTH = 100_000, 2, 12


def ours(steps: int, rates: bool) -> Any:
    """Return both moving pins at every step of one turn, starting from the dimensions."""
    design = kinsyn.define_four_bar("planar-4R", ground=4, input=1, coupler=3.5, output=3)
    return kinsyn.sweep_four_bar(design, np.linspace(360 / steps, 360, steps), math.degrees(1) if rates else None).pins


def peer(rates: bool) -> Callable[[], Any]:
    """Return the same sweep in pylinkage, built and compiled beforehand."""
    first, second = pylinkage.Ground(0, 0), pylinkage.Ground(4, 0)
    crank = pylinkage.Crank(first, 1, math.tau / STEPS)
    linkage = pylinkage.Linkage([first, second, crank, pylinkage.RRRDyad(crank.output, second, 3.5, 3, 3, 3)])
    linkage.set_input_velocity(crank, 1)
    return partial(linkage.step_fast_with_kinematics if rates else linkage.step_fast, STEPS)


def main() -> int:
    """Print the times and their ratios."""
    missed = False
    for rates in (False, True):
        theirs, small, large = peer(rates), partial(ours, STEPS, rates), partial(ours, 10 * STEPS, rates)
        terms = np.reshape(theirs(), (-1, STEPS, 4, 2))[:, :, 3]
        gap = max(np.abs(own[:, :2] - other).max() for own, other in zip(small()[1], terms, strict=False))
        longer, own, other = best_in_turns(30, large, small, theirs)
        growths = longer / own, peak(large) / peak(small)
        print(
            f"{'With rates' if rates else 'Positions':10}  KinSyn {1000 * own:.1f} ms, pylinkage {1000 * other:.1f} ms",
            end=": ",
        )
        print(f"{other / own:.1f} times (target {LEAST_RATIO}). They differ by {gap:.0e}.")
        print(
            f"{'':10}  Ten times the steps take {growths[0]:.1f} times the time and {growths[1]:.1f} times the memory."
        )
        missed |= other / own < LEAST_RATIO or max(growths) > MOST_GROWTH or gap > 1e-8
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
