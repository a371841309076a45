"""A panel that previews nothing."""

from __future__ import annotations

from abc import abstractmethod

import FreeCAD

from ...core.errors import KinSynError
from ..console import Code, run
from ..words import sentence
from .task_dialog import TaskDialog


class CallDialog(TaskDialog):
    """OK runs its `source` as one undo step, or says why that fails."""

    @abstractmethod
    def source(self) -> Code:
        """Return the call of the macro API."""

    def show_dialog(self) -> None:
        FreeCAD.addDocumentObserver(self)
        super().show_dialog()

    def abandon(self) -> None:
        FreeCAD.removeDocumentObserver(self)

    # FreeCAD calls the methods below.

    def accept(self) -> bool:
        try:
            run(self.document, self.TITLE, self.source())
        except KinSynError as error:
            self.say(sentence(error), problem=True)
            self.messages.scroll_into_view()
            return False
        return self.reject()

    def reject(self) -> bool:
        self.abandon()
        return True
