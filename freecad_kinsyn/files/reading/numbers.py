"""Cells as numbers, with either decimal mark, marks of thousands, units, and dates and times of day."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from ...core.errors import InputError
from ...core.values import as_number
from .units import DIMENSIONS, UNITS, Unit

_PLAIN = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?)\s*(\D*)")
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([.,'\u2019 \u00a0\u2009\u202f])\d{3}(?:\2\d{3})*(?:(?!\2)[.,]\d+)?)\s*(\D*)")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1.370 is a little over one, or over a thousand
_MOMENT = re.compile(
    r"(?:(\d{4})[-/.](\d\d)[-/.](\d\d)[t ])?"  # the date
    r"(?:(\d{1,3}):|(?=.*[.,]))(\d\d?):(\d\d(?:[.,]\d+)?)"  # without hours, only a fraction shows which the seconds are
    r" ?(?:z|utc|([-+]\d\d):?(\d\d))?"
)
_LONGEST_CELL = 400
_OTHER_MARK = {".": ",", ",": "."}


def text_of(cell: Any) -> str:
    """Return a cell as text in lower case."""
    return "" if cell is None else str(cell).strip().lower().replace("\N{MINUS SIGN}", "-")


def is_number(cell: Any) -> bool:
    """Tell whether a cell looks like a number, or like a time of day."""
    if len(text := text_of(cell)) > _LONGEST_CELL:
        return False
    if found := _PLAIN.fullmatch(text) or _GROUPED.fullmatch(text):
        return found[found.re.groups] in ("", *UNITS)
    return bool(_MOMENT.fullmatch(text))


def seconds_at(cell: Any) -> Decimal | None:
    """Return the seconds since 1970 of an ISO date and time, those since midnight of a time of day, or None."""
    if ":" not in (text := text_of(cell)[:_LONGEST_CELL]) or not (found := _MOMENT.fullmatch(text)):
        return None
    *day, hours, minutes, seconds, zone_hours, zone_minutes = found.groups()
    try:
        days = (date(*map(int, day)) - date(1970, 1, 1)).days if day[0] else 0
    except ValueError:
        return None
    ahead = int(zone_hours) * 60 + int(zone_hours[0] + zone_minutes) if zone_hours else 0
    return 60 * (60 * (24 * days + int(hours or 0)) + int(minutes) - ahead) + Decimal(seconds.replace(",", "."))


class Numbers:
    """Reads one table's cells. A mark before three digits may set off thousands, so the other cells must settle it.

    `delimiter` is that of the table's file, if it has one.
    """

    def __init__(self, cells: Iterable[Any], delimiter: str) -> None:
        self._decimal_marks: set[str] = set()
        self._thousands_marks: set[str] = set()
        has_whole = has_comma = False
        for text in map(text_of, (cell for cell in cells if isinstance(cell, str) and len(cell) <= _LONGEST_CELL)):
            if found := _PLAIN.fullmatch(text):
                mark = "." if "." in found[1] else "," if "," in found[1] else ""
                has_whole, has_comma = has_whole or not mark, has_comma or mark == ","
                if mark and mark not in self._decimal_marks and not _EITHER.fullmatch(found[1]):
                    self._decimal_marks.add(mark)
            elif found := _GROUPED.fullmatch(text):
                self._thousands_marks.add(found[2])
                self._decimal_marks |= {mark for mark in ".," if mark in found[1] and mark != found[2]}
        if not self._decimal_marks:
            if delimiter == ";" and has_comma:
                self._decimal_marks = {","}
            elif not (has_whole and delimiter in (";", "\t")):
                self._decimal_marks = {"."}

    def read(self, cell: Any, name: str) -> tuple[Any, Unit | None]:
        """Return a cell's number, as text that Python reads if it was text, and the unit that follows it."""
        if not (text := text_of(cell)):
            raise InputError(f"{name}: expected a number, got an empty cell")
        if isinstance(cell, str) and len(cell) <= _LONGEST_CELL:
            found = _PLAIN.fullmatch(text) or _GROUPED.fullmatch(text)
            suffix = found[found.re.groups] if found else ""
            if found and (not suffix or (suffix in UNITS and UNITS[suffix].dimension == DIMENSIONS.get(name))):
                digits = found[1].replace(found[2], "") if found.re is _GROUPED else self._settled(found[1], name)
                return digits.replace(",", "."), UNITS.get(suffix)
        as_number(cell, name, 1e30)
        return cell, None

    def _settled(self, digits: str, name: str) -> str:
        """Take out a mark that sets off thousands."""
        if digits[-4:-3] not in _OTHER_MARK or not _EITHER.fullmatch(digits):
            return digits
        mark = digits[-4]
        if mark in self._thousands_marks and mark not in self._decimal_marks:
            return digits.replace(mark, "")
        if self._decimal_marks != {mark} or mark in self._thousands_marks:
            raise InputError(
                f"{name}: cannot tell whether the {mark!r} in {digits!r} marks decimals or thousands; save the table "
                f"without marks of thousands, or write this as {digits.replace(mark, '')} or as {digits}0"
            )
        return digits
