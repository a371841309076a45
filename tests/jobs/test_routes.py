from dataclasses import replace

import pytest

from freecad_kinsyn import CheckError
from freecad_kinsyn.core.analysis.workspace import Tracing
from freecad_kinsyn.jobs.worker import Monitor, Worker
from freecad_kinsyn.jobs.workspace import PLANS, Attempt, Method, make_solids
from freecad_kinsyn.shapes.convert import from_text
from machines import QUICK, QUICK_VOLUME, REFERENCE

# A valid solid whose walls are all a little out:
WRONG = Attempt(Method.TRACED, tracing=Tracing(0, jitter=1e-3, weld=1e-5))
SLOW = Attempt(Method.BOOLEAN, seconds=0.01)


def made_by(*plan, query=QUICK):
    with Worker(Monitor()) as worker:
        return make_solids(worker, query, plan)


def test_a_wrong_or_slow_attempt_gives_way_to_the_next():
    made = made_by(WRONG, SLOW, PLANS[Method.TRACED][0])
    assert (made.method, made.volume) == (Method.TRACED, pytest.approx(QUICK_VOLUME, rel=3e-4))
    assert "volume is off" in made.failures[0]
    assert "no answer" in made.failures[1]


def test_without_a_right_solid_there_is_none():
    with pytest.raises(CheckError, match="no route gave a solid"):
        made_by(WRONG)


@pytest.mark.parametrize("method", PLANS)
def test_the_method_asked_for_is_tried_first_and_facets_last(method):
    assert made_by(*PLANS[method]).method is method
    assert [attempt.method for attempt in PLANS[method]].index(Method.FACETED) == len(PLANS[method]) - 1


def test_booleans_that_fail_use_up_the_time_of_those_that_follow():
    query, volume, _ = REFERENCE["bonev"]
    made = made_by(SLOW, replace(SLOW, seed=1), PLANS[Method.TRACED][0], query=query)
    assert (made.method, made.volume) == (Method.TRACED, pytest.approx(volume, rel=3e-4))
    assert 1 <= len(made.failures) <= len(made.solids) == 2


def test_motor_ranges_are_cut_by_booleans():
    made = made_by(*PLANS[Method.BOOLEAN], query=REFERENCE["limited-general"][0])
    assert (made.method, made.failures) == (Method.BOOLEAN, ())


def test_joint_cones_go_straight_to_tracing():
    made = made_by(*PLANS[Method.BOOLEAN], query=REFERENCE["cones-general"][0])
    assert (made.method, made.failures) == (Method.TRACED, ())


@pytest.mark.portable
def test_facets_can_stand_in_for_a_piece_with_limits():
    query, volume, _ = REFERENCE["limited-general"]
    made = made_by(PLANS[Method.TRACED][-1], query=query)
    assert from_text(made.solids[0].body.brep).Volume == pytest.approx(volume, rel=1e-3)
