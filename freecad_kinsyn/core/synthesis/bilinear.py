"""Every solution of ``2 (k - 1)`` equations ``x @ form @ y == 0`` in two homogeneous points of k coordinates.

The planar and the spherical dyad problem have k = 3 and six solutions, and the spatial one has k = 4 and twenty.
Each equation is multiplied by the monomials of y of degree k - 2. The null space of the products is spanned by the
solutions' vectors of ``x_i * monomial(y)``, so the ratio of any two of its blocks has them as eigenvectors.
"""

from __future__ import annotations

from functools import cache
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np

from ..values import Booleans, Floats, Integers

_DEPENDENT = 1e-10  # under this, equations do not differ by more than rounding
_MIXES = np.array([[0.83, -0.41, 0.57, 0.29], [0.23, 0.71, -0.47, 0.94]])  # no root is likely to be special to them


class FamilyError(Exception):
    """The solutions are not isolated."""


class Roots(NamedTuple):
    """``(n, k)`` unit vectors `x` and `y`. Of a complex pair there is only one, as its real part."""

    x: Floats
    y: Floats
    real: Booleans


def strongest_forms(rows: Floats, size: int) -> Floats:
    """Return the orthonormal forms whose solutions fit ``(n, size**2 + 1)`` rows best.

    A row is a pose's matrix and then the factor on the link's constant, which is eliminated. With more rows than
    can be met, this is the total least squares of Sharma and Purwar (4.1) and of Thakkar (5.4.1).
    """
    count = min(len(rows), 2 * size - 1)
    _, strengths, directions = np.linalg.svd(rows, full_matrices=False)
    if strengths[count - 1] < _DEPENDENT * strengths[0]:
        raise FamilyError
    without_constant = np.linalg.qr(directions[:count, -1:], mode="complete")[0][:, 1:]
    return np.asarray((without_constant.T @ directions[:count, :-1]).reshape(-1, size, size))


def solve(forms: Floats, finite: bool) -> Roots:
    """Return the roots. If `finite`, the first coordinates are weights, and a root must not have both at zero.

    Raises
    ------
    FamilyError
    """
    x, y, regular = _eigenvectors(forms, _DEPENDENT)
    if regular:
        x, y, real = x.real.copy(), y.real.copy(), _is_real(x, y)
        x[real], y[real], _ = _polished(forms, x[real], y[real], 2)
    else:
        # Isolated roots outlast a nudge, and Newton's method takes them back. A family at infinity does no harm.
        nudge = 1e-5 * np.sin(np.arange(forms.size) ** 2 + 1.0).reshape(forms.shape)
        x, y, jacobians = _polished(forms, *_eigenvectors(forms + nudge, 0)[:2], 40)
        isolated = np.linalg.svd(jacobians, compute_uv=False)[:, -1] > 1e-7
        if np.any(~isolated & (_weights(x, y) > 1e-4 if finite else True)):
            raise FamilyError
        x, y = _upright(x[isolated]), _upright(y[isolated])
        x, y, real = x.real, y.real, _is_real(x, y)
    real &= np.abs(((x @ forms) * y).sum(axis=2)).max(axis=0) < 1e-11
    kept = _weights(x, y) > 1e-7 if finite else np.ones(len(x), dtype=bool)
    return Roots(x[kept], y[kept], real[kept])


def _is_real(x: Any, y: Any) -> Booleans:
    return np.asarray(np.abs(x.imag).max(axis=1) + np.abs(y.imag).max(axis=1) < 1e-6)


def _weights(x: Any, y: Any) -> Floats:
    return np.asarray(np.maximum(np.abs(x[:, 0]), np.abs(y[:, 0])))


@cache
def _products(size: int) -> Integers:
    """Return, for each monomial of degree ``size - 2`` and each coordinate, the number of their product."""
    lower, upper = (list(combinations_with_replacement(range(size), size - less)) for less in (2, 1))
    return np.array([[upper.index(tuple(sorted((*each, k)))) for k in range(size)] for each in lower])


def _eigenvectors(forms: Floats, least: float) -> tuple[Any, Any, bool]:
    """Return x and y of one root in each conjugate pair, and True; or none, if the roots may not be isolated."""
    size, products = forms.shape[1], _products(forms.shape[1])
    count = products.max() + 1
    matrix = np.zeros((len(products), count, len(forms), size))
    matrix[np.arange(len(products))[:, None], products] = forms.transpose(2, 0, 1)
    basis, triangle = np.linalg.qr(matrix.transpose(3, 1, 0, 2).reshape(size * count, -1), mode="complete")
    blocks = basis[:, -count:].reshape(size, count, count)
    mixed = (_MIXES[:, :size] @ blocks.reshape(size, -1)).reshape(2, count, count)
    # A curve of roots of low degree leaves the products their rank, but makes every mix singular.
    if min(np.abs(np.diagonal(triangle)).min(), np.linalg.svd(mixed[0], compute_uv=False)[-1]) < least:
        return np.zeros((0, size)), np.zeros((0, size)), False
    values, vectors = np.linalg.eig(np.linalg.solve(*mixed))
    roots = np.moveaxis(blocks @ vectors[:, values.imag >= 0], -1, 0)  # each is x times the monomials of y
    each, sizes = np.arange(len(roots)), np.abs(roots)
    x = _upright(roots[each, :, sizes.sum(axis=1).argmax(axis=1)])
    multiples = roots[each, np.abs(x).argmax(axis=1)][:, products]
    y = _upright(multiples[each, np.abs(multiples).sum(axis=2).argmax(axis=1)])
    return x, y, True


def _upright(points: Any) -> Any:
    """Scale to length one, with the largest coordinate real and positive."""
    points = points / points[np.arange(len(points)), np.abs(points).argmax(axis=1), None]
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def _polished(forms: Floats, x: Any, y: Any, rounds: int) -> tuple[Any, Any, Any]:
    """Take Newton steps at right angles to both points. Return the points and the last Jacobians."""
    size = forms.shape[1]
    jacobians, misses = np.zeros((len(x), 2 * size, 2 * size), x.dtype), np.zeros((len(x), 2 * size, 1), x.dtype)
    for _ in range(rounds):
        jacobians[:, :-2, :size] = by_x = (forms @ y.T).transpose(2, 0, 1)
        jacobians[:, :-2, size:] = (x @ forms).transpose(1, 0, 2)
        jacobians[:, -2, :size], jacobians[:, -1, size:], misses[:, :-2] = x.conj(), y.conj(), by_x @ x[:, :, None]
        try:
            steps = np.linalg.solve(jacobians, misses) if rounds < 5 else np.linalg.pinv(jacobians, 1e-10) @ misses
        except np.linalg.LinAlgError:
            break
        x, y = x - steps[:, :size, 0], y - steps[:, size:, 0]
        x, y = x / np.linalg.norm(x, axis=1, keepdims=True), y / np.linalg.norm(y, axis=1, keepdims=True)
    return x, y, jacobians
