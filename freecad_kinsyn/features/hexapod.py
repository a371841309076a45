"""What the 6-RUS and the Rotobot share, so that the same objects can follow either."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

from ..core.motion.rotations import radians_from_degrees
from ..core.values import Triple
from .feature import Values
from .mechanism import Mechanism
from .oriented import Oriented


class Hexapod(Oriented, Mechanism):
    """A platform on six rods."""

    WORDS = "a 6-RUS or a Rotobot"

    @abstractmethod
    def bare_design(self, values: Values) -> Any:
        """Return the design that the fields' values define, without name or note."""


def tilt_torsion(values: Values) -> Triple:
    """Return the orientation fields' values in radians."""
    return radians_from_degrees([values["azimuth"], values["tilt"], values["torsion"]], "orientation")
