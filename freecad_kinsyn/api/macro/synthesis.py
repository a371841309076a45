"""Add a synthesis to a document, and the mechanism that it finds."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ...core.families.planar.design import PlanarDesign
from ...features.adding import add_solver
from ...features.function_generator import FunctionGenerator
from ...features.motion_synthesis import MotionSynthesis, legs_values
from ...features.path_synthesis import PathSynthesis
from ...features.synthesis import Synthesis
from ...features.synthesized import add_part
from ...files.design import of_kind


def make_synthesis(
    poses: Any = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a search for linkages that carry a body through some poses.

    Parameters
    ----------
    poses
        A table's file or rows, or placements; or a spreadsheet or objects for it to follow. By default, an example.
    document
        By default that of the objects that it follows; or else the active one, or a new one.
    **values
        Its properties, and the table's ``columns``; see docs/synthesis.md#poses-to-linkages. ``chosen`` is the rank of
        the linkage to show and to make.

    Returns
    -------
    DocumentObject
        The synthesis.
    """
    return add_solver(Synthesis, poses, document, values)


def make_path_synthesis(
    points: Any = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a search for linkages that trace a path.

    Parameters
    ----------
    points
        A table's file or rows; or a sketch, a wire, points or a spreadsheet for it to follow. By default, an example.
    document
        By default that of the objects that it follows; or else the active one, or a new one.
    **values
        Its properties, and the table's ``columns``; see docs/path-synthesis.md#in-a-document.

    Returns
    -------
    DocumentObject
        The synthesis.
    """
    return add_solver(PathSynthesis, points, document, {"label": "Path synthesis"} | values)


def make_function_generator(
    pairs: Any = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a search for the four-bar whose output angle is a given function of its input angle.

    Parameters
    ----------
    pairs
        The file or the rows of a table of both angles, or a spreadsheet for it to follow. By default, an example.
    document
        By default that of the objects that it follows; or else the active one, or a new one.
    **values
        Its properties, and the table's ``columns``; see docs/function-generators.md.

    Returns
    -------
    DocumentObject
        The synthesis.
    """
    return add_solver(FunctionGenerator, pairs, document, {"label": "Function generator"} | values)


def make_manipulator_synthesis(
    poses: Any = None, start: PlanarDesign | None = None, *, document: FreeCAD.Document | None = None, **values: Any
) -> FreeCAD.DocumentObject:
    """Add a motion through timed planar poses, and the legs of a manipulator that is to follow it.

    Parameters
    ----------
    poses
        As for `make_synthesis`.
    start
        The design whose legs it starts with.
    document
        By default that of the objects that it follows; or else the active one, or a new one.
    **values
        Its properties, and the table's ``columns``; see docs/manipulator-synthesis.md. Here and in
        `edit`, ``fit=[1, 2, 3]`` fits those legs to the motion.

    Returns
    -------
    DocumentObject
        The synthesis.
    """
    initial = {} if start is None else legs_values(of_kind(PlanarDesign, start, "start"))
    return add_solver(MotionSynthesis, poses, document, {"label": "Manipulator synthesis"} | values, initial)


def make_part(synthesis: FreeCAD.DocumentObject, **values: Any) -> FreeCAD.DocumentObject:
    """Add the mechanism that a synthesis has found, where it found it.

    Parameters
    ----------
    synthesis
        The result of any of the four functions that add a synthesis.
    **values
        Properties of the mechanism to change.

    Returns
    -------
    DocumentObject
        The mechanism.
    """
    return add_part(synthesis, values)
