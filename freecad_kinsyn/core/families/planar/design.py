"""The dimensions of a planar parallel manipulator."""

from __future__ import annotations

import cmath
import math
import reprlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from typing import Any

import numpy as np

from ...errors import InputError
from ...numerics.plane.points import heading
from ...values import Floats, Triple, as_text, as_triple, cross, dot
from .leg import PlanarLeg

LEG_COUNT = 3
_PROBES = np.sqrt(np.arange(1, 9) / 8) * heading(2.4 * np.arange(8))  # scattered over a disc


@dataclass(frozen=True)
class PlanarDesign:
    """Three legs that together control the platform's three freedoms, and optionally a `home` pose to show it in."""

    legs: tuple[PlanarLeg, ...]
    home: Triple | None = None
    name: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        if len(self.legs) != LEG_COUNT:
            raise InputError(f"legs: expected {LEG_COUNT}, got {len(self.legs)}")
        for key in ("name", "note"):
            as_text(getattr(self, key), key)
        if self.home is not None:
            object.__setattr__(self, "home", as_triple(self.home, "home"))
        if reason := self._uncontrolled():
            raise InputError(f"legs: these cannot control three freedoms: {reason}")

    @cached_property
    def size(self) -> float:
        """The longest dimension, to which all tolerances are relative."""
        bases, platforms = [leg.base for leg in self.legs], [(0, 0), *(leg.platform for leg in self.legs)]
        spans = [math.dist(*pair) for points in (bases, platforms) for pair in combinations(points, 2)]
        return max(*spans, *(sum(leg.lengths) + abs(leg.offset) for leg in self.legs)) or 1.0

    @cached_property
    def radius(self) -> float:
        """The length that puts turning on a par with moving: the platform points' RMS distance from its origin."""
        radius = math.sqrt(sum(math.hypot(*leg.platform) ** 2 for leg in self.legs) / LEG_COUNT)
        return radius if radius > 1e-6 * self.size else self.size / 4

    @property
    def mode(self) -> str:
        """The working mode: the signs of the legs' branches."""
        return mode_name([leg.branch for leg in self.legs])

    @cached_property
    def modes(self) -> tuple[str, ...]:
        """All working modes, from ``+++`` to ``---``."""
        return tuple(map(mode_name, product(*(leg.geometry.BRANCHES for leg in self.legs))))

    @cached_property
    def distinct_modes(self) -> dict[str, str]:
        """The working modes that differ in workspace or loci, each named with ± for a branch that changes neither."""
        idle = [len(leg.geometry.BRANCHES) > 1 and not any(leg.ranges) and leg.keeps_line for leg in self.legs]
        names = {
            mode: "".join("±" if same else sign for same, sign in zip(idle, mode, strict=True)) for mode in self.modes
        }
        return {next(mode for mode in self.modes if names[mode] == name): name for name in names.values()}

    def centre(self, angle: Any) -> Any:
        """Return the position that lays the middle of the platform points on that of the base points."""
        return sum(complex(*leg.base) - heading(angle) * complex(*leg.platform) for leg in self.legs) / LEG_COUNT

    def checked_mode(self, text: Any) -> str:
        """Return the working mode that a user means. Nothing means the design's own."""
        mode = "".join(text.replace("\N{MINUS SIGN}", "-").split()) if isinstance(text, str) else text
        if mode is None or mode == "":
            return self.mode
        if not isinstance(mode, str) or len(mode) != LEG_COUNT or mode.strip("+-"):
            raise InputError(f"working_mode: expected three signs such as '+-+', got {reprlib.repr(text)}")
        return "".join(sign if -1 in leg.geometry.BRANCHES else "+" for leg, sign in zip(self.legs, mode, strict=True))

    def in_mode(self, text: Any) -> PlanarDesign:
        """Return the same design in another working mode."""
        if (mode := self.checked_mode(text)) == self.mode:
            return self
        return replace(
            self, legs=tuple(replace(leg, branch=b) for leg, b in zip(self.legs, branches(mode), strict=True))
        )

    def probe_wrenches(self, angles: Floats) -> list[Floats]:
        """Return each leg's ``(branches, angles, probes, 3)`` unit wrenches at positions scattered around the centre.

        They show what is singular at every position. A leg that cannot reach a probe is folded back from its
        bound, which keeps any likeness to another leg and makes none.
        """
        angles, wrenches = angles[:, None], []
        for leg in self.legs:
            stance = leg.stance(self.centre(angles) + 0.7 * self.size * _PROBES, angles)
            normal, height = leg.geometry.closure(stance.reach, stance.far)
            spread = np.arccos(np.arcsin(np.sin(np.pi / 2 * height / np.abs(normal))) / (np.pi / 2))
            link = heading(np.angle(normal) + np.reshape(leg.geometry.BRANCHES, (-1, 1, 1)) * spread)
            wrench = leg.wrench(stance._replace(link=link)) / [1, 1, self.size]
            wrenches.append(wrench / (np.linalg.norm(wrench, axis=-1, keepdims=True) + 1e-300))
        return wrenches

    def _uncontrolled(self) -> str:
        if len(sliding := [str(number) for number, leg in enumerate(self.legs, 1) if leg.passive == "PP"]) > 1:
            legs = f"{', '.join(sliding[:-1])} and {sliding[-1]}"
            return f"legs {legs} each have two passive slides, so they hold only the platform's angle"
        wrenches = self.probe_wrenches(np.array([0.37, 1.9, -2.3]))
        if np.abs(determinants(wrenches)).max() > 1e-11:
            return ""
        for (first, one), (second, other) in combinations(enumerate(wrenches, 1), 2):
            if np.abs(cross(one[:, None], other)).max() < 1e-11:
                return f"legs {first} and {second} always push along the same line"
        if np.abs([cross(wrenches[0][0], each[0])[..., 2] for each in wrenches[1:]]).max() < 1e-11:
            return "their forces are always parallel, so nothing holds the platform across them"
        return "their forces always pass through one point, so nothing stops the platform turning about it"


def symmetric_legs(leg: PlanarLeg) -> tuple[PlanarLeg, ...]:
    """Return a leg and its copies a third and two thirds of a turn further round both origins."""

    def turned(angle: float) -> PlanarLeg:
        points = {end: cmath.rect(1, angle) * complex(*getattr(leg, end)) for end in ("base", "platform")}
        changes: dict[str, Any] = {end: (point.real, point.imag) for end, point in points.items()}
        changes |= {
            key: math.remainder(getattr(leg, key) + angle, math.tau) for key in ("base_angle", "platform_angle")
        }
        return replace(leg, **changes)

    return leg, turned(math.tau / 3), turned(-math.tau / 3)


def mode_name(signs: Sequence[int]) -> str:
    """Return branches as a working mode."""
    return "".join("+" if sign > 0 else "-" for sign in signs)


def branches(mode: str) -> list[int]:
    """Return a working mode as branches."""
    return [1 if sign == "+" else -1 for sign in mode]


def determinants(wrenches: Sequence[Floats]) -> Floats:
    """Return ``(modes, ...)`` determinants from the three legs' ``(branches, ..., 3)`` wrenches."""
    first, second, third = wrenches
    values = dot(cross(first[:, None], second)[:, :, None], third)
    return values.reshape(-1, *values.shape[3:])
