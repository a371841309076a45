"""The ``move`` verb."""

from __future__ import annotations

import argparse
from typing import Any

from ..api.loads import find_loads
from ..files.design import read_design
from ..files.loads import effort_units, listed, loads_summary, loads_table
from ..files.tables import write_table
from .words import number, warn

_MOST_SHOWN = 10


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return the loads along a table for programs and for people, and write them if that is asked for."""
    given = {key: word for key in ("cutoff", "payload") if (word := getattr(options, key)) is not None}
    keywords: dict[str, Any] = {key: number(word, f"--{key}") for key, word in given.items()}
    if options.motor is not None:
        pairs = (each.partition("=") for each in options.motor.split(","))
        keywords["motors"] = {key.strip(): number(word, f"--motor: {key}") for key, _, word in pairs}
    design = read_design(options.design)
    loads = find_loads(design, options.table, columns=options.columns, from_home=options.from_home, **keywords)
    for warning in loads.warnings:
        warn(warning)
    if options.output is not None:
        write_table(options.output, *loads_table(loads))
    flags = [f"row {row + 1}: {flag}" for row, flag in loads.flags.items()]
    result = {key: listed(getattr(loads, key)) for key in ("inputs", "rates", "accelerations", "efforts", "powers")}
    result |= {
        "times": None if loads.times is None else listed(loads.times),
        "effort_units": effort_units(loads),
        "peak_efforts": listed(loads.peak(loads.efforts)),
        "rms_efforts": listed(loads.rms(loads.efforts)),
        "peak_joint_forces": dict(zip(loads.joints, listed(loads.peak(loads.joint_loads)), strict=True)),
        "flags": flags,
        "warnings": loads.warnings,
    }
    more = [f"and {len(flags) - _MOST_SHOWN} more flagged rows"] * (len(flags) > _MOST_SHOWN)
    return result, "\n".join([*loads_summary(loads), *flags[:_MOST_SHOWN], *more])
