"""A mechanism as rigid bodies and the joints between them, which do not depend on its pose."""

from __future__ import annotations

import reprlib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from ..errors import InputError
from ..values import Triple, as_number, as_triple, unknown_name
from .mates import Freedom, Mate

_Mass = TypeVar("_Mass")
_HEAVIEST, _MOST_INERTIA = 1e9, 1e21  # kg and kg mm²

STANDARD_GRAVITY = (0.0, 0.0, -9806.65)
"""In mm/s²."""


@dataclass(frozen=True)
class Inertia:
    """A `mass` in kg, its `centre` in a body's frame, and its `inertia` about that in kg mm².

    The inertia is three moments along the frame's axes, or the three rows of a tensor.
    """

    mass: float
    centre: Triple = (0.0, 0.0, 0.0)
    inertia: Triple | tuple[Triple, Triple, Triple] = (0.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        if (mass := as_number(self.mass, "mass", _HEAVIEST)) < 0:
            raise InputError(f"mass: expected 0 kg or more, got {mass:g}")
        object.__setattr__(self, "mass", mass)
        object.__setattr__(self, "centre", as_triple(self.centre, "centre"))
        object.__setattr__(self, "inertia", _as_inertia(self.inertia))


class Body(NamedTuple):
    """One link. Its name is its role, such as "Crank", and then which one it is, such as "2" or "2A"."""

    name: str
    inertia: Inertia | None = None


@dataclass(frozen=True)
class Model:
    """The `bodies` by name, and the `joints` between them. Where they are at a pose is for a `State` to say."""

    bodies: dict[str, Body]
    joints: list[Mate]

    @classmethod
    def of(cls, joints: Iterable[Mate], inertias: Mapping[str, Inertia | None] | None = None) -> Model:
        """Return the model of all the bodies that some joints hold, of which some may have a mass."""
        joints, inertias = list(joints), inertias or {}
        names = (end.link for joint in joints for end in (joint.first, joint.second))
        return cls({name: Body(name, inertias.get(name)) for name in names}, joints)

    @property
    def sliding_inputs(self) -> list[bool]:
        """For each input in order, whether it slides."""
        return [mate.freedom is Freedom.SLIDE for mate in self.joints if mate.is_input]

    def moving(self, ground: str) -> list[str]:
        """Return the names of the bodies that are not fixed to the ground."""
        fixings = [{mate.first.link, mate.second.link} for mate in self.joints if mate.freedom is Freedom.NONE]
        fixed = {ground}
        while added := [pair for pair in fixings if len(pair & fixed) == 1]:
            fixed = fixed.union(*added)
        return [name for name in self.bodies if name not in fixed]


def role_of(name: str) -> str:
    """Return what a body's name says that it does."""
    return name.rstrip("123456AB")


def masses_by_link(masses: Mapping[str, _Mass], links: Collection[str]) -> dict[str, _Mass]:
    """Deal out masses that are given by link or by role. A link's own replaces that of its role."""
    found: dict[str, _Mass] = {}
    for name, mass in masses.items():
        if not (named := [name] if name in links else [link for link in links if role_of(link) == name]):
            raise InputError(f"masses: {unknown_name('link', name, links)}")
        found |= {link: masses.get(link, mass) for link in named}
    return found


def _as_inertia(value: object) -> tuple[float, ...] | tuple[tuple[float, ...], ...]:
    entries = np.array(value, dtype=object)
    if entries.shape not in ((3,), (3, 3)):
        raise InputError(f"inertia: expected three moments or a 3 by 3 tensor, got {reprlib.repr(value)}")
    numbers = np.reshape([as_number(each, "inertia", _MOST_INERTIA) for each in entries.flat], entries.shape)
    tensor = np.diag(numbers) if numbers.ndim == 1 else numbers
    rounding = 1e-6 * np.abs(tensor).max()
    if np.abs(tensor - tensor.T).max() > rounding or np.linalg.eigvalsh(tensor)[0] < -rounding:
        raise InputError("inertia: expected a symmetric tensor whose principal moments are not negative")
    return tuple(numbers.tolist()) if numbers.ndim == 1 else tuple(map(tuple, numbers.tolist()))
