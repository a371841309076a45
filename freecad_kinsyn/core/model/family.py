"""A family of spatial machines: its types of design, the few numbers that lay one out, and its presets."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from .colliders import Hardware
from .platform import Platform


class Layout(ABC):
    """A symmetric machine by the numbers that its builders use, as a frozen dataclass. Its `ANGLES` are radians."""

    LENGTHS: ClassVar[tuple[str, ...]]
    ANGLES: ClassVar[tuple[str, ...]]

    @abstractmethod
    def design(self) -> Any:
        """Return the machine: a `Platform`, or a planar `Manipulator`."""

    @property
    def numbers(self) -> tuple[str, ...]:
        """The names of those that a study may vary."""
        return *self.LENGTHS, *self.ANGLES

    def values(self, names: Iterable[str]) -> dict[str, float]:
        """Return those of some of its numbers that it has, in millimetres and degrees."""
        own = {name: getattr(self, name, None) for name in names}
        return {name: math.degrees(v) if name in self.ANGLES else v for name, v in own.items() if v is not None}

    def varied(self, values: Mapping[str, Any]) -> Layout:
        """Return it with some of its numbers changed, to millimetres and degrees."""
        changes: dict[str, Any] = {key: math.radians(v) if key in self.ANGLES and v else v for key, v in values.items()}
        varied: Layout = replace(self, **changes)  # type: ignore[type-var]
        return varied


@dataclass(frozen=True)
class Fittings:
    """What a layout leaves open of the parts that may collide.

    Attributes
    ----------
    keys
        Those of the design, such as its link diameters, each with its value.
    hardware
        Without it, only the design's own links count.
    """

    keys: tuple[tuple[str, Any], ...] = ()
    hardware: Hardware | None = None

    def fitted(self, design: Any) -> Any:
        """Return a layout's design with those keys."""
        return replace(design, **dict(self.keys)) if self.keys else design


@dataclass(frozen=True)
class Preset:
    """A machine, by layout or leg by leg. Its `note` gives the source of its dimensions."""

    name: str
    note: str
    definition: Layout | Platform

    @property
    def design(self) -> Platform:
        """The machine itself."""
        design: Platform = self.definition.design() if isinstance(self.definition, Layout) else self.definition
        return design


@dataclass(frozen=True)
class Family:
    """One row of the catalogue. The first of its `presets` is what a new machine starts from.

    It has one class of `design`, which may be abstract if it has `subtypes`.
    """

    design: type[Platform]
    layout: type[Layout]
    presets: tuple[Preset, ...]
    subtypes: tuple[type[Platform], ...] = ()

    @property
    def types(self) -> dict[str, type[Platform]]:
        """The classes of its designs, by their names in design files."""
        return {kind.TYPE: kind for kind in self.subtypes or [self.design]}
