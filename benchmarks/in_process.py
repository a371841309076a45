"""Time the preview and the volume inside one process, beside their peers, and weigh batched inverse kinematics."""

from __future__ import annotations

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from statistics import median

import numpy as np
from scipy.stats import qmc

import plain_recipe
from commands import Query, machines, oracle, recipe_arguments, unlimited_cases, verdict

# isort: split
import freecad_kinsyn as kinsyn  # from the checkout, which `commands` has put on the path

MOST_PREVIEW_RATIO, LEAST_SPEED_UP, MOST_MEMORY_RATIO = 1 / 30, 10, 1.5
ACCURACY, POSES = 1e-4, 10_000_000
_REPLICATES, _BATCH = 5, 1 << 16


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def preview_ratio() -> float:
    """From the design to triangles labelled by limit, against the plain recipe's booleans without export."""
    plain, preview = [], []
    with tempfile.TemporaryDirectory() as folder:
        for query in unlimited_cases(24).values():
            arguments = recipe_arguments(query, Path(folder))
            plain.append(seconds(lambda: plain_recipe.workspace(*arguments)))  # noqa: B023
            preview.append(seconds(lambda: [piece.mesh for piece in query.preview().pieces]))  # noqa: B023
    ratio = median(preview) / median(plain)
    times = f"median {median(preview):.3f} s, most {max(preview):.3f} s"
    print(f"preview  {times}; plain {median(plain):.2f} s; ratio 1/{1 / ratio:.0f}")
    return ratio


def sampling_seconds(query: Query, volume: float, box: np.ndarray) -> tuple[float, float]:
    """Double the scrambled Sobol points of several replicates, in the tightest box, which is given to them free.

    Return one replicate's time until their root-mean-square error is small enough, and until every error is.
    """
    turn, engines = oracle.rotation(*query.tilt_torsion), [qmc.Sobol(3, seed=seed) for seed in range(_REPLICATES)]
    hits, count, start, typical = np.zeros(_REPLICATES), 0, time.perf_counter(), 0.0
    while True:
        for _ in range(max(count // _BATCH, 1)):
            points = (qmc.scale(each.random(_BATCH), *box) for each in engines)
            hits += [oracle.reachable(query.design, each, turn).sum() for each in points]
            count += _BATCH
        errors = np.abs(hits / count * np.ptp(box, axis=0).prod() / volume - 1)
        spent = (time.perf_counter() - start) / _REPLICATES
        typical = typical or spent * (np.sqrt(np.mean(errors**2)) <= ACCURACY)
        if errors.max() <= ACCURACY:
            return typical, spent


def volume_speed_up() -> float:
    """The checked volume against point sampling, on the reference cases."""
    times = []
    for name, (query, volume, error) in machines.REFERENCE.items():
        workspace = query.workspace()
        assert abs(workspace.volume - volume) < 3 * error
        corners = np.vstack([(each.low, each.high) for each in map(workspace.summary, workspace.pieces)])
        box = np.array([corners.min(axis=0), corners.max(axis=0)])
        times.append((seconds(query.workspace), *sampling_seconds(query, workspace.volume, box)))
        print(f"{name:18}", *(f"{each:7.3f} s" for each in times[-1]), flush=True)
    ours, typical, every = np.median(times, axis=0)
    print(f"volume   median {ours:.3f} s; sampling {typical:.2f} s, {typical / ours:.1f} times as long")
    print(f"         until every replicate is that accurate {every:.2f} s, {every / ours:.1f} times as long")
    return typical / ours


def memory_ratio() -> float:
    """The peak of all that numpy holds, over the size of the input and the output."""
    tracemalloc.start()
    random = np.random.default_rng(0)
    inputs = [random.uniform(middle - 20, middle + 20, (POSES, 3)) for middle in (np.array(machines.BONEV.home), 0)]
    start = time.perf_counter()
    solution = kinsyn.solve_poses(machines.BONEV_CONES, *inputs)
    ratio = tracemalloc.get_traced_memory()[1] / sum(array.nbytes for array in (*inputs, *solution))
    tracemalloc.stop()
    print(f"memory   {POSES} poses in {time.perf_counter() - start:.1f} s; peak {ratio:.3f} of input and output")
    return ratio


if __name__ == "__main__":
    met = [
        preview_ratio() <= MOST_PREVIEW_RATIO,
        volume_speed_up() >= LEAST_SPEED_UP,
        memory_ratio() <= MOST_MEMORY_RATIO,
    ]
    sys.exit(verdict(all(met)))
