"""Add hexapods, deltas and other spatial machines to a document, and their workspaces and data sheets."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCAD

from ...core.errors import InputError
from ...core.families.catalogue import find_preset
from ...core.families.rotobot.design import Rotobot as RotobotDesign
from ...core.families.rus.design import RusDesign
from ...core.families.rus.presets import PRESETS
from ...core.families.zero_torsion.design import ZeroTorsion as ZeroTorsionDesign
from ...core.families.zero_torsion.types import ZERO_TORSION_PRESETS
from ...core.model.platform import Platform
from ...features.adding import add_analysis, add_mechanism, current_design, first_build
from ...features.base.actions import all_or_nothing
from ...features.base.machine import Machine
from ...features.catalogue import machine_for
from ...features.comparison import Comparison
from ...features.data_sheet import DataSheet
from ...features.domes import Domes
from ...features.edges import WorkspaceEdges
from ...features.orientation import OrientationWorkspace
from ...features.rotobot import Rotobot
from ...features.rus import Rus
from ...features.sections import Sections
from ...features.singular_surface import SingularSurface
from ...features.tilt_map import TiltMap
from ...features.vertex_spaces import VertexSpaces
from ...features.workspace import Workspace
from ...features.zero_torsion import ZeroTorsion
from ...files.design import of_kind


def make_machine(
    start: str | Platform, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a hexapod, a delta or any other spatial machine to a document.

    Parameters
    ----------
    start
        A preset's name, a type's name such as "6-UPS" or "linear-delta", or a design.
    document
        By default the active one, or a new one if there is none.
    **values
        Properties that differ from those of `start`; see docs/hexapods.md. Giving ``motors`` poses it by its motors.

    Returns
    -------
    DocumentObject
        The machine.

    Raises
    ------
    InputError, UnreachableError
    """
    if isinstance(start, str):
        kind, start = machine_for((preset := find_preset(start)).design), preset.name
    else:
        kind = machine_for(of_kind(Platform, start, "start"))
    implied = {"driven_by": "Motors"} if "motors" in values else {}
    if kind is ZeroTorsion:
        return make_zero_torsion(start, document=document, **implied | values)  # type: ignore[arg-type]
    return add_mechanism(kind, start, document, implied | values)


def make_rus(
    start: str | RusDesign = PRESETS[0].name, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a hexapod on cranks, a 6-RUS, to a document.

    Parameters
    ----------
    start
        A preset's name or a design. By default, "Desktop servo".
    document
        By default the active one, or a new one if there is none.
    **values
        Properties that differ from those of `start`; see docs/hexapods.md#6-rus.

    Returns
    -------
    DocumentObject
        The machine.

    Raises
    ------
    InputError, UnreachableError
    """
    return add_mechanism(Rus, start, document, values)


def make_rotobot(
    start: str | RotobotDesign = "Hexel", *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a Rotobot, whose six sliders share a circular rail, to a document.

    Parameters
    ----------
    start
        A preset's name or a design.
    document
        By default the active one, or a new one if there is none.
    **values
        Properties that differ from those of `start`; see docs/platforms.md#rotobot.

    Returns
    -------
    DocumentObject
        The machine.
    """
    return add_mechanism(Rotobot, start, document, values)


def make_zero_torsion(
    start: str | ZeroTorsionDesign = ZERO_TORSION_PRESETS[0], *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a platform that rises and tilts on three legs to a document. It starts at home.

    Parameters
    ----------
    start
        A type's name or a design. By default, "3-RPS".
    document
        By default the active one, or a new one if there is none.
    **values
        Properties that differ from those of `start`; see docs/platforms.md#zero-torsion-platforms.

    Returns
    -------
    DocumentObject
        The machine.
    """
    implied = {"height": values["home_height"]} if "home_height" in values and "motors" not in values else {}
    return add_mechanism(ZeroTorsion, start, document, implied | values)


def make_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the positions that a machine's tool point can reach at one orientation, as checked solids.

    Parameters
    ----------
    mechanism
        A spatial machine.
    **values
        Its properties; see docs/hexapods.md#workspace. By default it has all pieces, with the platform level.
        ``usable`` keeps what is reached from home with no collision and no Type 2 singularity. ``tilt_up_to`` and
        ``torsion_range``, or ``roll_range``, ``pitch_range`` and ``yaw_range``, keep the positions that take all of
        those angles.

    Returns
    -------
    DocumentObject
        The workspace.

    Raises
    ------
    InputError, EmptyWorkspaceError, CheckError, JobError, CancelledError
    """
    return add_analysis(Workspace, mechanism, values)


def make_vertex_spaces(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the space that each leg allows the tool point at one orientation. Their common part is the workspace.

    Parameters
    ----------
    mechanism
        A spatial machine.
    **values
        Its properties; see docs/hexapods.md#vertex-spaces.

    Returns
    -------
    DocumentObject
        The vertex spaces.
    """
    return add_analysis(VertexSpaces, mechanism, values)


def make_edges(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the edges of a machine's workspace, as a wireframe.

    Parameters
    ----------
    mechanism
        A spatial machine.
    **values
        Its properties; see docs/analysis.md#edges.

    Returns
    -------
    DocumentObject
        The edges.
    """
    return add_analysis(WorkspaceEdges, mechanism, {"label": "Workspace edges"} | values)


def make_sections(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add plane sections of a machine's workspace. By default there is one, horizontal and through home.

    Parameters
    ----------
    mechanism
        A spatial machine.
    **values
        Its properties; see docs/analysis.md#sections. Giving a ``normal`` chooses the plane "Any".

    Returns
    -------
    DocumentObject
        The sections.
    """
    return add_analysis(Sections, mechanism, ({"plane": "Any"} if "normal" in values else {}) | values)


def make_singular_surface(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the Type 2 singularities inside a machine's workspace, as a mesh.

    Parameters
    ----------
    mechanism
        A spatial machine.
    **values
        Its properties; see docs/analysis.md#singularity-surface.

    Returns
    -------
    DocumentObject
        The surface.
    """
    return add_analysis(SingularSurface, mechanism, {"label": "Singularity surface"} | values)


def make_orientation_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the orientations that a machine can take at one position, in cylindrical coordinates.

    Parameters
    ----------
    mechanism
        A spatial machine.
    **values
        Its properties; see docs/analysis.md#orientation-workspace.

    Returns
    -------
    DocumentObject
        The orientation workspace.
    """
    return add_analysis(OrientationWorkspace, mechanism, {"label": "Orientation workspace"} | values)


def make_data_sheet(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a machine's ranges of travel, tilt and torsion.

    Parameters
    ----------
    mechanism
        A spatial machine.
    **values
        Its properties; see docs/analysis.md#data-sheet.

    Returns
    -------
    DocumentObject
        The data sheet.
    """
    return add_analysis(DataSheet, mechanism, {"label": "Data sheet"} | values)


def make_comparison(machines: Iterable[FreeCAD.DocumentObject], **values: Any) -> FreeCAD.DocumentObject:
    """Add several machines' data sheets side by side, with their level workspaces overlaid at the first machine.

    Parameters
    ----------
    machines
        Two or more spatial machines in one document.
    **values
        Its properties; see docs/analysis.md#compare.

    Returns
    -------
    DocumentObject
        The comparison.
    """
    listed: list[Any] = (
        list(machines) if isinstance(machines, Iterable) and not isinstance(machines, str) else [machines]
    )
    for machine in listed:
        current_design(machine, Machine)
    if len(listed) < 2 or any(each.Document != listed[0].Document for each in listed):
        raise InputError("machines: expected two or more, in one document")
    with all_or_nothing(listed[0].Document):
        obj = Comparison.create_for(listed[0])
        obj.Others = listed[1:]
        return first_build(obj, values)


def make_domes(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the surfaces on which a Rotobot's neighbouring sliders meet, which are Bohemian domes.

    Parameters
    ----------
    mechanism
        A Rotobot.
    **values
        Its properties; see docs/platforms.md#rotobot.

    Returns
    -------
    DocumentObject
        The domes.
    """
    return add_analysis(Domes, mechanism, {"label": "Bohemian domes"} | values)


def make_tilt_map(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add how far a zero-torsion platform can tilt, and how far its centre then moves sideways.

    Parameters
    ----------
    mechanism
        A zero-torsion platform.
    **values
        Its properties; see docs/platforms.md#zero-torsion-platforms.

    Returns
    -------
    DocumentObject
        The map.
    """
    return add_analysis(TiltMap, mechanism, {"label": "Tilt map"} | values)
