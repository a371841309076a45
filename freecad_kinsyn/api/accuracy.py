"""How accurate and how stiff a mechanism is in one pose, without FreeCAD. Angles are degrees."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.analysis.loads.accuracy import POSITION_ERROR, STIFFNESS, TURN_ERROR, Accuracy, Slack
from ..core.errors import InputError, NoAnswerError
from ..core.families.five_ss.design import FiveSs
from ..core.values import as_point, as_text
from ..files.moves import moved


class ToolAccuracy(NamedTuple):
    """The answer of `find_accuracy`. What was not asked for is None.

    Attributes
    ----------
    position_error, orientation_error
        The most by which the tool may be off, in millimetres and degrees.
    stiffness
        Of the tool point in its softest direction, in N/mm.
    """

    position_error: float | None
    orientation_error: float | None
    stiffness: float | None


def find_accuracy(
    design: Any,
    pose: Mapping[str, float] | None = None,
    *,
    resolution: float | None = None,
    backlash: float | None = None,
    actuator_stiffness: float | None = None,
    rod_stiffness: float | None = None,
    link: str | None = None,
    at: Sequence[float] = (0.0, 0.0, 0.0),
) -> ToolAccuracy:
    """Find the tool's worst error and least stiffness in one pose, to first order.

    Parameters
    ----------
    design
        That of a spatial machine, a planar manipulator, a four-bar or a planar linkage.
    pose
        Offsets in mm and degrees from home, such as ``{"x": 20, "roll": 5}``; or from a linkage's drawn position, as
        ``{"input1": 30}``.
    resolution, backlash
        Of each input, in degrees or mm. An input may be off by half of their sum either way.
    actuator_stiffness, rod_stiffness
        Of each input, in N mm a degree or N/mm; and of each rod or strut between two balls, in N/mm.
    link, at
        The tool, as a link's name and a point in its frame. A machine's is by default its tool point.

    Returns
    -------
    ToolAccuracy
        The ``position_error`` in mm, the ``orientation_error`` in degrees, and the ``stiffness`` in N/mm in the softest
        direction. What was not asked for is None.
    """
    if not (slack := Slack(resolution, backlash, actuator_stiffness, rod_stiffness)):
        raise InputError("expected a resolution, a backlash, an actuator_stiffness or a rod_stiffness")
    if isinstance(design, FiveSs):
        raise InputError("design: a 5-SS platform has no actuator to hold it")
    moving, _ = moved(design, None, {"stops": [{} if pose is None else pose] * 2, "duration": 1, "steps": 8})
    if link is not None:
        tool = as_text(link, "link"), as_point(at, "at")
    elif moving.tool and not any(as_point(at, "at")):
        tool = moving.tool.link, moving.tool.point
    else:
        raise InputError("link: expected the name of the one that carries the tool, with the point that it is at")
    if fault := moving.flags.get(0, "" if moving.closes[0] else "out of reach"):
        raise NoAnswerError(f"the pose cannot be taken: {fault}")
    figures = {kind: float(amounts[0]) for (kind, _), amounts in Accuracy(moving, *tool).figures(slack).items()}
    if np.isnan(list(figures.values())).any():
        raise NoAnswerError("the pose is too near a singularity for an error or a stiffness to have a true value")
    return ToolAccuracy(*map(figures.get, (POSITION_ERROR, TURN_ERROR, STIFFNESS)))
