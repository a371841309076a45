"""What the panels of the objects that are computed from a mechanism share."""

from __future__ import annotations

import time
from abc import abstractmethod
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, ClassVar

import FreeCAD

from ....core.errors import KinSynError
from ....features.base.analysis import Analysis
from ....features.base.feature import Values
from ....features.base.fields import Field, Kind, Role
from ....features.base.machine import Machine
from ....features.base.oriented import LEVEL
from ....features.base.placing import global_placement
from ....features.base.spatial_analysis import freedoms_of
from ....features.catalogue import MACHINES
from ...console import Code, call, reference
from ...garbage import collect_here_until
from ...preferences import AROUND_HOME, METHOD, preference
from ...qt import QtCore
from ...scene.overlay import Overlay
from ...selection import active_document, chosen_mechanism
from ...words import tr
from .panel import Panel

# The core is numpy, which lets the window go on. A refinement that is no longer wanted may still be running in one.
_PREVIEWS = ThreadPoolExecutor(max_workers=2)


def _in_background(work: Callable[[], Any]) -> Future[Any]:
    started: list[Future[Any]] = []
    collect_here_until(lambda: all(each.done() for each in started))
    started.append(_PREVIEWS.submit(work))
    return started[0]


class AnalysisPanel(Panel):
    """A new object starts at the mechanism's pose. Without a `mechanism`, the `EXAMPLE` call makes one."""

    FEATURE: ClassVar[type[Analysis]]
    FUNCTION: ClassVar[str]
    SUGGESTED: ClassVar[Values] = {}
    EXAMPLE: ClassVar[tuple[str, str]] = "make_rus", MACHINES[0].FAMILY.presets[0].name

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None = None,
        mechanism: FreeCAD.DocumentObject | None = None,
    ) -> None:
        self._mechanism = mechanism
        super().__init__(document, existing)

    @classmethod
    def open_new(cls) -> None:
        cls(active_document(), mechanism=chosen_mechanism(cls.FEATURE.OF, cls.FEATURE.suits)).open_panel()

    def build(self) -> None:
        inputs = (each for each in self.FEATURE.FIELDS if each.role is Role.INPUT)
        self.arrange([each for each in inputs if each.kind not in (Kind.LINK, Kind.LINKS)])
        if self.existing is None:
            pose = self.obj.Mechanism.Proxy.values(self.obj.Mechanism)
            self.values |= {key: pose[key] for key in ("offset", "angles", *LEVEL) if key in self.row and key in pose}
            self.values |= self.suggested()

    @property
    def leg_count(self) -> int:
        """That of a spatial machine."""
        return freedoms_of(self.obj.Mechanism).count

    def change(self, keyword: str, value: Any) -> None:
        if keyword == "angles":  # the other angles start from the orientation on show
            self.refresh()
            self.values |= {key: each for key, each in self.obj.Proxy.values(self.obj).items() if key in LEVEL}
            self.update({keyword: value})
        else:
            super().change(keyword, value)

    def arrange(self, fields: list[Field]) -> None:
        """Add the rows of the inputs, and whatever shows the results."""
        self.column.addWidget(self.rows(fields))
        self.column.addWidget(self.details)

    def suggested(self) -> Values:
        """Return the values that a new object starts with in the panel. All of a Rotobot's modes are worth a look."""
        preferred = {field.keyword: preference(field) for field in (METHOD, AROUND_HOME) if field.keyword in self.row}
        in_all_modes = AROUND_HOME.keyword in preferred and "slivers" not in self.obj.Mechanism.Proxy.NOT_OPTIONS
        return self.SUGGESTED | preferred | ({"around_home": False} if in_all_modes else {})

    def create(self) -> FreeCAD.DocumentObject:
        mechanism = self._mechanism
        if mechanism is None:
            kind = MACHINES[0] if issubclass(Machine, self.FEATURE.OF) else self.FEATURE.OF
            mechanism = kind.create_with(self.document, kind.start_values(self.EXAMPLE[1]))
            mechanism.Proxy.update(mechanism)
        return self.FEATURE.create_for(mechanism)

    def making(self, changes: Values, *arguments: Any) -> Code:
        mechanism = reference(self._mechanism) if self._mechanism else call(*self.EXAMPLE)
        return call(self.FUNCTION, mechanism, *arguments, **changes)


class OverlayPanel(AnalysisPanel):
    """Works its preview out in a thread and draws it as an overlay, so that sliders never stick. OK makes the object.

    The last overlay stays until the next is ready, and edits made meanwhile are answered as one.
    """

    _overlay: Overlay | None = None
    _pending: tuple[object, Future[Any]] | None = None
    _shown: object = None
    _outcome: str | KinSynError = ""

    @abstractmethod
    def work(self) -> list[Callable[[], Any]]:
        """Return what works out the preview, then what refines it at rest. None may touch the document."""

    @abstractmethod
    def present(self, result: Any, overlay: Overlay) -> str:
        """Draw what one of those returned, and describe it."""

    def build(self) -> None:
        super().build()
        self._stages: list[Callable[[], Any]] = []
        self._waiting, self._rested = QtCore.QTimer(), 0.0
        self._waiting.setInterval(15)
        self._waiting.timeout.connect(self._collect)

    def preview(self) -> str:
        if (key := self.obj.Proxy.cache_key(self.obj)) != self._shown:
            self.obj.Proxy.drop_if_stale(self.obj)
            if self._pending is None or self._pending[0] == self._shown:  # which only refines the last preview
                self._stages = self.work()
                self._pending = key, _in_background(self._stages.pop(0))
            self._waiting.start()
            return tr("Working out the preview…")
        if isinstance(self._outcome, KinSynError):
            raise self._outcome
        return self._outcome

    def end_preview(self) -> None:
        self._waiting.stop()
        if self._pending is not None:
            self._pending[1].cancel()
        if self._overlay is not None:
            self._overlay.remove()
        self._overlay = self._pending = self._shown = None

    def _collect(self) -> None:
        if self._pending is None:
            if not self._stages:
                self._waiting.stop()
            elif time.monotonic() > self._rested:
                self._pending = self._shown, _in_background(self._stages.pop(0))
        elif self._pending[1].done():
            self._show(*self._pending)

    def _show(self, key: object, future: Future[Any]) -> None:
        self.end_preview()
        self._shown, self._overlay = key, Overlay(self.document, global_placement(self.obj.Mechanism))
        try:
            self._outcome = self.present(future.result(), self._overlay)
            self._overlay.add_caption(tr("PREVIEW"))
        except KinSynError as error:
            self._outcome, self._stages = error, []
            self.details.clear()
        if self.obj.BuiltFrom or isinstance(self._outcome, KinSynError):  # the real thing is on show, or nothing is
            self._overlay.remove()
        self._rested = time.monotonic() + 0.3
        self._waiting.start()
        self.refresh()
