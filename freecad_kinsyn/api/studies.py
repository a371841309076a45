"""Design studies of a spatial machine's layout, without FreeCAD. Lengths are millimetres and angles degrees."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial

from numpy.typing import ArrayLike

from ..core.analysis.study import Variant
from ..core.errors import InputError
from ..core.families.catalogue import find_preset
from ..core.model.colliders import Hardware
from ..core.model.family import Fittings, Layout
from ..core.model.rotations import (
    given_tilt_torsion,
    radians_from_degrees,
)
from ..core.values import as_number
from ..files.disk import PathLike
from ..files.plots import is_plot, save_plot, study_plot
from ..files.tables import write_table
from ..jobs.study import run_study
from ..jobs.worker import Monitor


def study_layouts(
    layout: Layout | str,
    vary: Mapping[str, Iterable[float]],
    tilt_torsion: ArrayLike = (0, 0, 0),
    *,
    z_min: float | None = None,
    around_home: bool = True,
    executor: Executor | None = None,
    roll_pitch_yaw: ArrayLike | None = None,
    collisions: bool = False,
) -> list[Variant]:
    """Measure the workspace and the tilt for every combination of some layout numbers.

    See docs/analysis.md#design-study.

    Parameters
    ----------
    layout
        A preset's name, or the result of `layout_of`.
    vary
        The values to try for each layout number, by its keyword, in mm or degrees.
    tilt_torsion, roll_pitch_yaw : (3,)
        The orientation in degrees: as azimuth, tilt and torsion, or else as roll, pitch and yaw.
    z_min
        A floor for the tool point, in the base frame, in mm.
    around_home
        Measure only the piece around home.
    executor
        Any from ``concurrent.futures`` whose workers can import KinSyn. By default, a child process for each core.
    collisions
        Have collisions of the parts that a new machine would show end the tilt too. A remark then names them.

    Returns
    -------
    list of Variant
        Each has its ``values``, its ``volume`` in mm³, the ``tilt`` in degrees that it has in every direction, and a
        ``remark``. A result that cannot be had is None, and the remark says why.
    """
    start = find_preset(layout).definition if isinstance(layout, str) else layout
    if not isinstance(start, Layout):
        raise InputError(
            f"layout: expected a layout preset's name or the result of layout_of, got {reprlib.repr(layout)}"
        )
    options = (
        radians_from_degrees(given_tilt_torsion(tilt_torsion, roll_pitch_yaw), "tilt_torsion"),
        z_min if z_min is None else as_number(z_min, "z_min"),
        around_home,
        Fittings(hardware=Hardware()) if collisions else None,
    )
    return run_study(Monitor(), start, vary, options, executor)


def save_study(variants: Sequence[Variant], path: PathLike) -> None:
    """Write a study as a table or a plot.

    Parameters
    ----------
    variants
        The result of `study_layouts`.
    path
        A ``.csv`` file for a table, or a ``.png``, ``.svg`` or ``.pdf`` file for a plot.
    """
    if not isinstance(variants, Sequence) or not variants or not all(isinstance(each, Variant) for each in variants):
        raise InputError(f"variants: expected the result of study_layouts, got {reprlib.repr(variants)}")
    if is_plot(path):
        return save_plot(partial(study_plot, variants), path)
    rows = ([*each.values.values(), each.volume, each.tilt, each.remark] for each in variants)
    return write_table(path, [*variants[0].values, "volume", "tilt", "remark"], rows)
