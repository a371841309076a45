"""The masses of a machine's links, for a requirement that has a density."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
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
from .base.fields import Field, Kind, Role
from .base.machine import Machine
from .base.masses import Piece, link_masses, pieces_of
from .base.placing import is_replaying
from .base.riders import riders_of

WEIGHED = Field("Weighed", Kind.LINKS, "Internal", "The riding parts, so that it follows them", role=Role.INTERNAL)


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


def follow_parts(obj: FreeCAD.DocumentObject) -> None:
    """Have a requirement recompute with the parts that it weighs."""
    WEIGHED.add_to(obj)
    WEIGHED.write(obj, tuple(rider.part for rider in riders_of(obj.Mechanism)) if obj.UseDensity else ())
    watch_parts()


@cache
def watch_parts() -> None:
    """Start watching for parts that come and go. It is safe to call twice."""
    FreeCAD.addDocumentObserver(_PartObserver())


class _PartObserver:
    """FreeCAD recomputes nothing when a part is attached or detached, or when a link is hidden."""

    def slotChangedObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "RidesOn" or (name == "Visibility" and hasattr(obj, "LinkName")):
            self._touch(obj.Document)

    def slotRemoveDynamicProperty(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "RidesOn":
            self._touch(obj.Document)

    def _touch(self, document: FreeCAD.Document) -> None:
        if not (is_replaying(document) or document.Recomputing):
            for obj in document.Objects:
                if WEIGHED.name in obj.PropertiesList and obj.UseDensity:
                    obj.touch()


def _rounded(inertia: Inertia) -> Inertia:
    """The last figures change with the machine's pose, which must not outdate the requirement."""
    tensor = np.array(inertia.inertia)
    digits = 7 - int(np.log10(np.abs(tensor).max() + 1e-9))
    centre = tuple(np.round(inertia.centre, 5).tolist())
    return Inertia(float(f"{inertia.mass:.7g}"), centre, ((tensor + tensor.T) / 2).round(digits + 1).tolist())
