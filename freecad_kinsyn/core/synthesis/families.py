"""Planar dyads with a pivot held somewhere, and the families that three or four poses leave to choose from."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError
from ..numerics.ordering import steadily_sorted
from ..numerics.plane.points import as_points, as_rows, heading, winding
from ..numerics.solids.contours import contour, lattice, polylines
from ..values import Booleans, Floats, cross, dot, even_sample, unit
from .bilinear import FamilyError, strongest_forms
from .dyads import Dyad, Link, as_dyads, distinct, find_dyads, fit_link, links_of
from .task import Space, Task

_SAMPLES = 36  # of a family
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
    """The fixed pivots of a planar task or, with the roles of world and body exchanged, the `moving` ones."""

    task: Task
    moving: bool = False

    def __post_init__(self) -> None:
        if self.task.space is not Space.PLANAR:
            raise InputError(f"pivots can be held only with planar poses, and these are {self.task.space.value}")

    def dyads(self, hold: Hold) -> list[Dyad]:
        """Return those whose pivot is held so. Of a family, it is an even sample."""
        points, count = self._reduced(hold.points), self.task.count
        if hold.held is Held.POINT or (hold.held is Held.NEAR and count == 3):
            links = self._fitted(self._links(points), np.zeros((0, 2)))
        elif hold.held is Held.LINE:
            links = self._on_line(*points)
        elif count >= Space.PLANAR.exact:
            return self._among(find_dyads(self.task), hold.held, points)
        elif hold.held is Held.NEAR:
            links = self._links(self._nearest(points[0]))
        else:
            links = self._sampled(points if hold.held is Held.REGION else None)
        return as_dyads(self.task, links)

    def curve(self) -> list[Floats]:
        """Return Burmester's cubic for four poses, as polylines in the world or in the body."""
        frame = self.task.own if self.moving else self.task.world
        return [self.task.lifted(line, frame) for line in self._traced(self._middle, self._reach)]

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
        frame = self.task.own if self.moving else self.task.world
        return frame.unapply(np.reshape(points, (-1, 3)))[:, :2] / self.task.unit

    def _cubic(self, points: Floats) -> Floats:
        """Return what is zero at the ``(n, 3)`` homogeneous pivots that have a partner in four poses."""
        first, second, third = points @ self._forms
        return dot(first, cross(second, third))

    def _links(self, points: Floats) -> list[Link]:
        """Return the best link for each of ``(n, 2)`` pivots, or of ``(n, 3)`` homogeneous ones."""
        if not len(points):
            return []
        own = _homogeneous(points) if points.shape[1] == 2 else points
        partners = np.linalg.svd((own @ self._forms).transpose(1, 0, 2))[2][:, -1]
        fixed, moving = (partners, own) if self.moving else (own, partners)
        return links_of(self.task, fixed, moving, held=True)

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
            return self._links(np.linspace(start, stop, _SAMPLES // 2 + 1))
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

    def _sampled(self, corners: Floats | None) -> list[Link]:
        middle, reach = self._middle, self._reach / (2 if self.task.count == 3 else 1)
        if corners is not None:
            middle, reach = (corners.min(axis=0) + corners.max(axis=0)) / 2, np.ptp(corners, axis=0).max() / 2
        if self.task.count == 3:
            steps = np.arange(2000)
            points = middle + as_rows(1.42 * reach * np.sqrt((steps + 0.5) / len(steps)) * heading(2.39996 * steps))
        else:
            points = self._onto_curve(np.vstack([np.zeros((0, 2)), *self._traced(middle, reach)]))[0]
        points = points if corners is None else points[_inside(points, corners)]
        links = self._links(points[even_sample(len(points), _SAMPLES)])
        if corners is None:
            links += self._slides() + Pivots(self.task, not self.moving)._slides()
        return [each for each in distinct(links) if np.abs(each.misses).max() < 1e-3 * self._reach]

    def _slides(self) -> list[Link]:
        """Return the links whose pivot is at infinity: one for four poses, and one in each direction for three."""
        if self.task.count == 3:
            return self._links(np.roll(as_rows(heading(np.arange(6) * np.pi / 6), 0), 1, axis=1))
        return self._links(self._crossings(np.array([0, 0.8, 0.6]), np.array([0, -0.6, 0.8]))[:1])

    def _among(self, dyads: list[Dyad], held: Held, points: Floats) -> list[Dyad]:
        if held is Held.ANYWHERE:
            return dyads
        dyads = [each for each in dyads if each.type[self.moving] == "R"]
        pivots = self._reduced([each.moving if self.moving else each.fixed for each in dyads])
        if held is Held.REGION:
            return [each for each, inside in zip(dyads, _inside(pivots, points), strict=True) if inside]
        return [dyads[np.linalg.norm(pivots - points[0], axis=1).argmin()]] if dyads else []


def _homogeneous(points: Any) -> Any:
    return np.column_stack([np.ones(len(points)), points])


def _inside(points: Floats, corners: Floats) -> Booleans:
    """Tell which points a polygon winds round."""
    return np.abs(winding(as_points(corners)[:, None] - as_points(points))) > 1
