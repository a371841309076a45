"""A model as a spanning tree, whose joints give the coordinates, and the cut joints that close its loops.

No ball is given coordinates. Links that hang between two balls, such as a rod or a strut, cost one equation: the one
along their line. Any other group of links that only balls or cut joints hold floats, with six coordinates. So a hexapod
has twelve coordinates and six equations.
"""

from __future__ import annotations

from typing import NamedTuple

from ...errors import InputError
from ...model.bodies import Model
from ...model.mates import Freedom, Mate

_FIRST_IN_TREE = (Freedom.NONE, Freedom.PLANE)


class Branch(NamedTuple):
    """How a link hangs from its parent in the tree.

    Attributes
    ----------
    joint
        The index of the mate between them, or None if the link floats.
    sign
        1 if the parent is the mate's first link, and -1 if it is its second.
    columns
        The index of each coordinate, by the motion that it stands for, numbered as in `Freedom.held`.
    """

    parent: str
    link: str
    joint: int | None
    sign: int
    columns: dict[int, int]


class Rod(NamedTuple):
    """Some `links` between two balls. The first hangs from the `near` ball, and the `far` ball is cut.

    The far ball joins the link at the `tip` to the one that is `held`.
    """

    links: tuple[str, ...]
    near: int
    far: int
    tip: str
    held: str


class Tree:
    """The tree of a model that stands on its `ground`. A `tool` link is made to float, so that it can be driven.

    Attributes
    ----------
    branches
        Each after that of its parent.
    cuts
        The indices of the mates that are cut, but for the far balls of the `rods`.
    paths
        For each link, the columns of the coordinates that move it.
    inputs
        The column of each mate that is an input, in the model's order.
    """

    def __init__(self, model: Model, ground: str, tool: str | None = None) -> None:
        self.mates, self.ground, self.column_count = model.joints, ground, 0
        self.branches: list[Branch] = []
        self.rods: list[Rod] = []
        self.paths: dict[str, frozenset[int]] = {ground: frozenset()}
        self._kept, groups = _spanning(model, ground, tool)
        self._grow(ground)
        if tool is not None:
            self._add(ground, tool, None)
        self._add_groups([group for group in dict.fromkeys(groups.values()) if group[0] not in self.paths])
        used = {branch.joint for branch in self.branches} | {rod.far for rod in self.rods}
        self.cuts = [index for index in range(len(self.mates)) if index not in used]
        columns = {branch.joint: branch.columns for branch in self.branches}
        inputs = [index for index, mate in enumerate(self.mates) if mate.is_input]
        if any(len(columns.get(index, ())) != 1 for index in inputs):
            raise InputError("the actuators form a loop of their own, so their efforts are indeterminate")
        self.inputs = [column for index in inputs for column in columns[index].values()]

    def columns_of(self, link: str) -> dict[int, int]:
        """Return those of a link's own branch."""
        return next(branch.columns for branch in self.branches if branch.link == link)

    def _add_groups(self, groups: list[tuple[str, ...]]) -> None:
        """Add the groups that float, and then the rods, which hang from those."""
        ends = {group: self._leaving(group) for group in groups}
        for group, joints in ends.items():
            if [self.mates[index].freedom for index in joints] != [Freedom.BALL] * 2:
                self._add(self.ground, group[0], None)
        for group in (group for group in groups if group[0] not in self.paths):
            near, far = ends[group]
            (root, host), (tip, held) = (_sides(self.mates[index], group) for index in (near, far))
            if host not in self.paths or held not in self.paths:
                raise InputError(f"{root} hangs from another rod, so the actuators do not determine its motion")
            self._add(host, root, near)
            self.rods.append(Rod((root, *(link for link in group if link != root)), near, far, tip, held))

    def _leaving(self, group: tuple[str, ...]) -> list[int]:
        """Return the mates between a group of links and the rest."""
        return [k for k, mate in enumerate(self.mates) if (mate.first.link in group) != (mate.second.link in group)]

    def _add(self, parent: str, link: str, joint: int | None) -> None:
        """Hang a link from another, and then all that the tree joins to it."""
        motions = list(range(6)) if joint is None else self._motions(self.mates[joint])
        columns = {motion: self.column_count + k for k, motion in enumerate(motions)}
        sign = -1 if joint is not None and self.mates[joint].first.link == link else 1
        self.column_count += len(columns)
        self.branches.append(Branch(parent, link, joint, sign, columns))
        self.paths[link] = self.paths[parent] | set(columns.values())
        self._grow(link)

    def _grow(self, link: str) -> None:
        for index in self._kept[link]:
            if (other := _sides(self.mates[index], (link,))[1]) not in self.paths:
                self._add(link, other, index)

    def _motions(self, mate: Mate) -> list[int]:
        """A shoe between a plane and a ball could spin on its pad, and is taken not to."""
        if mate.freedom is Freedom.BALL:
            return []
        if mate.freedom is Freedom.PLANE:
            holders = sorted(self.mates[index].freedom.value for index in self._leaving((mate.second.link,)))
            if holders == [Freedom.BALL.value, Freedom.PLANE.value]:
                return [0, 1]
        return [motion for motion in range(6) if motion not in mate.freedom.held]


def _spanning(model: Model, ground: str, tool: str | None) -> tuple[dict[str, list[int]], dict[str, tuple[str, ...]]]:
    """Return by link the mates that stay in the tree, and the group of links that those join it to."""
    kept: dict[str, list[int]] = {link: [] for link in model.bodies}
    groups: dict[str, tuple[str, ...]] = {link: (link,) for link in model.bodies}
    mates = sorted(
        enumerate(model.joints), key=lambda pair: not (pair[1].is_input or pair[1].freedom in _FIRST_IN_TREE)
    )
    for index, (freedom, first, second, *_) in mates:
        joined = groups[first.link] + groups[second.link]
        closes_loop = second.link in groups[first.link] or (ground in joined and tool in joined)
        if freedom is not Freedom.BALL and not closes_loop:
            groups |= dict.fromkeys(joined, joined)
            kept[first.link].append(index)
            kept[second.link].append(index)
    return kept, groups


def _sides(mate: Mate, group: tuple[str, ...]) -> tuple[str, str]:
    """Return a mate's link that is in a group, and then its other."""
    first, second = mate.first.link, mate.second.link
    return (first, second) if first in group else (second, first)
