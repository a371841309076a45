"""The dyads that guide a body through poses: all exact ones, or the best fits to more poses than can be met."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..numerics.fitting import least_squares
from ..numerics.ordering import steadily_sorted
from ..values import Floats, Triple, cross, unit
from .bilinear import FamilyError, solve, strongest_forms
from .task import Body, Space, Task

_FAR = 10  # sizes of the task; a pivot beyond this may be a slide that rounding has bent
_ENDLESS = 1e5  # a pivot beyond this is one
_IN_SPACE = {"RR": "SS", "PR": "ES", "RP": "SE"}


class Dyad(NamedTuple):
    """A link from the ground to the body.

    Attributes
    ----------
    type
        Its joints from the ground: RR, PR or RP in a plane, RR on a sphere, and SS, ES or SE in space. P is a slide
        along a line, and E one over a plane.
    fixed, moving
        The pivots, in the world and in the body. At a slide it is a point of the line or the plane.
    length
        The distance between the pivots, which is zero with a slide.
    error, rms
        By how much the poses would stretch it, at worst and on average: in millimetres, or in degrees on a sphere.
    direction
        Of a line, or the normal of a plane, in the frame that carries it.
    angle
        Between a spherical link's axes, in degrees.
    """

    type: str
    fixed: Triple
    moving: Triple
    length: float
    error: float
    rms: float
    direction: Triple | None = None
    angle: float | None = None


class Link(NamedTuple):
    """A planar or spatial dyad in a task's own space, with its `misses` at each pose. A slide has a `normal`."""

    type: str
    fixed: Floats
    moving: Floats
    length: float
    misses: Floats
    normal: Floats | None = None

    def reversed(self) -> Link:
        """Return the same, as the body sees it."""
        return self._replace(type=self.type[::-1], fixed=self.moving, moving=self.fixed)


def find_dyads(task: Task, refine: bool = True) -> list[Dyad]:
    """Return them from the shortest or, if they are fits, from the best. Without `refine`, a fit is algebraic."""
    fitted, exact = task.count > task.space.exact, task.space.exact
    refine &= fitted
    try:
        dyads = _from_roots(task, roots := _roots(task, slice(None), complex_too=refine), refine)
    except FamilyError:
        raise InputError(_why_a_family(task)) from None
    if refine and len(dyads) < task.space.dyads:  # the fits ran together, so start from exact dyads of a few poses too
        shuffle = np.random.RandomState(0).permutation
        for _ in range(6):
            with suppress(FamilyError):
                roots = np.hstack([roots, _roots(task, shuffle(task.count)[:exact], complex_too=False)])
        dyads = _from_roots(task, roots, refine)
    return _in_order(task, dyads)


def _in_order(task: Task, dyads: Iterable[Dyad]) -> list[Dyad]:
    """Sort by error if they are fits, then by length with slides last, and mirror images by their fixed pivots."""
    size, fitted = task.size, task.count > task.space.exact
    per_error = fitted * (math.radians(1) if task.space is Space.SPHERICAL else 1 / size)

    def key(dyad: Dyad) -> tuple[float, ...]:
        x, y, z = dyad.fixed
        return dyad.rms * per_error, dyad.length / size or math.inf, x / size, y / size, z / size

    return steadily_sorted(dyads, key)


def _roots(task: Task, chosen: Any, complex_too: bool) -> Floats:
    """Return the ``(2, m, k)`` homogeneous fixed and moving pivots that fit some of the poses."""
    spherical = task.space is Space.SPHERICAL
    forms = (task.body.rotations if spherical else task.body.forms())[chosen]
    rows = np.column_stack([forms.reshape(len(forms), -1), np.ones(len(forms))])
    x, y, real = solve(strongest_forms(rows, forms.shape[1]), finite=not spherical)
    return np.array([x, y])[:, real | complex_too]


def _from_roots(task: Task, roots: Floats, refine: bool) -> list[Dyad]:
    if task.space is Space.SPHERICAL:
        return _on_sphere(task, roots, refine)
    return as_dyads(task, links_of(task, roots[0], roots[1], refine))


def cartesian(points: Floats) -> Floats:
    """Divide ``(m, d + 1)`` homogeneous points by their weights, which come first. One at infinity lands far away."""
    return np.asarray(points[:, 1:] / np.where(np.abs(points[:, :1]) < 1e-14, 1e-14, points[:, :1]))


def links_of(task: Task, x: Floats, y: Floats, refine: bool = False, held: bool = False) -> list[Link]:
    """Return what ``(m, d + 1)`` homogeneous fixed and moving pivots stand for, with slides told from long links.

    If they are `held` where they are, only a pivot at infinity is a slide.
    """
    fixed, moving = cartesian(x), cartesian(y)
    lengths = np.linalg.norm(task.body.path(moving) - fixed[:, None], axis=2)
    means = lengths.mean(axis=1)
    links = [Link("RR", *each) for each in zip(fixed, moving, means.tolist(), lengths - means[:, None], strict=True)]
    size = max(task.size / task.unit, 1)
    if refine:
        links = [fit_link(task.body, each) if each.length < _ENDLESS * size else each for each in links]
    settled = (
        each if each.length < (_ENDLESS if held else _FAR) * size else _as_slide(task, each, refine) for each in links
    )
    return distinct([each for each in settled if each is not None])


def fit_link(body: Body, start: Link, freedom: Floats | None = None) -> Link:
    """Return the RR link nearby that is stretched least. Its fixed pivot moves only along the rows of `freedom`."""
    size = len(start.fixed)
    along = np.eye(size) if freedom is None else freedom

    def lengths(unknowns: Floats) -> tuple[Floats, Floats]:
        gaps = body.path(unknowns[:size]) - (start.fixed + unknowns[size:] @ along)
        norms = np.linalg.norm(gaps, axis=1) + 1e-300
        return norms, gaps / norms[:, None]

    def residuals(unknowns: Floats) -> tuple[Floats, Floats]:
        norms, directions = lengths(unknowns)
        slopes = np.hstack([(directions[:, None] @ body.rotations)[:, 0], -directions @ along.T])
        return norms - norms.mean(), slopes - slopes.mean(axis=0)

    best = least_squares(residuals, np.append(start.moving, np.zeros(len(along))))
    norms = lengths(best)[0]
    return Link("RR", start.fixed + best[size:] @ along, best[:size], float(norms.mean()), norms - norms.mean())


def distinct(links: Sequence[Link]) -> list[Link]:
    """Drop those that are the same as an earlier one."""
    if not links:
        return []
    keys = np.array([[*each.fixed, *each.moving] for each in links])
    return [links[index] for index in _firsts(keys, 1e-5 * (1 + np.abs(keys).max(axis=1)))]


def as_dyads(task: Task, links: Sequence[Link]) -> list[Dyad]:
    """Return links in the world and in the body, in millimetres."""
    if not links:
        return []
    types, fixed, moving, lengths, misses, normals = zip(*links, strict=True)
    errors = task.unit * np.abs(misses)
    columns = (
        types if task.space is Space.PLANAR else map(_IN_SPACE.get, types),
        map(tuple, task.lifted(np.array(fixed), task.world).tolist()),
        map(tuple, task.lifted(np.array(moving), task.own).tolist()),
        (task.unit * each for each in lengths),
        errors.max(axis=1).tolist(),
        np.sqrt((errors**2).mean(axis=1)).tolist(),
        (
            None if normal is None else _direction(task, kind, normal)
            for kind, normal in zip(types, normals, strict=True)
        ),
    )
    return [Dyad(*row) for row in zip(*columns, strict=True)]


def _firsts(keys: Floats, tolerances: Floats | float) -> Iterable[int]:
    same = np.abs(keys[:, None] - keys).max(axis=2) <= tolerances
    return np.flatnonzero(same.argmax(axis=1) == np.arange(len(keys))).tolist()


def _direction(task: Task, kind: str, normal: Floats) -> Triple:
    frame = (task.world if kind == "PR" else task.own).rotation
    vector = frame @ (normal if len(normal) == 3 else [-normal[1], normal[0], 0])
    x, y, z = (vector * np.sign(vector[np.abs(vector).argmax()]) + 0.0).tolist()
    return x, y, z


def _as_slide(task: Task, link: Link, fitted: bool) -> Link | None:
    """Return a slide in place of a long link if it does as well, within rounding; and nothing if both ends are far."""
    endless, (near, far) = _ENDLESS * max(task.size / task.unit, 1), sorted(math.hypot(*end) for end in link[1:3])
    if near > endless / 10:
        return None
    backwards = math.hypot(*link.moving) == far
    body, start = (task.body.inverse, link.reversed()) if backwards else (task.body, link)
    allowed = task.slack(task.body.inverse.path(link.fixed)[0] if backwards else link.moving)
    if not fitted and far < endless and np.ptp(body.path(start.moving) @ unit(start.fixed)) > 1e4 * allowed:
        return link
    slide = _fit_slide(body, start)
    if far < endless and np.abs(slide.misses).max() > 1.1 * np.abs(link.misses).max() + allowed:
        return link
    return slide.reversed() if backwards else slide


def _fit_slide(body: Body, start: Link) -> Link:
    """Return the point nearby that keeps best to a fixed line or plane."""
    size = len(start.fixed)

    def residuals(unknowns: Floats) -> tuple[Floats, Floats]:
        places, scale = body.path(unknowns[:size]), math.hypot(*unknowns[size:])
        places, normal = places - places.mean(axis=0), unknowns[size:] / scale
        misses, by_point = places @ normal, normal @ body.rotations
        return misses, np.hstack([by_point - by_point.mean(axis=0), (places - misses[:, None] * normal) / scale])

    best = least_squares(residuals, np.append(start.moving, unit(start.fixed)))
    return Link("PR", body.path(best[:size]).mean(axis=0), best[:size], 0.0, residuals(best)[0], unit(best[size:]))


def _on_sphere(task: Task, roots: Floats, refine: bool) -> list[Dyad]:
    """Return each link with its moving pivot on one side of the body, and its fixed pivot within a right angle."""
    rotations, dyads, keys = task.body.rotations, [], []

    def angles(axes: Floats) -> tuple[Floats, Floats]:
        fixed, moved = axes[:3], rotations @ axes[3:]
        sines = np.linalg.norm(poles := cross(fixed, moved), axis=1)
        poles /= sines[:, None] + 1e-300
        by_moving = (cross(poles, moved)[:, None] @ rotations)[:, 0] / (axes[3:] @ axes[3:])
        return np.arctan2(sines, moved @ fixed), np.hstack([cross(fixed, poles) / (fixed @ fixed), by_moving])

    def residuals(axes: Floats) -> tuple[Floats, Floats]:
        values, slopes = angles(axes)
        return values - values.mean(), slopes - slopes.mean(axis=0)

    side = -task.own.position if task.own.position.any() else np.array([1e-6, 1e-3, 1])
    for start in np.hstack(list(roots)):
        fixed, moving = unit((least_squares(residuals, start) if refine else start).reshape(2, 3))
        moving *= math.copysign(1, moving @ side)
        fixed *= math.copysign(1, (rotations @ moving @ fixed).mean())
        found = np.degrees(angles(np.append(fixed, moving))[0])
        ends = (tuple(task.lifted(*each).tolist()) for each in ((fixed, task.world), (moving, task.own)))
        chord, error = 2 * task.unit * math.sin(math.radians(found.mean()) / 2), np.abs(found - found.mean()).max()
        dyads.append(Dyad("RR", *ends, chord, float(error), float(found.std()), None, float(found.mean())))  # type: ignore[call-arg, arg-type]
        keys.append(np.append(np.outer(fixed, fixed), np.outer(moving, moving)))
    return [dyads[index] for index in _firsts(np.array(keys), 1e-5)] if dyads else []


def _why_a_family(task: Task) -> str:
    """Name any poses that share an orientation or a point, which is what most often leaves a family."""
    body, count = task.body, min(task.count, 12)
    keys = body.rotations[:count].reshape(count, -1)
    alike = max((np.flatnonzero(np.abs(keys - key).max(axis=1) < 1e-9) + 1 for key in keys), key=len)
    cause = f"poses {', '.join(map(str, alike))} have the same orientation" if len(alike) > 3 else ""
    cause = cause or "several of them turn about one axis or one point, or they come from an overconstrained linkage"
    return f"the poses are degenerate, and have a whole family of dyads: {cause}; change one of them"
