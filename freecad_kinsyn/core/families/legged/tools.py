"""Choose the tools for a workspace's booleans so that OpenCASCADE finds them easy.

Whole vertex spaces meet in many curves that bound nothing, and in a level, symmetric machine they touch, or meet six in
one point. OpenCASCADE then loses curves without a word. But the core has measured the piece already, and so:

- each vertex space is trimmed to the patches that reach a little beyond its share of the boundary;
- each rod is changed by a different hair, so that surfaces that would touch cross or miss;
- a stop is a hemisphere, which touches its own torus or cylinder all along its rim. Both patches end there, to be sewn.
"""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from ...model.limits import Cause, Limit
from ...numerics.solids.mesh import Mesh
from ...numerics.solids.trimming import Bore, Patch, Tools, Trim
from ...values import as_triple

if TYPE_CHECKING:
    from .region import LegRegion

HAIR = 2e-7
"""The most that a rod is changed, as a share of the size of the piece or of the mechanism, whichever is less."""

_OVERHANG = 0.01  # share of the piece's size by which a patch reaches beyond its faces, at least


def boolean_tools(region: LegRegion, mesh: Mesh, seed: int) -> Tools:
    """Return the tools for a piece's mesh. The `seed` chooses hairs, overhangs, bores and seams."""
    random, hair = np.random.default_rng(seed), HAIR * min(mesh.size, region.size)
    hairs = hair * random.permutation(np.linspace(-1, 1, len(region.design.legs)))
    bores = {number: float(space.bore * random.uniform(1, 2)) for number, space in region.spaces.items()}
    skins: dict[Cause | int, list[Patch]] = defaultdict(list)
    for wall in np.unique(mesh.walls):
        cause, points = region.causes[wall], mesh.select(np.flatnonzero(mesh.walls == wall)).points
        overhang, spread = _OVERHANG * mesh.size, random.uniform(1, 1.5)
        if cause.limit is Limit.FLOOR:
            skins[cause].append(Trim(points, overhang, spread).floor(region.planes[0].origin[2]))
            continue
        space, (first, *_) = region.spaces[cause.leg], (numbers := region.sharing(cause.leg))
        sharing, trim = [region.spaces[number] for number in numbers], Trim(points, overhang, spread, bores[first])
        skin = first if space.is_sewn(cause.limit, trim, sharing) else cause
        skins[skin] += space.patches(cause.limit, trim, sharing, hairs[first - 1])
    pinched = ((region.spaces[leg], bores[leg]) for leg, limit, _ in region.causes if limit is Limit.PINCH)
    holes = [Bore(as_triple(each.centre, "centre"), as_triple(each.frame[:, 2], "axis"), r) for each, r in pinched]
    return Tools([skin for skin in skins.values() if skin], holes, hair)
