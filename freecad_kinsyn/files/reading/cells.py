"""Read a table from rows of cells, whether they come from a file, a spreadsheet or a list."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from ...core.errors import InputError, prefixed
from ...core.tables import MOST_ROWS, TIME, Columns, Contents, Table
from ...core.values import LONGEST_LENGTH, Floats, as_number
from .account import Account
from .column_units import ColumnUnits
from .head import Head, head_of, top_of
from .header import CURE, chosen_columns
from .numbers import Numbers, is_number, text_of
from .rows import Row, names_a_statistic, split_body
from .times import times_in
from .units import Unit

_ROOM_FOR_REMARKS = 1000


def table_in(rows: Iterable[Row], contents: Contents, columns: str | None = None, delimiter: str = "") -> Table:
    """Return the table under the row that is most like its header, or under the header that `columns` stands for."""
    filled = (row for row in rows if any(map(text_of, row.cells)))
    contents, head, names, places = _header(top_of(filled), contents, columns)
    account = Account()
    units = ColumnUnits(head, places, account)
    below = [*units.below, *islice(filled, MOST_ROWS + _ROOM_FOR_REMARKS)]
    body = split_body(below, [place for name, place in places.items() if name != TIME], places.get(TIME))
    contents.check_count(len(body.rows) if next(filled, None) is None else MOST_ROWS + 1)
    units.take_remarks(remarks := [*units.above, *body.remarks])

    annotated = [row for row in body.rows if _has_side_note(row, head, places)]
    reader = Numbers((row.at(place) for row in body.rows for place in places.values()), delimiter)
    read = _values(body.rows, {name: at for name, at in places.items() if name != TIME}, reader, units)
    for _ in range(_summaries(body.rows, np.column_stack(list(read.values())), account)):
        body.totals.append(body.rows.pop())
    if TIME in places:
        read[TIME] = times_in(body.rows, head.titles, places[TIME], reader, units, account)
    count = len(body.rows)
    numbers = np.column_stack([read.get(name, np.zeros(count))[:count] for name in names])

    account.skipped(body._replace(remarks=remarks), annotated)
    account.meanings(head.titles, names, places)
    units.doubt(read, contents)
    return Table(names, numbers, [row.number for row in body.rows], account.reading(head.written, places, units.named))


def _header(top: list[Row], contents: Contents, columns: str | None) -> tuple[Contents, Head, Columns, dict[str, int]]:
    """Return what the table holds, its head, its columns and their places."""
    head = head_of(top, contents, columns)
    try:
        with prefixed(InputError, head.where):
            return contents, head, *chosen_columns(head.titles, head.numeric_places(), contents)
    except InputError:
        if contents.otherwise is not None:
            with suppress(InputError):
                return _header(top, contents.otherwise, columns)
        raise


def _has_side_note(row: Row, head: Head, places: Mapping[str, int]) -> bool:
    """Tell whether there is text under no title. Refuse a number there, as a decimal comma makes, or a short row."""
    count, width = len(row.cells), len(head.titles)
    if count == width and not head.blanks:
        return False
    strays = () if head.is_open_ended else (*head.blanks, *range(width, count))
    if (lacking := [name for name in places if places[name] >= count]) or any(is_number(row.at(at)) for at in strays):
        where = f"row {row.number}, column {min(lacking, key=places.__getitem__) if lacking else count}"
        raise InputError(f"{where}: expected {width} values, got {count}" + f"; {CURE}" * head.is_given)
    return any(text_of(row.at(place)) for place in strays)


def _values(rows: Sequence[Row], places: Mapping[str, int], reader: Numbers, units: ColumnUnits) -> dict[str, Floats]:
    """Return the columns in millimetres and degrees. The first fault in the order of reading is the one reported."""
    numbers: list[float] = []
    own_units: dict[str, Unit] = {}
    columns = [(name, place, units.size(name)) for name, place in places.items()]
    for row in rows:
        try:
            for name, place, size in columns:
                number, unit = reader.read(row.cells[place], name)
                if not abs(value := float(number)) <= LONGEST_LENGTH:
                    as_number(value, name)
                if unit is not None:
                    own_units[name] = unit
                numbers.append(value * (size if unit is None else unit.size))
        except InputError as error:
            raise InputError(f"row {row.number}, column {error}") from None
    units.take_from_cells(own_units)
    return dict(zip(places, np.reshape(numbers, (len(rows), -1)).T, strict=True))


def _summaries(rows: Sequence[Row], numbers: Floats, account: Account) -> int:
    """Return how many of the last rows sum up the others. A row may do that by chance, so its label must agree."""
    count = next((count for count, row in enumerate(reversed(rows)) if not names_a_statistic(row)), 0)
    if count and len(others := numbers[:-count]) > 1:
        statistics = [each(others, axis=0) for each in (np.min, np.max, np.ptp, np.median, np.std)]
        statistics += [np.std(others, axis=0, ddof=1), np.sqrt(np.mean(others**2, axis=0))]
        slack = 0.005 * np.ptp(others, axis=0)
        if any(np.allclose(each, row, 1e-4, slack) for each in statistics for row in numbers[-count:]):
            return count
    others, last = numbers[:-1], numbers[-1]
    if len(others) < 3 or np.count_nonzero(last) < 2:
        return 0
    is_unnumbered = any(is_number(cell) and not is_number(rows[-1].at(at)) for at, cell in enumerate(rows[-2].cells))
    if np.allclose(np.sum(others, axis=0), last, 1e-4, 0):
        if is_unnumbered:
            return 1
        account.warnings.append(f"row {rows[-1].number} is the sum of the others; delete it if it is a total")
    elif is_unnumbered and np.allclose(np.mean(others, axis=0), last, 0.005, 0):
        account.warnings.append(f"row {rows[-1].number} is the mean of the others; delete it if it is no pose")
    return 0
