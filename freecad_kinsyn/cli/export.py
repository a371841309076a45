"""The ``export`` verb."""

from __future__ import annotations

import argparse
from typing import Any

from ..core.errors import InputError
from ..core.families.rigs import rig_of
from ..files.design import read_design
from ..files.disk import as_path, check_writable
from ..files.simulators import is_for_simulator, write_for_simulator
from ..jobs.export import STEP_SUFFIXES, export_step
from ..jobs.worker import Monitor, Worker


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Write the file. Return what it holds, for programs and for people. Only STEP needs FreeCAD."""
    design, source, path = read_design(options.design), as_path(options.design), options.output
    if not is_for_simulator(path) and as_path(path).suffix.lower() not in STEP_SUFFIXES:
        raise InputError(f"{path}: expected a name that ends in .step, .stp, .urdf, or .xml for MJCF")
    check_writable(path)
    if is_for_simulator(path):
        notes = write_for_simulator(rig := rig_of(design), path)
        lines = [f"{len(rig.model.bodies)} links at home, with plain shapes for their solids.", *notes]
        return {"links": list(rig.model.bodies), "warnings": notes}, "\n".join(lines)
    with Worker(Monitor()) as worker:
        bodies = worker.call("freecad_kinsyn.api.hand_off:design_bodies", str(source.absolute()), seconds=600)
        export_step(worker, design.name or source.stem, bodies, path)
    return {"links": [body.name for body in bodies], "warnings": []}, f"{len(bodies)} solids at home, read back."
