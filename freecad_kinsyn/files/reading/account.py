"""Put into words how a table was read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby

from ...core.model.notations import POSITION, ROLL_PITCH_YAW
from ...core.tables import TIME, Column, Columns, Reading
from .rows import Body, Row
from .titles import Title
from .units import DIMENSIONS, USUAL, Unit

_MOST_LISTED = 6


class Account:
    """Gathers `notes` and `warnings` while a table is read, and by place any columns that are `added` to another."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.added: dict[int, Column] = {}

    def skipped(self, body: Body, annotated: Sequence[Row]) -> None:
        """Note the rows that are not read, and those with text beside the table."""
        for rows, kind in ((body.remarks, "remarks"), (body.totals, "totals"), (annotated, "notes at the side")):
            if rows:
                self.notes.append(f"skipped {kind}: {_listed(rows)}")
        if body.gaps:
            self.warnings.append(f"skipped for want of a pose: {_listed(body.gaps)}; the motion goes straight across")

    def meanings(self, titles: Sequence[Title], names: Columns, places: Mapping[str, int]) -> None:
        """Note the columns that are left at zero, the convention that the angles are taken in, and an unused time."""
        if set(names) <= set(POSITION) and (times := [title.text for title in titles if title.meaning == TIME]):
            self.warnings.append(f"{times[0]} is skipped, so the timing is free; give the crank's angles as input")
        if lacking := [name for name in names if name not in places]:
            self.notes.append(f"not given, and so zero: {', '.join(lacking)}")
        if any(name in places and name not in titles[places[name]].text.lower() for name in ROLL_PITCH_YAW):
            self.notes.append("the angles turn about the fixed x, y and z in that order, and are no rotation vector")

    def reading(self, titles: Sequence[str], places: Mapping[str, int], units: Mapping[str, Unit]) -> Reading:
        """Return it all, with what became of each column."""
        names, columns = {place: name for name, place in places.items()}, []
        for place, title in enumerate(titles):
            name = names.get(place, "")
            unit = units.get(name) or USUAL.get(DIMENSIONS.get(name, ""))
            column = Column(title, name, unit.symbol if unit else "", bool(unit) and name not in units)
            columns.append(self.added.get(place, column))
        while not columns[-1].title:
            columns.pop()
        return Reading(tuple(columns), tuple(self.notes), tuple(self.warnings))


def _listed(rows: Sequence[Row]) -> str:
    """Return the numbers of some rows, as in "rows 1 to 3, 9"."""
    numbers = sorted(row.number for row in rows)
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda each: each[1] - each[0])]
    words = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_LISTED]]
    more = sum(map(len, runs[_MOST_LISTED:]))
    return f"row{'s' * (len(rows) > 1)} {', '.join(words)}" + f" and {more} more" * bool(more)
