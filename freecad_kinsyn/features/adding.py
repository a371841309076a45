"""Adding objects to a document so that one that fails leaves nothing behind."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..core.errors import InputError
from ..core.families.five_ss.design import FiveSs as FiveSsDesign
from ..core.families.four_bar.design import FourBar as FourBarDesign
from ..core.families.linkage.design import PlanarLinkage
from ..core.families.planar.design import PlanarDesign
from ..files.design import of_kind
from .base.actions import all_or_nothing, recompute
from .base.analysis import Analysis
from .base.feature import Values, proxy_of
from .base.mechanism import Mechanism
from .base.solver import Solver
from .base.table_field import sources_in
from .catalogue import MACHINES
from .five_ss import FiveSs
from .four_bar import FourBar
from .linkage import Linkage
from .planar import Planar

DESIGNS: dict[type[Mechanism], Any] = {
    **{kind: kind.FAMILY.design for kind in MACHINES},
    FiveSs: FiveSsDesign,
    Planar: PlanarDesign,
    FourBar: FourBarDesign,
    Linkage: PlanarLinkage,
}


def current_design(mechanism: FreeCAD.DocumentObject, kind: type[Mechanism] = Mechanism) -> Any:
    """Return a mechanism's design, with all that it follows up to date. Refuse any other kind of object."""
    proxy = proxy_of(mechanism, kind, kind.WORDS)
    if mechanism.ExpressionEngine or getattr(mechanism, "Sketch", None) or proxy.followed(mechanism):
        mechanism.Document.recompute([mechanism])
    return proxy.design(mechanism)


def add_mechanism(
    kind: type[Mechanism], start: Any, document: FreeCAD.Document | None, values: dict[str, Any]
) -> FreeCAD.DocumentObject:
    """Add a mechanism from a preset's name, a design or perhaps a sketch, changed by some values."""
    if kind in (FourBar, Linkage) and hasattr(start, "Geometry"):
        document = document or start.Document
    elif not isinstance(start, str):
        of_kind(DESIGNS[kind], start, "start")
    initial = kind.start_values(start)
    with all_or_nothing(document := _document(document)):
        return build_mechanism(kind.create_with(document, initial), values)


def build_mechanism(obj: FreeCAD.DocumentObject, values: dict[str, Any]) -> FreeCAD.DocumentObject:
    """Do a mechanism's `first_build`, and hide any sketch that it follows, as FreeCAD hides that of a pad."""
    if sketch := getattr(first_build(obj, values), "Sketch", None):
        sketch.Visibility = False
    return obj


def add_solver(
    kind: type[Solver], table: Any, document: FreeCAD.Document | None, values: Values, initial: Values | None = None
) -> FreeCAD.DocumentObject:
    """Add a synthesis of a table, in the document of any objects that the table comes from."""
    sources = sources_in(table)
    with all_or_nothing(document := _document(document or (sources[0].Document if sources else None))):
        obj = kind.create(document)
        obj.Proxy.store(obj, initial or {})
        return first_build(obj, values | ({} if table is None else {kind.TABLE.keyword: table}))


def _document(document: FreeCAD.Document | None) -> FreeCAD.Document:
    if document is not None and not hasattr(document, "addObject"):
        raise InputError(f"document: expected a FreeCAD document, got {document!r}")
    return document or FreeCAD.ActiveDocument or FreeCAD.newDocument()


def add_analysis(
    kind: type[Analysis], mechanism: FreeCAD.DocumentObject, values: dict[str, Any]
) -> FreeCAD.DocumentObject:
    """Add an object that follows a mechanism."""
    current_design(mechanism, kind.OF)
    with all_or_nothing(mechanism.Document):
        return first_build(kind.create_for(mechanism), values)


def first_build(obj: FreeCAD.DocumentObject, values: dict[str, Any]) -> FreeCAD.DocumentObject:
    """Build outside a recompute, where FreeCAD would log an error that the caller is about to get."""
    obj.Proxy.assign(obj, values)
    obj.Proxy.update(obj)
    finish(obj)
    return obj


def finish(obj: FreeCAD.DocumentObject) -> None:
    """Recompute an object, with whatever it then adds to its document."""
    recompute(obj)
    count = len(obj.Document.Objects)
    obj.Proxy.complete(obj)
    if len(obj.Document.Objects) > count:
        recompute(obj)
