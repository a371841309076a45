"""Split text into rows of cells, at whichever delimiter makes the best table."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence

from ...core.errors import InputError
from ...core.tables import Contents, Table
from .cells import table_in
from .head import Fit, fit_of, top_of
from .rows import Row

_DELIMITERS = (",", ";", "\t", "|", " ")
_COMMENT = re.compile(r"\s*(?:#+(?:[ \t]|$)|%+[ \t]|//)")  # "#VALUE!" is a cell, and "%time" a title


def table_in_text(text: str, contents: Contents, columns: str | None = None) -> Table:
    """Read CSV text, or text that tabs, bars or spaces divide."""
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a\0"))
    start = [line[:4000] for line in lines[:2000]]

    def merit(delimiter: str) -> tuple[Fit, int]:
        """Where no title is known, the numbers decide."""
        try:
            top = top_of(row for row in _rows(start, delimiter) if row.width)
            return fit_of(top, contents, columns), sum(row.numbers_at(range(row.width)) for row in top[:10])
        except InputError:
            return Fit(), 0

    delimiter = max(_DELIMITERS, key=merit)
    return table_in(_rows(lines, delimiter), contents, columns, delimiter)


def _rows(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    """Yield the cells of each line. A comment may be a header as numpy writes one, with a delimiter of its own."""
    reader = csv.reader((_bare(line, delimiter) for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if not cells and (marker := _COMMENT.match(line := lines[reader.line_num - 1])):
                yield Row(reader.line_num, _comment_cells(line[marker.end() :][:4000]), is_comment=True)
            else:
                yield Row(reader.line_num, cells)
    except csv.Error as error:
        raise InputError(f"row {reader.line_num}: not a table: {error}") from None


def _bare(line: str, delimiter: str) -> str:
    """Return a line without any comment, ready to split."""
    if _COMMENT.match(line):
        return ""
    if " #" in line and '"' not in line and re.match(r"\s*[-+.]?\d", line):
        line = line.partition(" # ")[0]
    return _spaced(line) if delimiter == " " else line.strip(" ")


def _spaced(line: str) -> str:
    """Keep a unit in brackets with its title."""
    return re.sub(r" +(?=[(\[])", "", line.replace("\t", " ")).strip(" ")


def _comment_cells(comment: str) -> list[str]:
    titles = re.sub(r"^\s*(?:format|columns?|fields?|header)\s*:", "", comment, flags=re.IGNORECASE)
    return re.split(r"[,;\t|]", titles.strip()) if re.search(r"[,;\t|]", titles.strip()) else _spaced(titles).split()
