"""The kinds of file that simulators read."""

from __future__ import annotations

from ..core.model.rig import Rig
from .disk import PathLike, as_path
from .mjcf import write_mjcf
from .robot_xml import Meshes
from .urdf import write_urdf

_WRITERS = {".xml": write_mjcf, ".urdf": write_urdf}


def is_for_simulator(path: PathLike) -> bool:
    """Tell whether a file's name asks for MJCF or URDF."""
    return as_path(path).suffix.lower() in _WRITERS


def write_for_simulator(rig: Rig, path: PathLike, meshes: Meshes | None = None) -> list[str]:
    """Write whichever the name asks for. Return the notes that its user must be told."""
    return _WRITERS[as_path(path).suffix.lower()](rig, path, meshes)
