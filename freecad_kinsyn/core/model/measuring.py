"""The dimensions of any `Model`, taken from its joints where they stand."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..values import Floats
from .bodies import Model
from .dimensions import Angle, Dimension, Distance, arc, radius_to
from .mates import End, Freedom, Mate
from .poses import Pose
from .rotations import rotation_about

_APART = 1e-6  # of the size
_NUMBER_AT = 0.6  # of the way along a leg's last link, clear of the words at its middle


@dataclass(frozen=True, eq=False)
class Measuring:
    """A `model` whose bodies are at some `poses` in the base frame. Its joints need not be closed."""

    model: Model
    poses: Mapping[str, Pose]

    @cached_property
    def mates(self) -> list[Mate]:
        """The joints that move."""
        return [mate for mate in self.model.joints if mate.freedom is not Freedom.NONE]

    @cached_property
    def inputs(self) -> list[Mate]:
        """Those that are driven."""
        return [mate for mate in self.mates if mate.is_input]

    @cached_property
    def size(self) -> float:
        """The diagonal of the box round the joints."""
        return float(np.linalg.norm(np.ptp([self._point(end) for end in self._ends], axis=0)))

    @property
    def reach(self) -> float:
        """The radius at which to draw an angle that has no link to go by."""
        return self.size / 6

    def placed(self, end: End) -> Pose:
        """Return where a frame of a link is."""
        return Pose(self._point(end), self.poses[end.link].rotation @ end.frame.rotation)

    def frames(self, link: str) -> list[Pose]:
        """Return where a link's joints are, in the model's order."""
        return [self.placed(end) for end in self._ends if end.link == link]

    def points(self, link: str) -> Floats:
        """Return the ``(n, 3)`` centres of those."""
        return np.array([self._point(end) for end in self._ends if end.link == link])

    def span(self, link: str) -> Distance:
        """Return the distance between a link's first two joints."""
        first, second, *_ = self.points(link)
        return Distance(first, second)

    def throw(self, link: str) -> Distance:
        """Return the radius of a link that turns about its z axis, to the middle of the joints that it carries."""
        points = self.points(link)
        radii = np.hypot(*self.poses[link].unapply(points)[:, :2].T)
        return radius_to(self.poses[link], points[radii >= radii.max() / 2].mean(axis=0))

    def variable(self, mate: Mate) -> Dimension:
        """Return a pin's angle or a slide's position."""
        return self._along(mate, 0, mate.value(self.poses))

    def travel(self, mate: Mate) -> Dimension | None:
        """Return the way from one limit of a pin or a slide to the other, if it has any."""
        return self._along(mate, *mate.limits) if mate.limits else None

    def limit(self, mate: Mate, share: float) -> Dimension | None:
        """Return the way from a joint's zero to some share of its travel: 0 for its low limit, and 1 for its high."""
        if mate.limits is None:
            return None
        low, high = mate.limits
        return self._along(mate, 0, low + share * (high - low))

    def leg_places(self, links: Iterable[str]) -> dict[int, Floats]:
        """Return a point on each leg, by its number. A leg's links are those whose names hold that number."""
        numbers = {link: int(digits[0]) for link in links if (digits := re.search(r"\d+", link))}
        places = {}
        for number in sorted(set(numbers.values())):
            *others, last = (self._point(end) for end in self._ends if numbers.get(end.link) == number)
            before = next((each for each in others[::-1] if math.dist(each, last) > _APART * self.size), last)
            places[number] = before + _NUMBER_AT * (last - before)
        return places

    @cached_property
    def _ends(self) -> list[End]:
        return [end for mate in self.mates for end in (mate.first, mate.second)]

    def _point(self, end: End) -> Floats:
        return self.poses[end.link].apply(end.frame.position)

    def _along(self, mate: Mate, start: float, stop: float) -> Dimension:
        """Return the way between two values of a joint, with all its travel as a guide."""
        frame, travels = self.placed(mate.first), [mate.limits] if mate.limits else []
        if mate.freedom is Freedom.SLIDE:
            (first, last), *rails = (
                frame.position + np.outer(ends, frame.rotation[:, 2]) for ends in [(start, stop), *travels]
            )
            return Distance(first, last, tuple(rails), math.copysign(1, stop - start))
        longest = np.hypot(*frame.unapply(self.points(mate.second.link))[:, :2].T).max()
        radius = min(longest, 2 * self.reach) if longest > self.reach / 4 else self.reach
        turned = Pose(frame.position, frame.rotation @ rotation_about(2, start))
        return Angle(turned, stop - start, radius, tuple(arc(frame, radius, *ends) for ends in travels))
