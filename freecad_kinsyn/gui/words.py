"""Text in the user's language, and numbers in the user's units and with the user's decimal mark."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Iterable

import FreeCAD
import FreeCADGui
import numpy as np

from ..core.errors import InputError
from .qt import QtCore
from .resources import TRANSLATIONS

FreeCADGui.addLanguagePath(TRANSLATIONS)
FreeCADGui.updateLocale()

_THIN, _UNBROKEN = "\N{NARROW NO-BREAK SPACE}", "\N{NO-BREAK SPACE}"
_NEGLIGIBLE = 0.001  # millimetres or degrees


def tr(text: str, *values: object) -> str:
    """Translate a literal, which is how ``scripts/extract-strings`` finds it, and fill in its braces."""
    translated: str = QtCore.QCoreApplication.translate("KinSyn", text)
    return translated.format(*values) if values else translated


_PLAIN_CHOICES = {
    "planar-4R": tr("four-bar (planar-4R)"),
    "spherical-4R": tr("four-bar on a sphere (spherical-4R)"),
    "SS": tr("Rod (SS)"),
    "ES": tr("Shoe on the base (ES)"),
    "SE": tr("Shoe on the platform (SE)"),
}
"""What a panel calls the choices that documents and design files store in the papers' shorthand."""


def tr_field(text: str) -> str:
    """Translate a field's title, tooltip, hint or choice. FreeCAD's property editor looks in the same place."""
    if text in _PLAIN_CHOICES:
        return _PLAIN_CHOICES[text]
    return str(QtCore.QCoreApplication.translate("App::Property", text)) if text else ""


def sentence(message: Exception | str) -> str:
    """Return a message with a capital and a full stop, unless it starts with a file's name.

    Keywords at its start, such as ``rod_length``, are spelled as their rows' titles are.
    """
    text = re.sub(r"^([a-z]\w*( and [a-z]\w*)?: )+", lambda keywords: keywords[0].replace("_", " "), str(message))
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


def digits(value: float, count: int = 7) -> str:
    """Return a number to at most some significant figures, with no exponent and no dust of rounding."""
    return marked(_positional(round(value, 9), count))


def rounded_alike(value: float, decimals: int, judge: Callable[[float], object]) -> float:
    """Round a figure, but never to one that is judged otherwise. So a load of 100.04 % does not become 100.0 %."""
    nearest = round(value, decimals)
    if judge(nearest) == judge(value):
        return nearest
    return round(nearest + math.copysign(10.0**-decimals, value - nearest), decimals)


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


def miss(value: float, is_length: bool = True) -> str:
    """Return an error, in millimetres or else degrees, to what matters. It is 0 only if it is the dust of rounding."""
    unit, scale = length_unit() if is_length else ("°", 1.0)
    unit, value = _UNBROKEN * is_length + unit, round(value, 8)
    if 0 < value < _NEGLIGIBLE:
        return tr("under {}", digits(_NEGLIGIBLE / scale, 1) + unit)
    return digits(value / scale, 2 if value < 1 else 3) + unit


def margin(value: float, slides: bool) -> str:
    """Return what is left to a limit, as `joint_value` does, but with the decimals that it takes to show its sign."""
    if not 1e-9 < abs(value) < 0.02:
        return joint_value(value, slides)
    unit, scale = length_unit() if slides else ("°", 1.0)
    return figures(value / scale, 1) + _UNBROKEN * slides + unit


def shortened(text: str) -> str:
    """Round the numbers in words of the core's to two decimals, or to four figures if they are under 10."""

    def short(found: re.Match[str]) -> str:
        return _positional(value, 4) if (value := float(found[0])) < 10 else _positional(round(value, 2), 15)

    return re.sub(r"\d+\.\d{3,}(?![\de])", short, text)


def finding(text: str) -> str:
    """Return words of the core's, which are English and metric, without exponents.

    A lone length is converted, and a distance away.
    """
    text = re.sub(r"(?<![\w.-])\d(\.\d+)?e-\d\d(?=°| mm\b| RMS)", f"under {_NEGLIGIBLE}", text)
    text = re.sub(r"within .*", lambda bounds: bounds[0].replace(f"under {_NEGLIGIBLE}", str(_NEGLIGIBLE)), text)
    text = re.sub(r"(?<![\w.])\d(\.\d+)?e[+-]\d\d\b", lambda found: _positional(float(found[0]), 7), text)
    if (alone := re.fullmatch(r"(-?[\d.]+) mm", text)) and (unit := length_unit())[1] != 1:
        return f"{digits(float(alone[1]) / unit[1], 5)} {unit[0]}"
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


def _positional(value: float, count: int) -> str:
    return np.format_float_positional(value + 0.0, count, fractional=False, trim="-")
