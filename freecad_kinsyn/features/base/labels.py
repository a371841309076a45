"""Labels that are numbered only when another object really has them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

import FreeCAD

_PREFERENCES, _DUPLICATES = "User parameter:BaseApp/Preferences/Document", "DuplicateLabels"


def set_label(obj: FreeCAD.DocumentObject, label: str) -> None:
    """Give an object a label, with the lowest free number if the label is taken."""
    preferences = FreeCAD.ParamGet(_PREFERENCES)
    if not preferences.GetBool(_DUPLICATES, False):
        taken = {other.Label for other in obj.Document.Objects if other.Name != obj.Name}
        label = next(each for each in _numbered(label) if each not in taken)
    if obj.Label != label:
        obj.Label = label
    if obj.Label != label:
        # FreeCAD 1.1 never frees the label that an object had when its view provider was attached.
        preferences.SetBool(_DUPLICATES, True)
        try:
            obj.Label = label
        finally:
            preferences.SetBool(_DUPLICATES, False)


def _numbered(label: str) -> Iterator[str]:
    """Count as FreeCAD does, except after a digit, where it would turn a second "Type 1" into "Type 002"."""
    yield label
    for number in count(1):
        yield f"{label} ({number + 1})" if label[-1:].isdigit() else f"{label}{number:03}"
