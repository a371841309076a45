"""Many small linear systems at once, with the batch on the last axis. That is several times faster than LAPACK."""

from __future__ import annotations

import numpy as np

from ..values import Floats


class LeastSquares:
    """The pseudo-inverses of ``(rows, columns, n)`` matrices, by modified Gram-Schmidt.

    Attributes
    ----------
    strength : (n,)
        A lower bound on the least singular value, which is close when that is small. Near 0 the answers mean nothing.
    """

    def __init__(self, matrices: Floats) -> None:
        rows, columns, count = matrices.shape
        work = np.zeros((columns, rows + columns, count))
        work[:, :rows] = matrices.swapaxes(0, 1)
        work[range(columns), range(rows, rows + columns)] = 1
        for done in range(columns):
            column, later = work[done, : rows + done + 1], work[done + 1 :, : rows + done + 1]
            column /= np.maximum(np.sqrt(np.einsum("rn,rn->n", column[:rows], column[:rows])), 1e-30)
            later -= np.einsum("crn,rn->cn", later[:, :rows], column[:rows])[:, None] * column
        self._basis, self._blends = work[:, :rows], work[:, rows:]
        self.strength = 1 / np.sqrt(np.einsum("cdn,cdn->n", self._blends, self._blends) + 1e-30)

    def solve(self, values: Floats) -> Floats:
        """Return the ``(columns, n)`` vectors that the matrices map nearest to ``(rows, n)`` values."""
        return np.asarray(np.einsum("cdn,cn->dn", self._blends, np.einsum("crn,rn->cn", self._basis, values)))

    def solve_transposed(self, values: Floats) -> Floats:
        """Return the shortest ``(rows, n)`` vectors that the transposed matrices map to ``(columns, n)`` values."""
        return np.asarray(np.einsum("crn,cn->rn", self._basis, np.einsum("cdn,dn->cn", self._blends, values)))

    def residual(self, values: Floats) -> Floats:
        """Return the part of ``(rows, n)`` values that the transposed matrices map to zero."""
        return np.asarray(values - np.einsum("crn,cn->rn", self._basis, np.einsum("crn,rn->cn", self._basis, values)))
