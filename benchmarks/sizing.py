"""Sizing the camera rig, proof included, against scipy's differential evolution on sampled poses. Both use all cores.

The peer has the same ranges, and KinSyn's kinematics and collisions at the corners and rims of the requirement. It
stops as soon as its sampled scale is as great as the one that KinSyn has proved.
"""

from __future__ import annotations

import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.optimize import OptimizeResult, differential_evolution

from commands import ROOT
from freecad_kinsyn.core.analysis.verdict import rims
from freecad_kinsyn.core.errors import KinSynError
from freecad_kinsyn.core.values import Floats
from freecad_kinsyn.files.requirement import read_sizing
from freecad_kinsyn.jobs.sizing import run_sizing
from freecad_kinsyn.jobs.worker import Monitor

SIZING, TARGET, PATIENCE = read_sizing(ROOT / "examples/camera_job.json"), 3, 10
CHART = SIZING.requirement.chart


def negative_scale(numbers: Floats) -> float:
    """Bisect on the scale from 0 to 2, to 0.2 %."""
    try:
        trial, scale = SIZING.trial(dict(zip(SIZING.vary, numbers, strict=True))), 1.0
        for halving in range(1, 10):
            scale += (-1 if trial.fails(CHART.scaled(rims(CHART), scale)).any() else 1) / 2**halving
    except KinSynError:
        return 0.0
    return -scale


def peer(wanted: float, seed: int, most_seconds: float) -> tuple[float, float]:
    """Return its time, and the scale that it came to."""
    start = time.perf_counter()

    def is_done(intermediate_result: OptimizeResult) -> bool:
        return -intermediate_result.fun >= wanted or time.perf_counter() - start > most_seconds

    with ProcessPoolExecutor() as pool:
        options = {
            "workers": lambda f, rows: pool.map(f, rows, chunksize=8),
            "updating": "deferred",
            "polish": False,
            "tol": 0,
        }
        found = differential_evolution(
            negative_scale, list(SIZING.vary.values()), seed=seed, callback=is_done, **options
        )
    return time.perf_counter() - start, -float(found.fun)


def main() -> int:
    ratios = []
    for seed in range(int(sys.argv[1]) if sys.argv[1:] else 3):
        start = time.perf_counter()
        (best,) = run_sizing(Monitor(), SIZING, 1, seed)
        seconds, proved = time.perf_counter() - start, best.verdict.proved
        peers, scale = peer(proved, seed, PATIENCE * seconds)
        ratios.append(peers / seconds)
        print(
            f"Seed {seed}: {proved:.3f} proved in {seconds:.1f} s; the peer samples {scale:.3f} in {peers:.1f} s",
            flush=True,
        )
    print(f"Median ratio {statistics.median(ratios):.1f}; target {TARGET}")
    return int(np.median(ratios) < TARGET)


if __name__ == "__main__":
    sys.exit(main())
