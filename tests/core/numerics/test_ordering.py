import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from freecad_kinsyn.core.numerics.ordering import steadily_sorted


@given(st.lists(st.tuples(st.integers(-2, 2), st.sampled_from([0, 1e-6, 0.5, 1, 1e9]))), st.integers(0, 99))
def test_keys_with_noise_sort_as_the_exact_ones_do(keys, seed):
    noise = 1e-11 * np.random.default_rng(seed).normal(size=(len(keys), 2))
    noisy, places = np.reshape(keys, (-1, 2)) * (1 + noise) + noise, range(len(keys))
    assert steadily_sorted(places, noisy.__getitem__) == sorted(places, key=keys.__getitem__)
