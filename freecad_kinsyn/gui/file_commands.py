"""What the commands that read and write files do."""

from __future__ import annotations

import FreeCADGui

from ..core.errors import InputError
from ..features.base.feature import has_proxy
from ..features.base.mechanism import Mechanism
from .console import call, reference, run
from .scene.camera import frame_view
from .selection import Objects, active_document, all_ours, chosen_mechanism, selected
from .widgets.dialogs import DESIGN_FILES, DRAWING_FILES, STEP_FILES, ask_to_open, ask_to_save, ask_to_save_results
from .words import tr


def load_design() -> None:
    """Make a mechanism from a design file."""
    if path := ask_to_open(tr("Load a design"), DESIGN_FILES):
        run(document := active_document(), tr("Load design"), call("load", path))
        frame_view(document)


def save_design() -> None:
    """Write the chosen mechanism's design file."""
    if (mechanism := chosen_mechanism()) is None:
        raise InputError(tr("there is no mechanism to save; make one first"))
    if path := ask_to_save(tr("Save the design"), DESIGN_FILES, mechanism.Label, "json"):
        run(mechanism.Document, tr("Save design"), call("save", reference(mechanism), path))


def export_step() -> None:
    """Write the selected objects, or else those on show."""
    if not (objects := selected() or _shown([obj for obj in all_ours() if obj.Proxy.IN_STEP])):
        raise InputError(tr("there are no solids to export; make a mechanism first"))
    if path := _export(objects, STEP_FILES, (objects[0] if len(objects) == 1 else objects[0].Document).Label, "step"):
        FreeCADGui.getMainWindow().statusBar().showMessage(tr("Wrote {} and read it back", path), 10_000)


def export_drawing() -> None:
    """Write the selected objects that have a drawing; or else the results on show or, without any, the mechanisms."""
    if not (drawn := [obj for obj in _offering("drawing", all_ours()) if obj.Proxy.IN_STEP]):
        raise InputError(tr("there is nothing to draw; make a mechanism, sections, a planar workspace or loci first"))
    results = [obj for obj in drawn if not has_proxy(obj, Mechanism)]
    objects = _offering("drawing", selected()) or _shown(results or drawn)
    _export(objects, DRAWING_FILES, objects[-1].Label, "dxf")


def export_results() -> None:
    """Write the results of the selected object that has some, or else of the newest. A list of parts comes last."""
    newest = sorted(all_ours(), key=lambda obj: not has_proxy(obj, Mechanism))[::-1]
    if not (tabled := [obj for obj in selected() + newest if obj.Proxy.result_kinds()]):
        raise InputError(tr("there is no table to export; make a trajectory, a motion, a data sheet or sections first"))
    if path := ask_to_save_results((obj := tabled[0]).Label, obj.Proxy.result_kinds()):
        run(obj.Document, tr("Export"), call("export", reference(obj), path))


def _offering(export: str, objects: Objects) -> Objects:
    return [obj for obj in objects if obj.Proxy.offers(export)]


def _shown(objects: Objects) -> Objects:
    return [obj for obj in objects if obj.Visibility] or objects


def _export(objects: Objects, kinds: str, name: str, suffix: str) -> str:
    if path := ask_to_save(tr("Export {}", ", ".join(obj.Label for obj in objects)), kinds, name, suffix):
        run(objects[0].Document, tr("Export"), call("export", list(map(reference, objects)), path))
    return path
