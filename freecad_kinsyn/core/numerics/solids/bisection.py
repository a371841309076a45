"""A cube of tetrahedra that is refined where needed, by Maubach's bisection rule."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations, permutations

import numpy as np

from ...values import Booleans, Floats, Integers, blocks_of

EDGES = np.array(list(combinations(range(4), 2))).T
"""The two ends of a tetrahedron's six edges, shape ``(2, 6)``."""

_DEPTH = 19  # halvings of the cube's side
_MOST_CUTS = 3 * (_DEPTH - 1)  # so that the middle of every edge is on the lattice
_BLOCK = 1 << 15  # tetrahedra judged at a time, which keeps temporaries small
_SHIFTS = np.array([0, 21, 42], dtype=np.int64)  # a key packs three lattice coordinates, with room to add two keys

# A tetrahedron with tag k is cut between corners 0 and k. Its two halves, where 4 is the new point:
_HALVES = np.array(
    [
        [[0, 0, 0, 0], [0, 0, 0, 0]],
        [[0, 4, 2, 3], [1, 4, 2, 3]],
        [[0, 1, 4, 3], [1, 2, 4, 3]],
        [[0, 1, 2, 4], [1, 2, 3, 4]],
    ]
)


class BisectedCube:
    """A conforming tetrahedral mesh of a cube, with a function's values at its points.

    Parameters
    ----------
    origin, side
        The cube's lowest corner and its size.
    function
        Maps ``(n, 3)`` points to ``(n, k)`` values. It is called once for each point.
    """

    def __init__(self, origin: Floats, side: float, function: Callable[[Floats], Floats]) -> None:
        self._origin, self._step, self._function = origin, side / 2**_DEPTH, function
        paths = np.array([np.cumsum([0, *order]) for order in permutations(2**_DEPTH << _SHIFTS)])
        self._keys, corners = np.unique(paths.ravel(), return_inverse=True)
        self._by_key = np.arange(len(self._keys))
        self.points = self._locate(self._keys)
        self.values = function(self.points)
        # A row is four point indices, then the number of cuts that made the tetrahedron.
        self._cells: Integers = np.column_stack([corners.reshape(-1, 4), np.zeros(len(paths), dtype=np.int64)])

    @property
    def tetrahedra(self) -> Integers:
        """Indices into `points`, shape ``(m, 4)``, in either orientation."""
        return self._cells[:, :4]

    def refine(self, too_coarse: Callable[[Integers], Booleans], most: int) -> bool:
        """Cut tetrahedra until none is `too_coarse`. Return False if that took more than `most` of them."""
        pending, settled, count = self._cells, [], len(self._cells)
        while len(pending) and count <= most:
            blocks = blocks_of(pending[:, :4], _BLOCK)
            cut = np.concatenate([too_coarse(block) for block in blocks]) & (pending[:, 4] < _MOST_CUTS)
            settled.append(pending[~cut])
            pending = self._bisect(pending[cut])
            count += len(pending) // 2
        self._cells = np.vstack([*settled, pending])
        return not len(pending) and self._conform(most)

    def _conform(self, most: int) -> bool:
        """Cut every tetrahedron that has a neighbour's point in the middle of an edge."""
        cells, suspects = self._cells[:0], self._cells
        while len(suspects):
            if len(cells) + len(suspects) > most:
                return False
            ends = self._keys[suspects[:, :4]]
            hanging = self._find((ends[:, EDGES[0]] + ends[:, EDGES[1]]) // 2)[1].any(axis=1)
            known = len(self._keys)
            halves = self._bisect(suspects[hanging])
            cells = np.vstack([cells, suspects[~hanging]])
            # Only a tetrahedron that holds both parents of a new point can have begun to hang.
            parents = np.zeros(len(self._keys), dtype=np.int8)
            split = suspects[hanging][halves[::2, :4].max(axis=1) >= known]
            parents[split[:, 0]] = parents[split[np.arange(len(split)), 3 - split[:, 4] % 3]] = 1
            near = parents[cells[:, 0]] + parents[cells[:, 1]] + parents[cells[:, 2]] + parents[cells[:, 3]] >= 2
            cells, suspects = cells[~near], np.vstack([halves, cells[near]])
        self._cells = cells
        return True

    def _bisect(self, cells: Integers) -> Integers:
        rows, tags = np.arange(len(cells)), 3 - cells[:, 4] % 3
        middle = self._add((self._keys[cells[:, 0]] + self._keys[cells[rows, tags]]) // 2)
        corners = np.column_stack([cells[:, :4], middle])[rows[:, None, None], _HALVES[tags]]
        return np.column_stack([corners.reshape(-1, 4), cells[:, 4].repeat(2) + 1])

    def _add(self, keys: Integers) -> Integers:
        """Return the indices of the points with these keys, making those that are new."""
        distinct, which = np.unique(keys, return_inverse=True)
        indices, found = self._find(distinct)
        new = distinct[~found]
        indices[~found] = len(self._keys) + np.arange(len(new))
        self._by_key = np.insert(self._by_key, np.searchsorted(self._keys[self._by_key], new), indices[~found])
        self._keys = np.concatenate([self._keys, new])
        points = self._locate(new)
        self.points, self.values = np.vstack([self.points, points]), np.vstack([self.values, self._function(points)])
        return indices[which]

    def _find(self, keys: Integers) -> tuple[Integers, Booleans]:
        places = np.searchsorted(self._keys[self._by_key], keys)
        indices = self._by_key[np.minimum(places, len(self._keys) - 1)]
        return indices, self._keys[indices] == keys

    def _locate(self, keys: Integers) -> Floats:
        return np.asarray(self._origin + self._step * ((keys[:, None] >> _SHIFTS) % 2**21))
