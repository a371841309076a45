"""Tables, sines and moves, against closed forms and against each other."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
from families import preset
from freecad_kinsyn.api.loads import find_loads
from freecad_kinsyn.core.analysis.loads.profiles import is_rough, point_to_point, sines, tabled
from freecad_kinsyn.core.analysis.loads.tool_motion import ToolMotion
from freecad_kinsyn.core.model.poses import Motion

HEADER = ["time", "x", "y", "z", "roll", "pitch", "yaw"]
PAYLOAD = {"mass": 2, "centre": (5, 0, 30), "inertia": (4000, 5000, 6000)}


def uneven(seed, count, duration):
    return np.cumsum(np.random.default_rng(seed).uniform(0.5, 1.5, count)) * duration / count


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(0, 999))
def test_a_table_with_uneven_times_and_flipped_quaternions_gives_a_steady_spin(seed):
    random, times = np.random.default_rng(seed), uneven(seed, 200, 2)
    spin, push = random.normal(0, 3, (2, 3))
    turns = Rotation.from_rotvec(np.outer(times, spin)) * Rotation.from_rotvec(random.normal(size=3))
    quaternions = turns.as_quat() * random.choice([-1, 1], (200, 1))
    velocities, accelerations = ToolMotion.of_table(Motion(np.outer(times**2 / 2, push), quaternions, times)).rates
    assert pytest.approx(np.hstack([np.outer(times, push), np.tile(spin, (200, 1))]), abs=1e-6) == velocities.T
    assert pytest.approx(np.tile([*push, 0, 0, 0], (200, 1)), abs=1e-4) == accelerations.T


@pytest.mark.parametrize(
    ("name", "waves"),
    [
        ("Desktop servo", {"x": (5, 2), "z": (3, 1, 40), "roll": (4, 1), "pitch": (3, 2), "yaw": (5, 1, 90)}),
        ("3-RPS", {"z": (3, 1), "roll": (10, 1), "pitch": (8, 2, 30)}),
    ],
)
def test_a_table_of_sines_gives_the_efforts_of_the_sines(name, waves):
    exact = find_loads(design := preset(name), sines=waves, steps=50, payload=PAYLOAD)
    columns = [(*waves.get(axis, (0, 0)), 0)[:3] for axis in HEADER[1:]]
    rows = [[t, *(a * math.sin(math.tau * f * t + math.radians(p)) for a, f, p in columns)] for t in exact.times]
    found = find_loads(design, [HEADER, *rows], from_home=True, payload=PAYLOAD)
    assert found.efforts == pytest.approx(exact.efforts, abs=2e-4 * np.abs(exact.efforts).max())
    assert found.inputs == pytest.approx(exact.inputs)
    assert (found.flags, found.warnings) == ({}, ())


@pytest.mark.parametrize("count", range(1, 8))
def test_a_few_rows_give_what_they_can(count):
    times = 1.7e9 + np.arange(count)
    expected = 2.0 * (count > 2)
    assert tabled(times, (times[None] - times[0]) ** 2).rate(2) == pytest.approx(np.full((1, count), expected))


@pytest.mark.parametrize("frequency", [1, 3, 5, 8])
def test_the_filter_has_its_stated_gain_and_no_delay(frequency):
    times = uneven(0, 4000, 8)
    wave = np.sin(math.tau * frequency * times)
    gain = 1 / (1 + (frequency / 5) ** 6)
    assert tabled(times, wave[None], 5).value[0, 1000:3000] == pytest.approx(gain * wave[1000:3000], abs=0.02)


def test_noise_is_noticed_and_filtered():
    times = uneven(1, 2000, 4)
    exact = sines(times, np.array([10.0]), np.array([1.0]), np.zeros(1))
    noisy = exact.value + np.random.default_rng(0).normal(0, 0.01, 2000)
    raw, clean, filtered = (tabled(times, *each).rate(2) for each in ((noisy,), (exact.value,), (noisy, 5)))
    assert [is_rough(times, each, 0) for each in (raw, clean, filtered)] == [True, False, False]
    assert filtered[:, 150:-150] == pytest.approx(exact.rate(2)[:, 150:-150], abs=0.02 * exact.rate(2).max())
    with pytest.raises(kinsyn.InputError, match=r"cutoff: expected 0\.12"):
        tabled(times, noisy, 1000)


def test_a_rounded_table_gets_a_warning():
    rows = [[t, round(5 * math.sin(math.tau * t), 2)] for t in np.linspace(0, 2, 401)]
    raw, filtered = (find_loads(preset("Moog"), [["t", "heave"], *rows], payload=1, cutoff=each) for each in (None, 5))
    assert ["doubtful" in each for each in raw.warnings] == [True]
    assert (filtered.warnings, filtered.flags) == ((), {})


def test_a_move_has_the_peaks_of_least_jerk_and_rests_at_its_stops():
    times = np.linspace(0, 5, 5001)
    move = point_to_point(times, np.array([[1.0, 11, 11, 6]]), np.array([0.0, 2, 3, 5]))
    assert np.array([move.rate(k)[0, [0, 2000, 2500, 5000]] for k in range(3)]) == pytest.approx(
        np.array([[1, 11, 11, 6], [0] * 4, [0] * 4])
    )
    assert (move.rate(1).max(), move.rate(2).max()) == pytest.approx((15 / 8 * 5, 10 / math.sqrt(3) * 2.5), rel=1e-5)
