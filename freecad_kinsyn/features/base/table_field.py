"""A property that holds a table, and the document objects that a table can come from."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

import FreeCAD
import numpy as np

from ...core.errors import InputError, prefixed
from ...core.model.notations import PLANAR, POSES, POSITION, QUATERNION, Poses, written
from ...core.synthesis.examples import Rows
from ...core.tables import WARNING, Contents, Table
from ...files.reading.cells import table_in
from ...files.reading.rows import Row
from ...files.tables import as_table
from .fields import Field, Kind, Role, result_field
from .placing import global_placement

_SHEET = "Spreadsheet::Sheet"
_UNITS = {"Length": "mm", "Angle": "deg", "TimeSpan": "s"}


READING = result_field("Reading", Kind.TEXTS, tooltip="How the table was read, and what was skipped")
"""It is among no feature's `FIELDS`: it outlasts a failed recompute, since the table is not read again."""


@dataclass(frozen=True)
class TableField(Field):
    """Its value is a header and then rows. The property has the numbers, and ``<name>Columns`` has the header."""

    contents: Contents = POSES

    def add_to(self, obj: FreeCAD.DocumentObject) -> None:
        if self.name not in obj.PropertiesList:
            obj.addProperty(Kind.NUMBERS.value, self.name, self.group, f"{self.tooltip}, row after row")
            obj.addProperty(Kind.TEXTS.value, f"{self.name}Columns", self.group, f"The header of {self.name}")
            self.write(obj, self.default)
        obj.setEditorMode(f"{self.name}Columns", Role.RESULT.value)

    def read(self, obj: FreeCAD.DocumentObject) -> Rows:
        header, numbers = tuple(getattr(obj, f"{self.name}Columns")), getattr(obj, self.name)
        width = max(len(header), 1)
        return header, *(tuple(numbers[start : start + width]) for start in range(0, len(numbers), width))

    def write(self, obj: FreeCAD.DocumentObject, value: Rows) -> None:
        if value != self.read(obj):
            setattr(obj, f"{self.name}Columns", list(value[0]))
            setattr(obj, self.name, [float(each) for row in value[1:] for each in row])

    def checked(self, value: Any) -> Rows:
        table = self.table_from(value)
        return table.columns, *map(tuple, table.numbers.tolist())

    def table_from(self, value: Any, columns: str | None = None, frame: FreeCAD.Placement | None = None) -> Table:
        """Read a file's name, rows, a spreadsheet, or objects or placements, which are then seen from a `frame`."""
        listed = list(value) if isinstance(value, (list, tuple)) else [value]
        if len(listed) == 1 and getattr(listed[0], "TypeId", "") == _SHEET:
            with prefixed(InputError, f"{listed[0].Label}: "):
                return table_in(_cells(listed[0]), self.contents, columns)
        if listed and all(isinstance(each, FreeCAD.Placement) or hasattr(each, "Placement") for each in listed):
            if columns is not None:
                raise InputError("columns: applies only to a table, and these are placements")
            return self._of_placements(listed, frame or FreeCAD.Placement())
        return as_table(value, self.contents, columns)

    def table(self, rows: Rows) -> Table:
        """Return a value for the core."""
        return _table(rows, self.contents)

    def _of_placements(self, items: Sequence[Any], frame: FreeCAD.Placement) -> Table:
        if PLANAR not in self.contents.layouts:
            raise InputError(f"{self.keyword}: expected a table or a spreadsheet, got placements")
        places = [
            each if isinstance(each, FreeCAD.Placement) else frame.inverse() * global_placement(each) for each in items
        ]
        poses = Poses(np.array([tuple(each.Base) for each in places]), np.array([each.Rotation.Q for each in places]))
        lifts = np.abs(np.column_stack([poses.positions[:, 2], poses.quaternions[:, :2]])).max(axis=1)
        layout = PLANAR if lifts.max() < 1e-12 else POSITION + QUATERNION
        if layout not in self.contents.layouts:
            raise InputError(
                f"{self.keyword}: expected placements in the xy plane, but number {lifts.argmax() + 1} is not"
            )
        return Table(layout, np.round(written(poses, layout), 12) + 0.0)


def report(obj: FreeCAD.DocumentObject, lines: Iterable[str]) -> None:
    """Write how an object's table was read to FreeCAD's report view."""
    for line in lines:
        write = FreeCAD.Console.PrintWarning if line.startswith(WARNING) else FreeCAD.Console.PrintMessage
        write(f"{obj.Label}: {line}\n")


def sources_in(value: Any) -> list[FreeCAD.DocumentObject]:
    """Return the document objects that a table is given as, if it is."""
    listed = list(value) if isinstance(value, (list, tuple)) else [value]
    return listed if all(hasattr(each, "Document") for each in listed) else []


@lru_cache(maxsize=4)
def _table(rows: Rows, contents: Contents) -> Table:
    return as_table(rows, contents)


def _cells(sheet: FreeCAD.DocumentObject) -> Iterator[Row]:
    """Yield the values of each row that has any. A quantity comes with its unit."""
    if "Touched" in sheet.State:
        sheet.recompute()
    rows: dict[int, dict[int, Any]] = {}
    for letters, digits in re.findall(r'<Cell address="([A-Z]+)(\d+)"[^>]* content=', sheet.Content):
        value = getattr(sheet, letters + digits, sheet.getContents(letters + digits))
        if isinstance(value, FreeCAD.Units.Quantity):
            value = f"{value.Value!r} {_UNITS.get(value.Unit.Type, value.Unit.Type)}"
        column = reduce(lambda total, letter: 26 * total + ord(letter) - ord("@"), letters, 0) - 1
        rows.setdefault(int(digits), {})[column] = value
    width = 1 + max((max(cells) for cells in rows.values()), default=0)
    for number in sorted(rows):
        yield Row(number, [rows[number].get(column) for column in range(width)])
