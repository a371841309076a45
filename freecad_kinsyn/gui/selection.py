"""What a command is to work on."""

from __future__ import annotations

from collections.abc import Callable

import FreeCAD
import FreeCADGui

from ..features.base.feature import has_proxy
from ..features.base.mechanism import Mechanism

Objects = list[FreeCAD.DocumentObject]


def active_document() -> FreeCAD.Document:
    """Return the active document, which is made if need be."""
    if FreeCAD.ActiveDocument is None:
        FreeCADGui.doCommand("App.newDocument()")
    return FreeCAD.ActiveDocument


def all_ours() -> Objects:
    """Return the active document's KinSyn objects."""
    return list(filter(has_proxy, FreeCAD.ActiveDocument.Objects)) if FreeCAD.ActiveDocument else []


def selected() -> Objects:
    """Return the selected KinSyn objects. A link stands for its mechanism."""
    chosen = FreeCADGui.Selection.getSelection()
    owners = (obj.getParentGeoFeatureGroup() if hasattr(obj, "LinkName") else obj for obj in chosen)
    return list(filter(has_proxy, dict.fromkeys(owners)))


def selected_parts() -> Objects:
    """Return the selected objects that are the user's own."""
    return [obj for obj in FreeCADGui.Selection.getSelection() if not (has_proxy(obj) or hasattr(obj, "LinkName"))]


def chosen_mechanism(
    kind: type[Mechanism] = Mechanism, suits: Callable[[FreeCAD.DocumentObject], bool] = lambda _: True
) -> FreeCAD.DocumentObject | None:
    """Return the mechanism of a kind that the selection belongs to or, failing that, the newest that `suits`."""
    owners = [getattr(getattr(obj, "Loci", obj), "Mechanism", obj) for obj in selected()]
    return next((obj for obj in owners + list(filter(suits, all_ours()[::-1])) if has_proxy(obj, kind)), None)


def selected_sources() -> Objects:
    """Return the selected spreadsheet, or the other selected objects that have a placement, in the order of picking."""
    chosen = [obj for obj in FreeCADGui.Selection.getSelection() if not has_proxy(obj)]
    sheets = [obj for obj in chosen if obj.TypeId == "Spreadsheet::Sheet"]
    return sheets[:1] or [obj for obj in chosen if hasattr(obj, "Placement")]


def picked_element(
    top: FreeCAD.DocumentObject, path: str, whole_sketch: bool = True
) -> tuple[FreeCAD.DocumentObject, str]:
    """Return the innermost object on a selection's path that is where the user sees it, and the rest of the path.

    What is inside a link is seen where the link puts it. A sketch's line or point may stand for the
    `whole_sketch`.
    """
    *names, element = (each for each in path.split(".") if not each.startswith(";"))  # without FreeCAD's mapped names
    leaf = top.getSubObject("".join(f"{name}." for name in names), retType=1)
    if (
        whole_sketch
        and element.startswith(("Edge", "Vertex"))
        and leaf.getLinkedObject().isDerivedFrom("Part::Part2DObject")
    ):
        element = ""
    while names and not top.hasExtension("App::LinkBaseExtension"):
        top = top.getSubObject(f"{names.pop(0)}.", retType=1)
    return top, ".".join([*names, element])
