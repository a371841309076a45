"""Split a linkage into Assur groups in solving order: dyads where there are any, and else the smallest rigid group."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from ...errors import InputError
from ...numerics.jets import Jet
from ...values import Booleans, Floats
from .constraints import Angle, Constraint, Distance, Guide, Pin, constraints_of
from .design import PlanarLinkage
from .dyads import Circle, Dyad, Line, Orient, Place, Push, best_dyad, slotted_lever
from .freedoms import check_freedoms, link_words, smallest_group
from .newton import Equations, NewtonGroup
from .posture import Drawing, Posture

Group = Dyad | NewtonGroup
Step = Orient | Place | Push | Group

_CLOSED = 1e-9  # of the size
_CLOSED_IF_REDUNDANT = 1e-6  # such a linkage moves only if its dimensions agree, and those in a file are rounded
_APART = 1e-6  # of the size: two joints that are closer do not give a link's turn
_BATCH = 12_000  # inputs at a time, so that the work stays in the processor's cache
_MOST_ENTRIES = 1 << 19  # in a group's batch of Jacobians


class Structure:
    """The `steps` that solve a linkage, in the drawn branches, and the `constraints` that they must meet.

    Attributes
    ----------
    unknowns
        How many coordinates Newton's method solves for.
    batch
        How many inputs to solve at a time.
    redundant
        Whether it has more constraints than its motion needs.

    Raises
    ------
    InputError
        If the linkage has too many or too few freedoms for its inputs.
    """

    def __init__(self, design: PlanarLinkage) -> None:
        self.drawing = Drawing(design)
        self.constraints = constraints_of(design, self.drawing)
        equations = len(self.constraints) + sum(isinstance(each, Pin) for each in self.constraints)
        spare = equations - 3 * (len(design.links) - 1) - 2 * len(design.joints)
        self.redundant = spare > 0
        planner = Planner(self.constraints, self._ground())
        with np.errstate(all="ignore"):
            if not planner.add_closed_forms() or spare:
                check_freedoms(self.constraints, self._ground())
            while not planner.add_closed_forms():
                planner.add_newton_group()
        self.steps, self.unknowns = tuple(planner.steps), planner.unknowns
        largest = max((len(step.mixing) for step in self.steps if isinstance(step, NewtonGroup)), default=1)
        self.batch = min(_BATCH, _MOST_ENTRIES // largest**2 + 1)

    def solve(self, steps: Iterable[Step], inputs: Sequence[Jet], guess: Floats, with_margins: bool = True) -> Posture:
        """Return the posture at ``(n,)`` inputs, from a ``(unknowns, n)`` guess. Its loops need not be closed."""
        coordinates = np.broadcast_to(guess, (self.unknowns, len(inputs[0].value))).copy()
        posture = Posture(self.drawing, inputs, coordinates, with_margins)
        for step in steps:
            step.solve(posture)
        return posture

    def gapes(self, posture: Posture) -> Floats:
        """Return the ``(constraints, n)`` distances by which they are broken, if no link stretches."""
        rigid = posture.truncated(0)
        rigid.turns = {link: turn / abs(turn.value) for link, turn in rigid.turns.items()}
        distances = [sum(abs(gap.value) for gap in each.gaps(rigid)) for each in self.constraints]
        return np.asarray(posture.stacked(distances))

    def closes(self, posture: Posture) -> Booleans:
        """Tell where every group is solved and every constraint holds."""
        closed = (self.gapes(posture) < (_CLOSED_IF_REDUNDANT if self.redundant else _CLOSED)).all(axis=0)
        return np.asarray(closed & ~np.isnan(posture.margin_rows()).any(axis=0))

    def _ground(self) -> Posture:
        inputs = [Jet([np.zeros(1)])] * len(self.drawing.drawn_inputs)
        return Posture(self.drawing, inputs, np.zeros((3 * len(self.drawing.links), 1)))


class Planner:
    """Chooses steps, and runs each in the drawn position. So that posture always tells what is known so far."""

    def __init__(self, constraints: Sequence[Constraint], ground: Posture) -> None:
        self.constraints, self.known, self.drawing = constraints, ground, ground.drawing
        self.steps: list[Step] = []
        self.unknowns = 0
        self.at_joint: dict[str, list[Constraint]] = defaultdict(list)
        self.at_link: dict[str, list[Constraint]] = defaultdict(list)
        for constraint in constraints:
            for names, table in zip(constraint.parts, (self.at_joint, self.at_link), strict=True):
                for name in names:
                    table[name].append(constraint)

    def add_closed_forms(self) -> bool:
        """Add them until none is left, and tell whether all links are placed."""
        count = None
        while count != len(self.steps):
            count = len(self.steps)
            for link in self.drawing.links:
                self._place(link)
            for joint in self.drawing.points:
                self._locate(joint)
            for link in self.drawing.links:
                self._swing(link)
        return len(self.known.anchors) == len(self.drawing.links)

    def add_newton_group(self) -> None:
        """Add the smallest group that is rigid."""
        if not (links := smallest_group(self.constraints, self.known)):
            unplaced = [link for link in self.drawing.links if link not in self.known.anchors]
            raise InputError(f"it is drawn at a dead point of {link_words(unplaced)}: draw it in another position")
        group = NewtonGroup.of(Equations(links, self.constraints, self.known), self.unknowns, self.known)
        self.unknowns = group.rows.stop
        self._add(group)

    def _add(self, step: Step) -> None:
        step.solve(self.known)
        self.steps.append(step)

    def _place(self, link: str) -> None:
        """Find a link's turn and place it, as far as no dyad is needed."""
        known = self.known
        if link in known.anchors:
            return
        for tie in self.at_link[link]:
            if isinstance(tie, Angle) and link not in known.turns and {tie.link, tie.other} & known.turns.keys():
                self._add(Orient(link, tie))
        if not (joints := self._known_joints(link)):
            return
        furthest = max(joints, key=lambda joint: self._distance(joints[0], joint))
        if link in known.turns:
            self._add(Place(link, joints[0]))
        elif self._distance(joints[0], furthest) > _APART:
            self._add(Place(link, joints[0], furthest))

    def _locate(self, joint: str) -> None:
        """Find a joint from a slide input or from two loci, and place the links that this determines."""
        known, links = self.known, [each.link for each in self.at_joint[joint] if isinstance(each, Pin)]
        for link in links:
            self._place(link)
        for guide in self.at_joint[joint]:
            if (
                isinstance(guide, Guide)
                and guide.drive is not None
                and guide.link in known.anchors
                and joint not in known.points
            ):
                self._add(Push(guide, guide.drive))
        if joint not in known.points and (dyad := best_dyad(joint, self._loci(joint), self.drawing)):
            self._add(dyad)
        for link in links:
            self._place(link)

    def _swing(self, link: str) -> None:
        """Turn a link about a known pivot, until its slot passes through a known joint."""
        for guide, pivot in product(_slots(self.at_link[link]), self._known_joints(link)):
            ready = link not in self.known.turns and guide.joint in self.known.points
            if ready and (dyad := slotted_lever(pivot, guide, self.drawing)):
                self._add(dyad)

    def _loci(self, joint: str) -> Iterator[Circle | Line]:
        known = self.known
        for constraint in self.at_joint[joint]:
            match constraint:
                case Guide(link=link, drive=None) if link in known.anchors:
                    yield Line(constraint)
                case Distance(ends, drive=drive):
                    yield from (Circle(end, drive=drive) for end in ends if end in known.points)
                case Pin(link=link) if link in known.turns:
                    yield from (Line(guide, link) for guide in self._guides(link))
                case Pin(link=link):
                    pivots = self._known_joints(link)
                    yield from (Circle(pivot, link) for pivot in pivots if self._distance(pivot, joint) > _APART)

    def _guides(self, link: str) -> Iterator[Guide]:
        """Yield the slots between a link and what is known."""
        yield from (guide for guide in _slots(self.at_link[link]) if guide.joint in self.known.points)
        for joint in self.drawing.links[link]:
            yield from (guide for guide in _slots(self.at_joint[joint]) if guide.link in self.known.anchors)

    def _known_joints(self, link: str) -> list[str]:
        return [joint for joint in self.drawing.links[link] if joint in self.known.points]

    def _distance(self, first: str, second: str) -> float:
        return abs(self.drawing.points[first] - self.drawing.points[second])


def _slots(constraints: Iterable[Constraint]) -> list[Guide]:
    return [each for each in constraints if isinstance(each, Guide) and each.drive is None]
