"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from ...core.errors import InputError, prefixed
from ...core.tables import MOST_ROWS, Contents, Table
from .cells import table_in
from .head import fit_of, top_of
from .rows import Row
from .units import UNITS

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED = 400_000_000  # bytes; the most rows take about half of that
_SAVE_AS_CSV = "save the table as CSV"


def is_workbook(data: bytes) -> bool:
    """Tell a spreadsheet program's own file from text."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def table_in_workbook(data: bytes, contents: Contents, columns: str | None = None) -> Table:
    """Read the sheet that was open when the workbook was saved or, if that has no such table, the likeliest one."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            values, formulas = _books(data)
            return _table(values, formulas, contents, columns)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"expected an .xlsx workbook, got a damaged one or other data ({error!r:.80})") from None


def _books(data: bytes) -> list[Any]:
    """Return the workbook with its values, and with its formulas."""
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"expected an .xlsx workbook, got an .xls or an encrypted one; {_SAVE_AS_CSV}, or as .xlsx")
    parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
    if not any(part.filename.endswith("workbook.xml") for part in parts):
        raise InputError(f"expected text or an .xlsx workbook, got another kind of file; {_SAVE_AS_CSV}, or as .xlsx")
    if sum(part.file_size for part in parts) > _MOST_UNPACKED:
        raise InputError(f"expected a workbook of at most {_MOST_UNPACKED / 1e6:g} MB when unpacked, got more")
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            "an .xlsx workbook needs the Python package openpyxl: let the Addon Manager install it with KinSyn, "
            f"or run 'python -m pip install openpyxl' with FreeCAD's Python; or {_SAVE_AS_CSV}"
        ) from None
    return [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values) for values in (True, False)]


def _table(values: Any, formulas: Any, contents: Contents, columns: str | None) -> Table:
    def rows(sheet: Any) -> Iterator[Row]:
        return _rows(sheet, formulas[sheet.title])

    def likelihood(sheet: Any) -> tuple[int, bool]:
        top = top_of(row for row in islice(rows(sheet), 2000) if row.width)
        return min(fit_of(top, contents, columns).with_numbers, 2), sheet is values.active

    sheet = max(values.worksheets, key=likelihood)
    with prefixed(InputError, f"sheet {sheet.title!r}: "):
        table = table_in(rows(sheet), contents, columns)
    if not (others := [repr(each.title) for each in values.worksheets if each is not sheet]):
        return table
    note = f"read the sheet {sheet.title!r}, and skipped {', '.join(others)}"
    return replace(table, reading=replace(table.reading, notes=(note, *table.reading.notes)))


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state them wrongly
    width = 0
    for number, (row, written) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), start=1):
        if number > 6 * MOST_ROWS:  # more than a sheet can have
            raise InputError(f"row {number}: expected at most {MOST_ROWS} rows, got more")
        cells = [_value(cell, source) for cell, source in zip(row, written, strict=True)]
        width = max(width, len(cells))
        yield Row(number, cells + [None] * (width - len(cells)))


def _value(cell: Any, written: Any) -> Any:
    """Return what the cell shows: with the unit in its format, or as its formula if that was never worked out."""
    if cell.value is None:
        return written.value if cell.data_type == "n" else None
    if cell.data_type == "n" and (found := re.search(r'"\s*([^"]+?)\s*"$', cell.number_format or "")):
        return f"{cell.value!r} {found[1]}" if found[1].lower() in UNITS else cell.value
    return cell.value
