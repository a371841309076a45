"""What all of KinSyn's document objects share."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import astuple, is_dataclass
from typing import Any, ClassVar

import FreeCAD

from ..core.errors import InputError, KinSynError
from ..core.values import Triple, as_text, unknown_name
from .fields import Field, Kind, Role

SCHEMA = 1
"""The version of the properties that documents are saved with."""

Values = dict[str, Any]
"""Plain values by macro keyword."""

Solid = tuple[str, FreeCAD.DocumentObject, int, Triple]
"""For export: a name, the object that holds the solid, its index in that object's shape, and a colour."""

_COMMON = (
    Field("Schema", Kind.INTEGER, "Internal", "The version of these properties", SCHEMA, Role.INTERNAL),
    Field("BuiltFrom", Kind.TEXT, "Internal", "A digest of the inputs that the shapes show", role=Role.INTERNAL),
)


class Stateless:
    """A proxy that saves nothing with its document, because all its state is in properties."""

    def dumps(self) -> None:
        """Save nothing."""

    def loads(self, state: object) -> None:
        """Restore nothing."""

    __getstate__, __setstate__ = dumps, loads  # FreeCAD 0.20 calls these


class Feature(Stateless, ABC):
    """The proxy of a document object whose properties come from a table.

    Attributes
    ----------
    error
        Why the last update failed, if it did. FreeCAD keeps only the text.
    """

    NAME: ClassVar[str]
    FIELDS: ClassVar[tuple[Field, ...]]
    error: Exception | None = None

    @classmethod
    def create(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        """Add an object with default inputs to a document, without computing it."""
        obj = cls.add_object(document)
        obj.Proxy = proxy = cls()
        proxy.onDocumentRestored(obj)
        return obj

    @classmethod
    def add_object(cls, document: FreeCAD.Document) -> FreeCAD.DocumentObject:
        """Add the bare object, without a proxy or properties."""
        return document.addObject("Part::FeaturePython", cls.NAME)

    @abstractmethod
    def build(self, obj: FreeCAD.DocumentObject) -> None:
        """Make the shapes and results from the inputs."""

    @abstractmethod
    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        """Take away shapes and results that no longer follow from the inputs."""

    @abstractmethod
    def solids(self, obj: FreeCAD.DocumentObject) -> list[Solid]:
        """List what an export writes."""

    def values(self, obj: FreeCAD.DocumentObject) -> Values:
        """Return every field's value."""
        return {field.keyword: field.read(obj) for field in self.FIELDS}

    def store(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """Write trusted values."""
        for field in self.FIELDS:
            if field.keyword in values:
                field.write(obj, values[field.keyword])

    def inputs(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> list[Field]:
        """Return the fields that the user may set, once some choices are changed."""
        choices = {f.name: f.checked(changes.get(f.keyword, f.read(obj))) for f in self.FIELDS if f.choices}
        settable = (field for field in self.FIELDS if field.role is Role.INPUT and field.kind is not Kind.LINK)
        return [field for field in settable if not field.only_if or choices[field.only_if[0]] == field.only_if[1]]

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """Set inputs from a caller's values: all of them or, if one is bad, none."""
        inputs = {field.keyword: field for field in self.inputs(obj, values)}
        for field in self.FIELDS:
            if field.keyword in values and field.keyword not in inputs and field.only_if:
                choice, needed = field.only_if
                raise InputError(f"{field.keyword}: applies only with {choice.lower()}={needed!r}")
        for keyword in values:
            if keyword not in (*inputs, "label"):
                raise unknown_name("keyword", keyword, (*inputs, "label"))
        checked = {key: inputs[key].checked(value) for key, value in values.items() if key != "label"}
        if "label" in values:
            obj.Label = as_text(values["label"], "label")
        for keyword in checked:
            for path in inputs[keyword].expressions(obj):  # it would undo the value on the next recompute
                obj.setExpression(path, None)
        self.store(obj, checked)

    def update(self, obj: FreeCAD.DocumentObject) -> None:
        """Build, and on failure leave no shape that passes for a good one."""
        self.error = None
        try:
            if obj.Schema > SCHEMA:
                raise InputError(f"{obj.Label} was saved by a newer KinSyn; update KinSyn to change it")
            self.build(obj)
        except Exception as error:
            self.error = error
            if obj.Schema <= SCHEMA:
                self.clear(obj)
            raise

    # FreeCAD calls the methods below.

    def execute(self, obj: FreeCAD.DocumentObject) -> None:
        try:
            self.update(obj)
        except KinSynError as error:
            raise error.with_traceback(None) from None  # FreeCAD prints it, and the message says all

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        for field in (*_COMMON, *self.FIELDS):
            field.add_to(obj)
        if FreeCAD.GuiUp:
            from ..gui.views import dress

            dress(obj)


def proxy_of(obj: Any, kind: type[Any] = Feature, name: str = "an object made by KinSyn") -> Any:
    """Return a document object's proxy, which must be of a kind."""
    try:
        proxy, label = getattr(obj, "Proxy", None), getattr(obj, "Label", obj)
    except ReferenceError:
        raise InputError(f"expected {name}, got one that has been deleted") from None
    if not isinstance(proxy, kind):
        raise InputError(f"expected {name}, got {label!r}")
    return proxy


def outer_placement(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return where the containers around an object put the frame that its own placement is in."""
    container = obj.getParentGeoFeatureGroup()
    return global_placement(container) if container else FreeCAD.Placement()


def global_placement(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return where an object is in its document."""
    return outer_placement(obj) * obj.Placement


def digest(*values: Any) -> str:
    """Return a fingerprint of plain values and dataclasses that survives the rounding of saving a document."""

    def rounded(value: Any) -> Any:
        if is_dataclass(value) and not isinstance(value, type):
            return rounded(astuple(value))
        if isinstance(value, tuple):
            return tuple(map(rounded, value))
        return round(value, 9) + 0.0 if isinstance(value, float) else value

    return hashlib.sha256(repr(rounded(values)).encode()).hexdigest()[:24]
