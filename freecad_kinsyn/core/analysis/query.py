"""A question about a workspace, in plain values that can be compared, cached and sent to another process."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..errors import EmptyWorkspaceError
from ..model.platform import Platform
from ..model.region import Region, SlicedRegion
from ..model.rotations import matrix_from_tilt_torsion, roll_pitch_yaw_from_tilt_torsion
from ..values import Triple, as_number
from .workspace import Workspace, measure, sketched

SLIVER = 3e-4
"""Of the whole volume. Where a dome and a torus touch, they can pinch off a piece that is too thin to use."""

_TOLERANCE = 1e-6  # of the sections' volume; a working mode with less is mere contact


@dataclass(frozen=True)
class Query:
    """Where can the tool point go?

    Attributes
    ----------
    design
    tilt_torsion
        The platform's azimuth, tilt and torsion, in radians.
    z_min
        Leave out what lies below this height in the base frame.
    around_home
        Keep only the piece that holds home or, if home is out of reach at this orientation, the nearest.
    slivers
        Keep the pieces that are smaller than a `SLIVER`. A workspace in one working mode always does.
    """

    design: Platform
    tilt_torsion: Triple = (0.0, 0.0, 0.0)
    z_min: float | None = None
    around_home: bool = False
    slivers: bool | None = None

    @property
    def region(self) -> Region:
        """The legs' limits at this orientation, and the floor."""
        z_min = None if self.z_min is None else as_number(self.z_min, "z_min")
        return self.design.region(matrix_from_tilt_torsion(self.tilt_torsion), z_min)

    def workspace(self) -> Workspace:
        """Find the pieces asked for; there may be none."""
        region = self.region
        return self._chosen(self._in_each_mode(region) if isinstance(region, SlicedRegion) else measure(region))

    def filled(self) -> Workspace:
        """Find them, and raise `EmptyWorkspaceError` if there are none."""
        if not (workspace := self.workspace()).pieces:
            raise self.empty()
        return workspace

    def preview(self) -> Workspace:
        """Find them as quickly as can be, if only roughly."""
        if not isinstance(region := self.region, SlicedRegion) and (sketch := sketched(region)).pieces:
            return self._chosen(sketch)
        return self.workspace()

    def warning(self) -> str:
        """Say so if the piece around home is asked for and no piece holds home."""
        home, rotation = np.array(self.design.home_position), matrix_from_tilt_torsion(self.tilt_torsion)
        is_above = self.z_min is None or home[2] >= self.z_min
        if self.around_home and not (is_above and self.design.state(home, rotation).reachable):
            return "home is outside the workspace, so this is the piece nearest to it"
        return ""

    def empty(self) -> EmptyWorkspaceError:
        """Make the error that says that there is no piece."""
        above = "" if self.z_min is None else f" above z = {self.z_min:g} mm"
        count = "six" if self.design.FREEDOMS.count == 6 else "three"
        text = f"the workspace is empty: no position{above} lets all {count} legs close{self.region.conditions}"
        if self.design.FREEDOMS.has("yaw"):
            text += " at azimuth {:g}, tilt {:g} and torsion {:g} degrees".format(*map(math.degrees, self.tilt_torsion))
        if (turns := np.degrees(roll_pitch_yaw_from_tilt_torsion(self.tilt_torsion)).round(4) + 0.0).any():
            text += " (roll {:g}, pitch {:g}, yaw {:g})".format(*turns)
        return EmptyWorkspaceError(text)

    def _chosen(self, workspace: Workspace) -> Workspace:
        return workspace.around(self.design.home_position) if self.around_home else workspace

    def _in_each_mode(self, region: SlicedRegion) -> Workspace:
        """Trace each working mode, and check it against its sections."""
        volumes = region.volumes(_TOLERANCE)
        doubt = _TOLERANCE * sum(volumes.values())
        pieces = [
            replace(piece, mode=mode)
            for mode, volume in volumes.items()
            if volume > doubt
            for piece in measure(region.in_mode(mode), volume, doubt).pieces
        ]
        whole = sum(piece.volume for piece in pieces)
        pieces.sort(key=lambda piece: -round(piece.volume / whole, 6))  # mirror images keep the order of their modes
        thin = tuple(piece for piece in pieces if piece.volume < SLIVER * whole and not self.slivers)
        return Workspace(region, tuple(piece for piece in pieces if piece not in thin), thin, len(thin))
