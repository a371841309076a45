"""The mass of each of a mechanism's links in a document: typed, or that of its solid and of the parts on it."""

from __future__ import annotations

import reprlib
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import FreeCAD
import numpy as np
import Part

from ...core.errors import InputError, prefixed
from ...core.model.bodies import Inertia, masses_by_link
from ...core.model.mass_properties import KG_PER_M3, SolidMoments, as_density, combined, typed_inertia
from ...shapes.carried import relocated
from .placing import global_placement, outer_placement, pose_of
from .riders import link_of, riders_of

_NO_DENSITY = 1.001 * KG_PER_M3  # FreeCAD's default material has 1 kg/m³
_MADE_OF_OTHERS = "Part::Boolean", "Part::MultiFuse", "Part::MultiCommon", "Part::Compound", "Part::FilletBase"


class Piece(NamedTuple):
    """The `shape` of an object of one material, in the frame of the link that it moves with.

    The `source` has that shape, material and colour: for an App::Link it is the original.
    """

    source: FreeCAD.DocumentObject
    shape: Part.Shape

    @property
    def density(self) -> float | None:
        """That of its material in kg/mm³, if it has been given one. FreeCAD has materials from 1.0 on."""
        if "ShapeMaterial" not in self.source.PropertiesList:
            return None
        material = self.source.getPropertyByName("ShapeMaterial")  # an attribute's methods would touch the object
        if not hasattr(material, "hasPhysicalProperty") or not material.hasPhysicalProperty("Density"):
            return None
        density = getattr(material.getPhysicalValue("Density"), "Value", 0.0)
        return density if density > _NO_DENSITY else None

    @property
    def solids(self) -> list[SolidMoments]:
        """The moments of each of its solids. One that is inside out counts as any other."""
        found = []
        for solid in self.shape.Solids:
            pose, solid.Placement = pose_of(solid.Placement), FreeCAD.Placement()
            volume, centre, tensor = _moments(_SameSolid(solid))
            found.append(SolidMoments(volume, pose.apply(centre), pose.rotation @ tensor @ pose.rotation.T))
        return found


class _SameSolid:
    """Equal for two handles on one `solid`, so that posing a mechanism does not integrate over its solids again."""

    def __init__(self, solid: Part.Shape) -> None:
        self.solid = solid

    def __hash__(self) -> int:
        return len(self.solid.Faces)  # its own hash changes with its placement

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SameSolid) and bool(self.solid.isPartner(other.solid))


@lru_cache(maxsize=256)
def _moments(held: _SameSolid) -> SolidMoments:
    solid, volume = held.solid, held.solid.Volume
    tensor = np.sign(volume) * np.reshape(solid.MatrixOfInertia.A, (4, 4))[:3, :3]
    return SolidMoments(abs(volume), np.array(solid.CenterOfMass), tensor)


class LinkMasses(NamedTuple):
    """What is known of the links' masses, and what is not. A design's payload is no part of them.

    Attributes
    ----------
    inertias
        By the name of each link that has any known mass, in that link's frame.
    unknown
        By link, each part that its inertia leaves out, as its label and the reason.
    replaced
        The links whose own solids are not counted, since they are hidden and carry parts.
    pieces
        The `pieces_of` the mechanism, which were weighed.
    """

    inertias: dict[str, Inertia]
    unknown: dict[str, list[str]]
    replaced: list[str]
    pieces: dict[str, list[Piece]]

    def notes(self, links: Collection[str]) -> list[str]:
        """Say what the masses of some links leave out. Those of the links that stand still may not matter."""
        unknown = ", ".join(part for name in links for part in self.unknown.get(name, ()))
        replaced = ", ".join(name for name in links if name in self.replaced)
        return [
            *[f"These parts could not be weighed, and add no mass: {unknown}."] * bool(unknown),
            *[f"These links are hidden, so only the parts on them are weighed: {replaced}."] * bool(replaced),
        ]


def link_masses(
    mechanism: FreeCAD.DocumentObject, density: float | None = None, typed: Mapping[str, Any] | None = None
) -> LinkMasses:
    """Weigh the `pieces_of` a mechanism that is up to date. The caller must tell the user the result's `notes`.

    Parameters
    ----------
    density
        In kg/m³, for the solids that have no material.
    typed
        By a link's name or role, the mass of that link with all its parts, in any form that `typed_inertia` takes.
    """
    fallback, pieces = None if density is None else as_density(density), pieces_of(mechanism)
    inertias, unknown = _typed(pieces, {} if typed is None else typed), dict[str, list[str]]()
    links = {name: link for name, link in mechanism.Proxy.links(mechanism).items() if name not in inertias}
    for name in links:
        known: list[Inertia] = []
        for piece in pieces[name]:
            if (solids := piece.solids) and (own := piece.density or fallback):
                known += [solid.inertia(own) for solid in solids]
            else:
                unknown.setdefault(name, []).append(f"{piece.source.Label} (no {'material' if solids else 'solid'})")
        inertias |= {name: combined(known)} if known else {}
    shown = [piece.source for own in pieces.values() for piece in own]
    replaced = [name for name, link in links.items() if link.Shape.Solids and link not in shown]
    return LinkMasses(inertias, unknown, replaced, pieces)


def pieces_of(mechanism: FreeCAD.DocumentObject) -> dict[str, list[Piece]]:
    """Return by link its own shape and those that ride on it.

    Hidden ones count too. Only a hidden link that carries a part is left out, since that part stands in its place.
    """
    found, riders = {}, riders_of(mechanism)
    for name, link in mechanism.Proxy.links(mechanism).items():
        parts = [rider.part for rider in riders if rider.link == link]
        to_link = global_placement(link).inverse()
        found[name] = [
            Piece(source, relocated(shape, to_link * outer_placement(part)))
            for part in [link] * (not link.Shape.isNull() and (link.Visibility or not parts)) + parts
            for source, shape in _shapes_in(part)
        ]
    return found


def _typed(pieces: Mapping[str, list[Piece]], typed: object) -> dict[str, Inertia]:
    if not isinstance(typed, Mapping):
        raise InputError(f"masses: expected a dictionary by the names of links, got {reprlib.repr(typed)}")
    inertias = {}
    for link, mass in masses_by_link(typed, pieces).items():
        with prefixed(InputError, f"masses: {link}: "):
            inertias[link] = typed_inertia(mass, (each for piece in pieces[link] for each in piece.solids))
    return inertias


def _shapes_in(root: FreeCAD.DocumentObject, path: str = "") -> Iterator[tuple[FreeCAD.DocumentObject, Part.Shape]]:
    """Yield the shapes that an object shows, through any Parts, Links and arrays, each with its source."""
    obj = root.getSubObject(path, 1) if path else root
    source = obj.getLinkedObject(True)
    if source.isDerivedFrom("Part::Feature") or not (steps := obj.getSubObjects()):
        shape = Part.getShape(root, path)
        has_faces = shape.Faces and not source.isDerivedFrom("Part::Datum")
        if has_faces or not path or source.isDerivedFrom("Mesh::Feature"):  # a sketch in a Part is no lost mass
            yield source, Part.Compound([]) if shape.isNull() else shape
        return
    children = {step: obj.getSubObject(step, 1) for step in steps}
    made = (child for child in children.values() if any(map(child.isDerivedFrom, _MADE_OF_OTHERS)))
    operands = [operand for child in made for operand in child.OutList]  # only the window hides them
    for step, child in children.items():
        visibility = obj.isElementVisible(step[:-1])
        is_shown = child.Visibility if visibility < 0 else visibility
        rides_itself = obj == source and child in getattr(obj, "Group", ()) and link_of(child)
        if is_shown and not rides_itself and child not in operands:
            yield from _shapes_in(root, path + step)
