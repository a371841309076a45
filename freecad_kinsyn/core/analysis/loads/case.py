"""A load case: all that acts on a mechanism besides its joints. Points are in the frames of their links."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import InputError
from ...model.bodies import Inertia
from ...numerics import screws
from ...values import Floats, Triple, unknown_name
from .friction import Friction
from .motors import Motor
from .moving import LinkMotion


class LinkForce(NamedTuple):
    """A `force` in N, which keeps its direction in the base frame, `at` a point of a `link`."""

    link: str
    force: Triple
    at: Triple = (0.0, 0.0, 0.0)

    def wrenches(self, motion: LinkMotion) -> Iterator[tuple[str, Floats]]:
        """Yield each link that it acts on, with the wrench."""
        placed = motion.loops.placed
        yield self.link, screws.force_at(placed.fixed(self.force), placed.point(self.link, self.at))


class LinkTorque(NamedTuple):
    """A `torque` in N mm, which keeps its direction in the base frame, on a `link`."""

    link: str
    torque: Triple

    def wrenches(self, motion: LinkMotion) -> Iterator[tuple[str, Floats]]:
        """Yield each link that it acts on, with the wrench."""
        yield self.link, screws.couple(motion.loops.placed.fixed(self.torque))


class Spring(NamedTuple):
    """A spring, a gas spring or a damper without mass, from a point of one link to a point of another.

    It pushes them apart with ``push + stiffness * (length - distance) - damping * speed``, in N, N/mm and N s/mm.
    A coil spring has no `push` at its free `length`. A gas spring has its rated one at its extended length.
    """

    link: str
    at: Triple
    other: str
    other_at: Triple
    length: float = 0.0
    stiffness: float = 0.0
    push: float = 0.0
    damping: float = 0.0

    def wrenches(self, motion: LinkMotion) -> Iterator[tuple[str, Floats]]:
        """Yield each link that it acts on, with the wrench."""
        start, stop = (
            motion.loops.placed.point(self.link, self.at),
            motion.loops.placed.point(self.other, self.other_at),
        )
        distance = screws.length(stop - start)
        line = screws.force_at((stop - start) / distance, start)
        force = self.push + self.stiffness * (self.length - distance)
        if self.damping:
            force -= self.damping * screws.inner(line, motion.twists[self.other] - motion.twists[self.link])
        yield self.other, force * line
        yield self.link, -force * line


class Hand(NamedTuple):
    """A force `at` a point of a `link` that moves a mechanism with one freedom, in place of any actuator.

    It acts in a fixed `direction` of the base frame. Without one it acts along the point's path, where it is least,
    and is positive the way that the point goes at a positive rate.
    """

    link: str
    at: Triple
    direction: Triple | None = None


Load = LinkForce | LinkTorque | Friction | Spring


@dataclass(frozen=True)
class LoadCase:
    """What a mechanism has to carry.

    Attributes
    ----------
    gravity
        In the base frame, in mm/s².
    masses
        Each with the link that carries it. They add to the inertias of the model's own bodies.
    loads
    motors
        One for each input, or none.
    hand
    """

    gravity: Triple = (0.0, 0.0, 0.0)
    masses: tuple[tuple[str, Inertia], ...] = ()
    loads: tuple[Load, ...] = ()
    motors: tuple[Motor, ...] = ()
    hand: Hand | None = None

    def check(self, links: Iterable[str], input_count: int) -> None:
        """Make sure that it suits a model with some links and inputs."""
        named = [link for link, _ in self.masses] + [each.link for each in (*self.loads, self.hand) if each]
        for link in named + [each.other for each in self.loads if isinstance(each, Spring)]:
            if link not in links:
                raise unknown_name("link", link, links)
        if len(self.motors) not in (0, input_count):
            raise InputError(f"motors: expected one for each of {input_count} inputs, got {len(self.motors)}")
        if self.hand and input_count > 1:
            raise InputError(f"hand: moves only a mechanism with one freedom, and this has {input_count}")
        if not self.hand and not input_count:
            raise InputError("hand: expected one, since the mechanism has no actuator")
