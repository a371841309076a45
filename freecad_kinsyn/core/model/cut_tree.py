"""A mechanism with closed loops as a tree of links, and the joints at which its loops are cut, for simulators.

Every joint stays one that a simulator has. The tree of `analysis.loads` seeks the fewest equations instead.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .mates import Freedom, Mate, end
from .poses import Pose
from .rig import Rig

_KEPT_FIRST = Freedom.NONE, Freedom.PLANE, Freedom.SLIDE, Freedom.PIN, Freedom.BALL
_EASILY_CLOSED = Freedom.NONE, Freedom.PIN, Freedom.BALL


class TreeJoint(NamedTuple):
    """A joint of the tree.

    Attributes
    ----------
    name
        "input1" and so on for the inputs, in order. Any other is "joint" and its number in the model.
    parent, child
        The links on the side of the ground, and on the other.
    frame
        The joint's frame on the child, in the base frame.
    sense
        1 if the child turns or slides along that frame's z axis as the value rises, and otherwise -1.
    value, limits
        Of a pin or a slide, in radians or millimetres.
    """

    name: str
    freedom: Freedom
    is_input: bool
    parent: str
    child: str
    frame: Pose
    sense: int
    value: float
    limits: tuple[float, float] | None


class Cut(NamedTuple):
    """A ball, a pin or a fixed joint between two `links` that the tree leaves out. Its `frame` is in the base's."""

    name: str
    freedom: Freedom
    links: tuple[str, str]
    frame: Pose


@dataclass(frozen=True, eq=False)
class CutTree:
    """A `rig`'s spanning tree, which has every input. `left_out` are the indices of its other joints."""

    rig: Rig
    left_out: tuple[int, ...]

    @classmethod
    def of(cls, rig: Rig) -> CutTree:
        """Cut each loop at a ball if it has one, and else at a pin.

        A loop with only slides and inputs has neither. It is cut through a link, between that and a massless twin.
        """
        left_out = _closing_joints(rig)
        for index in left_out:
            if (mate := rig.model.joints[index]).is_input or mate.freedom not in _EASILY_CLOSED:
                link, joints = mate.second.link, list(rig.model.joints)
                twin = rig.unused_name(f"{link} twin")
                joints[index] = mate._replace(second=mate.second._replace(link=twin))
                rig = rig.rejoined([*joints, Mate(Freedom.NONE, end(twin), end(link))], {twin: rig.poses[link]})
                left_out = tuple(len(joints) if each == index else each for each in left_out)
        return cls(rig, left_out)

    @cached_property
    def branches(self) -> list[TreeJoint]:
        """The joints of the tree, each after that of its parent."""
        waiting = {index: mate for index, mate in enumerate(self.rig.model.joints) if index not in self.left_out}
        links, branches = [self.rig.ground], []
        for parent in links:  # which grows meanwhile
            for index in [index for index, mate in waiting.items() if parent in (mate.first.link, mate.second.link)]:
                del waiting[index]
                branches.append(self._branch(index, parent))
                links.append(branches[-1].child)
        return branches

    @cached_property
    def cuts(self) -> list[Cut]:
        """The joints that close the loops."""
        mates = (self.rig.model.joints[index] for index in self.left_out)
        return [
            Cut(f"cut{number}", mate.freedom, (mate.first.link, mate.second.link), self.rig.placed(mate.second))
            for number, mate in enumerate(mates, start=1)
        ]

    @property
    def inputs(self) -> list[TreeJoint]:
        """The driven branches, in the order of the mechanism's inputs."""
        by_name = {branch.name: branch for branch in self.branches}
        return [by_name[f"input{index + 1}"] for index in range(len(self.rig.inputs))]

    def _branch(self, index: int, parent: str) -> TreeJoint:
        rig, mate = self.rig, self.rig.model.joints[index]
        name = f"input{rig.input_joints.index(index) + 1}" if mate.is_input else f"joint{index + 1}"
        sense, far = (1, mate.second) if mate.first.link == parent else (-1, mate.first)
        value, limits = rig.variable(index) if mate.freedom in (Freedom.PIN, Freedom.SLIDE) else (0.0, None)
        return TreeJoint(name, mate.freedom, mate.is_input, parent, far.link, rig.placed(far), sense, value, limits)


def _closing_joints(rig: Rig) -> tuple[int, ...]:
    """Join the links as Kruskal does, by the joints that are best kept first. Return those that would close a loop."""
    joints, closing = rig.model.joints, []
    groups = {name: name for name in rig.model.bodies}
    ranks = [_KEPT_FIRST.index(mate.freedom) * (not mate.is_input) for mate in joints]
    for index in sorted(range(len(joints)), key=ranks.__getitem__):
        first, second = groups[joints[index].first.link], groups[joints[index].second.link]
        if first == second:
            closing.append(index)
        groups = {name: first if group == second else group for name, group in groups.items()}
    return tuple(sorted(closing))
