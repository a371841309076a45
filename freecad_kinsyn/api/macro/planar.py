"""Add planar parallel manipulators to a document, and their workspaces and singularities."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ...core.families.planar.design import PlanarDesign
from ...features.adding import add_analysis, add_mechanism
from ...features.base.feature import has_proxy
from ...features.conditioning_map import ConditioningMap
from ...features.linkage import Linkage
from ...features.linkage_loci import LinkageLoci
from ...features.loci import Loci
from ...features.planar import FIRST_PRESET, Planar
from ...features.planar_regions import FreeRegion, PlanarWorkspace
from ...features.workspace_stack import WorkspaceStack


def make_planar(
    start: str | PlanarDesign = FIRST_PRESET, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a planar parallel manipulator to a document.

    Parameters
    ----------
    start
        A preset's name or a design. By default, "3-[R]RR".
    document
        By default the active one, or a new one if there is none.
    **values
        Properties that differ from those of `start`; see docs/planar.md. Giving ``inputs`` poses it by its actuators.

    Returns
    -------
    DocumentObject
        The manipulator.
    """
    return add_mechanism(Planar, start, document, ({"driven_by": "Inputs"} if "inputs" in values else {}) | values)


def make_planar_workspace(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar manipulator's workspace or its vertex spaces, as faces of true arcs and lines.

    Parameters
    ----------
    mechanism
        A planar manipulator.
    **values
        Its properties; see docs/planar.md#results.

    Returns
    -------
    DocumentObject
        The workspace.
    """
    return add_analysis(PlanarWorkspace, mechanism, {"label": "Workspace"} | values)


def make_free_region(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the region around a planar manipulator's pose that is free of singularities, as a face.

    Parameters
    ----------
    mechanism
        A planar manipulator.
    **values
        Its properties; see docs/planar.md#results.

    Returns
    -------
    DocumentObject
        The region.
    """
    return add_analysis(FreeRegion, mechanism, {"label": "Singularity-free region"} | values)


def make_loci(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the curves on which a mechanism is singular, and a sketch of each.

    Parameters
    ----------
    mechanism
        A planar manipulator, or a linkage with two inputs. A linkage's loci include the edges of its workspace.
    **values
        Its properties; see docs/planar.md#results and docs/linkage-workspaces.md. Giving a manipulator's
        ``working_mode`` chooses that mode alone.

    Returns
    -------
    DocumentObject
        The loci.
    """
    if has_proxy(mechanism, Linkage):
        return add_analysis(LinkageLoci, mechanism, {"label": "Workspace and loci"} | values)
    implied = {"modes": "One"} if "working_mode" in values else {}
    return add_analysis(Loci, mechanism, {"label": "Singularity loci"} | implied | values)


def make_conditioning_map(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a map of how far a planar manipulator is from a singularity, over its workspace.

    Parameters
    ----------
    mechanism
        A planar manipulator.
    **values
        Its properties; see docs/planar.md#results.

    Returns
    -------
    DocumentObject
        The map.
    """
    return add_analysis(ConditioningMap, mechanism, {"label": "Conditioning map"} | values)


def make_workspace_stack(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar manipulator's workspace over a range of angles, as sections that are stacked by angle.

    Parameters
    ----------
    mechanism
        A planar manipulator.
    **values
        Its properties; see docs/planar.md#results.

    Returns
    -------
    DocumentObject
        The stack.
    """
    return add_analysis(WorkspaceStack, mechanism, {"label": "Workspace stack"} | values)
