"""Run a macro API call as one undo step, echoed to the Python console and to a macro being recorded."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD
import FreeCADGui

from .transactions import undo_step


class Code(str):
    """Python source among a call's arguments. Any other value is quoted, so a user's text stays text."""

    def __repr__(self) -> str:
        return str(self)


def reference(obj: FreeCAD.DocumentObject) -> Code:
    """Return the source that names an object of the active document."""
    return Code(f"App.ActiveDocument.getObject({obj.Name!r})")


def call(function: str, *arguments: Any, **keywords: Any) -> Code:
    """Return the source of a call of the macro API."""
    words = [*map(ascii, arguments), *(f"{name}={value!a}" for name, value in keywords.items())]
    return Code(f"kinsyn.{function}({', '.join(words)})")


def run(document: FreeCAD.Document, title: str, source: Code) -> None:
    """Run a call on a document. An error leaves all as it was."""
    with echoed_step(document, title) as echo:
        echo(source)


@contextmanager
def echoed_step(document: FreeCAD.Document, title: str) -> Iterator[Callable[..., None]]:
    """Make one undo step, and give the function that runs its lines. An error leaves all as it was."""
    FreeCAD.setActiveDocument(document.Name)
    FreeCADGui.doCommand("import freecad_kinsyn as kinsyn")
    with undo_step(document, title):
        yield _echo


def _echo(*lines: Code) -> None:
    for line in lines:
        FreeCADGui.doCommand(str(line))
