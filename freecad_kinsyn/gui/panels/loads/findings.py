"""The results of a Loads object as the rich text of its panel."""

from __future__ import annotations

import html
import math

import FreeCAD

from ....core.analysis.loads.motors import CONTINUOUS
from ....core.analysis.loads.results import Loads
from ....core.analysis.loads.worst import EXCEEDED, NOT_RATED, UNKNOWN, greatest_joint_force, worst_demand
from ....features.load_problem import LoadProblem
from ....files.loads import effort_units
from ...widgets.markup import lines, table
from ...words import figures, finding, length_unit, number, rounded_alike, tr, tr_field

_UNBROKEN = "\N{NO-BREAK SPACE}"


def headline(obj: FreeCAD.DocumentObject, loads: Loads) -> str:
    """Return the verdict or else the greatest effort, the greatest joint force, and whether there are warnings."""
    joint = tr("The greatest joint force is unknown.")
    if greatest := greatest_joint_force(loads):
        force, name = figure(greatest.force, "N"), html.escape(greatest.joint)
        joint = tr("Greatest joint force: <b>{}</b>, {}", force, name)
    return lines(
        _verdict(obj, loads), joint, tr("<b>See the warnings under Results.</b>") * bool(obj.LeftOut or obj.Warnings)
    )


def figures_table(obj: FreeCAD.DocumentObject, loads: Loads) -> str:
    """Return each actuator's peaks, and the shaking."""
    columns = loads.peak(loads.efforts), loads.rms(loads.efforts), loads.peak(loads.rates), loads.peak(loads.powers)
    rows, last = [["", tr("<b>Peak</b>"), tr("<b>RMS</b>"), tr("<b>Speed</b>"), tr("<b>Power</b>")]], list[str]()
    for index, (slides, effort) in enumerate(zip(loads.slides, effort_units(loads), strict=True)):
        unit, scale = length_unit() if slides else ("°", 1.0)
        if (units := ["", effort, effort, f"{unit}/s", "W"]) != last:
            rows.append(last := units)
        peak, rms, speed, power = (float(each[index]) for each in columns)
        name = tr("Hand") if loads.by_hand else tr("Motor {}", index + 1)
        rows.append([name, *map(figure, (peak, rms, speed / scale, power))])
    shaking = tr("Peak shaking force: {}", figure(obj.PeakShakingForce, "N"))
    density = tr("Solids without a material count as {}.", figure(obj.Density, "kg/m³")) if obj.UseDensity else ""
    return table(rows, [1, 2, 3, 4]) + lines(shaking, density)


def warnings(obj: FreeCAD.DocumentObject) -> str:
    """Return what is left out and what is doubtful."""
    return lines(*(html.escape(finding(each)) for each in (*obj.Warnings, *obj.LeftOut)))


def masses_table(problem: LoadProblem) -> str:
    """Return the mass of each link that moves, and of the payload."""
    inertias, payload = problem.weighed.inertias, problem.payload
    cells = [
        [html.escape(tr_field(link)), figure(inertias[link].mass, "kg") if link in inertias else tr("none")]
        for link in problem.moving_links
    ]
    cells += [[tr("Payload"), figure(payload.mass, "kg")]] if payload else []
    return table([[cell for pair in cells[first : first + 2] for cell in pair] for first in range(0, len(cells), 2)])


def moment(loads: Loads, row: int) -> str:
    """Return the time of a row, or else its number."""
    return tr("row {}", row + 1) if loads.times is None else tr("{} s", number(float(loads.times[row]), 3))


def _verdict(obj: FreeCAD.DocumentObject, loads: Loads) -> str:
    if obj.Verdict == NOT_RATED:
        efforts = zip(loads.peak(loads.efforts).tolist(), effort_units(loads), strict=True)
        effort, unit = max(efforts)
        if loads.by_hand:
            return tr("Peak hand force: <b>{}</b>", figure(effort, unit))
        words = tr("Peak motor force: <b>{}</b>") if unit == "N" else tr("Peak motor torque: <b>{}</b>")
        return words.format(figure(effort, unit))
    if obj.Verdict == UNKNOWN or (worst := worst_demand(loads)) is None:
        return tr("<b>The ratings cannot be judged.</b>")
    ratings = {
        "peak effort": tr("peak effort"),
        CONTINUOUS: tr("continuous effort"),
        "speed": tr("top speed"),
        "speed-torque line": tr("speed-torque line"),
    }
    taken = (
        worst.motor + 1,
        number(rounded_alike(100 * worst.share, 1, lambda share: share > 100), 1),
        ratings[worst.rating],
    )
    words = tr("Motor {} takes {} % of its {}, at {}.", *taken, moment(loads, worst.row))
    if worst.rating == CONTINUOUS:
        words = tr("Motor {} takes {} % of its {}.", *taken)
    return f"{tr('<b>Over its rating.</b>') if obj.Verdict == EXCEEDED else tr('<b>Within the ratings.</b>')} {words}"


def figure(value: float, unit: str = "") -> str:
    """Return a number with any unit, or say that it is unknown."""
    if not math.isfinite(value):
        return tr("unknown")
    return f"{figures(round(value, 9))} {unit}".strip().replace(" ", _UNBROKEN)
