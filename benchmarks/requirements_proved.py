"""Verdicts on seeded requirements against an independent search, and the time of a proof against that of a scan.

    python benchmarks/requirements_proved.py [COUNT]

Each seeded requirement is first bracketed. It is then checked at 0.98 of its scale, where a million poses with descent
must find no failure, and at 1.02, where the failing pose must fail by the judge too.
"""

from __future__ import annotations

import statistics
import sys
import time
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

import commands  # noqa: F401  (it puts the tests' helpers on the path)
import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.analysis.proof import prove
from freecad_kinsyn.core.analysis.requirement import Trial
from freecad_kinsyn.core.analysis.verdict import BUDGET
from freecad_kinsyn.core.families.planar.design import PlanarDesign
from freecad_kinsyn.core.families.planar.spatial import PlanarMachine
from requirements import REFERENCE, descend_from, grazed, grown, least_room, needle, rooms, scan, seeded_job, thin_rods
from timing import peak

POSES = 1_000_000
MOST_SCALE = 10  # beyond which a range could pass a whole turn
HIDDEN = needle, thin_rods, grazed


class Row(NamedTuple):
    is_wrong: bool
    is_undecided: bool
    proof: float
    scan: float


def timed(work: Any, *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def truly_fails(design: Any, requirement: Any, check: Any) -> bool:
    rotation = Rotation.from_euler("xyz", [check.roll_pitch_yaw], degrees=True).as_matrix()
    return bool(rooms(design, requirement, np.array([check.position]), rotation)[0] < 0)


def trial_of(design: Any, requirement: Any) -> Trial:
    return Trial(PlanarMachine(design, design.home) if isinstance(design, PlanarDesign) else design, requirement)


def seeded_row(seed: int) -> Row:
    design, requirement = seeded_job(seed)
    proved, refuted = kinsyn.check_requirement(design, requirement).scale
    scale = min(refuted, MOST_SCALE)
    inside = grown(requirement, 0.98 * scale)
    proof, seconds = timed(prove, trial_of(design, inside), 1.0, BUDGET)
    worst, scanning = timed(scan, design, inside, POSES, seed)
    is_wrong = proof.holds and descend_from(design, inside, worst, 2) < 0
    if scale == refuted:
        check = kinsyn.check_requirement(design, outside := grown(requirement, 1.02 * scale), budget=1)
        is_wrong |= check.verdict == "met" or (check.verdict == "not met" and not truly_fails(design, outside, check))
    return Row(is_wrong, not proof.holds or refuted > 1.01 * proved, seconds, scanning)


def main() -> int:
    count, missed = int(sys.argv[1]) if sys.argv[1:] else 300, 0
    for name, (design, requirement, scale) in REFERENCE.items():
        check, seconds = timed(kinsyn.check_requirement, design, requirement)
        missed += not (check.scale[0] < 1.002 * scale and 0.998 * scale < check.scale[1] < 1.01 * check.scale[0])
        print(f"{name}: {scale} is in {check.scale[0]:.4f} to {check.scale[1]:.4f}, in {seconds:.1f} s", flush=True)
    most = peak(lambda: prove(trial_of(*REFERENCE["close-links"][:2]), 2.3, 30_000))
    print(f"The proof of close-links holds {most / 1e6:.0f} MB at most; target 1000")

    for make in HIDDEN:
        jobs = [make(seed) for seed in range(4)]
        found = sum(
            truly_fails(*job, check) and check.verdict == "not met"
            for job in jobs
            for check in [kinsyn.check_requirement(*job)]
        )
        scanned = sum(least_room(*job, POSES, 0) < 0 for job in jobs)
        missed += found < len(jobs)
        print(
            f"{make.__name__}: KinSyn finds {found} of {len(jobs)} failures, and a million poses find {scanned}",
            flush=True,
        )

    rows = []
    for seed in range(count):
        rows.append(row := seeded_row(seed))
        print(seed, *(f"{each:.3g}" for each in row), flush=True)
    wrong, undecided, proofs, scans = zip(*rows, strict=True)
    ratio = statistics.median(proofs) / statistics.median(scans)
    print(
        f"Of {count}: {sum(wrong)} wrong; {sum(undecided)} undecided at 0.98 or not bracketed to 1 %; targets 0 and 1 %"
    )
    print(f"Median proof {statistics.median(proofs):.3f} s, slowest {max(proofs):.1f} s")
    print(f"Median scan {statistics.median(scans):.2f} s")
    print(f"Ratio {ratio:.3f}; target 1")
    return int(bool(missed or any(wrong) or sum(undecided) > count / 100 or ratio >= 1 or most > 1e9))


if __name__ == "__main__":
    sys.exit(main())
