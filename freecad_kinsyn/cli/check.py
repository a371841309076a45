"""The ``check`` verb."""

from __future__ import annotations

import argparse
import math
from typing import Any

import numpy as np

from ..api.requirements import Figure, RequirementCheck, check_requirement
from ..core.analysis.demands import SHARE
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
        "scale": list(map(_finite, check.scale)),
        "pose": _pose(check),
        "roll_pitch_yaw": check.roll_pitch_yaw,
        "cause": check.cause,
        "margins": {kind: margin._asdict() for kind, margin in check.margins.items()},
        "reach": check.reach,
        "demands": {kind: _members(figure) for kind, figure in check.demands.items()},
        "notes": check.notes,
    }
    is_rated = any(each.unit == SHARE for each in check.demands.values())
    lines = [
        f"Verdict  {check.verdict}",
        *[f"Reach    {check.reach}; that is proved, and the motors are only searched"] * is_rated,
        f"Scale    {scale_words(*check.scale)}",
        f"Cause    {check.cause}",
        f"Worst    {_pose_words(check)}",
        *["Least margins, by sampling and descent"] * bool(check.margins),
        *(
            f"  {kind:<22}{each.amount:10.3f} {each.unit:<4}{each.cause * bool(each.unit)}"
            for kind, each in check.margins.items()
        ),
        *["Worst demands, by sampling and descent"] * bool(check.demands),
        *(_line(kind, figure) for kind, figure in check.demands.items()),
        *(f"Note     {note}" for note in check.notes),
    ]
    return result, "\n".join(line.rstrip() for line in lines)


def _members(figure: Figure) -> dict[str, Any]:
    amounts = {"amount": _finite(figure.amount), "at_home": _finite(figure.at_home)}
    return amounts | {"unit": figure.unit, "motor": figure.motor or None, "pose": _pose(figure)}


def _line(kind: str, figure: Figure) -> str:
    amount = "unknown" if math.isnan(figure.amount) else f"{figure.amount:.5g}"
    motor = f"motor {figure.motor} " * bool(figure.motor)
    return f"  {kind:<22}{amount:>10} {figure.unit:<6}{motor}{_pose_words(figure)}"


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None


def _pose(where: RequirementCheck | Figure) -> list[float]:
    return [*where.position, *quaternion_from_roll_pitch_yaw(np.radians(where.roll_pitch_yaw)).tolist()]


def _pose_words(where: RequirementCheck | Figure) -> str:
    position, angles = (
        ", ".join(f"{round(v, 3) + 0.0:g}" for v in each) for each in (where.position, where.roll_pitch_yaw)
    )
    return f"at {position} mm; roll, pitch and yaw {angles} deg"
