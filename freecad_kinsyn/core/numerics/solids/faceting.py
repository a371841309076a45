"""A boundary of flat triangles, for a region whose true faces could not be built."""

from __future__ import annotations

import heapq

import numpy as np

from ...values import Floats, Integers, cross, dot, unit
from ..graph import component_labels, groups
from ..linear import frame_about
from .boundary import Boundary, Edge, Face, Use
from .mesh import Mesh
from .meshing import Margins, gaps
from .splines import Spline
from .surfaces import Plane


def faceted_boundary(walls: Margins, mesh: Mesh, triangles: int = 3000) -> Boundary:
    """Thin a piece's mesh to about so many triangles, and move them to straddle the walls evenly."""
    return facets(_straddling(walls, _Thinning(mesh).down_to(triangles)))


def facets(mesh: Mesh) -> Boundary:
    """Return a piece's triangles as faces. Any cavity is a shell of its own, after the outer one."""
    edges: list[Edge] = []
    faces = []
    numbers: dict[tuple[int, int], int] = {}
    planes = (
        Plane(corner, frame_about(normal)) for corner, normal in zip(mesh.corners[:, 0], mesh.area_vectors, strict=True)
    )
    for triangle, plane, wall in zip(mesh.triangles.tolist(), planes, mesh.walls.tolist(), strict=True):
        loop: list[Use] = []
        for first, last in zip(triangle, triangle[1:] + triangle[:1], strict=True):
            if (last, first) not in numbers:
                numbers[first, last] = len(edges)
                edges.append(Edge((first, last), _line(mesh.points[[first, last]]), {}, 0.0))
            loop.append((numbers[last, first], False) if (last, first) in numbers else (numbers[first, last], True))
        faces.append(Face(plane, [loop], wall=wall))
    labels = component_labels(len(mesh.points), mesh.triangles[:, :2].ravel(), mesh.triangles[:, 1:].ravel())
    shells = sorted(groups(labels[mesh.triangles[:, 0]]), key=lambda shell: -mesh.select(shell).volume)
    return Boundary(mesh.points, edges, faces, [shell.tolist() for shell in shells])


def _line(ends: Floats) -> Spline:
    return Spline(np.array([0, np.linalg.norm(ends[1] - ends[0])]), ends[None])


def _straddling(walls: Margins, mesh: Mesh) -> Mesh:
    """Move each point along its normal by the mean gap of its triangles, so that gains and losses cancel."""
    for _ in range(4):
        owed, normals = np.zeros(len(mesh.points)), np.zeros(mesh.points.shape)
        np.add.at(owed, mesh.triangles, (mesh.areas * gaps(walls, mesh))[:, None])
        np.add.at(normals, mesh.triangles, mesh.area_vectors[:, None])
        areas = np.bincount(mesh.triangles.ravel(), mesh.areas.repeat(3))
        mesh = Mesh(mesh.points + unit(normals) * (owed / areas)[:, None], mesh.triangles, mesh.walls)
    return mesh


class _Thinning:
    """Collapses edges, shortest first. A point only moves to one that lies on all of its walls."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh, self._triangles = mesh, mesh.triangles.copy()
        self._fans: list[set[int]] = [set() for _ in mesh.points]
        for number, triangle in enumerate(mesh.triangles.tolist()):
            for point in triangle:
                self._fans[point].add(number)

    def down_to(self, most: int) -> Mesh:
        points, count = self._mesh.points, len(self._triangles)
        ends = np.column_stack([self._triangles.ravel(), np.roll(self._triangles, 1, axis=1).ravel()])
        lengths = np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
        queue = sorted(zip(lengths.tolist(), *ends.T.tolist(), strict=True))
        speck = 1e-4 * self._mesh.size
        while queue and (count > most or queue[0][0] < speck):
            length, gone, kept = heapq.heappop(queue)
            if self._may_collapse(gone, kept, careful=length > speck):
                count -= 2
                for other in self._collapse(gone, kept):
                    length = float(np.linalg.norm(points[kept] - points[other]))
                    heapq.heappush(queue, (length, kept, other))
                    heapq.heappush(queue, (length, other, kept))
        alive: Integers = np.array(sorted(set().union(*self._fans)))
        return Mesh(points, self._triangles, self._mesh.walls).select(alive)

    def _may_collapse(self, gone: int, kept: int, careful: bool) -> bool:
        shared = self._fans[gone] & self._fans[kept]
        if len(shared) != 2 or len(self._fans[gone] | self._fans[kept]) < 5:
            return False
        moving = list(self._fans[gone] - shared)
        if careful and not set(self._mesh.walls[moving]) <= set(self._mesh.walls[list(shared)]):
            return False
        if len(self._ring(gone) & self._ring(kept)) != 4:  # the edge and its two wings; more would pinch the surface
            return False
        before = self._triangles[moving]
        a, b, c = self._mesh.points[np.stack([before, np.where(before == gone, kept, before)])].transpose(2, 0, 1, 3)
        old, new = cross(b - a, c - a)
        return not careful or bool((dot(old, new) > 0.8 * np.sqrt(dot(old, old) * dot(new, new))).all())

    def _collapse(self, gone: int, kept: int) -> set[int]:
        """Merge one point into another, and return the neighbours that it brings along."""
        neighbours = self._ring(gone) - {gone, kept}
        for number in self._fans[gone] & self._fans[kept]:
            for point in self._triangles[number]:
                self._fans[point].remove(number)
        for number in self._fans[gone]:
            self._triangles[number, self._triangles[number] == gone] = kept
        self._fans[kept] |= self._fans[gone]
        self._fans[gone] = set()
        return neighbours

    def _ring(self, point: int) -> set[int]:
        return set(self._triangles[list(self._fans[point])].ravel().tolist())
