"""Bonev's three Rotobots, with figures recomputed from his equations, and an oracle apart from the core."""

from itertools import product
from typing import NamedTuple

import numpy as np


class Figure(NamedTuple):
    tilt: float  # about x
    heights: tuple
    pieces: dict  # by mode: volume and centroid
    centre: tuple
    sliders: tuple
    determinant: float
    singular: dict  # whether the sliders are in order, by point

    @property
    def angles(self):
        return -90, self.tilt, 0

    @property
    def rotation(self):
        cosine, sine = np.cos(np.radians(self.tilt)), np.sin(np.radians(self.tilt))
        return np.array([[1, 0, 0], [0, cosine, -sine], [0, sine, cosine]])


FIGURES = {
    "Hexel": Figure(
        -10,
        (86.8240888334652, 389.587955583267),
        {"---": (1.2343e8, (0, 23, 201))},
        (-140, -94.7296355333861, 183.038449397558),
        (55.6812225497876, 163.107700422522, 177.621279110713, 243.882389735025, 265.318891145902, 356.035749717999),
        -180515333.18242,
        {(183.140415902, -400, 125): True},
    ),
    "Long rods": Figure(
        10,
        (26.0472266500396, 597.905546699921),
        {
            "---": (4.812e6, (0, 97, 560)),
            "--+": (3.044e6, (-719, 311, 356)),
            "-+-": (3.044e6, (719, 311, 355)),
            "+--": (2.358e6, (0, -853, 315)),
        },
        (0, 34.7296355333861, 523.038449397558),
        (54.0521860858073, 125.947813914193, 146.616219346972, 260.392667420643, 279.607332579356, 33.3837806530284),
        -139615180.718131,
        {(191.061546384, -100, 98): False, (272.138166193, 300, 98): False, (233.192823651, -100, 169): False},
    ),
    "Equal rods": Figure(
        0,
        (0, 500),
        {
            "---": (6.784e7, (0, 0, 362)),
            "--+": (3.461e6, (-535, 309, 106)),
            "-+-": (3.461e6, (535, 309, 106)),
            "+--": (3.461e6, (0, -617, 106)),
        },
        (0, 0, 300),
        (40.5416018735045, 139.458398126495, 160.541601873505, 259.458398126495, 280.541601873504, 19.4583981264954),
        -466458525.528636,
        {(438.74821937, -100, 312): True, (438.74821937, 100, 312): True, (206.155281281, -400, 62): False},
    ),
}


def on_circle(radius, degrees):
    return radius * np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0 * np.asarray(degrees)], -1)


def joints_at(design, centres, rotation):
    return np.asarray(centres)[..., None, :] + on_circle(design.platform_radius, [90, 210, 330]) @ rotation.T


def modes_at(design, centres, rotation):
    """Try all eight. The sliders are in order if the six steps from each to the next make one turn."""
    x, y, z = np.moveaxis(joints_at(design, centres, rotation), -1, 0)
    track, found = design.track_radius, np.full(len(centres), "", dtype="U3")
    cosines = (x * x + y * y + z * z + track**2 - design.rod_length**2) / (2 * track * np.hypot(x, y))
    closes = ((np.abs(cosines) <= 1) & (z >= 0)).all(axis=1)
    for signs in product((-1, 1), repeat=3):
        turns = np.repeat(signs * np.arccos(np.clip(cosines, -1, 1)), 2, axis=1) * np.tile([1, -1], 3)
        sliders = np.repeat(np.arctan2(y, x), 2, axis=1) + turns
        steps = (np.roll(sliders, -1, axis=1) - sliders) % (2 * np.pi)
        found[closes & (steps.sum(axis=1) < 3 * np.pi)] = "".join("-+"[sign > 0] for sign in signs)
    return found


def determinant(design, centre, rotation, sliders):
    joints = joints_at(design, centre, rotation).repeat(2, axis=0)
    forces = (joints - on_circle(design.track_radius, sliders)) / design.rod_length
    return np.linalg.det(np.hstack([np.cross(joints - centre, forces), forces]))
