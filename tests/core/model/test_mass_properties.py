import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from freecad_kinsyn.core.errors import InputError
from freecad_kinsyn.core.model.bodies import Inertia
from freecad_kinsyn.core.model.mass_properties import SolidMoments, as_density, combined, inertia_tensor, typed_inertia


def test_two_halves_make_a_bar():
    half = SolidMoments(4 * 6 * 10, np.array([0, 0, 5.0]), 20 * np.diag([136.0, 116, 52]))
    bar = typed_inertia(3, [half, half._replace(centre=np.array([0, 0, 15.0]))])
    assert (bar.mass, *bar.centre) == pytest.approx((3, 0, 0, 10))
    assert inertia_tensor(bar) == pytest.approx(3 / 12 * np.diag([36 + 400, 16 + 400, 16 + 36]))


@given(st.integers(0, 1000))
def test_points_combine_as_the_definition_says_in_any_grouping(seed):
    random = np.random.default_rng(seed)
    masses, places = random.uniform(0, 5, 6), random.uniform(-100, 100, (6, 3))
    points = list(map(Inertia, masses, places))
    whole = combined([combined(points[:2]), combined(points[2:])])
    arms = places - np.average(places, axis=0, weights=masses)
    momenta = [masses @ np.cross(arms, np.cross(spin, arms)) for spin in np.eye(3)]
    assert inertia_tensor(whole) == pytest.approx(np.array(momenta), abs=1e-6)


@pytest.mark.parametrize("density", [2.7, 2.7e-6, 1e6, "steel", np.nan])
def test_a_density_in_another_unit_is_refused(density):
    with pytest.raises(InputError, match="density: expected"):
        as_density(density)
