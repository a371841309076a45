"""What the child process is asked to do."""

from __future__ import annotations

from collections.abc import Container, Sequence
from contextlib import suppress
from pathlib import Path

import Part

from ..core.analysis.query import Query
from ..core.analysis.workspace import Summary
from ..core.errors import CheckError
from ..core.model.limits import Cause
from ..core.numerics.solids.trimming import Tools
from ..files.step import Body, assemble
from ..shapes.booleans import boolean_solid
from ..shapes.check import check_piece, check_same, check_solid
from ..shapes.convert import from_text

_SCRATCH = Path("solid.step")  # in the child's own folder, whose name OpenCASCADE may be unable to spell


def by_booleans(query: Query, piece: Summary, tools: Tools) -> tuple[str, list[Cause]]:
    """Make one piece, unchecked. Return its BREP text, and what each face lies on."""
    solid, causes = boolean_solid(query.region.in_mode(piece.mode), piece, tools)
    return solid.exportBrepToString(), causes


def check_text(query: Query, piece: Summary, brep: str, faceted: bool) -> None:
    """Check one piece that is given as BREP text."""
    check_piece(from_text(brep), query.region.in_mode(piece.mode), piece, faceted)


def check_facets(name: str, bodies: Sequence[Body], volumes: Sequence[float], as_step: bool) -> str:
    """Check that faceted bodies are solids of their volumes, as they are or as they read back. Return any STEP text."""
    text, _, shapes = (
        _round_trip(name, bodies, range(len(bodies)))
        if as_step
        else ("", [], [from_text(each.brep) for each in bodies])
    )
    for shape, volume in zip(shapes, volumes, strict=True):
        check_solid(shape, volume)
    return text


def checked_step(query: Query, name: str, pieces: Sequence[tuple[Body, Summary, bool]]) -> tuple[str, list[str]]:
    """Write pieces, which may be faceted, as STEP. Return its text, and why each fails the check as it reads back."""
    text, _, copies = _round_trip(name, [body for body, _, _ in pieces])
    region, faults = query.region, []
    for copy, (_, piece, faceted) in zip(copies, pieces, strict=True):
        try:
            check_piece(copy, region.in_mode(piece.mode), piece, faceted)
            faults.append("")
        except CheckError as error:
            faults.append(str(error))
    return text, faults


def step_text(name: str, bodies: Sequence[Body]) -> str:
    """Return a STEP file from which every solid, loose face and loose edge reads back as it was.

    OpenCASCADE's reader can spoil the curves that it wrote in a sphere with holes, yet finds the right ones by itself.
    So a body that differs is written again without them.
    """
    text, shapes, copies = _round_trip(name, bodies)
    faults = list(map(_fault, copies, shapes))
    if bare := [index for index, fault in enumerate(faults) if fault]:
        with suppress(CheckError):  # a spindle torus cannot do without, and its first fault then stands
            text, shapes, copies = _round_trip(name, bodies, bare)
            faults = list(map(_fault, copies, shapes))
    for body, fault in zip(bodies, faults, strict=True):
        if fault:
            raise CheckError(f"{body.name} was not exported: {fault}")
    return text


def _fault(copy: Part.Shape, original: Part.Shape) -> str:
    parts, originals = (list(shape.Solids or shape.Faces or shape.Edges) for shape in (copy, original))
    if len(parts) != len(originals):
        return f"it reads back in {len(parts)} parts instead of {len(originals)}"
    try:
        for pair in zip(parts, originals, strict=True):
            check_same(*pair)
    except CheckError as error:
        return str(error)
    return ""


def _round_trip(
    name: str, bodies: Sequence[Body], bare: Container[int] = ()
) -> tuple[str, list[Part.Shape], list[Part.Shape]]:
    """Return the text of a STEP file, the bodies' shapes, and those that it reads back as."""
    shapes = [from_text(body.brep) for body in bodies]
    text = assemble(name, bodies, (_write_step(shape, index in bare) for index, shape in enumerate(shapes)))
    _SCRATCH.write_text(text, encoding="ascii")
    read = Part.read(str(_SCRATCH))
    if len(copies := read.SubShapes if len(bodies) > 1 else [read]) != len(bodies):
        raise CheckError(f"the STEP file has {len(copies)} parts instead of {len(bodies)}")
    return text, shapes, copies


def _write_step(shape: Part.Shape, bare: bool) -> str:
    """Unless it is `bare`, each edge has its curve in each face, so that no reader need guess it."""
    Part.setStaticValue("write.surfacecurve.mode", int(not bare))
    (shape.Solids[0] if shape.Solids else shape).exportStep(str(_SCRATCH))
    return _SCRATCH.read_text(encoding="ascii", errors="replace")
