"""From poses to dyads and ranked linkages: the one way in for planar, spherical and spatial poses."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..errors import InputError, NoAnswerError
from ..values import Floats, Triple, as_triple
from .candidates import Candidate, ranked
from .dyads import Dyad, find_dyads
from .families import Held, Hold, Pivots
from .four_bars import four_bars
from .platforms import platforms
from .task import Space, Task

POOL = 8
"""How many of the first SS dyads are combined into platforms, unless others are asked for."""

MOST_PLATFORMS = 792
"""As many as twelve dyads make."""


class Planes(NamedTuple):
    """The planes that coplanar poses keep to: a point c stays on ``normal . X = height + body_normal . c``."""

    normal: Triple
    body_normal: Triple
    height: float


@dataclass(frozen=True, eq=False)
class Guidance:
    """The answer of a synthesis from poses. Each part of it is worked out when it is first asked for.

    `holds` are on the pivots of a planar four-bar's two dyads, and `combine` has the numbers, from 1, of the dyads
    that linkages are to be made of.
    """

    task: Task
    holds: tuple[Hold, Hold] = Hold(), Hold()
    refine: bool = True
    combine: tuple[int, ...] = ()

    @property
    def space(self) -> str:
        """What the poses are: "planar", "spherical" or "spatial"."""
        return self.task.space.value

    @property
    def deviation(self) -> tuple[float, float]:
        """How far the poses lie off their plane or their centre, in millimetres and in degrees."""
        return self.task.deviation[0], math.degrees(self.task.deviation[1])

    @property
    def centre(self) -> Triple | None:
        """Of spherical poses."""
        return as_triple(self.task.world.position, "centre") if self.task.space is Space.SPHERICAL else None

    @property
    def planes(self) -> Planes | None:
        """Of planar poses."""
        world, own = self.task.world, self.task.own
        normal, own_normal = world.rotation[:, 2] + 0.0, own.rotation[:, 2] + 0.0
        height = float(normal @ world.position - own_normal @ own.position)
        planes = Planes(as_triple(normal, "normal"), as_triple(own_normal, "normal"), height)
        return planes if self.task.space is Space.PLANAR else None

    @property
    def is_family(self) -> bool:
        """Whether the poses are so few that the dyads are a choice among infinitely many."""
        return self.task.count < self.task.space.exact

    @cached_property
    def sides(self) -> tuple[list[Dyad], list[Dyad]]:
        """The dyads that each of the holds allows."""
        found = {hold: self._allowed(hold) for hold in dict.fromkeys(self.holds)}
        return found[self.holds[0]], found[self.holds[1]]

    @cached_property
    def dyads(self) -> list[Dyad]:
        """Every one that a hold allows, of which there may be none."""
        return list(dict.fromkeys(self.sides[0] + self.sides[1]))

    @cached_property
    def curves(self) -> tuple[list[Floats], list[Floats]]:
        """Of four planar poses, the centre-point curve in the world and the circle-point curve in the body."""
        return (Pivots(self.task).curve(), Pivots(self.task, True).curve()) if self.task.count == 4 else ([], [])

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The linkages that the dyads make, from the best."""
        if wrong := [number for number in self.combine if not 1 <= number <= len(self.dyads)]:
            raise InputError(f"combine: expected numbers of dyads, from 1 to {len(self.dyads)}, got {wrong[0]}")
        chosen = [dyad for number, dyad in enumerate(self.dyads, 1) if number in self.combine or not self.combine]
        if self.task.space is Space.SPATIAL:
            return ranked(platforms(self.task, self._pool(chosen)), self.task.size)
        firsts, seconds = ([dyad for dyad in side if dyad in chosen] for side in self.sides)
        return ranked(four_bars(self.task, firsts, seconds), self.task.size)

    def candidate(self, rank: int, name: str = "chosen") -> Candidate:
        """Return one by its rank, from 1."""
        if not self.candidates:
            raise NoAnswerError(self.why_none())
        if not 1 <= rank <= len(self.candidates):
            raise InputError(f"{name}: expected 1 to {len(self.candidates)}, got {rank}")
        return self.candidates[rank - 1]

    def why_none(self) -> str:
        """Say why there are no dyads, or no linkages."""
        for number, (hold, side) in enumerate(zip(self.holds, self.sides, strict=True), start=1):
            if not side and hold.held is not Held.ANYWHERE:
                return f"no dyad has its pivot where pivot {number} is held"
        if not self.dyads:
            return "no real dyad meets these poses; move one of them"
        needed = "five SS dyads" if self.task.space is Space.SPATIAL else "two dyads that fit a type of four-bar"
        return f"a linkage takes {needed}, and there are only these: {', '.join(each.type for each in self.dyads[:20])}"

    def _allowed(self, hold: Hold) -> list[Dyad]:
        if hold.held is Held.ANYWHERE and not self.is_family:
            return find_dyads(self.task, self.refine)
        return Pivots(self.task, hold.moving).dyads(hold)

    def _pool(self, dyads: Sequence[Dyad]) -> Sequence[Dyad]:
        balls = [each for each in dyads if each.type == "SS"][: None if self.combine else POOL]
        if (count := math.comb(len(balls), 5)) > MOST_PLATFORMS:
            raise InputError(f"combine: expected at most 12 dyads, got {len(balls)}, which make {count} platforms")
        return balls
