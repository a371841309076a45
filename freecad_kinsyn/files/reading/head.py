"""Find where a table starts: the header among the top rows, or the first numbers if the user gives the header."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise
from typing import Any, NamedTuple

from ...core.errors import InputError
from ...core.tables import TIME, Contents
from ...core.values import as_text
from .header import CURE, titles_of
from .numbers import is_number, text_of
from .rows import Row
from .titles import OTHER, Likeness, Title

HEADER_WITHIN = 50
"""How many rows from the top the header may be, comments aside."""

_MOST_COMMENTS, _WIDEST_SEARCHED, _ROWS_LOOKED_AT = 1000, 200, 8
_AND_THE_REST = ("...", "…")


@dataclass(frozen=True)
class Head:
    """A table's titles, with the top rows above and below them.

    Attributes
    ----------
    row
        The file's own header, if it has one.
    is_given
        The titles are the user's.
    is_open_ended
        The user has said to skip all further columns.
    """

    titles: list[Title]
    above: list[Row]
    row: Row | None
    below: list[Row]
    is_given: bool = False
    is_open_ended: bool = False

    @property
    def where(self) -> str:
        """The start of a message about the titles."""
        return "columns: " if self.is_given or self.row is None else f"row {self.row.number}: "

    @property
    def written(self) -> list[str]:
        """What the file calls each column, or else what the user does."""
        own = [] if self.row is None else self.row.texts
        return [own[place] if place < len(own) and own[place] else each.text for place, each in enumerate(self.titles)]

    @cached_property
    def blanks(self) -> list[int]:
        """The places without a title, but for a margin on the left."""
        first = next(place for place, title in enumerate(self.titles) if title.text)
        return [place for place, title in enumerate(self.titles) if place > first and not title.text]

    def numeric_places(self) -> list[int]:
        """Return the places of the columns that hold numbers, even in brackets, but for one that counts the rows."""
        rows = _plain(self.below)
        counts = [int(text) for row in rows if re.fullmatch(r"\d{1,9}", text := text_of(row.at(0)))]
        is_counter = len(counts) > 2 and counts == list(range(counts[0], counts[0] + len(counts))) and counts[0] < 2
        return [
            place
            for place in range(is_counter, len(self.titles))
            if any(re.match(r"[\[(<\s]*[-+]?[.,]?\d", text_of(row.at(place))) for row in rows)
        ]


class Fit(NamedTuple):
    """How well some titles suit the rows below them. The greater is the better header."""

    with_numbers: int = 0
    known: int = 0
    same_width: bool = False
    is_no_comment: bool = False


def top_of(rows: Iterable[Row]) -> list[Row]:
    """Take the rows in which to look for a header."""
    top, count = [], 0
    for row in rows:
        top.append(row)
        count += not row.is_comment
        if count > HEADER_WITHIN or len(top) > _MOST_COMMENTS:
            break
    return top


def fit_of(top: Sequence[Row], contents: Contents, columns: Any = None) -> Fit:
    """Return how well the best header, or the given one, suits the top rows."""
    return _best_header(top, contents)[0] if columns is None else _fit(_given(columns, contents), top, contents)


def head_of(top: list[Row], contents: Contents, columns: Any = None) -> Head:
    """Split the top rows at the header. `columns` replaces or supplies it."""
    if not (plain := [row for row in top if not row.is_comment]):
        raise InputError(f"expected a table of {contents.name}, got an empty file")
    fit, index = _best_header(top, contents)
    if columns is not None:
        return _under_given_titles(top, _given(columns, contents), index if fit.known else None, contents)
    if not fit.known:
        numbered = next((row for row in plain if 2 * row.numbers_at(range(row.width)) > row.width), plain[0])
        if (first := plain[max(plain.index(numbered) - 1, 0)]) is numbered and first.numbers_at(range(first.width)):
            example = ",".join(contents.layouts[0])
            raise InputError(f"row {first.number}: expected a header such as {example}, got numbers; {CURE}")
        index = top.index(first)
    above = top[index - 1].texts if index and not top[index - 1].is_comment else []
    titles = _without_durations(titles_of(top[index].texts, contents, above), _plain(top[index + 1 :]))
    return Head(titles, top[:index], top[index], top[index + 1 :])


def _without_durations(titles: list[Title], rows: Sequence[Row]) -> list[Title]:
    """Take a title such as "cycle time" for the time only if its first numbers rise."""

    def rises(place: int) -> bool:
        cells = [text_of(row.at(place)) for row in rows if is_number(row.at(place))]
        numbers = [float(cell.replace(",", ".")) for cell in cells if re.fullmatch(r"-?\d+([.,]\d*)?", cell)]
        return bool(cells) and all(earlier < later for earlier, later in pairwise(numbers))

    return [
        title._replace(meaning=OTHER)
        if (title.meaning, title.likeness) == (TIME, Likeness.QUALIFIED)
        and "stamp" not in title.text.lower()
        and not rises(place)
        else title
        for place, title in enumerate(titles)
    ]


def _given(columns: Any, contents: Contents) -> list[Title]:
    """Return the titles of a header that is given as text, or as a list of titles."""
    if not isinstance(columns, (list, tuple)):
        text = as_text(columns, "columns").strip()
        columns = re.split(r"[,;\t]" if re.search(r"[,;\t]", text) else r"\s+(?![\s(\[])", text)
    return titles_of([as_text(each, "columns").strip() or OTHER for each in columns], contents)


def _under_given_titles(top: list[Row], titles: list[Title], own: int | None, contents: Contents) -> Head:
    """Skip the file's `own` header, and any other rows before the numbers."""
    places = [place for place, title in enumerate(titles) if title.meaning in contents.known]

    def has_numbers(row: Row) -> bool:
        texts = list(filter(None, row.texts))
        counts_columns = row is top[0] and len(texts) > 3 and texts == list(map(str, range(len(texts))))  # as pandas
        return 2 * row.numbers_at(places) > len(places) and not counts_columns

    if own is not None and has_numbers(top[own]):
        own = None
    start = next((index for index, row in enumerate(top) if (own is None or index > own) and has_numbers(row)), None)
    if start is None:
        start = 0 if own is None else own + 1
    is_open_ended = bool(titles) and titles[-1].text in _AND_THE_REST
    above = [row for index, row in enumerate(top[:start]) if index != own]
    titles = titles[: len(titles) - is_open_ended]
    return Head(titles, above, None if own is None else top[own], top[start:], True, is_open_ended)


def _best_header(top: Sequence[Row], contents: Contents) -> tuple[Fit, int]:
    """Return the fit and the index of the row that is most like a header. A comment must be as wide as the numbers."""

    def fit(index: int) -> Fit:
        texts = ["" if is_number(text) else text for text in top[index].texts[:_WIDEST_SEARCHED]]
        found = _fit(titles_of(texts, contents), _plain(top[index + 1 :]), contents)
        if top[index].is_comment:
            return found._replace(is_no_comment=False) if found.same_width and found.with_numbers else Fit()
        return found

    return max(((fit(index), index) for index in range(len(top))), key=lambda each: each[0], default=(Fit(), 0))


def _plain(rows: Iterable[Row]) -> list[Row]:
    """Return the first few rows that are no comments."""
    return list(islice((row for row in rows if not row.is_comment), _ROWS_LOOKED_AT))


def _fit(titles: Sequence[Title], below: Sequence[Row], contents: Contents) -> Fit:
    places = {title.meaning: place for place, title in enumerate(titles) if title.meaning in contents.known}.values()
    if not places:
        return Fit()
    width = max(place for place, title in enumerate(titles, 1) if title.text)
    count, same_width = max(((row.numbers_at(places), row.width == width) for row in below), default=(0, False))
    return Fit(count, len(places), same_width, True)
