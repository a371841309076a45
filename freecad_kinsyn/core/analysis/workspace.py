"""The constant-orientation workspace: what the legs' vertex spaces have in common (Bonev 4.2.2).

Its boundary is traced, which gives pieces and volumes quickly and almost exactly. Tracing could miss
a piece or a hole, so the total must agree with that of exact chords. If it never does, the pieces are
cut out of a mesh instead.
"""

from __future__ import annotations

import math
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import CheckError
from ..model.limits import Cause, Limit, area_shares, touching
from ..model.region import Region
from ..numerics.solids.boundary import Boundary
from ..numerics.solids.cells import Cells, boundary_cells
from ..numerics.solids.clipping import clip
from ..numerics.solids.contours import lattice
from ..numerics.solids.meshing import RESOLUTION, Piece, find_pieces
from ..numerics.solids.shells import Jitter, Precision, trace_shells
from ..numerics.solids.tessellation import Tessellation, extents, tessellate
from ..numerics.solids.trimming import Tools
from ..values import Booleans, Floats, Integers, Triple, as_triple
from .chords import LINES, chord_volume

AGREEMENT = 3e-4
"""Share of the whole by which the traced volume may differ from that of the chords."""

_EDGE_TOLERANCE = 3e-7  # share of a piece's extent by which an edge may miss its faces


class Tracing(NamedTuple):
    """One try at tracing.

    Attributes
    ----------
    seed
        Chooses what is arbitrary, such as seams.
    jitter
        Share of the workspace's extent by which surfaces are moved out of special positions.
    weld
        Share of a piece's extent below which an edge is dropped.
    """

    seed: int
    jitter: float
    weld: float


TRACINGS = (Tracing(0, 1e-9, 1e-5), Tracing(1, 1e-8, 1e-6), Tracing(2, 2e-7, 1e-7), Tracing(3, 2e-6, 1e-7))


@dataclass(frozen=True, eq=False)
class TracedPiece:
    """One connected piece, with its exact boundary. A face's `wall` is the index of its cause.

    `mode` is its working mode, if pieces may differ in that.
    """

    boundary: Boundary
    mode: str = ""

    @property
    def volume(self) -> float:
        """Cubic millimetres."""
        return self.boundary.volume

    @property
    def centroid(self) -> Floats:
        """The centre of its volume."""
        return self.boundary.centroid

    @property
    def faces(self) -> tuple[Integers, Floats]:
        """The wall and the area of each."""
        return np.array([face.wall for face in self.boundary.faces]), self.boundary.areas

    @cached_property
    def mesh(self) -> Tessellation:
        """Triangles with corners on the true faces."""
        return tessellate(self.boundary)


@dataclass(frozen=True)
class Summary:
    """What a solid is checked against, in plain values that can be sent to another process.

    Attributes
    ----------
    volume, whole
        Of the piece, and of the workspace.
    centroid, low, high
    causes
        Those that bound it.
    mode
    """

    volume: float
    whole: float
    centroid: Triple
    low: Triple
    high: Triple
    causes: tuple[Cause, ...]
    mode: str = ""

    @property
    def size(self) -> float:
        """The diagonal of its box."""
        return math.dist(self.low, self.high)


@dataclass(frozen=True, eq=False)
class Workspace:
    """The positions that the tool point can take at one orientation: connected `pieces`, largest first.

    `others` are the pieces that have been left out. The last of them may be some `slivers`.
    """

    region: Region
    pieces: tuple[TracedPiece | Piece, ...]
    others: tuple[TracedPiece | Piece, ...] = ()
    slivers: int = 0

    @property
    def volume(self) -> float:
        """The sum over all pieces, in cubic millimetres."""
        return float(sum(piece.volume for piece in self.pieces))

    @property
    def shares(self) -> dict[Cause, float]:
        """The share of the boundary's area that each cause makes, largest first."""
        return area_shares(self.region.causes, [piece.faces for piece in self.pieces])

    def remarks(self) -> list[str]:
        """Say so if slivers are left out."""
        volume = float(f"{sum(piece.volume for piece in self.others[::-1][: self.slivers]):.3g}")
        many = self.slivers > 1
        words = f"{self.slivers} sliver{'s' * many} of {volume:g} mm^3 {'in all are' if many else 'is'} left out"
        return [words] * bool(self.slivers)

    def summary(self, piece: TracedPiece | Piece) -> Summary:
        """Describe one of the pieces."""
        mesh, touches = piece.mesh, partial(_touches, self.region.in_mode(piece.mode))
        box = extents(piece.boundary, piece.mesh, touches) if isinstance(piece, TracedPiece) else mesh.bounds
        centroid, low, high = (as_triple(point, "point") for point in (piece.centroid, *box))
        causes = tuple(self.region.causes[wall] for wall in np.unique(piece.faces[0]))
        return Summary(piece.volume, self.volume, centroid, low, high, causes, piece.mode)

    def around(self, point: ArrayLike) -> Workspace:
        """Keep only the piece that holds a point or, if none does, the nearest."""
        if len(self.pieces) < 2:
            return self
        target = np.array(as_triple(point, "point"))
        nearest, *others = sorted(self.pieces, key=lambda piece: piece.mesh.distance(target))
        return Workspace(self.region, (nearest,), (*others, *self.others))

    def owns(self, points: Floats, mode: str = "") -> bool:
        """Tell whether a connected set of allowed ``(n, 3)`` points is in the `pieces`, and not in the `others`."""
        if not self.others:
            return True
        deepest = points[self.region.in_mode(mode).gaps(points).min(axis=1).argmax()]
        alike = (piece for piece in self.pieces + self.others if piece.mode == mode)
        return min(alike, key=lambda piece: piece.mesh.distance(deepest), default=None) in self.pieces


def _touches(region: Region, points: Floats) -> Booleans:
    margins, changes = region.bounds(points.reshape(-1, 3), 1e-8 * region.size)
    return np.asarray((margins > -changes).all(axis=1).reshape(points.shape[:-1]))


def measure(region: Region, volume: float | None = None, doubt: float = 0.0) -> Workspace:
    """Find a workspace's pieces and their volumes, which must add up to that of chords.

    Or they must add up to a `volume` that is known to within some `doubt`.

    Raises
    ------
    CheckError
        If it can be neither traced nor meshed.
    """
    cells = boundary_cells(region.bounds, *region.ball)
    if not len(cells.centres):
        return Workspace(region, ())
    chords = cache(partial(chord_volume, region, cells.centres, cells.radius))

    def agrees(workspace: Workspace, share: float) -> bool:
        slack = share * workspace.volume + (1e-5 * cells.extent) ** 3 + doubt
        others = map(chords, LINES) if volume is None else [volume]
        return any(abs(other - workspace.volume) <= slack for other in others)

    for tracing in TRACINGS:
        with suppress(CheckError):
            if agrees(workspace := traced(region, tracing, cells), AGREEMENT):
                return workspace
    if agrees(workspace := meshed(region), 2 * AGREEMENT):
        return workspace
    raise CheckError("the workspace could not be measured: neither its edges nor its mesh agree with its chords")


def traced(region: Region, tracing: Tracing, cells: Cells | None = None) -> Workspace:
    """Trace a workspace once, unchecked."""
    shells = trace(region, tracing, cells or boundary_cells(region.bounds, *region.ball))
    thinnest = RESOLUTION * 1e-3 * region.size
    pieces = [TracedPiece(shell) for shell in shells if 2 * shell.volume > thinnest * shell.areas.sum()]
    return Workspace(region, tuple(sorted(pieces, key=lambda piece: -piece.volume)))


def sketched(region: Region) -> Workspace:
    """Cut a workspace out of its boundary cells, for a preview: unchecked, and without small pieces."""
    cells = boundary_cells(region.bounds, *region.ball)
    points, tetrahedra = lattice(cells.corner, cells.side * np.eye(3), cells.keys)
    meshes = clip(points, region.gaps(points), tetrahedra) if len(points) else []
    pieces = sorted((Piece(mesh.volume, mesh) for mesh in meshes), key=lambda piece: -piece.volume)
    return Workspace(region, tuple(piece for piece in pieces if piece.volume > cells.side**3 / 2))


def meshed(region: Region) -> Workspace:
    """Cut a workspace's pieces out of a mesh of tetrahedra."""
    causes = [cause for cause in region.causes if cause.limit is not Limit.PINCH]
    return Workspace(region, tuple(find_pieces(region.gaps, *region.ball, touching(causes))))


def trace(region: Region, tracing: Tracing, cells: Cells) -> list[Boundary]:
    """Return the shells of a workspace or, if its first plane is a section, the faces on that."""
    if not len(cells.centres):
        return []
    jitter = max(tracing.jitter * min(cells.extent, 100 * region.lever), 1e-11 * region.size)
    walls, system_of, slack = region.walls(Jitter(jitter, tracing.seed))
    precision = Precision(region.size, region.lever, _EDGE_TOLERANCE, tracing.weld, RESOLUTION * region.size, slack)
    section = any(plane.limit is Limit.SECTION for plane in region.planes)
    return trace_shells(walls, cells, precision, tracing.seed, section, system_of)


def boolean_tools(region: Region, piece: TracedPiece | Piece, seed: int) -> Tools:
    """Return the tools for a piece that has some. Their hairs split its corners, so those are named, to be merged."""
    tools = region.tools(piece.mesh, seed)
    if not isinstance(piece, TracedPiece):
        return tools
    boundary, walls = piece.boundary, defaultdict[int, set[int]](set)
    for edge in boundary.edges:
        for vertex in edge.ends:
            walls[vertex] |= {boundary.faces[face].wall for face in edge.images}
    corners = [as_triple(boundary.vertices[vertex], "corner") for vertex, meeting in walls.items() if len(meeting) > 3]
    return replace(tools, corners=corners)
