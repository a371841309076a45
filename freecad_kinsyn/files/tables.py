"""Tables of numbers as CSV: those that people bring, and results that they take away."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from typing import Any

import numpy as np

from ..core.errors import InputError, prefixed
from ..core.motion.notations import SPATIAL_POSES, poses_of
from ..core.motion.poses import Motion
from ..core.tables import Contents, Table
from .cells import HEADER_WITHIN, Row, header_score, table_in
from .disk import PathLike, read_text, replace_file

MOST_BYTES = 60_000_000
"""Room for the most rows, with all the columns that KinSyn writes."""

_DELIMITERS = {",": "", ";": ",", "\t": "", "|": "", " ": ""}  # each with the decimal mark that it hints at


def read_table(path: PathLike, contents: Contents) -> Table:
    """Read a CSV file as people save it.

    Raises
    ------
    InputError
        One line that names the file, the row and the column.
    """
    text = read_text(path, MOST_BYTES)
    with naming(path):
        return table_in_text(text, contents)


def table_in_text(text: str, contents: Contents) -> Table:
    """Read CSV text, with whichever delimiter makes the best header."""
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a\0"))
    lines = [_uncommented(line, contents) if "#" in line else line for line in lines]
    top = [line[:4000] for line in lines[: 10 * HEADER_WITHIN] if re.search("[^\\W\\deE]", line)][:HEADER_WITHIN]

    def score(delimiter: str) -> int:
        with suppress(InputError):
            return max((header_score(cells, contents) for _, cells in _rows(top, delimiter)), default=0)
        return 0

    delimiter = max(_DELIMITERS, key=score)
    return table_in(_rows(lines, delimiter), contents, _DELIMITERS[delimiter])


def as_table(source: Any, contents: Contents) -> Table:
    """Return the table of a CSV file, or of some rows, of which the first may be a header."""
    if isinstance(source, Table):
        return source
    if isinstance(source, (str, os.PathLike)):
        return read_table(source, contents)
    listed = isinstance(source, (list, tuple)) and all(isinstance(row, (list, tuple, np.ndarray)) for row in source)
    if listed and any(isinstance(cell, str) for row in source[:1] for cell in row):
        with prefixed(InputError, f"{contents.name}: "):
            return table_in(enumerate(source), contents)
    return contents.bare(source)


def naming(source: Any) -> AbstractContextManager[None]:
    """Start the message of any bad input with the name of the file that a table came from, if it came from one."""
    return prefixed(InputError, f"{source}: " if isinstance(source, (str, os.PathLike)) else "")


def read_poses(path: PathLike) -> Motion:
    """Read a table of spatial poses."""
    table = read_table(path, SPATIAL_POSES)
    with naming(path):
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


def _uncommented(line: str, contents: Contents) -> str:
    """Return nothing of a comment, unless it is a header as numpy writes one. ``#VALUE!`` is a cell."""
    if not re.match(r"\s*#(\s|$)", line):
        return line
    cells = re.split(r"[,;\t ]+", bare := line.strip(" #"))
    return bare if header_score(cells, contents) == len(cells) > 1 else ""


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    """Yield the cells of each line."""
    kept = (line.strip(" ") for line in lines)
    if delimiter == " ":
        kept = (re.sub(r" (?=[(\[])", "", line) for line in kept)
    reader = csv.reader(kept, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"row {reader.line_num}: not a table: {error}") from None
