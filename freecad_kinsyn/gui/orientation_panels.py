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
from ..features.fields import Field
from ..features.orientation import OrientationWorkspace, projection_plot
from ..jobs.colours import cause_colour
from .follower_panels import FollowerPanel, OverlayPanel
from .markup import legend, table
from .overlay import Overlay
from .plot_view import PlotView
from .sheet import stacked
from .words import joint_value, length, tr

_COORDINATES = ("x", "y", "z", "roll", "pitch", "yaw", "tilt")  # a level platform's torsion is its yaw


class OrientationPanel(OverlayPanel):
    """Previews the mesh, beside its projection."""

    TITLE = tr("Orientation workspace")
    ICON = "OrientationWorkspace"
    FEATURE = OrientationWorkspace
    FUNCTION = "make_orientation_workspace"

    def arrange(self, fields: list[Field]) -> None:
        self._plot = PlotView(250)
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
        self.details.setText(legend(result.shares))
        self._plot.draw(projection_plot(np.degrees(result.projection).tolist()))
        return tr("Preview. Tilt runs outwards in its azimuth, and torsion upwards, at {} a degree.", length(degree))


class DataSheetPanel(FollowerPanel):
    """The figures, and the tilt in each azimuth."""

    TITLE = tr("Data sheet")
    ICON = "DataSheet"
    FEATURE = DataSheet
    FUNCTION = "make_data_sheet"
    SUGGESTED: ClassVar[Values] = {"offset": (0.0, 0.0, 0.0)}

    def arrange(self, fields: list[Field]) -> None:
        self._plot = PlotView(260)
        self.add_tabs({tr("Ranges"): stacked(self.rows(fields), self.details), tr("Tilt"): stacked(self._plot)})

    def preview(self) -> str:
        self.details.clear()
        self._plot.draw(None)
        self.obj.Proxy.update(self.obj)
        figures = self.obj.Proxy.table(self.obj)[1]
        rows = [row for coordinate in _COORDINATES for row in figures if row[0].split()[0] == coordinate]
        cells = ([name, f"{joint_value(value, unit == 'mm')} ", cause] for name, value, unit, cause in rows)
        self.details.setText(table([[cell.replace(" ", "&nbsp;") for cell in row] for row in cells], [1]))
        self._plot.draw(self.obj.Proxy.plot(self.obj))
        return tr("How far the level platform can move, one coordinate at a time, and what stops it.")
