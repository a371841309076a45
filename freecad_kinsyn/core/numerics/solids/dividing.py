"""Divide a boundary's edges where OpenCASCADE would stumble over them. No curve or surface changes.

It integrates along an edge at a fixed number of points, which is too few for one of many spans. And its mesher gives a
face up if two chords of the outline cross. Beside a cusp they do, unless both edges shrink towards it in step.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...values import Floats, unit
from .boundary import Boundary, Edge, Use

_MOST_SPANS = 6
_SHARP = 0.98  # the cosine of the widest corner that counts as a cusp
_STATIONS = 0.9 * 1.6 ** -np.arange(8)  # shares of the shorter edge at a cusp
_SAMPLES = 16


def divided(boundary: Boundary) -> Boundary:
    """Return the same boundary with more vertices."""
    cuts = [edge.curve.knots[_MOST_SPANS:-2:_MOST_SPANS].tolist() for edge in boundary.edges]
    for loop in (loop for face in boundary.faces for loop in face.loops):
        for (before, forward), (after, onward) in pairwise([*loop, loop[0]]):
            ways = _way(boundary.edges[before], not forward), _way(boundary.edges[after], onward)
            if ways[0][0] @ ways[1][0] > _SHARP:
                stations = _STATIONS * min(distances[-1] for _, distances, _ in ways)
                for number, (_, distances, places) in zip((before, after), ways, strict=True):
                    cuts[number][:0] = np.interp(stations, distances, places).tolist()

    vertices, edges, parts = list(boundary.vertices), list[Edge](), list[range]()
    for edge, wanted in zip(boundary.edges, cuts, strict=True):
        spans = list(pairwise(_spread(edge.curve.knots, wanted)))
        ends = [edge.ends[0], *range(len(vertices), len(vertices) + len(spans) - 1), edge.ends[1]]
        parts.append(range(len(edges), len(edges) + len(spans)))
        for pair, span in zip(pairwise(ends), spans, strict=True):
            images = {face: image.part(*span) for face, image in edge.images.items()}
            edges.append(replace(edge, ends=pair, curve=edge.curve.part(*span), images=images))
        vertices += [edges[number].curve.ends[0] for number in parts[-1][1:]]

    def along(loop: list[Use]) -> list[Use]:
        return [(part, forward) for number, forward in loop for part in parts[number][:: 1 if forward else -1]]

    faces = [replace(face, loops=list(map(along, face.loops))) for face in boundary.faces]
    return Boundary(np.array(vertices), edges, faces, boundary.shells)


def _way(edge: Edge, forward: bool) -> tuple[Floats, Floats, Floats]:
    """Return the direction in which an edge leaves one end, and the distances and parameters of points along it."""
    curve, step = edge.curve, 1 if forward else -1
    places = np.interp(np.arange(_SAMPLES * len(curve.spans) + 1) / _SAMPLES, np.arange(len(curve.knots)), curve.knots)
    chords = np.diff(curve.points(_SAMPLES)[::step], axis=0)
    return unit(chords[0]), np.append(0, np.linalg.norm(chords, axis=1).cumsum()), places[::step]


def _spread(knots: Floats, wanted: list[float]) -> list[float]:
    """Return an edge's ends, and the places in between that crowd no earlier one."""
    kept = knots[[0, -1]].tolist()
    for place in wanted:
        if min(abs(place - each) for each in kept) > 0.005 * (knots[-1] - knots[0]):
            kept.append(place)
    return sorted(kept)
