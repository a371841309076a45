"""The tables that the commands open on. Each starts with its header."""

from __future__ import annotations

import math
from typing import Any

from ..families.planar.design import PlanarDesign
from ..families.planar.leg import PlanarLeg
from ..model.notations import PLANAR, POSITION, TILT_TORSION

Rows = tuple[tuple[Any, ...], ...]

FOOT_PATH: Rows = (
    ("x", "y"),
    *((x, 0) for x in range(0, 101, 20)),
    *((104, 9), (92, 22), (68, 31), (40, 32), (14, 24), (-3, 10), (0, 0)),
)
"""A straight stride, and a swing back through the air."""

POSE_EXAMPLES: dict[str, Rows] = {
    "Five planar poses": (PLANAR, (57, 137, 8), (43, 159, -4), (0, 146, -5), (-35, 108, 3), (-45, 61, 23)),
    "Four planar poses": (PLANAR, (0, 0, 0), (40, 30, 10), (90, 40, 25), (130, 20, 50)),
    "Three planar poses": (PLANAR, (0, 0, 0), (70, 40, 20), (130, 20, 50)),
    "Five orientations": (TILT_TORSION, (70, 43, 70), (83, 61, 54), (101, 57, 43), (124, 35, 42), (133, 14, 66)),
    "Seven spatial poses": (
        POSITION + TILT_TORSION,
        (51.4, -36.1, 173.6, 163.6, 19.5, -45.6),
        (37.9, -25.8, 179.0, -157.5, 16.3, -28.9),
        (19.6, -11.8, 178.5, -129.8, 10.5, -14.1),
        (0, 0, 170.0, 0, 0, 0),
        (-10.1, 11.0, 151.7, 76.7, 12.5, 16.5),
        (-9.4, 18.0, 127.8, 85.8, 22.4, 33.6),
        (-4.6, 19.3, 101.9, 95.3, 27.8, 49.4),
    ),
}

SQUARE_LAW: Rows = (("input", "output"), *((60 + 15 * k, 100 + 6 * k + k * k / 4) for k in range(7)))

TIMED_POSES: Rows = (("time", *PLANAR), (0, -60, -20, 0), (1, -25, 25, 25), (2, 25, 20, 15), (3, 60, -15, -15))

MIXED_LEGS = PlanarDesign(
    (
        PlanarLeg("[R]RR", (-150, -110), (-45, -25), -1, (90, 130)),
        PlanarLeg("[P]RR", (150, 0), (45, -25), -1, (190,), base_angle=math.pi / 2, ranges=((30, 205), None, None)),
        PlanarLeg("R[P]R", (-70, 190), (0, 50), ranges=(None, (100, 230), None)),
    )
)
