"""Points on every branch of the Type 2 loci, from grids that fit the workspace."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...numerics.plane.patches import Patches
from ...numerics.plane.points import Points, heading
from ...numerics.zeros import Crossings, bracketed, crossings, dips
from ...values import Booleans, Floats, Integers
from .determinant import Determinant
from .workspace import Region

_PLACES = np.linspace(1e-5, 1 - 1e-5, 18)  # just inside, where a leg's square root is more than rounding
_SPACING = 0.5  # of the seeds that are kept, in the determinant's unknowns
_SIGNS = [np.reshape([1, -1], (2,) + (1,) * (5 - leg)) for leg in range(3)]
NOISE = 1e-13
"""How far from zero rounding leaves the determinant."""


@dataclass(frozen=True, eq=False)
class Survey:
    """The determinant on grids over a region.

    Attributes
    ----------
    determinant, patches
    sheets : (n, 3)
        The branches of the working modes that have this region, and differ in their determinant.
    values : (n, patches, places, places)
    """

    determinant: Determinant
    patches: Patches
    sheets: Integers
    values: Floats

    @classmethod
    def of(cls, determinant: Determinant, region: Region, sheets: Sequence[Sequence[int]]) -> Survey:
        """Work out the grids."""
        patches, signs = Patches.of(region.edges), np.array(sheets)
        values = determinant.values(patches.grid(_PLACES), _SIGNS)
        return cls(determinant, patches, signs, values[tuple((1 - signs.T) // 2)])

    def vanishes(self, mode: str) -> bool:
        """Tell whether the determinant is zero all over, in a working mode."""
        return bool(self._flat[self.sheets.tolist().index(list(self.determinant.signs(mode)))])

    @cached_property
    def _flat(self) -> Booleans:
        # Away from the patches' sides, where a square root would magnify the rounding.
        return np.asarray(np.abs(self.values[..., 3:-3, 3:-3]).max(axis=(1, 2, 3)) < 1000 * NOISE)

    def seeds(self) -> tuple[Floats, Floats]:
        """Return the unknowns of some points on each branch, and of those where zero is touched and not crossed."""
        live = np.repeat(~self._flat, len(self.patches))
        values = np.where(live[:, None, None], self.values.reshape(-1, *self.values.shape[2:]), 1)
        places = np.broadcast_to(_PLACES, values.shape[:2])
        plain = self._thinned(crossings(values, np.arange(len(values)), places, places), _SPACING)
        hidden, touches = dips(self._at, values, _PLACES, NOISE)
        squares, starts, stops = Crossings.joined([plain, self._thinned(hidden, 1e-3)])

        def along(fractions: Floats) -> Floats:
            return np.asarray(starts.T[..., None] + fractions * (stops - starts).T[..., None])

        found = bracketed(lambda fractions: self._at(squares[:, None], *along(fractions)), len(squares), 2, 5)
        return self._lift(squares, *along(found[:, None])[..., 0]), self._lift(touches.squares, *touches.starts.T)

    def _thinned(self, found: Crossings, spacing: float) -> Crossings:
        """Keep those along the workspace's bounds, and of the others one for each place and direction."""
        squares, starts, stops = found
        on_bound = (starts[:, 1] == stops[:, 1]) & np.isin(starts[:, 1], _PLACES[[0, -1]])
        local = (self._points(squares, *starts.T) - self.determinant.centre) / (self.determinant.scale * spacing)
        keys = (np.floor(local.real) * 8192 + np.floor(local.imag)) * 8 + squares // len(self.patches)
        _, kept = np.unique(8 * keys + np.sign(stops - starts) @ [1, 2], return_index=True)
        on_bound[kept] = True
        return Crossings(squares[on_bound], starts[on_bound], stops[on_bound])

    def _points(self, squares: Integers, u: Floats, v: Floats) -> Points:
        return self.patches.at(squares % len(self.patches), u, v)

    def _at(self, squares: Integers, u: Floats, v: Floats) -> Floats:
        return self.determinant.values(
            self._points(squares, u, v), list(self.sheets.T[:, squares // len(self.patches)])
        )

    def _lift(self, squares: Integers, u: Floats, v: Floats) -> Floats:
        """Return the unknowns, but not where two legs fold at once: there the sign is mere rounding."""
        unknowns = self.determinant.lift(
            self._points(squares, u, v), list(self.sheets.T[:, squares // len(self.patches)])
        )
        folded = sum((np.abs(side) < 1e-4 for _, side in self.determinant.stances(unknowns).values()), 0 * squares)
        return np.asarray(unknowns[folded < 2])


def pinch_seeds(determinant: Determinant) -> Floats:
    """Return the unknowns of the points at which loci pass through the pinch of a leg. No grid would see them all."""
    seeds = [np.empty((0, 2 + len(determinant.lifted)))]
    for _, centre in determinant.at.pinches if determinant.lifted else ():
        ring = centre + 1e-6 * determinant.scale * heading(np.linspace(0.1, 0.1 + 2 * np.pi, 1441))
        values = determinant.values(ring[None, None], _SIGNS)[:, :, :, 0, 0]
        *rows, place = np.nonzero(values[..., :-1] * values[..., 1:] < -(NOISE**2))
        seeds.append(determinant.lift(ring[place], [1 - 2 * row for row in rows]))
    return np.vstack(seeds)
