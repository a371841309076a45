"""Planar linkages from the lines of a sketch."""

from itertools import combinations

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.linkage.sketched import from_lines

BAR = [(0, 40), (0, 10j), (10j, 30 + 25j), (30 + 25j, 40)]


@pytest.mark.parametrize("name", ["Jansen leg", "Stephenson II"])
def test_a_drawn_preset_moves_as_the_preset_does(name):
    preset = kinsyn.define_linkage(name)
    points = {joint: complex(*place) for joint, place in preset.joints.items()}
    lines = [(points[a], points[b] + 1e-8) for joints in preset.links.values() for a, b in combinations(joints, 2)]
    design = from_lines(lines, [0], cranks=[1], tracers=[points[preset.tracers[0]]])
    assert sorted(map(len, design.links.values())) == sorted(map(len, preset.links.values()))
    paths = (kinsyn.sweep_linkage(each, [100, 200]).joints[each.tracers[0]].value for each in (design, preset))
    np.testing.assert_allclose(*paths, atol=1e-6)


def test_an_end_on_a_line_slides_and_can_drive():
    lines = [(0, 200), (0, 30 + 40j), (30 + 40j, 60)]
    design = from_lines(lines, [0], slots=[(60, 0)], slides=[0])
    np.testing.assert_allclose(kinsyn.sweep_linkage(design, 20).joints["J3"].value, [40, 30])


def test_a_cylinder_makes_no_triangle():
    design = from_lines([(0, 40), (0, 30j), (40, 30j)], [0], cylinders=[2])
    assert design.links == {"ground": ("J1", "J2"), "line 2": ("J1", "J3")}
    assert kinsyn.describe_linkage(design).travel == pytest.approx((10, 70))


@pytest.mark.parametrize(
    ("lines", "keys", "message"),
    [
        ([], {}, "expected 1 to 1000 lines, got 0"),
        ([*BAR, (5, 5)], {}, "line 5 has no length"),
        (BAR, {"cranks": [4]}, "there is no line 5"),
        (BAR, {"slides": [0]}, "there is no slot 1"),
        (BAR, {"cylinders": [1]}, "line 2 is a cylinder, so it cannot be"),
        (BAR, {"slots": [(10j, 0)]}, r"the point \(0, 10\) is not on line 1"),
        (BAR, {"tracers": [3j]}, r"no line ends at \(0, 3\)"),
        (BAR, {"ground": []}, "expected one named 'ground'"),
    ],
)
def test_a_bad_sketch_is_refused(lines, keys, message):
    with pytest.raises(kinsyn.InputError, match=message):
        from_lines(lines, **{"ground": [0], "cranks": [1]} | keys)
