"""The check for collisions, on boxes whose overlaps are known exactly."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.numerics.skins import encloses, shrunk
from freecad_kinsyn.core.synthesis.guidance import ENOUGH_CLEAR, Guidance
from freecad_kinsyn.core.synthesis.obstacles import DEPTH, Scene, Skin
from freecad_kinsyn.files.reports import verdict

FOUND = kinsyn.synthesize([(0, 0, 0), (40, 30, 10), (90, 40, 25), (130, 20, 50)])


def box(low, high):
    corners = np.array(list(product(*zip(low, high, strict=True))), dtype=float)
    triangles = corners[ConvexHull(corners).simplices]
    is_inward = np.linalg.det(triangles - corners.mean(axis=0)) < 0
    return Skin("Box", np.where(is_inward[:, None, None], triangles[:, ::-1], triangles))


CUBE = box((-1, -1, -1), (1, 1, 1))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_a_turned_box_shrinks_by_the_depth_on_every_side_and_holds_its_points(seed):
    random = np.random.default_rng(seed)
    halves, turn, shift = random.uniform(0.5, 300, 3), Rotation.random(random_state=seed).as_matrix(), random.random(3)
    skin = box(-halves, halves).triangles @ turn.T + shift
    assert np.abs((shrunk(skin, 0.1) - shift) @ turn) == pytest.approx(np.broadcast_to(halves - 0.1, skin.shape))
    points = random.uniform(-1.3, 1.3, (30, 3))
    assert (encloses(skin, (points * halves) @ turn.T + shift) == (np.abs(points).max(axis=1) < 1)).all()


@pytest.mark.parametrize(("overlap", "collides"), [(0, False), (0.7 * DEPTH, False), (1.1 * DEPTH, True)])
def test_a_body_may_slide_on_an_obstacle_but_not_enter_it(overlap, collides):
    floor = box((-999, -999, -9), (999, 999, overlap - 1))
    assert bool(Scene((CUBE,), (floor,)).defect(FOUND.candidate(1))) == collides


def test_a_speck_does_not_slip_through_a_foil():
    speck, foil = box([-0.02] * 3, [0.02] * 3), box((61.234, -999, -9), (61.235, 999, 9))
    assert Scene((speck,), (foil,)).defect(FOUND.candidate(1)).reason.endswith("between poses 2 and 3")


def test_one_solid_wholly_inside_the_other_collides():
    world = box([-999] * 3, [999] * 3)
    for scene in (Scene((CUBE,), (world,)), Scene((world,), (CUBE,))):
        assert scene.defect(FOUND.candidate(1)).kind == "collision"


def test_a_pose_that_is_itself_blocked_is_named():
    found = Guidance(FOUND.task, scene=Scene((CUBE,), (box((89, 39, -5), (95, 45, 5)),)))
    assert verdict(found.candidate(1).defects) == "collision defect: the body is inside Box in pose 3 itself"


def test_only_what_has_been_checked_has_no_defects():
    found = Guidance(FOUND.task, scene=Scene((CUBE,), (box((0, 0, 50), (1, 1, 51)),)))
    verdicts = [verdict(each.defects) for each in found.candidates]
    assert verdicts.count("no defects") == ENOUGH_CLEAR
    assert verdicts[ENOUGH_CLEAR].startswith("not checked for collisions")
    assert found.candidate(ENOUGH_CLEAR + 1).defects == ()
    assert all(each.defects for each in Guidance(FOUND.task, scene=Scene((CUBE,), ())).candidates)
