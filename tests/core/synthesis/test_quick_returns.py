import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from freecad_kinsyn import InputError, NoAnswerError, sweep_four_bar
from freecad_kinsyn.api.paths import synthesize_quick_return


def opposite(side, first, second):
    """Return the angle of a triangle that faces a side, in degrees, or NaN if there is no such triangle."""
    with np.errstate(invalid="ignore"):
        return np.degrees(np.arccos((first**2 + second**2 - side**2) / (2 * first * second)))


def ratio_for(angle):
    return (180 + abs(angle)) / (180 - abs(angle))


def crank_rocker_traits(ground, crank, coupler):
    """Return the swing, the time ratio and the least transmission angle with a rocker of one."""
    far, near = coupler + crank, coupler - crank
    swing = opposite(far, ground, 1) - opposite(near, ground, 1)
    least = np.minimum(opposite(ground - crank, coupler, 1), 180 - opposite(ground + crank, coupler, 1))
    return swing, ratio_for(opposite(1, ground, far) - opposite(1, ground, near)), least


def slider_crank_traits(coupler, offset):
    """Return the stroke, the time ratio and the least transmission angle with a crank of one."""
    far, near = np.arcsin(offset / (coupler + 1)), np.arcsin(offset / (coupler - 1))
    stroke = (coupler + 1) * np.cos(far) - (coupler - 1) * np.cos(near)
    return stroke, ratio_for(np.degrees(near - far)), np.degrees(np.arccos((1 + offset) / coupler))


def assert_simulated(found, travel, ratio):
    """Drive the design from the start of its slow stroke, where the output must be at one end of its travel."""
    start, stop = found.slow_stroke
    swept = sweep_four_bar(found.design, start + np.linspace(0, 360, 14401))
    outputs = swept.output.value if found.design.slides[1] else np.unwrap(swept.output.value, period=360)
    moved = np.abs(outputs - outputs[0])
    assert swept.reachable.all()
    assert (np.ptp(outputs), moved.max()) == pytest.approx((travel, travel), rel=1e-5)
    assert moved.argmax() / 40 == pytest.approx(stop - start, abs=0.03)
    assert (stop - start) / (360 - stop + start) == pytest.approx(ratio)
    assert 90 - np.abs(swept.transmission_angle - 90).max() == pytest.approx(found.transmission, abs=1e-3)


@settings(max_examples=40)
@given(st.floats(0.05, 0.95), st.floats(0, 3), st.floats(0.02, 0.98))
def test_no_crank_rocker_beats_the_one_for_its_swing_and_ratio(crank, extra, share):
    coupler = crank + 0.05 + extra
    shortest, longest = abs(coupler - 1) + crank, coupler + 1 - crank
    swing, ratio, least = crank_rocker_traits(shortest + share * (longest - shortest), crank, coupler)
    assume(least > 1)
    found = synthesize_quick_return(ratio, swing=swing, rocker=1, longest_coupler=coupler)
    assert (found.transmission > least - 1e-4, found.design.coupler < coupler + 1e-6) == (True, True)
    assert_simulated(found, swing, ratio)


@settings(max_examples=25)
@given(st.floats(1.1, 9), st.floats(0, 0.98))
def test_no_slider_crank_beats_the_one_for_its_stroke_and_ratio(coupler, share):
    stroke, ratio, least = slider_crank_traits(coupler, share * (coupler - 1))
    found = synthesize_quick_return(ratio, stroke=stroke, longest_coupler=coupler)
    assert (found.transmission > least - 1e-4, found.design.coupler < coupler + 1e-6) == (True, True)
    assert_simulated(found, stroke, ratio)


@pytest.mark.parametrize(("swing", "ratio"), [(40, 1.25), (90, 1.1), (60, 2)])
def test_the_crank_rocker_is_that_of_a_brute_force_search(swing, ratio):
    coupler, ground = np.meshgrid(*[np.linspace(0.2, 3, 700)] * 2)
    low, high = np.zeros_like(ground), np.minimum(coupler + 1 - ground, ground - abs(coupler - 1))
    coupler, ground, low, high = (each[high > 0.1][::3] for each in (coupler, ground, low, high))
    for _ in range(12):  # the swing grows with the crank
        crank = (low + high) / 2
        swings, ratios, least = crank_rocker_traits(ground, crank, coupler)
        low, high = np.where(swings < swing, (crank, high), (low, crank))
    best = least[(abs(swings - swing) < 0.1) & (abs(ratios / ratio - 1) < 0.003)].max()
    assert synthesize_quick_return(ratio, swing=swing).transmission == pytest.approx(best, abs=0.5)


@pytest.mark.parametrize("ratio", [1.1, 1.5, 2.2])
def test_the_slider_crank_is_that_of_a_brute_force_search(ratio):
    coupler, share = np.meshgrid(np.linspace(1.01, 8, 500), np.linspace(0, 0.999, 1000))
    _, ratios, least = slider_crank_traits(coupler, share * (coupler - 1))
    best = least[abs(ratios / ratio - 1) < 0.002].max()
    assert synthesize_quick_return(ratio, stroke=80).transmission == pytest.approx(best, abs=0.5)


def test_even_strokes_take_the_longest_coupler():
    design = synthesize_quick_return(1, stroke=80).design
    assert (design.crank, design.coupler, design.offset) == pytest.approx((40, 400, 0))
    assert_simulated(synthesize_quick_return(1, swing=50), 50, 1)


@pytest.mark.parametrize(
    ("ratio", "keywords", "kind", "message"),
    [
        (1.2, {}, InputError, "either a swing or a stroke"),
        (0.8, {"stroke": 5}, InputError, "time_ratio: expected 1 or more"),
        (1.2, {"swing": 180}, InputError, "less than 180°"),
        (1.2, {"stroke": 5, "rocker": 9}, InputError, "only with a swing"),
        (3, {"stroke": 5}, NoAnswerError, "slider-crank is less than 3"),
        (2.99, {"stroke": 5}, NoAnswerError, "would fall under 0.5°"),
        (6, {"swing": 60}, NoAnswerError, "is less than 5"),
        (1.2, {"stroke": 50, "longest_coupler": 20}, NoAnswerError, "needs more than 25 mm"),
    ],
)
def test_what_cannot_be_is_refused(ratio, keywords, kind, message):
    with pytest.raises(kind, match=message):
        synthesize_quick_return(ratio, **keywords)
