"""A field for nested lists and dictionaries, which a document keeps as JSON text."""

from __future__ import annotations

import json
import reprlib
from typing import Any

import FreeCAD
import numpy as np

from ...core.errors import InputError
from .fields import Field


class JsonField(Field):
    """Its kind is `Kind.TEXT`, and its value is None while it is empty. What the entries mean is not checked here."""

    def read(self, obj: FreeCAD.DocumentObject) -> Any:
        """Text that is no JSON is returned as it is, for `checked` to refuse."""
        text = getattr(obj, self.name)
        try:
            return json.loads(text or "null")
        except (ValueError, RecursionError):
            return text

    def write(self, obj: FreeCAD.DocumentObject, value: Any) -> None:
        if value != self.read(obj):
            setattr(obj, self.name, json.dumps(value, ensure_ascii=False) if value else "")

    def checked(self, value: Any) -> Any:
        try:
            if value is None or isinstance(value, (dict, list, tuple)):
                return json.loads(json.dumps(value, allow_nan=False, default=_listed)) or None
        except (TypeError, ValueError, RecursionError):
            pass
        raise InputError(
            f"{self.keyword}: expected lists and dictionaries of numbers and names, got {reprlib.repr(value)}"
        )


def _listed(value: Any) -> Any:
    if not isinstance(value, (FreeCAD.Vector, np.ndarray, np.number)):
        raise TypeError(value)
    return np.array(value).tolist()
