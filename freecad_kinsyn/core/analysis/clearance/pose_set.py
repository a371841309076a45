"""The links' frames over all the poses of a requirement: what a `Course` is for a motion, in several coordinates."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import InputError, UnreachableError
from ...model.pose_sets import Chart
from ...model.poses import Pose
from ...values import Floats, blocks_of
from ..requirement import Requirement, Trial
from .course import Course, link_matrices

_BLOCK = 1 << 12


class PoseSet(NamedTuple):
    """Poses that hang together. `frames` returns by name where the links are at ``(n, d)`` places of the `chart`."""

    chart: Chart
    frames: Callable[[Floats], Mapping[str, Pose]]

    @classmethod
    def of(cls, trial: Trial) -> PoseSet:
        """Return those that a requirement asks of a machine. Where a leg does not close, the links have no frames."""
        if not trial.requirement.chart.free:
            raise InputError("the requirement asks for a single pose; give it a size or a range of angles")

        def frames(places: Floats) -> Mapping[str, Pose]:
            state = trial.state(places)
            if len(gaps := np.argwhere(~state.closes)):
                leg = int(gaps[0, 1]) + 1
                raise UnreachableError(f"the requirement has poses that are out of reach of leg {leg}", (leg,))
            return state.frames()

        return cls(trial.requirement.chart, frames)

    def matrices(self, links: Sequence[str], places: Floats) -> Floats:
        """Return the frames of some links as ``(3, 4, links, n)``. The link "" stands still."""
        blocks = blocks_of(places, _BLOCK)
        return np.concatenate([link_matrices(self.frames(block), links, len(block)) for block in blocks], axis=-1)

    def through(self, place: Floats, axis: int) -> Course:
        """Return the course on which one coordinate crosses its range, while the others stay as at a place."""
        is_running = np.arange(len(place)) == axis
        ends = np.array(self.chart.corners(1.0))[:, axis]
        return Course(ends, lambda numbers: self.frames(np.where(is_running, numbers[:, None], place)), "")


def coordinates(requirement: Requirement, place: Floats) -> dict[str, Floats]:
    """Return by name the free coordinates at the ``d`` numbers of places, in degrees or mm from the region's centre."""
    flat = ("bearing (deg)", "radius (mm)") if requirement.region.is_cylinder else ("x (mm)", "y (mm)")
    turns = ("azimuth", "tilt", "torsion") if requirement.orientations.is_by_tilt else ("roll", "pitch", "yaw")
    names, values = (*flat, "z (mm)", *(f"{name} (deg)" for name in turns)), requirement.chart.values(place)
    return {names[k]: np.degrees(values[k]) if "deg" in names[k] else values[k] for k in requirement.chart.free}
