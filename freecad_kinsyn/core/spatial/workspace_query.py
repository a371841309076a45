"""A question about a workspace, in plain values that can be compared, cached and sent to another process."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import EmptyWorkspaceError
from ..motion.rotations import matrix_from_tilt_torsion, roll_pitch_yaw_from_tilt_torsion
from ..values import Triple, as_number
from .constraints import Constraints, HalfSpace
from .rus import RusDesign
from .rus_kinematics import home_position, inverse_kinematics
from .workspace import Workspace, measure, sketched


@dataclass(frozen=True)
class Query(ABC):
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
    """

    design: Any
    tilt_torsion: Triple = (0.0, 0.0, 0.0)
    z_min: float | None = None
    around_home: bool = False

    @property
    @abstractmethod
    def constraints(self) -> Constraints:
        """The legs' limits at this orientation, and the floor."""

    @property
    @abstractmethod
    def home(self) -> Triple:
        """The tool point's rest position."""

    @property
    @abstractmethod
    def conditions(self) -> str:
        """In what way the legs must close, in words that follow "close"."""

    @abstractmethod
    def reaches(self, position: Triple) -> bool:
        """Tell whether the legs allow a position."""

    @abstractmethod
    def measured(self) -> Workspace:
        """Find every piece."""

    @abstractmethod
    def preview(self) -> Workspace:
        """Find the pieces asked for as quickly as can be, if only roughly."""

    def answer(self) -> Workspace:
        """Find the pieces asked for; there may be none."""
        return self._chosen(self.measured())

    def filled(self) -> Workspace:
        """Find them, and raise `EmptyWorkspaceError` if there are none."""
        if not (workspace := self.answer()).pieces:
            raise self.empty()
        return workspace

    def warning(self) -> str:
        """Say so if the piece around home is asked for and no piece holds home."""
        if self.around_home and not ((self.z_min is None or self.home[2] >= self.z_min) and self.reaches(self.home)):
            return "home is outside the workspace, so this is the piece nearest to it"
        return ""

    def empty(self) -> EmptyWorkspaceError:
        """Make the error that says that there is no piece."""
        azimuth, tilt, torsion = (f"{math.degrees(angle):g}" for angle in self.tilt_torsion)
        turns = np.degrees(roll_pitch_yaw_from_tilt_torsion(self.tilt_torsion)).round(4) + 0.0
        above = "" if self.z_min is None else f" above z = {self.z_min:g} mm"
        return EmptyWorkspaceError(
            f"the workspace is empty: no position{above} lets all six legs close{self.conditions} "
            f"at azimuth {azimuth}, tilt {tilt} and torsion {torsion} degrees"
            + " (roll {:g}, pitch {:g}, yaw {:g})".format(*turns)
            * bool(turns.any())
        )

    def _chosen(self, workspace: Workspace) -> Workspace:
        return workspace.around(self.home) if self.around_home else workspace


@dataclass(frozen=True)
class WorkspaceQuery(Query):
    """That of a 6-RUS."""

    design: RusDesign

    @property
    def constraints(self) -> Constraints:
        heights = [] if self.z_min is None else [as_number(self.z_min, "z_min")]
        floors = [HalfSpace(np.array([0, 0, height]), np.array([0, 0, 1.0])) for height in heights]
        return Constraints(self.design, matrix_from_tilt_torsion(self.tilt_torsion), floors)

    @property
    def home(self) -> Triple:
        return home_position(self.design)

    @property
    def conditions(self) -> str:
        return " within their limits" * any(leg.limited for leg in self.design.legs)

    def reaches(self, position: Triple) -> bool:
        return bool(inverse_kinematics(self.design, position, matrix_from_tilt_torsion(self.tilt_torsion)).reachable)

    def measured(self) -> Workspace:
        return measure(self.constraints)

    def preview(self) -> Workspace:
        sketch = sketched(self.constraints)
        return self._chosen(sketch) if sketch.pieces else self.answer()
