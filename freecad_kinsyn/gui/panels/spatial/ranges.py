"""The panels of the objects that show what the platform can do at one position."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ....core.analysis.orientation import Orientations, OrientationSpace
from ....core.numerics.solids.mesh import Mesh
from ....features.base.feature import Values
from ....features.base.fields import Field
from ....features.base.spatial_analysis import freedoms_of
from ....features.data_sheet import SHOWN, DataSheet, figure_title
from ....features.orientation import OrientationWorkspace, projection_plot
from ....files.colours import cause_colour
from ...scene.overlay import Overlay
from ...terms import BOUNDARY, tooltip
from ...widgets.markup import legend, table
from ...widgets.plot_view import PlotView
from ...widgets.task_dialog import stacked
from ...words import joint_value, length, tr
from ..base.analysis import AnalysisPanel, OverlayPanel


class OrientationPanel(OverlayPanel):
    """Previews the mesh, beside its projection."""

    TITLE = tr("Orientation workspace")
    ICON = "OrientationWorkspace"
    HELP = "analysis.md#orientation-workspace"
    FEATURE = OrientationWorkspace
    FUNCTION = "make_orientation_workspace"

    def arrange(self, fields: list[Field]) -> None:
        self._plot = PlotView(290)
        self.details.setToolTip(tooltip(BOUNDARY))
        self.add_tabs({tr("Results"): stacked(self.details, self._plot), tr("Options"): self.rows(fields)})

    def work(self) -> list[Callable[[], Any]]:
        self._plot.draw(None)
        orientations = Orientations(self.obj.Proxy.design(self.obj), self.obj.Proxy.position(self.obj))
        return [partial(orientations.space, self.obj.AroundLevel)]

    def present(self, result: OrientationSpace, overlay: Overlay) -> str:
        degree, orientations = self.values["scale"] or result.handy_scale, result.orientations
        for mesh in (piece.mesh for piece in result.pieces):
            points = orientations.position + degree * np.degrees(mesh.points)
            overlay.add_mesh(Mesh(points, mesh.triangles, mesh.walls), list(map(cause_colour, orientations.causes)))
        self.details.setText(legend(result.shares, self.leg_count))
        self._plot.draw(projection_plot(np.degrees(result.projection).tolist()))
        return tr(
            "Preview. Outwards is tilt in that direction, and upwards is twist (torsion), at {} a degree.",
            length(degree),
        )


class DataSheetPanel(AnalysisPanel):
    """The figures, and the tilt in each azimuth."""

    TITLE = tr("Data sheet")
    ICON = "DataSheet"
    HELP = "analysis.md#data-sheet"
    FEATURE = DataSheet
    FUNCTION = "make_data_sheet"
    SUGGESTED: ClassVar[Values] = {"offset": (0.0, 0.0, 0.0), "stop_at_collisions": True}

    def arrange(self, fields: list[Field]) -> None:
        self._plot = PlotView(330)
        pages = {tr("Ranges"): stacked(self.rows(fields), self.details), tr("Tilt"): stacked(self._plot)}
        self._tilts = freedoms_of(self.obj.Mechanism).has("roll")
        self.add_tabs(pages).setTabEnabled(1, self._tilts)

    def preview(self) -> str:
        self.details.clear()
        self._plot.draw(None)
        self.obj.Proxy.update(self.obj)
        figures = {row[0]: row for row in self.obj.Proxy.table(self.obj)[1]}
        rows = [figures[title] for title in map(figure_title, SHOWN) if title in figures]
        cells = (
            [name.replace(" ", "&nbsp;"), f"{joint_value(value, unit == 'mm')}&nbsp;", cause]
            for name, value, unit, cause in rows
        )
        self.details.setText(table(cells, [1]))
        self._plot.draw(self.obj.Proxy.plot(self.obj) if self._tilts else None)
        return tr("How far the level platform can move, one coordinate at a time, and what stops it.")
