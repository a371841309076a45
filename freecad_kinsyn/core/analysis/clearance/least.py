"""The least clearance of solids on a course: found and bounded on their facets, and measured on the solids."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, Protocol

import numpy as np

from ...errors import CheckError
from ...model.poses import Pose
from ...values import Booleans, Floats, Integers
from .course import STRAY, Course, Steps
from .search import CONTACT, TOLERANCE, Facets, Search

_COARSE = 1e-3  # the deflection of the first facets, as a share of a solid's size
_FINE, _FINE_SHARE = 0.003, 1e-4  # that of the second: in millimetres, or as a share of the gap if that is more
_ACCURACY = 0.01
_PLOT_LAXITY, _MOST_TRIES, DISAGREEMENT = 0.05, 4, 0.005


class Solid(Protocol):
    """A true shape, in the frame of the `link` that carries it, which is "" if it stands still."""

    label: str
    link: str

    @property
    def bounds(self) -> Floats:
        """The ``(2, 3)`` corners of a box that holds it."""

    @property
    def seeds(self) -> Floats:
        """A point of each of its separate pieces."""

    def facets(self, deflection: float, faces: Integers | None = None) -> Facets:
        """Return the triangles of some of its faces, or of all."""

    def contains(self, point: Floats) -> bool:
        """Tell whether a point is in its material."""

    def nearest(self, pose: Pose, other: Any, other_pose: Pose) -> Floats:
        """Return the ``(2, 3)`` points at which it and another are nearest, each in a pose."""


class Gap(NamedTuple):
    """The exact `size` of the gap of a `pair` of solids at a `place`, between two `points`."""

    size: float
    place: float
    pair: tuple[int, int]
    points: Floats


class Clearance(NamedTuple):
    """The `least` gap found, and a bound that every gap is `proved` to keep.

    For a plot, `gaps` has roughly the least of each stretch of the course, and `places` says where those are.
    """

    least: Gap
    proved: float
    places: Floats
    gaps: Floats


def least_clearance(
    course: Course, solids: Sequence[Solid], pairs: Sequence[tuple[int, int]], report: Callable[[float, str], None]
) -> Clearance:
    """Search some pairs of solids on coarse facets, and again on fine ones wherever that leaves room for less."""
    used, indices = np.unique(pairs, return_inverse=True)
    job = _Job(course, [solids[index] for index in used], indices.reshape(-1, 2).T, report)
    found = job.solve()
    one, other = used[list(found.least.pair)].tolist()
    return found._replace(least=found.least._replace(pair=(one, other)))


def rough_clearance(
    course: Course, solids: Sequence[Solid], meshes: Sequence[Facets], report: Callable[[float, str], None]
) -> Clearance:
    """Search two solids on their `coarse_facets` alone."""
    return _Job(course, solids, np.array([[0], [1]], dtype=np.int64), report).survey(meshes)


def coarse_facets(solids: Sequence[Solid], report: Callable[[float, str], None]) -> list[Facets]:
    """Return those of some solids, each to a thousandth of its size."""
    meshes = []
    for solid in solids:
        report(0.1, f"Faceting {solid.label}")
        meshes.append(solid.facets(_COARSE * float(np.linalg.norm(np.ptp(solid.bounds, axis=0)))))
    return meshes


class _Job:
    def __init__(
        self, course: Course, solids: Sequence[Solid], pairs: Integers, report: Callable[[float, str], None]
    ) -> None:
        self._solids, self._pairs, self._report = solids, pairs, report
        reaches: dict[str, Floats] = {}
        for solid in solids:
            reaches[solid.link] = np.maximum(reaches.get(solid.link, 0), np.abs(solid.bounds).max(axis=0))
        self._steps = Steps(course, reaches, partial(report, 0, "Following the motion"))
        self._links = np.array([self._steps.links.index(solid.link) for solid in solids], dtype=np.int64)
        self._strays = STRAY * np.array([bool(solid.link) for solid in solids])[pairs].sum(axis=0)[:, None]

    def solve(self) -> Clearance:
        """Return the result, once the solids bear out what their facets say."""
        coarse = self._searched(meshes := coarse_facets(self._solids, self._report))
        least, floors = self._best(coarse, meshes), coarse.floors
        settled = least.size - min(2 * TOLERANCE, least.size / 2)
        if least.size and (wanted := floors < settled).any():
            finer, fine_floors = self._refined(coarse.faces_below(settled), meshes, wanted, least.size)
            least, floors[wanted] = min(least, finer, key=_size), np.minimum(fine_floors, settled)
        proved = max(float((floors - self._strays).min()), 0.0)
        if least.size and (not proved or least.size > proved + _ACCURACY):
            least = self._probed(least)
        if least.size < proved - DISAGREEMENT:
            raise self._disagreement(least, proved)
        return self._plotted(coarse, least, proved)

    def survey(self, meshes: Sequence[Facets]) -> Clearance:
        """Return what some facets alone tell, with the solids measured where those are nearest."""
        coarse = self._searched(meshes)
        return self._plotted(coarse, self._best(coarse, meshes), max(float((coarse.floors - self._strays).min()), 0.0))

    def _searched(self, meshes: Sequence[Facets]) -> Search:
        coarse = Search(self._steps, meshes, self._links, self._pairs, _PLOT_LAXITY)
        self._mark_enclosed(coarse)
        coarse.run(np.ones(coarse.floors.shape, dtype=bool), lambda done: self._report(0.2 + 0.4 * done, "Searching"))
        return coarse

    def _plotted(self, coarse: Search, least: Gap, proved: float) -> Clearance:
        places, gaps = self._steps.places(coarse.positions), np.maximum(coarse.gaps, least.size)
        own = np.abs(places - least.place).argmin()
        places[own], gaps[own] = least.place, least.size
        return Clearance(least, min(proved, least.size), places, gaps)

    def _refined(
        self, open_faces: list[Integers], meshes: list[Facets], wanted: Booleans, gap: float
    ) -> tuple[Gap, Floats]:
        """Return the least gap and the wanted floors, from fine facets of the faces that are still in question."""
        meshes = list(meshes)
        for index, faces in enumerate(open_faces):
            if len(faces):
                self._report(0.6, f"Faceting {self._solids[index].label}")
                meshes[index] = self._solids[index].facets(max(_FINE, _FINE_SHARE * gap), faces)
            else:  # it is in no wanted pair, so one triangle keeps its place
                meshes[index] = Facets(meshes[index].triangles[:1], faces, np.zeros(1))
        fine = Search(self._steps, meshes, self._links, self._pairs, 1.0)
        fine.run(wanted, lambda done: self._report(0.7 + 0.3 * done, "Searching more finely"))
        return self._best(fine, meshes), fine.floors[wanted]

    def _mark_enclosed(self, search: Search) -> None:
        """Give no gap to each stretch that starts with one solid inside another. To get in or out, faces must cross."""
        positions = np.arange(self._steps.stretches) * 2.0**self._steps.top
        frames = self._steps.course.matrices(self._steps.links, self._steps.places(positions))
        for index, pair in enumerate(self._pairs.T):
            for inner, outer in (pair, pair[::-1]):
                own, around, solid = (
                    frames[:, :, self._links[inner]],
                    frames[:, :, self._links[outer]],
                    self._solids[outer],
                )
                offsets = np.einsum("ijn,sj->sin", own[:, :3], self._solids[inner].seeds) + own[:, 3] - around[:, 3]
                seeds = np.einsum("ijn,sin->nsj", around[:, :3], offsets)
                for stretch, seed in np.argwhere(((solid.bounds[0] < seeds) & (seeds < solid.bounds[1])).all(axis=-1)):
                    self._report(0.15, "Looking for parts inside others")
                    if search.gaps[stretch] and solid.contains(seeds[stretch, seed]):
                        search.gaps[stretch], search.nearest[stretch] = 0, index
                        search.positions[stretch] = positions[stretch]

    def _best(self, search: Search, meshes: Sequence[Facets]) -> Gap:
        """Measure the solids where their facets are nearest, or at the first few places where those touch."""
        touching, found = np.flatnonzero(search.gaps <= CONTACT), []
        for stretch in touching[:_MOST_TRIES] if len(touching) else [search.gaps.round(6).argmin()]:
            one, other = self._pairs[:, search.nearest[stretch]].tolist()
            found.append(gap := self._measured((one, other), float(self._steps.places(search.positions[stretch]))))
            if gap.size > search.gaps[stretch] + meshes[one].errors.max() + meshes[other].errors.max() + DISAGREEMENT:
                raise self._disagreement(gap, search.gaps[stretch])
            if not gap.size:
                break
        return min(found, key=_size)

    def _probed(self, least: Gap) -> Gap:
        """Look on both sides of a gap that its bound leaves in doubt, for a place where the solids are nearer."""
        first, last = self._steps.course.knots[[0, -1]]
        for offset in np.outer(0.25 ** np.arange(3, 11), [first - last, last - first]).flat:
            if least.size:
                least = min(
                    least, self._measured(least.pair, float(np.clip(least.place + offset, first, last))), key=_size
                )
        return least

    def _measured(self, pair: tuple[int, int], place: float) -> Gap:
        self._report(0.6, "Measuring")
        one, other = (self._solids[index] for index in pair)
        frames = self._steps.course.matrices([one.link, other.link], np.array([place]))[..., 0]
        pose, other_pose = (Pose(frames[:, 3, side], frames[:, :3, side]) for side in (0, 1))
        points = one.nearest(pose, other, other_pose)
        size = float(np.linalg.norm(points[1] - points[0]))
        return Gap(size if size > 2 * CONTACT else 0.0, place, pair, points)

    def _disagreement(self, gap: Gap, faceted: float) -> CheckError:
        one, other = (self._solids[index].label for index in gap.pair)
        return CheckError(
            f"{one} and {other} measure {gap.size:.3f} mm apart, but their facets {faceted:.3f} mm; check the shapes"
        )


def _size(gap: Gap) -> float:
    return gap.size
