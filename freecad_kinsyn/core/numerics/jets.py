"""Values that carry their derivatives with them, so that a formula for a position also gives its rates exactly."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..values import Floats

_SMALLEST_ROOT = 1e-9  # so that the rates of a square root at zero are huge, and not infinite


class Jet:
    """The first Taylor coefficients of a batch of functions of one variable.

    A term is ``(n,)`` real or complex numbers, or ``(3, n)`` vectors. Anything that is no jet counts as a constant.
    """

    __array_ufunc__ = None  # so that an array on the left leaves the operation to this class

    def __init__(self, terms: Sequence[Any]) -> None:
        self.terms = list(terms)

    @classmethod
    def variable(cls, values: Floats, order: int) -> Jet:
        """Return the variable itself."""
        return cls([values, *(np.broadcast_to(float(k == 0), values.shape) for k in range(order))])

    @property
    def value(self) -> Any:
        """The function's own."""
        return self.terms[0]

    def rate(self, order: int) -> Any:
        """Return a derivative."""
        return self.terms[order] * math.factorial(order) if order > 1 else self.terms[order]

    def slope(self) -> Jet:
        """Return the first derivative, with one term fewer."""
        return Jet([order * term for order, term in enumerate(self.terms) if order])

    def mapped(self, linear: Callable[[Any], Any]) -> Jet:
        """Apply a linear function."""
        return Jet(list(map(linear, self.terms)))

    def times(self, other: Any, product: Callable[[Any, Any], Any] = operator.mul) -> Jet:
        """Apply a product, or any other function that is linear in each of two arguments."""
        if not isinstance(other, Jet):
            return Jet([product(term, other) for term in self.terms])
        count = min(len(self.terms), len(other.terms))
        return Jet([_total([product(self.terms[j], other.terms[k - j]) for j in range(k + 1)]) for k in range(count)])

    def __add__(self, other: Any) -> Jet:
        if isinstance(other, Jet):
            return Jet(list(map(operator.add, self.terms, other.terms)))
        return Jet([self.value + other, *self.terms[1:]])

    def __sub__(self, other: Any) -> Jet:
        if isinstance(other, Jet):
            return Jet(list(map(operator.sub, self.terms, other.terms)))
        return Jet([self.value - other, *self.terms[1:]])

    def __neg__(self) -> Jet:
        return self.mapped(operator.neg)

    def __rsub__(self, other: Any) -> Jet:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Jet:
        return self.times(other)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Any) -> Jet:
        if not isinstance(other, Jet):
            return self.times(1 / other)
        terms: list[Any] = []
        inverse = 1 / np.where(other.value == 0, 1e-30, other.value)
        for k, term in enumerate(self.terms[: len(other.terms)]):
            terms.append((term - _total([terms[j] * other.terms[k - j] for j in range(k)]) if k else term) * inverse)
        return Jet(terms)

    def sqrt(self) -> Jet:
        """Return the square root of numbers of order one, of which any negative ones count as zero."""
        terms = [np.sqrt(np.maximum(self.value, 0))]
        half = 0.5 / np.maximum(terms[0], _SMALLEST_ROOT) if self.terms[1:] else 0
        for k, term in enumerate(self.terms[1:], start=1):
            terms.append((term - sum(terms[j] * terms[k - j] for j in range(1, k))) * half)
        return Jet(terms)

    def angle(self) -> Jet:
        """Return the direction of complex numbers, within half a turn of zero."""
        rates = (self.slope() / self).terms if self.terms[1:] else []
        return Jet([np.angle(self.value), *(rate.imag / order for order, rate in enumerate(rates, start=1))])

    def dot(self, other: Any) -> Jet:
        """Return the dot products of complex numbers, or of vectors."""
        return self.times(other, lambda a, b: (a * b).sum(axis=0) if np.ndim(a) == 2 else (np.conj(a) * b).real)

    def cross(self, other: Any) -> Jet:
        """Return the cross products of vectors."""
        return self.times(other, lambda a, b: a[[1, 2, 0]] * b[[2, 0, 1]] - a[[2, 0, 1]] * b[[1, 2, 0]])


def turning(turn: Any, order: int) -> Jet:
    """Return the jet of unit complex numbers whose angle is the variable."""
    return Jet([turn, *(turn * (1j**k / math.factorial(k)) for k in range(1, order + 1))])


def _total(terms: list[Any]) -> Any:
    return sum(terms[1:], terms[0])
