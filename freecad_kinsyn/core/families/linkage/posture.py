"""Where a linkage's joints and links are at a batch of inputs.

A point is a complex number, measured from the middle of the drawing in units of its size. A link's *turn* is the unit
complex number that rotates it from the drawn position. An input is its change from the drawn one, in radians or sizes.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np

from ...numerics.jets import Jet
from ...numerics.plane.points import Points, from_xy
from ...values import Floats
from .design import GROUND, Cylinder, Pair, PlanarLinkage, Turn

SINGULAR = 1e-8
"""The margin under which a group is at a singularity. A dyad's transmission angle is then under 1e-4 radians."""


class Drawing:
    """A design in the solver's units.

    Attributes
    ----------
    drawn_inputs, input_units : (inputs,)
        In degrees or millimetres: each input's value as drawn, and what one of the solver's units is.
    """

    def __init__(self, design: PlanarLinkage) -> None:
        self.links, self.size = design.links, design.size
        self.middle = complex(*np.mean(list(design.joints.values()), axis=0))
        self.points = {joint: self.point(place) for joint, place in design.joints.items()}
        self.turning = [isinstance(each, Turn) for each in design.inputs]
        self.input_units = np.where(self.turning, math.degrees(1), self.size)
        self.drawn_inputs = np.array(
            [
                math.dist(*map(design.joints.__getitem__, each.cylinder)) if isinstance(each, Cylinder) else 0.0
                for each in design.inputs
            ]
        )

    def point(self, place: Pair) -> complex:
        """Return a point that is given in millimetres."""
        return (complex(*place) - self.middle) / self.size

    def input_words(self, inputs: Floats) -> str:
        """Return the text, in degrees or millimetres, for a value of each input."""
        values = (self.drawn_inputs + self.input_units * inputs).round(4) + 0.0
        units = ["°" if turns else " mm" for turns in self.turning]
        return ", ".join(f"{value:.10g}{unit}" for value, unit in zip(values, units, strict=True))


class Posture:
    """Starts with the ground alone, and is filled in group by group. Values are jets, so they may carry rates.

    Attributes
    ----------
    points, turns
        Of the joints and links for which they are known so far.
    anchors
        For each link that is placed, one drawn point and where that has gone.
    margins
        How far each group is from a singularity, as a square: 0 at one, of order 1 in the clear, NaN if not solved.
    coordinates : (3 * links, n)
        Of the links that Newton's method solves: a guess at first, and then the solution.
    with_margins
        If not, Newton's method leaves out its margins and its rates, which cost more than its positions.
    """

    def __init__(self, drawing: Drawing, inputs: Sequence[Jet], coordinates: Floats, with_margins: bool = True) -> None:
        self.drawing, self.inputs, self.count = drawing, inputs, len(inputs[0].value)
        self.order = len(inputs[0].terms) - 1
        self.coordinates, self.with_margins = coordinates, with_margins
        self.margins: dict[Any, Any] = {}
        self.points = {joint: self.constant(drawing.points[joint]) for joint in drawing.links[GROUND]}
        self.turns = {GROUND: self.constant(1 + 0j)}
        self.anchors = {GROUND: (0j, self.constant(0j))}

    def constant(self, value: Any) -> Jet:
        """Return a value that does not change."""
        return Jet([value, *[0.0] * self.order])

    def put(self, link: str, turn: Jet, drawn: complex, anchor: Jet) -> None:
        """Place a link and its joints, from its turn and the `anchor` to which one `drawn` point has gone."""
        self.turns[link], self.anchors[link] = turn, (drawn, anchor)
        for joint in self.drawing.links[link]:
            if joint not in self.points:
                self.points[joint] = self.carried(link, self.drawing.points[joint])

    def carried(self, link: str, drawn: complex) -> Jet:
        """Return where a drawn point of a placed link has gone."""
        own, anchor = self.anchors[link]
        return anchor if drawn == own else anchor + self.turns[link] * (drawn - own)

    def offset(self, joint: str, link: str) -> Jet:
        """Return the vector to a joint from the point of a placed link that it is drawn on."""
        return self.points[joint] - self.carried(link, self.drawing.points[joint])

    def truncated(self, order: int) -> Posture:
        """Return a copy with rates up to some order. Those that this one lacks are zero."""

        def cut(jet: Jet) -> Jet:
            return Jet([*jet.terms, *[0.0] * order][: order + 1])

        other = copy(self)
        other.order, other.inputs = order, list(map(cut, self.inputs))
        other.points = {joint: cut(point) for joint, point in self.points.items()}
        other.turns = {link: cut(turn) for link, turn in self.turns.items()}
        other.anchors = {link: (drawn, cut(anchor)) for link, (drawn, anchor) in self.anchors.items()}
        return other

    def margin_rows(self) -> Floats:
        """Return the ``(groups, n)`` margins."""
        return np.asarray(self.stacked(list(self.margins.values())))

    def turn_rows(self) -> Points:
        """Return the ``(links, n)`` turns."""
        return np.asarray(self.stacked([self.turns[link].value for link in self.drawing.links]))

    def stacked(self, values: Sequence[Any]) -> Any:
        """Return numbers or batches as the rows of one array."""
        rows = np.empty(
            (len(values), self.count), dtype=np.result_type(float, *{np.asarray(each).dtype for each in values})
        )
        for row, value in zip(rows, values, strict=True):
            row[:] = value
        return rows


def rotation(angle: Jet) -> Jet:
    """Return the turns through some angles."""
    tangent = np.tan(angle.value / 2)  # one slow function in place of two
    double = 2 / (1 + tangent * tangent)
    terms: list[Any] = [from_xy(double - 1, double * tangent)]
    for order in range(1, len(angle.terms)):
        terms.append(1j / order * sum(k * angle.terms[k] * terms[order - k] for k in range(1, order + 1)))
    return Jet(terms)


def vector(x: Jet, y: Jet) -> Jet:
    """Return ``x + 1j * y``."""
    return Jet(list(map(from_xy, x.terms, y.terms)))


def seen_along(direction: Jet, vectors: Jet) -> Jet:
    """Return vectors in the frames whose x axes are some unit directions."""
    return vectors * direction.mapped(np.conj)
