"""What the child process is asked to do."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import Part

from ..core.errors import CheckError, prefixed
from ..core.numerics.faceting import faceted_boundary
from ..core.spatial.workspace_boundary import traced_boundary
from ..core.spatial.workspace_query import WorkspaceQuery
from ..files.step import Body, assemble
from ..shapes.booleans import boolean_solid
from ..shapes.brep import from_text, solid_from_boundary
from ..shapes.check import check_piece, check_same
from .workspace import Attempt, CheckedSolid, Method

_answer = lru_cache(maxsize=1)(WorkspaceQuery.answer)


def count_pieces(query: WorkspaceQuery) -> int:
    """Return how many pieces the core finds."""
    return len(_answer(query).pieces)


def make_piece(query: WorkspaceQuery, index: int, attempt: Attempt) -> CheckedSolid:
    """Make one piece, and check it both as it is and as it reads back from STEP."""
    workspace = _answer(query)
    piece, faceted = workspace.pieces[index], attempt.method is Method.FACETED
    if attempt.method is Method.BOOLEAN:
        solid = boolean_solid(workspace, piece, attempt.fuzz, attempt.seed)
    elif faceted:
        solid = solid_from_boundary(faceted_boundary(workspace.walls, piece.mesh))
    else:
        solid = solid_from_boundary(traced_boundary(workspace, piece, attempt.jitter, attempt.fuzz, attempt.seed))
    low, high = workspace.extents(check_piece(solid, workspace, piece, faceted)).tolist()
    with prefixed(CheckError, "read back from STEP, "):
        check_piece(_read_step(_write_step(solid)), workspace, piece, faceted)
    return CheckedSolid(solid.exportBrepToString(), attempt.method, solid.Volume, tuple(low), tuple(high))


def step_text(name: str, bodies: Sequence[Body]) -> str:
    """Return a STEP file from which every body reads back as it was."""
    solids = [from_text(body.brep).Solids[0] for body in bodies]
    text = assemble(name, bodies, map(_write_step, solids))
    copies = _read_step(text).Solids
    if len(copies) != len(solids):
        raise CheckError(f"the STEP file reads back with {len(copies)} solids instead of {len(solids)}")
    for body, copy, solid in zip(bodies, copies, solids, strict=True):
        with prefixed(CheckError, f"{body.name} was not exported: "):
            check_same(copy, solid)
    return text


def _write_step(solid: Part.Shape) -> str:
    Part.setStaticValue("write.surfacecurve.mode", 1)  # with the edges' curves in each face, no reader need guess them
    with tempfile.TemporaryDirectory(dir=os.environ.get("KINSYN_JOB_FOLDER")) as folder:
        solid.exportStep(str(path := Path(folder, "solid.step")))
        return path.read_text(encoding="ascii", errors="replace")


def _read_step(text: str) -> Part.Shape:
    with tempfile.TemporaryDirectory(dir=os.environ.get("KINSYN_JOB_FOLDER")) as folder:
        (path := Path(folder, "solid.step")).write_text(text, encoding="ascii")
        return Part.read(str(path))
