import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
import oracle
from freecad_kinsyn.core.families.catalogue import find_preset
from freecad_kinsyn.core.families.rus.layout import Horns, RusLayout
from freecad_kinsyn.core.families.rus.presets import PRESETS
from machines import HEXA

LAYOUT = RusLayout(100, 60, 70, 20, 30, 200)


@given(st.floats(-1.5, 1.5), st.floats(-0.5, 0.5), st.sampled_from(Horns), st.booleans())
def test_any_layout_has_its_numbers_and_rests_with_level_cranks(direction, slope, horns, hanging):
    design = replace(LAYOUT, axis_direction=direction, axis_slope=slope, horns=horns, hanging=hanging).design()
    for first, second in zip(design.legs[::2], design.legs[1::2], strict=True):
        assert math.dist(first.motor_centre, second.motor_centre) == pytest.approx(70)
        assert math.dist(first.platform_point, second.platform_point) == pytest.approx(20)
    for leg in design.legs:
        assert (math.hypot(*leg.motor_centre), math.hypot(*leg.platform_point)) == pytest.approx((100, 60))
        assert abs(leg.motor_axis[2]) == pytest.approx(abs(math.sin(slope)), abs=1e-9)
        assert oracle.crank_tip(leg, 0.1)[2] * design.home[2] > 0
    assert (design.home[2] < 0) == hanging
    assert kinsyn.solve_poses(design, design.home).motor_angles == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("horns", "tips_apart"), [(Horns.OUTWARD, 130), (Horns.INWARD, 10)])
def test_horns_point_either_way_and_both_have_a_workspace(horns, tips_apart):
    design = replace(LAYOUT, horns=horns).design()
    assert math.dist(*(oracle.crank_tip(leg, 0) for leg in design.legs[:2])) == pytest.approx(tips_apart)
    assert kinsyn.solve_poses(design, np.add(design.home, 15 * np.vstack([np.eye(3), -np.eye(3)]))).reachable.all()


def test_a_hexas_motors_share_an_axis_in_pairs():
    first, second = HEXA.legs[:2]
    assert np.cross(np.subtract(second.motor_centre, first.motor_centre), first.motor_axis) == pytest.approx(
        0, abs=1e-9
    )


@pytest.mark.parametrize("hanging", [False, True])
def test_rods_too_short_for_level_cranks_still_have_a_home_on_the_right_side(hanging):
    design = RusLayout(100, 80, 40, 30, 90, 80, hanging=hanging).design()
    assert kinsyn.solve_poses(design, design.home).reachable
    assert (design.home[2] < 0) == hanging


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"motor_spacing": 180}, "motor_spacing: expected 0 to 173.205"),
        ({"joint_spacing": -1}, "joint_spacing"),
        ({"rod_length": 0}, "rod_length: expected a positive"),
        ({"horns": "Inwards"}, "did you mean 'Inward'"),
    ],
)
def test_a_bad_layout_names_its_number(change, message):
    with pytest.raises(kinsyn.InputError, match=message):
        replace(LAYOUT, **change)


def test_presets_are_found_in_any_case():
    assert [find_preset(preset.name.upper()) for preset in PRESETS] == list(PRESETS)
    with pytest.raises(kinsyn.InputError, match="did you mean 'Hexa'"):
        find_preset("Hexa6")
