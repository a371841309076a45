import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from freecad_kinsyn.core.numerics.quartic import NODES, inner_roots, quartic_roots
from freecad_kinsyn.core.numerics.solids.contours import contour, lattice, polylines, trim


@given(st.lists(st.integers(-30, 30), min_size=1, max_size=4, unique=True), st.booleans())
def test_real_roots_are_found_whatever_the_degree(twentieths, complex_pair):
    roots = np.divide(twentieths, 20)
    polynomial = np.polymul(np.poly(roots), [1, 0.3, 2] if complex_pair and len(roots) < 3 else [1])
    found = quartic_roots(np.polyval(polynomial, NODES)[:, None])[:, 0]
    assert np.abs(found[:, None] - roots).min(axis=0).max() < 1e-4


@given(st.lists(st.integers(-40, 40), min_size=1, max_size=2, unique=True), st.sampled_from([-1e6, 1e-6]))
def test_no_inner_root_is_passed_over_even_if_the_polynomial_only_touches_zero(twentieths, factor):
    """A cone that is its own mirror image between the branches gives such a square."""
    roots = np.divide(twentieths, 20.01)
    for polynomial in (np.poly(roots), np.poly(roots.repeat(2))):
        found = inner_roots(factor * np.polyval(polynomial, NODES)[:, None])
        assert np.abs(found).max() <= 1
        assert (np.abs(found - roots).min(axis=0) < 1e-3)[np.abs(roots) < 1].all()


def sphere(points):
    return 1 - np.linalg.norm(points, axis=1)


def test_half_a_sphere_has_its_area():
    cells = np.indices((30, 30, 30)).reshape(3, -1).T
    points, triangles = trim(
        lambda at: at[:, 2], *contour(sphere, *lattice(np.full(3, -1.13), np.eye(3) * 0.075, cells))
    )
    a, b, c = points[triangles.T]
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(2 * np.pi, rel=3e-3)


def test_a_circle_closes_and_a_trimmed_one_falls_into_arcs():
    circle = contour(
        sphere, *lattice(np.array([-1.13, -1.13, 0]), np.eye(3)[:2] * 0.075, np.indices((30, 30)).reshape(2, -1).T)
    )
    (loop,) = polylines(*circle)
    assert np.array_equal(loop[0], loop[-1])
    arcs = polylines(*trim(lambda at: np.abs(at[:, 0]) - 0.5, *circle))
    assert [np.linalg.norm(np.diff(arc, axis=0), axis=1).sum() for arc in arcs] == pytest.approx(
        [2 * np.pi / 3] * 2, rel=1e-3
    )
