"""The inputs that the user has bound to an expression, whose values no panel may change."""

from __future__ import annotations

import re
from typing import Any

import FreeCAD

from ....core.errors import InputError
from ....features.base.feature import Values
from ....features.base.fields import Field
from ...widgets.rows import coordinate_paths
from ...words import tr, tr_field


def is_bound(obj: FreeCAD.DocumentObject, field: Field) -> bool:
    """Tell whether an expression sets a field, a part of it, or the switch that says whether it applies."""
    return any(re.match(rf"\.?(Use)?{field.name}\b", path) for path, _ in obj.ExpressionEngine)


def held(obj: FreeCAD.DocumentObject, field: Field, wanted: Any) -> Any:
    """Return a wanted value, but with the object's own wherever an expression sets it."""
    paths, present = {path for path, _ in obj.ExpressionEngine}, field.read(obj)
    if not is_bound(obj, field) or (present is None and f"Use{field.name}" not in paths):
        return wanted
    coordinates = coordinate_paths(field)
    if wanted is None or present is None or paths.isdisjoint(coordinates):
        return present
    own = {index: present[index] for index, path in enumerate(coordinates) if path in paths}
    return tuple((dict(enumerate(wanted)) | own).values())


def bound_inputs(obj: FreeCAD.DocumentObject, choices: Values) -> list[Field]:
    """Return the bound fields among those that are inputs once some choices are made."""
    return [field for field in obj.Proxy.inputs(obj, choices) if is_bound(obj, field)] if obj.ExpressionEngine else []


def check_still_inputs(obj: FreeCAD.DocumentObject, before: Values, after: Values) -> None:
    """Refuse a change of the choices with which a bound input would no longer count."""
    still = bound_inputs(obj, after)
    if idle := [field for field in bound_inputs(obj, before) if field not in still]:
        raise InputError(tr("this would override the expression that sets {}; discard it first", titles(idle)))


def titles(fields: list[Field]) -> str:
    """Return the titles of some fields as a list in words."""
    return ", ".join(tr_field(field.title) for field in fields)
