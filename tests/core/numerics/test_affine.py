"""Bounds over boxes hold every value that a formula takes in them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from freecad_kinsyn.core.numerics.affine import Affine, cross, dot, from_polar, is_regular, length, squared_length
from freecad_kinsyn.core.numerics.descent import descend


def _vectors(x, y, z, stack):
    return stack([x * y, np.sin(z), y - 2]), stack([z + 1, x, np.cos(x * z)])


FORMULAS = {
    "product": (lambda x, y, z: x * y * z - np.square(x + y),) * 2,
    "root": (lambda x, y, z: np.sqrt(9 + x * y) / (z + 7),) * 2,
    "waves": (lambda x, y, z: np.sin(3 * x) * np.cos(y - z),) * 2,
    "angle": (lambda x, y, z: np.angle((x + 5 + 1j * y) * (4 - 1j * z)),) * 2,
    "dot": (lambda *v: dot(*_vectors(*v, Affine.stack)), lambda *v: np.multiply(*_vectors(*v, np.array)).sum(axis=0)),
    "cross": (
        lambda *v: cross(*_vectors(*v, Affine.stack))[1],
        lambda *v: np.cross(*_vectors(*v, np.array), axis=0)[1],
    ),
    "length": (
        lambda *v: length(_vectors(*v, Affine.stack)[0]),
        lambda *v: np.linalg.norm(_vectors(*v, np.array)[0], axis=0),
    ),
    "square": (
        lambda *v: squared_length(_vectors(*v, Affine.stack)[1]),
        lambda *v: (_vectors(*v, np.array)[1] ** 2).sum(axis=0),
    ),
}


@pytest.mark.parametrize("name", FORMULAS)
@given(st.integers(0, 10**6), st.sampled_from([0.01, 0.2, 1.0]))
def test_a_formula_stays_within_its_error_of_its_linear_part(name, seed, half):
    random, (over_boxes, at_points) = np.random.default_rng(seed), FORMULAS[name]
    middle, shares = random.uniform(-1, 1, (3, 1)), np.clip(random.uniform(-1.5, 1.5, (3, 200)), -1, 1)
    bound = over_boxes(*Affine.variables(middle - half, middle + half))
    residues = at_points(*(middle + half * shares)) - bound.value[0] - bound.slopes[:, 0] @ shares
    assert np.abs(residues).max() <= bound.error[0, 0] + 1e-12
    assert half > 0.01 or bound.error[0, 0] < 20 * half**2


@given(st.floats(0, 2), st.floats(0.01, 2), st.floats(-4, 4), st.floats(0.01, np.pi))
def test_a_sector_is_held_by_its_rectangle(inner, width, middle, half):
    lows, highs = np.array([[inner], [middle - half]]), np.array([[inner + width], [middle + half]])
    held = Affine.stack(from_polar(*Affine.variables(lows, highs)))
    points = np.array(from_polar(*np.meshgrid(*np.linspace(lows[:, 0], highs[:, 0], 15).T))).reshape(2, -1)
    assert np.abs(np.linalg.solve(held.slopes[..., 0], points - held.middle)).max() <= 1 + 1e-9


@given(st.integers(0, 10**6))
def test_matrices_are_called_regular_only_in_boxes_where_the_determinant_keeps_its_sign(seed):
    random = np.random.default_rng(seed)
    value, slopes = random.normal(size=(6, 6, 1, 40)), random.normal(size=(6, 6, 3, 40)) * np.geomspace(0.002, 0.5, 40)
    error, shares = np.abs(slopes[:, :, :1]) / 20, random.choice([-1, 1, 0.3], (3, 60))
    matrices = value + np.einsum("ijdn,ds->ijsn", slopes, shares) + error * random.choice([-1, 1], (6, 6, 60, 40))
    signs, regular = np.sign(np.linalg.det(matrices.transpose(3, 2, 0, 1))), is_regular(Affine(value, slopes, error))
    assert (np.ptp(signs, axis=1)[regular] == 0).all()
    assert regular.any()


def test_descent_finds_each_functions_own_least_within_the_bounds():
    targets = np.array([[0.3, -0.2], [2.0, 0.5]])
    ends, _ = descend(
        lambda places: ((places - targets[:, None]) ** 2).sum(axis=-1),
        np.zeros((2, 2)),
        lambda places: places.clip(-1, 1),
        [0.5, 0.5, 0.1],
    )
    assert ends == pytest.approx(np.array([[0.3, -0.2], [1.0, 0.5]]), abs=1e-6)
