"""Size a machine on all cores, or on any executor. The result depends on the seed alone."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np

from ..core.analysis.duty import Duty
from ..core.analysis.sizing import Sized, Sizing, merit_of
from ..core.analysis.sizing_search import Candidate, improved, proved, screened
from ..core.analysis.verdict import with_demands
from ..core.errors import InputError, JobError, NoAnswerError
from ..core.model.limits import Range
from ..core.values import as_number
from .pool import Pool
from .worker import Monitor

MOST_DESIGNS = 10

_TRIES, _BATCHES, _SEARCHES = 48, 4, 4
_APART = 0.15  # of a range: two designs differ by this much in some number
_WEIGHINGS = 3

Weigh = Callable[[Any], Duty]
"""Returns the duty with the masses of a design's links."""

_Found = tuple[Candidate, list[Range]]


def run_sizing(
    monitor: Monitor,
    sizing: Sizing,
    count: int = 3,
    seed: int = 0,
    executor: Executor | None = None,
    weigh: Weigh | None = None,
) -> list[Sized]:
    """Return up to `count` different designs that meet the requirement, the best first.

    If none is found, return the nearest alone. A search takes the links' masses as fixed. If there is a way to `weigh`
    them, each design is judged with its own, and the search is made again if that matters to the best.
    """
    if count not in range(1, MOST_DESIGNS + 1):
        raise InputError(f"count: expected 1 to {MOST_DESIGNS} designs, got {count!r}")
    if not (as_number(seed, "seed").is_integer() and seed >= 0):
        raise InputError(f"seed: expected a whole number that is not negative, got {seed!r}")
    if weigh is None:
        return _best(sizing, _designs(monitor, sizing, count, int(seed), executor), count)
    own, best = sizing.with_duty(weigh(sizing.design({}))), list[Sized]()
    for _ in range(_WEIGHINGS):
        found = _best(own, _designs(monitor, own, count, int(seed), executor), count)
        sizings = [sizing.with_duty(weigh(sizing.design(each.values))) for each in found]
        judged = [monitor.wait_for(partial(_judged, *pair)) for pair in zip(sizings, found, strict=True)]
        best = max(best or judged, judged, key=lambda designs: max(merit_of(sizing, each) for each in designs))
        own, assumed, true = sizings[0], found[0].taken, judged[0].taken
        if max(assumed, true) < 0.97 or assumed == true or ((assumed > 1) == (true > 1) and abs(assumed - true) < 0.02):
            break
    return _best(sizing, best, count)


def _judged(sizing: Sizing, sized: Sized) -> Sized:
    """Return a design with the demands of a sizing's duty."""
    return sized._replace(verdict=with_demands(sizing.trial(sized.values), sized.verdict))


def _designs(monitor: Monitor, sizing: Sizing, count: int, seed: int, executor: Executor | None) -> list[Sized]:
    """Search from the best of many layouts, and put the results to the proof."""
    whole, tries = [(0.0, 1.0)] * len(sizing.vary), _tries(sizing, seed)
    with Pool(monitor, executor) as pool:
        batches = pool.map(
            screened, [(sizing, tries[first::_BATCHES]) for first in range(_BATCHES)], "Trying layouts", (0, 0.1)
        )
        starts = [(each, whole) for batch in batches if isinstance(batch, list) for each in batch]
        found = _searched(pool, sizing, _different(starts, _SEARCHES, 2 * _APART), (0.1, 0.5))
        if len(best := _different(found, count)) < count and best[0][0].merit[0] == 1:
            found += _searched(pool, sizing, _elsewhere(sizing, best[0][0], count), (0.5, 0.7))
        best = _different(found, count)
        hopeful = [each for each in best if each[0].merit[0] == 1] or best[:1]
        designs = _proved(pool, sizing, hopeful, (0.7, 0.95))
        if all(merit_of(sizing, each)[0] < 1 for each in designs):  # the search's poses may have misled it
            designs += _proved(
                pool, sizing, [each for each in _different(found, _SEARCHES) if each not in hopeful], (0.95, 1)
            )
    return designs


def _best(sizing: Sizing, designs: list[Sized], count: int) -> list[Sized]:
    """Return those that meet the requirement, or else the nearest."""
    designs = sorted(designs, key=lambda each: merit_of(sizing, each), reverse=True)
    if not designs:
        raise NoAnswerError("no machine could be built within those ranges")
    if merit_of(sizing, designs[0])[0] < 0:
        least = f"the narrowest found is {designs[0].diameter:.4g} mm across"
        raise NoAnswerError(f"no machine within those ranges fits a footprint of {sizing.footprint:g} mm: {least}")
    return [each for each in designs if merit_of(sizing, each)[0] == 1][:count] or designs[:1]


def _tries(sizing: Sizing, seed: int) -> list[tuple[float, ...]]:
    """Return the layout's own shares, and a Latin hypercube."""
    random, present = np.random.default_rng(seed), sizing.layout.values(sizing.vary)
    own = [np.interp(present.get(name, low), (low, high + 1e-12), (0, 1)) for name, (low, high) in sizing.vary.items()]
    spread = np.array([(random.permutation(_TRIES - 1) + random.random(_TRIES - 1)) / (_TRIES - 1) for _ in own])
    return list(map(tuple, np.vstack([own, spread.T]).tolist()))


def _searched(pool: Pool, sizing: Sizing, starts: list[_Found], progress: Range) -> list[_Found]:
    results = pool.map(improved, [(sizing, each.shares, bounds) for each, bounds in starts], "Searching", progress)
    return list(zip(_answers(results), (bounds for _, bounds in starts), strict=True))


def _proved(pool: Pool, sizing: Sizing, found: list[_Found], progress: Range) -> list[Sized]:
    results = pool.map(proved, [(sizing, each.shares, bounds) for each, bounds in found], "Proving", progress)
    return list(filter(None, _answers(results)))


def _elsewhere(sizing: Sizing, best: Candidate, count: int) -> list[_Found]:
    """Return starts that each keep one number away from the best design's, those with most room first."""
    starts, widths = [], [high > low for low, high in sizing.vary.values()]
    for index in sorted(np.flatnonzero(widths), key=lambda index: abs(best.shares[index] - 0.5)):
        bounds, share = [(0.0, 1.0)] * len(widths), best.shares[index]
        bounds[index] = (0.0, share - 1.4 * _APART) if share > 0.5 else (share + 1.4 * _APART, 1.0)
        starts.append((best, bounds))
    return starts[: count + 1]


def _different(found: list[_Found], count: int, apart: float = _APART) -> list[_Found]:
    """Return the best few of which no two are alike."""
    chosen: list[_Found] = []
    for each in sorted(found, key=lambda each: each[0].merit, reverse=True):
        if all(np.abs(np.subtract(each[0].shares, other.shares)).max() > apart for other, _ in chosen):
            chosen.append(each)
    return chosen[:count]


def _answers(results: list[Any]) -> list[Any]:
    """A lost result would make the outcome depend on luck, so it fails the whole."""
    for each in results:
        if isinstance(each, BaseException):
            raise JobError(f"a worker failed twice: {each}")
    return results
