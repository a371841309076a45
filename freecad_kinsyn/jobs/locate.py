"""Find a program that can run Python with FreeCAD's modules."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from ..core.errors import JobError

VARIABLE = "KINSYN_FREECAD"
PREFERENCES, PROGRAM = "User parameter:BaseApp/Preferences/Mod/KinSyn", "Program"
_NAMES = ("freecadcmd", "FreeCADCmd", "freecadcmd-python3")


def find_freecad() -> str:
    """Return the path of FreeCAD's command-line program: the one that the user names, or the nearest."""
    freecad = sys.modules.get("FreeCAD")
    preferred = freecad and freecad.ParamGet(PREFERENCES).GetString(PROGRAM).strip(' "')
    for where, chosen in {VARIABLE: os.environ.get(VARIABLE), "FreeCADCmd in KinSyn's preferences": preferred}.items():
        if chosen:
            if found := shutil.which(chosen):
                return found
            raise JobError(f"{where}: {chosen} is not a program")
    for folder in _folders():
        for name in _NAMES:
            if found := shutil.which(name, path=folder):
                return found
    raise JobError(f"FreeCAD was not found; install it, or set {VARIABLE} to the path of its freecadcmd")


def _folders() -> Iterator[str]:
    """Yield the running FreeCAD's folders first, so that the child is of the same version."""
    if freecad := sys.modules.get("FreeCAD"):
        yield str(Path(freecad.getHomePath(), "bin"))
        yield str(Path(sys.executable).parent)
    yield os.environ.get("PATH", os.defpath)
    yield from ("/usr/lib/freecad/bin", "/Applications/FreeCAD.app/Contents/Resources/bin")
    if programs := os.environ.get("PROGRAMFILES"):
        yield from map(str, sorted(Path(programs).glob("FreeCAD*/bin"), reverse=True))
