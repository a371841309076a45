"""Designs that are singular at every orientation, and orientations that leave only a line."""

import math
from dataclasses import replace

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
import planar_oracle
from freecad_kinsyn.core.families.planar.design import PlanarDesign, symmetric_legs
from freecad_kinsyn.core.families.planar.leg import PlanarLeg
from freecad_kinsyn.core.families.planar.presets import planar_preset
from freecad_kinsyn.core.numerics.plane.curves import distance
from manipulators import alike, seeded

TWINS = alike("[R]RR", [(0, 0)] * 3, [(-30, 0), (-30, 0), (30, 0)], lengths=(100, 100))


@pytest.mark.parametrize(
    "design",
    [
        TWINS,
        alike("[P]RR", [(0, 0), (70, 0), (0, 90)], [(-30, 0), (-30, 0), (30, 0)], lengths=(100,)),
        alike("[P]RR", [(0, 0), (0, 20), (0, 0)], [(0, 0), (40, 9), (0, 0)], lengths=(100,)),
    ],
)
def test_modes_that_are_singular_at_every_angle_are_listed_first(design):
    points = np.array([11 + 37j, 23 + 61j, -31 + 44j])
    singular = tuple(
        mode
        for mode in design.modes
        if np.nanmax(np.abs([planar_oracle.determinant(design, points, a, mode) for a in (0.1, 0.7, -0.4)])) < 1e-9
    )
    assert (len(singular), kinsyn.find_singular_angles(design)[0]) == (4, (None, 2, singular))


def test_such_modes_do_not_hide_the_singular_angles_of_the_others():
    """The third leg always pushes along y, and so through the twins' pin when the platform stands upright."""
    design = PlanarDesign((*TWINS.legs[:2], PlanarLeg("P[R]R", (0, 0), (30, 0), lengths=(100,))))
    assert [each.angle for each in kinsyn.find_singular_angles(design)] == [None, -90, 90]


def _closes(design, points, angle, mode):
    """Tell where each leg closes. Parallel slides do if some place of the first puts the second in its range."""
    closes = np.ones(len(points), dtype=bool)
    for leg, sign in zip(design.legs, mode, strict=True):
        turn = angle + leg.platform_angle - leg.base_angle
        if leg.joints == "PRP" and abs(math.sin(turn)) < 1e-9:
            first, pin, last = (each or (-1e9, 1e9) for each in leg.ranges)
            joints = points + np.exp(1j * angle) * complex(*leg.platform) - complex(*leg.base)
            joints *= np.exp(-1j * leg.base_angle)
            ends = np.sort(np.subtract.outer(first, joints.real) * math.cos(turn), axis=0)
            closes &= (np.abs(joints.imag) < 1e-7) & (ends[0] <= last[1]) & (ends[1] >= last[0])
            closes &= (turn - pin[0]) % math.tau <= pin[1] - pin[0]
            continue
        values, _ = planar_oracle.stand(leg, points, angle, int(sign + "1"))
        for letter, value, limits in zip(leg.joints, values, leg.ranges, strict=True):
            low, high = limits or (-1e9, 1e9)
            closes &= (value - low) % (math.tau if letter == "R" else 1e10) <= high - low
    return closes


def check_line(seed):
    """Return how many sampled points of the first leg's line can be reached."""
    design, _ = seeded(seed, ("[P]RP", "[P]RP", "[P]RP") if seed % 3 == 0 else ("PR[P]", None, None), limits=seed % 2)
    leg, count = design.legs[0], 0
    for angle in leg.base_angle - leg.platform_angle + np.array([0, math.pi]):
        points = complex(*leg.base) - np.exp(1j * angle) * complex(*leg.platform)
        points = points + np.exp(1j * leg.base_angle) * np.linspace(-3, 3, 61)
        for mode, loci in kinsyn.find_loci(design, math.degrees(angle), window=20).items():
            lines = [each.points @ [1, 1j] for each in loci.type1]
            listed = [any(distance(point, line) < 1e-9 for line in lines) for point in points]
            assert listed == _closes(design, points, angle, mode).tolist()
            count += sum(listed)
    return count


def test_parallel_slides_leave_the_line_on_which_the_other_legs_close():
    assert sum(check_line(seed) > 0 for seed in range(12)) >= 6


def test_three_pairs_of_parallel_slides_leave_a_point_or_nothing():
    star = PlanarDesign(symmetric_legs(PlanarLeg("[P]RP", (0, -50), (0, -50))))
    ((form, points),) = kinsyn.find_loci(star)["+++"].type1
    assert (form, points) == ("point", pytest.approx(0, abs=1e-9))
    apart = PlanarDesign(tuple(replace(leg, ranges=(None,) * 3) for leg in planar_preset("[P]RP").legs))
    assert kinsyn.find_loci(apart, 120)["+++"].type1 == []
