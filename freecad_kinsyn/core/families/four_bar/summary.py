"""All that there is to say about a four-bar, as users see it: in degrees, millimetres and seconds."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

from ...errors import InputError
from ...values import Floats
from .characteristics import Characteristics
from .circuits import circuits
from .design import FourBar
from .extremes import Extremes
from .mobility import classification, end_mobilities, is_grashof, relative_mobilities
from .relation import Range
from .sweep import joint_slides, scale_of, unit_of


@dataclass(frozen=True, eq=False)
class FourBarReport:
    """Places are values of the input. From `travel` on, everything is for the design's own branch over that travel.

    Attributes
    ----------
    classification, grashof
        The latter is None unless there are four pins in a plane or on a sphere.
    input_mobility, output_mobility
        In absolute angles.
    joint_mobilities
        Of the relative variables.
    relations
        Between each two of those, counted from 1: the ``(3, 3)`` factors on the powers of their tangents of half
        angles, or of their positions.
    circuits
        How many there are.
    input_ranges
        Between the input's limits; none if it turns fully.
    travel, folds, toggles, output_range, time_ratio
    extremes
        By names such as "output velocity", "joint 2 acceleration", "point speed" and "transmission angle".
    units
        Of the "input", the "output" and each of the extremes.
    is_working_range
        Whether the travel is only a part of the input's.
    """

    classification: str
    grashof: bool | None
    input_mobility: str
    output_mobility: str
    joint_mobilities: list[str]
    relations: dict[tuple[int, int], Floats]
    circuits: int
    input_ranges: list[Range]
    travel: Range
    folds: list[float]
    toggles: list[float]
    output_range: Range | None
    time_ratio: float | None
    extremes: dict[str, Extremes]
    units: dict[str, str]
    is_working_range: bool = False


@lru_cache(maxsize=4)
def summary(design: FourBar, travel: Range, speed: float) -> FourBarReport:
    """Return the report for a steady input speed, in degrees or millimetres a second."""
    if not speed:
        raise InputError("speed: expected a speed, got 0")
    traits, (unit, output_unit) = Characteristics(design, travel), map(scale_of, design.slides)
    slides = {"output": design.slides[1], "coupler": False} | {
        f"joint {k}": s for k, s in enumerate(joint_slides(design), 1)
    }
    extremes, units, rate = {}, {"input": unit_of(design.slides[0]), "output": unit_of(design.slides[1])}, speed / unit

    def add(name: str, found: Extremes, factor: float, words: str) -> None:
        lowest, highest, *others = ((place * unit, value * factor) for place, value in (*found[:2], *found.stationary))
        extremes[name] = Extremes(lowest, highest, others) if factor > 0 else Extremes(highest, lowest, others)
        units[name] = words

    for name, quantity in traits.variables().items():
        (velocity, acceleration), scale, words = traits.rates(quantity), scale_of(slides[name]), unit_of(slides[name])
        add(f"{name} velocity", velocity, scale * rate, f"{words}/s")
        add(f"{name} acceleration", acceleration, scale * rate**2, f"{words}/s^2")
    velocity, acceleration = traits.point_rates()
    add("point speed", velocity, abs(rate), "mm/s")
    add("point acceleration", acceleration, rate**2, "mm/s^2")
    if traits.transmission:
        add("transmission angle", traits.transmission, math.degrees(1), "deg")

    def scaled(pair: Range, scale: float = unit) -> Range:
        return pair[0] * scale, pair[1] * scale

    ends = end_mobilities(design)
    return FourBarReport(
        classification(design),
        is_grashof(design),
        ends[0].value,
        ends[1].value,
        [each.value for each in relative_mobilities(design)],
        {pair: relation.coefficients for pair, relation in design.relations.items()},
        len(circuits(design)),
        [] if design.turns else list(map(scaled, design.relation.ranges)),
        scaled(travel),
        [place * unit for place in traits.folds],
        [place * unit for place in traits.toggles],
        traits.output_range and scaled(traits.output_range, output_unit),
        traits.time_ratio,
        extremes,
        units,
        travel != design.travel(sum(travel) / 2),
    )


def headlines(report: FourBarReport) -> list[tuple[str, str]]:
    """Return what a designer asks first, as titles and words."""
    unit, output = (report.units[end].replace("deg", "°").replace("mm", " mm") for end in ("input", "output"))

    def span(pair: Range, own: str) -> str:
        return f"{figure(pair[0])}{own} to {figure(pair[1])}{own}"

    angle = report.extremes.get("transmission angle")
    lines = {
        "Class": report.classification,
        "Input": " and ".join(span(each, unit) for each in report.input_ranges) or "turns fully",
        "Working range": span(report.travel, unit) * report.is_working_range,
        "Output": span(report.output_range, output) if report.output_range else "turns fully",
        "Cycle": "two turns of the input" * (not report.input_ranges and report.travel == (-360, 360)),
        "Toggles": ", ".join(f"{figure(each)}{unit}" for each in report.toggles),
        "Folds": ", ".join(f"{figure(each)}{unit}" for each in report.folds),
        "Time ratio": figure(report.time_ratio) if report.time_ratio else "",
        "Transmission": span((angle.lowest[1], angle.highest[1]), "°") if angle else "",
    }
    return [(title, words) for title, words in lines.items() if words]


def figure(value: float) -> str:
    """Return a number to six figures, without the dust of rounding."""
    return f"{round(value, 6) + 0.0:.6g}"
