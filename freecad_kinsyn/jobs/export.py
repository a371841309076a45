"""Write solids to a STEP file that is known to read back."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ..core.errors import InputError
from ..files.disk import PathLike, as_path, check_writable, replace_file
from ..files.step import Body
from .worker import Worker

FACETED_SUFFIX = " (faceted approximation)"
STEP_SUFFIXES = (".step", ".stp")
_LONGEST_LABEL = 150  # some readers fail on names over 255 characters


def check_step_path(path: PathLike) -> Path:
    """Refuse, before any slow work, a path that cannot be written or whose file is of another kind."""
    if as_path(path).suffix.lower() not in STEP_SUFFIXES:
        raise InputError(f"{path}: expected a name that ends in .step or .stp")
    return check_writable(path)


def solid_name(label: str, index: int, count: int, faceted: bool, mode: str = "") -> str:
    """Name one of an object's `count` solids, with its working mode if it has one of its own."""
    return (
        label[:_LONGEST_LABEL]
        + f" {index + 1}" * (count > 1)
        + f", mode {mode}" * bool(mode)
        + FACETED_SUFFIX * faceted
    )


def export_step(worker: Worker, name: str, bodies: Sequence[Body], path: PathLike) -> None:
    """Write the file, unless a solid does not read back as it was. An existing file is then untouched."""
    check_step_path(path)
    worker.monitor.report(0.95, "Writing STEP and reading it back")
    replace_file(path, worker.call("freecad_kinsyn.jobs.tasks:step_text", name, list(bodies), seconds=600).encode())
