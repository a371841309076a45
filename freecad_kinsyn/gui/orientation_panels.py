"""The panels of the objects that show what the platform can do at one position."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ..core.numerics.mesh import Mesh
from ..core.spatial.orientation import Orientations, OrientationSpace
from ..features.data_sheet import DataSheet
from ..features.feature import Values
from ..features.orientation import OrientationWorkspace, projection_plot
from ..jobs.colours import cause_colour
from .follower_panels import FollowerPanel, OverlayPanel
from .markup import legend, table
from .overlay import Overlay
from .plot_view import PlotView


class OrientationPanel(OverlayPanel):
    """Previews the mesh, beside its projection."""

    TITLE = "Orientation workspace"
    ICON = "OrientationWorkspace"
    FEATURE = OrientationWorkspace
    FUNCTION = "make_orientation_workspace"

    def build(self) -> None:
        super().build()
        self._plot = PlotView(250)
        self.column.addWidget(self._plot)

    def work(self) -> list[Callable[[], Any]]:
        self._plot.draw(None)
        orientations = Orientations(self.obj.Proxy.design(self.obj), self.obj.Proxy.position(self.obj))
        return [partial(orientations.space, self.obj.AroundLevel)]

    def present(self, result: OrientationSpace, overlay: Overlay) -> str:
        degree, orientations = self.values["scale"] or result.handy_scale, result.orientations
        for mesh in (piece.mesh for piece in result.pieces):
            points = orientations.position + degree * np.degrees(mesh.points)
            overlay.add_mesh(Mesh(points, mesh.triangles, mesh.walls), list(map(cause_colour, orientations.causes)))
        self.details.setText(legend(result.shares))
        self._plot.draw(projection_plot(np.degrees(result.projection).tolist()))
        return (
            f"Preview. Tilt runs outwards in its azimuth, and torsion upwards, at {degree:g}&nbsp;mm for each degree."
        )


class DataSheetPanel(FollowerPanel):
    """The figures, and the tilt in each azimuth."""

    TITLE = "Data sheet"
    ICON = "DataSheet"
    FEATURE = DataSheet
    FUNCTION = "make_data_sheet"
    SUGGESTED: ClassVar[Values] = {"offset": (0.0, 0.0, 0.0)}

    def build(self) -> None:
        super().build()
        self._plot = PlotView(240)
        self.column.addWidget(self._plot)

    def preview(self) -> str:
        self.details.clear()
        self._plot.draw(None)
        self.obj.Proxy.update(self.obj)
        rows = self.obj.Proxy.table(self.obj)[1]
        cells = (
            [name, f"{value:.2f}{'°' if unit == 'deg' else '&nbsp;mm'}&nbsp;", cause]
            for name, value, unit, cause in rows
        )
        self.details.setText(table([[cell.replace(" ", "&nbsp;") for cell in row] for row in cells], [1]))
        self._plot.draw(self.obj.Proxy.plot(self.obj))
        return "How far the level platform can move, one coordinate at a time, and what stops it."
