"""Affine arithmetic: what a formula can come to over whole boxes of its variables, for a batch of boxes at once.

A quantity is a value, plus a slope times each variable, plus an error. Every variable runs from -1 to 1 across its box.
Slopes cancel where they should, so the error shrinks with the square of a box's size. Rounding is not directed.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..values import Floats, Integers


class Affine:
    """Real or complex quantities of some `shape`, in each of ``n`` boxes of ``d`` variables.

    It takes arithmetic, indices and numpy's ``sin``, ``cos``, ``sqrt`` and ``angle`` as an array of that shape would.
    Anything that is no `Affine` counts as a constant. Where a function may be undefined, the error is infinite or NaN.

    Attributes
    ----------
    value, error : (*shape, 1, n)
    slopes : (*shape, d, n)
    """

    def __init__(self, value: Any, slopes: Any, error: Floats) -> None:
        self.value, self.slopes, self.error = value, slopes, error

    @classmethod
    def variables(cls, lows: Floats, highs: Floats) -> Affine:
        """Return the ``(d,)`` coordinates themselves, in boxes with ``(d, n)`` corners."""
        middles, halves = (highs + lows)[:, None] / 2, (highs - lows)[:, None] / 2
        return cls(middles, halves * np.eye(len(lows))[..., None], 0 * middles)

    @classmethod
    def exactly(cls, values: Floats) -> Affine:
        """Return ``(*shape, n)`` values, each of which is constant over its box."""
        zeros = np.zeros((*values.shape[:-1], 1, 1))
        return cls(values[..., None, :], zeros, zeros)

    @classmethod
    def stack(cls, parts: Sequence[Any]) -> Affine:
        """Join quantities of one shape along a new first axis. All but one may be constants."""
        like = next(part for part in parts if isinstance(part, Affine))
        whole = [part if isinstance(part, Affine) else cls(_constant(part), *np.zeros((2, 1, 1))) for part in parts]
        terms = zip(*((part.value, part.slopes, part.error) for part in (like, *whole)), strict=True)
        return cls(*(np.stack(np.broadcast_arrays(*arrays)[1:]) for arrays in terms))

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the quantities in one box."""
        return tuple(self.value.shape[:-2])

    @cached_property
    def spread(self) -> Floats:
        """The most by which it differs from its `value`."""
        return np.asarray(np.abs(self.slopes).sum(axis=-2, keepdims=True) + self.error)

    @property
    def middle(self) -> Floats:
        """Its ``(*shape, n)`` values."""
        return np.asarray(self.value[..., 0, :])

    @property
    def low(self) -> Floats:
        """The ``(*shape, n)`` least that it can be."""
        return np.asarray((self.value - self.spread)[..., 0, :])

    @property
    def high(self) -> Floats:
        """The most."""
        return np.asarray((self.value + self.spread)[..., 0, :])

    @property
    def real(self) -> Affine:
        """Its real part."""
        return self._mapped(np.real)

    @property
    def imag(self) -> Affine:
        """Its imaginary part."""
        return self._mapped(np.imag)

    @property
    def T(self) -> Affine:
        """A matrix's transpose."""
        return Affine(*(each.swapaxes(0, 1) for each in (self.value, self.slopes, self.error)))

    def conjugate(self) -> Affine:
        """Return its complex conjugate."""
        return self._mapped(np.conj)

    def in_boxes(self, boxes: Integers) -> Affine:
        """Return it in some of its boxes."""
        return Affine(*(each.take(boxes, axis=-1) for each in (self.value, self.slopes, self.error)))

    def blended(self, weights: Floats, boxes: Integers) -> Affine:
        """Combine a matrix's rows in each of ``(m,)`` boxes by its own of some ``(e, m, rows)`` weights."""

        def blend(weights: Floats, terms: Floats) -> Floats:
            rows = np.moveaxis(terms, -1, 0).reshape(terms.shape[-1], len(terms), -1)[boxes]
            blends = (weights.swapaxes(0, 1) @ rows).reshape(len(boxes), -1, *terms.shape[1:-1])
            return np.ascontiguousarray(np.moveaxis(blends, 0, -1))

        return Affine(blend(weights, self.value), blend(weights, self.slopes), blend(np.abs(weights), self.error))

    def sum(self, axis: int = 0) -> Affine:
        """Add up along an axis, counted from the first."""
        return Affine(self.value.sum(axis), self.slopes.sum(axis), self.error.sum(axis))

    def square(self) -> Affine:
        """Return the squares of real quantities, with half the error of a product."""
        half = self.spread**2 / 2
        return Affine(self.value**2 + half, 2 * self.value * self.slopes, 2 * np.abs(self.value) * self.error + half)

    def sqrt(self) -> Affine:
        """Return the square root, by its chord."""
        low, high = np.sqrt(self.value - self.spread), np.sqrt(self.value + self.spread)
        slope, sag = 1 / (low + high), (high - low) ** 2 / (8 * (low + high))
        return self._line(low + slope * self.spread + sag, slope, sag)

    def reciprocal(self) -> Affine:
        """Return that of real quantities, by its chord."""
        product = self.value**2 - self.spread**2
        chord, middle = self.value / product, np.sign(self.value) / np.sqrt(product)
        return self._line(middle, -1 / product, np.abs(chord - middle))

    def sin(self) -> Affine:
        """Return the sine. Within the spread, it leaves its tangent by a square that has one sign, and a cube."""
        sine, cosine, bend = np.sin(self.value), np.cos(self.value), (1 - np.cos(np.minimum(self.spread, np.pi))) / 2
        twist = self.spread - np.sin(self.spread)
        return self._line(sine * (1 - bend), cosine, np.abs(sine) * bend + np.abs(cosine) * twist)

    def cos(self) -> Affine:
        """Return the cosine."""
        return (self + np.pi / 2).sin()

    def angle(self) -> Affine:
        """Return the direction of complex quantities. Its value is within half a turn of zero, and it does not jump."""
        turned = self * Affine(np.conj(self.value), *np.zeros((2, 1, 1)))
        tangent = turned.imag / turned.real
        arctangent = tangent._line(tangent.value, 1.0, (np.abs(tangent.value) + tangent.spread) ** 3 / 3)
        return Affine(arctangent.value + np.angle(self.value), arctangent.slopes, arctangent.error)

    def __getitem__(self, index: Any) -> Affine:
        return Affine(self.value[index], self.slopes[index], self.error[index])

    def __iter__(self) -> Iterator[Affine]:
        return (self[index] for index in range(self.shape[0]))

    def __abs__(self) -> Affine:
        """Return the modulus of complex quantities."""
        return length(Affine.stack([self.real, self.imag]))

    def __neg__(self) -> Affine:
        return self._mapped(operator.neg)

    def __add__(self, other: Any) -> Affine:
        if isinstance(other, Affine):
            return Affine(self.value + other.value, self.slopes + other.slopes, self.error + other.error)
        value = self.value + _constant(other)
        slopes = np.broadcast_to(self.slopes, value.shape[:-2] + self.slopes.shape[-2:])
        return Affine(value, slopes, np.broadcast_to(self.error, value.shape))

    def __sub__(self, other: Any) -> Affine:
        if isinstance(other, Affine):
            return Affine(self.value - other.value, self.slopes - other.slopes, self.error + other.error)
        return self.__add__(np.negative(other))

    def __rsub__(self, other: Any) -> Affine:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Affine:
        if not isinstance(other, Affine):
            factor = _constant(other)
            return Affine(self.value * factor, self.slopes * factor, self.error * np.abs(factor))
        error = np.abs(self.value) * other.error + np.abs(other.value) * self.error + self.spread * other.spread
        return Affine(self.value * other.value, self.value * other.slopes + other.value * self.slopes, error)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Affine:
        return self * (other.reciprocal() if isinstance(other, Affine) else 1 / np.asarray(other))

    def __rtruediv__(self, other: Any) -> Affine:
        return self.reciprocal().__mul__(other)

    def __rmatmul__(self, matrix: ArrayLike) -> Affine:
        """Combine its rows by constant weights."""
        weights = np.asarray(matrix)
        factors = zip((weights, weights, np.abs(weights)), (self.value, self.slopes, self.error), strict=True)
        return Affine(*(np.tensordot(each, terms, 1) for each, terms in factors))

    def __array_ufunc__(self, function: np.ufunc, method: str, *operands: Any) -> Affine:
        """Stand in for numpy's functions of one array, and for its operators when an array is on the left."""
        if len(operands) == 1:
            return getattr(self, function.__name__)()  # type: ignore[no-any-return]
        return getattr(self, _REFLECTED[function])(operands[0])  # type: ignore[no-any-return]

    def __array_function__(self, function: Callable[..., Any], types: Any, arguments: Any, keywords: Any) -> Any:
        return self.shape if function is np.shape else getattr(self, function.__name__)()

    def _mapped(self, isometry: Callable[[Any], Any]) -> Affine:
        return Affine(isometry(self.value), isometry(self.slopes), self.error)

    def _line(self, value: Floats, slope: Floats | float, error: Floats) -> Affine:
        """Return a function of it that stays within an error of a line through a value."""
        return Affine(value, slope * self.slopes, np.abs(slope) * self.error + error)


_REFLECTED = {
    np.add: "__radd__",
    np.subtract: "__rsub__",
    np.multiply: "__rmul__",
    np.true_divide: "__rtruediv__",
    np.matmul: "__rmatmul__",
}


def _constant(value: ArrayLike) -> Any:
    return np.asarray(value)[..., None, None]


def dot(first: Affine, second: Affine) -> Affine:
    """Return the dot product of real vectors along the first axis.

    It is dearer than a sum of products, and several times tighter: the terms of the second order cancel where they can.
    """
    if (count := first.slopes.shape[-2]) != second.slopes.shape[-2]:  # one is constant over its box
        return (first * second).sum()
    ahead, behind = np.triu_indices(count, 1)
    terms = np.einsum("i...an,i...bn->...abn", first.slopes, second.slopes)
    squares = terms[..., range(count), range(count), :] / 2  # a variable's own runs from 0 to 1
    mixed = terms[..., ahead, behind, :] + terms[..., behind, ahead, :]
    error = np.abs(squares).sum(axis=-2, keepdims=True) + np.abs(mixed).sum(axis=-2, keepdims=True)
    error += (first.error * (np.abs(second.value) + second.spread)).sum(axis=0)
    error += (second.error * (np.abs(first.value) + first.spread - first.error)).sum(axis=0)
    value = (first.value * second.value).sum(axis=0) + squares.sum(axis=-2, keepdims=True)
    return Affine(value, (first.value * second.slopes + second.value * first.slopes).sum(axis=0), error)


def cross(first: Affine, second: Affine) -> Affine:
    """Return the cross product of vectors along the first axis."""
    ahead, behind = [1, 2, 0], [2, 0, 1]
    return dot(first[[ahead, behind],], second[[behind, ahead],] * [[1], [-1]])


def from_polar(radius: Any, azimuth: Any) -> tuple[Any, Any]:
    """Return x and y. Over boxes, the two must each have a variable of its own, and the radius must not be negative.

    Those variables then run across a rectangle that holds the sector, which leaves no error at all.
    """
    if not isinstance(azimuth, Affine):
        return radius * np.cos(azimuth), radius * np.sin(azimuth)
    half, inner, outer = azimuth.spread, radius.value - radius.spread, radius.value + radius.spread
    back = np.minimum(inner * np.cos(half), outer * np.cos(np.minimum(half, np.pi)))
    along = Affine((outer + back) / 2, (radius.slopes != 0) * (outer - back) / 2, 0 * half)
    across = Affine(0 * half, (azimuth.slopes != 0) * outer * np.sin(np.minimum(half, np.pi / 2)), 0 * half)
    cosine, sine = Affine.exactly(np.cos(azimuth.middle)), Affine.exactly(np.sin(azimuth.middle))
    return cosine * along - sine * across, sine * along + cosine * across


def squared_length(vector: Affine) -> Affine:
    """Return that of vectors along the first axis, with half the error of a `dot`."""
    linear = np.sqrt(np.abs(np.einsum("i...an,i...bn->...abn", vector.slopes, vector.slopes)).sum(axis=(-3, -2)))
    half = (linear[..., None, :] + np.sqrt((vector.error**2).sum(axis=0))) ** 2 / 2
    error = 2 * (np.abs(vector.value) * vector.error).sum(axis=0) + half
    return Affine((vector.value**2).sum(axis=0) + half, 2 * (vector.value * vector.slopes).sum(axis=0), error)


def length(vector: Affine) -> Affine:
    """Return the length of vectors along the first axis: that along their value, and a little for what is across it."""
    unit = vector.value / np.sqrt((vector.value**2).sum(axis=0))
    slopes = (unit * vector.slopes).sum(axis=0)
    along = Affine((unit * vector.value).sum(axis=0), slopes, (np.abs(unit) * vector.error).sum(axis=0))
    aside = np.sqrt(((vector.slopes - unit * slopes) ** 2).sum(axis=0)).sum(axis=-2, keepdims=True)
    aside += np.sqrt((vector.error**2).sum(axis=0))
    nearest = along.value - along.spread
    sag = (np.hypot(nearest, aside) - nearest) / 2
    return Affine(along.value + sag, along.slopes, along.error + sag)


def is_regular(matrices: Affine) -> Any:
    """Tell in which boxes no square matrix is singular.

    Each is turned on both sides so that its value is diagonal. It is regular if its symmetric part stays positive
    definite by more than the norm of the error, and it does so throughout a box if it does at the corners.
    """
    is_known = np.isfinite(matrices.spread).all(axis=(0, 1, 2))
    terms = (matrices.value, matrices.slopes, matrices.error)
    value, slopes, error = (np.where(is_known, each, 0.0).transpose(3, 2, 0, 1) for each in terms)
    left, sizes, right = np.linalg.svd(value)
    room = sizes[:, 0] - np.sqrt((error**2).sum(axis=(1, 2, 3)))[:, None] - 1e-9 * sizes[:, 0, :1]
    rows = np.flatnonzero(is_known & (room[:, -1] > 0))
    scales = room[rows, None, :, None] ** -0.5
    changes = (scales * left[rows].swapaxes(-1, -2)) @ slopes[rows] @ (scales * right[rows]).swapaxes(-1, -2)
    is_regular = np.zeros(len(room), dtype=bool)
    is_regular[rows] = _stays_definite((changes + changes.swapaxes(-1, -2)) / 2)
    return is_regular


def _stays_definite(changes: Floats) -> Any:
    """Tell whether the identity does, whichever way each of ``(n, d, m, m)`` symmetric matrices is added to it."""
    count, width = changes.shape[1:3]
    flat = changes.reshape(len(changes), count, width**2)
    stays = np.abs(flat @ flat.swapaxes(1, 2)).sum(axis=(1, 2)) < 1  # a bound on the squared norm
    rows = np.flatnonzero(~stays & (np.abs(np.diagonal(changes, axis1=2, axis2=3)).sum(axis=1) < 1).all(axis=1))
    signs = np.array(list(product((-1.0, 1.0), repeat=count)))
    corners = changes[rows].transpose(2, 3, 0, 1) @ signs.T + np.eye(width)[..., None, None]
    for step in range(width - 1):  # elimination, whose pivots must all be positive
        factors = corners[step, step + 1 :] / corners[step, step]
        for row, factor in enumerate(factors, start=step + 1):
            corners[row, row:] -= factor * corners[step, row:]
    stays[rows] = (corners[range(width), range(width)] > 1e-9).all(axis=(0, 2))
    return stays
