"""Seeded hexapods on struts and on sliders, and deltas, for the tests and benchmarks."""

import math
from dataclasses import replace

import numpy as np

import oracle
from freecad_kinsyn.core.families.catalogue import find_preset
from freecad_kinsyn.core.families.linear_delta import LinearDeltaLayout
from freecad_kinsyn.core.families.pus.design import PusLayout
from freecad_kinsyn.core.families.rotary_delta import RotaryDeltaLayout
from freecad_kinsyn.core.families.ups.design import UpsLayout
from machines import query

NEW_TYPES = ("6-UPS", "6-PUS", "rotary-delta", "linear-delta")


def preset(name):
    return find_preset(name).design


# Volumes in mm^3 from inverse kinematics at 4 million Sobol points each, good to 0.05 %.
REFERENCE = {
    "moog": (query(preset("Moog"), z_min=0), 27758300),
    "moog-general": (query(preset("Moog"), (40, 10, 5), 0), 7863590),
    "middlesex": (query(preset("Middlesex"), z_min=0), 1662270),
    "flsun": (query(preset("FLSUN Q5"), z_min=0), 8823340),
    "williams": (query(preset("Williams")), 10985700000),
    "firepick": (query(preset("FirePick")), 91482000),
    "camera-rig": (query(preset("Camera rig"), (30, 10, 0), 0), 3798120),
}


def _ups(draw, random, radius):
    platform, shortest = radius * draw(0.4, 0.95), radius * draw(1.1, 2.2)
    return UpsLayout(
        radius, platform, radius * draw(0.1, 0.7), platform * draw(0, 0.7), shortest, shortest * draw(0.2, 0.8)
    )


def _pus(draw, random, radius):
    slope, direction = random.choice([90, 90, 0, draw(10, 80)]), random.choice([0, 90, draw(0, 90)])
    platform, rod, stroke = radius * draw(0.3, 0.7), radius * draw(1.3, 2.2), radius * draw(0.3, 0.9)
    spacings = radius * draw(0.1, 0.7), platform * draw(0, 0.7)
    return PusLayout(
        radius, platform, *spacings, rod, stroke, *np.radians([slope, direction]), bool(random.integers(2))
    )


def _rotary_delta(draw, random, radius):
    crank, travel = radius * draw(0.7, 2.5), random.choice([None, math.radians(draw(80, 170))])
    return RotaryDeltaLayout(3 * radius, radius * draw(0.6, 2), crank, (crank + radius) * draw(1.2, 2.2), travel, 0.4)


def _linear_delta(draw, random, radius):
    return LinearDeltaLayout(
        radius * draw(1.7, 2.6), radius, radius * draw(0.15, 0.35), radius * draw(1, 4), radius * draw(0, 1)
    )


_LAYOUTS = dict(zip(NEW_TYPES, (_ups, _pus, _rotary_delta, _linear_delta), strict=True))


def seeded_machine(kind, seed):
    """Even seeds are symmetric and level, odd ones skewed and turned. A quarter have rod ends, as many cones."""
    random = np.random.default_rng([seed, NEW_TYPES.index(kind)])
    while True:  # until home can be reached
        asked = _drawn(kind, seed, random)
        if asked.design.state(np.array(asked.design.home), oracle.rotation(*asked.tilt_torsion)).reachable:
            return asked


def _drawn(kind, seed, random):
    layout = _LAYOUTS[kind](random.uniform, random, radius := 100 * 10 ** random.uniform(-0.7, 1))
    ending = {2: "rod_end_swing", 3: "joint_swing"}.get(seed // 2 % 4, "no limit")
    swings = {name: math.radians(random.uniform(15, 40)) for name in layout.ANGLES if name.endswith(ending)}
    design, z_min = replace(layout, **swings).design(), (None, 0.0)[random.integers(2)]
    z_min = z_min if design.home[2] > 0 else None
    if seed % 2 == 0:
        return query(design, z_min=z_min)

    def skewed(leg):
        spreads = dict.fromkeys(("base_point", "rail_origin", "motor_centre", "platform_point"), 0.02 * radius)
        spreads |= {"rail_axis": 0.04, "motor_axis": 0.04, "rod_length": 0.02 * radius}
        known = {key: getattr(leg, key) for key in spreads if hasattr(leg, key)}
        return replace(
            leg, **{key: each + spreads[key] * random.normal(size=np.shape(each)) for key, each in known.items()}
        )

    angles = random.uniform((-180, 0, -6), (180, 8, 6)) * design.FREEDOMS.has("yaw")
    return query(replace(design, legs=tuple(map(skewed, design.legs))), angles, z_min)
