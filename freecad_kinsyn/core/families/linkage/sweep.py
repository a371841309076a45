"""A linkage at a batch of inputs as users see it: in degrees, millimetres and seconds."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import InputError, UnreachableError
from ...numerics.jets import Jet
from ...values import Booleans, Floats, Integers
from ..four_bar.sweep import Signal
from .design import PlanarLinkage, as_pair, check_name
from .freedoms import link_words
from .posture import SINGULAR, Posture
from .structure import Structure
from .track import Track
from .travel import Travel, passage_through

_Reader = Callable[[Posture, str], Jet]


class LinkageSweep:
    """Each result is worked out when it is first asked for, and is NaN where the inputs are not `reachable`.

    Rates are NaN too where they have no value: at a lock, and at a change point where the linkage keeps its branch.
    """

    def __init__(
        self, design: PlanarLinkage, inputs: Floats, rates: Sequence[Floats] = (), like: LinkageSweep | None = None
    ) -> None:
        """Take ``(..., inputs)`` values and, if rates are wanted, their speeds and accelerations.

        What another sweep of the same design has found out is not found again, if this one is `like` it.
        """
        try:
            given = np.broadcast_arrays(inputs, *rates)
        except ValueError:
            raise InputError("speed and acceleration: expected a number, or one for each input") from None
        self._shape = given[0].shape[:-1]
        self._structure: Structure = like._structure if like else Structure(design)
        self._drawing = drawing = self._structure.drawing
        values, *rates = (each.reshape(-1, len(design.inputs)) for each in given)
        self._terms = [
            (term / (math.factorial(order) * drawing.input_units)).T
            for order, term in enumerate([values - drawing.drawn_inputs, *rates])
        ]
        self._count = len(values)
        self.travel: Travel | None = None
        if len(design.inputs) == 1:
            self.travel = (like and like.travel) or Travel(self._structure, design.through_folds)
            self._passages = self.travel.passages(self._terms[0][0])
        else:
            self._passages = [passage_through(self._terms[0].T, self._structure, design.through_folds)]

    @cached_property
    def reachable(self) -> Booleans:
        """Whether the linkage gets there from its drawn position."""
        on_track = [(places >= 0) & (places <= track.end) for track, places in self._passages]
        return np.reshape(np.any(on_track, axis=0), self._shape)

    @cached_property
    def joints(self) -> dict[str, Signal]:
        """The ``(..., 2)`` places of the joints, by name."""
        return self._points(self._drawing.points, lambda posture, joint: posture.points[joint])

    @cached_property
    def links(self) -> dict[str, Signal]:
        """The anticlockwise turns of the links from the drawn position, by name. Each is within half a turn of zero."""
        names = self._drawing.links
        turns = self._gathered(names, lambda posture, link: posture.turns[link].angle(), math.degrees(1), 0.0)
        return {name: Signal(*orders) for name, orders in zip(names, turns, strict=True)}

    def point(self, link: str, at: Sequence[float]) -> Signal:
        """Return the ``(..., 2)`` places of the point of a link that is drawn `at` some x and y."""
        check_name("link", link, self._drawing.links)
        drawn = self._drawing.point(as_pair(at, "at"))
        return self._points([link], lambda posture, link: posture.carried(link, drawn))[link]

    @property
    def last_inputs(self) -> Floats:
        """The last of the inputs or, if it locks before, those just short of the lock, where rates are finite."""
        inputs = self._terms[0][:, -1]
        if not self.reachable.all():
            track = self._stopped()[1]
            place = (track.lock.place if track.lock else track.end) * (1 - 1e-12)
            inputs = np.concatenate([each.value for each in track.path.at(np.array([place]))])
        return np.asarray(self._drawing.drawn_inputs + self._drawing.input_units * inputs)

    def check_reachable(self) -> None:
        """Raise an error that says where the linkage locks, if it does so before any of the inputs."""
        if self.reachable.all():
            return
        (row, track), words = self._stopped(), self._drawing.input_words
        last = words(np.concatenate([each.value for each in track.path.at(np.array([track.end]))]))
        cause = f"it is followed only to {last}"
        if track.lock:
            cause = f"it locks at {last}, at a dead point of {link_words(track.lock.links)}"
        asked = words(self._terms[0][:, row])
        raise UnreachableError(f"the linkage does not reach {asked} from its drawn position: {cause}")

    def _stopped(self) -> tuple[int, Track]:
        """Return the first row that is out of reach, and the track that ends before it."""
        row = int(self.reachable.argmin())
        return row, next(track for track, places in self._passages if places[row] > track.end)

    def _points(self, names: Collection[str], read: _Reader) -> dict[str, Signal]:
        points = self._gathered(names, read, self._drawing.size, self._drawing.middle)
        return {name: Signal(*orders) for name, orders in zip(names, points[..., None].view(float), strict=True)}

    def _gathered(self, names: Collection[str], read: _Reader, scale: float, offset: complex) -> Any:
        """Return ``(names, orders, ...)`` values and rates in the user's units. They are complex if the offset is."""
        results = np.empty((len(names), len(self._terms), self._count), dtype=type(offset))
        blank = complex(np.nan, np.nan) if isinstance(offset, complex) else np.nan
        results[..., np.flatnonzero(~self.reachable)] = blank
        with np.errstate(all="ignore"):
            for rows, posture in self._postures():
                for result, name in zip(results, names, strict=True):
                    value, *rates = read(posture, name).terms
                    result[0, rows] = value * scale
                    result[0, rows] += offset
                    for order, rate in enumerate(rates, start=1):
                        result[order, rows] = rate * (scale * math.factorial(order))
                if posture.order and (singular := (posture.margin_rows() < SINGULAR).any(axis=0)).any():
                    results[:, 1:, rows] = np.where(singular, blank, results[:, 1:, rows])
        return results.reshape(len(names), len(self._terms), *self._shape)

    def _postures(self) -> Iterator[tuple[Integers | slice, Posture]]:
        """Yield some rows at a time with their posture. None is kept, so a sweep needs little beyond its results."""
        for start in range(0, self._count, self._structure.batch):
            block = slice(start, start + self._structure.batch)
            inputs = [Jet(terms) for terms in zip(*(term[:, block] for term in self._terms), strict=True)]
            for track, places in self._passages:
                for within, posture in track.postures(places[block], inputs):
                    yield block if within.all() else start + np.flatnonzero(within), posture
