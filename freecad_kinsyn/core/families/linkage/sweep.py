"""A linkage at a batch of inputs as users see it: in degrees, millimetres and seconds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import InputError, UnreachableError
from ...numerics.jets import Jet
from ...values import Booleans, Floats, Integers, as_numbers, unknown_name
from ..four_bar.sweep import Signal
from .design import PlanarLinkage
from .freedoms import link_words
from .posture import SINGULAR, Posture
from .structure import Structure
from .travel import Travel, passage_through


class LinkageSweep:
    """Each result is worked out when it is first asked for, and is NaN where the inputs are not `reachable`.

    Rates are NaN too where they have no value: at a lock, and at a change point where the linkage keeps its branch.
    """

    def __init__(self, design: PlanarLinkage, inputs: Floats, rates: Sequence[Floats] = ()) -> None:
        """Take ``(..., inputs)`` values and, if rates are wanted, their speeds and accelerations."""
        try:
            given = np.broadcast_arrays(inputs, *rates)
        except ValueError:
            raise InputError("speed and acceleration: expected a number, or one for each input") from None
        self._shape, self._structure = given[0].shape[:-1], Structure(design)
        self._drawing = drawing = self._structure.drawing
        values, *rates = (each.reshape(-1, len(design.inputs)) for each in given)
        self._terms = [
            (term / (math.factorial(order) * drawing.input_units)).T
            for order, term in enumerate([values - drawing.drawn_inputs, *rates])
        ]
        self._count = len(values)
        if len(design.inputs) == 1:
            self._passages = Travel(self._structure, design.through_folds).passages(self._terms[0][0])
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
        names = list(self._drawing.points)
        return dict(
            zip(names, self._points(lambda posture: [posture.points[name] for name in names], len(names)), strict=True)
        )

    @cached_property
    def links(self) -> dict[str, Signal]:
        """The anticlockwise turns of the links from the drawn position, by name. Each is within half a turn of zero."""
        names = list(self._drawing.links)
        turns = self._gathered(
            lambda posture: [posture.turns[name].angle() for name in names], len(names), math.degrees(1), 0.0
        )
        return {name: Signal(*rows) for name, rows in zip(names, turns, strict=True)}

    def point(self, link: str, at: Sequence[float]) -> Signal:
        """Return the ``(..., 2)`` places of the point of a link that is drawn `at` some x and y."""
        if not isinstance(link, str) or link not in self._drawing.links:
            raise unknown_name("link", link, self._drawing.links)
        x, y = as_numbers(at, "at", 2)
        return self._points(lambda posture: [posture.carried(link, self._drawing.point((x, y)))], 1)[0]

    def check_reachable(self) -> None:
        """Raise an error that says where the linkage locks, if it does so before any of the inputs."""
        if self.reachable.all():
            return
        row, drawing = self.reachable.argmin(), self._drawing
        track = next(track for track, places in self._passages if places[row] > track.end)
        last = [each.value[0] for each in track.path.at(np.array([track.end]))]
        asked, stop = (
            drawing.input_words(drawing.drawn_inputs + drawing.input_units * each)
            for each in (self._terms[0][:, row], last)
        )
        cause = (
            f"it locks at {stop}, at a dead point of {link_words(track.lock.links)}"
            if track.lock
            else f"it is followed only to {stop}"
        )
        raise UnreachableError(f"the linkage does not reach {asked} from its drawn position: {cause}")

    def _points(self, read: Callable[[Posture], list[Jet]], count: int) -> list[Signal]:
        points = self._gathered(read, count, self._drawing.size, self._drawing.middle)
        return [Signal(*rows) for rows in points[..., None].view(float)]

    def _gathered(self, read: Callable[[Posture], list[Jet]], count: int, scale: float, offset: complex) -> Any:
        """Return ``(count, orders, ...)`` values and rates, which are complex if the offset is."""
        results = np.empty((count, len(self._terms), self._count), dtype=type(offset))
        blank = complex(np.nan, np.nan) if isinstance(offset, complex) else np.nan
        results[..., ~self.reachable.ravel()] = blank
        with np.errstate(all="ignore"):
            for block, rows, posture in self._postures():
                for result, jet in zip(results[..., block], read(posture), strict=True):
                    result[0, rows] = jet.value * scale + offset
                    for order, term in enumerate(jet.terms[1:], start=1):
                        result[order, rows] = term * (scale * math.factorial(order))
                if posture.order and (singular := (posture.margin_rows() < SINGULAR).any(axis=0)).any():
                    results[:, 1:, np.arange(self._count)[block][rows][singular]] = blank
        return results.reshape(count, len(self._terms), *self._shape)

    def _postures(self) -> Iterator[tuple[slice, Integers | slice, Posture]]:
        """Yield blocks of inputs, rows of those and their postures. None is kept, so memory stays small."""
        for start in range(0, self._count, self._structure.batch):
            block = slice(start, start + self._structure.batch)
            inputs = [Jet(terms) for terms in zip(*(term[:, block] for term in self._terms), strict=True)]
            for track, places in self._passages:
                for rows, posture in track.postures(places[block], inputs):
                    yield block, rows, posture
