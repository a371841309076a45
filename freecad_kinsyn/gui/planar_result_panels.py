"""The panels of the objects that are computed from a planar manipulator. They are quick, so each is its own preview."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

import FreeCAD

from ..core.errors import EmptyWorkspaceError
from ..core.numerics.curves import chords
from ..core.numerics.plane import as_rows
from ..core.planar.singular_angles import singular_angles
from ..core.planar.workspace import Region, Slice
from ..features.conditioning_map import ConditioningMap
from ..features.loci import Loci
from ..features.planar import FIRST_PRESET
from ..features.planar_regions import FreeRegion, PlanarWorkspace
from ..features.workspace_stack import ALL_EMPTY, WorkspaceStack
from .camera import frame_view
from .follower_panels import FollowerPanel, OverlayPanel
from .markup import figures, swatches
from .overlay import Overlay

_CLIPPED = "<br>It is unbounded, and is clipped to the window."


class _PlanarPanel(FollowerPanel):
    EXAMPLE = "make_planar", FIRST_PRESET

    def preview(self) -> str:
        self.details.clear()
        self.obj.Proxy.update(self.obj)
        return self.describe(self.obj)

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        """Say which angle and working mode are shown."""
        at = obj.Proxy.slice(obj)
        return f"At {math.degrees(at.angle):.6g}° in working mode {at.design.mode}"


class PlanarWorkspacePanel(_PlanarPanel):
    """The area, and how many pieces there are."""

    TITLE, ICON, FEATURE, FUNCTION = "Planar workspace", "PlanarWorkspace", PlanarWorkspace, "make_planar_workspace"

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        pieces = f" in {obj.Pieces} pieces" * (obj.Pieces > 1 and obj.Show == "Workspace")
        return f"{super().describe(obj)}:<br><b>{figures(obj.Area.Value, 6)} mm²</b>{pieces}{_CLIPPED * obj.Clipped}"


class FreeRegionPanel(_PlanarPanel):
    """The area, and its share of the workspace."""

    TITLE, ICON, FEATURE, FUNCTION = "Singularity-free region", "FreeRegion", FreeRegion, "make_free_region"

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        at, area = obj.Proxy.slice(obj), obj.Area.Value
        whole = at.workspace(at.design.mode)
        share = f", {area / whole.area:.1%} of the workspace" * whole.bounded
        self.details.setText("The region follows the mechanism's pose.")
        return f"{super().describe(obj)}:<br><b>{figures(area, 6)} mm²</b>{share}{_CLIPPED * obj.Clipped}"


class LociPanel(_PlanarPanel):
    """A legend, and the orientations at which everything is singular."""

    TITLE, ICON, FEATURE, FUNCTION = "Sketch singularity loci", "Loci", Loci, "make_loci"

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        at, rows = obj.Proxy.slice(obj), []
        for layer in (
            each for each in obj.Proxy.layers(obj).values() if "Type 2" in each.name or each.curves or each.points
        ):
            forms = Counter([curve.form for curve in layer.curves] + ["point"] * len(layer.points)).items()
            rows.append(
                (layer.name, layer.colour, ", ".join(f"{n} {form}{'s' * (n > 1)}" for form, n in forms) or "none")
            )
        angles = [f"{math.degrees(angle):.6g}° (Type {kind})" for angle, kind, _ in singular_angles(at.design)]
        listed = (
            f"Every position is singular at {', '.join(angles)}."
            if angles
            else "At no angle is every position singular."
        )
        self.details.setText(f"{swatches(rows)}<p>{listed}</p>")
        whole = f"<br><b>The whole workspace is singular in {', '.join(obj.WhollySingular)}.</b>" * bool(
            obj.WhollySingular
        )
        return f"At {math.degrees(at.angle):.6g}°{whole}"


class ConditioningMapPanel(_PlanarPanel):
    """The mean and the best conditioning."""

    TITLE, ICON, FEATURE, FUNCTION = "Conditioning map", "ConditioningMap", ConditioningMap, "make_conditioning_map"

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        where = ", ".join(f"{round(each, 2) + 0.0:g}" for each in tuple(obj.BestPosition)[:2])
        return f"{super().describe(obj)}:<br>mean <b>{obj.Mean:.3f}</b>, best <b>{obj.Best:.3f}</b> at ({where}) mm"


class WorkspaceStackPanel(OverlayPanel):
    """Previews the outlines alone."""

    TITLE, ICON, FEATURE, FUNCTION = "Workspace stack", "WorkspaceStack", WorkspaceStack, "make_workspace_stack"
    EXAMPLE = _PlanarPanel.EXAMPLE

    _framed = False

    def work(self) -> list[Callable[[], Any]]:
        levels = self.obj.Proxy.levels(self.obj)
        return [lambda: [(at, height, at.workspaces[at.design.mode]) for at, height in levels]]

    def present(self, result: list[tuple[Slice, float, Region]], overlay: Overlay) -> str:
        filled = [(at, height, region) for at, height, region in result if region.edges]
        if not filled:
            raise EmptyWorkspaceError(ALL_EMPTY)
        outlines = [
            as_rows(chords(edge, 1e-3 * at.design.size), height)
            for at, height, region in filled
            for edge in region.edges
        ]
        overlay.add_lines(outlines, width=1.5)
        if self.existing is None and not self._framed:
            frame_view(self.document)
            self._framed = True
        at, _, largest = max(filled, key=lambda section: section[2].area)
        clipped = _CLIPPED * (not all(region.bounded for _, _, region in filled))
        where = f"<b>{figures(largest.area)} mm²</b> at {math.degrees(at.angle):.6g}°"
        return f"{len(filled)} of {len(result)} sections have an area.<br>The largest is {where}.{clipped}"
