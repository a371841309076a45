"""The ``report`` verb."""

from __future__ import annotations

import argparse
import math
from dataclasses import fields
from functools import partial
from typing import Any

import numpy as np

from ..api.linkages import describe_four_bar, find_coupler_curve
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.summary import figure, headlines
from ..files.animation import write_animation
from ..files.design import of_kind, read_design
from ..files.disk import as_path
from ..files.motion import ALL, Run
from ..files.plots import is_plot, save_plot
from ..files.tables import write_table
from .words import number


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return a four-bar's analysis for programs and for people, and write its motion if that is asked for."""
    design, speed = of_kind(FourBar, read_design(options.design), options.design), number(options.speed, "--speed")
    report, curve = describe_four_bar(design, speed), find_coupler_curve(design)
    result = {field.name: getattr(report, field.name) for field in fields(report)}
    result = _plain(result | {"sextic": curve.sextic, "double_points": curve.double_points})
    points = ", ".join(f"{kind} at ({figure(x)}, {figure(y)})" for x, y, kind in curve.double_points)
    rows = [*headlines(report), ("Joints", ", ".join(report.joint_mobilities)), ("Circuits", str(report.circuits))]
    lines = [f"{title:15}{words}" for title, words in rows + [("Double points", points)] * bool(points)]
    lines += ["", f"At {speed:g} {report.units['input']}/s"]
    lines[-1] = f"{lines[-1]:34}" + "".join(f"{title:>13}" for title in ("lowest", "at input", "highest", "at input"))
    for name, found in report.extremes.items():
        cells = (f"{figure(each):>13}" for each in (*found.lowest[::-1], *found.highest[::-1]))
        lines.append(f"{f'{name}, {report.units[name]}':34}{''.join(cells)}")
    if options.output is not None:
        motion, path = Run(design, design.travel(design.start()), speed), as_path(options.output)
        if path.suffix.lower() == ".gif":
            write_animation(design, motion.travel, speed < 0, path)
        elif is_plot(path):
            save_plot(partial(motion.draw, ALL), path)
        else:
            write_table(path, *motion.table())
    return result, "\n".join(lines)


def _plain(value: Any) -> Any:
    """Return what JSON can hold. It has no infinity, so an unbounded extreme is null."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key if isinstance(key, str) else "-".join(map(str, key)): _plain(each) for key, each in value.items()}
    if isinstance(value, (list, tuple, np.ndarray)):
        return list(map(_plain, value))
    return None if isinstance(value, float) and math.isinf(value) else value
