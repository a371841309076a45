"""The ``size`` verb."""

from __future__ import annotations

import argparse
from dataclasses import replace
from typing import Any

from ..api.requirements import sized_designs
from ..files.design import write_design
from ..files.disk import as_path, check_writable
from ..files.requirement import read_sizing
from ..jobs.worker import Monitor
from .check import described


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Write the best design or, if none meets the requirement, the nearest. Return it for programs and for people."""
    sizing = read_sizing(options.requirement)
    check_writable(options.output)
    best, *others = sized_designs(Monitor(), sizing, options.count, options.seed)
    design: Any = best.design
    write_design(replace(design, name=as_path(options.output).stem, note=""), options.output)
    result, text = described(best.check)
    result |= {"values": best.values, "diameter": best.diameter, "height": best.height}
    result["others"] = [{"values": each.values, **described(each.check)[0]} for each in others]
    lines = [
        f"Values   {_listed(best.values)}",
        f"Size     {best.diameter:.4g} mm across and {best.height:.4g} mm high, at home",
        text,
        *(f"Or       {_listed(each.values)}, proved at {each.check.scale[0]:.2f}" for each in others),
    ]
    return result, "\n".join(lines)


def _listed(values: dict[str, float]) -> str:
    return ", ".join(f"{name} {value:g}" for name, value in values.items())
