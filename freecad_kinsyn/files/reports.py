"""The results of a synthesis in words, for the command line, the panels and text files."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..core.families.four_bar.types import members_of
from ..core.families.planar.design import PlanarDesign
from ..core.model.spline_motion import SplineMotion
from ..core.synthesis.candidates import UNCHECKED, Candidate, Defect
from ..core.synthesis.containment import MotionCheck, Violation
from ..core.synthesis.dyads import Dyad
from ..core.synthesis.functions import Generator
from ..core.synthesis.guidance import Guidance
from .planar_design import written_leg

_MOST_LISTED = 20


def number(value: float) -> str:
    """Return a value to six figures, or 0 if it is only rounding."""
    return f"{round(value, 9) + 0.0:.6g}"


def point(values: Iterable[float]) -> str:
    """Return some values in brackets."""
    return f"({', '.join(map(number, values))})"


def small(value: float) -> str:
    """Return an error to two figures, or 0 if it is only rounding."""
    return f"{round(value, 8):.2g}"


def verdict(defects: Sequence[Defect]) -> str:
    """Return the defects with their reasons, or say that there are none."""
    titles = ("not checked for collisions" if kind == UNCHECKED else f"{kind} defect" for kind, _ in defects)
    return "; ".join(f"{title}: {each.reason}" for title, each in zip(titles, defects, strict=True)) or "no defects"


def task_words(found: Guidance) -> str:
    """Say what the poses are, and how many dyads they have."""
    task, count = found.task, len(found.dyads)
    distance, angle = map(small, found.deviation)
    within = f", to within {distance} mm{f' and {angle}°' * (angle != '0')}" * ({distance, angle} != {"0"})
    what = "taken from a family" if found.is_family else "fitted" if task.count > task.space.exact else "found"
    if not found.is_family and found.rejected:
        what = f"allowed, and {len(found.rejected)} rejected"
    return f"{task.count} {found.space} poses{within}; {count} dyad{'s' * (count != 1)} {what}"


def planes_words(found: Guidance) -> str:
    """Say where the poses' centre or their planes are, unless that goes without saying."""
    if (planes := found.planes) and not found.task.is_flat:
        normal, own = point(np.round(planes.normal, 6)), point(np.round(planes.body_normal, 6))
        return f"Every point c of the body stays on the plane {normal} . X = {number(planes.height)} + {own} . c"
    return f"They turn about {point(found.centre)}" if found.centre and any(found.centre) else ""


def dyad_cells(dyad: Dyad, flat: bool) -> list[str]:
    """Return a dyad's type, pivots, size and error. A `flat` one lies in the xy plane."""
    size, unit = (f"{number(dyad.angle)}°", "°") if dyad.angle else (f"{number(dyad.length)} mm", " mm")
    if dyad.direction:
        size = f"{'along' if 'P' in dyad.type else 'normal'} {point(dyad.direction[: 3 - flat])}"
    return [dyad.type, point(dyad.fixed[: 3 - flat]), point(dyad.moving[: 3 - flat]), size, small(dyad.error) + unit]


def dyad_numbers(found: Guidance, candidate: Candidate) -> list[int]:
    """Return those of a linkage's dyads, from 1, with the driven one first."""
    return [found.dyads.index(each) + 1 for each in candidate.dyads]


def guidance_report(found: Guidance) -> str:
    """List the dyads and the best linkages."""
    lines, flat = [task_words(found)], found.task.is_flat
    lines += filter(None, [planes_words(found)])
    dyads = ([str(k), *dyad_cells(each, flat)] for k, each in enumerate(found.dyads, 1))
    lines += ["", *aligned([["Dyad", "Type", "Fixed", "Moving", "Size", "Error"], *dyads]), ""]
    if not found.candidates:
        return "\n".join([*lines, f"No linkage: {found.why_none()}"])
    rows = [["Rank", "Dyads", "Linkage", "Error", "Transmission", "Size", "Links (mm)", "Verdict"]]
    for rank, each in enumerate(found.candidates[:_MOST_LISTED], 1):
        error = f"{small(each.position_error)} mm, {small(each.angle_error)}°"
        dyad_list, size = " ".join(map(str, dyad_numbers(found, each))), f"{each.size:.4g} mm"
        links = ", ".join(f"{name} {length:.5g}" for name, length in each.lengths.items())
        angle = f"{each.transmission:.1f}°"
        rows.append([str(rank), dyad_list, each.description, error, angle, size, links, verdict(each.defects)])
    rest = len(found.candidates) - _MOST_LISTED
    return "\n".join(lines + aligned(rows) + [f"and {rest} more"] * (rest > 0))


def generator_facts(found: Generator) -> list[tuple[str, str]]:
    """Return a function generator's dimensions and errors, each with its title."""
    members, (worst, mean) = members_of(found.design), found.structural_error
    facts = [
        (key.replace("_", " ").capitalize(), number(members[key]) + ("°" if key.endswith(("arc", "twist")) else " mm"))
        for key in found.design.dimensions()
    ]
    turned = [name for name, shift in zip(("input", "output"), found.shifts, strict=True) if shift]
    facts += [("Turned by 180°", " and ".join(turned))] * bool(turned)
    facts += [("Branch", f"{found.design.branch:+}"), ("Design error", f"{small(found.design_error)} RMS")]
    facts += [("Structural error", f"{small(worst)}° at most, {small(mean)}° RMS")]
    return facts + [("Transmission", f"{found.transmission:.1f}° at least")] * (not found.defects)


def generator_report(found: Generator) -> str:
    """Describe a function generator."""
    return "\n".join([f"{found.design.TYPE}; {verdict(found.defects)}", *aligned(generator_facts(found))])


def violation_words(violation: Violation) -> str:
    """Say which leg fails, when and why."""
    leg, start, stop, cause = violation
    return f"leg {leg}, {f'at {start:.5g}' if start == stop else f'from {start:.5g} to {stop:.5g}'} s: {cause}"


def check_words(check: MotionCheck) -> list[str]:
    """Return a line for each thing that is wrong, or one that says that nothing is."""
    lines = [*map(violation_words, check.violations)]
    lines += [f"at {time:.5g} s: a Type 2 singularity" for time in check.singular_times]
    return lines or [
        f"the legs contain the motion, with no Type 2 singularity; conditioning {check.conditioning:.3g} or more"
    ]


def motion_report(design: PlanarDesign, motion: SplineMotion, check: MotionCheck) -> str:
    """Describe a motion, a manipulator, and what the one needs of the other."""
    poses = (
        [number(time), number(x), number(y), number(math.degrees(angle))]
        for time, (x, y, angle) in zip(motion.times, motion.keys, strict=True)
    )
    lines = [f"Planar manipulator for a motion, in working mode {design.mode}", "Millimetres, degrees and seconds", ""]
    lines += [*(each[0].upper() + each[1:] for each in check_words(check)), ""]
    lines += aligned([["Time", "x", "y", "Angle"], *poses])
    for index, (leg, needed) in enumerate(zip(design.legs, check.needed, strict=True), start=1):
        rows = [[key.replace("_", " ").capitalize(), _plain(value)] for key, value in written_leg(leg).items()]
        rows += [
            [f"Joint {k} moves", f"from {number(low)} to {number(high)}"] for k, (low, high) in enumerate(needed, 1)
        ]
        lines += ["", f"Leg {index}", *aligned(rows)]
    return "\n".join(lines)


def _plain(value: Any) -> str:
    if isinstance(value, (tuple, list)):
        return f"({', '.join(map(_plain, value))})"
    return number(value) if isinstance(value, float) else "free" if value is None else str(value)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return rows of cells as lines, in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
