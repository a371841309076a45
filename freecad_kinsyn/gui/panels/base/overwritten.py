"""The real values of the properties that a preview has overwritten."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ....features.base.feature import Stateless
from .addresses import EXPRESSIONS, Address


class Overwritten:
    """Keeps a property's value from before its first change, and whether its object was up to date then."""

    def __init__(self, document: FreeCAD.Document) -> None:
        self._document = document
        self._values: dict[Address, Any] = {}
        self._was_current: dict[str, bool] = {}

    def keep(self, address: Address) -> None:
        """Note a property that is about to be overwritten."""
        if address in self._values or address.holder(self._document) is None:
            return
        self._values[address] = address.read(self._document)
        obj = self._document.getObject(address.name)
        for each in (obj, *obj.InListRecursive):  # a change also marks the groups around an object
            self._was_current.setdefault(each.Name, "Touched" not in each.State)

    def release(self, address: Address) -> Any:
        """Let a property keep the value that it is given, and return its real one if it has been overwritten."""
        return self._values.pop(address, None)

    def forget(self, name: str) -> None:
        """Release every property of an object."""
        self._values = {address: value for address, value in self._values.items() if address.name != name}

    def ties(self) -> dict[Address, Any]:
        """Return what the overwritten links and lists of expressions hold now."""
        present = (each for each in self._values if each.holder(self._document) is not None)
        tied = (each for each in present if each.property == EXPRESSIONS or each.is_link(self._document))
        return {each: each.read(self._document) for each in tied}

    def restore(self) -> None:
        """Give every property its value back, and take the marks off the objects that were up to date."""
        # A view provider colours its object afresh when BuiltFrom changes, and needs the shape and results for that.
        last_first = reversed(self._values)
        for address in sorted(last_first, key=lambda each: (each.in_view, each.property == "BuiltFrom")):
            address.write(self._document, self._values[address])
        for view in {address.holder(self._document) for address in self._values if address.in_view}:
            if isinstance(getattr(view, "Proxy", None), Stateless):  # one of ours
                view.Proxy.restore(view)
        for name, was_current in self._was_current.items():
            if was_current and (obj := self._document.getObject(name)):
                obj.purgeTouched()
        self._values, self._was_current = {}, {}
