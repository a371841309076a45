"""The masses of a machine's links, for a requirement that has a density."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from functools import cache

import FreeCAD
import numpy as np

from ..core.analysis.duty import Duty
from ..core.model.bodies import Inertia
from .base.fields import Field, Kind, Role
from .base.masses import link_masses
from .base.placing import is_replaying
from .base.riders import riders_of

WEIGHED = Field(
    "Weighed", Kind.LINKS, "Internal", "The parts on the links, so that it follows them", role=Role.INTERNAL
)


def weighed(duty: Duty, mechanism: FreeCAD.DocumentObject, links: Collection[str]) -> Duty:
    """Return a duty with the masses that its density gives to some links of a mechanism."""
    found = link_masses(mechanism, duty.density)
    masses = tuple((name, _rounded(inertia)) for name, inertia in found.inertias.items() if name in links)
    return replace(duty, masses=masses, unweighed=tuple(note[0].lower() + note[1:-1] for note in found.notes(links)))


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
