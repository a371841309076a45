from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from requirements import box, cylinder, grown, least_room

PLATE = cylinder(220, 60)
VARY = {"rod_length": (170, 330), "delta_radius": (80, 170)}


@cache
def sized(workers=2, requirement=PLATE, **options):
    with ThreadPoolExecutor(workers) as executor:
        return kinsyn.size_layout("FLSUN Q5", requirement, VARY, executor=executor, **options)


def test_the_designs_are_different_and_proved_and_the_best_beats_a_grid():
    designs = sized()
    assert len(designs) == 3
    for each in designs:
        assert each.check.verdict == "met"
        assert least_room(each.design, grown(PLATE, each.check.scale[0]), 3000, descents=0) > 0
    for one, other in combinations(designs, 2):
        assert max(abs(one.values[name] - other.values[name]) / np.ptp(VARY[name]) for name in VARY) > 0.1
    with ThreadPoolExecutor(1) as executor:
        fixed = (
            {"rod_length": (rod, rod), "delta_radius": (radius, radius)}
            for rod in (230, 280, 330)
            for radius in (90, 130)
        )
        grid = [kinsyn.size_layout("FLSUN Q5", PLATE, each, count=1, executor=executor)[0] for each in fixed]
    assert designs[0].check.scale[1] >= max(each.check.scale[0] for each in grid)


def test_the_same_seed_gives_the_same_designs_on_any_number_of_cores():
    assert [each.values for each in sized(1)] == [each.values for each in sized()]


def test_each_goal_is_best_at_what_it_seeks():
    scale, size, conditioning = (sized(goal=goal, count=1)[0] for goal in ("scale", "size", "conditioning"))
    assert {each.check.verdict for each in (scale, size, conditioning)} == {"met"}
    assert size.diameter**2 * size.height < min(each.diameter**2 * each.height for each in (scale, conditioning))
    assert size.check.scale[1] < 1.05 < scale.check.scale[0]
    least = [each.check.margins["conditioning"].amount for each in (conditioning, scale, size)]
    assert least[0] > max(least[1:])


def test_a_footprint_and_a_least_conditioning_are_kept():
    free = sized(goal="conditioning", count=1)[0]
    assert sized(goal="conditioning", count=1, footprint=0.9 * free.diameter)[0].diameter <= 0.9 * free.diameter
    wanted = 0.9 * free.check.margins["conditioning"].amount
    assert sized(count=1, least_conditioning=wanted)[0].check.margins["conditioning"].amount > 0.95 * wanted
    with pytest.raises(kinsyn.NoAnswerError, match="fits a footprint of 50 mm: the narrowest found is"):
        sized(footprint=50)


def test_if_none_meets_it_the_nearest_says_what_stops_it():
    (nearest,) = sized(requirement=cylinder(900, 60))
    assert (nearest.check.verdict, nearest.check.cause[:4]) == ("not met", "leg ")
    assert 0.3 < nearest.check.scale[0] < 1


def test_a_zero_torsion_platform_is_sized_too():
    job = box(0, 0, 40, tilt=20)
    with ThreadPoolExecutor(2) as executor:
        (best,) = kinsyn.size_layout(
            "3-RRS", job, {"proximal": (50, 150), "home_height": (120, 260)}, count=1, executor=executor
        )
    assert best.check.verdict == "met"
    assert best.design.height == best.values["home_height"]


@pytest.mark.parametrize(
    ("layout", "vary", "options", "words"),
    [
        ("Bonev", VARY, {}, "'Bonev' is defined leg by leg"),
        ("FLSUN Q5", {}, {}, "vary: expected some layout numbers"),
        ("FLSUN Q5", {"rod_lenght": (1, 2)}, {}, "did you mean 'rod_length'"),
        ("FLSUN Q5", {"rod_length": (300, 200)}, {}, "rod_length: expected the low end first"),
        ("FLSUN Q5", {"rod_length": (1, 2)}, {}, "rod_length: expected"),
        ("FLSUN Q5", VARY, {"goal": "cheap"}, "unknown goal"),
        ("FLSUN Q5", VARY, {"count": 0}, "count: expected 1 to 10"),
        ("FLSUN Q5", VARY, {"horns": "Inward"}, "set: unknown key 'horns'"),
    ],
)
def test_bad_input_is_named(layout, vary, options, words):
    with pytest.raises(kinsyn.InputError, match=words), ThreadPoolExecutor(1) as executor:
        kinsyn.size_layout(layout, PLATE, vary, executor=executor, **options)


def test_a_planar_manipulator_is_sized_by_its_radii_and_links():
    job, vary = cylinder(80, 0, yaw=(-15, 15)), {"base_radius": (100, 250), "proximal": (50, 200), "distal": (50, 200)}
    with ThreadPoolExecutor(2) as executor:
        widest, smallest = (
            kinsyn.size_layout("3-[R]RR", job, vary, goal=goal, count=1, executor=executor, platform_radius=30)[0]
            for goal in ("scale", "size")
        )
    assert widest.check.scale[0] > kinsyn.check_requirement(smallest.design, job).scale[1] > 1
    assert smallest.diameter < 0.7 * widest.diameter
    for each in (widest, smallest):
        leg = each.design.legs[0]
        assert (*leg.base, *leg.platform) == (0, -each.values["base_radius"], 0, -30)
        assert each.diameter >= 2 * each.values["base_radius"] - 1e-9
        assert least_room(each.design, grown(job, each.check.scale[0]), 3000, descents=0) > 0
