"""Well-known 6-RUS machines to start from."""

from __future__ import annotations

import math

from ...model.family import Family, Preset
from .design import RusDesign
from .layout import Horns, RusLayout
from .leg import RusLeg

# Bonev's Table 4.1: motor centre, motor axis, platform point and branch.
_BONEV = (
    ((100.0, -173.205), (-0.5, 0.866), (70.707, -84.265), 1),
    ((200.0, 0.0), (-1.0, 0.0), (108.329, -19.101), -1),
    ((100.0, 173.205), (-0.5, -0.866), (37.622, 103.366), 1),
    ((-100.0, 173.205), (0.5, -0.866), (-37.622, 103.366), -1),
    ((-200.0, 0.0), (1.0, 0.0), (-108.329, -19.101), 1),
    ((-100.0, -173.205), (0.5, 0.866), (-70.707, -84.265), -1),
)

PRESETS = (
    Preset(
        "Desktop servo",
        "Dimensions: github.com/NicHub/stewart-platform-esp32, configuration 1.",
        RusLayout(76.995, 49.805, 60.042985, 74.499594, crank_length=15, rod_length=140, horns=Horns.INWARD),
    ),
    Preset(
        "Simulator",
        "Dimensions: github.com/knaufinator/6DOF-Rotary-Stewart-Motion-Simulator, read as inches.",
        RusLayout(406.4, 400.05, 406.4, 138.935907, 184.15, 723.9, axis_direction=math.radians(-30)),
    ),
    Preset(
        "Hexa",
        "The Hexa arrangement, hanging, with the motors of each pair on one axis. The dimensions are KinSyn's.",
        RusLayout(260, 80, 110, 50, crank_length=220, rod_length=480, axis_direction=math.pi / 2, hanging=True),
    ),
    Preset(
        "Bonev",
        "Dimensions: I. A. Bonev, Geometric Analysis of Parallel Mechanisms, 2002, Table 4.1.",
        RusDesign(
            tuple(
                RusLeg((*centre, 0.0), (*axis, 0.0), (0.0, 0.0, 1.0), 90, 150, (*point, 50.0), branch)
                for centre, axis, point, branch in _BONEV
            ),
            home=(0.0, 0.0, 80.0),
        ),
    ),
    Preset(
        "Camera rig",
        "A rig with rod ends. The dimensions are KinSyn's.",
        RusLayout(
            *(125, 90, 45, 25, 80, 300, math.radians(-45)),
            motor_travel=math.pi,
            crank_rod_end_swing=math.radians(25),
            platform_rod_end_swing=math.radians(25),
        ),
    ),
)

RUS = Family(RusDesign, RusLayout, PRESETS)
