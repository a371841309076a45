"""Lines, circles and the other conics: where they meet, and whether some points lie on one."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import ArrayLike

from ...values import Floats
from .points import Points, as_rows, inner, wedge

_FEWEST_POINTS = 9  # any five lie on a conic


class Form(Enum):
    """The kinds of conic."""

    LINE = "line"
    CIRCLE = "circle"
    ELLIPSE = "ellipse"
    PARABOLA = "parabola"
    HYPERBOLA = "hyperbola"


@dataclass(frozen=True)
class Conic:
    """A conic, or one branch of a hyperbola, with OpenCASCADE's parameter.

    Attributes
    ----------
    form
    origin
        The centre, a parabola's vertex, or any point of a line.
    axis
        A unit vector: along a line, or from the origin to where the parameter is zero, or to a parabola's focus.
    a, b
        The half axes along and across `axis`. A parabola's `a` is its focal length.
    """

    form: Form
    origin: complex
    axis: complex = 1
    a: float = 0.0
    b: float = 0.0

    @classmethod
    def line(cls, point: complex, direction: complex) -> Conic:
        """Return the line through a point."""
        return cls(Form.LINE, complex(point), complex(direction / abs(direction)))

    @classmethod
    def circle(cls, centre: complex, radius: float) -> Conic:
        """Return a circle, which may be a mere point."""
        return cls(Form.CIRCLE, complex(centre), 1, float(radius), float(radius))

    @property
    def closed(self) -> bool:
        """Whether the parameter is an angle."""
        return self.form in (Form.CIRCLE, Form.ELLIPSE)

    def at(self, parameters: ArrayLike) -> Points:
        """Return the points at some parameters."""
        t = np.asarray(parameters, dtype=float)
        if self.closed:
            local = self.a * np.cos(t) + 1j * self.b * np.sin(t)
        elif self.form is Form.HYPERBOLA:
            local = self.a * np.cosh(t) + 1j * self.b * np.sinh(t)
        else:
            local = t + 0j if self.form is Form.LINE else t * t / (4 * self.a) + 1j * t
        return np.asarray(self.origin + self.axis * local)

    def parameters(self, points: ArrayLike) -> Floats:
        """Return the parameters of points on the conic; on a line or a circle, those of the nearest to any."""
        local = (np.asarray(points) - self.origin) / self.axis
        if self.closed:
            return np.asarray(np.arctan2(self.a * local.imag, self.b * local.real))
        if self.form is Form.HYPERBOLA:
            return np.asarray(np.arcsinh(local.imag / self.b))
        return np.asarray(local.real if self.form is Form.LINE else local.imag)

    def side(self, points: ArrayLike) -> Floats:
        """Return the distance of points to the left of a line, or inside a circle."""
        offsets = np.asarray(points) - self.origin
        return np.asarray(wedge(self.axis, offsets) if self.form is Form.LINE else self.a - np.abs(offsets))

    def coincides(self, other: Conic, tolerance: float) -> bool:
        """Tell whether two lines or circles are the same."""
        if self.form is not other.form:
            return False
        if self.form is Form.LINE:
            return bool(abs(wedge(self.axis, other.axis)) < 1e-10 and abs(self.side(other.origin)) < tolerance)
        return abs(self.origin - other.origin) + abs(self.a - other.a) < tolerance


def meetings(first: Conic, second: Conic, tolerance: float, reach: float = 0.0) -> list[complex]:
    """Return where two lines or circles cross, or touch to within `tolerance`, or miss by less than `reach`."""
    if first.form is Form.LINE and second.form is Form.LINE:
        sine = wedge(first.axis, second.axis)
        along = wedge(second.origin - first.origin, second.axis)
        return [first.origin + first.axis * along / sine] if abs(sine) > 1e-10 else []
    circle, other = sorted((first, second), key=lambda each: each.a if each.closed else math.inf)
    if other.form is Form.LINE:
        normal = 1j * other.axis
        height = inner(normal, other.origin - circle.origin)
        gap = abs(height) - circle.a
    else:
        apart = abs(other.origin - circle.origin)
        if apart < tolerance:
            return []
        normal = (other.origin - circle.origin) / apart
        height = ((apart - other.a) * (apart + other.a) + circle.a**2) / (2 * apart)
        gap = abs(apart - other.a) - circle.a
    if gap > -tolerance:
        return [circle.origin + math.copysign(circle.a, height) * normal] if gap < tolerance + reach else []
    half = math.sqrt(max((circle.a - height) * (circle.a + height), 0))
    return [circle.origin + normal * complex(height, each) for each in (half, -half)]


def recognise(points: Points, tolerance: float) -> Conic | None:
    """Return the simplest conic that all of some points lie on, if there is one."""
    centre = complex(points.mean())
    scale = float(np.abs(points - centre).max())
    if scale < tolerance or len(points) < _FEWEST_POINTS:
        return None
    x, y = as_rows((points - centre) / scale).T
    terms = np.linalg.qr(np.column_stack([x * x, x * y, y * y, x, y, np.ones_like(x)]), mode="r")
    if np.linalg.svd(terms, compute_uv=False)[-1] > 10 * math.sqrt(len(x)) * tolerance / scale:
        return None
    circular = np.array([[1, 0, 1, 0, 0, 0], *np.eye(6)[3:]])
    for family in (np.eye(6)[3:], circular, np.eye(6)):
        coefficients = np.linalg.svd(terms @ family.T)[2][-1] @ family
        for unit in _conics(coefficients, complex(x[0], y[0])):
            conic = Conic(unit.form, centre + scale * unit.origin, unit.axis, scale * unit.a, scale * unit.b)
            if np.abs(conic.at(conic.parameters(points)) - points).max() < tolerance:
                return conic
    return None


def _conics(coefficients: Floats, sample: complex) -> list[Conic]:
    """Return what the coefficients of xx, xy, yy, x, y and 1 may stand for, by the branch that holds `sample`."""
    xx, xy, yy, x, y, constant = coefficients.tolist()
    linear = complex(x, y)
    if xx == xy == yy == 0:
        return [Conic.line(-constant / linear.conjugate(), 1j * linear)] if linear else []
    if xx == yy and xy == 0:
        centre = -linear / (2 * xx)
        return [Conic.circle(centre, abs(sample - centre))]
    values, vectors = np.linalg.eigh([[xx, xy / 2], [xy / 2, yy]])
    (weak, axis), (strong, _) = sorted(zip(values, vectors[0] + 1j * vectors[1], strict=True), key=lambda v: abs(v[0]))
    along, across = inner(axis, linear), wedge(axis, linear)
    middle, rest = -across / (2 * strong), constant - across**2 / (4 * strong)
    found = []
    if abs(weak) < 1e-6 * abs(strong) and abs(along) > 1e-12:
        vertex, opening = axis * complex(-rest / along, middle), -along / (4 * strong)
        found.append(Conic(Form.PARABOLA, vertex, axis * np.sign(opening), abs(opening)))
    if abs(weak) > 1e-12 and abs(level := along**2 / (4 * weak) - rest) > 1e-20:
        centre, squares = axis * complex(-along / (2 * weak), middle), [level / weak, level / strong]
        if squares[0] < 0:
            axis, squares = 1j * axis, squares[::-1]
        form = Form.ELLIPSE if squares[1] > 0 else Form.HYPERBOLA
        towards = axis if inner(axis, sample - centre) > 0 else -axis
        found.append(Conic(form, centre, towards, *np.sqrt(np.abs(squares)).tolist()))
    return found
