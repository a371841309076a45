"""What FreeCAD calls as it starts, and when it is asked to open a design file."""

from __future__ import annotations

from pathlib import Path

import FreeCAD

from . import macro  # with the features: FreeCAD restores only proxies whose modules it has loaded or trusts
from .files.design import DESIGN_FILES, read_design


def start() -> None:
    """Add design files to File > Open and File > Import. It is safe to call twice."""
    if __name__ not in FreeCAD.getImportType("json"):
        FreeCAD.addImportType(DESIGN_FILES, __name__)


def start_gui() -> None:
    """Add the workbench. It is safe to call twice."""
    from .gui.workbench import register

    register()


def open(path: str) -> FreeCAD.Document:
    """Open a design file in a new document."""
    read_design(path)  # so that a bad file leaves no empty document
    macro.load(path, document=(document := FreeCAD.newDocument(Path(path).stem)))
    return document


def insert(path: str, document: str) -> None:
    """Add a design file's mechanism to the document of that name, which is made if need be."""
    macro.load(path, document=FreeCAD.listDocuments().get(document) or FreeCAD.newDocument(document))
