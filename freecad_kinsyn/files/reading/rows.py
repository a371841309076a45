"""Tell a table's rows of numbers from the remarks and the totals among them."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from .numbers import is_number, text_of

_TOTALS = re.compile(
    r"(grand |sub ?|column |overall )?"
    r"(totals?|sums?|mean|average|avg|totale|summe|gesamt|somme|suma|mittelwert|durchschnitt|moyenne|promedio|σ|∑)\b.*"  # noqa: RUF001
)
_STATISTICS = re.compile(r"(min|max)(imum)?|median|count|range|rms|st(d|d?\.? ?dev|andard dev)\w*")
_FAULTS = re.compile(r"#(n/a|[a-z/0]+[!?])|##+|[-+]?(nan|inf|infinity)|=.*")
_GAPS = re.compile(r"|nan|[-=:_*]+")


class Row(NamedTuple):
    """A row's number, and its cells: text, numbers or None."""

    number: int
    cells: Sequence[Any]
    is_comment: bool = False

    @property
    def texts(self) -> list[str]:
        """Its cells as they are written."""
        return ["" if cell is None else str(cell).strip() for cell in self.cells]

    @property
    def width(self) -> int:
        """The number of cells, up to the last that is filled."""
        return next((place + 1 for place in reversed(range(len(self.cells))) if text_of(self.cells[place])), 0)

    def at(self, place: int) -> Any:
        """Return a cell, or None if the row is shorter."""
        return self.cells[place] if place < len(self.cells) else None

    def numbers_at(self, places: Collection[int]) -> int:
        """Return how many of some cells are numbers."""
        return 0 if self.is_comment else sum(is_number(self.at(place)) for place in places)


class Body(NamedTuple):
    """The rows under a header.

    Attributes
    ----------
    rows
        Those to read. They may still have faults.
    remarks, totals
        Those to skip.
    gaps
        Those that have a time and no pose, as when a tracker loses sight of its target.
    """

    rows: list[Row]
    remarks: list[Row]
    totals: list[Row]
    gaps: list[Row]


def split_body(rows: Sequence[Row], places: Collection[int], time: int | None) -> Body:
    """Sort out the rows under a header whose columns are at some `places`, beside that of any `time`."""
    body, own = Body([], [], [], []), [*places, *([] if time is None else [time])]
    for row in rows:
        if row.is_comment or _is_aside(row, own):
            body.remarks.append(row)
        elif _is_total(row, body.rows[:1]):
            body.totals.append(row)
        elif time is not None and all(_GAPS.fullmatch(text_of(row.at(place))) for place in places):
            (body.gaps if is_number(row.at(time)) else body.remarks).append(row)
        else:
            body.rows.append(row)
    while len(body.rows) > 1 and _is_footer(body.rows[-1], own):
        body.remarks.append(body.rows.pop())
    return body


def _is_aside(row: Row, places: Collection[int]) -> bool:
    """Tell a ruled line, a comment, or a note to the right of the table, from a row of it."""
    first = text_of(row.at(0))
    if first[:1].isdigit():
        return False
    if first.startswith(("#", "%")) and not _FAULTS.fullmatch(first):
        return not row.numbers_at(places)
    return all(re.fullmatch(r"|[-=:_*]{2,}", text_of(cell)) for cell in row.cells[: max(places) + 1])


def _is_total(row: Row, first: Sequence[Row]) -> bool:
    """A pose may well be called "max", so such a word counts only where the `first` row has a number."""
    for place, cell in enumerate(row.cells if first else ()):
        if isinstance(cell, str) and cell[:1] > "9":
            label = text_of(cell).rstrip(":. ")
            is_label = is_number(first[0].at(place))
            if _STATISTICS.fullmatch(label) and is_label:
                return True
            if (found := _TOTALS.fullmatch(label)) and (is_label or found.end(2) == len(label)):
                return True
    return False


def names_a_statistic(row: Row) -> bool:
    """Tell whether a row has a label such as "Max", which a pose may have too."""
    return any(_STATISTICS.fullmatch(text_of(cell).rstrip(":. ")) for cell in row.cells)


def _is_footer(row: Row, places: Collection[int]) -> bool:
    """Tell words under the table from a last row that has a fault."""
    texts = [text_of(row.at(place)) for place in sorted(places)]
    if any(map(_FAULTS.fullmatch, texts)):
        return False
    if not row.numbers_at(places):
        return not any(re.match(r"[-+.,]?\d[^a-z]*$", text) for text in texts) and not is_number(row.at(0))
    return bool(re.search(r"[^\W\d]{3}", texts[0])) and not texts[-1]
