"""The masses of a machine's links, for a requirement that has a density."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np

from ..core.analysis.duty import Duty
from ..core.analysis.requirement import Trial
from ..core.errors import InputError
from ..core.model.bodies import Inertia
from ..core.model.mass_properties import as_density, combined
from ..jobs.sizing import Weigh
from .base.feature import has_proxy
from .base.machine import Machine
from .base.masses import Piece, link_masses, pieces_of


def weighed(trial: Trial, mechanism: FreeCAD.DocumentObject) -> Trial:
    """Return a mechanism's trial with the masses that any density in its duty gives to the links."""
    if not ((duty := trial.requirement.duty) and duty.density):
        return trial
    found, links = link_masses(mechanism, duty.density), mechanism.Proxy.model(mechanism).bodies
    masses = tuple((name, _rounded(inertia)) for name, inertia in found.inertias.items() if name in links)
    duty = replace(duty, masses=masses, unweighed=tuple(note.removesuffix(".") for note in found.notes(links)))
    return replace(trial, requirement=replace(trial.requirement, duty=duty))


def weigher(trial: Trial, mechanism: FreeCAD.DocumentObject) -> Weigh | None:
    """Return what weighs another design in a machine's place, with the same parts on it, if the duty has a density."""
    if not ((duty := weighed(trial, mechanism).requirement.duty) and duty.density):
        return None
    if not has_proxy(mechanism, Machine):
        raise InputError("density: a planar manipulator is sized without one; allow for its links in the payload")
    pieces, links, density = pieces_of(mechanism), mechanism.Proxy.links(mechanism), as_density(duty.density)

    def weigh(design: Any) -> Duty:
        shapes, masses = mechanism.Proxy.SHAPES(design.parts(trial.hardware)), []
        for name, _ in duty.masses:
            own = (Piece(each.source, shapes[name]) if each.source == links[name] else each for each in pieces[name])
            solids = (solid.inertia(each.density or density) for each in own for solid in each.solids)
            masses.append((name, _rounded(combined(solids))))
        return replace(duty, masses=tuple(masses))

    return weigh


def _rounded(inertia: Inertia) -> Inertia:
    """The last figures change with the machine's pose, which must not outdate the requirement."""
    tensor = np.array(inertia.inertia)
    digits = 7 - int(np.log10(np.abs(tensor).max() + 1e-9))
    centre = tuple(np.round(inertia.centre, 5).tolist())
    return Inertia(float(f"{inertia.mass:.7g}"), centre, ((tensor + tensor.T) / 2).round(digits + 1).tolist())
