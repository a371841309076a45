"""Change, copy, save and export the objects of a document."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import FreeCAD

from ...core.errors import InputError
from ...core.model.family import Layout
from ...features.adding import DESIGNS, add_mechanism, current_design, finish
from ...features.assembly import add_assembly
from ...features.base.actions import add_spreadsheet, all_or_nothing, export_objects, recompute
from ...features.base.feature import has_proxy, proxy_of
from ...features.base.machine import Machine
from ...features.design_report import is_design_report, write_design_report
from ...features.repair import repair as repair
from ...features.requirement import Requirement
from ...features.simulators import export_for_simulator
from ...features.updating import update_copy
from ...files.design import Design, read_design, write_design
from ...files.disk import PathLike, as_path
from ...files.requirement import write_requirement
from ...files.simulators import is_for_simulator


def edit(obj: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Change an object's inputs, and recompute its document.

    A value of the wrong kind changes nothing. If the values are well formed but the object fails, as with a pose out of
    reach, it keeps them and is marked, and the error is raised. Only its own error is raised: a workspace that becomes
    empty when its mechanism changes is marked, and raises when it is edited or exported.

    Parameters
    ----------
    obj
        Any of KinSyn's objects.
    **values
        The properties to change.

    Returns
    -------
    DocumentObject
        The object.
    """
    proxy_of(obj).assign(obj, values)
    finish(obj)
    return obj


def update(copy: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Bring a copy up to date with its original; see docs/synthesis.md#parts-that-are-out-of-date.

    Parameters
    ----------
    copy
        The result of `make_part` or of `make_assembly`.

    Returns
    -------
    DocumentObject
        The copy.
    """
    update_copy(copy)
    return copy


def load(path: PathLike, *, document: FreeCAD.Document | None = None, **values: Any) -> FreeCAD.DocumentObject:
    """Add the mechanism of a design file to a document.

    Parameters
    ----------
    path
        A design file; see docs/design-files.md.
    document
        By default the active one, or a new one if there is none.
    **values
        Properties that differ from those in the file.

    Returns
    -------
    DocumentObject
        The mechanism.
    """
    design = read_design(path)
    kind = next(kind for kind, its_design in DESIGNS.items() if isinstance(design, its_design))
    return add_mechanism(kind, design, document, {"label": design.name or as_path(path).stem} | values)


def save(mechanism: FreeCAD.DocumentObject, path: PathLike) -> None:
    """Write a design file or a requirement file; see docs/design-files.md.

    A design file holds the dimensions leg by leg, and no layout numbers. A planar manipulator's pose, or a four-bar's
    input, becomes its home.

    Parameters
    ----------
    mechanism
        A mechanism, or a requirement.
    path
        The file to write.
    """
    if has_proxy(mechanism, Requirement):
        return write_requirement(mechanism.Proxy.saved(mechanism), path)
    return write_design(design_of(mechanism), path)


def design_of(mechanism: FreeCAD.DocumentObject) -> Design:
    """Return a mechanism's design, for the functions that need no FreeCAD.

    Parameters
    ----------
    mechanism
        A mechanism in a document.

    Returns
    -------
    Design
        As for `read_design`.
    """
    design: Design = current_design(mechanism)
    return design


def layout_of(mechanism: FreeCAD.DocumentObject) -> Layout:
    """Return the few numbers from which a symmetric machine is made.

    Parameters
    ----------
    mechanism
        A spatial machine that is defined by its layout.

    Returns
    -------
    Layout
        For `study_layouts` and `size_layout`.
    """
    current_design(mechanism, Machine)
    layout: Layout = mechanism.Proxy.layout(mechanism.Proxy.values(mechanism))
    return layout


def make_spreadsheet(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Add a spreadsheet with a copy of an object's table.

    Parameters
    ----------
    obj
        Any object that exports as CSV.

    Returns
    -------
    DocumentObject
        The spreadsheet.
    """
    recompute(obj)
    with all_or_nothing(obj.Document):
        return add_spreadsheet(obj)


def make_assembly(mechanism: FreeCAD.DocumentObject, *, driven: bool = False) -> FreeCAD.DocumentObject:
    """Add a copy of a mechanism as a native Assembly, which works without KinSyn.

    See docs/assembly.md. It needs FreeCAD 1.0 or later.

    Parameters
    ----------
    mechanism
        Any mechanism.
    driven
        Make each input a fixed joint with an ``Input`` property to set. Otherwise the inputs are free to drag.

    Returns
    -------
    DocumentObject
        The Assembly.

    Raises
    ------
    InputError, UnreachableError, CheckError
    """
    return add_assembly(mechanism, driven)


def export(
    objects: FreeCAD.DocumentObject | Iterable[FreeCAD.DocumentObject],
    path: PathLike,
    *,
    density: float | None = None,
    masses: Mapping[str, Any] | None = None,
) -> None:
    """Write objects to a file, in the format that its suffix names.

    A STEP file is read back first, and is not written if a solid differs.

    Parameters
    ----------
    objects
        One object or several.
    path
        ``.step`` or ``.stp`` takes any objects, with their names and colours. ``.dxf`` or ``.svg`` takes planar results
        and flat parts. One object gives its table as ``.csv``, its plot as ``.png``, ``.svg`` or ``.pdf``, its report
        as ``.txt``, a singularity surface as ``.stl`` and a motion as ``.gif``. One mechanism gives a model for a
        simulator as ``.urdf`` or, in MJCF, as ``.xml``, and a design report with all its analyses as ``.html``; see
        docs/hand-off.md.
    density
        For a simulator: of the solids that have no material, in kg/m³. By default, that of the mechanism's Loads
        object.
    masses
        For a simulator: by a link's name, its kilograms, or its ``mass``, ``centre`` and ``inertia`` in its own frame.
        By default, those of the mechanism's Loads object.

    Raises
    ------
    InputError, CheckError
    """
    listed = list(objects) if isinstance(objects, Iterable) and not isinstance(objects, str) else [objects]
    if is_for_simulator(path):
        return export_for_simulator(listed, path, density, masses)
    if density is not None or masses is not None:
        raise InputError("density and masses apply only to a .urdf or an .xml file")
    return write_design_report(listed, path) if is_design_report(path) else export_objects(listed, path)
