"""Polynomials through samples of a curve, and tables of them over successive intervals."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..values import Floats


def chebyshev_nodes(degree: int) -> Floats:
    """Return the places from -1 to 1, both included, at which a polynomial interpolates best."""
    return np.sin(np.pi * np.linspace(-0.5, 0.5, degree + 1))


def interpolating(nodes: Floats, values: Any) -> Any:
    """Return the ``(n, ...)`` coefficients, highest first, of polynomials with ``(..., n)`` values at some nodes."""
    columns = np.reshape(values, (-1, len(nodes))).T
    return np.linalg.solve(np.vander(nodes), columns).reshape(len(nodes), *np.shape(values)[:-1])


def horner(coefficients: Iterable[Any], places: Any) -> Any:
    """Return the values of polynomials at places, which may be a jet, from their coefficients, highest first."""
    total, *others = coefficients
    for coefficient in others:
        total = places * total + coefficient
    return total


class Piecewise(NamedTuple):
    """A curve with some coordinates, as polynomials on intervals. Between and beyond those it stands still.

    Attributes
    ----------
    starts, stops : (intervals,)
        The starts are in rising order. Where intervals overlap, the later counts.
    coefficients : (degree + 1, coordinates, intervals)
        For a variable that runs from -1 to 1 in each interval.
    """

    starts: Floats
    stops: Floats
    coefficients: Floats

    @classmethod
    def through(cls, places: Floats, values: Floats) -> Piecewise:
        """Interpolate ``(coordinates, intervals, n)`` values at ``(intervals, n)`` places, at `chebyshev_nodes`."""
        return cls(places[:, 0], places[:, -1], interpolating(chebyshev_nodes(places.shape[1] - 1), values))

    @classmethod
    def constant(cls, start: float, values: Floats, degree: int) -> Piecewise:
        """Return the curve that has ``(coordinates, 1)`` values from some place on."""
        coefficients = np.concatenate([np.zeros((degree, *values.shape)), values[None]])
        return cls(np.array([start]), np.array([start + 1]), coefficients)

    def followed_by(self, other: Piecewise) -> Piecewise:
        """Return this curve and then another."""
        return Piecewise(*(np.concatenate(pair, axis=-1) for pair in zip(self, other, strict=True)))

    def at(self, places: Floats) -> Floats:
        """Return ``(coordinates, n)`` values."""
        pieces = np.maximum(np.searchsorted(self.starts, places, side="right") - 1, 0)
        starts, stops = self.starts[pieces], self.stops[pieces]
        local = np.clip((2 * places - starts - stops) / (stops - starts), -1, 1)
        return np.asarray(horner((each.take(pieces, axis=1) for each in self.coefficients), local))
