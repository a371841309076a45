"""Machines and reference volumes for the tests and benchmarks."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

import oracle
from freecad_kinsyn.core.analysis.query import Query
from freecad_kinsyn.core.families.catalogue import find_preset
from freecad_kinsyn.core.families.rus.design import RusDesign
from freecad_kinsyn.core.families.rus.layout import Horns, RusLayout
from freecad_kinsyn.core.families.rus.leg import RusLeg
from freecad_kinsyn.core.model.limits import Cone

ROOT = Path(__file__).resolve().parents[2]

BONEV = find_preset("Bonev").definition
SERVO = find_preset("Desktop servo").definition.design()
SIMULATOR = find_preset("Simulator").definition.design()
HEXA = find_preset("Hexa").definition.design()
TEACHING = RusLayout(66, 50, 29.694465, 22.524798, 30, 130).design()  # github.com/Yeok-c/Stewart_Py, in millimetres
SERVO_LIMITED = replace(SERVO, legs=[replace(leg, motor_range=(-math.pi / 2, math.pi / 2)) for leg in SERVO.legs])
BONEV_CONES = replace(  # Bonev's Table 4.1
    BONEV,
    legs=[
        replace(leg, crank_joint_cone=Cone((0.38, -0.912 * leg.branch, 0.152), math.radians(70))) for leg in BONEV.legs
    ],
)


def query(design, degrees=(0, 0, 0), z_min=None, around_home=False):
    return Query(design, tuple(map(math.radians, degrees)), z_min, around_home)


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
    "cones": (query(BONEV_CONES), 1509420, 110),
    "cones-tilt-10": (query(BONEV_CONES, (0, 10, 0)), 1219090, 60),
    "cones-general": (query(BONEV_CONES, (50, 25, 10)), 427229, 83),
    "limited": (query(SERVO_LIMITED, z_min=0), 95345.4, 7.3),
    "limited-general": (query(SERVO_LIMITED, (30, 8, 5), 0), 45078.8, 2.9),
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


def limited(seed):
    """A seeded machine with motor ranges, crank cones, platform cones or several, around its rods at home.

    A symmetric machine keeps its symmetry. Now and then a cone's axis is one of its frame's, as builders set them.
    """
    asked, random = seeded(seed), np.random.default_rng([seed, 1])
    kinds, home = random.integers(1, 8), np.array(asked.design.home_position)
    angles = asked.design.home_state.inputs
    legs, drawn = [], None
    for leg, angle in zip(asked.design.legs, angles, strict=True):
        if drawn is None or seed % 2:
            drawn = *np.radians(random.uniform(15, (110, 110, 80, 80))), *(random.uniform(size=2) < 0.25)
        down, up, first, second, *square = drawn
        rod = home + leg.platform_point - oracle.crank_tip(leg, angle)
        axes = [oracle.crank_frame(leg, angle).T @ rod, -rod]
        if square[0]:
            axes[0], first = np.array([-1, 0, 0.3 * np.sign(axes[0][2].round(6))]), first + 1
        if square[1]:
            axes[1], second = np.array([0, 0, -1]), second + 0.3
        limits = {
            "motor_range": (angle - down, angle + up),
            "crank_joint_cone": Cone(axes[0], first),
            "platform_joint_cone": Cone(axes[1], second),
        }
        legs.append(replace(leg, **{key: limits[key] for bit, key in enumerate(limits) if kinds >> bit & 1}))
    return replace(asked, design=replace(asked.design, legs=legs))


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


ONE_TORUS = with_legs(BONEV, motor_centre=(0, 0, 0), motor_axis=(1, 2, 3), platform_point=(0, 0, 0))
_PARALLEL = RusLayout(100, 60, 40, 40, 40, 150, motor_travel=2.5, crank_joint_swing=1.0)
ODD = {
    "hexa": query(HEXA),
    "pairs that share a torus and a branch": query(replace(_PARALLEL, axis_direction=math.pi / 2).design(), z_min=0),
    "pairs that share a torus on opposite branches": query(_PARALLEL.design(), z_min=0),
    "cones that sweep planes": query(with_legs(BONEV, crank_joint_cone=Cone((0, 0, 1), 1.2)), (20, 5, 0)),
    "cones that sweep spheres": query(with_legs(BONEV, crank_joint_cone=Cone((-1, 0, 0.2), 1.7))),
    "upright platform cones": query(with_legs(SERVO, platform_joint_cone=Cone((0, 0, -1), 0.5))),
    "a range across half a turn": query(with_legs(SERVO, motor_range=(2.0, 4.5))),
    "nearly a whole turn": query(with_legs(SERVO, motor_range=(-5.5, 0.3)), z_min=0),
    "a narrow range": query(with_legs(SERVO, motor_range=(-0.02, 0.02))),
    "narrow cones": query(replace(_PARALLEL, joint_spacing=20, platform_joint_swing=0.03).design()),
}
