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
    """Read a table of "poses", "planar poses", "pairs" or "points", or a "trajectory", to see how that is done.

    It has `columns`, `numbers` and a `reading`, whose `lines` say it all. The functions here take it as a table.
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
    """Find the dyads that guide a body through a table of poses, and the linkages that they make.

    `space` overrules what the poses seem to be. `first` and `second` come from `hold_pivot`. `combine` has the numbers
    of the dyads to make linkages of. Without `refine`, a fit to many poses is the algebraic one.

    All fixed pivots lie in `fixed_region`, in the world, and all moving ones in `moving_region`, in the body's frame.
    Each is a polygon's corners, or a list of such outlines, of which one inside another is a hole. `joints` is "Any",
    "No slide", "Fixed slide" or "Moving slide". No link is shorter than `shortest_link`.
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
    """Hold a "Fixed" pivot in the world, or a "Moving" one in the body, "Near", or to a "Point", "Line" or "Region"."""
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
    """Find the four-bar that generates a table of input and output angles, or a function `over` a range of inputs.

    `size` is the ground's length or the sphere's radius. The last three are found unless they are given.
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
    """Find different linkages, from the best, whose tracer passes a table of x, y and perhaps the crank's input.

    `type` is "four-bar" or "slider-crank"; `six_bars` adds any that do clearly better. `lengths` are the shortest and
    the longest link. A pivot is held to one point, to the segment between two, or to a polygon.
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
    """Find the crank-rocker with a `swing`, or the slider-crank with a `stroke`, whose transmission angle is best.

    The `rocker` is 100 long unless it is given.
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
    """Return ``(..., 3)`` rows of x, y and angle at some times of the B-spline motion through planar poses."""
    motion, at = _motion(poses, ends, columns), as_batch(times, "times")
    if at.size and not motion.times[0] <= at.min() <= at.max() <= motion.times[-1]:
        raise InputError(f"times: expected {motion.times[0]:g} to {motion.times[-1]:g}")
    return motion.at(at) * [1, 1, math.degrees(1)]


def check_motion(
    design: PlanarDesign, poses: Any, ends: str = "Free", *, columns: str | None = None
) -> containment.MotionCheck:
    """Find when a planar manipulator's legs cannot follow that motion, and when it is singular."""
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
    """Make some legs compact ones that contain that motion with a margin. Chains and platform points are kept."""
    places, motion = leg_places(legs, "legs"), _motion(poses, ends, columns)
    room = None if margin is None else as_length(margin, "margin")
    fitted = leg_fitting.fit_legs(of_kind(PlanarDesign, design).legs, places, motion, room)
    return replace(design, legs=fitted, home=tuple(motion.keys[0]))


def find_surfaces(design: PlanarDesign, leg: int) -> Surfaces:
    """Return the parameters of a leg's pair of surfaces in the image space."""
    return surfaces_of(of_kind(PlanarDesign, design).legs[leg_places([leg], "leg")[0]])


def shape_surfaces(design: PlanarDesign, leg: int, **changes: Any) -> PlanarDesign:
    """Return the design in which some of those parameters are changed."""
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
