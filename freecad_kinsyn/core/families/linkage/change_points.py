"""Take a linkage through a change point, or *fold*, where two of its branches cross.

Its equations are singular there, but its motion along either branch is smooth. So that motion is interpolated from
both sides. The singularity counts as a change point only if the interpolated linkage closes its loops.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...numerics.jets import Jet
from ...numerics.piecewise import horner, interpolating
from ...values import Floats
from .design import GROUND
from .path import Path
from .posture import Posture
from .structure import Step, Structure

_REACHES = (0.04, 0.008, 0.0016)  # tried in turn, since another singularity or a corner of the path may be near
_BEHIND, _AHEAD = np.linspace(-2, -1, 5), np.linspace(1, 2, 5)  # in reaches
_NODES = np.append(_BEHIND, _AHEAD)
_SUNK = 0.03  # a group is the singular one if its margin falls to this share within a reach


@dataclass(frozen=True, eq=False)
class Bridge:
    """The smooth motion within some `reach` of a place, which is at a change point or next to it.

    Attributes
    ----------
    coefficients : (degree + 1, 2, links)
        Of the polynomials for each link's turn, and for where it takes the origin.
    fold
        The change point's exact place.
    steps, coordinates
        The steps that solve the linkage beyond the bridge, and the solution of Newton's method at its end.
    """

    structure: Structure
    middle: float
    reach: float
    coefficients: Any
    fold: float
    steps: tuple[Step, ...]
    coordinates: Floats

    def posture(self, places: Jet, inputs: Sequence[Jet]) -> Posture:
        """Return the linkage at places on the bridge, to which some inputs belong."""
        posture = Posture(self.structure.drawing, inputs, np.zeros((0, len(places.value))))
        frames = horner(self.coefficients[..., None], (places - self.middle) / self.reach)
        for number, link in enumerate(posture.drawing.links):
            if link != GROUND:
                turn, origin = (Jet([term[row, number] for term in frames.terms]) for row in range(2))
                posture.put(link, turn, 0j, origin)
        return posture


def bridge_at(
    place: float, structure: Structure, steps: Sequence[Step], path: Path, guess: Callable[[Floats], Floats]
) -> Bridge | None:
    """Return the bridge over a singularity that some steps have come to, or None if the motion does not go on.

    `guess` gives the coordinates for Newton's method at places up to there.
    """
    for reach in _REACHES:
        places = place + reach * np.append(_BEHIND, 0)
        before = structure.solve(steps, path.at(places), guess(places))
        margins = dict(zip(before.margins, before.margin_rows(), strict=True))
        singular = {group: row[:-1] for group, row in margins.items() if not row[-1] > _SUNK * row[-2]}
        if not singular or not structure.closes(before)[:-1].all():
            continue

        flipped = {group: replace(group, branch=-group.branch) for group in singular}
        onward = tuple(flipped.get(step, step) for step in steps)
        extrapolated = horner(interpolating(_BEHIND, before.coordinates[:, :-1])[..., None], _AHEAD)
        after = structure.solve(onward, path.at(place + reach * _AHEAD), extrapolated)
        if not structure.closes(after).all():
            continue

        group = next(iter(singular))
        fold = place + reach * _zero_of(singular[group], after.margins[flipped[group]])
        coefficients = interpolating(_NODES, np.dstack([_frames(before)[..., :-1], _frames(after)]))
        bridge = Bridge(structure, place, reach, coefficients, fold, onward, after.coordinates[:, :1])
        places = np.append(place + reach * np.linspace(-1, 1, 33), fold)
        if structure.closes(bridge.posture(Jet([places]), path.at(places))).all():
            return bridge
    return None


def can_keep_branch(bridge: Bridge, steps: Sequence[Step], path: Path) -> bool:
    """Tell whether the steps before a bridge also solve the linkage beyond it, without a jump.

    They do not in a kite whose pin passes over the other pivot, nor if a redundant link forbids the other branch.
    """
    places = bridge.fold + bridge.reach * np.array([0.02, 1])
    kept = bridge.structure.solve(steps, path.at(places), bridge.coordinates)
    jumps = np.abs(kept.turn_rows() - bridge.posture(Jet([places]), path.at(places)).turn_rows())
    return bool(bridge.structure.closes(kept).all() and jumps[:, 0].max() < 1)


def _zero_of(behind: Floats, ahead: Floats) -> float:
    """Return where a margin touches zero, in reaches, from its values at the nodes. Its root changes sign there."""
    roots = np.roots(interpolating(_NODES, np.append(-np.sqrt(behind), np.sqrt(ahead))))
    return float(roots[np.abs(roots).argmin()].real)


def _frames(posture: Posture) -> Any:
    """Return the ``(2, links, n)`` turns of the links, and where they take the origin."""
    origins = posture.stacked([posture.carried(link, 0j).value for link in posture.drawing.links])
    return np.array([posture.turn_rows(), origins])
