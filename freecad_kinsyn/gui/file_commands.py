"""What the commands that read and write files do."""

from __future__ import annotations

import FreeCADGui

from ..core.errors import InputError
from ..features.base.actions import recompute
from ..features.base.feature import has_proxy
from ..features.base.mechanism import Mechanism
from ..features.base.movement import Movement
from ..features.simulators import without_material
from ..files.simulators import is_for_simulator
from .console import call, reference, run
from .scene.camera import frame_view
from .selection import Objects, active_document, all_ours, chosen_mechanism, selected
from .widgets.dialogs import (
    DESIGN_FILES,
    DRAWING_FILES,
    FIRMWARE_FILES,
    REPORT_FILES,
    SIMULATOR_FILES,
    STEP_FILES,
    ask_for_density,
    ask_to_open,
    ask_to_save,
    ask_to_save_as,
    result_files,
)
from .widgets.firmware_dialog import ask_for_calibration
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
    """Write the selected objects, or else those on show. If one alone is a mechanism, that may go to a simulator."""
    if not (objects := selected() or _shown([obj for obj in all_ours() if obj.Proxy.IN_STEP])):
        raise InputError(tr("there are no solids to export; make a mechanism first"))
    mechanisms = [obj for obj in objects if has_proxy(obj, Mechanism)]
    kinds = STEP_FILES + f";;{SIMULATOR_FILES}" * (len(mechanisms) == 1)
    if not (path := _ask(objects, kinds, (objects[0] if len(objects) == 1 else objects[0].Document).Label, "step")):
        return
    if not is_for_simulator(path):
        _export(objects, path)
        _report(tr("Wrote {} and read it back", path))
    elif (density := _density(mechanisms)) is not None:
        _export(mechanisms, path, **{"density": density} if density else {})
        _report(tr("Wrote {}", path))


def export_drawing() -> None:
    """Write the selected objects that have a drawing; or else the results on show or, without any, the mechanisms."""
    if not (drawn := [obj for obj in _offering("drawing", all_ours()) if obj.Proxy.IN_STEP]):
        raise InputError(tr("there is nothing to draw; make a mechanism, sections, a planar workspace or loci first"))
    results = [obj for obj in drawn if not has_proxy(obj, Mechanism)]
    objects = _offering("drawing", selected()) or _shown(results or drawn)
    if path := _ask(objects, DRAWING_FILES, objects[-1].Label, "dxf"):
        _export(objects, path)


def export_results() -> None:
    """Write the results of the selected object that has some, or else of the newest. A list of parts comes last."""
    newest = sorted(all_ours(), key=lambda obj: not has_proxy(obj, Mechanism))[::-1]
    if not (tabled := [obj for obj in selected() + newest if obj.Proxy.result_kinds()]):
        raise InputError(tr("there is no table to export; make a trajectory, a motion, a data sheet or sections first"))
    suffixes = (obj := tabled[0]).Proxy.result_kinds()
    kinds = result_files(suffixes) + f";;{FIRMWARE_FILES}" * has_proxy(obj, Movement)
    path, kind = ask_to_save_as(tr("Export the table or the plot"), kinds, obj.Label, suffixes[0])
    if path and kind != FIRMWARE_FILES:
        run(obj.Document, tr("Export"), call("export", reference(obj), path))
    elif path:
        recompute(obj)
        if keywords := ask_for_calibration(obj):
            run(obj.Document, tr("Export"), call("export_firmware_table", reference(obj), path, **keywords))
            _report(tr("Wrote {}", path))


def export_design_report() -> None:
    """Write the selected mechanism, or else the newest, with all of its analyses."""
    if (mechanism := chosen_mechanism()) is None:
        raise InputError(tr("there is nothing to report on; make a mechanism first"))
    if path := _ask([mechanism], REPORT_FILES, mechanism.Label, "html"):
        _export([mechanism], path)
        _report(tr("Wrote {}", path))


def _offering(export: str, objects: Objects) -> Objects:
    return [obj for obj in objects if obj.Proxy.offers(export)]


def _shown(objects: Objects) -> Objects:
    return [obj for obj in objects if obj.Visibility] or objects


def _density(mechanisms: Objects) -> float | None:
    """Ask for that of the moving parts without a material. Return 0 if none is needed or given, and None to cancel."""
    parts = [label for mechanism in mechanisms for label in without_material(mechanism)]
    return ask_for_density(parts) if parts else 0


def _ask(objects: Objects, kinds: str, name: str, suffix: str) -> str:
    return ask_to_save(tr("Export {}", ", ".join(obj.Label for obj in objects)), kinds, name, suffix)


def _export(objects: Objects, path: str, **keywords: float) -> None:
    run(objects[0].Document, tr("Export"), call("export", list(map(reference, objects)), path, **keywords))


def _report(text: str) -> None:
    FreeCADGui.getMainWindow().statusBar().showMessage(text, 10_000)
