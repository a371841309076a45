"""Seeded four-bars of every type."""

from contextlib import suppress

import numpy as np

import freecad_kinsyn as kinsyn

KINDS = [
    "planar-4R",
    "slider-crank",
    "slider-crank, slider",
    "inverted-slider-crank",
    "inverted-slider-crank, slider",
    "trammel",
    "spherical-4R",
    "Bennett",
    "RSSR",
]


def planar(ground, first, coupler, output, **keys):
    return kinsyn.define_four_bar("planar-4R", ground=ground, input=first, coupler=coupler, output=output, **keys)


def seeded_four_bar(kind, seed, scale=1.0):
    random, (name, _, driver) = np.random.default_rng(seed), kind.partition(", ")
    while True:
        (a, b, c, d), (e, f, g), angles = (
            scale * random.uniform(0.3, 2, 4),
            scale * random.uniform(-1, 1, 3),
            random.uniform(15, 165, 4),
        )
        keys = {
            "planar-4R": {"ground": a, "input": b, "coupler": c, "output": d},
            "slider-crank": {"crank": a, "coupler": b, "offset": e, "driver": driver or "crank"},
            "inverted-slider-crank": {"ground": a, "crank": b, "offset": e, "driver": driver or "crank"},
            "trammel": {"coupler": a, "slide_angle": angles[0]},
            "spherical-4R": dict(
                zip(("ground_arc", "input_arc", "coupler_arc", "output_arc"), angles, strict=True), radius=a
            ),
            "Bennett": {"input": a, "input_twist": angles[0], "ground_twist": angles[1]},
            "RSSR": {
                "ground": a,
                "input": b,
                "coupler": c,
                "output": d,
                "ground_twist": angles[0],
                "input_offset": e,
                "output_offset": f,
            },
        }[name]
        with suppress(kinsyn.InputError):
            point = (g, 0 if name == "RSSR" else f)
            return kinsyn.define_four_bar(name, **keys, branch=int(random.choice([1, -1])), coupler_point=point)


def inputs_of(design, count=24):
    """Return inputs inside the design's travel, in degrees or millimetres."""
    low, high = kinsyn.describe_four_bar(design).travel
    return low + (high - low) * np.linspace(0.03, 0.97, count)
