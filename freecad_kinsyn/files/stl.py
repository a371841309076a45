"""Triangles as a binary STL file."""

from __future__ import annotations

import numpy as np

from ..core.values import Floats
from .disk import PathLike, replace_file

_HEADER = b"KinSyn for FreeCAD, in millimetres".ljust(80)
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])


def write_stl(triangles: Floats, path: PathLike) -> None:
    """Write ``(n, 3, 3)`` triangles."""
    replace_file(path, stl_bytes(triangles))


def stl_bytes(triangles: Floats) -> bytes:
    """Return a file of ``(n, 3, 3)`` triangles, each with the normal about which its corners run anticlockwise."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    facets = np.zeros(len(triangles), _FACET)
    facets["normal"] = normals / (np.linalg.norm(normals, axis=1, keepdims=True) + 1e-100)
    facets["corners"] = triangles
    return _HEADER + len(facets).to_bytes(4, "little") + facets.tobytes()
