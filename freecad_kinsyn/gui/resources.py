"""Where KinSyn's icons and translations are."""

from __future__ import annotations

import os

_HERE = os.path.dirname(os.path.abspath(__file__))  # pathlib would add to FreeCAD's start-up
_PLACES = (os.path.normpath(os.path.join(_HERE, up, "icons")) for up in ("..", "../.."))

ICONS = next(filter(os.path.isdir, _PLACES))
"""Inside the package if pip installed it, and beside it in an addon."""

TRANSLATIONS = os.path.join(_HERE, "translations")


def icon_path(name: str) -> str:
    """Return an icon's file."""
    return os.path.join(ICONS, f"{name}.svg")
