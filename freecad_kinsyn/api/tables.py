"""Read a table as the other functions do, without FreeCAD.

Lengths are millimetres, angles degrees and time seconds. A table is the name of a CSV file or a workbook, or rows of
numbers, of which the first may be a header. `columns` is a header as text, which replaces or supplies the table's.
"""

from __future__ import annotations

from typing import Any

from ..core.model.notations import PLANAR_POSES, POSES, SPATIAL_POSES
from ..core.synthesis.functions import PAIRS
from ..core.synthesis.paths.path import POINTS
from ..core.tables import Table
from ..core.values import (
    by_name,
)
from ..files.tables import as_table


def read_table(table: Any, of: str = "poses", *, columns: str | None = None) -> Table:
    """Read a table, to see how that is done; see docs/tables.md.

    Parameters
    ----------
    table
        The name of a CSV file or a workbook; or rows, of which the first may be a header. Without a header, rows of 3,
        4, 6, 7 or 8 numbers are planar poses, quaternions, positions with tilt and torsion, positions with quaternions,
        or dual quaternions.
    of
        What it holds: "poses", "planar poses", "pairs", "points" or a "trajectory".
    columns
        A header, such as ``"time (ms),x (m),y (m)"``, that replaces or supplies the table's own.

    Returns
    -------
    Table
        Its ``columns``, its ``numbers``, and its ``reading``, which has ``lines``, ``warnings``, and the ``header``
        that reads it alike. The functions for synthesis take it as a table.
    """
    kinds = {
        "poses": POSES,
        "planar poses": PLANAR_POSES,
        "pairs": PAIRS,
        "points": POINTS,
        "trajectory": SPATIAL_POSES,
    }
    return as_table(table, by_name(kinds, of, "kind of table"), columns)
