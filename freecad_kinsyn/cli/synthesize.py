"""The ``synthesize`` verb."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace
from typing import Any

from ..api.synthesis import read_table, synthesize, synthesize_function
from ..core.errors import InputError, NoAnswerError
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.types import members_of
from ..core.model.rotations import quaternion_from_matrix
from ..core.synthesis.candidates import Candidate
from ..core.synthesis.dyads import Dyad
from ..core.synthesis.guidance import Guidance
from ..core.tables import Table
from ..files.design import write_design
from ..files.reports import dyad_numbers, generator_report, guidance_report
from ..files.tables import naming
from .words import number, numbers


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return the dyads and linkages, or a function generator, and write a design file if that is asked for."""
    own, others = ("space", "combine", "rank"), ("method", "minimise", "shaft_angle")
    for name in own if options.function else others:
        if getattr(options, name) is not None:
            raise InputError(
                f"--{name.replace('_', '-')}: applies only {'without' if options.function else 'with'} --function"
            )
    table = read_table(options.table, "pairs" if options.function else "poses", columns=options.columns)
    for warning in table.reading.warnings:
        print(f"Warning: {options.table}: {warning}", file=sys.stderr)
    result, text, design = (_function if options.function else _poses)(table, options)
    if options.output is not None:
        write_design(design, options.output)
    reading = {"columns": [each._asdict() for each in table.reading.columns], "notes": table.reading.notes}
    lines = [line[:1].upper() + line[1:] for line in replace(table.reading, warnings=()).lines]
    return result | {"table": reading, "warnings": table.reading.warnings}, "\n".join([text, "", *lines])


def _poses(table: Table, options: argparse.Namespace) -> tuple[dict[str, Any], str, Any]:
    combine: Any = () if options.combine is None else numbers(options.combine, "--combine")
    with naming(options.table):
        found = synthesize(table, options.space, combine=combine)
    if not found.dyads:
        raise NoAnswerError(f"{options.table}: {found.why_none()}")
    with naming(options.table):
        result = {
            "space": found.space,
            "deviation": found.deviation,
            "family": found.is_family,
            "dyads": [_dyad(each, 3 - found.task.is_flat) for each in found.dyads],
            "linkages": [_linkage(found, each) for each in found.candidates],
        }
    result |= {"centre": found.centre} if found.centre else {"planes": found.planes._asdict()} if found.planes else {}
    design = (
        None
        if options.output is None
        else found.candidate(1 if options.rank is None else options.rank, "--rank").design
    )
    return result, guidance_report(found), design


def _dyad(dyad: Dyad, count: int) -> dict[str, Any]:
    members = {key: value for key, value in dyad._asdict().items() if value is not None}
    if dyad.direction:
        del members["length"]
    return {key: value[:count] if isinstance(value, tuple) else value for key, value in members.items()}


def _linkage(found: Guidance, candidate: Candidate) -> dict[str, Any]:
    design, frame = candidate.design, candidate.frame
    return candidate._asdict() | {
        "design": _members(design) if isinstance(design, FourBar) else {"type": "5-SS"},
        "frame": [*frame.position.tolist(), *quaternion_from_matrix(frame.rotation).tolist()],
        "dyads": dyad_numbers(found, candidate),
        "description": candidate.description,
        "defects": [each._asdict() for each in candidate.defects],
    }


def _members(design: FourBar) -> dict[str, Any]:
    return {"type": design.TYPE} | {key: value for key, value in members_of(design).items() if value != ""}


def _function(table: Table, options: argparse.Namespace) -> tuple[dict[str, Any], str, Any]:
    shaft_angle = None if options.shaft_angle is None else number(options.shaft_angle, "--shaft-angle")
    with naming(options.table):
        found = synthesize_function(
            table,
            options.function,
            method=options.method,
            minimise=options.minimise or "Design error",
            shaft_angle=shaft_angle,
        )
    result = {key: getattr(found, key) for key in ("shifts", "design_error", "structural_error", "transmission")}
    result |= {"design": _members(found.design), "defects": [each._asdict() for each in found.defects]}
    return result, generator_report(found), found.design
