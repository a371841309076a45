"""The way that a linkage's inputs take from the drawn position, in the solver's units."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ...numerics.jets import Jet
from ...values import Floats

_LONGEST = 1e5  # radians, or sizes


class Path:
    """Straight lines from the drawn inputs through ``(n, inputs)`` others. The first and the last line run on.

    A *place* is a distance along it, and `places` are those of the given inputs.
    """

    def __init__(self, inputs: Floats) -> None:
        corners = np.vstack([np.zeros(inputs.shape[1]), np.clip(inputs, -2 * _LONGEST, 2 * _LONGEST)])
        steps = np.diff(corners, axis=0)
        lengths = np.linalg.norm(steps, axis=1)
        self.places = lengths.cumsum()
        if lengths.sum() > _LONGEST:
            raise InputError(f"inputs: expected a motion of at most {_LONGEST:g} radians, or sizes of the linkage")
        moving = np.flatnonzero(lengths)
        self.corners = np.append(0, self.places)[moving] if len(moving) else np.zeros(1)
        self._starts = corners[moving] if len(moving) else corners[:1]
        self._directions = steps[moving] / lengths[moving, None] if len(moving) else np.eye(1, inputs.shape[1])

    def at(self, places: Floats) -> list[Jet]:
        """Return each input at some places."""
        lines = np.maximum(np.searchsorted(self.corners, places, side="right") - 1, 0)
        inputs = self._starts[lines] + self._directions[lines] * (places - self.corners[lines])[:, None]
        return [Jet([values]) for values in inputs.T]

    def progress(self, places: Floats, inputs: Sequence[Jet]) -> Jet:
        """Return places with the rates that one input gives them. Several may leave the path, so those give NaN."""
        direction = self._directions[0, 0] if len(inputs) == 1 else np.nan
        return Jet([places, *(direction * term for term in inputs[0].terms[1:])])
