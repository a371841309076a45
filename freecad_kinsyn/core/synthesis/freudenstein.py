"""Input-output equations that are linear in ratios of a four-bar's dimensions: ``terms @ ratios == rest``."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from ..errors import InputError
from ..families.four_bar.design import FourBar
from ..families.four_bar.planar_bars import Planar4R
from ..families.four_bar.spatial_bars import Rssr, Spherical4R
from ..values import Booleans, Floats, as_length, as_number, by_type

Shifts = tuple[float, float]


@dataclass(frozen=True)
class Equation(ABC):
    """`size` is the ground's length or the sphere's radius. Of the dimensions in `KEYS`, any that is None is found."""

    size: float
    shaft_angle: float | None = None
    input_offset: float | None = None
    output_offset: float | None = None

    KEYS: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def terms(self, inputs: Floats, outputs: Floats) -> tuple[Floats, Floats]:
        """Return the ``(n, unknowns)`` terms and the ``(n,)`` rest."""

    @abstractmethod
    def linkage(self, ratios: Floats) -> tuple[FourBar, Shifts]:
        """Return the four-bar, and the half turns by which its links point away from their angles."""

    @property
    def unknowns(self) -> int:
        """How many ratios there are, and so how many pairs can be met exactly."""
        return int(self.terms(np.zeros(1), np.zeros(1))[0].shape[1])

    def for_pairs(self, count: int) -> Equation:
        """Settle free dimensions until some pairs decide the others: the shafts square, then the offsets."""
        equation: Any = self
        for key, value in zip(self.KEYS, (math.pi / 2, self.size / 2, self.size / 2), strict=False):
            if equation.unknowns > count and getattr(equation, key) is None:
                equation = replace(equation, **{key: value})
        return equation  # type: ignore[no-any-return]

    def fallbacks(self) -> list[Equation]:
        """Return the same with a free angle between the shafts settled at each of some steps."""
        free = bool(self.KEYS) and self.shaft_angle is None
        return [replace(self, shaft_angle=math.radians(angle)) for angle in range(15, 180, 15) if free]

    def fitted(self, inputs: Floats, outputs: Floats, weights: Floats) -> Floats:
        """Return the ratios with the least design error."""
        terms, rest = self.terms(inputs, outputs)
        ratios, _, _, sizes = np.linalg.lstsq(weights[:, None] * terms, weights * rest, rcond=None)
        if sizes[-1] < 1e-11 * sizes[0]:
            raise InputError(
                "the pairs are degenerate, and a whole family of linkages meets them, as when the output is "
                "constant, equals the input or is its negative"
            )
        return np.asarray(ratios)

    def residuals(self, ratios: Floats, inputs: Floats, outputs: Floats) -> Floats:
        """Return the design errors."""
        terms, rest = self.terms(inputs, outputs)
        return np.asarray(terms @ ratios - rest)

    def output_slopes(self, ratios: Floats, inputs: Floats, outputs: Floats) -> Floats:
        """Return the rates of the residuals by the output, of which they are sinusoids."""
        ahead, behind = (self.residuals(ratios, inputs, outputs + turn) for turn in (np.pi / 2, -np.pi / 2))
        return (ahead - behind) / 2

    def outputs(self, ratios: Floats, inputs: Floats, sense: float) -> tuple[Floats, Booleans]:
        """Return the outputs at which those rates have one sign, and where there are any."""
        zero, quarter, half = (self.residuals(ratios, inputs, 0 * inputs + turn) for turn in (0, np.pi / 2, np.pi))
        level = (zero + half) / 2
        wave = zero - level + 1j * (quarter - level)
        cosine = -level / (np.abs(wave) + 1e-300)
        return np.angle(wave) - sense * np.arccos(np.clip(cosine, -1, 1)), np.abs(cosine) <= 1


class PlanarEquation(Equation):
    """Freudenstein's, with the ratios k1, k2 and k3 of Hayes's equation 6.58."""

    def terms(self, inputs: Floats, outputs: Floats) -> tuple[Floats, Floats]:
        return np.column_stack([np.ones(len(inputs)), np.cos(outputs), -np.cos(inputs)]), np.cos(inputs - outputs)

    def linkage(self, ratios: Floats) -> tuple[FourBar, Shifts]:
        first, second = _arms(self.size, ratios)
        coupler = _coupler(first**2 + second**2 + self.size**2 - 2 * first * second * ratios[0])
        return Planar4R(ground=self.size, input=abs(first), coupler=coupler, output=abs(second)), _shifts(first, second)


class SphericalEquation(Equation):
    """The ratios are a constant, the ground's sine times the cotangent of each arm, and the ground's cosine."""

    KEYS = ("shaft_angle",)

    def terms(self, inputs: Floats, outputs: Floats) -> tuple[Floats, Floats]:
        terms, both = [np.ones(len(inputs)), np.cos(outputs), -np.cos(inputs)], np.cos(inputs) * np.cos(outputs)
        known = 0 if self.shaft_angle is None else math.cos(self.shaft_angle) * both
        return np.column_stack(terms + [-both] * (self.shaft_angle is None)), np.sin(inputs) * np.sin(outputs) + known

    def linkage(self, ratios: Floats) -> tuple[FourBar, Shifts]:
        ground = _shaft_angle(ratios[3]) if self.shaft_angle is None else self.shaft_angle
        first, second = (math.atan(math.sin(ground) / each) if each else math.pi / 2 for each in ratios[1:3])
        cosine = math.cos(first) * math.cos(ground) * math.cos(second) + ratios[0] * math.sin(first) * math.sin(second)
        if abs(cosine) >= 1:
            raise InputError("the coupler's arc would not be real")
        arcs: Any = {"ground_arc": ground, "input_arc": abs(first), "coupler_arc": math.acos(cosine)}
        point = self.size * math.sin(math.acos(cosine) / 2), 0.0, self.size * (math.cos(math.acos(cosine) / 2) - 1)
        return Spherical4R(output_arc=abs(second), radius=self.size, coupler_point=point, **arcs), _shifts(
            first, second
        )


class RssrEquation(Equation):
    """The planar ratios, then those of the free offsets, then the cosine of the angle between the shafts."""

    KEYS = ("shaft_angle", "input_offset", "output_offset")

    def terms(self, inputs: Floats, outputs: Floats) -> tuple[Floats, Floats]:
        sines, twist = (np.sin(inputs), np.sin(outputs)), self.shaft_angle
        if twist is None and (self.input_offset or self.output_offset):
            raise InputError("shaft_angle: expected one if an offset is given")
        first, second = (math.sin(twist or 0) * (each or 0) / self.size for each in self._offsets)
        terms = [np.ones(len(inputs)), np.cos(outputs) - first * sines[1], second * sines[0] - np.cos(inputs)]
        terms += [term for term, each in zip((-sines[1], sines[0]), self._offsets, strict=True) if each is None]
        both, rest = sines[0] * sines[1], np.cos(inputs) * np.cos(outputs)
        return (
            (np.column_stack([*terms, -both]), rest)
            if twist is None
            else (np.column_stack(terms), rest + math.cos(twist) * both)
        )

    def linkage(self, ratios: Floats) -> tuple[FourBar, Shifts]:
        twist, found = _shaft_angle(ratios[-1]) if self.shaft_angle is None else self.shaft_angle, iter(ratios[3:])
        first, second = arms = _arms(self.size, ratios)
        near, far = (
            next(found) * arm / math.sin(twist) if given is None else given
            for arm, given in zip(arms, self._offsets, strict=True)
        )
        square = first**2 + second**2 + self.size**2 + near**2 + far**2 - 2 * near * far * math.cos(twist)
        coupler = _coupler(square - 2 * first * second * ratios[0])
        lengths: Any = {"ground": self.size, "input": abs(first), "coupler": coupler, "output": abs(second)}
        return Rssr(ground_twist=twist, input_offset=near, output_offset=far, **lengths), _shifts(first, second)

    @property
    def _offsets(self) -> tuple[float | None, float | None]:
        return self.input_offset, self.output_offset


EQUATIONS: dict[str, type[Equation]] = {
    Planar4R.TYPE: PlanarEquation,
    Spherical4R.TYPE: SphericalEquation,
    Rssr.TYPE: RssrEquation,
}


def equation_for(kind: Any, size: Any, shaft_angle: Any, input_offset: Any, output_offset: Any) -> Equation:
    """Return the equation for a caller's values, with the angle in degrees."""
    equation = by_type(EQUATIONS, kind)
    values = {"shaft_angle": shaft_angle, "input_offset": input_offset, "output_offset": output_offset}
    given = {key: as_number(value, key) for key, value in values.items() if value is not None}
    if others := [key for key in given if key not in equation.KEYS]:
        raise InputError(f"{others[0]}: a {kind} has none")
    if "shaft_angle" in given:
        if not 1 <= given["shaft_angle"] <= 179:
            raise InputError(f"shaft_angle: expected 1° to 179°, got {given['shaft_angle']:g}°")
        given["shaft_angle"] = math.radians(given["shaft_angle"])
    return equation(as_length(size, "size"), **given)


def _arms(ground: float, ratios: Floats) -> tuple[float, float]:
    if np.abs(ratios[1:3]).min() < 1e-4:
        raise InputError("a link would be over 10,000 times as long as the ground")
    return float(ground / ratios[1]), float(ground / ratios[2])


def _coupler(square: float) -> float:
    if square <= 0:
        raise InputError("the coupler's length would not be real")
    return math.sqrt(square)


def _shaft_angle(cosine: float) -> float:
    if abs(cosine) > math.cos(math.radians(1)):
        raise InputError("the angle between the shafts would not be real, or under 1°; give one")
    return math.acos(cosine)


def _shifts(first: float, second: float) -> Shifts:
    return math.pi * (first < 0), math.pi * (second < 0)
