"""The drawing tools and the projections that all diagrams share."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

DRIVEN, LINK, PLATFORM, FAINT, INK = "#d9730d", "#555c66", "#2f8f5b", "#a9afb8", "#1f5fbf"


class Sheet:
    """One view. Its points are complex numbers."""

    def __init__(self, axes: Any, title: str) -> None:
        self._axes = axes
        axes.set(title=title, aspect="equal", anchor="N")
        axes.set_axis_off()
        axes.margins(0.1)

    def line(self, points: Sequence[complex], colour: str = FAINT, style: str = "--", width: float = 0.8) -> None:
        self._axes.plot(np.real(points), np.imag(points), style, color=colour, linewidth=width)

    def link(self, points: Sequence[complex], colour: str = LINK) -> None:
        """Draw bars, with a joint at each point."""
        self._axes.plot(np.real(points), np.imag(points), "o-", color=colour, linewidth=2, markerfacecolor="white")

    def label(self, text: str, at: complex, colour: str = INK, angle: float = 0) -> None:
        box = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
        self._axes.text(at.real, at.imag, text, color=colour, ha="center", va="center", rotation=angle, bbox=box)
        self._axes.update_datalim([(at.real, at.imag)])

    def arrow(self, start: complex, end: complex, colour: str = INK, style: str = "->") -> None:
        look = {"arrowstyle": style, "color": colour, "linewidth": 0.9, "shrinkA": 0, "shrinkB": 0}
        self._axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=look)
        self._axes.update_datalim([(each.real, each.imag) for each in (start, end)])

    def axis(self, name: str, start: complex, end: complex, colour: str = "black") -> None:
        self.arrow(start, end, colour)
        self.label(name, end + 0.14 * (end - start), colour)

    def length(self, name: str, start: complex, end: complex, aside: float = 0, beside: float = 0) -> None:
        """Draw a dimension some way to the left of a line, and its name further `beside` that."""
        left = 1j * (end - start) / abs(end - start)
        for each in (start, end):
            self.line([each, each + aside * left], INK, "-", 0.4)
        self.arrow(start + aside * left, end + aside * left, style="<->")
        upright = (np.angle(end - start, deg=True) + 89) % 180 - 89
        self.label(name, (start + end) / 2 + (aside + beside) * left, angle=upright)

    def angle(self, name: str, centre: complex, radius: float, degrees: tuple[float, float], at: complex) -> None:
        self.turn(name, list(centre + radius * np.exp(1j * np.radians(np.linspace(*degrees, 30)))), at)

    def turn(self, name: str, points: Sequence[complex], at: complex) -> None:
        self.line(points, INK, "-")
        self.arrow(points[-3], points[-1])
        self.label(name, at)

    def plan_axes(self, length: float) -> None:
        """Draw the base frame's x and y from above."""
        self.axis("x", 0j, length + 0j)
        self.axis("y", 0j, length * 1j)

    def frame(self, origin: Any, axes: Any, colour: str = "black") -> None:
        """Draw a frame obliquely, from the rows of its three axes."""
        for name, axis in zip("xyz", axes, strict=True):
            self.axis(name, obliquely(origin), obliquely(origin + axis), colour)

    def surround(self, points: Any, reaches: Sequence[float], colours: Sequence[str]) -> None:
        """Shade all that is within each of some distances of the points, in turn."""
        most = 1.05 * max(reaches)
        xs, ys = (np.linspace(each.min() - most, each.max() + most, 90) for each in (points.real, points.imag))
        distances = [np.abs(xs[:, None] + 1j * y - points).min(axis=1) for y in ys]
        for reach, colour in zip(reaches, colours, strict=True):
            self._axes.contourf(xs, ys, distances, [-1, reach], colors=[colour])

    def circle(self, radius: float, centre: complex = 0) -> None:
        self.line(list(centre + radius * np.exp(1j * np.linspace(0, math.tau, 90))))


NewSheet = Callable[[str], Sheet]


def from_above(point: Sequence[float]) -> complex:
    return complex(point[0], point[1])


def from_the_side(point: Sequence[float], outwards: Sequence[float]) -> complex:
    return complex(np.dot(point, outwards), point[2])


def obliquely(point: Any) -> Any:
    return np.asarray(point) @ [-0.62 - 0.42j, 0.92 - 0.2j, 1j]


def arc(start: Any, end: Any) -> Any:
    """Return points of the short arc about the origin between two vectors of one length."""
    chord = np.linspace(start, end, 30)
    return chord * np.linalg.norm(start) / np.linalg.norm(chord, axis=-1, keepdims=True)
