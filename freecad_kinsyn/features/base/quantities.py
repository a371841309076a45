"""Numbers that come with a unit, as text or as FreeCAD's quantities."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from typing import Any

import FreeCAD

from ...core.errors import InputError

KNOWN_UNITS = {
    "": "a number without a unit",
    "%": "a percentage",
    "mm": "a length, such as 20 mm or 0.75 in",
    "deg/s²": "an angular acceleration, such as 300 deg/s² or 5 rad/s²",
    "N mm/deg": "a turning stiffness, such as 200 N mm/deg or 10 N m/rad",
    "deg": "an angle, such as 30 deg or 0.5 rad",
    "deg/s": "a turning speed, such as 45 rpm, 90 deg/s or 2 rad/s",
    "mm/s": "a sliding speed, such as 50 mm/s, 3 m/min or 2 in/s",
    "N": "a force, such as 20 N or 5 lbf",
    "N mm": "a moment, such as 500 N mm or 0.5 N m",
    "N/mm": "a stiffness, such as 2 N/mm or 10 lbf/in",
    "N s/mm": "a damping, such as 0.1 N s/mm or 100 N s/m",
    "kg": "a mass, such as 0.5 kg, 20 g or 2 lb",
    "kg mm²": "a moment of inertia, such as 20 kg mm² or 5 g cm²",
    "kg/m³": "a density, such as 2700 kg/m³ or 7.85 g/cm³",
    "mm/s²": "an acceleration, such as 9807 mm/s² or 9.81 m/s²",
    "s": "a time, such as 2 s",
    "Hz": "a frequency, such as 5 Hz",
}
"""What an error message asks for, by the unit that KinSyn counts in."""

_IN_EXPRESSIONS = str.maketrans({" ": " * 1 ", "/": " / 1 ", "²": "^2", "³": "^3"})
_VECTOR_CALL = re.compile(r"vector\(|create\(<<vector>>; *")

# What people write and FreeCAD's parser does not know, in words that it does.
_SPELLINGS = {
    r"(?i)(.+?) *(rpm|r(ev)?/min)$": r"(\1)*6 deg/s",
    r"(?i)(.+?) *(rps|r(ev)?/s)$": r"(\1)*360 deg/s",
    r"(N|lbf)[ ·]?(mm|cm|m|in|ft)\b": r"\1*\2",
    r"\b(N|lbf)[ ·]?s\b": r"\1*s",
    r"(kg|g|lb)[ ·](mm|cm|m|in)": r"\1*\2",
    "²": "^2",
    "³": "^3",
    "\N{MINUS SIGN}": "-",
}
# The parser passes over what is in square brackets, and stops without a word at a letter that it does not know.
_READABLE = re.compile(r"(?=.*(\d|pi))[-+*/^(). \dA-Za-z'\"°µ\N{PRIME}\N{DOUBLE PRIME}]+", re.ASCII)


def in_unit(value: Any, unit: str, bare: float = 1.0) -> float:
    """Return a quantity, or text such as "45 rpm", as a number of some unit.

    Parameters
    ----------
    value
    unit
        One of the `KNOWN_UNITS`.
    bare
        How many of that unit a 1 without any stands for.

    Raises
    ------
    InputError
        If its unit is unknown, or measures something else.
    """
    quantity = _parsed(value.strip().removesuffix("%" if unit == "%" else "")) if isinstance(value, str) else value
    if quantity is not None and quantity.Unit == FreeCAD.Units.Unit():
        return float(quantity.Value) * bare
    one = _parsed(f"1 {unit}")
    if quantity is None or one is None or quantity.Unit != one.Unit:
        raise InputError(f"expected {KNOWN_UNITS[unit]}, got {str(value)!r}")
    return float(f"{quantity.Value / one.Value:.15g}")


def one_of(unit: str) -> str:
    """Return 1 of a known unit as a factor in an expression, where each part of a unit needs a number of its own."""
    return f"(1 {unit.translate(_IN_EXPRESSIONS)})"


def quantities_in(obj: FreeCAD.DocumentObject, text: str, result: Any) -> list[FreeCAD.Units.Quantity]:
    """Return the quantities with units in the `result` of an expression's `text`.

    A vector drops the units of its coordinates, so a call that makes one is worked out again as a list.
    """
    if isinstance(result, FreeCAD.Vector) and _VECTOR_CALL.match(text):
        with suppress(Exception):  # the expression goes on after the call
            result = obj.evalExpression(_VECTOR_CALL.sub("list(", text, count=1))
    listed = result if isinstance(result, list) else [result]
    return [each for each in listed if isinstance(each, FreeCAD.Units.Quantity) and each.Unit != FreeCAD.Units.Unit()]


def stored_number(result: FreeCAD.Units.Quantity, unit: str) -> float:
    """Return what FreeCAD stores of an expression's result, in a property that counts in some unit.

    Raises
    ------
    InputError
        If the result measures something else, or if FreeCAD stores another number than is meant, as 15000 for 15 N.
    """
    stored = float(result.Value)
    if not math.isclose(in_unit(result, unit), stored, rel_tol=1e-13):
        raise InputError(f"this field holds a plain number of {unit}, so divide the expression by {one_of(unit)}")
    return stored


def _parsed(text: str) -> FreeCAD.Units.Quantity | None:
    for pattern, spelling in _SPELLINGS.items():
        text = re.sub(pattern, spelling, text)
    if not _READABLE.fullmatch(text):
        return None
    try:
        quantity = FreeCAD.Units.Quantity(text)
    except (ValueError, ArithmeticError, RuntimeError):
        return None
    return quantity if math.isfinite(quantity.Value) else None
