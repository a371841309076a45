"""Planar manipulators to test on: the figures of Bonev (2002), chapter 2, and seeded ones with any legs."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from freecad_kinsyn import InputError
from freecad_kinsyn.core.families.planar.design import PlanarDesign, symmetric_legs
from freecad_kinsyn.core.families.planar.leg import CHAIN_NAMES, PlanarLeg, chain_of
from planar_oracle import stand


def alike(chain, bases, platforms, **dimensions):
    return PlanarDesign(tuple(PlanarLeg(chain, *ends, **dimensions) for ends in zip(bases, platforms, strict=True)))


def _on_rails(chain, end, others, shifts):
    legs = []
    for angle, other, shift in zip(np.radians([0, 120, -120]), others, shifts, strict=True):
        ends = {"base": other, "platform": other, end: (shift * math.sin(angle), -shift * math.cos(angle))}
        legs.append(PlanarLeg(chain, **ends, lengths=(130,), **{f"{end}_angle": angle}))
    return PlanarDesign(tuple(legs))


_STRUTS = [(0, 0), (-238.6, 0), (-119.3, -206.7)], [(0, 0), (-27.6, 27.6), (-91.9, -18.4)]
_TRIANGLE = [(0, 0), (-110.8, 0), (-55.4, -95.9)]

FIGURES = {
    "2.4": alike("R[P]R", *_STRUTS, offset=100),
    "2.6": alike("[R]PR", *_STRUTS),
    "2.7": alike("[R]PR", [(0, 0), (-255.6, 0), (-127.8, -221.4)], _TRIANGLE, offset=50),
    "2.10": alike("[R]RR", [(0, 0), (1.741, 0), (0.87, 1.508)], [(0, 0), (0.889, 0), (0.444, 0.77)], lengths=(1, 1)),
    "2.11": alike("[R]RR", [(0, 0), (2.35, 0), (1.175, 2.035)], [(0, 0), (1.2, 0), (0.6, 1.039)], lengths=(1, 1.35)),
    "2.13": alike("[R]RR", [(0, 0), (50, 0), (30, 50)], [(0, 0), (0, 0), (13, 17)], lengths=(40, 30)),
    "2.15": _on_rails("[P]RR", "base", _TRIANGLE, [0, -147.6, 0]),
    "2.19": _on_rails("[R]RP", "platform", [(0, 0), (-76.7, 0), (-38.3, -66.4)], [0, 0, 0]),
}

HAYES = PlanarDesign(
    (
        PlanarLeg("R[R]R", (0, 0), (0, 0), lengths=(2, math.sqrt(12))),
        PlanarLeg("R[R]R", (8, 0), (3, 0), lengths=(3, 4)),
        PlanarLeg("R[R]R", (8, 5), (3, 4), lengths=(4, 3)),
    )
)
"""The example of Hayes (1995), whose elbows are locked at 90, 90 and -90 degrees."""


def seeded(seed, chains=(None, None, None), limits=False, scale=1.0):
    """Return a design with the chains given, or any, and a pose that it reaches."""
    random = np.random.default_rng(seed)
    while True:
        pose = np.array([*random.uniform(-0.5, 0.5, 2) * scale, random.uniform(-np.pi, np.pi)])
        legs = [_leg(random, chain or str(random.choice(CHAIN_NAMES)), pose, limits, scale) for chain in chains]
        with suppress(InputError):
            return PlanarDesign(tuple(legs)), pose


def _leg(random, chain, pose, limits, scale):
    keys = chain_of(chain).KEYS
    while True:
        leg = PlanarLeg(
            chain,
            random.uniform(-1.5, 1.5, 2) * scale,
            random.uniform(-0.6, 0.6, 2) * scale,
            int(random.choice([1, -1])),
            random.uniform(0.5, 1.5, 2 if "lengths" in keys else int("length" in keys)) * scale,
            random.choice([0, random.uniform(-0.5, 0.5)]) * scale * ("offset" in keys),
            *random.uniform(-np.pi, np.pi, 2),
            random.uniform(0.5, 2.6) if "slide_angle" in keys else math.pi / 2,
        )
        values, _ = stand(leg, complex(*pose[:2]), pose[2], leg.branch)
        if np.all(np.abs(values) < 4 * max(scale, 1)):
            break
    spans = [random.uniform(0.2, 2, 2) * [-1, 1] * (scale if letter == "P" else 1) for letter in leg.joints]
    ranges = [
        tuple(value + span) if limits and random.random() < 0.4 else None
        for value, span in zip(values, spans, strict=True)
    ]
    return replace(leg, ranges=ranges)


def symmetric(chain, base_radius, platform_radius, **dimensions):
    return PlanarDesign(symmetric_legs(PlanarLeg(chain, (0, -base_radius), (0, -platform_radius), **dimensions)))


TRIANGLE = [(0, 0), (100, 0), (30, 80)]
IN_ROWS = [(0, 0), (100, 0), (250, 0)], [(-20, 0), (10, 0), (50, 0)]


def company(chain, seed):
    """Return three of a chain for even seeds, if that can be done, and else the chain with any others."""
    return (chain,) * 3 if seed % 2 == 0 and chain not in ("[R]PP", "P[R]P", "PP[R]") else (chain, None, None)
