"""A table of numbers under named columns, and the sets of columns that a kind of table may have."""

from __future__ import annotations

import reprlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .errors import InputError
from .values import LONGEST_LENGTH, Floats, as_batch

TIME = "time"
MOST_ROWS = 200_000
WARNING = "warning: "
"""Starts a line of a `Reading` that is one."""

_MOST_LISTED = 12

Columns = tuple[str, ...]


class Column(NamedTuple):
    """What became of a file's column. One without a `meaning` was skipped. A unit that no cell names is assumed."""

    title: str
    meaning: str
    unit: str
    is_assumed: bool

    @property
    def as_read(self) -> str:
        """Its meaning and its unit, as a title."""
        return (self.meaning or "-") + f" ({self.unit})" * bool(self.unit)


@dataclass(frozen=True)
class Reading:
    """How a table was read: its file's `columns`, `notes` on what was skipped or taken for granted, and `warnings`."""

    columns: tuple[Column, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def header(self) -> str:
        """The text for ``columns=`` that reads the table in the same way. Assumed units stay unnamed, and in doubt."""
        return ", ".join(each.meaning if each.is_assumed else each.as_read for each in self.columns)

    @property
    def lines(self) -> tuple[str, ...]:
        """All of it in words."""
        read = [
            each.as_read if each.title.lower() in (each.meaning, each.as_read) else f"{each.title} as {each.as_read}"
            for each in self.columns
            if each.meaning
        ]
        assumed = list(dict.fromkeys(each.unit for each in self.columns if each.is_assumed))
        skipped = [
            each.title if each.title.strip("-") else f"number {number}"
            for number, each in enumerate(self.columns, start=1)
            if not each.meaning
        ]
        if len(skipped) > _MOST_LISTED:
            skipped[_MOST_LISTED:] = [f"{len(skipped) - _MOST_LISTED} more"]
        lists = {"read": read, "units assumed where none is named": assumed, "skipped columns": skipped}
        listed = (f"{words}: {', '.join(items)}" for words, items in lists.items() if items)
        return *listed, *self.notes, *(WARNING + each for each in self.warnings)


@dataclass(frozen=True, eq=False)
class Table:
    """``(n, k)`` `numbers` in millimetres, degrees and seconds. `rows` are their numbers in the file, if any."""

    columns: Columns
    numbers: Floats
    rows: Sequence[int] = ()
    reading: Reading = Reading()

    def __getitem__(self, columns: Columns) -> Floats:
        return self.numbers[:, [self.columns.index(name) for name in columns]]

    @property
    def layout(self) -> Columns:
        """The columns but for the time."""
        return tuple(name for name in self.columns if name != TIME)

    def fault(self, index: int, columns: Columns, message: str) -> InputError:
        """Make the error for some cells of one row."""
        where = f"column {columns[0]}" if len(columns) == 1 else f"columns {columns[0]} to {columns[-1]}"
        return InputError(f"row {self.rows[index] if self.rows else index + 1}, {where}: {message}")

    def times(self) -> Floats | None:
        """Return the times, which must rise, if there are any."""
        if TIME not in self.columns:
            return None
        times = self[TIME,][:, 0]
        if len(back := np.flatnonzero(np.diff(times) <= 0)):
            raise self.fault(back[0] + 1, (TIME,), "expected a later time than in the row before")
        return times


@dataclass(frozen=True)
class Contents:
    """What a kind of table holds.

    Attributes
    ----------
    name
        What its rows are, in the plural.
    layouts
        The sets of columns that it may have. Rows without a header have the first that is as wide.
    aliases
        Other names that people give the columns.
    timed
        Whether there may be a column of times too.
    optional
        The columns that are zero if they are left out.
    least_span
        Positions that span fewer millimetres, and name no unit, get a warning.
    otherwise
        What the table holds instead, if its header suits that and none of these layouts.
    """

    name: str
    layouts: tuple[Columns, ...]
    aliases: Mapping[str, str] = field(default_factory=dict, hash=False)
    timed: bool = True
    optional: Columns = ()
    least_span: float = 0.0
    otherwise: Contents | None = None

    @cached_property
    def known(self) -> Columns:
        """The name of every column."""
        return (*[TIME] * self.timed, *dict.fromkeys(name for layout in self.layouts for name in layout))

    def nearest(self, names: Collection[str]) -> Columns:
        """Return the layout that has the most of some names."""
        given = set(names)

        def nearness(layout: Columns) -> tuple[int, bool, int, bool]:
            is_whole = set(layout) <= given | set(self.optional)
            return len(given & set(layout)), is_whole, -len(layout), "roll" in layout

        return max(self.layouts, key=nearness)

    def columns(self, names: Sequence[str]) -> Columns:
        """Return the layout that some known names stand for, after the time if that is among them.

        Beside a whole orientation in space, which ends its layout, any other way to write one is let pass.
        """
        layout = self.nearest(names)
        missing = [name for name in layout if name not in names]
        others = [name for name in names if name not in (TIME, *layout)]
        if others and ("angle" in layout or set(missing) & set(layout[-3:])):
            raise InputError(f"expected the columns {', '.join(layout)} or a column {others[0]}, got both")
        if len(missing) == len(layout) or (missing := [name for name in missing if name not in self.optional]):
            raise InputError(f"missing column {missing[0]}")
        return (TIME,) * (TIME in names) + layout

    def bare(self, rows: Any) -> Table:
        """Return the table of rows that have no header."""
        numbers, widths = as_batch(rows, self.name), {len(each): each for each in self.layouts[::-1]}
        if numbers.ndim != 2 or numbers.shape[1] not in widths:
            choices = " or ".join(map(str, sorted(widths)))
            raise InputError(f"{self.name}: expected rows of {choices} numbers, got {reprlib.repr(rows)}")
        self.check_count(len(numbers))
        if np.abs(numbers).max() > LONGEST_LENGTH:
            raise InputError(f"{self.name}: expected numbers of at most {LONGEST_LENGTH:g} in size")
        return Table(widths[numbers.shape[1]], numbers)

    def check_count(self, count: int) -> None:
        """Refuse a table that is empty or too long."""
        if not 0 < count <= MOST_ROWS:
            raise InputError(f"expected 1 to {MOST_ROWS} {self.name}, got {'more' if count else 'none'}")


def last_place(numbers: Floats) -> float:
    """Return the step that some numbers seem to be rounded to, be it by decimals or by significant figures."""
    written = [f"{each:.14e}".partition("e") for each in np.abs(numbers[:30]).ravel().tolist() if each]
    shapes = [(len(digits.rstrip("0")) - 1, int(exponent)) for digits, _, exponent in written]
    if not shapes:
        return 0.0
    by_decimals = min(exponent + 1 - count for count, exponent in shapes)
    by_figures = max(exponent for _, exponent in shapes) + 1 - max(shapes)[0]
    return float(10.0 ** max(by_decimals, by_figures))
