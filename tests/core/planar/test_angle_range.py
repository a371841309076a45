import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from freecad_kinsyn import EmptyWorkspaceError
from freecad_kinsyn.core.families.planar.angle_range import AngleRange
from freecad_kinsyn.core.families.planar.kinematics import inverse_kinematics
from freecad_kinsyn.core.families.planar.presets import planar_preset
from freecad_kinsyn.core.families.planar.regions import region_faces
from freecad_kinsyn.core.families.planar.workspace import Slice
from manipulators import seeded, symmetric


def over(design, low, high):
    return AngleRange(design, math.radians(low), span=math.radians(high - low))


def test_a_strut_takes_a_whole_turn_in_a_ring_that_is_narrower_by_the_platform():
    struts = symmetric("R[P]R", 100, 20, ranges=(None, (30, 200), None))
    areas = [each.area for each in over(struts, -180, 180).vertex_spaces("+++")]
    assert areas == pytest.approx([math.pi * (180**2 - 50**2)] * 3, rel=1e-12)


def test_a_range_of_no_width_is_one_angle():
    design = planar_preset("3-[R]RR")
    assert over(design, 20, 20).workspace("+++").area == pytest.approx(
        Slice(design, math.radians(20)).workspace("+++").area, rel=1e-9
    )


def test_a_range_may_end_on_the_limit_of_a_pin_but_not_pass_it():
    tables = symmetric("[P]PR", 100, 20, ranges=((-150, 150), (-150, 150), (-math.radians(30), math.radians(30))))
    assert over(tables, -30, 30).workspace("+++").area > 1000
    with pytest.raises(EmptyWorkspaceError, match=r"over -30° to 30\.001°: the joint limits of leg 1"):
        over(tables, -30, 30.001).workspace("+++")


def test_nothing_turns_through_the_angle_at_which_rails_are_parallel():
    rails = symmetric("[P]RP", 100, 20, platform_angle=math.radians(60))
    assert over(rails, -59, 119).workspace("+++").area > 0
    with pytest.raises(EmptyWorkspaceError, match="slides of leg 1 are parallel at one of those angles"):
        over(rails, -61, 0).workspace("+++")


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.sampled_from([0.05, 0.4, 1.5]))
def test_each_edge_parts_what_reaches_every_angle_from_what_does_not(seed, span):
    design, pose = seeded(seed, limits=seed % 3 > 0)
    at = AngleRange(design, pose[2] - span / 2, span=span)
    region_faces(at, region := at.workspaces[design.mode])
    for edge in (edge for edge in region.edges if edge.conic not in at.frame):
        before, middle, after = edge.at(edge.start + (edge.stop - edge.start) * np.array([0.4, 0.5, 0.6]))
        if abs(after - before) > 0.02:
            sides = middle + np.array([[1j], [-1j]]) * 1e-5 * (after - before) / abs(after - before)
            poses = np.stack(np.broadcast_arrays(sides.real, sides.imag, at.angle + np.linspace(0, span, 2001)), -1)
            assert inverse_kinematics(design, poses).reachable.all(axis=1).tolist() == [True, False]
