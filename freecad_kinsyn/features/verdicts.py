"""A verdict as the results of a Requirement object, and those as a table."""

from __future__ import annotations

import math
from typing import Any

import FreeCAD
import numpy as np

from ..core.analysis.demands import Demand, Demands
from ..core.analysis.verdict import Verdict
from ..core.model.rotations import (
    roll_pitch_yaw_from_matrix,
)
from .base.feature import Table, Values
from .base.mechanism import tidy


def verdict_values(verdict: Verdict) -> Values:
    """Return it as the values of the results."""
    (cause, position, rotation), demands = verdict.worst, verdict.demands or Demands([], [])
    return {
        "verdict": verdict.outcome.value,
        "reach": verdict.reach.value,
        "scale": verdict.proved,
        "failing_scale": verdict.refuted if math.isfinite(verdict.refuted) else -1.0,
        "cause": cause,
        "worst_position": tuple(position),
        "worst_angles": tidy(np.degrees(roll_pitch_yaw_from_matrix(rotation))),
        "margins": [
            f"{each.kind}: {each.amount:.3f} {each.unit}, {each.cause.parts or each.cause}".replace(" ,", ",")
            for each in verdict.margins
        ],
        "margin_values": [each.amount for each in verdict.margins],
        "demands": list(map(_demand_line, demands.figures)),
        "demand_values": [each.amount for each in demands.figures],
        "remarks": demands.notes,
    }


def verdict_table(obj: FreeCAD.DocumentObject) -> Table:
    """Return those of an object as a table."""
    failing = None if obj.FailingScale < 0 else obj.FailingScale
    rows: list[list[Any]] = [
        ["verdict", obj.Verdict, "", obj.Cause],
        *[["reach", obj.Reach, "", ""]] * bool(obj.Demands),
        ["scale, proved", obj.Scale, "", ""],
        ["scale, failing", failing, "", obj.Cause if obj.Verdict == obj.Reach else ""],
    ]
    for word, lines, amounts in (
        ("least", obj.Margins, obj.MarginValues),
        ("worst", obj.Demands, obj.DemandValues),
    ):
        for line, amount in zip(lines, amounts, strict=True):
            (kind, _, figure), cause = line.partition(", ")[0].partition(": "), line.partition(", ")[2]
            rows.append([f"{word} {kind}", None if math.isnan(amount) else amount, figure.partition(" ")[2], cause])
    rows += [["remark", remark, "", ""] for remark in obj.Remarks]
    return ["figure", "value", "unit", "cause"], rows


def _demand_line(demand: Demand) -> str:
    amount, at_home = ("unknown" if math.isnan(each) else f"{each:.4g}" for each in (demand.amount, demand.at_home))
    angles = np.degrees(roll_pitch_yaw_from_matrix(demand.rotation))
    place, turn = (" ".join(f"{round(v, 2) + 0.0:g}" for v in each) for each in (demand.position, angles))
    motor = f"motor {demand.motor} " * bool(demand.motor)
    return f"{demand.kind}: {amount} {demand.unit}, {motor}at {place} mm and {turn} deg; {at_home} at home"
