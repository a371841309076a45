"""Planar dyads with a pivot held somewhere, and the families that three or four poses leave to choose from."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError
from ..numerics.ordering import steadily_sorted
from ..numerics.plane.points import as_points, as_rows, heading
from ..numerics.plane.polygons import Polygons
from ..numerics.solids.contours import contour, lattice, polylines
from ..values import Floats, cross, dot, even_sample, unit
from .bilinear import FamilyError, strongest_forms
from .conditions import Conditions, Joints, PivotAreas, check_planar, inside
from .dyads import Dyad, Link, as_dyads, cartesian, distinct, find_dyads, fit_link, links_of
from .task import Space, Task

_SAMPLES = 36  # of a family
_SLIDES = 6  # of each kind, for three poses
_TRIED = 2000  # pivots over an area, or along its boundary, before the samples are taken from those that are allowed
_INSET = 1e-5  # of the boundary's length: how far inside an area a pivot at its boundary is put
_CELLS = 100  # across the square in which the Burmester curves are drawn
_WINDOW = 2.0  # half its side, in sizes of the task


class Held(Enum):
    """How a pivot is held, by the number of points that it takes."""

    ANYWHERE = "Anywhere"
    NEAR = "Near"
    POINT = "Point"
    LINE = "Line"
    REGION = "Region"


@dataclass(frozen=True)
class Hold:
    """Where one dyad's fixed pivot is to be in the world, or its `moving` one in the body.

    The `points` are one to be near or at, two on a line, or the corners of a region.
    """

    held: Held = Held.ANYWHERE
    points: tuple[tuple[float, ...], ...] = ()
    moving: bool = False

    def __post_init__(self) -> None:
        count, words = len(self.points), {Held.LINE: "two different points", Held.REGION: "three corners or more"}
        good = {Held.ANYWHERE: True, Held.LINE: len(set(self.points)) == count == 2, Held.REGION: 3 <= count <= 1000}
        if not good.get(self.held, count == 1):
            raise InputError(f"expected {words.get(self.held, 'one point')} for {self.held.value!r}, got {count}")


@dataclass(frozen=True, eq=False)
class Pivots:
    """The fixed pivots of a planar task or, with the roles of world and body exchanged, the `moving` ones.

    Only dyads that keep to the `conditions` are returned.
    """

    task: Task
    moving: bool = False
    conditions: Conditions = field(default_factory=Conditions)

    def __post_init__(self) -> None:
        check_planar(self.task)

    def dyads(self, hold: Hold) -> list[Dyad]:
        """Return those whose pivot is held so. Of a family, it is an even sample."""
        points = self._reduced(hold.points)
        polygon = Polygons([[as_points(points)]]) if hold.held is Held.REGION else None
        if hold.held is Held.POINT:
            return self._allowed(self._fitted(self._links(points), np.zeros((0, 2))))
        if hold.held is Held.LINE:
            return self._allowed(self._on_line(*points))
        if self.task.count < Space.PLANAR.exact:
            return self._near(points[0]) if hold.held is Held.NEAR else self._allowed(self._sampled(polygon))
        dyads = self.conditions.allowed(self.task, find_dyads(self.task))
        if hold.held is Held.NEAR:
            return self._nearest_of(dyads, points[0])
        return inside(self.task, dyads, self.moving, polygon) if polygon else dyads

    def curve(self) -> list[Floats]:
        """Return Burmester's cubic for four poses, as polylines in the world or in the body."""
        frame = self.task.frame(self.moving)
        return [self.task.lifted(line, frame) for line in self._traced(self._middle, self._reach)]

    @cached_property
    def _other_end(self) -> Pivots:
        return replace(self, moving=not self.moving)

    @cached_property
    def _areas(self) -> PivotAreas:
        return self.conditions.areas(self.task)

    @cached_property
    def _forms(self) -> Floats:
        forms = self.task.body.forms()
        try:
            found = strongest_forms(np.column_stack([forms.reshape(len(forms), -1), np.ones(len(forms))]), 3)
        except FamilyError:
            raise InputError("the poses are degenerate: one of them adds nothing to the others") from None
        return found.transpose(0, 2, 1) if self.moving else found

    @cached_property
    def _middle(self) -> Floats:
        """Of where the body's origin goes, or that origin itself."""
        return self._reduced([np.zeros(3) if self.moving else self.task.given.positions.mean(axis=0)])[0]  # type: ignore[no-any-return]

    @property
    def _reach(self) -> float:
        return _WINDOW * self.task.size / self.task.unit

    def _reduced(self, points: Any) -> Floats:
        return self.task.lowered(np.reshape(points, (-1, 3)), self.task.frame(self.moving))

    def _cubic(self, points: Floats) -> Floats:
        """Return what is zero at the ``(n, 3)`` homogeneous pivots that have a partner in four poses."""
        first, second, third = points @ self._forms
        return dot(first, cross(second, third))

    def _partners(self, pivots: Floats) -> Floats:
        """Return the other end of the best link for each of ``(n, 3)`` pivots. Both are homogeneous."""
        return np.asarray(np.linalg.svd((pivots @ self._forms).transpose(1, 0, 2))[2][:, -1])

    def _links(self, points: Floats) -> list[Link]:
        """Return the best link for each of ``(n, 2)`` pivots, or of ``(n, 3)`` homogeneous ones."""
        if not len(points):
            return []
        own = _homogeneous(points)
        fixed, moving = (self._partners(own), own) if self.moving else (own, self._partners(own))
        return links_of(self.task, fixed, moving, held=True)

    def _allowed(self, links: list[Link]) -> list[Dyad]:
        return self.conditions.allowed(self.task, as_dyads(self.task, links))

    def _sifted(self, points: Floats, areas: PivotAreas) -> Floats:
        """Keep the pivots, homogeneous or not, whose exact links are long enough and have their ends in some areas."""
        for area in (area for moving, area in areas if moving == self.moving):
            points = points[area.contains(as_points(cartesian(_homogeneous(points))))]
        far_areas = [area for moving, area in areas if moving != self.moving]
        if not len(points) or not (far_areas or self.conditions.shortest_link):
            return points
        own, partners = cartesian(_homogeneous(points)), cartesian(self._partners(_homogeneous(points)))
        fixed, moving = (partners, own) if self.moving else (own, partners)
        lengths = self.task.unit * np.linalg.norm(self.task.body.path(moving)[:, 0] - fixed, axis=1)
        kept = lengths >= (self.conditions.shortest_link or 0)
        for area in far_areas:
            kept &= area.contains(as_points(partners))
        return np.asarray(points[kept])

    def _fitted(self, links: list[Link], freedom: Floats) -> list[Link]:
        """Bring down the true error of links that cannot be exact."""

        def fitted(link: Link) -> Link:
            if self.moving:
                return fit_link(self.task.body.inverse, link.reversed(), freedom).reversed()
            return fit_link(self.task.body, link, freedom)

        inexact = self.task.count > 3 + len(freedom)
        return distinct([fitted(each) if inexact and each.type == "RR" else each for each in links])

    def _crossings(self, first: Floats, second: Floats) -> Floats:
        """Return where the line through two homogeneous points meets the cubic."""
        places = np.linspace(-1, 1, 4)
        values = self._cubic(first + places[:, None] * second)
        if np.abs(values).max() < 1e-13 * (first @ first + second @ second) ** 1.5:  # the line is part of the curve
            return np.asarray(first + np.linspace(-1, 1, 9)[:, None] * second)
        roots = np.roots(np.polyfit(places, values, 3))
        return np.asarray(first + roots[np.abs(roots.imag) < 1e-8].real[:, None] * second)

    def _on_line(self, start: Floats, stop: Floats) -> list[Link]:
        if self.task.count == 3:
            points = self._sifted(np.linspace(start, stop, 50 * _SAMPLES + 1), self._areas)
            return self._links(points[even_sample(len(points), _SAMPLES // 2 + 1)])
        along = unit(stop - start)
        foot = start + ((self._middle - start) @ along) * along
        if self.task.count == 4:
            found = self._crossings(np.append(1, foot), np.append(0, along))
            return self._links(found[np.abs(found[:, 1:]).max(axis=1) < 1e4 * self._reach])
        links = self._links(foot + self._reach * np.tan(np.linspace(-1.4, 1.4, 2 * _SAMPLES))[:, None] * along)
        errors = np.array([np.inf, *(each.misses.std() for each in links), np.inf])
        dips = [links[index] for index in np.flatnonzero((errors[1:-1] <= errors[:-2]) & (errors[1:-1] < errors[2:]))]
        fits = steadily_sorted(self._fitted(dips, along[None]), lambda link: [link.misses.std()])
        return [each for each in fits if each.length < 100 * self._reach]

    def _traced(self, middle: Floats, reach: float) -> list[Floats]:
        cells = np.argwhere(np.ones((_CELLS, _CELLS)))
        corner, axes = np.append(1, middle - reach * np.array([1.00123, 0.99871])), np.eye(3)[1:] * 2 * reach / _CELLS
        return [line[:, 1:] for line in polylines(*contour(self._cubic, *lattice(corner, axes, cells)))]

    def _onto_curve(self, points: Floats) -> tuple[Floats, Floats]:
        """Return points of the cubic beside some that are nearly on it, and its unit tangents."""
        for _ in range(4):
            values = [self._cubic(_homogeneous(points + 1e-20j * step)) for step in np.eye(2)]  # exact slopes
            slopes = np.column_stack([each.imag for each in values]) * 1e20
            squares = dot(slopes, slopes)[:, None] + 1e-300
            points = points - values[0].real[:, None] * slopes / squares
        return points, slopes @ [[0, 1], [-1, 0]] / np.sqrt(squares)

    def _nearest(self, point: Floats) -> Floats:
        """Take the nearest crossing of a fan of lines, since a cubic crosses every line, and slide it nearer."""
        fan = np.roll(as_rows(heading(np.arange(36) * np.pi / 36), 0), 1, axis=1)
        found = np.vstack([self._crossings(np.append(1, point), ray) for ray in fan])[:, 1:]
        best, tangents = self._onto_curve(found[np.linalg.norm(found - point, axis=1).argmin(), None])
        share = 1.0
        for _ in range(20):
            slid, onward = self._onto_curve(best + share * dot(point - best, tangents) * tangents)
            if np.linalg.norm(slid - point) < np.linalg.norm(best - point):
                best, tangents = slid, onward
            else:
                share /= 2
        return best

    def _near(self, point: Floats) -> list[Dyad]:
        """Return the dyad of a family whose pivot is nearest a point, or else the nearest that is allowed."""
        if dyads := self._allowed(self._links(point[None] if self.task.count == 3 else self._nearest(point))):
            return dyads
        points = self._family(self._areas)
        return self._allowed(self._links(points[np.argsort(np.linalg.norm(points - point, axis=1))[:1]]))

    def _nearest_of(self, dyads: list[Dyad], point: Floats) -> list[Dyad]:
        dyads = [each for each in dyads if each.type[self.moving] == "R"]
        pivots = self._reduced([each.moving if self.moving else each.fixed for each in dyads])
        return [dyads[np.linalg.norm(pivots - point, axis=1).argmin()]] if dyads else []

    def _sampled(self, polygon: Polygons | None) -> list[Link]:
        """Return an even sample of the allowed family, with its pivots in a polygon too if one is given."""
        areas = [(self.moving, polygon), *self._areas] if polygon else self._areas
        points = self._family(areas)
        links = self._links(points[even_sample(len(points), _SAMPLES)])
        if polygon is None or self.conditions.joints in (Joints.FIXED_SLIDE, Joints.MOVING_SLIDE):
            links += self._slides(areas) + self._other_end._slides(areas)
        return [each for each in distinct(links) if np.abs(each.misses).max() < 1e-3 * self._reach]

    def _family(self, areas: PivotAreas) -> Floats:
        """Return many pivots of exact links that are long enough and have their ends in some areas.

        A small area at one end may be a large one at the other, so each is searched from its own end. Where two barely
        overlap, what they share still touches the boundary of one, so the regions' boundaries are searched next.
        """
        tried = [self._from_end(moving, Pivots._over, area) for moving, area in areas]
        if all(moving != self.moving for moving, _ in areas):
            tried.append(self._in_square(self._middle, self._reach / (2 if self.task.count == 3 else 1)))
        points = self._sifted(np.vstack(tried), areas)
        if len(points) >= _SAMPLES or not self._areas:
            return points
        tried = [self._from_end(moving, Pivots._at_boundary, area) for moving, area in areas]
        return np.vstack([points, self._sifted(np.vstack(tried), areas)])

    def _from_end(self, moving: bool, search: Callable[[Pivots, Polygons], Floats], area: Polygons) -> Floats:
        """Search an area for fixed or `moving` pivots, and return this end of their links."""
        if moving == self.moving:
            return search(self, area)
        found = search(self._other_end, area)
        found = found[area.contains(as_points(found))]
        return cartesian(self._other_end._partners(_homogeneous(found))) if len(found) else found

    def _over(self, area: Polygons) -> Floats:
        """Return pivots of the family all over the square round each piece of an area."""
        boxes = [(rows.min(axis=0), rows.max(axis=0)) for rows in map(as_rows, area.outer_outlines())]
        squares = [self._in_square((low + high) / 2, (high - low).max() / 2) for low, high in boxes]
        return np.vstack([np.zeros((0, 2)), *squares])

    def _in_square(self, middle: Floats, reach: float) -> Floats:
        if self.task.count == 4:
            return self._onto_curve(np.vstack([np.zeros((0, 2)), *self._traced(middle, reach)]))[0]
        steps = np.arange(_TRIED)  # the seeds of a sunflower
        return np.asarray(middle + as_rows(1.42 * reach * np.sqrt((steps + 0.5) / _TRIED) * heading(2.39996 * steps)))

    def _at_boundary(self, area: Polygons) -> Floats:
        """Return pivots of the family just to either side of an area's boundary."""
        starts, stops = map(as_rows, area.boundary(_TRIED))
        inset = _INSET * np.linalg.norm(stops - starts, axis=1).sum()
        if self.task.count == 3:
            points, across = (starts + stops) / 2, unit((stops - starts) @ [[0, 1], [-1, 0]] + 1e-150)
            return np.vstack([points + inset * across, points - inset * across])
        before, after = self._cubic(_homogeneous(starts)), self._cubic(_homogeneous(stops))
        cut = (before > 0) != (after > 0)
        shares = before[cut] / (before - after)[cut]
        points, along = self._onto_curve(starts[cut] + shares[:, None] * (stops - starts)[cut])
        return self._onto_curve(np.vstack([points + inset * along, points - inset * along]))[0]

    def _slides(self, areas: PivotAreas) -> list[Link]:
        """Return the links whose pivot is at infinity: one for four poses, and a few of all directions for three."""
        if self.task.count == 3:
            pivots = np.roll(as_rows(heading(np.arange(120 * _SLIDES) * np.pi / (120 * _SLIDES)), 0), 1, axis=1)
        else:
            pivots = self._crossings(np.array([0, 0.8, 0.6]), np.array([0, -0.6, 0.8]))[:1]
        pivots = self._sifted(pivots, areas)
        return self._links(pivots[:: len(pivots) // _SLIDES or 1][:_SLIDES])


def _homogeneous(points: Any) -> Any:
    """Return ``(n, 2)`` points with a weight of 1 in front, or ``(n, 3)`` ones as they are."""
    return np.column_stack([np.ones(len(points)), points]) if points.shape[1] == 2 else points
