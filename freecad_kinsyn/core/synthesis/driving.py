"""Whether a four-bar can be driven through some postures, and how well."""

from __future__ import annotations

import math

import numpy as np

from ..families.four_bar.design import FourBar
from ..values import Floats, Integers
from .candidates import Defect, circuit_defect, named


def into_travel(design: FourBar, inputs: Floats) -> tuple[Floats, Integers]:
    """Bring angles by whole turns to the travel that holds the first. Return also which inputs are in another."""
    if design.turns:
        return inputs, np.zeros(0, dtype=int)
    ranges, turn = np.array(design.relation.ranges), 0.0 if design.slides[0] else math.tau
    offsets = inputs[:, None] - ranges.mean(axis=1)
    nearest = (np.abs(offsets - turn * np.round(offsets / math.tau)) - np.ptp(ranges, axis=1) / 2).argmin(axis=1)
    moved = inputs - turn * np.round((inputs - sum(design.travel(inputs[0])) / 2) / math.tau)
    return moved, np.flatnonzero(nearest != nearest[0])


def in_branch(design: FourBar, inputs: Floats, signs: Floats, word: str = "pose") -> tuple[FourBar, Defect | None]:
    """Return the design at home in the first posture, and the defect if some others need the other assembly.

    `signs` are those of `Relation.solve` that give the postures, or zero where either does.
    """
    home, tried = float(inputs[0] if design.turns else np.clip(inputs[0], *design.travel(inputs[0]))), []
    for through_folds in (False, True)[: 1 + bool(design.relation.folds)]:
        needed = signs * design.assembled(1, through_folds).signs(inputs)
        branch = int(next((each for each in needed if each), 1))
        tried.append((np.flatnonzero(needed == -branch), design.assembled(branch, through_folds, home)))
    others, design = min(tried, key=lambda pair: len(pair[0]))
    if not len(others):
        return design, None
    if design.turns and not design.relation.folds:
        return design, circuit_defect(others, word)
    reason = f"the input would have to pass a dead point to go from {word} 1 to {named(others, word)}"
    return design, Defect("branch", reason)


def worst_transmission(design: FourBar, inputs: Floats) -> float:
    """Return the least transmission angle between the lowest and the highest input, in degrees up to 90."""
    low, high = inputs.min(), inputs.max()
    special = np.zeros(1) if design.slides[0] else np.arange(-12, 13) * np.pi / 2  # in line with the ground, or square
    places = np.append(np.linspace(low, high, 361), special[(special > low) & (special < high)])
    return math.degrees(math.acos(min(np.abs(design.posture(places).transmission.value).max(), 1)))
