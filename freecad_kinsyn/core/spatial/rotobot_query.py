"""A question about a Rotobot's workspace."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..motion.rotations import matrix_from_tilt_torsion
from ..values import Triple, as_number
from .rotobot import Rotobot, solve_sliders
from .rotobot_constraints import TrackConstraints
from .rotobot_slices import Slicer
from .rus import RusDesign
from .workspace import Workspace, measure
from .workspace_query import Query, WorkspaceQuery

SLIVER = 3e-4
"""Of the whole volume."""

_TOLERANCE = 1e-6  # of the sections' volume; a working mode with less is mere contact


@dataclass(frozen=True)
class RotobotQuery(Query):
    """The workspace is that of all working modes, with the joints above the track and the sliders in order.

    Where a dome and a torus touch, they can pinch off a piece too thin to use. Unless `slivers` are wanted, those are
    left out.
    """

    design: Rotobot
    slivers: bool = False

    @property
    def slicer(self) -> Slicer:
        """What cuts it into horizontal sections."""
        z_min = None if self.z_min is None else as_number(self.z_min, "z_min")
        return Slicer(self.design, matrix_from_tilt_torsion(self.tilt_torsion), z_min)

    @property
    def constraints(self) -> TrackConstraints:
        """Those of the central working mode."""
        return TrackConstraints(self.slicer)

    @property
    def home(self) -> Triple:
        return self.design.home

    @property
    def conditions(self) -> str:
        return " above the track with the sliders in order"

    def reaches(self, position: Triple) -> bool:
        return bool(solve_sliders(self.design, np.array(position), self.slicer.rotation).reachable)

    def measured(self) -> Workspace:
        """Trace each working mode, and check it against its sections."""
        volumes = (constraints := self.constraints).slicer.volumes(_TOLERANCE)
        doubt = _TOLERANCE * sum(volumes.values())
        pieces = [
            replace(piece, mode=mode)
            for mode, volume in volumes.items()
            if volume > doubt
            for piece in measure(constraints.in_mode(mode), volume, doubt).pieces
        ]
        whole = sum(piece.volume for piece in pieces)
        pieces.sort(key=lambda piece: -round(piece.volume / whole, 6))  # mirror images keep the order of their modes
        thin = tuple(piece for piece in pieces if piece.volume < SLIVER * whole and not self.slivers)
        return Workspace(constraints, tuple(piece for piece in pieces if piece not in thin), thin, len(thin))

    def preview(self) -> Workspace:
        return self.answer()


def query_for(
    design: RusDesign | Rotobot, angles: Triple, z_min: float | None, around_home: bool, slivers: bool
) -> Query:
    """Return the question for either kind of design. A 6-RUS always keeps its `slivers`."""
    if isinstance(design, Rotobot):
        return RotobotQuery(design, angles, z_min, around_home, slivers)
    return WorkspaceQuery(design, angles, z_min, around_home)
