"""Synthesis of linkages that trace a path or return quickly, without FreeCAD. Tables are as in `api.tables`."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.numerics.plane.points import Points
from ..core.synthesis.paths.constraints import TYPES, Constraints
from ..core.synthesis.paths.generators import PathGenerator
from ..core.synthesis.paths.path import POINTS, Path
from ..core.synthesis.paths.quick_return import QuickReturn, crank_rocker, slider_crank
from ..core.synthesis.paths.search import find_generators
from ..core.values import (
    as_length,
    as_number,
    as_numbers,
    by_name,
)
from ..files.tables import as_table, naming


def synthesize_path(
    points: Any,
    type: str | None = None,
    *,
    six_bars: bool = False,
    closed: bool | None = None,
    least_transmission: float = 0,
    full_turn: bool = True,
    lengths: Iterable[float] | None = None,
    longest_arm: float | None = None,
    crank_pivot: Iterable[Iterable[float]] | None = None,
    rocker_pivot: Iterable[Iterable[float]] | None = None,
    first_angle: float | None = None,
    columns: str | None = None,
) -> tuple[PathGenerator, ...]:
    """Find different linkages whose tracer follows a path; see docs/path-synthesis.md#constraints.

    Parameters
    ----------
    points
        A table of x and y in mm, and perhaps of the crank's input in degrees, as for `read_table`.
    type
        "four-bar" or "slider-crank". By default, both.
    six_bars
        Add any six-bars that do clearly better.
    closed
        Whether the path is a loop. By default, it is one if its last point repeats its first.
    least_transmission
        The least acute transmission angle, in degrees.
    full_turn
        Whether the crank must turn fully.
    lengths
        The shortest and the longest link, in mm.
    longest_arm
        From the tracer to its link's first pin, in mm. By default, as the longest link.
    crank_pivot, rocker_pivot : (n, 2)
        Where each must be: at one point, on the segment between two, or in a polygon.
    first_angle
        The crank's angle at the first point, from the line between the fixed pivots, in degrees.
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.

    Returns
    -------
    tuple of PathGenerator
        From the best. Each has its ``type``, ``design``, ``inputs``, ``distances``, ``stray``, ``transmission``,
        ``full_turn`` and ``lengths``; see docs/path-synthesis.md#results.

    Raises
    ------
    NoAnswerError
        It names the constraints without which a linkage is found.
    """
    constraints = Constraints(
        types=TYPES if type is None else (by_name({each: each for each in TYPES}, type, "type"),),
        six_bars=bool(six_bars),
        least_transmission=math.radians(as_number(least_transmission, "least_transmission")),
        full_turn=bool(full_turn),
        lengths=None if lengths is None else as_numbers(lengths, "lengths", 2),
        longest_arm=None if longest_arm is None else as_length(longest_arm, "longest_arm"),
        crank_pivot=_corners(crank_pivot, "crank_pivot"),
        rocker_pivot=_corners(rocker_pivot, "rocker_pivot"),
        first_angle=None if first_angle is None else math.radians(as_number(first_angle, "first_angle")),
    )
    table = as_table(points, POINTS, columns)
    with naming(points):
        path = Path.of(table, closed)
    return find_generators(path, constraints)


def synthesize_quick_return(
    time_ratio: float,
    *,
    swing: float | None = None,
    stroke: float | None = None,
    rocker: float | None = None,
    longest_coupler: float | None = None,
) -> QuickReturn:
    """Find the quick-return linkage whose transmission angle is best; see docs/path-synthesis.md#quick-returns.

    Parameters
    ----------
    time_ratio
        The time of the slow stroke over that of the quick one.
    swing
        Of the rocker, in degrees, for a crank-rocker.
    stroke
        Of the slider, in mm, for a slider-crank. Give either this or a `swing`.
    rocker
        Its length in mm. By default, 100.
    longest_coupler
        In mm.

    Returns
    -------
    QuickReturn
        The ``design``; and in degrees its least ``transmission`` angle, and the inputs between which its
        ``slow_stroke`` lies.
    """
    if (swing is None) == (stroke is None):
        raise InputError("expected either a swing or a stroke")
    ratio = as_number(time_ratio, "time_ratio")
    longest = None if longest_coupler is None else as_length(longest_coupler, "longest_coupler")
    if stroke is None:
        length = as_length(100 if rocker is None else rocker, "rocker")
        return crank_rocker(math.radians(as_number(swing, "swing")), ratio, length, longest)
    if rocker is not None:
        raise InputError("rocker: applies only with a swing")
    return slider_crank(as_length(stroke, "stroke"), ratio, longest)


def _corners(points: Iterable[Iterable[float]] | None, name: str) -> Points | None:
    if points is None:
        return None
    if not isinstance(points, Iterable):
        raise InputError(f"{name}: expected a list of points, got {reprlib.repr(points)}")
    return np.array([complex(*as_numbers(each, f"{name}: a point", 2)) for each in points])
