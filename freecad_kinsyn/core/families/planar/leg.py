"""One leg of a planar manipulator, whatever its chain and whichever joint is actuated."""

from __future__ import annotations

import cmath
import math
import re
import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...model.linkage import Frame
from ...model.planar_constraints import Constraint, Guide
from ...model.rotations import wrap_angle
from ...numerics.plane.conics import Conic
from ...numerics.plane.curves import Arc
from ...numerics.plane.points import Vectors, as_rows, heading, inner, wedge
from ...values import Booleans, Floats, as_branch, as_length, as_number, as_numbers, cross, unknown_name
from .chains import CHAINS, PARALLEL, Chain

CHAIN_NAMES = tuple(f"{name[:k]}[{name[k]}]{name[k + 1 :]}" for name in CHAINS for k in range(3))
"""The joints from base to platform, with the actuated one in brackets."""

Range = tuple[float, float]
Ranges = tuple[Range | None, ...]


def as_chain(value: Any) -> str:
    """Return one of `CHAIN_NAMES`."""
    name = "".join(value.upper().split()) if isinstance(value, str) else ""
    letters = re.sub(r"[][]", "", name)
    if letters == "PPP":
        raise InputError("chain: three slides cannot turn the platform, so a leg needs at least one R joint")
    if letters in CHAINS and name not in CHAIN_NAMES:
        example = f"[{letters[0]}]{letters[1:]}"
        raise InputError(f"chain: expected one actuated joint in brackets, as in {example!r}, got {name!r}")
    if name not in CHAIN_NAMES:
        raise unknown_name("chain", value, CHAIN_NAMES)
    return name


def chain_of(name: str) -> type[Chain]:
    """Return the kind of chain that one of `CHAIN_NAMES` has."""
    return CHAINS[re.sub(r"[][]", "", name)]


class Stance(NamedTuple):
    """How a leg stands at a batch of poses: `position` of the platform's origin, and the vectors of `Chain`."""

    position: Vectors
    reach: Vectors
    far: Vectors
    link: Vectors


@dataclass(frozen=True)
class PlanarLeg:
    """Three joints from a point of the base to a point of the platform.

    Attributes
    ----------
    chain
        One of `CHAIN_NAMES`.
    base, platform
        In the frames of the base and of the platform: a pin's centre, or where on a rail its slider is at zero.
    branch
        +1 or -1. Chains with two slides have only +1.
    lengths
        The two links of an RRR chain, or the one of a PRR or an RRP chain.
    offset
        Of an RPR chain's platform point, to the left of its slide.
    base_angle, platform_angle
        In the same two frames: the direction of a rail, or the zero of a pin's angle.
    slide_angle
        In a PPR or an RPP chain, of the middle slide from the one that carries it.
    ranges
        For each joint, its lowest and highest value or None.
    """

    chain: str
    base: tuple[float, float]
    platform: tuple[float, float]
    branch: int = 1
    lengths: tuple[float, ...] = ()
    offset: float = 0.0
    base_angle: float = 0.0
    platform_angle: float = 0.0
    slide_angle: float = math.pi / 2
    ranges: Ranges = (None, None, None)

    def __post_init__(self) -> None:
        kind = chain_of(name := as_chain(self.chain))
        branch = as_branch(self.branch)
        key, count = ("length", 1) if "length" in kind.KEYS else ("lengths", 2 * ("lengths" in kind.KEYS))
        checked = {
            "chain": name,
            "branch": branch if branch in kind.BRANCHES else 1,
            "lengths": tuple(as_length(each, key) for each in as_numbers(self.lengths, key, count)),
            "ranges": converted_ranges(self.ranges, kind.__name__),
        }
        checked |= {key: as_numbers(getattr(self, key), key, 2) for key in ("base", "platform")}
        checked |= {key: as_number(getattr(self, key), key) for key in ("offset", "base_angle", "platform_angle")}
        for key, value in checked.items():
            object.__setattr__(self, key, value)
        for joint, limits in enumerate(self.ranges):
            if limits:
                _check_range(joint, self.joints[joint], *limits)
        if abs(math.sin(as_number(self.slide_angle, "slide_angle"))) < 1e-6:
            raise InputError("slide_angle: two parallel slides leave the platform only two freedoms")

    @cached_property
    def geometry(self) -> Chain:
        """The chain, with this leg's dimensions."""
        near, across = cmath.rect(1, self.base_angle), cmath.rect(1, self.slide_angle)
        return chain_of(self.chain)(near, self.lengths, self.offset, across)

    @property
    def joints(self) -> str:
        """An R or a P for each."""
        return type(self.geometry).__name__

    @property
    def actuated(self) -> int:
        """Which joint is, from 0."""
        return self.chain.index("[")

    @property
    def passive(self) -> str:
        """The letters of the other two joints."""
        return self.joints[: self.actuated] + self.joints[self.actuated + 1 :]

    @property
    def keeps_line(self) -> bool:
        """Whether its wrench lies along the same line in both branches."""
        return self.actuated == 1 or (self.joints == "RPR" and self.offset == 0)

    @property
    def parallel_angles(self) -> list[float]:
        """The platform's angles at which the rails of a PRP leg are parallel. Other legs have none."""
        return [self.base_angle - self.platform_angle + turn for turn in (0, math.pi) if self.joints == "PRP"]

    def stance(self, position: Vectors, angle: Any, link: Vectors = 1) -> Stance:
        """Return how the leg would stand with its link in any direction."""
        turn = heading(angle)
        reach = position + (turn * complex(*self.platform) - complex(*self.base))
        return Stance(position, reach, turn * cmath.rect(1, self.platform_angle), link)

    def solve(self, position: Vectors, angle: Any, branch: Any, slack: float) -> tuple[Stance, Booleans]:
        """Solve the inverse kinematics, and tell where the leg closes to within a length `slack`.

        Where it does not, it comes as near as it can. The first three arguments broadcast.
        """
        stance = self.stance(position, angle)
        normal, height = self.geometry.closure(stance.reach, stance.far)
        length = np.abs(normal)
        closes = np.abs(height) <= length + slack
        if self.joints == "PRP":
            near = self.geometry.near
            closes &= (np.abs(wedge(near, stance.far)) >= PARALLEL) | (np.abs(wedge(near, stance.reach)) <= slack)
        pinched = length == 0  # then the link can lie any way
        cosine = np.clip(height / (length + pinched), -1, 1)
        link = (normal + pinched) / (length + pinched) * (cosine + 1j * np.sqrt(1 - cosine**2) * branch)
        return stance._replace(link=link), np.broadcast_to(closes, np.shape(link))

    def values(self, stance: Stance) -> Floats:
        """Return the ``(..., 3)`` values of the joints. An angle is taken as near as can be to its range, or to 0."""
        values = np.stack(np.broadcast_arrays(*self.geometry.values(*stance[1:]), stance.link.real)[:3], axis=-1)
        for index, (letter, limits) in enumerate(zip(self.joints, self.ranges, strict=True)):
            if letter == "R" and limits:
                values[..., index] = sum(limits) / 2 + wrap_angle(values[..., index] - sum(limits) / 2)
        return values

    def within_limits(self, values: Floats, slack: float, size: float) -> Booleans:
        """Tell which of ``(..., 3)`` values are in range, to within a length `slack` in a mechanism of some `size`."""
        lows, highs = np.transpose([limits or (-np.inf, np.inf) for limits in self.ranges])
        slacks = [slack / size if letter == "R" else slack for letter in self.joints]
        return np.asarray((values >= lows - slacks) & (values <= highs + slacks))

    def twists(self, stance: Stance) -> list[Floats]:
        """Return for each joint the ``(..., 3)`` rates of the pose that a unit rate of it alone would give."""
        origin, zero = stance.position - complex(*self.base), 0 * stance.reach * stance.link
        return [
            as_rows(1j * (origin - axis) + zero, 1) if letter == "R" else as_rows(sense * axis + zero, 0)
            for letter, sense, axis in zip(
                self.joints, self.geometry.SENSES, self.geometry.axes(*stance[1:]), strict=True
            )
        ]

    def wrench(self, stance: Stance) -> Floats:
        """Return the ``(..., 3)`` force and moment about the platform's origin that both passive joints pass on.

        It is reciprocal to their twists. It has no set length, and is zero where the two joints coincide.
        """
        return cross(*(twist for joint, twist in enumerate(self.twists(stance)) if joint != self.actuated))

    def frames(self, values: Sequence[Any]) -> tuple[list[Frame], list[Frame], Frame]:
        """Walk the chain from the base. Return the frames on the near and the far side of each joint, and the pose.

        The three values may be arrays, and the frames then are too.
        """
        origin, axis = complex(*self.base), self.geometry.near
        turn = cmath.rect(1, -self.platform_angle)
        nears, fars, links = [], [], (*self.geometry.links(), (-turn * complex(*self.platform), turn))
        for letter, sense, value, (shift, turn) in zip(self.joints, self.geometry.SENSES, values, links, strict=True):
            nears.append((origin, axis))
            origin, axis = (
                (origin, axis * math.e ** (1j * value)) if letter == "R" else (origin + sense * value * axis, axis)
            )
            fars.append((origin, axis))
            origin, axis = origin + axis * shift, axis * turn
        return nears, fars, (origin, axis)

    def constraint(self, joint: int, value: float) -> Constraint:
        """Return what the leg allows the platform while one joint is locked at a value."""
        frames, _, (origin, turn) = self.frames([value * (each == joint) for each in range(3)])
        (first, first_axis), (last, last_axis) = (frames[each] for each in range(3) if each != joint)
        guide = Guide(self.joints[:joint] + self.joints[joint + 1 :])
        if guide is Guide.CIRCLE:
            return Constraint(guide, first, (last - origin) / turn, abs(last - first))
        point = last if guide is Guide.FIXED_LINE else first
        directions = {Guide.FIXED_LINE: first_axis, Guide.MOVING_LINE: last_axis / turn, Guide.ORIENTATION: turn}
        return Constraint(guide, point, (point - origin) / turn, direction=directions[guide])

    def folds(self, angle: float) -> list[Conic]:
        """Return the positions of the platform, at an angle, at which the leg's two branches meet."""
        _, reach, far, _ = self.stance(0j, angle)
        folds = self.geometry.folds(complex(far))
        return [Conic(each.form, complex(each.origin - reach), each.axis, each.a, each.b) for each in folds]

    def track(self, angle: float) -> Arc | None:
        """Return the line that a PRP leg holds the platform to at an angle at which its slides are parallel.

        It ends where both slides are at a limit, and is endless if either has none. At any other angle, and for any
        other chain, return None.
        """
        near, (_, reach, far, _) = self.geometry.near, self.stance(0j, angle)
        if self.joints != "PRP" or abs(wedge(near, far)) >= PARALLEL:
            return None
        first, _, last = (np.array(limits or (-np.inf, np.inf)) for limits in self.ranges)
        low, high = first + np.sort(-np.sign(inner(near, far)) * last)
        return Arc(Conic.line(complex(-reach), near), float(low), float(high))

    @cached_property
    def locks(self) -> list[Constraint]:
        """What it allows the platform while a joint is at a limit, for each limit."""
        return [self.constraint(joint, value) for joint, limits in enumerate(self.ranges) for value in limits or ()]

    def walls(self, angle: float) -> list[Conic]:
        """Return the lines and circles that may bound its vertex space: its folds, and where a joint is at a limit."""
        return self.folds(angle) + [conic for lock in self.locks for conic in lock.positions(angle)]


def converted_ranges(ranges: Any, joints: str, convert: Callable[[float], float] = float) -> Ranges:
    """Return the ranges of a chain's joints, with those of its pins converted to another unit."""
    if not isinstance(ranges, (list, tuple)) or len(ranges) != len(joints):
        raise InputError(f"ranges: expected an entry for each of the three joints, got {reprlib.repr(ranges)}")

    def converted(joint: int) -> Range:
        low, high = as_numbers(ranges[joint], f"range of joint {joint + 1}", 2)
        return (convert(low), convert(high)) if joints[joint] == "R" else (low, high)

    return tuple(None if limits is None else converted(joint) for joint, limits in enumerate(ranges))


def _check_range(joint: int, letter: str, low: float, high: float) -> None:
    if high - low < 1e-6:
        raise InputError(f"range of joint {joint + 1}: expected the low end first and a higher one after it")
    if letter == "R" and high - low > math.tau + 1e-9:
        raise InputError(f"range of joint {joint + 1}: expected at most 360°, got {math.degrees(high - low):g}°")
