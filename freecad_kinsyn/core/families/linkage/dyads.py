"""The steps that have a closed form: placing a link from what is known of it, and the dyads.

A dyad's middle joint lies on two loci, each a circle or a line. Its `branch`, 1 or -1, chooses between the solutions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...numerics.jets import Jet
from ...numerics.plane.points import inner, wedge
from .constraints import Angle, Guide
from .posture import SINGULAR, Drawing, Posture, seen_along, vector


class Orient(NamedTuple):
    """Find a link's turn from that of another, to which an input or a slide ties it."""

    link: str
    tie: Angle

    def solve(self, posture: Posture) -> None:
        """Add the turn to a posture."""
        posture.turns[self.link] = self.tie.turn_of(self.link, posture)


class Place(NamedTuple):
    """Place a link from one known `joint`, and either its turn or a `second` known joint."""

    link: str
    joint: str
    second: str | None = None

    def solve(self, posture: Posture) -> None:
        """Add the link and its other joints to a posture."""
        drawn, points = posture.drawing.points, posture.points
        if self.second is None:
            turn = posture.turns[self.link]
        else:
            turn = (points[self.second] - points[self.joint]) / (drawn[self.second] - drawn[self.joint])
        posture.put(self.link, turn, drawn[self.joint], points[self.joint])


class Push(NamedTuple):
    """Find a joint that an input slides along a placed link."""

    guide: Guide
    drive: int

    def solve(self, posture: Posture) -> None:
        """Add the joint to a posture."""
        start, direction = Line(self.guide).of(self.guide.joint, posture)
        posture.points[self.guide.joint] = start + direction * posture.inputs[self.drive]


class Circle(NamedTuple):
    """The locus about a known joint of the end of a `link`, or of the cylinder whose input's number is `drive`."""

    centre: str
    link: str | None = None
    drive: int | None = None

    def of(self, joint: str, posture: Posture) -> tuple[Jet, Jet]:
        """Return the centre and the radius for a joint."""
        drawn = abs(posture.drawing.points[joint] - posture.drawing.points[self.centre])
        radius = posture.constant(drawn) if self.drive is None else posture.inputs[self.drive] + drawn
        return posture.points[self.centre], radius

    def normal(self, joint: str, drawing: Drawing) -> complex:
        """Return the unit normal at a joint, as drawn."""
        radius = drawing.points[joint] - drawing.points[self.centre]
        return radius / abs(radius)


class Line(NamedTuple):
    """The locus of a joint in a slot of a placed link; or of any joint of a `link` of known turn that a slot guides."""

    guide: Guide
    link: str | None = None

    def of(self, joint: str, posture: Posture) -> tuple[Jet, Jet]:
        """Return a point and the unit direction for a joint."""
        guide, drawn = self.guide, posture.drawing.points
        if self.link == guide.link:
            start = posture.points[guide.joint]
        else:
            start = posture.carried(guide.link, drawn[guide.joint])
        if self.link is not None:
            start = start + posture.turns[self.link] * (drawn[joint] - drawn[guide.joint])
        return start, posture.turns[guide.link] * guide.direction

    def normal(self, joint: str, drawing: Drawing) -> complex:
        """Return the unit normal at a joint, as drawn."""
        return 1j * self.guide.direction


@dataclass(frozen=True, eq=False)
class TwoCircles:
    """The RRR dyad. In branch 1 its joint is to the left of the way from the first centre to the second."""

    links: tuple[str, ...]
    joint: str
    first: Circle
    second: Circle
    branch: int

    def solve(self, posture: Posture) -> None:
        """Add the joint to a posture. Its margin is the squared sine of the transmission angle."""
        (start, near), (stop, far) = self.first.of(self.joint, posture), self.second.of(self.joint, posture)
        chord, total, excess, product = stop - start, near + far, near - far, near * far
        square = chord.times(chord, inner)
        margin = (total * total - square) * (square - excess * excess) / (product * product * 4)
        inverse = posture.constant(0.5) / square
        along, across = total * excess * inverse + 0.5, margin.sqrt() * (product * (2 * self.branch)) * inverse
        posture.points[self.joint] = start + chord * vector(along, across)
        posture.margins[self] = margin.value


@dataclass(frozen=True, eq=False)
class CircleAndLine:
    """The RRP dyad. In branch 1 its joint is the further along the line."""

    links: tuple[str, ...]
    joint: str
    circle: Circle
    line: Line
    branch: int

    def solve(self, posture: Posture) -> None:
        """Add the joint to a posture. Its margin is the squared cosine of the angle between the rod and the line."""
        (centre, radius), (start, direction) = self.circle.of(self.joint, posture), self.line.of(self.joint, posture)
        local = seen_along(direction, centre - start)
        sine = local.mapped(np.imag) / radius
        margin = 1 - sine * sine
        posture.points[self.joint] = start + direction * (local.mapped(np.real) + margin.sqrt() * radius * self.branch)
        posture.margins[self] = margin.value


@dataclass(frozen=True, eq=False)
class TwoLines:
    """The PRP and RPP dyads. In branch 1 the second line points to the left of the first."""

    links: tuple[str, ...]
    joint: str
    first: Line
    second: Line
    branch: int

    def solve(self, posture: Posture) -> None:
        """Add the joint to a posture. Its margin is the squared sine of the angle between the lines."""
        (start, direction), (other, across) = self.first.of(self.joint, posture), self.second.of(self.joint, posture)
        sine = direction.times(across, wedge)
        posture.points[self.joint] = start + direction * ((other - start).times(across, wedge) / sine)
        # The joint runs off to infinity as the lines become parallel, and must not come back from the other side.
        posture.margins[self] = np.where(self.branch * sine.value > SINGULAR**0.5 / 2, sine.value**2, np.nan)


@dataclass(frozen=True, eq=False)
class SlottedLever:
    """The RPR dyad: a link on a known `pivot`, with a known joint in its slot. In branch 1 the slot points away."""

    links: tuple[str, ...]
    pivot: str
    guide: Guide
    branch: int

    def solve(self, posture: Posture) -> None:
        """Add the link's turn to a posture. Its margin is the squared ratio of the way along the slot to the arm."""
        guide, drawn = self.guide, posture.drawing.points
        drawn_arm, arm = (
            drawn[guide.joint] - drawn[self.pivot],
            posture.points[guide.joint] - posture.points[self.pivot],
        )
        offset, length = wedge(guide.direction, drawn_arm), abs(drawn_arm)
        margin = (arm.times(arm, inner) - offset**2) / length**2
        posture.turns[guide.link] = arm / ((margin.sqrt() * (self.branch * length) + 1j * offset) * guide.direction)
        posture.margins[self] = margin.value


Dyad = TwoCircles | CircleAndLine | TwoLines | SlottedLever


def best_dyad(joint: str, loci: Iterable[Circle | Line], drawing: Drawing) -> Dyad | None:
    """Return the dyad of the two loci that cross most squarely as drawn, in the drawn branch; or None if none cross."""

    def sine(pair: tuple[Circle | Line, Circle | Line]) -> float:
        return float(wedge(*(locus.normal(joint, drawing) for locus in pair)))

    pairs = combinations(sorted(loci, key=lambda locus: isinstance(locus, Line)), 2)
    pair = max(pairs, key=lambda each: abs(sine(each)), default=None)
    if pair is None or sine(pair) ** 2 < SINGULAR:
        return None
    named = dict.fromkeys(locus.link for locus in pair if locus.link)
    links = tuple(named or (link for link, joints in drawing.links.items() if joint in joints))
    kind: Callable[..., Dyad] = (TwoCircles, CircleAndLine, TwoLines)[sum(isinstance(each, Line) for each in pair)]
    return kind(links, joint, *pair, 1 if sine(pair) > 0 else -1)


def slotted_lever(pivot: str, guide: Guide, drawing: Drawing) -> SlottedLever | None:
    """Return the dyad of a slot's link about a pivot, in the drawn branch; or None if it is drawn at a dead point."""
    arm = drawing.points[guide.joint] - drawing.points[pivot]
    along = inner(guide.direction, arm)
    if along**2 <= SINGULAR * abs(arm) ** 2:
        return None
    return SlottedLever((guide.link,), pivot, guide, 1 if along > 0 else -1)
