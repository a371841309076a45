"""A column of times, as loggers write them."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from ...core.errors import InputError
from ...core.tables import TIME, Column
from ...core.values import LONGEST_LENGTH, Floats, as_number
from .account import Account
from .column_units import ColumnUnits
from .numbers import Numbers, seconds_at, text_of
from .rows import Row
from .titles import Title
from .units import UNITS

_SINCE_1970 = 1e9, 5e9  # seconds, from 2001 to 2128


def times_in(
    rows: Sequence[Row], titles: Sequence[Title], place: int, reader: Numbers, units: ColumnUnits, account: Account
) -> Floats:
    """Return seconds. Those of a calendar count from the first row, and are subtracted before they are rounded."""

    def seconds(row: Row, at: int, size: float) -> Decimal:
        if (moment := seconds_at(row.at(at))) is not None:
            return moment
        try:
            number, unit = reader.read(row.at(at), TIME)
            as_number(float(number), TIME, 1e30)
        except InputError as error:
            raise InputError(f"row {row.number}, column {error}") from None
        return Decimal(str(number)) * Decimal(repr(unit.size if unit else size))

    if TIME not in units.named:
        first = float(seconds(rows[0], place, 1.0))
        for unit in UNITS["ms"], UNITS["µs"], UNITS["ns"]:
            if _SINCE_1970[0] <= first * unit.size <= _SINCE_1970[1]:
                units.named[TIME] = unit
                account.notes.append(f"by their size, the times are {unit.symbol} since 1970")
    times = [seconds(row, place, units.size(TIME)) for row in rows]
    if _has_nanoseconds(rows, titles[place : place + 2], place):
        times = [time + seconds(row, place + 1, 1e-9) for time, row in zip(times, rows, strict=True)]
        account.added[place + 1] = Column(titles[place + 1].text, TIME, "ns", is_assumed=False)
    if abs(start := times[0]) > LONGEST_LENGTH:
        times = [time - start for time in times]
        account.notes.append(f"times count from the first row, at {start.normalize():f} s")
    return np.array(times, dtype=float)


def _has_nanoseconds(rows: Sequence[Row], pair: Sequence[Title], place: int) -> bool:
    """Tell whether whole seconds are followed by their nanoseconds, as ROS writes a stamp."""
    if [(title.meaning, UNITS.get(title.unit)) for title in pair] != [(TIME, UNITS["s"]), (TIME, UNITS["ns"])]:
        return False
    return all(text_of(row.at(place)).isdigit() and len(text_of(row.at(place + 1))) <= 9 for row in rows)
