"""The macro API's functions that work on FreeCAD documents.

Keywords are the objects' properties in snake case, and ``label``. Lengths are millimetres and angles
degrees; FreeCAD quantities are accepted too. A ``make_`` function that raises leaves nothing behind.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCAD

from .core.errors import InputError
from .core.spatial.rus import RusDesign
from .core.spatial.rus_presets import PRESETS, find_preset
from .features.actions import all_or_nothing, export_objects, recompute
from .features.feature import proxy_of
from .features.follower import Follower
from .features.rus import Rus
from .features.rus_fields import design_values, preset_values
from .features.vertex_spaces import VertexSpaces
from .features.workspace import Workspace
from .files.design import read_design, write_design
from .files.disk import PathLike, as_path


def make_rus(
    start: str | RusDesign = PRESETS[0].name, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a 6-RUS to a document: the active one, or a new one if there is none.

    `start` is a preset's name or a design from `read_design`. The keywords change it.

    Raises
    ------
    InputError, UnreachableError
    """
    if isinstance(start, RusDesign):
        label, initial = start.name or "6-RUS", design_values(start)
    else:
        preset = find_preset(start)
        label, initial = preset.name, preset_values(preset)
    if document is not None and not hasattr(document, "addObject"):
        raise InputError(f"document: expected a FreeCAD document, got {document!r}")
    document = document or FreeCAD.ActiveDocument or FreeCAD.newDocument()
    with all_or_nothing(document):
        obj = Rus.create(document)
        obj.Proxy.store(obj, initial)
        return _first_build(obj, {"label": label} | values)


def make_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a mechanism's workspace at an orientation, as checked solids.

    Raises
    ------
    InputError, EmptyWorkspaceError, CheckError, JobError, CancelledError
    """
    return _make_follower(Workspace, mechanism, values)


def make_vertex_spaces(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the tori that the legs sweep at an orientation, whose common part is the workspace."""
    return _make_follower(VertexSpaces, mechanism, values)


def edit(obj: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Change an object's inputs, recompute its document, and return it.

    A value of the wrong kind changes nothing. If the values are well formed but the object fails, as
    with a pose out of reach, it keeps them and is marked, and the error is raised.
    """
    proxy_of(obj).assign(obj, values)
    recompute(obj)
    return obj


def load(path: PathLike, *, document: FreeCAD.Document | None = None, **values: Any) -> FreeCAD.DocumentObject:
    """Add the mechanism of a design file to a document, as `make_rus` does."""
    design = read_design(path)
    return make_rus(design, document=document, **{"label": design.name or as_path(path).stem} | values)


def save(mechanism: FreeCAD.DocumentObject, path: PathLike) -> None:
    """Write a mechanism's dimensions, leg by leg, as a design file."""
    write_design(design_of(mechanism), path)


def design_of(mechanism: FreeCAD.DocumentObject) -> RusDesign:
    """Return a mechanism's design, for `solve_poses` and `measure_workspace`."""
    proxy: Rus = proxy_of(mechanism, Rus, "a 6-RUS")
    if mechanism.ExpressionEngine:
        mechanism.Document.recompute([mechanism])
    return proxy.design(mechanism)


def export(objects: FreeCAD.DocumentObject | Iterable[FreeCAD.DocumentObject], path: PathLike) -> None:
    """Write mechanisms, workspaces and vertex spaces to one STEP file, with names and colours.

    The file is read back first. If a solid differs, `CheckError` is raised and nothing is written.
    """
    export_objects(list(objects) if isinstance(objects, Iterable) and not isinstance(objects, str) else [objects], path)


def _make_follower(
    kind: type[Follower], mechanism: FreeCAD.DocumentObject, values: dict[str, Any]
) -> FreeCAD.DocumentObject:
    design_of(mechanism)  # refuses anything but a 6-RUS, and brings its expressions up to date
    with all_or_nothing(mechanism.Document):
        return _first_build(kind.create_for(mechanism), values)


def _first_build(obj: FreeCAD.DocumentObject, values: dict[str, Any]) -> FreeCAD.DocumentObject:
    """Build outside a recompute, where FreeCAD would log an error that the caller is about to get."""
    obj.Proxy.assign(obj, values)
    obj.Proxy.update(obj)
    recompute(obj)
    return obj
