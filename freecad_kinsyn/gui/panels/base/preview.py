"""What a panel does to its document to show a preview, and how all that is taken back."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import FreeCAD

from ...transactions import commit, is_recording, unrecorded
from .addresses import EXPRESSIONS, Address
from .overwritten import Overwritten
from .stand_ins import StandIns
from .view_watcher import ViewWatcher

_Expressions = list[tuple[str, str]]


class _Rebound(NamedTuple):
    """An object's expressions as the user `found` them, and the `real` ones if those were the preview's."""

    found: _Expressions
    real: _Expressions | None


def _changed_alike(expressions: _Expressions, before: _Expressions, after: _Expressions) -> _Expressions:
    """Return some expressions with the changes that lead from one list of them to another."""
    changed = {path for path, _ in {*before} ^ {*after}}
    return [each for each in expressions if each[0] not in changed] + [each for each in after if each[0] in changed]


class Preview:
    """Notes the objects that a panel adds and the properties that it sets, all outside any transaction.

    A change is the panel's if one of the panel's methods makes it, and otherwise the user's. Just before a change of
    the user's, the preview is *lifted*: every property gets its real value back, and the added objects let go of the
    rest of the document. So the user's undo steps hold nothing of the preview. The panel hears of that through
    `interrupted`, and calls `resume` once the user has finished.

    Attributes
    ----------
    is_lifted
    edited
        The properties that the user has set since it was lifted.
    deleted
        The names of the objects that the user has deleted since then.
    """

    def __init__(self, panel: object, document: FreeCAD.Document, interrupted: Callable[[], None]) -> None:
        self._panel, self._document, self._interrupted = panel, document, interrupted
        self._overwritten, self._stand_ins = Overwritten(document), StandIns(document)
        self._views = ViewWatcher(self._before_view_changes)
        self._ties: dict[Address, Any] = {}  # the preview's links and expressions, while it is lifted
        self._rebound: dict[Address, _Rebound] = {}
        self._name = ""  # of the object that is previewed on
        self._is_cut_off = self._is_deaf = self.is_lifted = False
        self.edited: set[Address] = set()
        self.deleted: set[str] = set()

    def begin(self, create: Callable[[], FreeCAD.DocumentObject]) -> FreeCAD.DocumentObject:
        """Start to observe, and return the object to preview on, which `create` may add."""
        commit(self._document)
        former_names, self._stand_ins.names = self._stand_ins.names, []
        FreeCAD.addDocumentObserver(self)
        try:
            obj = create()
        except BaseException:
            self.end()
            raise
        self._views.start()
        if (former := Address(self._name, EXPRESSIONS)) in self._ties:  # made again, it may have got another name
            self._ties[Address(obj.Name, EXPRESSIONS)] = self._ties.pop(former)
        self._name = obj.Name
        self._stand_ins.hand_over(former_names, self._stand_ins.objects)
        self.resume()
        return obj

    def resume(self) -> None:
        """Close the user's transaction, and give the preview its links and expressions back."""
        commit(self._document)
        self._merge_expressions()
        for address, value in self._ties.items():
            if address.property == EXPRESSIONS or address not in self.edited:
                address.write(self._document, value)
        with self._deaf():
            self._stand_ins.leave_history()
        for obj in self._stand_ins.objects:
            if obj.ExpressionEngine and obj.Name != self._name:  # the panel sees to its own
                obj.recompute()
        self._ties, self.edited, self.deleted = {}, set(), set()
        self._is_cut_off = self.is_lifted = False

    def end(self) -> None:
        """Leave the document with the user's changes, and none of the panel's."""
        self.resume()
        self.abandon()
        self._ties = self._overwritten.ties() | self._stand_ins.ties()
        self._overwritten.restore()
        for name in self._stand_ins.names:  # or FreeCAD 26.3 would crash at the next change of what they refer to
            Address(name, EXPRESSIONS).write(self._document, [])
        self._stand_ins.remove()

    def abandon(self) -> None:
        """Stop observing, and leave the document alone."""
        FreeCAD.removeDocumentObserver(self)
        self._views.stop()

    def lift_expressions(self) -> None:
        """Lift the preview if it has changed a real object's expressions, which the user may be about to edit."""
        if any(address.property == EXPRESSIONS for address in self._overwritten.ties()):
            self._lift(cut_off=False)

    def hand_over(self, made: Sequence[FreeCAD.DocumentObject]) -> bool:
        """Give what OK has made the user's edits of the added objects, and tell whether there were any."""
        return self._stand_ins.hand_over(self._stand_ins.names, made)

    def _merge_expressions(self) -> None:
        """Give the real expressions and the preview's the changes that the user has made to an object's."""
        for address, (found, real) in self._rebound.items():
            if address.holder(self._document) is None:
                continue
            left = address.read(self._document)
            if real is not None:
                with self._deaf():
                    address.write(self._document, _changed_alike(real, found, left))
                self._ties[address] = left
            elif address in self._ties:
                self._ties[address] = _changed_alike(self._ties[address], found, left)
        self._rebound = {}

    def _before_users_expression(self, address: Address) -> None:
        """Leave that list of expressions as it is, because FreeCAD may be holding the entry that is to go."""
        real = None if self._document.Transacting else self._overwritten.release(address)
        self._before_users_change(address.name)
        self._rebound.setdefault(address, _Rebound(address.read(self._document), real))

    def _is_by_panel(self) -> bool:
        return any(frame.f_locals.get("self") is self._panel for frame, _ in traceback.walk_stack(None))

    @contextmanager
    def _deaf(self) -> Iterator[None]:
        self._is_deaf = True
        try:
            yield
        finally:
            self._is_deaf = False

    def _concerns(self, document: FreeCAD.Document) -> bool:
        return not self._is_deaf and document == self._document

    def _lift(self, cut_off: bool) -> None:
        """Restore the real values. To `cut_off` the added objects keeps a change to any other from reaching them."""

        def restore() -> None:
            self._ties |= self._overwritten.ties()
            self._overwritten.restore()
            if cut_off:
                self._ties |= (ties := self._stand_ins.ties())
                for address in ties:
                    address.empty(self._document)
            for obj in self._stand_ins.objects:
                obj.purgeTouched()

        if not self.is_lifted or (cut_off and not self._is_cut_off):
            self.is_lifted, self._is_cut_off = True, cut_off
            self._interrupted()
            with self._deaf():
                unrecorded(self._document, restore)

    def _before_users_change(self, name: str) -> None:
        self._lift(cut_off=name not in self._stand_ins.names)
        is_consequence = self._document.Recomputing and name not in self._stand_ins.names
        if not is_consequence and (is_recording(self._document) or self._document.Transacting):
            self._stand_ins.note_change(name)

    def _before_change(self, address: Address) -> None:
        is_added = address.name in self._stand_ins.names
        if self._is_by_panel():
            if not is_added:
                self._overwritten.keep(address)
            return
        if address.in_view and not is_recording(self._document):  # it reaches no undo step and no other object
            self._overwritten.release(address)
        elif address.property == EXPRESSIONS:
            self._before_users_expression(address)
        else:
            self._before_users_change(address.name)
        if not self._document.Recomputing:
            self.edited.add(address)
            if is_added:
                self._stand_ins.note_edit(address)

    def _before_view_changes(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if self._concerns(obj.Document):
            self._before_change(Address(obj.Name, name, in_view=True))

    # FreeCAD calls the methods below.

    def slotBeforeChangeObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if self._concerns(obj.Document):
            self._before_change(Address(obj.Name, name))

    def slotCreatedObject(self, obj: FreeCAD.DocumentObject) -> None:
        if not self._concerns(obj.Document):
            return
        if self._is_by_panel():
            self._overwritten.forget(obj.Name)
            self._stand_ins.names.append(obj.Name)
        else:
            self._before_users_change(obj.Name)

    def slotDeletedObject(self, obj: FreeCAD.DocumentObject) -> None:
        if self._concerns(obj.Document) and not self._is_by_panel():
            self.deleted.add(obj.Name)
            self._before_users_change(obj.Name)

    def slotBeforeRecomputeDocument(self, document: FreeCAD.Document) -> None:
        if self._concerns(document) and not self._is_by_panel():
            self._lift(cut_off=False)
            if self._rebound:
                unrecorded(self._document, self._merge_expressions)
            for obj in self._stand_ins.objects:
                obj.purgeTouched()

    def slotCommitTransaction(self, document: FreeCAD.Document) -> None:
        if self._concerns(document):
            self._stand_ins.close_step(is_new=True)

    def slotAbortTransaction(self, document: FreeCAD.Document) -> None:
        if self._concerns(document):
            self._stand_ins.abort_step()

    def slotUndoDocument(self, document: FreeCAD.Document) -> None:
        if self._concerns(document):
            self._stand_ins.close_step(is_new=False)

    slotRedoDocument = slotUndoDocument
