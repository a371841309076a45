"""The planar four-bars. The first pivot or slide passes through the origin, and angles are measured from +x."""

from __future__ import annotations

import cmath
import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...model.poses import Pose, plane_poses
from ...numerics.jets import Jet
from ...numerics.plane.points import wedge
from ...values import Booleans, Triple, unknown_name
from .design import FourBar, Posture
from .loop import Loop, Row
from .relation import Relation

DRIVERS = ("crank", "slider")
_QUARTER = math.pi / 2


class Side(NamedTuple):
    """A link on the ground: it turns about `origin`, with its pin at `arm` in its frame, or slides along `rail`."""

    origin: complex
    arm: complex = 0j
    rail: complex | None = None

    def pin(self, variable: Any) -> Any:
        """Return where its pin is, from its position or its unit complex number."""
        moved = variable * (self.rail or self.arm)
        return moved + self.origin if self.origin else moved

    def frame(self, variable: Any) -> tuple[Any, Any]:
        """Return its own origin and x axis."""
        return (self.pin(variable), self.rail) if self.rail else (self.origin, variable)


@dataclass(frozen=True, kw_only=True)
class PlanarBar(FourBar):
    """Two `sides` and a coupler. The coupler's frame starts on the first side, whichever of them is the input."""

    PLANAR = True

    @property
    @abstractmethod
    def sides(self) -> tuple[Side, Side]:
        """The first and the second."""

    @property
    def backwards(self) -> bool:
        """Whether the second side is the input."""
        return getattr(self, "driver", DRIVERS[0]) != DRIVERS[0]

    @property
    def side_names(self) -> tuple[str, str]:
        """Of the links that are the first and the second side."""
        return ("Output", "Input") if self.backwards else ("Input", "Output")

    @property
    def slides(self) -> tuple[bool, bool]:
        first, second = (side.rail is not None for side in self.sides)
        return (second, first) if self.backwards else (first, second)

    @property
    def span(self) -> float | None:
        """The distance between the coupler's pins, or None if its second joint is a slide."""
        return getattr(self, "coupler", None)

    def fault(self) -> str:
        if getattr(self, "driver", DRIVERS[0]) not in DRIVERS:
            raise InputError(f"driver: {unknown_name('driver', getattr(self, 'driver', ''), DRIVERS)}")
        return ""

    def gap(self, first: float, second: float) -> float:
        values = (second, first) if self.backwards else (first, second)
        one, other = (
            value if side.rail else cmath.rect(1, value) for side, value in zip(self.sides, values, strict=True)
        )
        start, stop = self.sides[0].pin(one), self.sides[1].pin(other)
        if self.span is None:
            return float(wedge(other, start - stop) * self.size * (-1 if self.backwards else 1))
        return float((abs(stop - start) ** 2 - self.span**2) * (-1 if self.slides[1] else 1))

    @abstractmethod
    def relative(self, posture: PlanarPosture) -> list[Jet]:
        """Return the variables of `loop`."""

    def postured(self, first: Jet, second: Jet, reachable: Booleans) -> PlanarPosture:
        return PlanarPosture(self, first, second, reachable)


class PlanarPosture(Posture):
    """`variables` are those of the first and the second side."""

    def __init__(self, design: PlanarBar, first: Jet, second: Jet, reachable: Booleans) -> None:
        super().__init__(first, second, reachable)
        self.design, self.variables = design, (second, first) if design.backwards else (first, second)

    @cached_property
    def pins(self) -> tuple[Jet, Jet]:
        first, second = (side.pin(each) for side, each in zip(self.design.sides, self.variables, strict=True))
        return first, second

    @cached_property
    def axis(self) -> Jet:
        """The coupler's x axis."""
        return self.variables[1] if self.design.span is None else (self.pins[1] - self.pins[0]) / self.design.span

    def point(self, point: Triple) -> Jet:
        return self.pins[0] + self.axis * complex(*point[:2])

    @cached_property
    def relative(self) -> list[Jet]:
        return self.design.relative(self)

    @cached_property
    def transmission(self) -> Jet:
        design, last = self.design, int(not self.design.backwards)
        side, pin = design.sides[last], self.pins[0 if design.span is None else last]
        force = self.axis * (1j if design.span is None else 1 - 2 * last)
        if side.rail:
            return force.dot(1j * side.rail)
        spoke = (side.origin - pin) / design.size
        return force.dot(spoke) / spoke.dot(spoke).sqrt()

    def frames(self) -> dict[str, tuple[Any, Any]]:
        """Return each link's origin and x axis, as jets or constants."""
        sides = [side.frame(each) for side, each in zip(self.design.sides, self.variables, strict=True)]
        names = self.design.side_names
        return {"Ground": (0j, 1 + 0j), names[0]: sides[0], "Coupler": (self.pins[0], self.axis), names[1]: sides[1]}

    @cached_property
    def link_poses(self) -> dict[str, Pose]:
        return {
            name: plane_poses(*(each.value if isinstance(each, Jet) else each for each in frame))
            for name, frame in self.frames().items()
        }


@dataclass(frozen=True, kw_only=True)
class Planar4R(PlanarBar):
    """The output pivot is at ``(ground, 0)``. Branch +1 has its pin left of the line from the input pin to it."""

    ground: float
    input: float
    coupler: float
    output: float

    TYPE = "planar-4R"

    @property
    def sides(self) -> tuple[Side, Side]:
        return Side(0j, self.input + 0j), Side(self.ground + 0j, self.output + 0j)

    @property
    def loop(self) -> Loop:
        return Loop([Row(each) for each in (self.input, self.coupler, self.output, self.ground)], self.size)

    def fault(self) -> str:
        lengths = {key: getattr(self, key) for key in self.dimensions()}
        longest = max(lengths, key=lambda key: lengths[key])
        if (others := sum(lengths.values()) - lengths[longest]) > lengths[longest] * (1 + 1e-9):
            return ""
        return f"{longest}: expected less than the other three links together, {others:g} mm, got {lengths[longest]:g}"

    def relative(self, posture: PlanarPosture) -> list[Jet]:
        first, second = posture.variables
        return _turns(-1, first, posture.axis, -second, -1)


@dataclass(frozen=True, kw_only=True)
class SliderCrank(PlanarBar):
    """A slider at ``(position, offset)``.

    Driven by the crank, branch +1 has the slider ahead of the crank's pin. Driven by the slider, it has that pin
    left of the line from the slider to the origin.
    """

    crank: float
    coupler: float
    offset: float = 0.0
    driver: str = DRIVERS[0]

    TYPE = "slider-crank"

    @property
    def sides(self) -> tuple[Side, Side]:
        return Side(0j, self.crank + 0j), Side(1j * self.offset, rail=1 + 0j)

    @property
    def loop(self) -> Loop:
        return Loop(_slider_rows(self.crank, self.coupler, self.offset), self.size)

    def fault(self) -> str:
        return super().fault() or _offset_fault(self.offset, self.crank + self.coupler, "coupler")

    def relative(self, posture: PlanarPosture) -> list[Jet]:
        return [*_turns(-1j, posture.variables[0], posture.axis, -1j), posture.variables[1]]


@dataclass(frozen=True, kw_only=True)
class InvertedSliderCrank(PlanarBar):
    """A block on the crank's pin slides along a lever, `offset` to the left of its pivot at ``(ground, 0)``.

    Branch +1 has the block ahead, along the lever, of the pivot of the link that is not driven.
    """

    ground: float
    crank: float
    offset: float = 0.0
    driver: str = DRIVERS[0]

    TYPE = "inverted-slider-crank"

    @property
    def sides(self) -> tuple[Side, Side]:
        return Side(0j, self.crank + 0j), Side(self.ground + 0j, 1j * self.offset)

    @property
    def loop(self) -> Loop:
        first, *others = _slider_rows(self.ground, self.crank, self.offset)
        return Loop([*others, first], self.size)

    def fault(self) -> str:
        return super().fault() or _offset_fault(self.offset, self.crank + self.ground, "ground")

    def relative(self, posture: PlanarPosture) -> list[Jet]:
        crank, lever = posture.variables
        first, second, last = _turns(-1, crank, lever * -1j, -1)
        return [first, second, lever.dot(posture.pins[0] - self.ground), last]


@dataclass(frozen=True, kw_only=True)
class Trammel(PlanarBar):
    """Sliders along +x and at `slide_angle` from it. Branch +1 has the second ahead, along its slide, of the first."""

    coupler: float
    slide_angle: float = _QUARTER

    TYPE = "trammel"

    @property
    def sides(self) -> tuple[Side, Side]:
        return Side(0j, rail=1 + 0j), Side(0j, rail=cmath.rect(1, self.slide_angle))

    @property
    def loop(self) -> Loop:
        first, last = Row(0, -_QUARTER, -_QUARTER, True), Row(0, math.pi - self.slide_angle, _QUARTER, True)
        return Loop([first, Row(self.coupler), Row(0, _QUARTER), last], self.size)

    @cached_property
    def relations(self) -> dict[tuple[int, int], Relation]:
        """The two pins' angles have a fixed sum, which the loop knows only by its cosine."""
        cosine, sine = math.cos(self.slide_angle / 2), math.sin(self.slide_angle / 2)
        return super().relations | {(2, 3): Relation.bilinear([[cosine, sine], [sine, -cosine]])}

    def fault(self) -> str:
        return "slide_angle: expected slides that cross, at 1° or more" * (abs(math.sin(self.slide_angle)) < 0.0174)

    def relative(self, posture: PlanarPosture) -> list[Jet]:
        first, second = posture.variables
        return [first, *_turns(1j, posture.axis, 1j * -cmath.rect(1, self.slide_angle)), second]


def _turns(*axes: Any) -> list[Jet]:
    """Return the angles from each of some unit vectors to the next."""
    pairs = pairwise(axes)
    return [
        (after * (before.mapped(np.conj) if isinstance(before, Jet) else np.conj(before))).angle()
        for before, after in pairs
    ]


def _slider_rows(first: float, second: float, offset: float) -> list[Row]:
    return [Row(first), Row(second), Row(0, _QUARTER), Row(offset, -_QUARTER, slides=True)]


def _offset_fault(offset: float, reach: float, link: str) -> str:
    message = f"offset: expected less than the crank and the {link} together, {reach:g} mm, got {abs(offset):g}"
    return message * (abs(offset) > reach * (1 - 1e-9))
