"""Machines and reference volumes for the tests and benchmarks."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from freecad_kinsyn.core.spatial.rus import RusDesign, RusLeg
from freecad_kinsyn.core.spatial.rus_layout import Horns, RusLayout
from freecad_kinsyn.core.spatial.rus_presets import find_preset
from freecad_kinsyn.core.spatial.workspace_query import WorkspaceQuery

ROOT = Path(__file__).resolve().parents[2]

BONEV = find_preset("Bonev").definition
SERVO = find_preset("Desktop servo").definition.design()
SIMULATOR = find_preset("Simulator").definition.design()
HEXA = find_preset("Hexa").definition.design()
TEACHING = RusLayout(66, 50, 29.694465, 22.524798, 30, 130).design()  # github.com/Yeok-c/Stewart_Py, in millimetres


def query(design, degrees=(0, 0, 0), z_min=None, around_home=False):
    return WorkspaceQuery(design, tuple(map(math.radians, degrees)), z_min, around_home)


# Volumes in mm^3 and their standard errors, from inverse kinematics at 12.6 million scrambled Sobol points each.
REFERENCE = {
    "bonev": (query(BONEV), 2607260, 180),
    "bonev-tilt-10": (query(BONEV, (0, 10, 0)), 2300800, 130),
    "bonev-general": (query(BONEV, (50, 25, 10)), 1269660, 88),
    "bonev-twisted": (query(BONEV, (0, 0, 25)), 1379220, 88),
    "bonev-tilt-30": (query(BONEV, (0, 30, 0)), 996583, 44),
    "bonev-above-0": (query(BONEV, z_min=0), 1219750, 36),
    "servo": (query(SERVO, z_min=0), 99587.2, 12),
    "servo-general": (query(SERVO, (30, 8, 5), 0), 47085.5, 5.2),
    "simulator": (query(SIMULATOR, z_min=0), 381616000, 27000),
    "simulator-general": (query(SIMULATOR, (30, 8, 5), 0), 249727000, 31000),
    "teaching": (query(TEACHING, z_min=0), 1913940, 170),
    "teaching-general": (query(TEACHING, (30, 8, 5), 0), 1740040, 180),
}
EMPTY = query(BONEV, (0, 80, 0))
QUICK, QUICK_VOLUME, _ = REFERENCE["servo-general"]


def seeded(seed):
    """Even seeds are symmetric and level, odd ones skewed and turned.

    Of each eight, four have rods longer than their cranks, two as long, and two shorter.
    """
    random = np.random.default_rng(seed)
    radius = 100 * 10 ** random.uniform(-1, 1)
    ratio = (random.uniform(1.3, 5), random.uniform(1.3, 3), 1, random.uniform(0.6, 0.95))[seed // 2 % 4]
    crank = radius * (random.uniform(0.2, 0.9) if ratio > 1 else random.uniform(0.7, 1.3))
    platform = radius * random.uniform(0.5, 0.95)
    spacings = radius * random.uniform(0.2, 1), platform * random.uniform(0.1, 1)
    direction = math.radians(random.choice([0, 90, -30, random.uniform(-90, 90)]))
    horns = list(Horns)[random.integers(2)]
    design = RusLayout(radius, platform, *spacings, crank, crank * ratio, direction, horns=horns).design()
    z_min = (None, 0.0)[random.integers(2)]
    if seed % 2 == 0:
        return query(design, z_min=z_min)

    def skewed(leg):
        stretch, (shift, lean, slip) = random.uniform(0.9, 1.1), random.normal(size=(3, 3))
        return RusLeg(
            leg.motor_centre + 0.06 * radius * shift,
            leg.motor_axis + 0.15 * lean,
            leg.crank_zero,
            leg.crank_length * stretch,
            leg.rod_length * stretch,
            leg.platform_point + 0.05 * radius * slip,
            int(random.choice([-1, 1])),
        )

    angles = random.uniform((-180, 0, -15), (180, 20, 15))
    return query(RusDesign(tuple(map(skewed, design.legs))), angles, z_min)


def scaled(design, factor, shift=(0, 0, 0)):
    legs = [
        replace(
            leg,
            motor_centre=np.multiply(leg.motor_centre, factor) + shift,
            platform_point=np.multiply(leg.platform_point, factor),
            crank_length=leg.crank_length * factor,
            rod_length=leg.rod_length * factor,
        )
        for leg in design.legs
    ]
    return RusDesign(tuple(legs))


def with_legs(design, **changes):
    return replace(design, legs=tuple(replace(leg, **changes) for leg in design.legs))
