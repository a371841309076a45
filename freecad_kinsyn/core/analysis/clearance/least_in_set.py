"""The least clearance of solids over a set of poses: searched on their facets, and measured on the solids."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import CheckError
from ...model.poses import Pose
from ...values import Floats
from .least import DISAGREEMENT, Clearance, Gap, Solid, coarse_facets, rough_clearance
from .pose_set import PoseSet
from .set_search import SetSearch


class SetClearance(NamedTuple):
    """The `least` gap found, at a ``(d,)`` `place`; and a `bound` on all gaps, which rests on sampled bows.

    For a plot, `lines` has the gap of the nearest pair as each coordinate alone crosses its range near that place.
    """

    least: Gap
    place: Floats
    bound: float
    lines: list[Clearance]


def least_in_set(
    poses: PoseSet, solids: Sequence[Solid], pairs: Sequence[tuple[int, int]], report: Callable[[float, str], None]
) -> SetClearance:
    """Search some pairs of solids over all the poses. Then follow the nearest pair along each coordinate."""
    place, bound, meshes = np.zeros(len(poses.chart.free)), 0.0, coarse_facets(solids, report)
    if (pair := _enclosed(poses, solids, pairs)) is None:
        search = SetSearch(poses, meshes, [solid.link for solid in solids], np.array(pairs, dtype=np.int64).T)
        search.run(lambda spent: report(0.2 + 0.5 * spent**0.5, "Searching"))
        pair, place, bound = pairs[search.nearest], search.place, max(search.floor, 0.0)
    lines, found, two, their_meshes = [], [], [solids[each] for each in pair], [meshes[each] for each in pair]
    for axis, is_running in enumerate(np.eye(len(place), dtype=bool)):
        line = rough_clearance(poses.through(place, axis), two, their_meshes, lambda *_: report(0.8, "Measuring"))
        lines.append(line)
        found.append((line.least._replace(pair=pair), np.where(is_running, line.least.place, place)))
    least, place = min(found, key=lambda each: each[0].size)
    if least.size < bound - DISAGREEMENT:
        one, other = (solid.label for solid in two)
        raise CheckError(f"{one} and {other} measure {least.size:.3f} mm apart, below their bound of {bound:.3f} mm")
    return SetClearance(least, place, min(bound, least.size), lines)


def _enclosed(poses: PoseSet, solids: Sequence[Solid], pairs: Sequence[tuple[int, int]]) -> tuple[int, int] | None:
    """Return a pair of which one is inside the other at the middle pose. To get in or out, faces must cross."""
    frames = poses.matrices([solid.link for solid in solids], np.zeros((1, len(poses.chart.free))))[..., 0]
    places = [Pose(frame[:, 3], frame[:, :3]) for frame in frames.transpose(2, 0, 1)]
    for pair in pairs:
        for inner, outer in (pair, pair[::-1]):
            seeds, (low, high) = places[outer].unapply(places[inner].apply(solids[inner].seeds)), solids[outer].bounds
            if any(map(solids[outer].contains, seeds[((low < seeds) & (seeds < high)).all(axis=1)])):
                return pair
    return None
