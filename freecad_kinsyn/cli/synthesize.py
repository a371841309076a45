"""The ``synthesize`` verb."""

from __future__ import annotations

import argparse
from dataclasses import replace
from typing import Any

from ..api.paths import synthesize_path
from ..api.synthesis import synthesize, synthesize_function
from ..core.errors import InputError, NoAnswerError
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.types import members_of
from ..core.model.notations import POSES
from ..core.model.rotations import quaternion_from_matrix
from ..core.synthesis.candidates import Candidate
from ..core.synthesis.dyads import Dyad
from ..core.synthesis.functions import PAIRS
from ..core.synthesis.guidance import Guidance
from ..core.synthesis.paths.generators import PathGenerator
from ..core.synthesis.paths.path import POINTS, Path
from ..core.tables import Contents, Table
from ..files.design import write_design
from ..files.path_report import path_report, path_warnings
from ..files.reports import dyad_numbers, generator_report, guidance_report
from ..files.tables import naming, read_table
from .words import number, numbers, warn

_FOR_POSES, _FOR_FUNCTIONS = ("space", "combine"), ("method", "minimise", "shaft_angle")
_FOR_PATHS = ("least_transmission", "lengths", "type", "crank_pivot", "rocker_pivot", "six_bars", "closed", "part_turn")


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return the linkages for poses, a path or a function, and write a design file if that is asked for."""
    table = read_table(options.table, _contents(options), options.columns)
    for warning in table.reading.warnings:
        warn(f"{options.table}: {warning}")
    solve = _function if options.function else _path if table.layout in POINTS.layouts else _poses
    result, text, design = solve(table, options)
    if options.output is not None:
        write_design(design, options.output)
    reading = {"columns": [each._asdict() for each in table.reading.columns], "notes": table.reading.notes}
    lines = [line[:1].upper() + line[1:] for line in replace(table.reading, warnings=()).lines]
    warnings = [*table.reading.warnings, *result.get("warnings", ())]
    return result | {"table": reading, "warnings": warnings}, "\n".join([text, "", *lines])


def _contents(options: argparse.Namespace) -> Contents:
    """Return what the options say that the table holds, and refuse any that do not go together."""

    def given(*names: str) -> list[str]:
        return [f"--{name.replace('_', '-')}" for name in names if getattr(options, name) is not None]

    if options.function:
        if others := given(*_FOR_POSES, "rank", *_FOR_PATHS):
            raise InputError(f"{others[0]}: applies only without --function")
        return PAIRS
    if others := given(*_FOR_FUNCTIONS):
        raise InputError(f"{others[0]}: applies only with --function")
    for_poses, for_paths = given(*_FOR_POSES), given(*_FOR_PATHS)
    if for_poses and for_paths:
        raise InputError(f"{for_poses[0]} applies only to poses, and {for_paths[0]} only to a path")
    return POINTS if for_paths else POSES if for_poses else replace(POSES, otherwise=POINTS)


def _path(table: Table, options: argparse.Namespace) -> tuple[dict[str, Any], str, Any]:
    with naming(options.table):
        path = Path.of(table, options.closed)
    least = options.least_transmission
    found = synthesize_path(
        table,
        options.type,
        six_bars=bool(options.six_bars),
        closed=options.closed,
        least_transmission=0 if least is None else number(least, "--least-transmission"),
        full_turn=not options.part_turn,
        lengths=None if options.lengths is None else numbers(options.lengths, "--lengths"),
        crank_pivot=_corners(options.crank_pivot, "--crank-pivot"),
        rocker_pivot=_corners(options.rocker_pivot, "--rocker-pivot"),
    )
    if not 1 <= (rank := 1 if options.rank is None else options.rank) <= len(found):
        raise InputError(f"--rank: expected 1 to {len(found)}, got {rank}")
    chosen, warnings = found[rank - 1], path_warnings(path, found[rank - 1], least is not None)
    for warning in warnings:
        warn(warning)
    result = _generator(chosen) | {"closed": path.closed, "linkages": list(map(_generator, found))}
    return result | {"warnings": warnings}, path_report(path, found, rank), chosen.design


def _corners(words: str | None, option: str) -> list[tuple[float, float]] | None:
    if words is None:
        return None
    if len(values := numbers(words, option)) % 2:
        raise InputError(f"{option}: expected an x and a y for each point, got {len(values)} numbers")
    return list(zip(values[::2], values[1::2], strict=True))


def _generator(found: PathGenerator) -> dict[str, Any]:
    members = {key: getattr(found, key) for key in ("type", "error", "stray", "transmission", "full_turn", "lengths")}
    return members | {
        "inputs": found.inputs.tolist(),
        "distances": found.distances.tolist(),
        "joints": found.design.joints,
    }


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
        "lengths": candidate.lengths,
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
