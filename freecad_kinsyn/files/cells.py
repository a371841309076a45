"""Find a table of numbers among cells as people fill them, whether in a file, a spreadsheet or a list."""

from __future__ import annotations

import difflib
import math
import re
import reprlib
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError, prefixed
from ..core.tables import MOST_ROWS, TIME, Contents, Table
from ..core.values import LONGEST_LENGTH, as_number, unknown_name

Row = tuple[int, Sequence[Any]]
"""A row's number, and its cells: text, numbers or None."""

HEADER_WITHIN = 50
"""How many rows from the top the header may be."""

RESULTS = (*(f"motor_{number}" for number in range(1, 7)), "conditioning", "flag")
"""The columns that a played trajectory gains."""

_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "µm": 0.001, "um": 0.001, "ft": 304.8}
_LENGTHS |= dict.fromkeys(("in", "inch", "inches", '"'), 25.4)
_ANGLES = dict.fromkeys(("deg", "degree", "degrees", "°", "º"), 1.0)
_ANGLES |= dict.fromkeys(("rad", "radian", "radians"), math.degrees(1))
_UNITS: dict[str, dict[str, float]] = {TIME: {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 0.001, "min": 60.0}}
_UNITS |= dict.fromkeys(("x", "y", "z", "gx", "gy", "gz", "gw", "z1", "z2"), _LENGTHS)
_UNITS |= dict.fromkeys(("angle", "azimuth", "tilt", "torsion", "input", "output"), _ANGLES)

_ANY_UNIT = "|".join(unit for units in (_LENGTHS, _ANGLES, _UNITS[TIME]) for unit in units)
_TITLE = re.compile(rf"(.*?)(?:\s*[(\[](.*)[)\]]|(?:\s+in\s+|\s*[_/,]\s*|\s+|(?=°))({_ANY_UNIT}))?", re.DOTALL)
_NUMBER = re.compile(r"([-+]?(?:\d+([.,]?)\d*|([.,])\d+)(?:e[-+]?\d+)?)\s*(\D*)")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_LONGEST_CELL = 400


class _Column(NamedTuple):
    place: int
    name: str
    unit: str


def header_score(cells: Sequence[Any], contents: Contents) -> int:
    """Return how many of a table's columns some cells name."""
    names = {contents.aliases.get(name, name) for name, _ in map(_title, cells[:200])}
    return len(names & set(contents.known))


def table_in(rows: Iterable[Row], contents: Contents, mark: str = "") -> Table:
    """Return the table under the row that is most like its header. `mark` is the likely decimal one, if any is."""
    filled = ((number, cells) for number, cells in rows if any(map(_text, cells)))
    if not (top := list(islice(filled, HEADER_WITHIN))):
        raise InputError(f"expected a table of {contents.name}, got an empty file")
    first = max(range(len(top)), key=lambda index: header_score(top[index][1], contents))
    number, header = top[first]
    columns = _columns(number, header, contents)
    body = list(islice(chain(top[first + 1 :], filled), MOST_ROWS + 2))
    if body and (with_units := _with_row_of_units(columns, *body[0])):
        columns, body = with_units, body[1:]
    contents.check_count(len(body))

    spare = [place for place, cell in enumerate(header) if not _text(cell) and place > min(columns).place]
    reader, last, numbers = _Numbers(body, columns, mark), max(columns).place, []
    for number, cells in body:
        strays = (place for place in chain(spare, range(len(header), len(cells))) if place < len(cells))
        if len(cells) <= last or any(_text(cells[place]) for place in strays):
            lacking = [column.name for column in sorted(columns) if column.place >= len(cells)]
            where = f"row {number}, column {lacking[0] if lacking else len(cells)}"
            raise InputError(f"{where}: expected {len(header)} values, got {len(cells)}")
        numbers.append([reader.read(number, column, cells[column.place]) for column in columns])
    return Table(tuple(column.name for column in columns), np.array(numbers), [number for number, _ in body])


class _Numbers:
    """Reads cells. A mark before three digits may set off thousands, so the other cells must settle what it is."""

    def __init__(self, body: Sequence[Row], columns: Sequence[_Column], likely: str) -> None:
        cells = (row[each.place] for _, row in body for each in columns if each.place < len(row))
        texts = [cell for cell in cells if isinstance(cell, str)]
        self._marks = {
            mark for mark in ".," if any(mark in text and not _THOUSANDS.fullmatch(_text(text)) for text in texts)
        }
        if not self._marks:
            self._marks = {likely or "."} if any("," in text for text in texts) else {"."}

    def read(self, row: int, column: _Column, cell: Any) -> float:
        try:
            return self._read(column, cell)
        except InputError as error:
            raise InputError(f"row {row}, column {error}") from None

    def _read(self, column: _Column, cell: Any) -> float:
        name, unit = column.name, column.unit
        if isinstance(cell, str) and len(cell) <= _LONGEST_CELL and (found := _NUMBER.fullmatch(_text(cell))):
            digits, mark = found[1], found[2] or found[3]
            if self._marks != {mark} and _THOUSANDS.fullmatch(digits):
                raise InputError(f"{name}: cannot tell whether the {mark!r} in {digits!r} marks decimals or thousands")
            if not found[4] or found[4] in _UNITS.get(name, ()):
                cell, unit = float(digits.replace(",", ".")), found[4] or unit
        elif not _text(cell):
            raise InputError(f"{name}: expected a number, got an empty cell")
        return as_number(cell, name, 1e12 if name == TIME else LONGEST_LENGTH) * _UNITS.get(name, {}).get(unit, 1.0)


def _text(cell: Any) -> str:
    return "" if cell is None else str(cell).strip().lower().replace("\N{MINUS SIGN}", "-")


def _title(cell: Any) -> tuple[str, str]:
    """Return a column's name and its unit."""
    found = _TITLE.fullmatch(_text(cell)[:200].lstrip("#\ufeff "))
    assert found is not None
    return found[1], (found[2] or found[3] or "").strip()


def _columns(row: int, header: Sequence[Any], contents: Contents) -> list[_Column]:
    """Return those of the layout that a header names. A name that only looks like a known one is refused."""
    titles, known = list(map(_title, header)), contents.known
    if not header_score(header, contents) and any(re.match(r"[-+.]?\d", name) for name, _ in titles[:1]):
        raise InputError(f"row {row}: expected a header such as {','.join(contents.layouts[0])}, got numbers")
    found: dict[str, _Column] = {}
    for place, (name, unit) in enumerate(titles):
        if (name := contents.aliases.get(name, name)) in found:
            raise InputError(f"row {row}: column {name} is given twice")
        if name in known:
            found[name] = _checked(row, _Column(place, name, unit))
        elif name not in RESULTS and (name.startswith("unit") or difflib.get_close_matches(name, known, cutoff=0.75)):
            raise InputError(f"row {row}: {unknown_name('column', name, known)}")
    with prefixed(InputError, f"row {row}: "):
        return [found[name] for name in contents.columns(list(found))]


def _checked(row: int, column: _Column) -> _Column:
    units = _UNITS.get(column.name, {})
    if column.unit not in (*units, "", "-"):
        expected = f"a unit such as {next(iter(units))}" if units else "no unit"
        raise InputError(f"row {row}, column {column.name}: expected {expected}, got {reprlib.repr(column.unit)}")
    return column


def _with_row_of_units(columns: list[_Column], row: int, cells: Sequence[Any]) -> list[_Column]:
    """Return the columns with the units that a row under the header gives them, or nothing if it gives none."""
    units = [_text(cells[each.place]).strip("()[]") if each.place < len(cells) else "" for each in columns]
    if not any(units) or not all(re.fullmatch(f"{_ANY_UNIT}|-?", unit) for unit in units):
        return []
    for column, unit in zip(columns, units, strict=True):
        if column.unit and unit and unit != column.unit:
            raise InputError(f"row {row}, column {column.name}: expected one unit, got {column.unit} and {unit}")
    return [_checked(row, each._replace(unit=unit or each.unit)) for each, unit in zip(columns, units, strict=True)]
