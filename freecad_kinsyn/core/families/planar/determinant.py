"""The determinant of the three wrenches at one orientation, as equations that are smooth in all working modes.

As a function of the position alone it has a square root for each leg whose wrench depends on its branch, and the
loci graze the workspace's bounds. Here the angle of such a leg's link is one more unknown, tied down by the leg's
closure. The loci then pass squarely from one working mode into the next.
"""

from __future__ import annotations

import numpy as np

from ...numerics.plane.points import Points, as_points, as_rows, heading, inner, wedge
from ...values import Floats, Integers
from .design import branches
from .leg import PlanarLeg, Stance
from .workspace import Slice

_TWICE_ROUND = np.array([1, 2, 0, 1])
_PAIRS = np.triu_indices(5)
_SAMPLES = np.sin(np.arange(1, 121).reshape(30, 4) ** 2)
_TERMS = np.column_stack([np.ones(len(_SAMPLES)), _SAMPLES])
_FIT = np.linalg.pinv(_TERMS[:, _PAIRS[0]] * _TERMS[:, _PAIRS[1]])


class Determinant:
    """Its unknowns are the position from `centre` in units of `scale`, and an angle for each of the `lifted` legs.

    A leg's wrench and closure are quadratic forms in ``(1, x, y, cos, sin)``, which are read off the leg itself.

    Attributes
    ----------
    lifted
        The numbers, from 0, of the legs whose wrench depends on their link.
    """

    def __init__(self, at: Slice, centre: complex, scale: float) -> None:
        self.at, self.centre, self.scale = at, centre, scale
        self._forms = np.array([self._leg_forms(leg) for leg in at.design.legs])
        self.lifted = [leg for leg, forms in enumerate(self._forms) if np.abs(forms[:3, 3:]).max() > 1e-12]
        # The same as polynomials in x and y: the part that is free of the link, and the factors on its cosine and sine.
        factors = np.zeros((3, 3, 4, 6))
        factors[:, 0] = self._forms[..., [0, 0, 0, 1, 1, 2], [0, 1, 2, 1, 2, 2]] * [1, 2, 2, 1, 2, 1]
        factors[:, 1:, :, :3] = 2 * self._forms[..., 3:, :3].transpose(0, 2, 1, 3)
        self._factors = factors.reshape(3, 12, 6)

    def __call__(self, unknowns: Floats) -> tuple[Floats, Floats]:
        """Return the residuals of the closures and of the determinant, and their gradients."""
        count, lifted, columns = len(unknowns), self.lifted, np.arange(len(self.lifted))
        terms = np.ones((3, 5, count))
        terms[:, 1:3] = unknowns.T[:2]
        terms[lifted, 3], terms[lifted, 4] = cosine, sine = np.cos(unknowns.T[2:]), np.sin(unknowns.T[2:])
        halves = (self._forms.reshape(3, 20, 5) @ terms).reshape(3, 4, 5, count)
        values = np.einsum("lfkn,lkn->lfn", halves, terms)
        wrapped = values[_TWICE_ROUND[:, None], _TWICE_ROUND]
        cofactors = wrapped[:3, :3] * wrapped[1:, 1:] - wrapped[:3, 1:] * wrapped[1:, :3]
        closure, own = halves[lifted, 3], np.einsum("lfn,lfkn->lkn", cofactors, halves[:, :3])
        gradients = np.zeros((len(lifted) + 1, len(lifted) + 2, count))
        gradients[:-1, :2], gradients[-1, :2] = closure[:, 1:3], own[0, 1:3] + own[1, 1:3] + own[2, 1:3]
        gradients[columns, columns + 2] = cosine * closure[:, 4] - sine * closure[:, 3]
        gradients[-1, 2:] = cosine * own[lifted, 4] - sine * own[lifted, 3]
        values[0, 0] = np.einsum("fn,fn->n", cofactors[0], values[0, :3])
        return values[[*lifted, 0], [3] * len(lifted) + [0]].T, 2 * gradients.transpose(2, 0, 1)

    def values(self, points: Points, signs: list[Integers]) -> Floats:
        """Return the determinant at points of the plane, with each leg's branches. All four broadcast."""
        local, rows = (points - self.centre) / self.scale, []
        x, y = np.ascontiguousarray(local.real), np.ascontiguousarray(local.imag)
        terms = np.array([np.ones_like(x), x, y, x * x, x * y, y * y]).reshape(6, -1)
        for leg, (factors, sign) in enumerate(zip(self._factors, signs, strict=True)):
            free, by_cosine, by_sine = (factors @ terms).reshape(3, 4, *x.shape)
            if leg not in self.lifted:
                rows.append([each + 0 * sign for each in free[:3]])
                continue
            square = by_cosine[3] ** 2 + by_sine[3] ** 2 + 1e-300
            along, across = -free[3] / square, np.sqrt(np.maximum(square - free[3] ** 2, 0)) / square
            mean = free[:3] + along * (by_cosine[3] * by_cosine[:3] + by_sine[3] * by_sine[:3])
            swing = across * (by_cosine[3] * by_sine[:3] - by_sine[3] * by_cosine[:3])
            rows.append([middle + sign * half for middle, half in zip(mean, swing, strict=True)])
        (a, b, c), (d, e, f), (g, h, i) = rows
        return np.asarray((b * f - c * e) * g + (c * d - a * f) * h + (a * e - b * d) * i)

    def signs(self, mode: str) -> tuple[int, ...]:
        """Return a working mode's branches, with +1 for each leg whose branch makes no difference."""
        return tuple(sign if leg in self.lifted else 1 for leg, sign in enumerate(branches(mode)))

    def lift(self, points: Points, signs: list[Integers]) -> Floats:
        """Return the unknowns at points of the plane, with each leg's branches."""
        legs = self.at.design.legs
        links = (legs[leg].solve(points, self.at.angle, signs[leg], 0)[0].link for leg in self.lifted)
        return as_rows((points - self.centre) / self.scale, *map(np.angle, links))

    def positions(self, unknowns: Floats) -> Points:
        """Return the points of the plane."""
        return self.centre + self.scale * as_points(unknowns)

    def stances(self, unknowns: Floats) -> dict[int, tuple[Stance, Floats]]:
        """Return how each lifted leg stands, and a number of order one whose sign is its branch."""
        found, positions = {}, self.positions(unknowns)
        for column, number in enumerate(self.lifted, start=2):
            leg = self.at.design.legs[number]
            stance = leg.stance(positions, self.at.angle, heading(unknowns[..., column]))
            normal, _ = leg.geometry.closure(stance.reach, stance.far)
            found[number] = stance, wedge(normal, stance.link) / self.at.design.size
        return found

    def _leg_forms(self, leg: PlanarLeg) -> Floats:
        """Return the ``(4, 5, 5)`` forms of a leg's force, moment and closure."""
        stance = leg.stance(self.positions(_SAMPLES), self.at.angle, as_points(_SAMPLES[:, 2:]))
        normal, height = leg.geometry.closure(stance.reach, stance.far)
        wrench, size = leg.wrench(stance) / [1, 1, self.at.design.size], max(self.scale, self.at.design.size)
        samples = np.column_stack([wrench / np.abs(wrench).max(), (inner(normal, stance.link) - height) / size])
        forms = np.zeros((4, 5, 5))
        forms[:, _PAIRS[0], _PAIRS[1]] = (_FIT @ samples).T / 2
        return np.asarray(forms + forms.transpose(0, 2, 1))
