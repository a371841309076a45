"""What FreeCAD calls as it starts, and when it is asked to open a design file.

Starting imports next to nothing: the rest waits for the workbench to be picked, or for a document that may need it.
"""

from __future__ import annotations

from importlib import import_module

import FreeCAD


class _Restorer:
    """Loads KinSyn once a document with a Python object is opened.

    FreeCAD restores no proxy from outside a Mod folder unless its module is loaded. And a driven Assembly, or an
    object that has lost its proxy, has none of KinSyn's that could start the observers.
    """

    is_waiting = True

    def slotCreatedObject(self, obj: FreeCAD.DocumentObject) -> None:
        if self.is_waiting and hasattr(obj, "Proxy") and obj.Document.Restoring:
            self.is_waiting = False
            import_module(".gui.view_providers" if FreeCAD.GuiUp else ".api.macro", __package__)
            import_module(".features.base.driving", __package__).watch_inputs()
            import_module(".gui.repairing" if FreeCAD.GuiUp else ".features.repair", __package__).watch_documents()


def start() -> None:
    """Add design files to File > Open and File > Import, and watch for documents. It is safe to call twice."""
    if __name__ not in FreeCAD.getImportType("json"):
        FreeCAD.addImportType("KinSyn design (*.json)", __name__)
        FreeCAD.addDocumentObserver(_Restorer())


def start_gui() -> None:
    """Add the workbench. It is safe to call twice."""
    from .gui.workbench import register

    register()


def open(path: str) -> FreeCAD.Document:
    """Open a design file in a new document."""
    from .files.disk import as_path

    document = FreeCAD.newDocument(as_path(path).stem)
    try:
        insert(path, document.Name)
    except Exception:
        FreeCAD.closeDocument(document.Name)
        raise
    return document


def insert(path: str, document: str) -> None:
    """Add a design file's mechanism to the document of that name, which is made if need be."""
    from .api.macro.documents import load

    load(path, document=FreeCAD.listDocuments().get(document) or FreeCAD.newDocument(document))
