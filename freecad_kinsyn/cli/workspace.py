"""The ``workspace`` verb."""

from __future__ import annotations

import argparse
from typing import Any

from ..core.analysis.query import Query
from ..core.analysis.usable import Usable, UsableDemands
from ..core.errors import InputError
from ..core.model.platform import Platform
from ..core.model.pose_sets import RANGE_KEYWORDS, Turns
from ..core.model.rotations import given_tilt_torsion, radians_from_degrees
from ..core.values import Triple, as_triple
from ..files.design import of_kind, read_design
from ..files.disk import as_path, replace_file
from ..jobs.export import FACETED_SUFFIX, check_step_path
from ..jobs.usable import make_usable_solids
from ..jobs.worker import Worker
from ..jobs.workspace import PLANS, Method, make_solids
from .words import number, numbers, warn


def run(options: argparse.Namespace, worker: Worker) -> tuple[dict[str, Any], str]:
    """Write the file. Return the result for programs and for people."""
    angles = _orientation(options)
    z_min = None if options.z_min is None else number(options.z_min, "--z-min")
    design = of_kind(Platform, read_design(options.design), options.design)
    query = Query(design, angles, z_min, options.around_home, options.slivers)
    check_step_path(options.output)

    label = f"{design.name} workspace" if design.name else "Workspace"
    if (demands := _demands(options)) == UsableDemands():
        made = make_solids(worker, query, PLANS[Method(options.method)], label, shown=False)
    else:
        made = make_usable_solids(worker, Usable(query, demands), PLANS[Method(options.method)], label, shown=False)
    replace_file(options.output, made.step.encode())

    path, (low, high) = str(as_path(options.output).absolute()), made.extents
    result: dict[str, Any] = {"volume": made.volume, "pieces": len(made.solids), "method": made.method.value}
    spans = [
        f"{axis} {round(a, 4) + 0.0:.5g} to {round(b, 4) + 0.0:.5g}"
        for axis, a, b in zip("xyz", low, high, strict=True)
    ]
    method = f"triangles{FACETED_SUFFIX}" if made.method is Method.FACETED else made.method.value
    shares = {str(cause): share for cause, share in made.shares.items()}
    lines = [
        f"Wrote    {path}",
        f"Volume   {made.volume:.6g} mm^3 in {len(made.solids)} piece{'s' * (len(made.solids) > 1)}",
        f"Extents  {', '.join(spans)} mm",
        f"Bounds   {', '.join(f'{cause} {share:.0%}' for cause, share in list(shares.items())[:4])}, by area",
        f"Method   {method}, checked and read back",
    ]
    if made.solids[0].piece.mode:
        result["piece_modes"] = [solid.piece.mode for solid in made.solids]
        lines.insert(
            2, f"Modes    {', '.join(f'{each.piece.mode} {each.piece.volume:.4g}' for each in made.solids)} mm^3"
        )
    result |= {"piece_volumes": [solid.piece.volume for solid in made.solids], "warnings": made.warnings}
    for warning in made.warnings:
        warn(warning)
    result |= {"extents": [low, high], "bounded_by": shares, "path": path, "failed_attempts": made.failures}
    result["tolerance"] = made.tolerance
    return result, "\n".join(lines)


def _demands(options: argparse.Namespace) -> UsableDemands:
    def given(keyword: str) -> Any:
        words, read = getattr(options, keyword), numbers if keyword.endswith("range") else number
        return None if words is None else read(words, f"--{keyword.replace('_', '-')}")

    turns = Turns.from_keywords({keyword: given(keyword) for keyword in RANGE_KEYWORDS})
    return UsableDemands(options.usable, given("least_conditioning"), turns)


def _orientation(options: argparse.Namespace) -> Triple:
    """Return the azimuth, tilt and torsion in radians."""
    if options.roll_pitch_yaw is None:
        words = "0,0,0" if options.tilt_torsion is None else options.tilt_torsion
        return radians_from_degrees(numbers(words, "--tilt-torsion"), "--tilt-torsion")
    if options.tilt_torsion is not None:
        raise InputError("expected --roll-pitch-yaw or --tilt-torsion, got both")
    angles = as_triple(numbers(options.roll_pitch_yaw, "--roll-pitch-yaw"), "--roll-pitch-yaw")
    return radians_from_degrees(given_tilt_torsion((0, 0, 0), angles), "--roll-pitch-yaw")
