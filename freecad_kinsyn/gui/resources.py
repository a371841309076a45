"""Where KinSyn's icons, manual and translations are."""

from __future__ import annotations

import os

_HERE = os.path.dirname(os.path.abspath(__file__))  # pathlib would add to FreeCAD's start-up
_PLACES = (os.path.normpath(os.path.join(_HERE, up)) for up in ("..", "../.."))
_ROOT = next(place for place in _PLACES if os.path.isdir(os.path.join(place, "icons")))
"""The package if pip installed it, and the folder round it in an addon."""

ICONS, MANUAL = os.path.join(_ROOT, "icons"), os.path.join(_ROOT, "docs")
TRANSLATIONS = os.path.join(_HERE, "translations")


def icon_path(name: str) -> str:
    """Return an icon's file."""
    return os.path.join(ICONS, f"{name}.svg")


def gallery_path(name: str) -> str:
    """Return the file of a picture in the gallery."""
    return os.path.join(MANUAL, "pictures", "gallery", f"{name}.png")
