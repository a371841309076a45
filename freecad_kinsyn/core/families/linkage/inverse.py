"""The inverse kinematics of a linkage with two inputs: its posture from the place of one joint, the tool point.

With the tool point held and the inputs set free, the links must fall into dyads. Those with two branches are the
*elbows*, and a *working mode* is a sign for each. A *configuration* is the tool point's x and y and an angle for each
elbow. Everything is smooth in those coordinates, also where an elbow passes from one branch to the other.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics.jets import Jet
from ...numerics.plane.points import Points, as_rows, inner, wedge
from ...values import Booleans, Floats
from .constraints import Angle, Constraint, Distance, Guide
from .design import GROUND, PlanarLinkage, check_name
from .dyads import CircleAndLine, SlottedLever, TwoCircles, TwoLines
from .freedoms import link_words
from .posture import Drawing, Posture, rotation, seen_along, vector
from .structure import Planner, Step, Structure

Elbow = TwoCircles | CircleAndLine | SlottedLever

MOST_ELBOWS = 3

_PARALLEL = 1e-6  # of the size: how nearly the opposite sides of a parallelogram agree
_CLOSED = 1e-4  # well above what a parallelogram or a redundant link may be out by, even over a short link


class Parallelogram(NamedTuple):
    """Four `joints` in order, and the `links` from each to the next."""

    joints: tuple[str, ...]
    links: tuple[str, ...]

    def sine(self, posture: Posture) -> Jet:
        """Return the sine of an angle, which is zero where it lies flat."""
        first, corner, last = self.joints[:3]
        return _unit_bar(corner, first, posture).times(_unit_bar(corner, last, posture), wedge)


class InverseKinematics:
    """Works in the solver's units. A parallelogram stays one, so it is no elbow.

    Attributes
    ----------
    modes
        Every working mode, such as ``"+-"``. Without an elbow there is one, ``"+"``.
    signs : (modes, elbows)
        Their branches.
    gap_rows, sine_rows, input_rows, flat_rows
        Where `measures` has each elbow's closure gap and the sine of its angle, which has the sign of its branch; the
        inputs, as `input_measure` counts them; and the sine of each parallelogram.
    """

    def __init__(self, design: PlanarLinkage, tool: str) -> None:
        if len(design.inputs) != 2:
            raise InputError(f"a workspace needs a linkage with two inputs, and this has {len(design.inputs)}")
        check_name("joint", tool, design.joints)
        if tool in design.links[GROUND]:
            raise InputError(f"the tool point {tool!r} is a point of the ground, so it cannot move")
        structure = Structure(design)
        self.tool, self.drawing = tool, structure.drawing
        self.passive = [each for each in structure.constraints if each.drive is None]
        self.drives = [each for each in structure.constraints if each.drive is not None]
        self.parallelograms = parallelograms(self.drawing)
        self.steps = self._planned()
        self.elbows = [step for step in self.steps if isinstance(step, Elbow)]
        if (count := len(self.elbows)) > MOST_ELBOWS:
            raise InputError(f"it has {2**count} working modes, and at most {2**MOST_ELBOWS} can be worked out")
        self.signs = np.array(list(product((1, -1), repeat=count)))
        self.modes = [_mode_name(signs) for signs in self.signs.tolist()]
        self.drawn_mode = _mode_name([elbow.branch for elbow in self.elbows])
        rows = np.arange(2 * count + 2 + len(self.parallelograms))
        self.gap_rows, self.sine_rows, self.input_rows, self.flat_rows = np.split(rows, np.cumsum([count, count, 2]))

    @property
    def elbow_joints(self) -> tuple[str, ...]:
        """The middle joint of each elbow."""
        return tuple(each.guide.joint if isinstance(each, SlottedLever) else each.joint for each in self.elbows)

    def solve(self, points: Points, signs: Sequence[int]) -> tuple[Floats, Booleans]:
        """Return the configurations for ``(n,)`` tool points in a working mode, and ``(n, elbows)`` which close."""
        posture, branches = self._held(Jet([points])), dict(zip(map(id, self.elbows), signs, strict=True))
        angles, margins = [], []
        for step in self.steps:
            if isinstance(step, Elbow):
                (elbow := replace(step, branch=branches[id(step)])).solve(posture)
                angles.append(np.angle(_heading(elbow, posture).value))
                margins.append(posture.margins[elbow])
            else:
                step.solve(posture)
        closing = posture.stacked(margins).T > 0
        self._check_closed(posture, closing.all(axis=1))
        return as_rows(points, *posture.stacked(angles)), closing

    def measures(self, configurations: Floats) -> Floats:
        """Return the ``(n, rows)`` measures of ``(n, coordinates)`` configurations."""
        measures = self._measured([Jet([each]) for each in configurations.T])
        return np.column_stack(np.broadcast_arrays(*(measure.value for measure in measures)))

    def linearised(self, configurations: Floats) -> tuple[Floats, Floats]:
        """Return the measures and their ``(n, rows, coordinates)`` gradients."""
        count, coordinates = configurations.shape
        measures = self._measured(list(map(Jet, zip(configurations.T, np.eye(coordinates)[..., None], strict=True))))
        values, gradients = np.empty((len(measures), count)), np.empty((len(measures), coordinates, count))
        for row, measure in enumerate(measures):
            values[row], gradients[row] = measure.terms
        return values.T, gradients.transpose(2, 0, 1)

    def input_measure(self, number: int, value: float) -> float:
        """Return the measure of an input's value in degrees or millimetres. It rises with it, and is zero as drawn."""
        change = float((value - self.drawing.drawn_inputs[number]) / self.drawing.input_units[number])
        drive = self.drives[number]
        return change + change**2 / (2 * drive.length) if isinstance(drive, Distance) else change

    def _measured(self, coordinates: Sequence[Jet]) -> list[Jet]:
        x, y, *angles = coordinates
        posture, headings, gaps = self._held(vector(x, y)), map(rotation, angles), []
        for step in self.steps:
            if isinstance(step, Elbow):
                gaps.append(_swing(step, next(headings), posture))
            else:
                step.solve(posture)
        return [
            *gaps,
            *(_sine(elbow, posture) for elbow in self.elbows),
            *(_input(drive, posture) for drive in self.drives),
            *(each.sine(posture) for each in self.parallelograms),
        ]

    def _held(self, tool: Jet) -> Posture:
        """Return the posture in which only the ground and the tool point are known."""
        posture = Posture(self.drawing, [tool], np.zeros((0, 1)))
        posture.points[self.tool] = tool
        return posture

    def _planned(self) -> list[Step]:
        ties = [Angle(each.links[side], each.links[side + 2]) for each in self.parallelograms for side in (0, 1)]
        planner = Planner([*self.passive, *ties], self._held(Jet([np.array([self.drawing.points[self.tool]])])))
        if not planner.add_closed_forms():
            loose = link_words(link for link in self.drawing.links if link not in planner.known.anchors)
            raise InputError(
                f"no dyad places {loose} from the tool point {self.tool!r}. Choose a joint that both inputs move, and "
                "draw no leg stretched or folded; larger groups than dyads cannot be worked out"
            )
        order = list(planner.known.points)
        return [_outwards(step, order) if isinstance(step, TwoCircles) else step for step in planner.steps]

    def _check_closed(self, posture: Posture, closing: Booleans) -> None:
        """Make sure that the elbows alone decide where the linkage can be assembled."""
        for step in self.steps:
            if isinstance(step, TwoLines) and not np.ptp(posture.margins[step]) < _CLOSED:
                raise InputError(f"joint {step.joint!r} runs in two slots that turn, and may go off to infinity")
        gaps = [gap.value for each in self.passive for gap in each.gaps(posture)]
        stretches = [abs(turn.value) - 1 for turn in posture.turns.values()]
        if np.abs(posture.stacked(gaps + stretches)[:, closing]).max(initial=0) > _CLOSED:
            raise InputError("it has a redundant link that does not fit in every working mode: leave that link out")


def parallelograms(drawing: Drawing) -> list[Parallelogram]:
    """Return the loops of four links and four pins whose opposite sides are equal and parallel."""
    bars: dict[str, list[tuple[str, str]]] = defaultdict(list)
    points, found = drawing.points, {}
    pins = {joint for joint in points if sum(joint in joints for joints in drawing.links.values()) > 1}
    for link, joints in drawing.links.items():
        for start, stop in permutations([joint for joint in joints if joint in pins], 2):
            if abs(points[start] - points[stop]) > _PARALLEL:
                bars[start].append((stop, link))
    for first in list(bars):
        for (second, near), (fourth, back) in permutations(bars[first], 2):
            for (third, far), (same, across) in product(bars[second], bars[fourth]):
                joints, links = (first, second, third, fourth), (near, far, across, back)
                skew = points[first] - points[second] + points[third] - points[fourth]
                if third == same and len(set(joints)) == len(set(links)) == 4 and abs(skew) < _PARALLEL:
                    found[frozenset(links)] = Parallelogram(joints, links)
    return list(found.values())


def _mode_name(signs: Sequence[int]) -> str:
    return "".join("+" if sign > 0 else "-" for sign in signs) or "+"


def _outwards(elbow: TwoCircles, order: list[str]) -> TwoCircles:
    """Put first the centre that is known first, so that a branch does not depend on the order of the links."""
    if order.index(elbow.first.centre) < order.index(elbow.second.centre):
        return elbow
    return replace(elbow, first=elbow.second, second=elbow.first, branch=-elbow.branch)


def _unit_bar(start: str, stop: str, posture: Posture) -> Jet:
    """Return the vector between two joints, over its drawn length."""
    drawn = posture.drawing.points
    return (posture.points[stop] - posture.points[start]) / abs(drawn[stop] - drawn[start])


def _heading(elbow: Elbow, posture: Posture) -> Jet:
    """Return the direction of an elbow's first bar or of its slot, whose angle is the elbow's coordinate."""
    if isinstance(elbow, SlottedLever):
        return posture.turns[elbow.guide.link] * elbow.guide.direction
    circle = elbow.first if isinstance(elbow, TwoCircles) else elbow.circle
    return _unit_bar(circle.centre, elbow.joint, posture)


def _swing(elbow: Elbow, heading: Jet, posture: Posture) -> Jet:
    """Give an elbow a heading in a posture, and return the gap that this leaves in it."""
    drawn, points = posture.drawing.points, posture.points
    if isinstance(elbow, SlottedLever):
        guide = elbow.guide
        posture.turns[guide.link] = heading / guide.direction
        offset: float = wedge(guide.direction, drawn[guide.joint] - drawn[elbow.pivot])
        return heading.times(points[guide.joint] - points[elbow.pivot], wedge) - offset
    centre, radius = (elbow.first if isinstance(elbow, TwoCircles) else elbow.circle).of(elbow.joint, posture)
    points[elbow.joint] = centre + heading * radius.value
    if isinstance(elbow, TwoCircles):
        bar = _unit_bar(elbow.second.centre, elbow.joint, posture)
        return (bar.times(bar, inner) - 1) / 2
    start, direction = elbow.line.of(elbow.joint, posture)
    return direction.times(points[elbow.joint] - start, wedge)


def _sine(elbow: Elbow, posture: Posture) -> Jet:
    """Return what has the sign of an elbow's branch, and is zero where it is stretched or folded."""
    heading = _heading(elbow, posture)
    if isinstance(elbow, SlottedLever):
        return heading.times(posture.points[elbow.guide.joint] - posture.points[elbow.pivot], inner)
    if isinstance(elbow, TwoCircles):
        return heading.times(_unit_bar(elbow.second.centre, elbow.joint, posture), wedge)
    return heading.times(elbow.line.of(elbow.joint, posture)[1], inner)


def _input(drive: Constraint, posture: Posture) -> Jet:
    """Return an input's measure. A cylinder's is in its squared length, which is smooth even at zero."""
    if isinstance(drive, Angle):
        return seen_along(posture.turns[drive.other], posture.turns[drive.link]).angle()
    if isinstance(drive, Distance):
        bar = _unit_bar(*drive.ends, posture)
        return (bar.times(bar, inner) - 1) * (drive.length / 2)
    assert isinstance(drive, Guide)
    offset = posture.offset(drive.joint, drive.link)
    return (posture.turns[drive.link] * drive.direction).times(offset, inner)
