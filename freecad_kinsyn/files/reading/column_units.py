"""Find each column's unit: in its title, in a row above or below that, or in a remark on the whole table."""

from __future__ import annotations

import math
import re
import reprlib
from collections.abc import Mapping, Sequence

import numpy as np

from ...core.errors import InputError
from ...core.model.notations import ROLL_PITCH_YAW
from ...core.tables import TIME, Contents
from ...core.values import Floats
from .account import Account
from .head import Head
from .numbers import text_of
from .rows import Row
from .units import ANGLE, DIMENSIONS, LENGTH, NO_UNIT, UNITS, UNSIZED, USUAL, Unit, units_declared, units_mentioned

_LEAST_USUAL_TURN = 1.0  # degrees


class ColumnUnits:
    """The units of the columns at some `places`.

    Attributes
    ----------
    named
        Those that the table names, by column. The others are millimetres, degrees and seconds.
    above, below
        The head's rows, without those of units.
    """

    def __init__(self, head: Head, places: Mapping[str, int], account: Account) -> None:
        self._places, self._account, self._titles = places, account, head.titles
        self.named: dict[str, Unit] = {}
        for name, place in places.items():
            self._take(name, head.titles[place].unit, head.where[:-2])
        self._given = set(self.named) if head.is_given else set()
        self.above, self.below = list(head.above), list(head.below)
        for row in head.above:
            if self._take_row(row, least=2):
                self.above.remove(row)
                self._spread(units_declared(" ".join(row.texts)), row, strictly=False)
        if self.below and (set(self.below[0].texts) == {"-"} or self._take_row(self.below[0], least=1)):
            del self.below[0]
        if head.is_given and head.row is not None:
            self._doubt_replaced(head.row)

    def size(self, name: str) -> float:
        """Return the millimetres, degrees or seconds in a column's unit."""
        return self.named[name].size if name in self.named else 1.0

    def take_remarks(self, remarks: Sequence[Row]) -> None:
        """Give the columns without a unit that of a remark. One with a number may be about something else."""
        for row in remarks:
            text = " ".join(row.texts)
            self._spread(units_declared(text), row)
            if not re.search(r"\d", text):
                self._spread(units_mentioned(text), row)
            elif unused := [unit.symbol for unit in units_mentioned(text) if unit.size != 1 and self._lacking(unit)]:
                self._account.warnings.append(
                    f"row {row.number} mentions {unused[0]}; if that is a column's unit, name it"
                )

    def take_from_cells(self, units: Mapping[str, Unit]) -> None:
        """Record the units that follow some numbers."""
        self.named = {**units, **self.named}

    def doubt(self, columns: Mapping[str, Floats], contents: Contents) -> None:
        """Warn where a column that names no unit seems to be in another than the usual one."""
        for dimension in (LENGTH, ANGLE):
            others = {name: unit for name, unit in self.named.items() if unit.dimension == dimension and unit.size != 1}
            if others and (lacking := self._lacking(USUAL[dimension])):
                (name, unit), usual = others.popitem(), USUAL[dimension].symbol
                self._account.warnings.append(f"{name} is in {unit.symbol}, but {lacking[0]} is taken to be in {usual}")
        for name, place in self._places.items():
            hints = [UNITS[word] for word in self._titles[place].owner if word in UNITS and word != "in"]
            if hint := next((each for each in hints if each.size != 1 and name in self._lacking(each)), None):
                self._account.warnings.append(
                    f"{self._titles[place].text} may be in {hint.symbol}; if so, name the unit"
                )
                break
        spans = [np.ptp(columns[name]) for name in self._lacking(USUAL[LENGTH])]
        if 0 < (span := math.hypot(*spans)) < contents.least_span:
            self._account.warnings.append(
                f"the {contents.name} span only {span:.2g} mm; if they are metres, name the unit: (m)"
            )
        if "x" in columns and "input" in self._lacking(USUAL[ANGLE]) and 0 < (span := np.ptp(columns["input"])) < 7:
            self._account.warnings.append(
                f"the inputs span only {span:.2g}°; if they are radians, name the unit: (rad)"
            )
        turns = [columns[name] for name in self._lacking(USUAL[ANGLE]) if name in ("angle", "tilt", *ROLL_PITCH_YAW)]
        if turns and 0 < (most := np.abs(turns).max()) < _LEAST_USUAL_TURN:
            self._account.warnings.append(f"no angle is over {most:.2g}°; if they are radians, name the unit: (rad)")

    def _lacking(self, unit: Unit) -> list[str]:
        """Return the columns that could be in a unit, and have none yet."""
        return [name for name in self._places if DIMENSIONS.get(name) == unit.dimension and name not in self.named]

    def _take(self, name: str, word: str, where: str) -> None:
        if word in NO_UNIT:
            return
        if word not in UNITS or UNITS[word].dimension != DIMENSIONS.get(name):
            expected = f"a unit such as {USUAL[DIMENSIONS[name]].symbol}" if name in DIMENSIONS else "no unit"
            raise InputError(f"{where}, column {name}: expected {expected}, got {reprlib.repr(word)}")
        if (before := self.named.setdefault(name, UNITS[word])) != UNITS[word]:
            raise InputError(f"{where}, column {name}: expected one unit, got {before.symbol} and {word}")

    def _take_row(self, row: Row, least: int) -> bool:
        """Take a row that has at `least` so many units over or under the columns, and no more words than units."""
        words = {name: text_of(row.at(place)).strip("()[] ") for name, place in self._places.items()}
        count = sum(word in UNITS or word in UNSIZED for word in words.values())
        others = [word for word in words.values() if word not in (*UNITS, *UNSIZED, *NO_UNIT)]
        if count < max(min(least, len(words)), len(others)) or not all(map(str.isalpha, others)):
            return False
        for name in self._places:
            if name not in self._given:
                self._take(name, words[name], f"row {row.number}")
        return True

    def _spread(self, units: set[Unit], row: Row, strictly: bool = True) -> None:
        """Give some units to all the columns that lack one."""
        for dimension in (LENGTH, ANGLE, TIME):
            choices = sorted(unit for unit in units if unit.dimension == dimension)
            if not choices or not (lacking := self._lacking(choices[0])):
                continue
            if len(choices) == 1:
                self.named |= dict.fromkeys(lacking, choices[0])
                self._account.notes.append(f"row {row.number} gives the unit {choices[0].symbol}")
            elif strictly:
                either = " or ".join(unit.symbol for unit in choices)
                raise InputError(f"row {row.number}: cannot tell whether {lacking[0]} is in {either}; name its unit")

    def _doubt_replaced(self, header: Row) -> None:
        """Warn where the user's title drops a unit that the file's names."""
        for name, place in self._places.items():
            for unit in units_mentioned(text_of(header.at(place))):
                if unit.size != 1 and name in self._lacking(unit):
                    self._account.warnings.append(
                        f"the file's header gives {name} in {unit.symbol}, but yours does not"
                    )
