"""A table of numbers under named columns, and the sets of columns that a kind of table may have."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .errors import InputError
from .values import LONGEST_LENGTH, Floats, as_batch

TIME = "time"
MOST_ROWS = 200_000

Columns = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Table:
    """``(n, k)`` `numbers` in millimetres, degrees and seconds. `rows` are their numbers in the file, if any."""

    columns: Columns
    numbers: Floats
    rows: Sequence[int] = ()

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
    """

    name: str
    layouts: tuple[Columns, ...]
    aliases: Mapping[str, str] = field(default_factory=dict, hash=False)
    timed: bool = True

    @property
    def known(self) -> Columns:
        """The name of every column."""
        return (*[TIME] * self.timed, *dict.fromkeys(name for layout in self.layouts for name in layout))

    def columns(self, names: Sequence[str]) -> Columns:
        """Return the layout that some known names stand for, after the time if that is among them."""
        given = set(names) - {TIME}
        layout = max(self.layouts, key=lambda each: (len(given & set(each)), -len(each)))
        if others := [name for name in names if name in given - set(layout)]:
            raise InputError(f"expected the columns {', '.join(layout)} or a column {others[0]}, got both")
        if missing := [name for name in layout if name not in given]:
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
