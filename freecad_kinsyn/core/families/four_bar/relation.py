"""The biquadratic relation between two joints of a four-bar: where it can be solved, and its solution.

A pin's variable is the tangent of half its angle, and a slide's is its position. Both are kept as ratios ``s : c``,
so that half a turn is like any other angle. A *form* is the factors on ``c^n, c^(n-1) s, ..., s^n``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...model.rotations import wrap_angle
from ...numerics.jets import Jet, turning
from ...numerics.plane.points import from_xy
from ...numerics.zeros import ANGLES, trigonometric_roots, zeros_between
from ...values import Booleans, Floats

Range = tuple[float, float]

_ZERO = 1e-13  # of a discriminant whose largest factor is one
_NARROW = 0.03  # radians, or sizes of a slide: a quicker change than this could fall between even samples


@dataclass(frozen=True)
class Variable:
    """A pin's angle or, if it has a `size`, a slide's position in units of that."""

    size: float | None = None

    @property
    def samples(self) -> Floats:
        """Three values that tell a quadratic form."""
        return np.linspace(-1, 1, 3) * (self.size or 2 * math.pi / 3)

    def powers(self, values: Floats, *degrees: int) -> list[Floats]:
        """Return for each degree the ``(degree + 1, n)`` monomials."""
        if self.size:
            c, s = np.ones_like(values), values / self.size
        else:
            tangent = np.tan(values / 4)  # one slow function in place of two
            double = 2 / (1 + tangent * tangent)
            c, s = double - 1, double * tangent
        rows = [np.ones((1, len(values)))]
        for degree in range(1, max(degrees) + 1):
            rows.append(row := np.empty((degree + 1, len(values))))
            np.multiply(rows[-2], c, out=row[:-1])
            np.multiply(rows[-2][-1], s, out=row[-1])
        return [rows[degree] for degree in degrees]

    def slope(self, form: Floats) -> Floats:
        """Return the form of a form's derivative."""
        steps = np.arange(1.0, len(form))
        rising = np.diag(steps, 1)
        return np.asarray((rising / self.size if self.size else (rising - np.diag(steps[::-1], -1)) / 2) @ form)

    def at(self, form: Floats, values: Any) -> Floats:
        """Return a form's values."""
        return np.asarray(form @ self.powers(np.ravel(values), len(form) - 1)[0]).reshape(np.shape(values))

    def roots(self, quartic: Floats) -> Floats:
        """Return values among which are the real roots of a quartic form."""
        if not self.size:
            return trigonometric_roots(self.at(quartic, ANGLES))
        return np.asarray(self.size * np.roots(np.where(np.abs(quartic) < _ZERO, 0, quartic)[::-1]).real)

    def factor(self, root: float) -> Floats:
        """Return the linear form that rises through zero at a value."""
        return np.array([-root / self.size, 1] if self.size else [-math.sin(root / 2), math.cos(root / 2)])


class _Reduced(NamedTuple):
    """A relation with its folds taken out, so that nothing near one is found as zero over zero.

    Attributes
    ----------
    forms
        The three forms, without the factors of the free folds.
    rest
        What is left of the discriminant without the squared factors of all folds.
    free, others
        The folds at which all three forms are zero, and those at which they are not.
    """

    forms: Floats
    rest: Floats
    free: tuple[float, ...]
    others: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Relation:
    """``powers(first) @ factors @ powers(second) == 0``, to be solved for the second."""

    factors: Floats
    first: Variable
    second: Variable

    @classmethod
    def of(cls, gap: Callable[[float, float], float], first: Variable, second: Variable) -> Relation:
        """Read the relation off a function that is zero where the loop closes."""
        values = np.array([[gap(one, other) for other in second.samples] for one in first.samples])
        rows, columns = (np.linalg.inv(each.powers(each.samples, 2)[0]) for each in (first, second))
        factors = rows.T @ values @ columns
        return cls(np.where(np.abs(factors) < 1e-14 * np.abs(factors).max(), 0, factors), first, second)

    @classmethod
    def bilinear(cls, factors: Any) -> Relation:
        """Return the relation between two angles that has only these ``(2, 2)`` factors."""
        return cls(np.pad(np.array(factors, dtype=float), (0, 1)), Variable(), Variable())

    def reversed(self) -> Relation:
        """Return the same, to be solved for the first."""
        return Relation(self.factors.T, self.second, self.first)

    @property
    def coefficients(self) -> Floats:
        """The factor on ``first**i * second**j`` at ``[i, j]``, for tangents of half angles and for millimetres."""
        return np.asarray(
            self.factors / np.outer(*((each.size or 1) ** np.arange(3) for each in (self.first, self.second)))
        )

    @cached_property
    def _forms(self) -> Floats:
        """Those that multiply the second variable's powers, at a scale that makes the discriminant of order one."""
        forms = self.factors.T / np.abs(self.factors).max()
        largest = np.abs(_discriminant(forms)).max()
        return np.asarray(forms / math.sqrt(largest) if largest > _ZERO / 10 else forms)

    @cached_property
    def _quartic(self) -> Floats:
        quartic = _discriminant(self._forms)
        return quartic if np.abs(quartic).max() > 0.5 else np.zeros(5)

    @cached_property
    def _noise(self) -> float:
        return _ZERO * max(float(np.abs(self._forms).max()) ** 2 / 10, 1)

    @property
    def single(self) -> bool:
        """Whether the two solutions are always the same."""
        return not self._quartic.any()

    @cached_property
    def folds(self) -> tuple[float, ...]:
        """The values of the first variable at which the two solutions meet and both go on."""
        if self.single:
            return ()
        first, slope = self.first, self.first.slope(self._quartic)
        places = first.roots(slope)
        places = places if first.size else np.where(np.abs(places) > np.pi - 1e-12, np.pi, places)
        flat = (np.abs(first.at(self._quartic, places)) < self._noise) & (np.abs(first.at(slope, places)) < 1e-9)
        step = 1e-2 * (first.size or 1)
        places = np.sort(
            places[flat & (first.at(self._quartic, places + step) > 0) & (first.at(self._quartic, places - step) > 0)]
        )
        places = np.where(np.abs(places) < 1e-10 * step, 0, places)
        return tuple(places[np.diff(places, prepend=-np.inf) > step / 100].tolist())

    @property
    def free_folds(self) -> tuple[float, ...]:
        """The folds at which the second variable can take any value, as when a kite's pin lies on the other pivot.

        The two solutions do not meet there, but change places.
        """
        return self._reduced.free

    @cached_property
    def close_samples(self) -> Floats:
        """Values of the first variable that crowd about each place where the linkage all but folds, or is all but free.

        The second variable can swing half a turn there within a millionth of a degree.
        """
        first, (forms, rest, *_) = self.first, self._reduced
        unit, samples = first.size or 1, [np.zeros(0)]
        bend = first.slope(first.slope(rest))
        for place in () if self.single else first.roots(first.slope(self._quartic)):
            to_root = math.sqrt(2 * abs(first.at(rest, place)) / (abs(first.at(bend, place)) + 1e-300)) / unit
            to_freedom = max(abs(first.at(form, place)) for form in forms) / np.abs(forms).max()
            if (width := max(min(to_root, to_freedom), 1e-9)) < _NARROW:
                offsets = unit * np.exp(np.arange(math.log(width / 9), math.log(9 * _NARROW), 0.15))
                samples += [place - offsets, place + offsets]
        return np.concatenate(samples)

    @cached_property
    def ranges(self) -> tuple[Range, ...]:
        """Where there are solutions. An angle's range starts within half a turn of zero, or is ``(0, 2 pi)``."""
        first, rest, probes = self.first, self._reduced.rest, self._probes()
        inside = (values := first.at(rest, probes)) > 0
        if inside.all() or not inside.any():
            return ((0.0, 2 * np.pi),) if not first.size and (inside[0] or self.single) else ()
        limits = zeros_between(lambda at: first.at(rest, at), probes, values, 7, 32)
        if inside[0]:
            limits = np.append(limits[1:], limits[0] + 2 * np.pi)
        starts = limits[::2] if first.size else wrap_angle(limits[::2])
        return tuple(sorted(zip(starts.tolist(), (starts + limits[1::2] - limits[::2]).tolist(), strict=True)))

    def _probes(self) -> Floats:
        """Return a value between each two roots of the discriminant, and one beyond each end or a turn further on."""
        roots, size = np.sort(self.first.roots(self._quartic)) if not self.single else np.zeros(0), self.first.size
        if not len(roots):
            return np.zeros(1)
        bounds = [roots[0] - 2 * size, *roots, roots[-1] + 2 * size] if size else [*roots, roots[0] + 2 * np.pi]
        middles = [(low + high) / 2 for low, high in pairwise(bounds) if high - low > 1e-7 * (size or 1)]
        return np.array(middles if size else [*middles, middles[0] + 2 * np.pi])

    def reaches(self, values: Any) -> Booleans:
        """Tell where there is a solution."""
        return self.first.at(self._quartic, values) > -self._noise

    @cached_property
    def _reduced(self) -> _Reduced:
        forms, rest, free, others = self._forms, self._quartic, [], []
        for fold in self.folds:
            factor = self.first.factor(fold)
            rest = _divided(_divided(rest, factor), factor)
            if max(abs(self.first.at(form, fold)) for form in forms) < 3 * math.sqrt(self._noise):
                forms = np.array([_divided(form, factor) for form in forms])
                free.append(fold)
            else:
                others.append(fold)
        return _Reduced(forms, rest, tuple(free), tuple(others))

    def sides(self, values: Floats, folds: Iterable[float]) -> Any:
        """Return signs that change at each of some folds."""
        return math.prod(np.where(self.first.at(self.first.factor(fold), values) < 0, -1.0, 1.0) for fold in folds)

    def _rounding(self, monomials: Floats) -> Floats:
        """Return how far rounding may move the discriminant: far less than its noise where it is both low and flat."""
        rest = self._reduced.rest
        sizes = np.abs(rest) @ np.abs(monomials) + np.abs(self.first.slope(rest) @ monomials) * (self.first.size or 1)
        return np.asarray(self._noise * np.minimum(30 * sizes, 1))

    def solve(self, values: Floats, signs: Any, order: int) -> tuple[Jet, Jet, Booleans]:
        """Return both variables, as positions or unit complex numbers, and where there is a solution.

        For one of `signs` it is smooth through every fold. That sign times the `sides` of all folds is the *branch*:
        +1 where the gap that the relation was read from falls as the second variable rises. Where there is no
        solution, the answer comes as near as it can.
        """
        forms, rest, _, others = self._reduced
        own, ends, linear = self.first.powers(values, len(forms[0]) - 1, len(rest) - 1, 1)

        def jet(form: Floats, powers: Floats) -> Jet:
            slopes = [form]
            for k in range(1, order + 1):
                slopes.append(self.first.slope(slopes[-1]) / k)
            return Jet(list(np.array(slopes) @ powers))

        first = Jet.variable(values, order) if self.first.size else turning(from_xy(*linear) ** 2, order)
        square = jet(rest, ends)
        noise = self._rounding(ends) if (np.abs(square.value) < self._noise).any() else self._noise
        reached = square.value >= -noise
        square.value[square.value < noise / 20] = 0  # or rounding would leave the branches apart at a limit
        root = math.prod((jet(self.first.factor(fold), linear) for fold in others), start=square.sqrt() * signs)
        constant, middle, leading = forms
        if self.second.size:
            return first, (jet(middle, own) + root) / jet(leading * (-2 / self.second.size), own), reached
        top, bottom = (jet(-(leading + constant), own), root), (jet(constant - leading, own), jet(-middle, own))
        turn = Jet(list(map(from_xy, *(each.terms for each in top)))) / Jet(
            list(map(from_xy, *(each.terms for each in bottom)))
        )
        if not reached.all():
            turn = Jet(
                [np.where(reached, term, 0 if k else np.exp(1j * np.angle(term))) for k, term in enumerate(turn.terms)]
            )
        return first, turn, reached


def _discriminant(forms: Floats) -> Floats:
    constant, middle, leading = forms
    return np.asarray(np.convolve(middle, middle) - 4 * np.convolve(leading, constant))


def _divided(form: Floats, factor: Floats) -> Floats:
    products = np.array([np.convolve(row, factor) for row in np.eye(len(form) - 1)])
    return np.asarray(np.linalg.lstsq(products.T, form, rcond=None)[0])
