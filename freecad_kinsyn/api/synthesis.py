"""The macro API's functions for synthesis, which need numpy alone.

Lengths are millimetres, angles degrees and time seconds. A table is the name of a CSV file or a workbook, or rows of
numbers, of which the first may be a header. `columns` is a header as text, which replaces or supplies the table's.
"""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import InputError, prefixed
from ..core.families.planar.design import PlanarDesign
from ..core.model.notations import PLANAR_POSES, POSES, SPATIAL_POSES
from ..core.model.spline_motion import SplineMotion
from ..core.numerics.bspline import Ends
from ..core.numerics.plane.points import Points
from ..core.synthesis import containment, leg_fitting
from ..core.synthesis.conditions import Conditions, Joints
from ..core.synthesis.families import Held, Hold
from ..core.synthesis.freudenstein import equation_for
from ..core.synthesis.functions import PAIRS, Generator, Goal, Method, Wanted, generate
from ..core.synthesis.guidance import Guidance
from ..core.synthesis.leg_fitting import leg_places
from ..core.synthesis.manifolds import Surfaces, surfaces_of, with_surfaces
from ..core.synthesis.paths.constraints import TYPES, Constraints
from ..core.synthesis.paths.generators import PathGenerator
from ..core.synthesis.paths.path import POINTS, Path
from ..core.synthesis.paths.quick_return import QuickReturn, crank_rocker, slider_crank
from ..core.synthesis.paths.search import find_generators
from ..core.synthesis.regions import PivotRegion
from ..core.synthesis.task import Space, task_in
from ..core.tables import Table
from ..core.values import (
    Floats,
    as_batch,
    as_choice,
    as_integers,
    as_length,
    as_number,
    as_numbers,
    as_point,
    by_name,
    unknown_name,
)
from ..files.design import of_kind
from ..files.tables import as_table, naming


def read_table(table: Any, of: str = "poses", *, columns: str | None = None) -> Table:
    """Read a table, to see how that is done; see docs/tables.md.

    Parameters
    ----------
    table
        The name of a CSV file or a workbook; or rows, of which the first may be a header. Without a header, rows of 3,
        4, 6, 7 or 8 numbers are planar poses, quaternions, positions with tilt and torsion, positions with quaternions,
        or dual quaternions.
    of
        What it holds: "poses", "planar poses", "pairs", "points" or a "trajectory".
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.

    Returns
    -------
    Table
        Its ``columns``, its ``numbers``, and its ``reading``, which has ``lines``, ``warnings``, and the ``header``
        that reads it alike. The functions for synthesis take it as a table.
    """
    kinds = {
        "poses": POSES,
        "planar poses": PLANAR_POSES,
        "pairs": PAIRS,
        "points": POINTS,
        "trajectory": SPATIAL_POSES,
    }
    return as_table(table, by_name(kinds, of, "kind of table"), columns)


def synthesize(
    poses: Any,
    space: str | None = None,
    *,
    first: Hold | None = None,
    second: Hold | None = None,
    fixed_region: Iterable[Any] | None = None,
    moving_region: Iterable[Any] | None = None,
    joints: str = "Any",
    shortest_link: float | None = None,
    combine: Iterable[int] = (),
    refine: bool = True,
    columns: str | None = None,
) -> Guidance:
    """Find the dyads that guide a body through some poses, and the linkages that they make.

    See docs/synthesis.md#poses-to-linkages.

    Parameters
    ----------
    poses
        A table of poses, as for `read_table`.
    space
        "planar", "spherical" or "spatial". By default, what the poses seem to be.
    first, second
        Results of `hold_pivot`, for the two dyads of a planar four-bar.
    fixed_region, moving_region
        Where all fixed pivots lie, in the world, and all moving ones, in the body's frame. Each is a polygon's corners
        in mm, or a list of such outlines, of which one inside another is a hole.
    joints
        "Any", "No slide", "Fixed slide" or "Moving slide".
    shortest_link
        In mm.
    combine
        The numbers of the dyads to make linkages of.
    refine
        Without it, a fit to many poses is the algebraic one.
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.

    Returns
    -------
    Guidance
        ``space``, ``deviation``, ``centre``, ``planes``, ``is_family``, ``dyads``, the Burmester ``curves``, and the
        ranked ``candidates``, which are simulated when first asked for. ``rejected`` and ``why_none()`` say what the
        limits rule out.

        A dyad has ``type``, ``fixed``, ``moving``, ``length``, ``error`` and ``rms``. A slide also has a ``direction``,
        and a spherical link an ``angle``, with its errors in degrees.

        A candidate has ``design``, ``frame`` (with ``position`` and ``rotation``), ``dyads``, ``lengths``, ``joints``,
        ``description``, ``defects`` (each with ``kind`` and ``reason``), ``inputs``, ``position_error``,
        ``angle_error``, ``transmission`` and ``size``.
    """
    holds = first or Hold(), second or Hold()
    if not all(isinstance(each, Hold) for each in holds):
        raise InputError("first and second: expected results of hold_pivot")
    conditions = Conditions(
        _region(fixed_region, "fixed_region"),
        _region(moving_region, "moving_region"),
        as_choice(Joints, joints, "joints"),
        None if shortest_link is None else as_length(shortest_link, "shortest_link"),
    )
    table, chosen = as_table(poses, POSES, columns), None if space is None else as_choice(Space, space, "space")
    with naming(poses):
        found = Guidance(task_in(table, chosen), holds, bool(refine), as_integers(combine, "combine"), conditions)
        found.dyads  # noqa: B018  (degenerate poses are refused here, and not at a later look)
    return found


def hold_pivot(held: str, points: Iterable[Iterable[float]], pivot: str = "Fixed") -> Hold:
    """Say where one pivot of a planar dyad must be; see docs/synthesis.md#holding-pivots.

    Parameters
    ----------
    held
        "Near" one point, at a "Point", on the "Line" through two, or in the "Region" of a polygon.
    points : (n, 2)
        In mm.
    pivot
        "Fixed", with the points in the world; or "Moving", with the points in the body's frame.

    Returns
    -------
    Hold
        For `synthesize`.
    """
    if str(pivot).lower() not in ("fixed", "moving"):
        raise unknown_name("pivot", pivot, ("Fixed", "Moving"))
    if not isinstance(points, Iterable):
        raise InputError(f"points: expected a list of points, got {reprlib.repr(points)}")
    places = tuple(as_point(each, "points") for each in points)
    return Hold(as_choice(Held, held, "held"), places, pivot.lower() == "moving")


def synthesize_function(
    pairs: Any,
    type: str = "planar-4R",
    *,
    over: Iterable[float] | None = None,
    method: str | None = None,
    minimise: str = "Design error",
    size: float = 100,
    shaft_angle: float | None = None,
    input_offset: float | None = None,
    output_offset: float | None = None,
    columns: str | None = None,
) -> Generator:
    """Find the four-bar whose output angle is a given function of its input angle.

    See docs/synthesis.md#functions-to-linkages.

    Parameters
    ----------
    pairs
        A table of both angles, as for `read_table`; or a Python function from degrees to degrees.
    type
        The name of a planar 4R, a spherical 4R or an RSSR, as in a design file.
    over
        With a function, its first and its last input.
    method
        "Pairs", "Continuous" or "Precision points". By default the first for a table, and the second for a function.
    minimise
        "Design error" or "Structural error".
    size
        The ground's length or the sphere's radius, in mm.
    shaft_angle, input_offset, output_offset
        In degrees and mm, for the types that have them. They are found unless they are given.
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.

    Returns
    -------
    Generator
        ``design``, ``shifts``, ``defects``, ``transmission``, ``design_error``, ``structural_error`` as its largest and
        its RMS, and ``errors`` by input.
    """
    chosen = as_choice(Method, method or ("Continuous" if callable(pairs) else "Pairs"), "method")
    equation = equation_for(type, size, shaft_angle, input_offset, output_offset)
    if callable(pairs) == (over is None):
        raise InputError("over: expected the range of inputs with a function, and none with a table")
    if callable(pairs):
        first, last = as_numbers(over, "over", 2)
        inputs = np.linspace(first, last, 361).tolist()
        pairs = [(each, as_number(pairs(each), f"the function at {each:g}")) for each in inputs]
    table = as_table(pairs, PAIRS, columns)
    with naming(pairs):
        return generate(equation, Wanted.of(table, chosen), chosen, as_choice(Goal, minimise, "minimise"))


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


def interpolate_poses(poses: Any, times: ArrayLike, ends: str = "Free", *, columns: str | None = None) -> Floats:
    """Find poses on the B-spline motion through some planar poses.

    Parameters
    ----------
    poses
        A table of planar poses, as for `read_table`. Without times, they are a second apart.
    times : (...)
        In seconds, within those of the table.
    ends
        "Free"; "Natural", with no acceleration at the ends; or "At rest".
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.

    Returns
    -------
    (..., 3)
        x and y in mm, and the angle in degrees.
    """
    motion, at = _motion(poses, ends, columns), as_batch(times, "times")
    if at.size and not motion.times[0] <= at.min() <= at.max() <= motion.times[-1]:
        raise InputError(f"times: expected {motion.times[0]:g} to {motion.times[-1]:g}")
    return motion.at(at) * [1, 1, math.degrees(1)]


def check_motion(
    design: PlanarDesign, poses: Any, ends: str = "Free", *, columns: str | None = None
) -> containment.MotionCheck:
    """Find when a planar manipulator's legs cannot follow the motion through some poses, and when it is singular.

    Parameters
    ----------
    design
        A planar manipulator's design.
    poses
        A table of planar poses, as for `read_table`. Without times, they are a second apart.
    ends
        "Free"; "Natural", with no acceleration at the ends; or "At rest".
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.

    Returns
    -------
    MotionCheck
        ``good``; ``violations``, each with ``leg``, ``start``, ``stop`` and ``cause``; ``singular_times``; the least
        ``conditioning``; and the range ``needed`` of each joint.
    """
    return containment.check_motion(of_kind(PlanarDesign, design), _motion(poses, ends, columns))


def fit_legs(
    design: PlanarDesign,
    poses: Any,
    ends: str = "Free",
    *,
    legs: Iterable[int] = (1, 2, 3),
    margin: float | None = None,
    columns: str | None = None,
) -> PlanarDesign:
    """Give a planar manipulator compact legs that can follow the motion through some poses.

    Their chains and their points on the platform are kept.

    Parameters
    ----------
    design
        A planar manipulator's design.
    poses
        A table of planar poses, as for `read_table`. Without times, they are a second apart.
    ends
        "Free"; "Natural", with no acceleration at the ends; or "At rest".
    legs
        The numbers, from 1, of those to fit.
    margin
        What each keeps in hand, in mm. By default, a tenth of the motion's size or of the platform's radius, whichever
        is more.
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.

    Returns
    -------
    PlanarDesign
        With those legs, and the first pose as its home.
    """
    places, motion = leg_places(legs, "legs"), _motion(poses, ends, columns)
    room = None if margin is None else as_length(margin, "margin")
    fitted = leg_fitting.fit_legs(of_kind(PlanarDesign, design).legs, places, motion, room)
    return replace(design, legs=fitted, home=tuple(motion.keys[0]))


def find_surfaces(design: PlanarDesign, leg: int) -> Surfaces:
    """Find the pair of surfaces between which one leg keeps a planar manipulator, in the image space of its poses.

    Parameters
    ----------
    design
        A planar manipulator's design.
    leg
        Its number, from 1.

    Returns
    -------
    Surfaces
        Their ``centre``, ``lean``, ``sizes`` and ``ruling``.
    """
    return surfaces_of(of_kind(PlanarDesign, design).legs[leg_places([leg], "leg")[0]])


def shape_surfaces(design: PlanarDesign, leg: int, **changes: Any) -> PlanarDesign:
    """Change a leg of a planar manipulator by way of its surfaces.

    Parameters
    ----------
    design
        A planar manipulator's design.
    leg
        Its number, from 1.
    **changes
        New values for any of the results of `find_surfaces`.

    Returns
    -------
    PlanarDesign
        With that leg changed.
    """
    surfaces, legs = find_surfaces(design, leg), list(design.legs)
    for key, value in changes.items():
        if getattr(surfaces, key, None) is None or key not in Surfaces._fields:
            raise unknown_name(
                "keyword", key, [each for each in Surfaces._fields if getattr(surfaces, each) is not None]
            )
        surfaces = surfaces._replace(**{key: as_number(value, key) if key == "ruling" else as_numbers(value, key, 2)})  # type: ignore[arg-type]
    legs[int(leg) - 1] = with_surfaces(legs[int(leg) - 1], surfaces)
    return replace(design, legs=tuple(legs))


def _region(value: Any, name: str) -> PivotRegion | None:
    """Return the region that one outline, or a list of outlines, stands for."""

    def listed(items: Any) -> list[Any]:
        if isinstance(items, str) or not (isinstance(items, Iterable) or hasattr(items, "__len__")):
            raise InputError(f"{name}: expected corners, or a list of outlines, got {reprlib.repr(items)}")
        return list(items)

    if value is None:
        return None
    items = list(map(listed, listed(value)))
    is_one_outline = not any(hasattr(part, "__len__") for item in items for part in item)
    outlines = tuple(
        tuple(as_point(corner, name) for corner in each) for each in ([items] if is_one_outline else items)
    )
    with prefixed(InputError, f"{name}: "):
        return PivotRegion((outlines,))


def _corners(points: Iterable[Iterable[float]] | None, name: str) -> Points | None:
    if points is None:
        return None
    if not isinstance(points, Iterable):
        raise InputError(f"{name}: expected a list of points, got {reprlib.repr(points)}")
    return np.array([complex(*as_numbers(each, f"{name}: a point", 2)) for each in points])


def _motion(poses: Any, ends: str, columns: str | None) -> SplineMotion:
    table, chosen = as_table(poses, PLANAR_POSES, columns), as_choice(Ends, ends, "ends")
    with naming(poses):
        return SplineMotion.of(table, chosen)
