"""The ``forward`` verb."""

from __future__ import annotations

import argparse
from typing import Any

from ..core.errors import UnreachableError
from ..core.planar.design import LEG_COUNT, PlanarDesign
from ..core.values import as_numbers
from ..files.design import of_kind, read_design
from ..planar_analysis import analyse_planar, find_assemblies
from .words import numbers


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return the assemblies for programs and for people."""
    design = of_kind(PlanarDesign, read_design(options.design), options.design)
    if not (found := find_assemblies(design, as_numbers(numbers(options.inputs, "--inputs"), "--inputs", LEG_COUNT))):
        raise UnreachableError("the legs cannot be assembled at these inputs")
    singular = [bool(analyse_planar(design, each.pose, each.working_mode).type2) for each in found]
    lines = [f"{'x, mm':>14}{'y, mm':>14}{'angle, deg':>14}  mode"]
    for each, repeated in zip(found, singular, strict=True):
        remarks = [each.working_mode, *["Type 2"] * repeated, *["past a joint limit"] * (not each.within_limits)]
        lines.append("".join(f"{round(value, 6) + 0.0:14.6f}" for value in each.pose) + "  " + "  ".join(remarks))
    result = {
        "poses": [each.pose for each in found],
        "working_modes": [each.working_mode for each in found],
        "within_limits": [each.within_limits for each in found],
        "type2": singular,
    }
    return result, "\n".join(lines)
