"""The ``check`` verb."""

from __future__ import annotations

import argparse
import math
from typing import Any

import numpy as np

from ..api.requirements import RequirementCheck, check_requirement
from ..core.analysis.verdict import BUDGET, scale_words
from ..core.model.rotations import quaternion_from_roll_pitch_yaw
from ..files.design import read_design
from ..files.requirement import read_requirement


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return the verdict for programs and for people."""
    design: Any = read_design(options.design)
    budget = BUDGET if options.budget is None else options.budget
    return described(check_requirement(design, read_requirement(options.requirement), budget=budget))


def described(check: RequirementCheck) -> tuple[dict[str, Any], str]:
    """Return the same for any verdict."""
    result = {
        "verdict": check.verdict,
        "scale": [each if math.isfinite(each) else None for each in check.scale],
        "pose": [*check.position, *quaternion_from_roll_pitch_yaw(np.radians(check.roll_pitch_yaw)).tolist()],
        "roll_pitch_yaw": check.roll_pitch_yaw,
        "cause": check.cause,
        "margins": {kind: margin._asdict() for kind, margin in check.margins.items()},
    }
    position, angles = (
        ", ".join(f"{round(v, 3) + 0.0:g}" for v in each) for each in (check.position, check.roll_pitch_yaw)
    )
    lines = [
        f"Verdict  {check.verdict}",
        f"Scale    {scale_words(*check.scale)}",
        f"Cause    {check.cause}",
        f"Worst    at {position} mm; roll, pitch and yaw {angles} deg",
        *["Least margins, by sampling and descent"] * bool(check.margins),
        *(
            f"  {kind:<22}{each.amount:10.3f} {each.unit:<4}{each.cause * bool(each.unit)}"
            for kind, each in check.margins.items()
        ),
    ]
    return result, "\n".join(line.rstrip() for line in lines)
