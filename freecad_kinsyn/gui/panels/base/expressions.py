"""The expressions on the numbers of a panel's rows: what they give, and the macro lines that set them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import FreeCAD

from ....core.errors import InputError
from ....features.base.feature import Values
from ....features.base.fields import Field
from ...console import Code, reference
from ...widgets.rows import Row
from ...widgets.spin import check_typed
from ...words import tr, tr_field
from .addresses import differences
from .bindings import held


def expressions_of(obj: FreeCAD.DocumentObject) -> dict[str, str]:
    """Return the text of each of an object's expressions, by its path."""
    return dict(obj.ExpressionEngine)


def checked(field: Field, value: Any) -> Any:
    """Return a row's value as the field takes it."""
    return field.checked(check_typed(value, field.title))


def evaluate(obj: FreeCAD.DocumentObject, rows: Sequence[Row], values: Values) -> None:
    """Store some rows' values, with the numbers that their expressions now give.

    A recompute would do that too, but it would build the object and take a number in any unit.

    Raises
    ------
    InputError
        If an expression fails, or gives what could not have been typed into its row.
    """
    found: Values = {}

    def store(row: Row) -> None:
        key = row.field.keyword
        found[key] = checked(row.field, _value_of(obj, row, values[key]))
        obj.Proxy.store(obj, {key: found[key]})

    for _ in obj.ExpressionEngine:  # one may use another, and each round settles at least one more
        before = dict(found)
        for row in rows:
            with suppress(InputError):
                store(row)
        if found == before:
            break
    for row in rows:
        store(row)


def _value_of(obj: FreeCAD.DocumentObject, row: Row, value: Any) -> Any:
    if (value := held(obj, row.field, value)) is None:
        return None
    texts, numbers = expressions_of(obj), list(value) if isinstance(value, tuple) else [value]
    for index, (path, spin) in enumerate(row.numbers.items()):
        if path in texts:
            try:
                numbers[index] = spin.number_from(_result(obj, texts[path]))
            except InputError as error:
                raise InputError(f"{tr_field(row.field.title)} = {texts[path]}: {error}") from None
    return tuple(numbers) if isinstance(value, tuple) else numbers[0]


def _result(obj: FreeCAD.DocumentObject, text: str) -> FreeCAD.Units.Quantity:
    try:
        result = obj.evalExpression(text)
    except Exception as error:  # FreeCAD raises one of many kinds
        reason = error.args[0].get("sErrMsg", "") if error.args and isinstance(error.args[0], dict) else str(error)
        raise InputError(reason.partition("\n")[0].rstrip(".")) from None
    if not isinstance(result, (int, float, FreeCAD.Units.Quantity)):
        raise InputError(tr("expected a number, got {}", repr(result)))
    return FreeCAD.Units.Quantity(result)


def setting(obj: FreeCAD.DocumentObject, wanted: Mapping[str, str]) -> list[Code]:
    """Return the lines of a macro that leave an object with the wanted expressions and no others."""
    return [Code(f"{reference(obj)}.setExpression({path!a}, {text!a})") for path, text in differences(obj, wanted)]


def clearing(obj: FreeCAD.DocumentObject, changes: Values, wanted: Mapping[str, str]) -> list[Code]:
    """Return the lines that remove the expressions which are not wanted, or are in the way of a call's changes."""
    in_way = {path for field in obj.Proxy.FIELDS if field.keyword in changes for path in field.expressions(obj)}
    return setting(
        obj, {path: text for path, text in obj.ExpressionEngine if wanted.get(path) == text and path not in in_way}
    )
