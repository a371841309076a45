"""Tell the user of expressions and writes that have no effect, because their property is idle.

A property is idle while it is no input: it does not apply, or it is worked out from others. An idle property may keep
its expression, so that switching a definition back and forth loses nothing. Once that expression gives a new value, the
object no longer shows what the user has asked for, and it fails.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import FreeCAD

from ...core.errors import InputError
from .fields import Kind, internal_field

BINDINGS = internal_field("Bindings", Kind.TEXTS, tooltip="What each expression last gave an input")

_NUMBER = re.compile(r"\d+\.?\d*(?:e[-+]?\d+)?")


class Edits:
    """The changes that others have made to one object's properties since it was last built."""

    def __init__(self) -> None:
        self.names: set[str] = set()
        self._warned: set[str] = set()

    def check(self, obj: FreeCAD.DocumentObject, idle: Mapping[str, str], results: Mapping[str, Any]) -> None:
        """Warn of those that have no effect, and then forget them.

        Parameters
        ----------
        obj
        idle
            Why each idle property is so, by its name.
        results
            The object's `expression_results`.

        Raises
        ------
        InputError
            If the expression of an idle property gives a new value.
        """
        edited, self.names = self.names, set()
        bound = bound_properties(obj)
        for name in sorted(edited & idle.keys() - bound):
            _warn(obj, f"setting {name} has no effect, because it {idle[name]}")
        for name in sorted(edited - idle.keys()):
            if getattr(obj, f"Use{name}", True) is False:
                _warn(obj, f"setting {name} has no effect until Use{name} is true")

        before = dict(entry.split("=", 1) for entry in BINDINGS.read(obj))
        kept, ignored = {}, []
        for path, result in results.items():
            name, value = property_of(path), _spelt(result)
            kept[path] = before.get(path, "" if name in edited else value) if name in idle else value
            if kept[path] != value:
                ignored.append(name)
        _record(obj, kept)

        unused = bound & idle.keys()
        for name in sorted(unused - self._warned - set(ignored)):
            _warn(obj, _complaint(name, idle[name]))
        self._warned = unused
        if ignored:
            raise InputError(_complaint(ignored[0], idle[ignored[0]]))


def expression_results(obj: FreeCAD.DocumentObject) -> dict[str, Any]:
    """Ask FreeCAD what each expression gives, by its path. The property has lost the unit, and may be overwritten."""
    results = {}
    for path, expression in obj.ExpressionEngine:
        try:
            results[path] = obj.evalExpression(expression)
        except Exception:  # FreeCAD marks the object itself, with the reason
            continue
    return results


def property_of(path: str) -> str:
    """Return the name of the property that an expression's path, such as ".Force.z", leads into."""
    return re.split(r"[.\[]", path.lstrip("."))[0]


def bound_properties(obj: FreeCAD.DocumentObject) -> set[str]:
    """Return the names of the properties that an expression sets, in whole or in part."""
    return {property_of(path) for path, _ in obj.ExpressionEngine}


def accept_bindings(obj: FreeCAD.DocumentObject) -> None:
    """Take the present values of an object's expressions as those that it was built from."""
    _record(obj, {path: _spelt(result) for path, result in expression_results(obj).items()})


def _record(obj: FreeCAD.DocumentObject, values: Mapping[str, str]) -> None:
    BINDINGS.write(obj, tuple(f"{path}={value}" for path, value in values.items()))


def _spelt(value: Any) -> str:
    """Return a value as text, with its numbers rounded so that it survives saving the document."""
    return _NUMBER.sub(lambda number: f"{round(float(number[0]), 9):.12g}", str(getattr(value, "Value", value)))


def _complaint(name: str, reason: str) -> str:
    return f"the expression of {name} has no effect, because {name} {reason}; remove it, or bind an input instead"


def _warn(obj: FreeCAD.DocumentObject, text: str) -> None:
    FreeCAD.Console.PrintWarning(f"{obj.Label}: {text}\n")
