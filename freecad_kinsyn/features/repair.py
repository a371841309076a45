"""Bring KinSyn's objects back to life in a document that a FreeCAD without KinSyn has saved.

That FreeCAD cannot restore the objects' proxies, and saves them without. Their properties survive, and so do their
names, which start with their kind's.
"""

from __future__ import annotations

import inspect
import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from string import digits

import FreeCAD

from ..core.errors import InputError
from .base.feature import LIFELESS, Feature, has_lost_proxy


def repair(document: FreeCAD.Document | None = None) -> list[FreeCAD.DocumentObject]:
    """Make the objects of a document that was saved without KinSyn follow changes again.

    This is one undo step. It includes a recompute, since inputs may have been changed meanwhile. An object that then
    fails is marked, as after any recompute.

    Parameters
    ----------
    document
        By default, the active one.

    Returns
    -------
    list of DocumentObject
        The objects that were mended.
    """
    document = FreeCAD.ActiveDocument if document is None else document
    if not isinstance(document, FreeCAD.Document):
        raise InputError(f"document: expected a FreeCAD document, got {document!r}")
    if lifeless := lifeless_objects(document):
        with _undo_step(document):
            for obj in lifeless:
                obj.Proxy = _kinds()[obj.Name.rstrip(digits)]()
            for obj in lifeless:  # only now, because an analysis's look asks for its mechanism's proxy
                obj.Proxy.onDocumentRestored(obj)
                obj.touch()
            document.recompute()
    return lifeless


def lifeless_objects(document: FreeCAD.Document) -> list[FreeCAD.DocumentObject]:
    """Return the objects that `repair` would mend."""
    return [obj for obj in document.Objects if has_lost_proxy(obj) and obj.Name.rstrip(digits) in _kinds()]


@cache
def watch_documents() -> None:
    """Warn whenever an object that needs a repair is recomputed. It is safe to call twice."""
    FreeCAD.addDocumentObserver(_RecomputeObserver())


class _RecomputeObserver:
    def slotRecomputedObject(self, obj: FreeCAD.DocumentObject) -> None:
        if has_lost_proxy(obj):
            FreeCAD.Console.PrintWarning(f"{obj.Label} {LIFELESS}\n")


@cache
def _kinds() -> dict[str, type[Feature]]:
    """Return every kind of object by the name that its objects start with."""
    modules = (f"{__package__}.{each.name}" for each in pkgutil.iter_modules(import_module(__package__).__path__))
    classes = (kind for name in modules for _, kind in inspect.getmembers(import_module(name), inspect.isclass))
    return {kind.NAME: kind for kind in classes if issubclass(kind, Feature) and "NAME" in vars(kind)}


@contextmanager
def _undo_step(document: FreeCAD.Document) -> Iterator[None]:
    """Open a transaction, unless the caller has."""
    if document.HasPendingTransaction or FreeCAD.getActiveTransaction():
        yield
        return
    document.openTransaction("Repair")
    try:
        yield
    finally:
        document.commitTransaction()
