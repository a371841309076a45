"""Time the search for dyads beside pypolsys and pylinkage, see that a fit's memory is linear, and plant dyads.

It needs ``pip install ".[peers]"``. Run it with OPENBLAS_NUM_THREADS=1. It exits with 1 if a target is missed.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from pylinkage import synthesis
from pypolsys import polsys, utils

from timing import best_in_turns, peak

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "support")]

import burmester  # noqa: E402
import freecad_kinsyn as kinsyn  # noqa: E402
import planted  # noqa: E402

MOST_GROWTH, TRIALS = 12, 1000


def dyads(rows: Any) -> Any:
    """Go from the rows of a table to the dyads, with every check on the way."""
    return kinsyn.synthesize(rows).dyads


def homotopy(rows: Any) -> Callable[[], Any]:
    """Return pypolsys's search in two groups of unknowns, on equations that are set up beforehand."""
    forms = kinsyn.synthesize(rows).task.given.forms()
    powers = np.vstack([np.zeros(3), np.eye(3)])
    degrees = np.array([[*first, *second] for first, second in product(powers, powers)] * 6, dtype=np.int32)
    system = 6, np.full(6, 16, dtype=np.int32), (forms[1:] - forms[0]).ravel().astype(complex), degrees
    groups = utils.make_mh_part(6, [[1, 2, 3], [4, 5, 6]])

    def solve() -> Any:
        polsys.init_poly(*system)
        polsys.init_partition(*groups)
        polsys.solve(1e-8, 1e-14, 0.0)
        return polsys.myroots[:6].T.copy()

    return solve


def race(title: str, rows: Any, peer: str, theirs: Callable[[], Any], target: int) -> bool:
    """Print two times, and tell whether their ratio is enough."""
    own, other = best_in_turns(40, partial(dyads, rows), theirs)
    print(
        f"{title}: KinSyn {1000 * own:.2f} ms, {peer} {1000 * other:.1f} ms: {other / own:.1f} times (target {target})"
    )
    return other / own >= target


def worst_planted(space: str, kind: str) -> float:
    """Return the largest gap to a planted dyad, at scales from 0.01 to 1000 and up to 1000 sizes from the origin."""
    gaps = []
    for rng in map(np.random.default_rng, range(TRIALS)):
        scale = 10 ** rng.uniform(-2, 3)
        rows, dyad = planted.poses(rng, space, kind, scale, scale * 10 ** rng.uniform(0, 3))
        gaps.append(min((planted.gap(each, dyad, scale) for each in dyads(rows)), default=np.inf))
    return max(gaps)


def main() -> int:
    """Print the times, the memory and the trials."""
    seven, five = np.array(burmester.SEVEN_POSES), np.multiply(burmester.FIVE_FLAT_POSES, [1, 1, 180 / np.pi])
    solve = homotopy(seven)
    gap = max(np.abs(solve() - [*each.fixed, *each.moving]).max(axis=1).min() for each in dyads(seven))
    print(f"The {len(dyads(seven))} spatial dyads differ from those of pypolsys by {gap:.0e}.")
    good = [gap < 1e-6, race("Seven poses", seven, "pypolsys", solve, 10)]
    poses = [synthesis.Pose(*row) for row in burmester.FIVE_FLAT_POSES]
    good.append(race("Five poses", five, "pylinkage", partial(synthesis.motion_generation, poses), 5))
    for space in ("planar", "spherical", "spatial"):
        tables = (planted.poses(np.random.default_rng(0), space, "RR", extra=count)[0] for count in (1000, 10_000))
        small, large = (partial(dyads, rows.round(4)) for rows in tables)
        most, growth, (time,) = peak(large), peak(large) / peak(small), best_in_turns(1, large)
        print(f"10,000 {space} poses: {time:.2f} s and {most / 1e6:.1f} MB, which is {growth:.1f} times that of 1000")
        good.append(growth <= MOST_GROWTH)
    for space, kind in planted.TYPES:
        print(
            f"{TRIALS} planted {space} {kind} dyads: found to {(worst := worst_planted(space, kind)):.0e} of the scale"
        )
        good.append(worst < 1e-5)
    return int(not all(good))


if __name__ == "__main__":
    sys.exit(main())
