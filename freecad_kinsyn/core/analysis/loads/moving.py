"""A model along a motion, and the exact twists and accelerations of its links that follow from its joints."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.bodies import Model
from ...model.mates import Freedom
from ...model.poses import Pose
from ...numerics import screws
from ...numerics.least_squares import LeastSquares
from ...values import SHORTEST_LENGTH, Booleans, Floats, Triple
from .loops import Loops, Placed
from .tree import Tree

WEAK = 1e-4
"""Loop equations whose least singular value is below this count as singular.

Near a change point the rounding of the frames reaches the accelerations divided by the cube of that value.
"""

_MOST_ROWS, _MOST_ENTRIES = 6000, 1 << 21  # in a block, and in its matrices
_AT_PLACE = 1e-9  # an input that is this near a place stops at it, and does not pass it


class Tool(NamedTuple):
    """A `point` in the frame of a `link` by which a mechanism is moved, in place of its inputs.

    Its `freedoms` are what is driven: 0 to 2 are the point's velocity along the base's x, y and z, and 3 to 5 the
    angular velocity about them. With none, the mechanism has one freedom, and the rate is the point's speed along its
    path, which is positive towards the ``(n, 3)`` `headings`.
    """

    link: str
    point: Triple
    freedoms: tuple[int, ...] = ()
    headings: Floats | None = None


@dataclass(frozen=True, eq=False)
class MovingModel:
    """A `model` that stands on its link named `ground`, at ``n`` rows of a motion. Angles are radians.

    Attributes
    ----------
    frames
        Of each link. One that stands still may have a single pose, and one that is fixed to another needs none.
    inputs : (n, inputs)
        The values of the mates that are inputs. They are only passed on to the results.
    rates, accelerations : (n, driven)
        Of the inputs or, if there is a `tool`, of its freedoms.
    closes : (n,)
        Where the links are assembled. Other rows get no results.
    times : (n,)
        In seconds, if they are known.
    flags
        What is already known to be wrong, by row from 0.
    passes_singularity
        Whether forces grow without bound between two rows, so that they have no peak.
    """

    model: Model
    ground: str
    frames: Mapping[str, Pose]
    inputs: Floats
    rates: Floats
    accelerations: Floats
    closes: Booleans
    times: Floats | None = None
    tool: Tool | None = None
    flags: Mapping[int, str] = field(default_factory=dict)
    passes_singularity: bool = False

    @cached_property
    def tree(self) -> Tree:
        """That of the model."""
        return Tree(self.model, self.ground, self.tool.link if self.tool and self.tool.freedoms else None)

    @cached_property
    def first_poses(self) -> dict[str, Pose]:
        """Where the links are in the first row that closes."""
        return self.poses(int(self.closes.argmax()))

    @cached_property
    def size(self) -> float:
        """The diagonal of the box round the joints, or 1 mm if they coincide."""
        ends = (mate.second for mate in self.model.joints if mate.freedom is not Freedom.NONE)
        centres = [self.first_poses[link].apply(frame.position) for link, frame in ends]
        diagonal = float(np.linalg.norm(np.ptp(centres, axis=0)))
        return diagonal if diagonal > SHORTEST_LENGTH else 1.0

    def poses(self, rows: int | slice) -> dict[str, Pose]:
        """Return where every link is at one row, or at several."""
        return {link: pose.take(rows) for link, pose in self._all_frames.items()}

    def blocks(self) -> Iterator[tuple[slice, LinkMotion]]:
        """Yield some rows at a time with the links' motion there, which is meaningless where a row is singular."""
        columns, equations = self.tree.column_count, 6 * len(self.tree.cuts) + len(self.tree.rods)
        step = int(np.clip(_MOST_ENTRIES // (1 + columns * (columns + equations)), 1, _MOST_ROWS))
        pivots = {self.tool.link: self.tool.point} if self.tool else {}
        for start in range(0, len(self.closes), step):
            rows = slice(start, start + step)
            loops = Loops(self.tree, Placed(self.poses(rows), len(self.closes[rows])), self.size, pivots)
            yield rows, LinkMotion(self, rows, loops)

    @cached_property
    def _all_frames(self) -> dict[str, Pose]:
        frames = dict(self.frames)
        for freedom, first, second, *_ in self.model.joints:
            if freedom is Freedom.NONE and second.link not in frames:
                frames[second.link] = frames[first.link]
        return frames


def passes(inputs: Floats, places: Iterable[float], period: float | None) -> Booleans:
    """Tell for each step between ``(n,)`` inputs whether it passes any of some places, which come again each period."""
    offsets = np.add.outer([-_AT_PLACE, _AT_PLACE], inputs[:, None] - np.array(list(places)))
    lower, upper = np.sign(offsets) if period is None else offsets // period
    return np.asarray(((lower[1:] > upper[:-1]) | (upper[1:] < lower[:-1])).any(axis=1))


def with_crossings(moving: MovingModel, crossed: Booleans, what: str) -> MovingModel:
    """Flag the rows on the way to which something singular is `crossed`, for each row but the first."""
    rows = np.flatnonzero(crossed & moving.closes[1:] & moving.closes[:-1]) + 1
    flags = dict.fromkeys(rows.tolist(), f"{what} on the way") | dict(moving.flags)
    return replace(moving, flags=flags, passes_singularity=bool(len(rows)))


class LinkMotion:
    """The motion of all links at some rows of a `MovingModel`, in the terms of `loops`.

    Attributes
    ----------
    rates, changes : (columns, n)
        The coordinates' rates and accelerations.
    twists, accelerations
        By link.
    regular : (n,)
        Where what is driven determines them.
    """

    def __init__(self, moving: MovingModel, rows: slice, loops: Loops) -> None:
        self.loops, tool, tree = loops, moving.tool, moving.tree
        matrix, self._driven = loops.matrix, tree.inputs
        if tool and tool.freedoms:
            self._driven = [tree.columns_of(tool.link)[freedom] for freedom in tool.freedoms]
        elif tool and tool.headings is not None:
            matrix, self._driven = np.concatenate([matrix, self._along_path(tool, tool.headings[rows].T)[None]]), []
        self._free = [column for column in range(tree.column_count) if column not in self._driven]
        self._driving, self._solver = matrix[:, self._driven], LeastSquares(matrix[:, self._free])
        self.regular = self._solver.strength > WEAK

        self.rates = self.coordinates(moving.rates[rows].T)
        self.twists = loops.twists(self.rates)
        drifts, gaps = loops.drifts(self.twists)
        opening = [screws.inner(each.wrench, gap) for each, gap in zip(loops.constraints, gaps, strict=True)]
        self.changes = self.coordinates(moving.accelerations[rows].T, opening)
        self.accelerations = loops.accelerations(self.changes, drifts, gaps)

    def coordinates(self, driven: Floats, opening: list[Floats] | None = None) -> Floats:
        """Return the rates of all coordinates from the ``(driven, n)`` ones, against any `opening` of the loops."""
        rates, sides = np.empty(self.loops.matrix.shape[1:]), np.zeros((len(self._driving), driven.shape[1]))
        if self._driven:
            rates[self._driven] = driven / self.loops.units[self._driven, None]
            sides -= np.einsum("rcn,cn->rn", self._driving, rates[self._driven])
        else:
            sides[-1] = driven[0] / self.loops.size
        if opening:
            sides[: len(opening)] -= opening
        rates[self._free] = self._solver.solve(sides)
        return rates

    def _along_path(self, tool: Tool, headings: Floats) -> Floats:
        """Return the equation for the speed of the tool's point, in the one motion that the loops allow."""
        loops, point = self.loops, self.loops.placed.point(tool.link, tool.point)
        allowed = np.linalg.svd(np.nan_to_num(loops.matrix.transpose(2, 0, 1)))[2][:, -1].T
        tangent = screws.velocity_at(loops.twists(allowed)[tool.link], point)
        tangent *= np.sign(screws.inner(tangent, headings)) / screws.length(tangent)
        return loops.row(loops.tree.ground, tool.link, screws.force_at(tangent / loops.size, point))
