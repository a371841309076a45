"""Hand a motion to firmware from a macro, and a design's solids to the command line."""

from __future__ import annotations

from collections.abc import Sequence

import FreeCAD

from ..features.base.actions import recompute, step_body
from ..features.base.feature import proxy_of
from ..features.base.movement import Movement
from ..features.firmware import write_firmware_table
from ..files.disk import PathLike
from ..files.step import Body
from .macro.documents import load


def export_firmware_table(
    motion: FreeCAD.DocumentObject,
    path: PathLike,
    *,
    rate: float = 50,
    duration: float | None = None,
    unit: str = "degrees",
    signs: int | Sequence[int] = 1,
    zeros: float | Sequence[float] | str = 0,
    scales: float | Sequence[float] | None = None,
    neutrals: float | Sequence[float] | None = None,
    limits: Sequence[float] | None = None,
    increments: bool = False,
) -> None:
    """Write a motion as a CSV table of commands for its actuators.

    See docs/hand-off.md#a-table-for-firmware. Each command is ``neutral + sign * scale * (input - zero)``.

    Parameters
    ----------
    motion
        A trajectory, or the motion of a four-bar or a linkage.
    path
        The file to write.
    rate
        In rows a second.
    duration
        The seconds that a trajectory is to take, in place of its own times.
    unit
        "degrees", which are millimetres for an actuator that slides; "steps"; or "pulse width", in microseconds.
    signs, zeros, scales, neutrals
        One number for all actuators, or one for each. Zeros are in degrees or millimetres, or are "home" or "start".
        Scales are so many of the unit to a degree or a millimetre. A pulse width is neutral at 1500 by default.
    limits
        The least and the greatest command allowed. For a pulse width they are 500 and 2500 by default.
    increments
        Give each row as the change since the row before.

    Raises
    ------
    UnreachableError
        With the time at which the motion is first flagged, or a command is beyond the limits. Nothing is written.
    """
    proxy_of(motion, Movement, "a trajectory or a motion")
    recompute(motion)
    numbers = {"signs": signs, "zeros": zeros, "scales": scales, "neutrals": neutrals, "limits": limits}
    write_firmware_table(motion, path, rate, duration, unit=unit, increments=increments, **numbers)


def design_bodies(path: str) -> list[Body]:
    """Return the links of a design file's mechanism at its home. The command line calls this in its child FreeCAD."""
    mechanism = load(path)
    return list(map(step_body, mechanism.Proxy.solids(mechanism)))
