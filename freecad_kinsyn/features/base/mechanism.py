"""What all mechanisms share: one object that holds its links as solids."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, ClassVar

import FreeCAD
import numpy as np
import Part

from ...core.errors import InputError, KinSynError, NoAnswerError
from ...core.model.bodies import Model, role_of
from ...core.model.poses import Pose
from ...core.values import Floats, Triple
from ...shapes.convert import placement
from .bound_parts import bring_along, fixed_to_links
from .digests import CacheKey, digest
from .driving import watch_inputs
from .feature import Feature, Solid, Values
from .fields import Field, Kind, Role
from .idle import bound_properties
from .labels import set_label
from .origins import watch_origins
from .riders import Rider, carry, placed_by_expression, riders_of, watch_riders

LINK_WIDTH = Field(
    "LinkWidth", Kind.LENGTH, "Design", "Of the links. Sizes that are not given follow it", 20.0, optional=True
)
ROD_DIAMETER = Field(
    "RodDiameter", Kind.LENGTH, "Design", "The sizes of the rest of the hardware follow it", 5.0, optional=True
)
NOTE = Field("Note", Kind.TEXT, "Design", "Free text, kept in design files")

_recent: dict[tuple[str, str], Mapping[str, Part.Shape]] = {}
"""The links' solids that were last made, from the oldest. OK need not make those of a panel's preview again."""

_MOST_RECENT = 8
_USERS: Triple = (0.8, 0.8, 0.8)  # without a window, the user's parts have no colours
LINK_COLOURS: dict[str, Triple] = {
    "Base": (0.68, 0.7, 0.74),
    "Motor": (0.28, 0.3, 0.35),
    "Crank": (0.95, 0.55, 0.15),
    "Slider": (0.95, 0.55, 0.15),
    "Lower": (0.95, 0.55, 0.15),
    "Upper": (0.82, 0.84, 0.87),
    "Rod": (0.82, 0.84, 0.87),
    "Cylinder": (0.95, 0.55, 0.15),
    "Piston": (0.82, 0.84, 0.87),
    "Platform": (0.4, 0.78, 0.52),
    "Actuator": (0.95, 0.55, 0.15),
    "Proximal": (0.36, 0.42, 0.52),
    "Ground": (0.68, 0.7, 0.74),
    "Bridge": (0.68, 0.7, 0.74),
    "Input": (0.95, 0.55, 0.15),
    "Coupler": (0.4, 0.78, 0.52),
    "Output": (0.36, 0.42, 0.52),
    "Hand": (0.4, 0.78, 0.52),
    "Distal": (0.9, 0.91, 0.93),
}


class Mechanism(Feature):
    """Moving it changes only the links' placements.

    Attributes
    ----------
    LINKS
        Their names, if all objects of the class have the same.
    WORDS
        What messages call it.
    """

    LINKS: ClassVar[tuple[str, ...]]
    WORDS: ClassVar[str] = "a mechanism"

    @classmethod
    def add_object(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        links = cls.add_links(document, cls.LINKS)  # first, or after a redo the 3D view would not see them in the group
        obj = document.addObject("App::GeometryPython", cls.NAME)
        obj.addExtension("App::GeoFeatureGroupExtensionPython")
        obj.Group = links
        return obj

    @staticmethod
    def add_links(document: FreeCAD.Document, names: Sequence[str]) -> list[FreeCAD.DocumentObject]:
        """Add the objects that will hold the links' solids."""
        links = [document.addObject("Part::Feature", name) for name in names]
        for link, name in zip(links, names, strict=True):
            link.addProperty("App::PropertyString", "LinkName", "KinSyn", "Which link this is")
            link.LinkName = name
            set_label(link, name)
            for locked in ("LinkName", "Placement"):
                link.setEditorMode(locked, Role.RESULT.value)
        return links

    @classmethod
    @abstractmethod
    def start_values(cls, start: Any) -> Values:
        """Return the values, with a label, that a preset's name or a design stands for."""

    @classmethod
    def create_with(cls, document: FreeCAD.Document, values: Values) -> FreeCAD.DocumentObject:
        """Add one with some `start_values`, without computing it."""
        obj = cls.create(document)
        obj.Proxy.store(obj, values)
        set_label(obj, values["label"])
        return obj

    @abstractmethod
    def design(self, obj: FreeCAD.DocumentObject) -> Any:
        """Return the design, named after the object."""

    @abstractmethod
    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        """Tell whether a field that is no input is worked out from those that are, or means nothing."""

    @abstractmethod
    def model(self, obj: FreeCAD.DocumentObject) -> Model:
        """Return the bodies and their joints."""

    def link_names(self, obj: FreeCAD.DocumentObject) -> Sequence[str]:
        """Return the names of the links, from the ground's."""
        return self.LINKS

    def put_at(self, obj: FreeCAD.DocumentObject, where: FreeCAD.Placement) -> None:
        """Move a new one."""
        obj.Placement = where

    def links(self, obj: FreeCAD.DocumentObject) -> dict[str, FreeCAD.DocumentObject]:
        """Return the links by name, but for any that the user has deleted."""
        names = self.link_names(obj)
        return {link.LinkName: link for link in obj.Group if getattr(link, "LinkName", "") in names}

    def set_links(self, obj: FreeCAD.DocumentObject, name: str, values: Mapping[str, Any]) -> None:
        """Set the links' Shape or Placement. A link that is given no shape has none."""
        for key, link in self.links(obj).items():
            if name == "Shape":
                link.Shape = values.get(key, Part.Shape())
            elif key in values and link.Placement != values[key]:
                link.Placement = values[key]
        if name == "Placement":
            for rider in riders_of(obj):
                carry(rider)

    def update(self, obj: FreeCAD.DocumentObject) -> None:
        """A preview is no recompute, so what the user has placed by an expression would be left behind."""
        try:
            super().update(obj)
        finally:
            if not obj.Document.Recomputing:
                bring_along(obj)

    def shape_links(
        self, obj: FreeCAD.DocumentObject, key: CacheKey, make: Callable[[], Mapping[str, Part.Shape]]
    ) -> None:
        """Give the links the solids that `make` returns, unless they show this key already."""
        if not self.is_built_from(obj, key):
            name = self.NAME, digest(key)
            _recent[name] = shapes = _recent.pop(name, None) or make()
            if len(_recent) > _MOST_RECENT:
                del _recent[next(iter(_recent))]
            self.set_links(obj, "Shape", shapes)
            self.mark_built(obj, key)
            clear_stale_analyses(obj)

    def place_links(self, obj: FreeCAD.DocumentObject, poses: Mapping[str, Pose]) -> None:
        """Move the links to the core's poses."""
        self.set_links(obj, "Placement", {name: placement(pose) for name, pose in poses.items()})

    def checked_width(self, obj: FreeCAD.DocumentObject, suggested: float, size: float) -> float:
        """Return the `LINK_WIDTH` that the user gives, or else that which suits the design."""
        width: float = LINK_WIDTH.read(obj) or suggested
        if obj.UseLinkWidth and not size / 1000 <= width <= size:
            raise InputError(f"link_width: expected {size / 1000:.3g} to {size:.3g} mm, got {width:g}")
        return width

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        """Leave the links of a pose out of reach, whose gaps show what is wrong."""
        results = (field for field in self.FIELDS if field.role is not Role.INPUT and field.name != "ToolPosition")
        self.store(obj, {field.keyword: field.nothing for field in results})
        if not isinstance(self.error, NoAnswerError):
            self.remove_shapes(obj)
        clear_stale_analyses(obj)

    def remove_shapes(self, obj: FreeCAD.DocumentObject) -> None:
        """Show no links."""
        obj.BuiltFrom = ""
        self.set_links(obj, "Shape", {})

    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        """They are those on show: its links', and those of the user's parts that move with it."""
        links = (link for link in self.links(obj).values() if link.Visibility)
        found = [Solid(link.Label, link, solid, link_colour(link)) for link in links for solid in link.Shape.Solids]
        parts = (part for part in self.users_parts(obj) if part.Visibility)
        return found + [
            Solid(part.Label, part, solid, _USERS) for part in parts for solid in Part.getShape(part).Solids
        ]

    def left_out(self, obj: FreeCAD.DocumentObject) -> list[str]:
        shaped = (*(link for link in self.links(obj).values() if link.Shape.Solids), *self.users_parts(obj))
        written = {solid.holder for solid in self.solids(obj)}
        return [
            f"{each.Label} ({'no solid' if each.Visibility else 'hidden'})" for each in shaped if each not in written
        ]

    def users_parts(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        """Return those that ride on it, and those that an expression places by it."""
        return list(dict.fromkeys([*(rider.part for rider in riders_of(obj)), *placed_by_expression(obj)]))

    def carried(self, obj: FreeCAD.DocumentObject) -> list[Rider]:
        """Return those of the `users_parts` that move as one with a link. It must not be asked in a recompute."""
        return [*riders_of(obj), *fixed_to_links(obj)]

    def _has_own_links(self, obj: FreeCAD.DocumentObject) -> bool:
        holders = (other for link in self.links(obj).values() for other in link.InList if hasattr(other, "BuiltFrom"))
        return {other.Name for other in holders if hasattr(other, "Group")} == {obj.Name}

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        if is_bare := obj.Document.Importing and not self._has_own_links(obj):  # a copy without its dependencies
            obj.Group, obj.BuiltFrom = self.add_links(obj.Document, self.LINKS), ""
            if FreeCAD.GuiUp:
                obj.ViewObject.Proxy = None  # so that it gets a new view provider, with the links
        super().onDocumentRestored(obj)
        if is_bare:
            with suppress(KinSynError):  # its original has the same fault
                self.update(obj)
        self._show_roles(obj)
        watch_riders()
        watch_origins()
        watch_inputs()  # of any Assembly that it has been sent to

    def onChanged(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        super().onChanged(obj, name)
        if name == "ExpressionEngine" or any(field.choices and field.name == name for field in self.FIELDS):
            self._show_roles(obj)

    def _show_roles(self, obj: FreeCAD.DocumentObject) -> None:
        """Hide what does not apply, and lock what follows from other inputs, unless it has an expression to remove."""
        present = set(obj.PropertiesList)
        names = (name for field in self.FIELDS for name in (field.name, f"Use{field.name}")[: 1 + field.optional])
        if not present.issuperset(names) or not all(field.read(obj) for field in self.FIELDS if field.choices):
            return  # FreeCAD is still adding the properties, one by one
        choices, bound = self.choices(obj, {}), bound_properties(obj)
        for field in (each for each in self.FIELDS if each.role is Role.INPUT):
            idle = Role.RESULT if self.follows(field, choices) else Role.INTERNAL
            field.set_role(obj, idle if self.needs(field, choices) and field.name not in bound else Role.INPUT)


def link_colour(link: FreeCAD.DocumentObject) -> Triple:
    """Return a link's default colour, by the role that it states or that its name says."""
    return LINK_COLOURS[getattr(link, "LinkRole", "") or role_of(link.LinkName)]


def tidy(numbers: Floats) -> tuple[float, ...]:
    """Round, so that a level crank reads 0."""
    return tuple((np.round(numbers, 10) + 0.0).tolist())


def clear_stale_analyses(obj: FreeCAD.DocumentObject) -> None:
    """Clear what a mechanism has outdated. FreeCAD skips what depends on a failed object, and leaves it shown."""
    for analysis in obj.InList:
        if hasattr(getattr(analysis, "Proxy", None), "drop_if_stale"):
            analysis.Proxy.drop_if_stale(analysis)
