"""Solve the standard path problems beside scipy's least squares from random starts, and recover planted curves.

Run it with OPENBLAS_NUM_THREADS=1, and perhaps the first seed for the curves. It exits with 1 if a target is missed.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "support")]

import coupler_paths  # noqa: E402
from coupler_paths import STANDARD, Problem  # noqa: E402
from freecad_kinsyn.api.paths import synthesize_path  # noqa: E402

ROUNDS, SPEED_UP, TRIALS, RECOVERED = 16, 3, 100, 95
PEER = {"max_nfev": 300, "ftol": 1e-4, "gtol": 1e-15}  # so that it leaves a poor start early, and a good one late
PEER_SECONDS = 10  # after which it counts as done
PLANTINGS = {
    "timed": {"timed": True},
    "free, even in the crank's angle": {},
    "free, even along the curve": {"spacing": "curve"},
    "free, at random": {"spacing": "random"},
    "free, part of the curve": {"spacing": "curve", "whole": False},
}


class Reached(Exception):
    """The peer has met its goal."""


class Peer:
    """The textbook's unknowns: ground, crank, coupler, rocker, tracer, ground angle, pivot, first angle and steps.

    It is told the error to reach and stops there. Its starts are crank-rockers of the path's size, laid on the path.
    """

    def __init__(self, problem: Problem, goal: float) -> None:
        self.problem, self.goal, self.random = problem, goal, np.random.default_rng(0)
        self.points, self.size = problem.rows[:, :2] @ [1, 1j], coupler_paths.size(problem.rows)
        count, bound = len(self.points), problem.bound
        self.high = np.array([*[bound] * 6, np.inf, bound, bound, np.inf, *[math.tau] * (count - 1)])
        self.low = np.array([*[1e-9] * 4, *-self.high[4:10], *[0] * (count - 1)])
        held = [*[problem.ground_on_x] * 3, problem.from_ground, *[bool(problem.inputs)] * (count - 1)]
        self.free = ~np.array([False] * 6 + held)

    def search(self) -> None:
        """Try starts until one reaches the goal, or time is up."""
        stop = time.process_time() + PEER_SECONDS
        while time.process_time() < stop:
            branch, sense = self.random.choice([-1, 1], 2)
            start, bounds = self.start(branch, sense), (self.low[self.free], self.high[self.free])
            try:
                least_squares(self.residuals, start[self.free], bounds=bounds, args=(start, branch, sense), **PEER)
            except Reached:
                return

    def start(self, branch: int, sense: int) -> np.ndarray:
        random, problem, count = self.random, self.problem, len(self.points)
        while True:
            crank, *others = np.sort(random.uniform(0.1, 3, 4)) * min(self.size, problem.bound / 3)
            if crank + others[2] < others[0] + others[1]:
                break
        ground, coupler, rocker = random.permutation(others)
        steps = np.radians(np.diff(problem.inputs)) if problem.inputs else [random.uniform(2, 7) / count] * (count - 1)
        first = math.radians(problem.inputs[0]) if problem.from_ground else random.uniform(0, math.tau)
        tracer, angle = random.uniform(-1, 1, 2) * coupler, random.uniform(0, math.tau) * (not problem.ground_on_x)
        values = np.array([ground, crank, coupler, rocker, *tracer, angle, 0, 0, first, *steps])
        if not problem.ground_on_x:
            pivot = np.mean(self.points - self.traced(values, branch, sense))
            values[7:9] = np.clip([pivot.real, pivot.imag], -0.99 * problem.bound, 0.99 * problem.bound)
        return values

    def traced(self, values: np.ndarray, branch: int, sense: int) -> np.ndarray:
        ground, crank, coupler, rocker, along, across, angle, x, y = values[:9].tolist()
        pins = crank * np.exp(1j * (1 if self.problem.inputs else sense) * np.cumsum(values[9:]))
        diagonals = np.abs(ground - pins)
        cosines = np.clip((coupler**2 + diagonals**2 - rocker**2) / (2 * coupler * diagonals), -1, 1)
        axes = (ground - pins) / diagonals * np.exp(1j * branch * np.arccos(cosines))
        return complex(x, y) + np.exp(1j * angle) * (pins + complex(along, across) * axes)

    def residuals(self, free: np.ndarray, values: np.ndarray, branch: int, sense: int) -> np.ndarray:
        values[self.free] = free
        errors = (self.traced(values, branch, sense) - self.points).view(float)
        ground, crank, coupler, rocker = values[:4].tolist()
        excesses = (  # of a crank that does not turn fully, and of points that take more than a turn
            max(ground + crank - coupler - rocker, 0),
            max(abs(coupler - rocker) - abs(ground - crank), 0),
            max(values[10:].sum() - math.tau, 0),
        )
        if errors @ errors <= self.goal and max(excesses) < 1e-3:
            raise Reached
        return np.append(errors, 30 * np.array(excesses))


def seconds(work: Callable[[], object]) -> float:
    """Return the processor time that some work takes."""
    start = time.process_time()
    work()
    return time.process_time() - start


def race(name: str, problem: Problem) -> tuple[bool, float, float]:
    """Print and return whether the error is reached, and the mean times of KinSyn and the peer, taken in turns."""
    goal = problem.error * (1 if name == "line6" else 1.01)
    own, peer = partial(synthesize_path, problem.rows, **problem.keywords), Peer(problem, goal)
    best = next(each for each in own() if problem.admits(each.design))
    error = (coupler_paths.misses(best, problem.rows) ** 2).sum()
    ours, theirs = np.mean([[seconds(own), seconds(peer.search)] for _ in range(ROUNDS)], axis=0)
    print(
        f"{name}: error {error:.4g} (target {goal:.4g}); "
        f"KinSyn {1000 * ours:.0f} ms, scipy {1000 * theirs:.0f} ms: {theirs / ours:.1f} times"
    )
    return error <= goal, ours, theirs


def recover(title: str, first_seed: int) -> bool:
    """Print how many planted curves are met to 0.1 % of their size at every point, and tell whether that is enough."""
    start, count = time.process_time(), 0
    for seed in range(first_seed, first_seed + TRIALS):
        rows = coupler_paths.planted(seed, **PLANTINGS[title])
        count += coupler_paths.misses(synthesize_path(rows)[0], rows).max() <= 1e-3 * coupler_paths.size(rows)
    each = (time.process_time() - start) / TRIALS
    print(f"Planted, {title}: {count} of {TRIALS} (target {RECOVERED}), {1000 * each:.0f} ms each")
    return count >= RECOVERED


def main() -> int:
    """Run it all."""
    reached, ours, theirs = zip(*(race(*each) for each in STANDARD.items()), strict=True)
    print(f"All five: {sum(theirs) / sum(ours):.1f} times (target {SPEED_UP})")
    recovered = [recover(title, int(sys.argv[1]) if sys.argv[1:] else 0) for title in PLANTINGS]
    fast = (peer >= SPEED_UP * own for own, peer in zip(ours, theirs, strict=True))
    return int(not all([*reached, *fast, *recovered]))


if __name__ == "__main__":
    sys.exit(main())
