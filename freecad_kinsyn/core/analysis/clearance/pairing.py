"""Which of a mechanism's links move as one, and which of those are joined."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ...model.bodies import Model
from ...model.mates import End, Freedom, Mate

_SAME_PLACE = 1e-6  # millimetres


class Joining:
    """A link that is fixed to another shares its frame, and belongs to its *body*. That of the `ground` is ""."""

    def __init__(self, model: Model, ground: str) -> None:
        self._bodies = {name: name for name in model.bodies} | {ground: ""}
        for mate in (each for each in model.joints if each.freedom is Freedom.NONE):
            kept, merged = sorted(self._held(mate), key=bool)
            self._bodies = {name: kept if body == merged else body for name, body in self._bodies.items()}
        mates = [mate for mate in model.joints if mate.freedom is not Freedom.NONE]
        joints = [set(self._held(mate)) for mate in mates]
        for one, other in combinations(range(len(mates)), 2):
            if _share_joint(mates[one], mates[other]):
                shared, parts = joints[one] | joints[other], (joints[one], joints[other])
                joints = [shared if any(each is part for part in parts) else each for each in joints]
        self._joints = joints

    def body(self, link: str) -> str:
        """Return the body of a link. One that no joint holds stands still."""
        return self._bodies.get(link, "")

    def are_joined(self, one: str, other: str) -> bool:
        """Tell whether two bodies meet in a joint, which may be a pin or a ball that more links share."""
        return any({one, other} <= joint for joint in self._joints)

    def _held(self, mate: Mate) -> list[str]:
        return [self.body(end.link) for end in (mate.first, mate.second)]


def _share_joint(one: Mate, other: Mate) -> bool:
    ends = ((first, second) for first in (one.first, one.second) for second in (other.first, other.second))
    return {one.freedom, other.freedom} <= {Freedom.PIN, Freedom.BALL} and any(_coincide(*two) for two in ends)


def _coincide(one: End, other: End) -> bool:
    return one.link == other.link and bool(np.linalg.norm(one.frame.position - other.frame.position) < _SAME_PLACE)
