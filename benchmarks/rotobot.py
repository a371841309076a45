"""A Rotobot's volume to 0.1 %, from exact sections and from counting voxels. Exits 1 if a target is missed."""

from __future__ import annotations

import sys
import time
from functools import partial
from itertools import product

import numpy as np

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.rotobot.design import ROTOBOT_PRESETS, Rotobot
from freecad_kinsyn.core.model.rotations import matrix_from_tilt_torsion
from freecad_kinsyn.core.values import Floats, Triple
from timing import best_in_turns

ACCURACY, TARGET = 1e-3, 10
TILTS = {"Hexel": -10, "Long rods": 10, "Equal rods": 0}
OFFSETS = [(x, y, 0.5) for x, y in np.random.default_rng(0).random((10, 2))]  # the cubes stand on the floor
FAR = np.array(list(product((False, True), repeat=3)))[..., None]


def voxels(design: Rotobot, arms: Floats, pitch: float, offset: Triple) -> float:
    """Count the grid points in the box around the three tori. The order is tested only where all rods reach."""
    track, rod = design.track_radius, design.rod_length
    low, high = (-arms - [track + rod, track + rod, 0]).max(0), (-arms + [track + rod, track + rod, rod]).min(0)
    x, y, heights = (np.arange(a + pitch * share, b, pitch) for a, b, share in zip(low, high, offset, strict=True))
    joints = (x[:, None] + 1j * y).ravel() + (arms @ [1, 1j, 0])[:, None]
    radii, azimuths, count = np.abs(joints), np.angle(joints), 0
    for height in heights:
        cosines = (radii**2 + ((height + arms[:, 2]) ** 2 + track**2 - rod**2)[:, None]) / (2 * track * radii)
        reached = (np.abs(cosines) <= 1).all(axis=0)
        bends, middles = np.arccos(cosines[:, reached]), azimuths[:, reached]
        for far in FAR:
            halves = np.where(far, np.pi - bends, bends)
            steps = (np.roll(middles + np.pi * far, -1, axis=0) - middles - np.pi * far) % (2 * np.pi)
            ordered = (steps >= halves + np.roll(halves, -1, axis=0)).all(axis=0) & (steps.sum(axis=0) < 3 * np.pi)
            count += int(ordered.sum())
            bends, middles = bends[:, ~ordered], middles[:, ~ordered]
            if not bends.size:
                break
    return count * pitch**3


def coarsest(design: Rotobot, arms: Floats, truth: float, seconds: float) -> tuple[float, bool]:
    """Return the first pitch that is accurate at all offsets, and True; or one that is not, and is already too slow."""
    pitch = 60.0
    while True:
        start = time.perf_counter()
        accurate = abs(voxels(design, arms, pitch, OFFSETS[0]) / truth - 1) <= ACCURACY
        slow = time.perf_counter() - start > seconds
        accurate = accurate and all(abs(voxels(design, arms, pitch, at) / truth - 1) <= ACCURACY for at in OFFSETS[1:])
        if accurate or slow:
            return pitch, accurate
        pitch /= 1.1


def main() -> int:
    """Compare the two on each of Bonev's figures."""
    ratios = []
    for name, tilt in TILTS.items():
        design, angles = ROTOBOT_PRESETS[name], (-90, tilt, 0)
        arms = design.arms @ matrix_from_tilt_torsion(np.radians(angles)).T
        truth = sum(kinsyn.measure_rotobot(design, angles, tolerance=1e-8).values())
        ours = partial(kinsyn.measure_rotobot, design, angles, tolerance=ACCURACY)
        pitch, accurate = coarsest(design, arms, truth, seconds=1.5)
        own, peer = best_in_turns(3, ours, partial(voxels, design, arms, pitch, OFFSETS[0]))
        error = abs(sum(ours().values()) / truth - 1)
        print(f"{name}: {own * 1e3:.1f} ms, off by {error:.0e}")
        print(
            f"  voxels of {pitch:.1f} mm take {peer / own:.1f} times that{'' if accurate else ', and are too coarse'}"
        )
        ratios.append(peer / own * (error <= ACCURACY))
    return int(min(ratios) < TARGET)


if __name__ == "__main__":
    sys.exit(main())
