"""What the child process is asked to do."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path

import Part

from ..core.errors import CheckError, prefixed
from ..core.spatial.boolean_tools import Tools
from ..core.spatial.limits import Cause
from ..core.spatial.workspace import Summary
from ..core.spatial.workspace_query import Query
from ..files.step import Body, assemble
from ..shapes.booleans import boolean_solid
from ..shapes.check import check_piece, check_same
from ..shapes.convert import from_text


def by_booleans(query: Query, piece: Summary, tools: Tools) -> tuple[str, list[Cause]]:
    """Make one piece and check it. Return its BREP text, and what each face lies on."""
    constraints = query.constraints.in_mode(piece.mode)
    solid = boolean_solid(constraints, piece, tools)
    causes = check_piece(solid, constraints, piece)
    return solid.exportBrepToString(), causes


def check_text(query: Query, piece: Summary, brep: str, faceted: bool) -> None:
    """Check one piece that is given as BREP text."""
    check_piece(from_text(brep), query.constraints.in_mode(piece.mode), piece, faceted)


def checked_step(query: Query, name: str, pieces: Sequence[tuple[Body, Summary, bool]]) -> tuple[str, list[str]]:
    """Write pieces, which may be faceted, as STEP. Return its text, and why each fails the check as it reads back."""
    text, _, copies = _round_trip(name, [body for body, _, _ in pieces])
    constraints, faults = query.constraints, []
    for copy, (_, piece, faceted) in zip(copies, pieces, strict=True):
        try:
            check_piece(copy, constraints.in_mode(piece.mode), piece, faceted)
            faults.append("")
        except CheckError as error:
            faults.append(str(error))
    return text, faults


def step_text(name: str, bodies: Sequence[Body]) -> str:
    """Return a STEP file from which every solid, loose face and loose edge reads back as it was."""
    text, shapes, copies = _round_trip(name, bodies)
    for body, originals, parts in zip(bodies, map(_parts, shapes), map(_parts, copies), strict=True):
        with prefixed(CheckError, f"{body.name} was not exported: "):
            if len(parts) != len(originals):
                raise CheckError(f"it reads back in {len(parts)} parts instead of {len(originals)}")
            for part, original in zip(parts, originals, strict=True):
                check_same(part, original)
    return text


def _round_trip(name: str, bodies: Sequence[Body]) -> tuple[str, list[Part.Shape], list[Part.Shape]]:
    """Return the text of a STEP file, the bodies' shapes, and those that it reads back as."""
    shapes = [from_text(body.brep) for body in bodies]
    read = _read_step(text := assemble(name, bodies, map(_write_step, shapes)))
    if len(copies := read.SubShapes if len(bodies) > 1 else [read]) != len(bodies):
        raise CheckError(f"the STEP file has {len(copies)} parts instead of {len(bodies)}")
    return text, shapes, copies


def _parts(shape: Part.Shape) -> list[Part.Shape]:
    return list(shape.Solids or shape.Faces or shape.Edges)


def _write_step(shape: Part.Shape) -> str:
    Part.setStaticValue("write.surfacecurve.mode", 1)  # with the edges' curves in each face, no reader need guess them
    with tempfile.TemporaryDirectory(dir=os.environ.get("KINSYN_JOB_FOLDER")) as folder:
        (shape.Solids[0] if shape.Solids else shape).exportStep(str(path := Path(folder, "solid.step")))
        return path.read_text(encoding="ascii", errors="replace")


def _read_step(text: str) -> Part.Shape:
    with tempfile.TemporaryDirectory(dir=os.environ.get("KINSYN_JOB_FOLDER")) as folder:
        (path := Path(folder, "solid.step")).write_text(text, encoding="ascii")
        return Part.read(str(path))
