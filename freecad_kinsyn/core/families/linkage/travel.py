"""Which inputs a linkage reaches from its drawn position, and on which track."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...numerics.jets import Jet
from ...values import Floats
from .path import Path
from .structure import Structure
from .track import Track

MOST_TURNS, LONGEST_SLIDE = 16, 100
"""How far one input is followed each way if it neither locks nor repeats: in turns, or in sizes of the linkage."""

_ROUNDING = 1e-12  # a limit is this much short, so that it is within reach after a conversion of units
_HOME = 1e-5  # of the size: a linkage that is this near to its drawn position is back in it


class Passage(NamedTuple):
    """A `track`, and the `places` on it of some inputs. Those that are negative or past its end are not on it."""

    track: Track
    places: Floats


class Travel:
    """The whole motion of a linkage with one input, in the solver's units.

    Attributes
    ----------
    period
        The whole turns, in radians, after which it is back in its drawn position; or None if it never is.
    forward, backward
        The tracks of a rising and of a falling input. One with a period needs no second.
    """

    def __init__(self, structure: Structure, through_folds: bool) -> None:
        self.forward = Track(structure, Path(np.ones((1, 1))), through_folds)
        (turning,) = structure.drawing.turning
        furthest = MOST_TURNS * math.tau if turning else LONGEST_SLIDE
        self.period = _period(self.forward) if turning else None
        self.backward = None
        if self.period is None:
            self.backward = Track(structure, Path(-np.ones((1, 1))), through_folds)
            self.forward.follow(furthest)
            self.backward.follow(furthest)

    @property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest input, or those of one period."""
        if self.backward is None:
            return 0.0, self.period or 0.0
        low, high = (track.lock.place if track.lock else track.end for track in (self.backward, self.forward))
        return -low + _ROUNDING, high - _ROUNDING

    @property
    def folds(self) -> list[float]:
        """The inputs of the change points between the `limits`, from the lowest."""
        folds = [*self.forward.folds, *(-fold for fold in (self.backward.folds if self.backward else ()))]
        return sorted(fold for fold in folds if self.limits[0] <= fold <= self.limits[1])

    def passages(self, inputs: Floats) -> list[Passage]:
        """Return where ``(n,)`` inputs are on each track."""
        if self.backward is not None:
            return [Passage(self.forward, inputs), Passage(self.backward, -inputs)]
        period = self.limits[1]
        within = inputs.min(initial=0) >= 0 and inputs.max(initial=0) <= period
        return [Passage(self.forward, inputs if within else inputs % period)]


def passage_through(inputs: Floats, structure: Structure, through_folds: bool) -> Passage:
    """Follow a linkage from its drawn position through ``(n, inputs)`` values in order, on straight lines."""
    track = Track(structure, path := Path(inputs), through_folds)
    track.follow(path.places.max(initial=0))
    return Passage(track, path.places)


def _period(track: Track) -> float | None:
    """Follow a track turn by turn, until it locks or comes back to the drawn position."""
    drawn = track.structure.drawing.points
    for turns in range(1, MOST_TURNS + 1):
        track.follow(period := turns * math.tau)
        if track.lock:
            break
        *_, (_, posture) = track.postures(np.array([period]), [Jet([np.array([period])])])
        moves = [posture.points[joint].value - drawn[joint] for joint in drawn]
        if max(np.abs(posture.stacked(moves)).max(), np.abs(posture.turn_rows() - 1).max()) < _HOME:
            return period
    return None
