import numpy as np
import pytest

from freecad_kinsyn.core.analysis.clearance.course import STRAY, Course, Steps
from freecad_kinsyn.core.analysis.clearance.search import Facets, Search
from freecad_kinsyn.core.errors import NoAnswerError
from freecad_kinsyn.core.model.poses import plane_poses


def steps_of(origin, angle):
    course = Course(np.array([0.0, 1.0]), lambda at: {"arm": plane_poses(origin(at), np.exp(1j * angle(at)))}, "mm")
    return Steps(course, {"arm": np.full(3, 100.0), "": np.zeros(3)}, lambda: None)


def test_steps_keep_to_a_motion_that_is_infinitely_fast_at_its_start():
    steps = steps_of(lambda at: 30 * np.sqrt(at) + 0j, lambda at: 5 * at)
    positions = np.linspace(0, steps.stretches * 2**steps.top, 9001)
    true = steps.course.matrices(["arm"], steps.places(positions))[:, :, 0]
    strays = np.einsum("ijn,j->in", steps.frames(np.zeros(9001, dtype=np.int64), positions) - true, [100, 100, 0, 1])
    assert np.linalg.norm(strays, axis=0).max() < STRAY


def test_a_link_that_jumps_is_refused():
    with pytest.raises(NoAnswerError, match=r"arm jumps at 0\.4"):
        steps_of(lambda at: (at > 0.4) + 0j, lambda at: 0 * at)


@pytest.mark.parametrize("angle", [0.71, 2.3, 4.03])
def test_a_tip_on_an_arc_is_bounded_between_the_ends_of_a_stretch(angle):
    tip = np.array([[(100.0, 0, 0), (99, 0.1, 0), (99, 0, 0.1)]])
    wall = plane_poses(0j, np.exp(1j * angle)).apply([[(100.5, -50, -9), (100.5, 50, -9), (100.5, 0, 50)]])
    meshes = [Facets(each, np.zeros(1, dtype=np.int64), np.zeros(1)) for each in (tip, wall)]
    search = Search(steps_of(lambda at: 0j * at, lambda at: 6 * at), meshes, np.arange(2), np.array([[0], [1]]), 0.0)
    search.run(np.ones(search.floors.shape, dtype=bool), lambda _: None)
    assert 0.497 < search.floors.min() - STRAY <= 0.5 <= search.gaps.min() < 0.503
