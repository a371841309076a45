"""The panels of the objects that are computed from a mechanism."""

from __future__ import annotations

import math
from concurrent.futures import Future, ThreadPoolExecutor
from typing import ClassVar

import FreeCAD

from ..core.spatial.workspace import Workspace as CoreWorkspace
from ..core.spatial.workspace_query import WorkspaceQuery
from ..features.feature import Values, global_placement
from ..features.follower import Follower
from ..features.rus import Rus
from ..features.vertex_spaces import VertexSpaces
from ..features.workspace import Workspace
from ..jobs.export import WORKSPACE_COLOUR
from .console import Code, call, reference, sentence
from .overlay import MeshOverlay
from .panel import Panel
from .qt import QtCore

_PREVIEWS = ThreadPoolExecutor(max_workers=1)  # the core is numpy, which lets the window go on


class FollowerPanel(Panel):
    """A new object starts at the mechanism's orientation. Without a `mechanism`, the default one is made too."""

    FEATURE: ClassVar[type[Follower]]
    FUNCTION: ClassVar[str]
    SUGGESTED: ClassVar[Values] = {}

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None = None,
        mechanism: FreeCAD.DocumentObject | None = None,
    ) -> None:
        self._mechanism = mechanism
        super().__init__(document, existing)

    def build(self) -> None:
        self.column.addWidget(self.rows(self.obj.Proxy.inputs(self.obj, {})))
        if self.existing is None:
            pose = self.obj.Mechanism.Proxy.values(self.obj.Mechanism)
            self.values |= {angle: pose[angle] for angle in ("azimuth", "tilt", "torsion")} | self.SUGGESTED

    def create(self) -> FreeCAD.DocumentObject:
        mechanism = self._mechanism
        if mechanism is None:
            mechanism = Rus.create(self.document)
            mechanism.Proxy.update(mechanism)
        return self.FEATURE.create_for(mechanism)

    def making(self, changes: Values) -> Code:
        return call(self.FUNCTION, reference(self._mechanism) if self._mechanism else call("make_rus"), **changes)


class VertexSpacesPanel(FollowerPanel):
    """The tori are quick to make, so the preview is the real thing."""

    TITLE = "Vertex spaces"
    ICON = "VertexSpaces"
    FEATURE = VertexSpaces
    FUNCTION = "make_vertex_spaces"
    SUGGESTED: ClassVar[Values] = {"legs": (1,)}  # six inside each other are hard to read

    def preview(self) -> str:
        self.obj.Proxy.update(self.obj)
        kinds = " and ".join(dict.fromkeys(self.obj.Kinds))
        return (
            f"Each leg alone lets the tool point go anywhere in a {kinds} torus. The workspace is what all six share."
        )


class WorkspacePanel(FollowerPanel):
    """Previews the core's mesh. OK makes the solid."""

    TITLE = "Workspace"
    ICON = "Workspace"
    FEATURE = Workspace
    FUNCTION = "make_workspace"
    SUGGESTED: ClassVar[Values] = {"around_home": True}

    _overlay: MeshOverlay | None = None
    _query: WorkspaceQuery | None = None
    _answer: Future[CoreWorkspace]

    def build(self) -> None:
        super().build()
        self._waiting = QtCore.QTimer()
        self._waiting.setInterval(40)
        self._waiting.timeout.connect(self._collect)

    def preview(self) -> str:
        if (query := self.obj.Proxy.query(self.obj)) != self._query:
            self.end_preview()
            self.obj.Proxy.drop_if_stale(self.obj)
            self._query, self._answer = query, _PREVIEWS.submit(query.answer)
            self._waiting.start()
        if not self._answer.done():
            return "Measuring…"
        workspace = self._answer.result()
        if not workspace.pieces:
            raise query.empty()
        if self._overlay is None and self.obj.Shape.isNull():
            where = global_placement(self.obj.Mechanism)
            self._overlay = MeshOverlay(
                self.document, (each.mesh for each in workspace.pieces), where, WORKSPACE_COLOUR
            )
        decimals = 3 - math.floor(math.log10(workspace.volume))  # four figures, which the core is good for
        volume = f"{round(workspace.volume, decimals):,.{max(decimals, 0)}f}".replace(",", "&#8239;")
        count, warning = len(workspace.pieces), query.warning()
        found = f"Preview: {volume}&nbsp;mm³ in {count} piece{'s' * (count > 1)}."
        return f"{found} {sentence(warning) if warning else 'OK makes the solid and checks it.'}"

    def end_preview(self) -> None:
        self._waiting.stop()
        if self._query is not None:
            self._answer.cancel()
        if self._overlay is not None:
            self._overlay.remove()
        self._overlay = self._query = None

    def _collect(self) -> None:
        if self._answer.done():
            self._waiting.stop()
            self.refresh()
