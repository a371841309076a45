"""Tables of numbers: those that people bring, and results that they take away as CSV."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from ..core.errors import InputError, prefixed
from ..core.model.notations import poses_of
from ..core.model.poses import Motion
from ..core.tables import Contents, Table
from .disk import PathLike, decoded, read_bytes, replace_file
from .reading.cells import table_in
from .reading.rows import Row
from .reading.text import table_in_text
from .reading.workbook import is_workbook, table_in_workbook

MOST_BYTES = 60_000_000
"""Room for the most rows, with all the columns that KinSyn writes."""


def read_table(path: PathLike, contents: Contents, columns: str | None = None) -> Table:
    """Read a CSV file or an Excel workbook as people save it. `columns` is a header that replaces or supplies its own.

    Raises
    ------
    InputError
        One line that names the file, the row and the column.
    """
    data = read_bytes(path, MOST_BYTES)
    text = None if is_workbook(data) else decoded(data, path)
    with naming(path):
        return table_in_workbook(data, contents, columns) if text is None else table_in_text(text, contents, columns)


def as_table(source: Any, contents: Contents, columns: str | None = None) -> Table:
    """Return the table of a file, or of some rows, of which the first may be a header."""
    if isinstance(source, (str, os.PathLike)):
        return read_table(source, contents, columns)
    if isinstance(source, Table):
        if columns is not None or source.layout not in contents.layouts:
            return as_table([source.columns, *source.numbers.tolist()], contents, columns)
        return source
    rows = source.tolist() if isinstance(source, np.ndarray) and columns is not None else source
    listed = isinstance(rows, (list, tuple)) and all(isinstance(row, (list, tuple, np.ndarray)) for row in rows)
    if listed and (columns is not None or any(isinstance(cell, str) for row in rows[:1] for cell in row)):
        first = 0 if any(isinstance(cell, str) for row in rows[:1] for cell in row) else 1
        with prefixed(InputError, f"{contents.name}: "):
            return table_in((Row(number, row) for number, row in enumerate(rows, first)), contents, columns)
    return contents.bare(source)


def naming(source: Any) -> AbstractContextManager[None]:
    """Start the message of any bad input with the name of the file that a table came from, if it came from one."""
    return prefixed(InputError, f"{source}: " if isinstance(source, (str, os.PathLike)) else "")


def motion_in(table: Table, source: Any) -> Motion:
    """Return the poses of a table that came from a `source`."""
    with naming(source):
        return Motion(*poses_of(table)[:2], table.times())


def write_table(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[float | str | None]]) -> None:
    """Write a table whole or not at all. None leaves a cell empty, and no text can pass for a formula."""

    def cell(value: float | str | None) -> str:
        if isinstance(value, str):
            return "'" * value.startswith(("=", "+", "-", "@", "\t", "\r")) + value
        return "" if value is None else f"{value + 0.0:.12g}"

    text = io.StringIO()
    csv.writer(text).writerows([header, *(map(cell, row) for row in rows)])
    replace_file(path, text.getvalue().encode())
