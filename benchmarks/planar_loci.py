"""Time the loci of all eight working modes of Bonev's figure 2.11 against scans of the determinant.

Run it with OPENBLAS_NUM_THREADS=1. It exits with 1 if the target is missed, or if a scan finds a point that is on
no curve.
"""

from __future__ import annotations

import sys
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from timing import best_in_turns

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT), str(ROOT / "tests/support")]

from freecad_kinsyn.core.families.planar.leg import PlanarLeg  # noqa: E402
from freecad_kinsyn.core.families.planar.loci import type2_loci  # noqa: E402
from freecad_kinsyn.core.families.planar.workspace import Slice  # noqa: E402
from freecad_kinsyn.core.numerics.plane.curves import chords, distance  # noqa: E402
from manipulators import FIGURES  # noqa: E402

DESIGN, TARGET = FIGURES["2.11"], 10
X, Y = np.meshgrid(np.linspace(-1.2, 2.35, 1000), np.linspace(-1.36, 2.28, 1000))  # the workspace's own box


def row(leg: PlanarLeg, signs: tuple[int, ...]) -> list[tuple[Any, Any, Any]]:
    """Return a leg's force and moment all over the grid, for some of its branches."""
    (arm_x, arm_y), (proximal, distal) = leg.platform, leg.lengths
    x, y = X + (arm_x - leg.base[0]), Y + (arm_y - leg.base[1])
    square = x * x + y * y
    along = (square + proximal**2 - distal**2) / (2 * square)
    with np.errstate(invalid="ignore"):
        across = np.sqrt(proximal**2 / square - along * along)
    forces = ((x * (1 - along) + sign * across * y, y * (1 - along) - sign * across * x) for sign in signs)
    return [(fx, fy, arm_x * fy - arm_y * fx) for fx, fy in forces]


def changes(first: Any, second: Any, thirds: Any) -> list[Any]:
    """Return, for each third row, the grid points beside which the determinant changes sign."""
    (a, b, c), (d, e, f), found = first, second, []
    u, v, w = b * f - c * e, c * d - a * f, a * e - b * d
    for g, h, i in thirds:
        values = u * g + v * h + w * i
        corner = values[:-1, :-1]
        found.append(np.nonzero((corner * values[1:, :-1] < 0) | (corner * values[:-1, 1:] < 0)))
    return found


def scan() -> list[Any]:
    """Scan each working mode in turn, as the thesis does, with the whole grid in each numpy call."""
    rows = (
        [row(leg, (sign,)) for leg, sign in zip(DESIGN.legs, mode, strict=True)] for mode in product((1, -1), repeat=3)
    )
    return [changes(first[0], second[0], third)[0] for first, second, third in rows]


def shared_scan() -> list[Any]:
    """The same, but with every term that two modes have in common worked out once."""
    firsts, seconds, thirds = (row(leg, (1, -1)) for leg in DESIGN.legs)
    return [found for first in firsts for second in seconds for found in changes(first, second, thirds)]


def main() -> int:
    """Print the times and their ratios."""
    stray = 0.0
    for locus, cells in zip(type2_loci(Slice(DESIGN, 0.0)).values(), shared_scan(), strict=True):
        lines = [chords(curve, 1e-4) for curve in locus.curves]
        stray = max(stray, *(min(distance(point, line) for line in lines) for point in (X + 1j * Y)[cells][::10]))
    steps = stray / (Y[1, 0] - Y[0, 0])
    print(f"The scan's points are within {steps:.2f} grid steps of the curves")
    ours, plain, shared = best_in_turns(8, lambda: type2_loci(Slice(DESIGN, 0.0)), scan, shared_scan)
    print(f"KinSyn, with the workspace   {1000 * ours:6.1f} ms")
    print(f"Scan, mode by mode           {1000 * plain:6.1f} ms  {plain / ours:4.1f} times (target {TARGET})")
    print(f"Scan, sharing between modes  {1000 * shared:6.1f} ms  {shared / ours:4.1f} times")
    return int(plain / ours < TARGET or steps > 1.1)


if __name__ == "__main__":
    sys.exit(main())
