"""The crank-rocker or slider-crank with a given swing or stroke and time ratio that transmits force best.

At each end of the stroke the crank and the coupler lie in line. So the crank's pivot makes a triangle with the two
ends, whose sides are the sum and the difference of those links, and whose angle there is what the slow stroke takes
beyond half a turn. That leaves one number to choose: the crank's length as a share of the coupler's.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...errors import InputError, NoAnswerError
from ...families.four_bar.planar_bars import Planar4R, SliderCrank
from ...numerics.plane.points import Points, heading, inner, wedge
from ...numerics.profiles import Profile
from ...values import Floats
from .constraints import LEAST_TRANSMISSION

LONGEST_COUPLER = 5.0
"""Unless another is given, in distances between the ends of the stroke."""


class QuickReturn(NamedTuple):
    """A `design`, its least acute `transmission` angle, and the inputs between which its `slow_stroke` lies.

    Angles are degrees. The crank turns anticlockwise.
    """

    design: Planar4R | SliderCrank
    transmission: float
    slow_stroke: tuple[float, float]


class Triangle(NamedTuple):
    """The crank's pivot is at the origin, and the stroke runs from `far`, on the x axis, to `near`, above that axis."""

    crank: Floats
    coupler: Floats
    far: Points
    near: Points

    @classmethod
    def of(cls, chord: float, angle: float, shares: Floats) -> Triangle:
        """Return the triangles with a `chord` between the ends, for cranks that are some shares of their couplers."""
        far, near = 1 + shares + 0j, (1 - shares) * heading(angle)
        coupler = chord / np.abs(near - far)
        return cls(shares * coupler, coupler, far * coupler, near * coupler)

    @property
    def slide(self) -> Points:
        """The unit vector from the near end to the far one."""
        return np.asarray((self.far - self.near) / np.abs(self.far - self.near))

    def rocker_pivot(self, swing: float) -> Points:
        """Return the point about which an anticlockwise swing takes the far end to the near one."""
        return np.asarray((self.near - heading(swing) * self.far) / (1 - heading(swing)))


def slider_crank(stroke: float, time_ratio: float, longest_coupler: float | None = None) -> QuickReturn:
    """Return the best slider-crank. Its slow stroke takes the slider towards the crank."""
    angle = _beyond_half_turn(time_ratio, math.pi / 2, "a slider-crank")

    def cosine(triangle: Triangle) -> Floats:
        offset, is_one_circuit = wedge(triangle.slide, triangle.far), inner(triangle.slide, triangle.near) > 0
        return np.where(is_one_circuit, (triangle.crank + np.abs(offset)) / triangle.coupler, 1.0)

    best, transmission = _best(stroke, angle, longest_coupler, cosine)
    offset = float(wedge(best.slide, best.far))
    design = SliderCrank(crank=float(best.crank), coupler=float(best.coupler), offset=offset)
    return QuickReturn(design, math.degrees(transmission), _slow_stroke(complex(best.slide), angle))


def crank_rocker(swing: float, time_ratio: float, rocker: float, longest_coupler: float | None = None) -> QuickReturn:
    """Return the best crank-rocker for a swing in radians. Its slow stroke draws the rocker's pin towards the crank."""
    if not math.radians(0.1) <= swing < math.pi:
        raise InputError(f"swing: expected 0.1° or more and less than 180°, got {math.degrees(swing):g}")
    angle = _beyond_half_turn(time_ratio, (math.pi + swing) / 2, f"a swing of {math.degrees(swing):g}°")

    def branch(triangle: Triangle, pivot: Points) -> Floats:
        """That of both ends, or zero if they are in different circuits."""
        return np.asarray((np.sign(wedge(pivot, triangle.far)) + np.sign(wedge(pivot, triangle.near))) / 2)

    def cosine(triangle: Triangle, sense: int) -> Floats:
        pivot = triangle.rocker_pivot(sense * swing)
        diagonals = np.abs(pivot) - triangle.crank, np.abs(pivot) + triangle.crank
        cosines = [(triangle.coupler**2 + rocker**2 - each**2) / (2 * triangle.coupler * rocker) for each in diagonals]
        return np.where(branch(triangle, pivot) == 0, 1.0, np.abs(cosines).max(axis=0))

    chord = 2 * rocker * math.sin(swing / 2)
    best, transmission = _best(
        chord, angle, longest_coupler, lambda each: np.minimum(cosine(each, 1), cosine(each, -1))
    )
    pivot = best.rocker_pivot(min((1, -1), key=lambda sense: float(cosine(best, sense)) - 1e-9 * sense) * swing)
    ground, crank, coupler = float(np.abs(pivot)), float(best.crank), float(best.coupler)
    design = Planar4R(ground=ground, input=crank, coupler=coupler, output=rocker, branch=int(branch(best, pivot)))
    return QuickReturn(design, math.degrees(transmission), _slow_stroke(complex(pivot), angle))


def _beyond_half_turn(time_ratio: float, most: float, what: str) -> float:
    """Return what the slow stroke takes beyond half a turn of the crank, which must be less than `most`."""
    if time_ratio < 1:
        raise InputError(f"time_ratio: expected 1 or more, for slow over quick, got {time_ratio:g}")
    if (angle := math.pi * (time_ratio - 1) / (time_ratio + 1)) >= most:
        limit = (math.pi + most) / (math.pi - most)
        raise NoAnswerError(f"the time ratio of {what} is less than {limit:.4g}, so it cannot be {time_ratio:g}")
    return angle


def _best(
    chord: float, angle: float, longest_coupler: float | None, cosine: Callable[[Triangle], Floats]
) -> tuple[Triangle, float]:
    """Return the triangle whose worst transmission angle has the least `cosine`, and that angle."""
    # The coupler shortens as the crank's share grows, to half the chord. This share gives it the longest allowed.
    longest = LONGEST_COUPLER * chord if longest_coupler is None else longest_coupler
    if longest <= chord / 2:
        raise NoAnswerError(f"longest_coupler: this stroke needs more than {chord / 2:.6g} mm, got {longest:g}")
    least = math.sqrt(max((chord / longest / 2) ** 2 - math.sin(angle / 2) ** 2, 1e-12)) / math.cos(angle / 2)
    triangles = partial(Triangle.of, chord, angle)
    profile = Profile.of(lambda shares: cosine(triangles(shares)), np.linspace(least, 1, 2001))
    if profile.lowest > math.cos(LEAST_TRANSMISSION):
        raise NoAnswerError(
            f"the transmission angle would fall under {math.degrees(LEAST_TRANSMISSION):g}°; "
            "lower the time ratio or the swing, or allow a longer coupler"
        )
    return triangles(profile.places[profile.values.argmin()]), math.acos(profile.lowest)


def _slow_stroke(x_axis: complex, angle: float) -> tuple[float, float]:
    """Return the inputs at the far end and at the near one, for a design whose x axis lies so in the triangle."""
    start = -math.degrees(math.atan2(x_axis.imag, x_axis.real))
    return start, start + 180 + math.degrees(angle)
