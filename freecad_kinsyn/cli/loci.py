"""The ``loci`` verb."""

from __future__ import annotations

import argparse
import math
from collections import Counter
from typing import Any

from ..api.planar import ModeLoci, Polyline, SingularOrientation, find_loci, find_singular_angles
from ..core.families.planar.design import PlanarDesign
from ..core.families.planar.workspace import Slice
from ..files.design import of_kind, read_design
from ..files.drawing import write_drawing
from ..files.layers import loci_layers
from .words import number


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return the loci for programs and their summary for people, and write the drawing if one is asked for."""
    angle = number(options.angle, "--angle")
    window = None if options.window is None else number(options.window, "--window")
    design = of_kind(PlanarDesign, read_design(options.design), options.design)
    at = Slice(design, math.radians(angle), window)
    if all(map(at.is_empty, design.modes)):
        at.workspace(design.mode)  # says why
    loci, angles = find_loci(design, angle, window=window), find_singular_angles(design)
    own = loci[design.mode]
    result: dict[str, Any] = {
        "area": own.area,
        "type2": {mode: _lists(each.type2) for mode, each in loci.items()},
        "working_mode": design.mode,
        "areas": {mode: each.area for mode, each in loci.items()},
        "outline": _lists(own.outline),
        "type1": _lists(own.type1),
        "wholly_singular": [mode for mode, each in loci.items() if each.wholly_singular],
        "singular_angles": [each._asdict() for each in angles],
    }
    lines = [f"{'Mode':6}{'Area, mm^2':>14}  Type 2 loci", *(_line(*pair) for pair in loci.items())]
    if own.type1 and not own.outline:
        lines.append(f"A leg's slides are parallel, which leaves only a Type 1 {own.type1[0].form}")
    lines += map(_angle_line, angles)
    if options.output is not None:
        write_drawing(list(loci_layers(at, design.distinct_modes).values()), options.output)
    return result, "\n".join(lines)


def _lists(polylines: list[Polyline]) -> list[Any]:
    return [each.points.tolist() for each in polylines]


def _angle_line(found: SingularOrientation) -> str:
    angle = "every angle" if found.angle is None else f"{found.angle:.8g} deg"
    return f"Every position is of Type {found.type} at {angle}, in {' '.join(found.working_modes)}"


def _line(mode: str, loci: ModeLoci) -> str:
    forms = Counter(each.form for each in loci.type2).items()
    curves = ", ".join(f"{count} {form}{'s' * (count > 1)}" for form, count in forms) or "none"
    area = "unbounded" if loci.area is None else f"{loci.area:.9g}"
    return f"{mode:6}{area:>14}  {'the whole workspace' if loci.wholly_singular else curves}"
