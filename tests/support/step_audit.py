"""Audit a STEP file's faces by ISO 10303-42. steputils parses it, so OpenCASCADE plays no part."""

from collections import Counter

import numpy as np
from scipy.interpolate import BSpline
from scipy.optimize import least_squares
from scipy.spatial import cKDTree
from steputils import p21

_NEVER_CROSSING = ("PLANE", "CYLINDRICAL_SURFACE", "CONICAL_SURFACE", "SPHERICAL_SURFACE")


class StepFile:
    """The entities of a file. Each is a dictionary from the names of its types to their parameters."""

    def __init__(self, text):
        self.entities = {}
        for reference, instance in p21.loads(text).data[0].instances.items():
            parts = instance.entities if p21.is_complex_entity_instance(instance) else [instance.entity]
            self.entities[reference] = {part.name: part.params for part in parts}

    def all(self, kind):
        return [entity[kind] for entity in self.entities.values() if kind in entity]

    def kind(self, reference):
        kinds = self.entities[reference]
        return next((kind for kind in kinds if kind.endswith("WITH_KNOTS")), next(iter(kinds)))

    def __getitem__(self, reference):
        """Return the parameters of a simple entity, after its name."""
        return self.entities[reference][self.kind(reference)][1:]

    def vector(self, reference):
        return np.array(self[reference][0], dtype=float)

    def placement(self, reference):
        return [self.vector(each) for each in self[reference]]

    def edges(self, face):
        """Return the references of the edges round a face, as often as it uses them."""
        return [self[use][2] for loop in self._loops(face, "EDGE_LOOP") for use in loop]

    def corners(self, face):
        ends = [end for edge in self.edges(face) for end in self[edge][:2]] + self._loops(face, "VERTEX_LOOP")
        return np.array([self.vector(self[end][0]) for end in ends])

    def _loops(self, face, kind):
        return [self[loop][0] for bound in face[1] if self.kind(loop := self[bound][0]) == kind]

    def spline(self, reference):
        degree, poles, _, _, _, counts, knots, _ = self[reference]
        return BSpline(np.repeat(knots, counts), [self.vector(pole) for pole in poles], degree)


def surface_kinds(text):
    """Count the faces by the kind of their surface."""
    step = StepFile(text)
    return Counter(step.kind(face[2]) for face in step.all("ADVANCED_FACE"))


def faults(text, tolerance=1e-4):
    """Say what is wrong with a file. A revolved face may be off its surface by a share of the profile's radius."""
    step = StepFile(text)
    found = [f"{each} is missing" for each in _references(step.entities.values()) if each not in step.entities]
    for face in step.all("ADVANCED_FACE"):
        kind = step.kind(surface := face[2])
        if kind == "TOROIDAL_SURFACE":
            fault = "meets its axis" * (step[surface][1] <= step[surface][2])
        elif kind == "SURFACE_OF_REVOLUTION":
            fault = _revolved_fault(step, face, tolerance)
        elif kind == "B_SPLINE_SURFACE_WITH_KNOTS":
            fault = "crosses itself" * _crosses_itself(_rational_surface(step, surface))
        else:
            fault = "is of a kind that cannot be audited" * (kind not in _NEVER_CROSSING)
        found += [f"{surface}, a {kind}, {fault}"] * bool(fault)
    return found


def _references(values):
    for value in values:
        if isinstance(value, p21.Reference):
            yield value
        elif isinstance(value, (dict, tuple, list)):
            yield from _references(value.values() if isinstance(value, dict) else value)


def _revolved_fault(step, face, tolerance):
    profile, (origin, axis) = step[face[2]][0], step.placement(step[face[2]][1])
    start, end = 0, 2 * np.pi
    if step.kind(profile) == "TRIMMED_CURVE":
        profile, (start,), (end,), sense, _ = step[profile]
        start, end = start.param, end.param
        assert sense == ".T."
    assert step.kind(profile) == "CIRCLE"
    (centre, normal, x), radius = step.placement(step[profile][0]), step[profile][1]

    def spokes(v):
        """A trimmed curve's parameter counts from its start."""
        return (
            centre
            - origin
            + radius * (np.outer(np.cos(start + v), x) + np.outer(np.sin(start + v), np.cross(normal, x)))
        )

    arc = spokes(np.linspace(0, end - start, 100_001))
    radii = arc @ np.cross(axis, normal)
    if radii.min() * radii.max() <= 1e-18 * radius**2:
        return "meets its axis"
    corners = step.corners(face) - origin
    places = np.column_stack([np.linalg.norm(np.cross(corners, axis), axis=1), corners @ axis])
    if cKDTree(np.column_stack([np.abs(radii), arc @ axis])).query(places)[0].max() > tolerance * radius:
        return "misses a corner of its face"
    for curve, image in _splines_on(step, face):
        (u, v), points = (each(np.linspace(each.t[0], each.t[-1], 9)).T for each in (image, curve))
        along = np.outer(spokes(v) @ axis, axis)
        turned = along + np.cos(u)[:, None] * (spokes(v) - along) + np.sin(u)[:, None] * np.cross(axis, spokes(v))
        if v.min() < 0 or v.max() > end - start or np.abs(origin + turned - points.T).max() > tolerance * radius:
            return "has a curve that is not on its edge"
    return ""


def _splines_on(step, face):
    """Yield the splines round a face, in space and in its surface's parameters."""
    for edge in step.edges(face):
        curve, images, _ = step[step[edge][2]]
        for surface, representation in (step[image] for image in images):
            image = step[representation][0][0]
            simple = all(list(step.entities[each]) == ["B_SPLINE_CURVE_WITH_KNOTS"] for each in (curve, image))
            if surface == face[2] and simple:
                yield step.spline(curve), step.spline(image)


def _rational_surface(step, reference):
    """Return the function from ``(n, 2)`` shares of a surface's parameters to its points."""
    entity = step.entities[reference]
    *degrees, poles = entity["B_SPLINE_SURFACE"][:3]
    weights = np.array(entity["RATIONAL_B_SPLINE_SURFACE"][0])
    poles = np.array([[[*step.vector(pole), 1] for pole in row] for row in poles]) * weights[..., None]
    counts, knots = (entity["B_SPLINE_SURFACE_WITH_KNOTS"][n : n + 2] for n in (0, 2))
    bases = [
        BSpline(np.repeat((np.array(knots[n]) - knots[n][0]) / np.ptp(knots[n]), counts[n]), np.eye(size), degrees[n])
        for n, size in enumerate(weights.shape)
    ]

    def at(shares):
        points = np.einsum("ni,nj,ijk->nk", bases[0](shares[:, 0]), bases[1](shares[:, 1]), poles)
        return points[:, :3] / points[:, 3:]

    return at


def _crosses_itself(at):
    """Descend from the pairs of points on a grid that are nearest in space for their distance in parameters."""
    grid = np.indices((15, 15)).reshape(2, -1).T / 14
    points, (first, second) = at(grid), np.triu_indices(len(grid), 1)
    size = np.ptp(points, axis=0).max()
    ratios = np.linalg.norm(points[first] - points[second], axis=1) / np.linalg.norm(grid[first] - grid[second], axis=1)

    def gap(pair):
        return np.subtract(*at(pair.reshape(2, 2))) / size / (np.linalg.norm(pair[:2] - pair[2:]) + 1e-12)

    for index in ratios.argsort()[:6]:
        found = least_squares(gap, [*grid[first[index]], *grid[second[index]]], bounds=(0, 1), gtol=1e-14, max_nfev=40)
        if np.linalg.norm(found.fun) < 1e-7 and np.linalg.norm(found.x[:2] - found.x[2:]) > 1e-3:
            return True
    return False
