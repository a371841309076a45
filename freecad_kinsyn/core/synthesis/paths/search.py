"""Search for path generators: many rough fits, of which ever fewer are refined."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import NoAnswerError
from ...numerics.ordering import steadily_sorted
from ...values import Booleans, Floats, even_sample
from .constraints import Constraints
from .fitting import Fit
from .generators import PathGenerator, generators_of, strays
from .loops import Loops
from .path import Path
from .starts import spread, spread_six_bars


class Stage(NamedTuple):
    """Some `steps` from a first `damping`, with a `weight` on the constraints. So many linkages are then `kept`."""

    steps: int
    damping: float
    weight: float
    kept: int = 10


class Plan(NamedTuple):
    """Of the `starts` that `spread` makes, the best are the `entrants` to some `heats`, on a sample of the points."""

    spread: Callable[[Path, Constraints, int], Loops]
    starts: int
    entrants: int
    heats: tuple[Stage, ...]


_FOUR_LINKS = Plan(
    spread, 2000, 150, (Stage(4, 1e-3, 0.3, 50), Stage(6, 1e-4, 1, 20), Stage(10, 1e-5, 3), Stage(20, 1e-6, 30))
)
_SIX_LINKS = Plan(
    spread_six_bars,
    16000,
    500,
    (Stage(6, 1e-3, 0.3, 150), Stage(10, 1e-4, 1, 50), Stage(20, 1e-5, 3), Stage(40, 1e-6, 30)),
)
_FINALS = Stage(10, 1e-5, 300), Stage(4, 1, 1e4)  # on all the points
_SAMPLE = 20
_DIFFERENT = 0.1  # of a linkage's size, by which a pin must lie away from that of any better one of its type
_CLEARLY_BETTER = 1 / 4  # of the least sum of squares with four links, for a six-bar to be worth its parts


def find_generators(
    path: Path, constraints: Constraints, poll: Callable[[], None] = lambda: None
) -> tuple[PathGenerator, ...]:
    """Return different linkages for a path, from the best. `poll` is called now and then, and may raise.

    Raises
    ------
    NoAnswerError
        If none keeps the constraints. It names those without which one is found.
    """
    origin, size = complex(path.points.mean()), path.size
    reduced = replace(path, points=(path.points - origin) / size)
    limits = replace(constraints.reduced(origin, size), full_turn=constraints.full_turn or path.closed)

    def generators(plan: Plan, within: Constraints) -> list[PathGenerator]:
        with np.errstate(all="ignore"):  # a linkage that comes apart is NaN, and drops out
            return generators_of(_search(plan, reduced, within, poll).scaled(origin, size), path, within.full_turn)

    found = generators(_FOUR_LINKS, limits)
    least = min((each.error for each in found), default=np.inf)
    if limits.six_bars and least > path.exact:
        found = [each for each in generators(_SIX_LINKS, limits) if each.error < _CLEARLY_BETTER * least] + found
    if found:
        return tuple(found)
    relaxed = limits.relaxed()
    cure = " or ".join(name for name in relaxed if generators(_FOUR_LINKS, relaxed[name])) or " and ".join(relaxed)
    raise NoAnswerError(f"no linkage was found that follows the path within the constraints; relax {cure}")


def _search(plan: Plan, path: Path, constraints: Constraints, poll: Callable[[], None]) -> Loops:
    """Return the different linkages that keep the constraints and make no detour, from the best."""
    sample = path.sample(_SAMPLE)
    loops = plan.spread(sample, constraints, plan.starts)
    loops = loops[np.argsort(Fit(sample, constraints, plan.heats[0].weight).costs(loops))[: plan.entrants]]
    for heat in plan.heats:
        fit = Fit(sample, constraints, heat.weight)
        loops = _best(fit.improved(loops, heat.steps, heat.damping, poll), fit, heat.kept)
    loops = _at_all_points(loops, path)
    for final in _FINALS:
        loops = Fit(path, constraints, final.weight).improved(loops, final.steps, final.damping, poll)
    loops = loops[constraints.admit(loops) & ~_detours(loops, path, strays(loops, path))]
    return _best(loops, Fit(path, constraints, 0), len(loops))


def _best(loops: Loops, fit: Fit, count: int) -> Loops:
    """Return up to so many linkages, from the best, without any that is much like a better one.

    The least cost is best. Of equal fits, it is the one that transmits force well, is small and keeps near the path.
    """
    costs, joints, stray = fit.costs(loops), loops.joints(), strays(loops, fit.path)
    flaws = 1 / np.sin(loops.transmission(fit.constraints.full_turn)) + np.abs(joints).max(axis=1) / 2 + 10 * stray
    levels = np.log(np.maximum(costs, fit.path.exact)) / 1e4  # so that costs within 0.01 % tie, as cognates' do
    keys = np.column_stack([_detours(loops, fit.path, stray), levels, np.fmin(flaws, np.inf)]).tolist()
    rows = np.array(steadily_sorted(np.flatnonzero(np.isfinite(costs)), keys.__getitem__)[: 3 * count], dtype=np.int64)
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
        return replace(loops, turns=np.tile(path.turns, (len(loops), 1)))
    along = np.cumsum(np.roll(path.steps, 1) + 1e-9)
    known = along[even_sample(len(along), _SAMPLE)]
    return replace(loops, turns=np.reshape([np.interp(along, known, each) for each in loops.turns], (-1, len(along))))
