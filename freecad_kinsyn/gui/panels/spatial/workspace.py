"""The panels of the objects that show the workspace at one orientation."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any, ClassVar

import numpy as np

from ....core.analysis.arc_section import ArcSection, cut_sections
from ....core.analysis.query import Query
from ....core.analysis.section import Section
from ....core.analysis.type2 import singular_surface
from ....core.analysis.usable import Inscribed
from ....core.analysis.workspace import TracedPiece, Workspace
from ....core.numerics.solids.boundary import Boundary
from ....core.numerics.solids.mesh import Mesh
from ....core.numerics.solids.tessellation import tessellate
from ....core.values import Floats
from ....features import workspace as workspace_feature
from ....features.base.feature import Values
from ....features.base.fields import Field
from ....features.edges import WorkspaceEdges
from ....features.sections import Sections
from ....features.singular_surface import SingularSurface
from ....features.vertex_spaces import VertexSpaces
from ....files.colours import SINGULAR_COLOUR, WORKSPACE_COLOUR, cause_colour, piece_colour
from ...backdrop import edge_colour
from ...scene.overlay import Overlay
from ...terms import BOUNDARY, SINGULARITY, WORKING_MODE, tooltip
from ...widgets.markup import legend, lines, swatches, table
from ...widgets.task_dialog import stacked
from ...words import area, length, length_unit, tr, volume
from ..base.analysis import AnalysisPanel, OverlayPanel

_MOST_ROWS = 12


class VertexSpacesPanel(AnalysisPanel):
    """The spaces are quick to make, so the preview is the real thing."""

    TITLE = tr("Vertex spaces")
    ICON = "VertexSpaces"
    HELP = "hexapods.md#vertex-spaces"
    FEATURE = VertexSpaces
    FUNCTION = "make_vertex_spaces"
    SUGGESTED: ClassVar[Values] = {"legs": (1,)}  # six inside each other are hard to read

    def build(self) -> None:
        super().build()
        self.row["legs"].set_count(self.leg_count)

    def preview(self) -> str:
        self.obj.Proxy.update(self.obj)
        kinds = ", ".join(dict.fromkeys(self.obj.Kinds))
        return lines(
            tr("Each leg alone lets the tool point go anywhere in one space ({}), less what its limits forbid.", kinds),
            tr("The workspace is what all of them share."),
        )


class WorkspacePanel(OverlayPanel):
    """Previews a sketch while the sliders move, and the traced boundary once they rest. OK makes the solid."""

    TITLE = tr("Workspace")
    ICON = "Workspace"
    HELP = "hexapods.md#workspace"
    FEATURE = workspace_feature.Workspace
    FUNCTION = "make_workspace"

    def arrange(self, fields: list[Field]) -> None:
        self.reserve_lines(4, leading=1)
        ranges = self.rows(each for each in fields if each.group == "Range")
        rest = self.rows(each for each in fields if each.group != "Range")
        self.add_tabs({tr("Workspace"): rest, tr("Range of angles"): ranges}).setTabEnabled(1, self.leg_count == 6)
        self.column.addWidget(self.details)

    def work(self) -> list[Callable[[], Any]]:
        if usable := self.obj.Proxy.usable(self.obj):
            return [usable.preview]
        query, usable = self.obj.Proxy.query(self.obj), self.obj.Proxy.usable(self.obj, anyway=True)
        traced = cache(partial(_ready, query, query.workspace))
        return [partial(_ready, query, query.preview), traced, lambda: (*traced(), usable.unusable_share())]

    def present(self, result: Any, overlay: Overlay) -> str:
        if isinstance(result, Inscribed):
            return self._present_inscribed(result, overlay)
        workspace, warning, *shares = result
        for piece in workspace.pieces:
            overlay.add_mesh(piece.mesh, [cause_colour(cause, piece.mode) for cause in workspace.region.causes])
        overlay.add_lines(_edges_of(workspace))
        modes = [(tr("Mode {}", each.mode), piece_colour(each.mode), volume(each.volume)) for each in workspace.pieces]
        self.details.setText(swatches(modes) if workspace.pieces[0].mode else legend(workspace.shares, self.leg_count))
        self.details.setToolTip(tooltip(WORKING_MODE if workspace.pieces[0].mode else BOUNDARY))
        if not isinstance(workspace.pieces[0], TracedPiece):
            found = tr("Rough preview: about {}.", volume(workspace.volume, 2))
        elif workspace.pieces[1:]:
            found = tr("Preview: {} in {} pieces.", volume(workspace.volume), len(workspace.pieces))
        else:
            found = tr("Preview: {} in one piece.", volume(workspace.volume))
        return lines(found, *map(_unusable_words, shares), tr("OK makes the solid and checks it."), warnings=[warning])

    def _present_inscribed(self, found: Inscribed, overlay: Overlay) -> str:
        for mesh in found.meshes:
            overlay.add_mesh(mesh, list(map(cause_colour, found.causes)))
        self.details.setText(legend(found.shares, self.leg_count))
        advice = tr("OK makes a solid that lies inside it, of triangles unless all its walls are exact.")
        return lines(tr("Preview: about {}.", volume(found.volume, 2)), advice, warnings=found.warnings)


class EdgesPanel(OverlayPanel):
    """Previews the wireframe."""

    TITLE = tr("Workspace edges")
    ICON = "Edges"
    HELP = "analysis.md#edges"
    FEATURE = WorkspaceEdges
    FUNCTION = "make_edges"

    def work(self) -> list[Callable[[], Any]]:
        return [partial(_ready, query := self.obj.Proxy.query(self.obj), query.workspace)]

    def present(self, result: tuple[Workspace, str], overlay: Overlay) -> str:
        overlay.add_lines(_edges_of(result[0]), edge_colour(), 2)
        return lines(tr("Preview of the edges. OK adds them to the document."), warnings=result[1:])


class SectionsPanel(OverlayPanel):
    """Previews the islands, and lists their areas."""

    TITLE = tr("Sections")
    ICON = "Sections"
    HELP = "analysis.md#sections"
    FEATURE = Sections
    FUNCTION = "make_sections"
    SUGGESTED: ClassVar[Values] = {"count": 5, "singularities": True}

    def arrange(self, fields: list[Field]) -> None:
        self.status.setToolTip(tooltip(SINGULARITY))
        planes = [each for each in fields if each.group == "Planes"]
        rest = self.rows(each for each in fields if each not in planes)
        self.add_tabs({tr("Planes"): stacked(self.rows(planes), self.details), tr("Workspace"): rest})

    def work(self) -> list[Callable[[], Any]]:
        *asked, _ = self.obj.Proxy.cache_key(self.obj).values()
        return [partial(cut_sections, *asked)]

    def present(self, result: list[Any], overlay: Overlay) -> str:
        islands = [island for cut in result if isinstance(cut, Section) for island in cut.islands]
        for cut in (each for each in result if isinstance(each, ArcSection)):
            for face, mode in zip(cut.islands, cut.modes, strict=True):
                overlay.add_lines(cut.outline(face, 1e-3 * face.area**0.5), piece_colour(mode), 2.5)
        for island in islands if self.values["output"] == "Faces" else ():
            overlay.add_mesh(tessellate(island), [WORKSPACE_COLOUR])
        overlay.add_lines(_edges(islands), edge_colour(), 2)
        overlay.add_lines(curves := [curve for cut in result for curve in cut.curves], SINGULAR_COLOUR, 3)
        unit = length_unit()[0]
        header = [tr("Level, {}", unit), tr("Area, {}²", unit), tr("Pieces"), tr("Holes")]
        rows = [
            [length(cut.level, False), area(sum(cut.areas), with_unit=False), str(len(cut.islands)), str(cut.holes)]
            for cut in result
        ]
        self.details.setText(table([header, *rows[:_MOST_ROWS], *[["…"]] * (len(rows) > _MOST_ROWS)], range(4)))
        found = (
            tr("On the red curves, locked motors do not hold the platform.")
            if curves
            else tr("No singularity crosses them.")
        )
        return lines(tr("Preview of the sections."), found * self.values["singularities"])


class SingularSurfacePanel(OverlayPanel):
    """Previews a coarser mesh, inside the workspace's edges."""

    TITLE = tr("Singularity surface")
    ICON = "SingularSurface"
    HELP = "analysis.md#singularity-surface"
    FEATURE = SingularSurface
    FUNCTION = "make_singular_surface"
    EXAMPLE = "make_rus", "Bonev"  # a servo platform has no such surface

    def work(self) -> list[Callable[[], Any]]:
        query = self.obj.Proxy.query(self.obj)
        return [lambda: (workspace := query.filled(), singular_surface(workspace, cells=24))]

    def present(self, result: tuple[Workspace, Floats], overlay: Overlay) -> str:
        workspace, corners = result
        overlay.add_lines(_edges_of(workspace), edge_colour())
        if not len(corners):
            return tr(
                "The preview finds no place where locked motors do not hold the platform. OK searches more finely."
            )
        triangles = np.arange(3 * len(corners)).reshape(-1, 3)
        overlay.add_mesh(Mesh(corners.reshape(-1, 3), triangles, 0 * triangles[:, 0]), [SINGULAR_COLOUR], 0)
        return tr("Preview. On the red surface, locked motors do not hold the platform. OK makes a finer mesh.")


def _ready(query: Query, find: Callable[[], Workspace]) -> tuple[Workspace, str]:
    if not (workspace := find()).pieces:
        raise query.empty()
    for piece in workspace.pieces:
        _ = piece.mesh  # made now, and not in the window's thread
    return workspace, "; ".join(filter(None, [query.warning(), *workspace.remarks()]))


def _unusable_words(share: float) -> str:
    if share < 0.005:
        return tr("All or nearly all of it is usable.")
    return tr(
        "<b>About {} % is not usable:</b> it collides, lies beyond a singularity or is cut off from home.",
        round(100 * share),
    )


def _edges(boundaries: list[Boundary]) -> list[Floats]:
    return [edge.curve.points(6) for boundary in boundaries for edge in boundary.edges if not edge.seam]


def _edges_of(workspace: Workspace) -> list[Floats]:
    return _edges([piece.boundary for piece in workspace.pieces if isinstance(piece, TracedPiece)])
