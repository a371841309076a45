"""`inverse_dynamics`, which is the way into this package."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ...errors import InputError
from ...model.mates import Freedom, Mate
from ...values import Booleans
from .balance import Balance, carried_masses
from .case import LoadCase
from .moving import MovingModel
from .results import Loads

MOST_FORCES = 5_000_000
"""Rows times joints."""


def inverse_dynamics(moving: MovingModel, case: LoadCase) -> Loads:
    """Find what it takes to move a model's rigid links, in joints without friction, under a load case.

    Parameters
    ----------
    moving
        The model, its links' frames at ``n`` rows, and the rates that drive it.
    case
        Gravity, further masses, loads and motors.
    """
    mates, inputs, closes = moving.model.joints, moving.tree.inputs, moving.closes
    case.check(moving.model.bodies, len(inputs))
    if (count := len(closes)) * len(mates) > MOST_FORCES:
        raise InputError(f"expected at most {MOST_FORCES // len(mates)} rows for {len(mates)} joints, got {count}")
    rates, accelerations, efforts, powers = np.empty((4, len(inputs) or 1, count))
    reactions, (shaking, on_base) = np.empty((len(mates), 6, count)), np.empty((2, 6, count))
    driven, held, spins = np.empty((3, count), dtype=bool)
    with np.errstate(all="ignore"):
        masses = carried_masses(moving, case)
        for rows, motion in moving.blocks():
            found, units = Balance(motion, masses, case), motion.loops.units[inputs, None]
            rates[:, rows] = motion.rates[inputs] * units if inputs else moving.rates[rows].T
            accelerations[:, rows] = motion.changes[inputs] * units if inputs else moving.accelerations[rows].T
            efforts[:, rows], powers[:, rows], reactions[..., rows] = found.efforts, found.powers, found.reactions
            shaking[:, rows], on_base[:, rows] = np.roll(found.shaking, 3, axis=0), np.roll(found.on_base, 3, axis=0)
            driven[rows], held[rows], spins[rows] = motion.regular, found.regular, found.spins

    regular = closes & driven & held
    rates[:, ~(closes & driven)] = accelerations[:, ~(closes & driven)] = np.nan
    for values in (efforts, powers, reactions, shaking, on_base):
        values[..., ~regular | spins] = np.nan
    faults = {
        "out of reach": ~closes,
        "too near a singularity for forces": closes & ~regular,
        "a load spins a rod about its line": regular & spins,
        "the efforts are indeterminate": regular & ~spins & np.isnan(efforts).any(axis=0),
    }
    loads = Loads(
        times=moving.times,
        slides=tuple(moving.model.sliding_inputs) or (True,),
        by_hand=case.hand is not None,
        inputs=np.where(closes[:, None], moving.inputs, np.nan),
        rates=rates.T,
        accelerations=accelerations.T,
        efforts=efforts.T,
        powers=np.where(np.isnan(efforts), np.nan, powers).T,
        joints=_named(mates),
        joint_forces=reactions[:, :3].transpose(2, 0, 1),
        joint_moments=reactions[:, 3:].transpose(2, 0, 1),
        planar=_is_planar(moving),
        shaking=shaking.T,
        on_base=on_base.T,
        flags=_by_row(moving, faults),
        passes_singularity=moving.passes_singularity,
    )
    return loads if case.hand else loads.rated(case.motors)


def _by_row(moving: MovingModel, faults: dict[str, Booleans]) -> dict[int, str]:
    found = dict(moving.flags)
    for words, rows in faults.items():
        for row in np.flatnonzero(rows).tolist():
            found[row] = f"{words}, {found[row]}" if row in found else words
    return dict(sorted(found.items()))


def _named(mates: list[Mate]) -> dict[str, Mate]:
    named, counts = {}, Counter[str]()
    for mate in mates:
        counts[name := f"{mate.first.link} on {mate.second.link}"] += 1
        named[name if counts[name] == 1 else f"{name} ({counts[name]})"] = mate
    return named


def _is_planar(moving: MovingModel) -> bool:
    """Tell whether all pins are along z, and all slides across it."""
    upright = {Freedom.PIN: 1.0, Freedom.SLIDE: 0.0}
    return all(
        freedom in upright
        and abs(abs(moving.first_poses[link].rotation[2] @ frame.rotation[:, 2]) - upright[freedom]) < 1e-12
        for freedom, (link, frame), *_ in moving.model.joints
        if freedom is not Freedom.NONE
    )
