"""Text in the user's language, and numbers in the user's units and with the user's decimal mark."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable

import FreeCAD
import FreeCADGui

from ..core.errors import InputError
from .qt import QtCore
from .resources import TRANSLATIONS

FreeCADGui.addLanguagePath(TRANSLATIONS)
FreeCADGui.updateLocale()

_THIN, _UNBROKEN = "\N{NARROW NO-BREAK SPACE}", "\N{NO-BREAK SPACE}"


def tr(text: str, *values: object) -> str:
    """Translate a literal, which is how ``scripts/extract-strings`` finds it, and fill in its braces."""
    translated: str = QtCore.QCoreApplication.translate("KinSyn", text)
    return translated.format(*values) if values else translated


def tr_field(text: str) -> str:
    """Translate a field's title, tooltip, hint or choice. FreeCAD's property editor looks in the same place."""
    return str(QtCore.QCoreApplication.translate("App::Property", text)) if text else ""


def sentence(message: Exception | str) -> str:
    """Return a message with a capital and a full stop, unless it starts with a file's name.

    A keyword at its start, such as ``rod_length``, is spelled as its row's title is.
    """
    text = re.sub(r"^[a-z]\w*(?=: )", lambda keyword: keyword[0].replace("_", " "), str(message))
    return text if os.sep in text.partition(":")[0] else f"{text[:1].upper()}{text[1:]}."


def length_unit() -> tuple[str, float]:
    """Return the unit that FreeCAD shows the size of a part in, and its millimetres."""
    _, millimetres, unit = FreeCAD.Units.Quantity(100, "mm").getUserPreferred()
    return {'"': "in", "'": "ft"}.get(unit, unit), millimetres


def volume_unit() -> tuple[str, float]:
    """Return the unit of the volumes in a table, and its cubic millimetres."""
    unit, side = ("cm", 10.0) if length_unit()[0] == "mm" else length_unit()
    return f"{unit}³", side**3


def marked(text: str) -> str:
    """Give the numbers in some text the decimal mark in use. With a comma, semicolons then part them."""
    if (mark := str(QtCore.QLocale().decimalPoint())) == ".":
        return text
    return re.sub(r"(?<=\d)\.(?=\d)", mark, re.sub(r"(?<=\d), (?=-?\d)", "; ", text))


def number(value: float, decimals: int = 2) -> str:
    """Return a number, which is never minus zero."""
    return marked(f"{round(value, decimals) + 0.0:.{decimals}f}")


def figures(value: float, count: int = 4) -> str:
    """Return a number to some significant figures, with thin spaces between thousands."""
    decimals = count - 1 - math.floor(math.log10(abs(value))) if value else 0
    return marked(f"{round(value, decimals):,.{max(decimals, 0)}f}".replace(",", _THIN))


def degrees(value: float, decimals: int = 2) -> str:
    """Return an angle."""
    return f"{number(value, decimals)}°"


def length(value: float, with_unit: bool = True) -> str:
    """Return millimetres in the `length_unit`, to about a hundredth of one."""
    unit, scale = length_unit()
    return number(value / scale, 2 + round(math.log10(scale))) + f"{_UNBROKEN}{unit}" * with_unit


def area(value: float, count: int = 4, with_unit: bool = True) -> str:
    """Return square millimetres to some significant figures."""
    unit, scale = length_unit()
    return figures(value / scale**2, count) + f"{_UNBROKEN}{unit}²" * with_unit


def volume(value: float, count: int = 4) -> str:
    """Return cubic millimetres to some significant figures."""
    unit, scale = length_unit()
    return f"{figures(value / scale**3, count)}{_UNBROKEN}{unit}³"


def place(point: Iterable[float]) -> str:
    """Return coordinates in brackets."""
    between = ", " if marked("0.0") == "0.0" else "; "
    return f"({between.join(length(each, False) for each in point)}){_UNBROKEN}{length_unit()[0]}"


def joint_value(value: float, slides: bool) -> str:
    """Return a slide's millimetres or a pin's degrees."""
    return length(value) if slides else degrees(value)


def finding(text: str) -> str:
    """Return words of the core's, which are English and metric. A lone length is converted, and a distance away."""
    if (alone := re.fullmatch(r"(-?[\d.]+(?:e[+-]\d+)?) mm", text)) and (unit := length_unit())[1] != 1:
        return marked(f"{float(alone[1]) / unit[1]:.5g} {unit[0]}")
    if (distance := re.fullmatch(r"(.*, )(-?[\d.]+) mm away", text)) and length_unit()[1] != 1:
        return f"{distance[1]}{length(float(distance[2]))} away"
    return marked(text)


def with_decimal_point(text: str) -> str:
    """Return typed text with points for decimal commas. Refuse a mark that may just as well part thousands."""
    other = "," if marked("0.0") == "0.0" else "."
    if re.search(rf"(?<![\d.,])[1-9]\d{{0,2}}[{other}]\d{{3}}(?!\d)", text):
        raise InputError(f"the {other!r} in {text!r} may mark decimals or thousands; write {marked('1234.5')}")
    return text.replace(",", ".")


def typed_number(text: str) -> float | str:
    """Return a number as people type it, or else the text, for a field's own check to name."""
    try:
        return float(with_decimal_point(text).replace("\N{MINUS SIGN}", "-"))
    except (ValueError, InputError):
        return text
