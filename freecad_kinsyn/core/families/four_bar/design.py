"""What every four-bar has: dimensions, a branch, an input-output relation, and a posture at any input."""

from __future__ import annotations

import copy
import math
import reprlib
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import combinations
from typing import Any, ClassVar

import numpy as np

from ...errors import InputError, UnreachableError
from ...model.poses import Pose
from ...numerics.jets import Jet
from ...values import Booleans, Floats, Triple, as_branch, as_length, as_number, as_numbers, as_text
from .loop import Loop
from .relation import Range, Relation, Variable

LENGTHS = ("ground", "input", "coupler", "output", "crank", "radius")
ARCS = ("ground_arc", "input_arc", "coupler_arc", "output_arc")
ANGLES = (*ARCS, "slide_angle", "input_twist", "ground_twist")
OFFSETS = ("offset", "input_offset", "output_offset")

_AS_SHOWN = 0.01  # degrees or millimetres: how far off a limit is when it is typed as a panel shows it


@dataclass(frozen=True, kw_only=True)
class FourBar(ABC):
    """A ground, an input link, a coupler and an output link. Each type adds its dimensions.

    Attributes
    ----------
    coupler_point
        In the coupler's frame, which starts at its first pin with x towards its second.
    branch
        +1 or -1: which of the two ways to assemble it.
    through_folds
        Whether the motion goes smoothly on through a fold, and so into the other branch, or keeps its branch.
        It always goes on through a free fold, where keeping the branch would be a jump of the output.
    home
        The input to show it at, if one is preferred.
    TYPE
        Its name in design files.
    """

    coupler_point: Triple = (0.0, 0.0, 0.0)
    branch: int = 1
    through_folds: bool = False
    home: float | None = None
    name: str = ""
    note: str = ""

    TYPE: ClassVar[str]
    PLANAR: ClassVar[bool] = False
    HAS_TRANSMISSION: ClassVar[bool] = True
    MAY_BE_ZERO: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        branch = as_branch(self.branch)
        if not isinstance(self.through_folds, bool):
            raise InputError(f"through_folds: expected true or false, got {reprlib.repr(self.through_folds)}")
        checked: dict[str, Any] = {key: as_text(getattr(self, key), key) for key in ("name", "note")}
        for key in self.dimensions():
            if key in (*LENGTHS, *ANGLES, *OFFSETS):
                checked[key] = (as_length if key in LENGTHS and key not in self.MAY_BE_ZERO else as_number)(
                    getattr(self, key), key
                )
        checked["home"] = None if self.home is None else as_number(self.home, "home")
        checked |= {"coupler_point": self.checked_point(self.coupler_point, "coupler_point"), "branch": branch}
        for key, value in checked.items():
            object.__setattr__(self, key, value)
        if reason := self.fault():
            raise InputError(reason)
        if not self.relation.ranges:
            raise InputError("the links cannot be assembled so that they move, at any input")

    def assembled(self, branch: int, through_folds: bool = False, home: float | None = None) -> FourBar:
        """Return the same links put together in another way, without working their relation out again."""
        other = copy.copy(self)
        vars(other).update(branch=branch, through_folds=through_folds, home=home)
        return other

    @classmethod
    def dimensions(cls) -> tuple[str, ...]:
        """Return the names of what a type adds."""
        return tuple(field.name for field in fields(cls)[len(fields(FourBar)) :])

    def checked_point(self, point: Any, name: str) -> Triple:
        """Return a point of the coupler from two or three numbers."""
        count = 3 if isinstance(point, (list, tuple, np.ndarray)) and len(point) == 3 else 2
        x, y, z, *_ = (*as_numbers(point, name, count), 0.0)
        if self.PLANAR and z:
            raise InputError(f"{name}: expected a point in the linkage's plane, got z = {z:g}")
        return x, y, z

    @cached_property
    def size(self) -> float:
        """The longest dimension."""
        return max(abs(getattr(self, key)) for key in self.dimensions() if key in (*LENGTHS, *OFFSETS))  # type: ignore[no-any-return]

    @property
    def slides(self) -> tuple[bool, bool]:
        """Whether the input and the output are positions, and not angles."""
        return False, False

    def fault(self) -> str:
        """Say what is wrong with the dimensions, if anything."""
        return ""

    @abstractmethod
    def gap(self, first: float, second: float) -> float:
        """Return what is zero if an input and an output go together, and falls as the output rises in branch +1."""

    @property
    def loop(self) -> Loop | None:
        """The chain whose variables are a posture's `relative` ones, if it has four joints."""
        return None

    @abstractmethod
    def postured(self, first: Jet, second: Jet, reachable: Booleans) -> Posture:
        """Return the posture at an input and an output, each as a position or a unit complex number."""

    @cached_property
    def relation(self) -> Relation:
        """Between the input and the output, as users see them."""
        return Relation.of(self.gap, *(Variable(self.size if slides else None) for slides in self.slides))

    @cached_property
    def relations(self) -> dict[tuple[int, int], Relation]:
        """Between each two of the relative variables, counted from 1."""
        pairs, loop = combinations(range(4), 2), self.loop
        return {(one + 1, other + 1): loop.relation(one, other) for one, other in pairs} if loop else {}

    @property
    def turns(self) -> bool:
        """Whether the input goes all the way round."""
        return not self.slides[0] and self.relation.ranges[0] == (0, 2 * math.pi)

    @property
    def smooth_folds(self) -> tuple[float, ...]:
        """The folds through which the motion goes on into the other branch."""
        return self.relation.folds if self.through_folds else self.relation.free_folds

    @property
    def kinks(self) -> tuple[float, ...]:
        """The folds at which it keeps its branch."""
        return tuple(fold for fold in self.relation.folds if fold not in self.smooth_folds)

    def travel(self, value: float) -> Range:
        """Return the limits between which an input lies, or the nearest; or the turns that make up one cycle."""
        if self.turns:
            return (-2 * math.pi if len(self.smooth_folds) % 2 else 0.0), 2 * math.pi
        ranges = np.array(self.relation.ranges)
        if not self.slides[0]:
            ranges += 2 * math.pi * np.round((value - ranges.mean(axis=1, keepdims=True)) / (2 * math.pi))
        low, high = ranges[np.maximum(ranges[:, 0] - value, value - ranges[:, 1]).argmin()].tolist()
        return low, high

    def part_of_travel(self, ends: Range) -> Range:
        """Return a working range, low end first, if the input can move through it. An end may snap to a limit."""
        (low, high), (least, most) = sorted(ends), self.travel(sum(ends) / 2)
        scale, unit = self._input_unit
        if (high - low) * scale < 2 * _AS_SHOWN:
            raise InputError(f"working_range: expected two different inputs, got {scale * low:g}{unit} twice")
        if self.turns:
            if high - low > most - least + 1e-9:
                raise InputError(f"working_range: expected at most one cycle of {scale * (most - least):g}{unit}")
            return low, high
        low, high = (
            limit if abs(end - limit) * scale < _AS_SHOWN else end for end, limit in ((low, least), (high, most))
        )
        for end in (low, high):
            if not least <= end <= most:
                limits = f"from {scale * least:.6g}{unit} to {scale * most:.6g}{unit}"
                raise UnreachableError(
                    f"working_range: the input moves only {limits}, and not to {scale * end:g}{unit}"
                )
        return low, high

    def is_cycle(self, travel: Range) -> bool:
        """Tell whether the motion goes round and round a travel, and not back and forth in it."""
        return self.turns and travel == self.travel(0)

    def between(self, inputs: Iterable[float], low: float, high: float) -> list[float]:
        """Return those of some inputs that lie between two others, from the lowest. Angles come again at every turn."""
        turns = [0] if self.slides[0] else range(math.floor(low / math.tau) - 1, math.ceil(high / math.tau) + 2)
        places = (float(each + math.tau * turn) for each in inputs for turn in turns)
        return sorted(place for place in places if low < place < high)

    def folds_between(self, low: float, high: float) -> list[float]:
        """Return the inputs, from the lowest, at which it folds."""
        return self.between(self.relation.folds, low, high)

    def start(self) -> float:
        """Return `home` or, without one, an input in the clear."""
        if self.home is not None:
            return self.home
        low, high = self.travel(self.size if self.slides[0] else math.pi / 3)
        return math.pi / 3 if self.turns else low + 0.4 * (high - low)

    def signs(self, inputs: Floats) -> Any:
        """Return the signs for `Relation.solve` that stand for this design's branch."""
        relation, smooth = self.relation, self.smooth_folds
        signs = float(self.branch) * relation.sides(inputs, self.kinks)
        if not smooth:
            return signs
        low, high = (0.0, 0.0) if self.turns else self.travel(0.0)
        start = (0.0 if low <= 0 < high else low) + 1e-6 * (high - low or 1)
        signs = signs * relation.sides(np.array([start]), smooth)
        if self.turns or self.slides[0]:
            return signs
        return signs * (-1.0) ** (len(smooth) * np.round((inputs - (low + high) / 2) / (2 * math.pi)))

    def posture(self, inputs: Floats, order: int = 0, signs: Any = None) -> Posture:
        """Return how the links lie at ``(n,)`` inputs, with derivatives by the input up to some order."""
        return self.postured(*self.relation.solve(inputs, self.signs(inputs) if signs is None else signs, order))

    def check_reachable(self, value: float) -> None:
        """Raise an error that gives the limits, if an input is beyond them."""
        if not self.posture(np.array([value])).reachable[0]:
            scale, unit = self._input_unit
            limits = " and ".join(
                f"from {scale * a:.8g}{unit} to {scale * b:.8g}{unit}" for a, b in self.relation.ranges
            )
            raise UnreachableError(
                f"the links do not close at an input of {scale * value:.8g}{unit}: it moves only {limits}"
            )

    @property
    def _input_unit(self) -> tuple[float, str]:
        return (1, " mm") if self.slides[0] else (math.degrees(1), "°")


class Posture(ABC):
    """The links at a batch of inputs. A point is complex in a planar linkage, and ``(3, n)`` in any other."""

    def __init__(self, first: Jet, second: Jet, reachable: Booleans) -> None:
        self.first, self.second, self.reachable = first, second, reachable

    @cached_property
    def output(self) -> Jet:
        """An angle within half a turn of zero, or a position."""
        return self.second.angle() if np.iscomplexobj(self.second.value) else self.second

    @property
    @abstractmethod
    def pins(self) -> tuple[Jet, Jet]:
        """The centres of the coupler's two joints: the one that its frame starts at, and the other."""

    @abstractmethod
    def point(self, point: Triple) -> Jet:
        """Return where a point of the coupler is."""

    @property
    @abstractmethod
    def relative(self) -> list[Jet]:
        """Denavit and Hartenberg's variables. This is the one place where they are made from the absolute ones."""

    @property
    def transmission(self) -> Jet:
        """The cosine of the transmission angle."""
        raise InputError("this type of linkage has no transmission angle")

    @property
    @abstractmethod
    def link_poses(self) -> dict[str, Pose]:
        """Where the links "Ground", "Input", "Coupler" and "Output" are, at all the inputs."""

    def poses(self, index: int = 0) -> dict[str, Pose]:
        """Return where they are at one of the inputs."""
        return {name: poses.take(index) for name, poses in self.link_poses.items()}


def as_vectors(points: Any, rows: Floats | None = None) -> Floats:
    """Return a posture's points as ``(n, 3)`` rows, which may be given if they are all zero."""
    rows = np.zeros((points.shape[-1], 3)) if rows is None else rows
    if np.iscomplexobj(points):
        rows[:, 0], rows[:, 1] = points.real, points.imag
    else:
        rows[:] = points.T
    return rows
