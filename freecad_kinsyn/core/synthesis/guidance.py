"""From poses to dyads and ranked linkages: the one way in for planar, spherical and spatial poses."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from ..errors import InputError, NoAnswerError
from ..values import Floats, Triple, as_triple, even_sample
from .candidates import COLLISION, UNCHECKED, Candidate, Defect, ranked
from .conditions import Conditions
from .dyads import Dyad, find_dyads
from .families import Held, Hold, Pivots
from .four_bars import four_bars
from .obstacles import Scene
from .platforms import platforms
from .task import Space, Task

POOL = 8
"""How many dyads are combined with each other into platforms, unless others are asked for."""

MOST_PLATFORMS = 792
"""As many as twelve dyads make."""

ENOUGH_CLEAR = 5
"""Once so many linkages are clear of the obstacles, those that rank lower are checked only when they are chosen."""

_NOT_YET = Defect(UNCHECKED, "choose it to have it checked")
_SIDES = "first", "second"
_WORDS = {
    "first": "the hold of the first dyad",
    "second": "the hold of the second dyad",
    "fixed_region": "the fixed region",
    "moving_region": "the moving region",
    "joints": "the choice of joints",
    "shortest_link": "the limit on the shortest link",
}


class Planes(NamedTuple):
    """The planes that coplanar poses keep to: a point c stays on ``normal . X = height + body_normal . c``."""

    normal: Triple
    body_normal: Triple
    height: float


@dataclass(frozen=True, eq=False)
class Guidance:
    """The answer of a synthesis from poses. Each part of it is worked out when it is first asked for.

    `holds` are on the pivots of a planar four-bar's two dyads, and `combine` has the numbers, from 1, of the dyads
    that linkages are to be made of. The `conditions` apply to all dyads and linkages. With a `scene`, a collision
    is a defect too.
    """

    task: Task
    holds: tuple[Hold, Hold] = Hold(), Hold()
    refine: bool = True
    combine: tuple[int, ...] = ()
    conditions: Conditions = field(default_factory=Conditions)
    scene: Scene | None = None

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
    def rejected(self) -> list[Dyad]:
        """The dyads that the conditions rule out.

        Of a family, there are some only if two regions leave nothing: a few that each region would allow alone.
        """
        if self.is_family and not self.dyads and self.conditions.fixed_region and self.conditions.moving_region:
            alone = (self._keeping([name]).dyads for name in ("fixed_region", "moving_region"))
            return [dyads[index] for dyads in alone for index in even_sample(len(dyads), 8)]
        if self.is_family or self.conditions == Conditions():
            return []
        dyads = find_dyads(self.task, self.refine)
        allowed = self.conditions.allowed(self.task, dyads)
        return [each for each in dyads if each not in allowed]

    @cached_property
    def curves(self) -> tuple[list[Floats], list[Floats]]:
        """Of four planar poses, the centre-point curve in the world and the circle-point curve in the body."""
        return (Pivots(self.task).curve(), Pivots(self.task, True).curve()) if self.task.count == 4 else ([], [])

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The linkages that the dyads make, from the best."""
        return self._by_motion if self.scene is None else ranked(self._screened(), self.task.size)

    def check_collisions(self, report: Callable[[float], None]) -> None:
        """Do the slow part of finding the `candidates` now, and report the share that is done."""
        for done, _ in enumerate(self._screened() if self.scene else (), start=1):
            report(done / len(self._by_motion))

    def candidate(self, rank: int, name: str = "chosen") -> Candidate:
        """Return one by its rank, from 1. If it has not been checked for collisions yet, it is now."""
        if not self.candidates:
            raise NoAnswerError(self.why_none())
        if not 1 <= rank <= len(self.candidates):
            raise InputError(f"{name}: expected 1 to {len(self.candidates)}, got {rank}")
        if self.candidates[rank - 1].defects == (_NOT_YET,):
            self.candidates[rank - 1] = self._checked(self.candidates[rank - 1])
        return self.candidates[rank - 1]

    def why_none(self) -> str:
        """Say why there are no dyads, or no linkages: which hold or condition rejects them all, if one does."""
        if self.combine and replace(self, combine=())._has_linkage:
            numbers = ", ".join(map(str, self.combine))
            return f"the dyads that are combined ({numbers}) make no linkage that is allowed, though others do"
        names, free = self._in_force, self._keeping(())
        among = " that was sampled" * self.is_family
        cures = [name for name in names if self._keeping(set(names) - {name})._has_linkage]
        # A hold to a point or a line fits new dyads, so a limit that rejects all the usual ones may be blameless.
        culprits = [name for name in cures or names if not self._keeping([name])._has_linkage]
        if culprits and free._has_linkage:
            verb = "each reject" if len(culprits) > 1 else "rejects"
            left = f": {self._keeping(culprits)._what_is_left()}" * (len(culprits) == 1)
            return f"{_in_words(culprits)} {verb} every linkage{among}{left}"
        if len(cures) == 1:
            return f"{_in_words(cures)} rejects every linkage{among} that is otherwise allowed"
        if cures:
            return f"{_in_words(cures)} together reject every linkage{among}; ease one of them"
        if names and free._has_linkage:
            return f"{_in_words(names)} together reject every linkage{among}; ease two or more of them"
        if not free.dyads:
            return "no real dyad meets these poses; move one of them"
        needed = "five dyads" if self.task.space is Space.SPATIAL else "two dyads that fit a type of four-bar"
        return f"a linkage takes {needed}, and there are only these: {', '.join(each.type for each in free.dyads[:20])}"

    @cached_property
    def _by_motion(self) -> list[Candidate]:
        """The linkages from the best, as they rank without collisions."""
        if wrong := [number for number in self.combine if not 1 <= number <= len(self.dyads)]:
            raise InputError(f"combine: expected numbers of dyads, from 1 to {len(self.dyads)}, got {wrong[0]}")
        return ranked(self._linkages(), self.task.size)

    @cached_property
    def _collisions(self) -> dict[tuple[Dyad, ...], Defect | None]:
        """What has been found so far, by each linkage's dyads."""
        return {}

    @cached_property
    def _blocked(self) -> Defect | None:
        """A collision in one of the poses themselves, which no linkage that meets them can avoid."""
        index, label = next(self.scene.blocked_poses(self.task), (0, "")) if self.scene else (0, "")
        return Defect(COLLISION, f"the body is inside {label} in pose {index + 1} itself") if label else None

    def _screened(self) -> Iterator[Candidate]:
        """Check those that can be driven through the poses for collisions, until enough are clear."""
        clear = 0
        for candidate in self._by_motion:
            if candidate.defects:
                yield candidate
            elif clear < ENOUGH_CLEAR:
                yield (checked := self._checked(candidate))
                clear += not checked.defects
            else:
                yield candidate._replace(defects=(_NOT_YET,))

    def _checked(self, candidate: Candidate) -> Candidate:
        assert self.scene is not None
        if candidate.dyads not in self._collisions:
            is_exact = max(candidate.position_error, candidate.angle_error) < 1e-6
            self._collisions[candidate.dyads] = (is_exact and self._blocked) or self.scene.defect(candidate)
        defect = self._collisions[candidate.dyads]
        return candidate._replace(defects=(defect,) if defect else ())

    @property
    def _in_force(self) -> list[str]:
        """The keywords of the holds and the conditions that are given."""
        holds = [side for side, hold in zip(_SIDES, self.holds, strict=True) if hold.held is not Held.ANYWHERE]
        return holds + [name for name, value in vars(self.conditions).items() if value != getattr(Conditions, name)]

    def _keeping(self, names: Collection[str]) -> Guidance:
        """Return the same synthesis with only some of its holds and conditions."""
        first, second = (hold if side in names else Hold() for side, hold in zip(_SIDES, self.holds, strict=True))
        kept = {name: value for name, value in vars(self.conditions).items() if name in names}
        return Guidance(self.task, (first, second), self.refine, conditions=Conditions(**kept))

    @cached_property
    def _has_linkage(self) -> bool:
        if self.task.space is Space.SPATIAL:  # one at a time, since the first will nearly always do
            return any(list(platforms(self.task, [five])) for five in self._fives())
        return next(self._linkages(), None) is not None

    def _what_is_left(self) -> str:
        """Say what one hold or condition leaves of the dyads."""
        for number, (hold, side) in enumerate(zip(self.holds, self.sides, strict=True), start=1):
            if not side and hold.held is not Held.ANYWHERE:
                return f"no dyad has its pivot where pivot {number} is held"
        if not self.dyads:
            return "it leaves no dyad"
        if not self.conditions.allows_joints(self.dyads):
            return "no dyad has such a slide"
        if (count := len(self.dyads)) < (needed := self.task.space.dyads):
            return f"it leaves {count} of the {needed} dyads that a linkage takes"
        if self.conditions.shortest_link and self.task.space is not Space.SPATIAL:
            return "the coupler or the ground would be shorter"
        return f"the {count} dyads that it leaves do not make one"

    def _allowed(self, hold: Hold) -> list[Dyad]:
        if hold.held is Held.ANYWHERE and not self.is_family:
            return self.conditions.allowed(self.task, find_dyads(self.task, self.refine))
        return Pivots(self.task, hold.moving, self.conditions).dyads(hold)

    @property
    def _combined(self) -> list[Dyad]:
        return [dyad for number, dyad in enumerate(self.dyads, 1) if number in self.combine or not self.combine]

    def _linkages(self) -> Iterator[Candidate]:
        if self.task.space is Space.SPATIAL:
            return platforms(self.task, self._fives())
        combined = self._combined
        firsts, seconds = ([dyad for dyad in side if dyad in combined] for side in self.sides)
        return four_bars(self.task, firsts, seconds, self.conditions)

    def _fives(self) -> list[tuple[Dyad, ...]]:
        """Return the sets of dyads to make platforms of: all that are combined, or else those of two pools.

        One pool is the first rods. In the other, the first plane-guided dyads take the places of the last of those.
        """
        legs, dyads = self.task.space.dyads, self._combined
        if self.combine and (count := math.comb(len(dyads), legs)) > MOST_PLATFORMS:
            raise InputError(f"combine: expected at most 12 dyads, got {len(dyads)}, which make {count} platforms")
        rods, shoes = [each for each in dyads if not each.direction], [each for each in dyads if each.direction][:legs]
        pools = [dyads] if self.combine else [rods[:POOL], rods[: POOL - len(shoes)] + shoes]
        fives = dict.fromkeys(five for pool in pools for five in combinations(pool, legs))
        return list(filter(self.conditions.allows_joints, fives))


def _in_words(keywords: Sequence[str]) -> str:
    """Return some holds and conditions as a list in words."""
    *others, last = (_WORDS[each] for each in keywords)
    return f"{', '.join(others)} and {last}" if others else last
