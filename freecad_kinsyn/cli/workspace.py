"""The ``workspace`` verb."""

from __future__ import annotations

import argparse
import sys
from typing import Any

from ..core.errors import InputError
from ..core.motion.rotations import radians_from_degrees
from ..core.spatial.workspace_query import WorkspaceQuery
from ..core.values import as_number
from ..files.design import read_design
from ..files.disk import as_path
from ..files.step import Body
from ..jobs.export import FACETED_SUFFIX, WORKSPACE_COLOUR, check_step_path, export_step, solid_names
from ..jobs.worker import Monitor, Worker
from ..jobs.workspace import PLANS, Method, make_solids

SUMMARY = "write the workspace of a 6-RUS at one orientation as a STEP file"
EMPTY: dict[str, Any] = {"volume": 0.0, "pieces": 0, "method": None}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the verb's arguments."""
    add = parser.add_argument
    add("design", metavar="DESIGN", help="a design file")
    add("--tilt-torsion", metavar="A,T,S", default="0,0,0", help="the platform's azimuth, tilt and torsion")
    add("--z-min", metavar="Z", help="leave out what lies below this height")
    add("--around-home", action="store_true", help="keep only the piece that holds home, or the nearest")
    add("--method", choices=[method.value for method in PLANS], default="boolean", help="the route to try first")
    add("-o", "--output", metavar="OUT.step", required=True, help="the file to write, with one solid for each piece")


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Write the file. Return the result for programs and for people."""
    angles = [_number(word, "--tilt-torsion") for word in options.tilt_torsion.split(",")]
    z_min = None if options.z_min is None else _number(options.z_min, "--z-min")
    design = read_design(options.design)
    query = WorkspaceQuery(design, radians_from_degrees(angles, "--tilt-torsion"), z_min, options.around_home)
    if check_step_path(options.output) == as_path(options.design).resolve():
        raise InputError(f"{options.output}: cannot be written: it is the design file")

    with Worker(_Steps() if sys.stderr.isatty() else Monitor()) as worker:
        made = make_solids(worker, query, PLANS[Method(options.method)])
        label = f"{design.name} workspace" if design.name else "Workspace"
        names = solid_names(label, [solid.method is Method.FACETED for solid in made.solids])
        bodies = [Body(name, solid.brep, WORKSPACE_COLOUR) for name, solid in zip(names, made.solids, strict=True)]
        export_step(worker, label, bodies, options.output)

    path, (low, high) = str(as_path(options.output).absolute()), made.extents
    result = {"volume": made.volume, "pieces": len(bodies), "method": made.method.value}
    spans = [
        f"{axis} {round(a, 4) + 0.0:.5g} to {round(b, 4) + 0.0:.5g}"
        for axis, a, b in zip("xyz", low, high, strict=True)
    ]
    method = f"triangles{FACETED_SUFFIX}" if made.method is Method.FACETED else made.method.value
    lines = [
        f"Wrote    {path}",
        f"Volume   {made.volume:.6g} mm^3 in {len(bodies)} piece{'s' * (len(bodies) > 1)}",
        f"Extents  {', '.join(spans)} mm",
        f"Method   {method}, checked and read back",
    ]
    if warning := query.warning():
        print(f"Warning: {warning}", file=sys.stderr)
    return result | {"extents": [low, high], "path": path, "failed_attempts": made.failures}, "\n".join(lines)


def _number(word: str, option: str) -> float:
    try:
        value: object = float(word)
    except ValueError:
        value = word
    return as_number(value, option)


class _Steps(Monitor):
    def report(self, done: float, step: str) -> None:
        print(f"{done:4.0%}  {step}", file=sys.stderr)
