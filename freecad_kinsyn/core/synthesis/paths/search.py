"""Search for path generators: many rough fits, of which ever fewer are refined."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import NoAnswerError
from ...values import Booleans, Floats, even_sample
from .constraints import Constraints
from .fitting import Fit
from .generators import PathGenerator, generators_of, strays
from .loops import Loops
from .path import Path
from .starts import spread


class Stage(NamedTuple):
    """Some `steps` from a first `damping`, with a `weight` on the constraints. So many linkages are then `kept`."""

    steps: int
    damping: float
    weight: float
    kept: int = 10


_STARTS, _ENTRANTS = 4000, 200
_SAMPLE = 20  # of the points, for the heats
_HEATS = Stage(5, 1e-3, 0.3, 80), Stage(8, 1e-4, 1, 30), Stage(12, 1e-5, 3), Stage(20, 1e-6, 30)
_FINALS = Stage(10, 1e-5, 300), Stage(4, 1, 1e4)  # at all the points
_DIFFERENT = 0.1  # of a linkage's size, by which a pin must lie away from that of any better one of its type


def find_generators(
    path: Path, constraints: Constraints, poll: Callable[[], None] = lambda: None
) -> tuple[PathGenerator, ...]:
    """Return up to ten different linkages for a path, from the best. `poll` is called now and then, and may raise.

    Raises
    ------
    NoAnswerError
        If none keeps the constraints. It names those without which one is found.
    """
    origin, size = complex(path.points.mean()), path.size
    reduced = replace(path, points=(path.points - origin) / size)
    limits = replace(constraints.reduced(origin, size), full_turn=constraints.full_turn or path.closed)
    with np.errstate(all="ignore"):  # a linkage that comes apart is NaN, and drops out
        if len(loops := _search(reduced, limits, poll)):
            return generators_of(loops.scaled(origin, size), path, limits.full_turn)
        relaxed = limits.relaxed()
        culprits = [name for name, others in relaxed.items() if len(_search(reduced.sample(_SAMPLE), others, poll))]
    cure = " or ".join(culprits) or " and ".join(relaxed)
    raise NoAnswerError(f"no linkage was found that follows the path within the constraints; relax {cure}")


def _search(path: Path, constraints: Constraints, poll: Callable[[], None]) -> Loops:
    """Return the different linkages that keep the constraints and make no detour, from the best."""
    sample = path.sample(_SAMPLE)
    loops = spread(sample, constraints, _STARTS)
    loops = loops[np.argsort(Fit(sample, constraints, _HEATS[0].weight).costs(loops))[:_ENTRANTS]]
    for heat in _HEATS:
        fit = Fit(sample, constraints, heat.weight)
        loops = _best(fit.improved(loops, heat.steps, heat.damping, poll), fit, heat.kept)
    loops = _at_all_points(loops, path)
    for final in _FINALS:
        loops = Fit(path, constraints, final.weight).improved(loops, final.steps, final.damping, poll)
    loops = loops[constraints.admit(loops) & ~_detours(loops, path, strays(loops, path))]
    return _best(loops, Fit(path, constraints, 0), len(loops))


def _best(loops: Loops, fit: Fit, count: int) -> Loops:
    """Return up to so many linkages, from the best, without any that is much like a better one.

    The least cost is best. Of exact fits, it is the one that transmits force well, is small and keeps near the path.
    """
    costs, joints, stray = fit.costs(loops), loops.joints(), strays(loops, fit.path)
    flaws = 1 / np.sin(loops.transmission(fit.constraints.full_turn)) + np.abs(joints).max(axis=1) / 2 + 10 * stray
    rows = np.lexsort([flaws, np.maximum(costs, fit.exact), _detours(loops, fit.path, stray)])
    rows = rows[np.isfinite(costs[rows])][: 3 * count]
    pins, slides = joints[rows, :3], loops.slides[rows]  # a long rocker's pivot may move far, and change little
    apart = np.abs(pins[:, None] - pins).max(axis=2)
    alike = (apart < _DIFFERENT * np.abs(pins).max(axis=1)) & (slides == slides.T)
    return loops[rows[~np.triu(alike, 1).any(axis=0)][:count]]


def _detours(loops: Loops, path: Path, stray: Floats) -> Booleans:
    """Tell which use a free timing to stray from the path, between two points, by more than its longest step."""
    worst = np.abs(loops.traced() - path.points).max(axis=1)
    return np.asarray((stray > worst + path.longest_step) & (path.turns is None))


def _at_all_points(loops: Loops, path: Path) -> Loops:
    """Give linkages that were fitted to a sample the turns for a whole path, in proportion to the distance along it."""
    if path.turns is not None:
        return Loops(loops.unknowns, np.tile(path.turns, (len(loops), 1)))
    along = np.cumsum(np.roll(path.steps, 1) + 1e-9)
    known = along[even_sample(len(along), _SAMPLE)]
    return Loops(loops.unknowns, np.reshape([np.interp(along, known, each) for each in loops.turns], (-1, len(along))))
