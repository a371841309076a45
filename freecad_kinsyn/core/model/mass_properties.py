"""Arithmetic on masses: those of solids, and those of several bodies that are fixed together."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..values import Floats, as_number, given_keys
from .bodies import Inertia

KG_PER_M3 = 1e-9
"""In kg/mm³."""

_DENSITIES = 10.0, 25_000.0  # kg/m³: from a light foam to beyond osmium, so that a figure in g/cm³ is refused


class SolidMoments(NamedTuple):
    """A solid's `volume` in mm³, its ``(3,)`` `centre`, and its ``(3, 3)`` inertia `tensor` at a density of one."""

    volume: float
    centre: Floats
    tensor: Floats

    def inertia(self, density: float) -> Inertia:
        """Return its mass properties at a density in kg/mm³."""
        return _inertia(density * self.volume, self.centre, density * self.tensor)


def as_density(value: Any) -> float:
    """Return a user's density, which is in kg/m³, in kg/mm³."""
    least, most = _DENSITIES
    if not least <= (density := as_number(value, "density")) <= most:
        raise InputError(f"density: expected {least:g} to {most:g} kg/m³, such as 2700 for aluminium, got {density:g}")
    return density * KG_PER_M3


def typed_inertia(value: Any, solids: Iterable[SolidMoments]) -> Inertia:
    """Return the mass that a user gives a link.

    Parameters
    ----------
    value
        An `Inertia`, its keys as in a design file's payload, or kilograms alone.
    solids
        The link's, over which kilograms alone are spread evenly.
    """
    if isinstance(value, Inertia):
        return value
    if isinstance(value, Mapping):
        return Inertia(**given_keys(Inertia, value))
    mass, solids = Inertia(value).mass, list(solids)
    if not (volume := sum(solid.volume for solid in solids)):
        raise InputError(f"it has no solid to spread {reprlib.repr(value)} kg over; give mass, centre and inertia")
    return combined(solid.inertia(mass / volume) for solid in solids)


def combined(parts: Iterable[Inertia]) -> Inertia:
    """Return the mass properties of parts that are fixed together, and are all given in one frame."""
    parts = list(parts)
    masses, centres = np.array([part.mass for part in parts]), np.reshape([part.centre for part in parts], (-1, 3))
    centre = masses @ centres / (masses.sum() or 1)
    spread = (centres - centre).T * masses @ (centres - centre)
    own = sum(map(inertia_tensor, parts), np.zeros((3, 3)))
    return _inertia(masses.sum(), centre, own + np.trace(spread) * np.eye(3) - spread)


def inertia_tensor(inertia: Inertia) -> Floats:
    """Return the ``(3, 3)`` tensor about the centre of mass, in kg mm²."""
    entries = np.array(inertia.inertia)
    return np.diag(entries) if entries.ndim == 1 else entries


def _inertia(mass: float, centre: Floats, tensor: Floats) -> Inertia:
    return Inertia(float(mass), tuple(centre.tolist()), tensor.tolist())
