"""The objects that a panel adds for its preview. They stand in for those that OK will make."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from typing import Any

import FreeCAD

from ...transactions import forget_steps, undo_step
from ...words import tr
from .addresses import EXPRESSIONS, Address


class StandIns:
    """No undo step may hold one of them, because it would bring the preview back, or crash FreeCAD.

    So a step in which the user has only edited them is taken off the undo list. The edit stays, and is handed on to
    the objects that take their place.

    Attributes
    ----------
    names
        In the order in which they were added.
    """

    def __init__(self, document: FreeCAD.Document) -> None:
        self._document = document
        self.names: list[str] = []
        self._edits: dict[Address, Any] = {}
        self._kinds: dict[str, tuple[str, str]] = {}
        self._step: set[str] = set()  # the objects that the open transaction has changed
        self._own_steps = 0  # how many of the last undo steps have changed stand-ins alone
        self._is_in_history = False

    @property
    def objects(self) -> list[FreeCAD.DocumentObject]:
        """Those that the user has not deleted."""
        return [obj for obj in map(self._document.getObject, self.names) if obj is not None]

    def ties(self) -> dict[Address, Any]:
        """Return the links and expressions through which a change to another object would reach them."""
        ties = {}
        for obj in self.objects:
            for address in (Address(obj.Name, name) for name in obj.PropertiesList):
                if address.property == EXPRESSIONS and obj.ExpressionEngine:
                    ties[address] = obj.ExpressionEngine
                elif self._linked(address) - {*self.names}:
                    ties[address] = address.read(self._document)
        return ties

    def note_change(self, name: str) -> None:
        """Hear that the open transaction is about to record a change to any object."""
        self._step.add(name)

    def note_edit(self, address: Address) -> None:
        """Hear that the user is about to set one of their properties."""
        self._edits[address] = None

    def close_step(self, is_new: bool) -> None:
        """Hear that a transaction has been committed as a new step, or else that a step has been undone or redone."""
        step, self._step = self._step, set()
        if is_new and step and step.issubset(self.names):
            self._own_steps += 1
            return
        is_linked = any(other.Name in step for obj in self.objects for other in obj.InList)
        self._is_in_history |= bool(self._own_steps) or is_linked or not step.isdisjoint(self.names)
        self._own_steps = 0

    def abort_step(self) -> None:
        """Hear that a transaction has been aborted."""
        self._step = set()

    def leave_history(self) -> None:
        """Take the steps that have only edited them off the undo list, and keep the edits."""
        self._read_edits()
        if self._own_steps:
            forget_steps(self._document, self._own_steps)
            self._own_steps = 0
            self._write_edits()

    def remove(self) -> None:
        """Take them out of the document. That takes an undo step only if one of the user's steps holds them."""
        with undo_step(self._document, tr("Remove the preview")) if self._is_in_history else nullcontext():
            for obj in reversed(self.objects):
                self._document.removeObject(obj.Name)
        self._is_in_history = False

    def hand_over(self, former_names: Sequence[str], successors: Sequence[FreeCAD.DocumentObject]) -> bool:
        """Repeat the user's edits on the objects that were made in their place, and tell whether there were any."""
        waiting = {obj.Name: _kind(obj) for obj in successors}
        names = {}
        for former in former_names:
            if match := next((name for name, kind in waiting.items() if kind == self._kinds.get(former)), None):
                names[former] = match
                del waiting[match]
        self._edits = {
            key._replace(name=names[key.name]): value for key, value in self._edits.items() if key.name in names
        }
        self._write_edits()
        return bool(self._edits)

    def _read_edits(self) -> None:
        self._kinds |= {obj.Name: _kind(obj) for obj in self.objects}
        kept = (each for each in self._edits if each.holder(self._document) and not self._linked(each) & {*self.names})
        self._edits = {each: each.read(self._document) for each in kept}

    def _linked(self, address: Address) -> set[str]:
        return {obj.Name for obj in address.linked(self._document)}

    def _write_edits(self) -> None:
        for address, value in self._edits.items():
            address.write(self._document, value)


def _kind(obj: FreeCAD.DocumentObject) -> tuple[str, str]:
    """Return what an object has in common with its successor. A linkage's links come and go as it is previewed."""
    return obj.TypeId, getattr(obj, "LinkName", "")
