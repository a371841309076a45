"""The seven chains of three joints that can carry a platform through the plane.

Each is seen from its base point. The platform tells it two things: `reach`, the vector to its platform point, and
`far`, the unit vector at its platform angle. Four of the chains then have a link that can lie in two ways, whose
unit vector is called `link`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ...model.limits import Limit
from ...numerics.affine import Affine
from ...numerics.plane.conics import Conic
from ...numerics.plane.points import Vectors, inner, wedge

Three = tuple[Any, Any, Any]
"""One array for each joint."""

PARALLEL = 1e-9
"""The sine under which two slides count as parallel."""


@dataclass(frozen=True)
class Chain(ABC):
    """A chain's dimensions, of which each kind uses those in `KEYS`.

    Attributes
    ----------
    near
        The unit vector at the base angle.
    lengths, offset
    across
        Turns the direction of one slide into that of the slide that it carries.
    SENSES
        For each joint: -1 if it is a slide whose rail is on the side of the platform, else 1.
    """

    near: complex
    lengths: tuple[float, ...]
    offset: float
    across: complex

    KEYS: ClassVar[tuple[str, ...]] = ()
    SENSES: ClassVar[tuple[int, int, int]] = (1, 1, 1)
    BRANCHES: ClassVar[tuple[int, ...]] = (1, -1)

    @abstractmethod
    def axes(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        """Return the centre of each pin, and the direction of each slide's rail."""

    @abstractmethod
    def values(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        """Return the joints' angles and positions."""

    def links(self) -> tuple[tuple[complex, complex], tuple[complex, complex]]:
        """Return the shift and the turn from the first joint to the second, and from that to the third."""
        return (0, 1), (0, 1)

    def closure(self, reach: Vectors, far: Vectors) -> tuple[Vectors, Any]:
        """Return ``g`` and ``h`` of the equation ``g . link = h``. The branch is the sign of ``g x link``."""
        return np.ones_like(reach), np.zeros(np.shape(reach))

    def folds(self, far: complex) -> list[Conic]:
        """Return the values of `reach` at which the branches meet: the bounds of the vertex space."""
        return []

    def reach_margins(self, reach: Vectors, far: Vectors) -> dict[Limit, Any]:
        """Return how far inside those bounds the platform point is."""
        return {}


class RRR(Chain):
    """`link` is the proximal link."""

    KEYS = ("lengths",)

    def axes(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return 0, self.lengths[0] * link, reach

    def values(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        distal = reach - self.lengths[0] * link
        return _angle(self.near, link), _angle(link, distal), _angle(distal, far)

    def links(self) -> tuple[tuple[complex, complex], tuple[complex, complex]]:
        return (self.lengths[0], 1), (self.lengths[1], 1)

    def closure(self, reach: Vectors, far: Vectors) -> tuple[Vectors, Any]:
        proximal, distal = self.lengths
        return reach, (inner(reach, reach) + proximal**2 - distal**2) / (2 * proximal)

    def folds(self, far: complex) -> list[Conic]:
        return [Conic.circle(0, sum(self.lengths)), Conic.circle(0, abs(self.lengths[0] - self.lengths[1]))]

    def reach_margins(self, reach: Vectors, far: Vectors) -> dict[Limit, Any]:
        proximal, distal = self.lengths
        return {Limit.STRETCHED: proximal + distal - abs(reach), Limit.FOLDED: abs(reach) - abs(proximal - distal)}


class RPR(Chain):
    """`link` is the slide. The platform point is `offset` to the left of it."""

    KEYS = ("offset",)

    def axes(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return 0, link, reach

    def values(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return _angle(self.near, link), inner(link, reach), _angle(link, far)

    def links(self) -> tuple[tuple[complex, complex], tuple[complex, complex]]:
        return (0, 1), (1j * self.offset, 1)

    def closure(self, reach: Vectors, far: Vectors) -> tuple[Vectors, Any]:
        return -1j * reach, np.full(np.shape(reach), self.offset)

    def folds(self, far: complex) -> list[Conic]:
        return [Conic.circle(0, abs(self.offset))]

    def reach_margins(self, reach: Vectors, far: Vectors) -> dict[Limit, Any]:
        return {Limit.FOLDED: abs(reach) - abs(self.offset)}


class PRR(Chain):
    """`link` runs from the slider to the platform point."""

    KEYS = ("length",)

    def axes(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return self.near, reach - self.lengths[0] * link, reach

    def values(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return inner(self.near, reach - self.lengths[0] * link), _angle(self.near, link), _angle(link, far)

    def links(self) -> tuple[tuple[complex, complex], tuple[complex, complex]]:
        return (0, 1), (self.lengths[0], 1)

    def rail(self, far: Vectors) -> Vectors:
        """Return the direction of the one slide."""
        return self.near

    def closure(self, reach: Vectors, far: Vectors) -> tuple[Vectors, Any]:
        return -1j * self.lengths[0] * self.rail(far) + 0 * reach, wedge(reach, self.rail(far))

    def folds(self, far: complex) -> list[Conic]:
        return [Conic.line(side * self.lengths[0] * self.rail(far), self.rail(far)) for side in (1j, -1j)]

    def reach_margins(self, reach: Vectors, far: Vectors) -> dict[Limit, Any]:
        return {Limit.STRETCHED: self.lengths[0] - abs(wedge(reach, self.rail(far)))}


class RRP(PRR):
    """The same from the other end: `link` runs from the base point to a slider on the platform."""

    SENSES = (1, 1, -1)

    def axes(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return 0, self.lengths[0] * link, far

    def values(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return _angle(self.near, link), _angle(link, far), inner(far, self.lengths[0] * link - reach)

    def links(self) -> tuple[tuple[complex, complex], tuple[complex, complex]]:
        return (self.lengths[0], 1), (0, 1)

    def rail(self, far: Vectors) -> Vectors:
        return far


class PRP(Chain):
    """A pin where a rail of the base crosses a rail of the platform."""

    SENSES = (1, 1, -1)
    BRANCHES = (1,)

    def axes(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return self.near, self.near * _along(reach, self.near, -far)[0], far

    def values(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        first, last = _along(reach, self.near, -far)
        return first, _angle(self.near, far), last


class PPR(Chain):
    """A cross slide on the base."""

    KEYS = ("slide_angle",)
    BRANCHES = (1,)

    def axes(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return self.near, self.near * self.across, reach

    def values(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return *_along(reach, self.near, self.near * self.across), _angle(self.near, far)

    def links(self) -> tuple[tuple[complex, complex], tuple[complex, complex]]:
        return (0, self.across), (0, 1 / self.across)


class RPP(PPR):
    """The same from the other end: a cross slide on the platform."""

    SENSES = (1, -1, -1)

    def axes(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return 0, far * self.across, far

    def values(self, reach: Vectors, far: Vectors, link: Vectors) -> Three:
        return _angle(self.near, far), *_along(-reach, far * self.across, far)


CHAINS: dict[str, type[Chain]] = {chain.__name__: chain for chain in (RRR, RPR, PRR, RRP, PRP, PPR, RPP)}


def _angle(first: Vectors, second: Vectors) -> Any:
    return np.angle(second * first.conjugate())


def _along(vector: Vectors, first: Vectors, second: Vectors) -> tuple[Any, Any]:
    """Split a vector along two directions. If they are parallel, each takes half of what lies along them."""
    sine = wedge(first, second)
    if isinstance(vector, Affine):  # whose division leaves a box undecided if they may be parallel
        return wedge(vector, second) / sine, wedge(first, vector) / sine
    parallel = np.abs(sine) < PARALLEL
    sine = np.where(parallel, 1, sine)
    return (
        np.where(parallel, inner(vector, first) / 2, wedge(vector, second) / sine),
        np.where(parallel, inner(vector, second) / 2, wedge(first, vector) / sine),
    )
