"""Synthesis of linkages from poses or from a function, without FreeCAD. Tables are as in `api.tables`."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..core.errors import InputError, prefixed
from ..core.model.notations import POSES
from ..core.synthesis.conditions import Conditions, Joints
from ..core.synthesis.families import Held, Hold
from ..core.synthesis.freudenstein import equation_for
from ..core.synthesis.functions import PAIRS, Generator, Goal, Method, Wanted, generate
from ..core.synthesis.guidance import Guidance
from ..core.synthesis.regions import PivotRegion
from ..core.synthesis.task import Space, task_in
from ..core.values import (
    as_choice,
    as_integers,
    as_length,
    as_number,
    as_numbers,
    as_point,
    unknown_name,
)
from ..files.tables import as_table, naming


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

    See docs/function-generators.md.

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
