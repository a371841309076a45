"""An order of layers in which no body lies across a joint that it sweeps over."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from .design import GROUND

_MOST_WORK = 200_000  # partial stacks that are tried, times the posts


class Post(NamedTuple):
    """A joint, which passes through all layers between its `bodies`; and the others that sweep over it."""

    bodies: frozenset[str]
    swept_by: frozenset[str]

    def crossed(self, held: Collection[str], layers: Mapping[str, int]) -> list[str]:
        """Return those that it meets if it is `held` by some bodies."""
        low, *_, high = sorted(layers[body] for body in held)
        return sorted(body for body in self.swept_by if low < layers[body] < high)


def stacked(bodies: Sequence[str], posts: Sequence[Post]) -> tuple[str, ...]:
    """Return the bodies from the ground upwards. If no order is clear, as many as can be are so from the bottom."""
    if len(order := _search(bodies, posts, may_hang=False)) < len(bodies):
        order = _search(bodies, posts, may_hang=True)
    return (*order, *(body for body in bodies if body not in order))


def _search(bodies: Sequence[str], posts: Sequence[Post], may_hang: bool) -> tuple[str, ...]:
    """Return the highest clear stack that a depth-first search finds.

    A post of the ground that `may_hang` does so, from above all, once a body sweeps under it.
    """
    waiting: list[tuple[tuple[str, ...], frozenset[Post]]] = [((GROUND,), frozenset())]
    tried: set[tuple[frozenset[str], frozenset[Post]]] = set()
    highest = waiting[0][0]
    while waiting and len(highest) < len(bodies) and len(tried) * len(posts) < _MOST_WORK:
        stack, hanging = waiting.pop()
        if (state := (below := frozenset(stack), hanging)) in tried:
            continue
        tried.add(state)
        highest = max(highest, stack, key=len)
        undecided = {post for post in posts if may_hang and post.bodies & below == {GROUND}}
        begun = (post for post in posts if post.bodies & below and post not in undecided)
        barred = below.union(*(post.swept_by for post in begun if post in hanging or post.bodies - below))
        for body in (body for body in reversed(bodies) if body not in barred):
            waiting.append(((*stack, body), hanging | {post for post in undecided if body in post.swept_by}))
    return highest
