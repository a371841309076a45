"""How an envelope's tolerance is spent. All are shares of it.

The parts become a cloud of points, and each node of a lattice gets its distance from that. Within a tetrahedron of
the lattice, the squared distance is interpolated. That errs upwards by at most the square of half a cube's diagonal,
so the surface at `LEVEL` holds all that is within 0.379 of the cloud: more than `FACETS`, `POINTS` and `STEP` together.
A point inside that surface is at most `LEVEL` and half a diagonal from the cloud, which is 0.95.
A margin adds to the level, and to both of those distances.
"""

FACETS = 0.03
"""From a face to its facets, and back."""

POINTS = 0.17
"""From any point of a facet to the nearest that is taken."""

STEP = 0.165
"""From any place of a point on a course to the nearest that is taken."""

SIDE = 0.46
"""Of the lattice's cubes."""

LEVEL = 0.55
"""From the cloud to the surface, before that is thinned."""

FARTHEST = 1 - FACETS
"""From the cloud to any point of the thinned surface."""
