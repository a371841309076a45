"""Smooth planar motions, and the manipulators that follow them, without FreeCAD. Tables are as in `api.tables`."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from ..core.errors import InputError
from ..core.families.planar.design import PlanarDesign
from ..core.model.notations import PLANAR_POSES
from ..core.model.spline_motion import SplineMotion
from ..core.numerics.bspline import Ends
from ..core.synthesis import containment, leg_fitting
from ..core.synthesis.leg_fitting import leg_places
from ..core.synthesis.manifolds import Surfaces, surfaces_of, with_surfaces
from ..core.values import (
    Floats,
    as_batch,
    as_choice,
    as_length,
    as_number,
    as_numbers,
    unknown_name,
)
from ..files.design import of_kind
from ..files.tables import as_table, naming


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


def _motion(poses: Any, ends: str, columns: str | None) -> SplineMotion:
    table, chosen = as_table(poses, PLANAR_POSES, columns), as_choice(Ends, ends, "ends")
    with naming(poses):
        return SplineMotion.of(table, chosen)
