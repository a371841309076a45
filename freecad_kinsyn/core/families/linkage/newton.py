"""Groups of links that no dyad solves, such as the four of a Stephenson II, closed by Newton's method."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.jets import Jet
from ...numerics.linear import solved
from ...values import Floats
from .constraints import Constraint, holding
from .posture import Posture, rotation, vector

_CONVERGED, _MOST_ROUNDS = 1e-12, 12


class Equations:
    """The constraints on some links, in three coordinates for each: its shift along x and y, and its angle."""

    def __init__(self, links: Sequence[str], constraints: Sequence[Constraint], known: Posture) -> None:
        self.links, self.constraints = tuple(links), holding(links, constraints, known)
        drawing = known.drawing
        points = [[drawing.points[joint] for joint in drawing.links[link]] for link in links]
        self._middles = [sum(own) / len(own) if own else 0j for own in points]

    def put(self, posture: Posture, coordinates: Jet) -> Posture:
        """Place the links in a posture, and return it."""
        for number, (link, middle) in enumerate(zip(self.links, self._middles, strict=True)):
            x, y, angle = (Jet([term[3 * number + axis] for term in coordinates.terms]) for axis in range(3))
            posture.put(link, rotation(angle), middle, vector(x, y) + middle)
        return posture

    def gaps(self, known: Posture, coordinates: Jet) -> Floats:
        """Return the last Taylor coefficient of each equation, as ``(equations, ..., n)``."""
        trial = self.put(known.truncated(len(coordinates.terms) - 1), coordinates)
        terms = [gap.terms[-1] for constraint in self.constraints for gap in constraint.gaps(trial)]
        return np.array(np.broadcast_arrays(coordinates.value[0], *terms)[1:])

    def jacobians(self, known: Posture, coordinates: Floats) -> Floats:
        """Return the ``(n, equations, coordinates)`` derivatives of the gaps, at ``(coordinates, n)`` values."""
        if not self.constraints:
            return np.zeros((known.count, 0, len(coordinates)))
        seeds = np.eye(len(coordinates))[..., None]
        return self.gaps(known.truncated(0), Jet([coordinates, seeds])).transpose(2, 0, 1)

    def drawn_jacobian(self, known: Posture) -> Floats:
        """Return the Jacobian in the drawn position, which `known` must be."""
        return np.asarray(self.jacobians(known, np.zeros((3 * len(self.links), 1)))[0])


@dataclass(frozen=True, eq=False)
class NewtonGroup:
    """Links that hold each other, and are solved together from a guess.

    Attributes
    ----------
    rows
        Where its coordinates are among a posture's.
    mixing
        Makes as many independent equations as there are coordinates, so that redundant ones do no harm.
    compliance
        The sum of the squares of the Jacobian's inverse, as drawn. The margin is this over its present value.
    branch
        The sign of the Jacobian's determinant, which changes only at a singularity.
    """

    equations: Equations
    rows: slice
    mixing: Floats
    compliance: float
    branch: int

    @classmethod
    def of(cls, equations: Equations, first_row: int, known: Posture) -> NewtonGroup:
        """Make the group in its drawn branch."""
        rows = slice(first_row, first_row + 3 * len(equations.links))
        left, values, _ = np.linalg.svd(jacobian := equations.drawn_jacobian(known), full_matrices=False)
        return cls(equations, rows, left.T, float((values**-2).sum()), int(np.linalg.slogdet(left.T @ jacobian)[0]))

    @property
    def links(self) -> tuple[str, ...]:
        """Those that it places."""
        return self.equations.links

    def solve(self, posture: Posture) -> None:
        """Correct a posture's guess, and add the links to it with their rates."""
        self._correct(posture, coordinates := posture.coordinates[self.rows])
        terms = [coordinates]
        if posture.with_margins:
            jacobians = self._jacobians(posture, coordinates)
            inverses = solved(jacobians, np.broadcast_to(np.eye(len(coordinates)), jacobians.shape))
            on_branch = np.linalg.slogdet(jacobians)[0] == self.branch
            posture.margins[self] = np.where(on_branch, self.compliance / (inverses**2).sum(axis=(1, 2)), np.nan)
            for _ in range(posture.order):
                gaps = self.equations.gaps(posture, Jet([*terms, np.zeros_like(coordinates)]))
                terms.append(-np.einsum("nij,jn->in", inverses, self.mixing @ gaps))
        self.equations.put(posture, Jet(terms))

    def _correct(self, known: Posture, coordinates: Floats) -> None:
        """Close the loops in place. Coordinates that do not converge, or no longer come nearer, become NaN."""
        before = np.full(known.count, np.inf)
        for rounds_left in range(_MOST_ROUNDS, -1, -1):
            gaps = self.mixing @ self.equations.gaps(known, Jet([coordinates]))
            errors = np.abs(gaps).max(axis=0)
            going = (errors > _CONVERGED) & (errors < before) & (rounds_left > 0)
            coordinates[:, ~going & ~(errors <= _CONVERGED)] = np.nan
            if not going.any():
                break
            coordinates[:, going] -= solved(self._jacobians(known, coordinates)[going], gaps.T[going]).T
            if rounds_left < _MOST_ROUNDS:  # the first step may well overshoot
                before = errors

    def _jacobians(self, known: Posture, coordinates: Floats) -> Floats:
        return self.mixing @ self.equations.jacobians(known, coordinates)
