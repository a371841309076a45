"""Add four-bars and other linkages to a document, and their motions."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ...core.families.five_ss.design import FiveSs as FiveSsDesign
from ...core.families.four_bar.types import FOUR_BAR_PRESETS
from ...features.adding import add_analysis, add_mechanism
from ...features.base.feature import has_proxy
from ...features.coupler_curves import CouplerCurves
from ...features.five_ss import EXAMPLE, FiveSs
from ...features.four_bar import FourBar
from ...features.linkage import FIRST_PRESET as FIRST_LINKAGE
from ...features.linkage import Linkage
from ...features.linkage_motion import LinkageMotion
from ...features.motion import Motion
from ...features.open_chain import OpenChain


def make_four_bar(
    start: Any = FOUR_BAR_PRESETS[0], *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a planar, spherical or spatial four-bar to a document.

    Parameters
    ----------
    start
        A preset's name, a design, or a sketch of four lines. By default, "Crank-rocker".
    document
        By default the active one, or a new one if there is none.
    **values
        Properties that differ from those of `start`; see docs/four-bars.md.

    Returns
    -------
    DocumentObject
        The four-bar.
    """
    return add_mechanism(FourBar, start, document, values)


def make_linkage(
    start: Any = FIRST_LINKAGE, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add any planar linkage to a document. It follows a sketch, which is then hidden.

    Parameters
    ----------
    start
        The sketch; or a preset's name or a design, of which a new sketch is made. By default, "Jansen leg".
    document
        By default the active one, or a new one if there is none.
    **values
        Its properties; see docs/linkages.md. ``ground``, ``cranks``, ``cylinders``, ``slides``, ``tracers`` and
        ``pinned`` are lists of the sketch's elements, such as ``["Edge1", "Vertex3"]``.

    Returns
    -------
    DocumentObject
        The linkage.
    """
    return add_mechanism(Linkage, start, document, values)


def make_coupler_curves(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the curves that points of a four-bar's coupler trace.

    Parameters
    ----------
    mechanism
        A four-bar.
    **values
        Its properties; see docs/four-bars.md#coupler-curves.

    Returns
    -------
    DocumentObject
        The curves.
    """
    return add_analysis(CouplerCurves, mechanism, {"label": "Coupler curves"} | values)


def make_motion(mechanism: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add a linkage's positions, speeds and accelerations at a steady input speed.

    It exports as a table, a plot or a GIF.

    Parameters
    ----------
    mechanism
        A four-bar or a planar linkage.
    **values
        Its properties; see docs/four-bars.md#motion. ``speed`` is in degrees or mm a second, or has a unit, as in "45
        rpm".

    Returns
    -------
    DocumentObject
        The motion.
    """
    if has_proxy(mechanism, Linkage):
        return add_analysis(LinkageMotion, mechanism, {"label": "Motion"} | values)
    return add_analysis(Motion, mechanism, values)


def make_open_chain(*, document: FreeCAD.Document | None = None, **values: Any) -> FreeCAD.DocumentObject:
    """Add a planar arm with three pins to a document.

    Parameters
    ----------
    document
        By default the active one, or a new one if there is none.
    **values
        The lengths ``proximal``, ``distal`` and ``hand``; and either the angles ``shoulder``, ``elbow`` and ``wrist``,
        or the tip's ``position`` and ``angle`` and a ``branch``.

    Returns
    -------
    DocumentObject
        The arm.
    """
    return add_mechanism(OpenChain, "", document, ({"driven_by": "Pose"} if "position" in values else {}) | values)


def make_five_ss(
    start: str | FiveSsDesign = EXAMPLE, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a platform on five rods, a 5-SS, to a document.

    Parameters
    ----------
    start
        A design. By default, an example.
    document
        By default the active one, or a new one if there is none.
    **values
        Its properties; see docs/five-ss.md. Giving a ``travel`` poses it by that.

    Returns
    -------
    DocumentObject
        The platform.
    """
    return add_mechanism(FiveSs, start, document, ({"driven_by": "Travel"} if "travel" in values else {}) | values)
