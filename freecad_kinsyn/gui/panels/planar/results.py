"""The panels of the objects that are computed from a planar manipulator. They are quick, so each is its own preview."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, ClassVar

import FreeCAD

from ....core.errors import EmptyWorkspaceError
from ....core.families.planar.angle_range import AngleRange
from ....core.families.planar.singular_angles import singular_angles
from ....core.families.planar.workspace import Region, Slice
from ....core.numerics.plane.curves import chords
from ....core.numerics.plane.points import as_rows
from ....features.conditioning_map import ConditioningMap
from ....features.loci import Loci
from ....features.planar import FIRST_PRESET
from ....features.planar_regions import FreeRegion, PlanarWorkspace
from ....features.workspace_stack import ALL_EMPTY, WorkspaceStack
from ...backdrop import edge_colour
from ...scene.camera import frame_view
from ...scene.overlay import Overlay
from ...terms import CONDITIONING, SINGULARITY, WORKING_MODE, graded_conditioning, tooltip
from ...widgets.markup import layer_legend, lines
from ...words import area, degrees, number, place, rounded_alike, tr
from ..base.analysis import AnalysisPanel, OverlayPanel

_CLIPPED = tr("It is unbounded, and is clipped to the window.")


class _PlanarPanel(AnalysisPanel):
    EXAMPLE = "make_planar", FIRST_PRESET
    TERMS: ClassVar[tuple[str, ...]] = WORKING_MODE, SINGULARITY

    def build(self) -> None:
        super().build()
        for label in (self.status, self.details):
            label.setToolTip(tooltip(*self.TERMS))

    def preview(self) -> str:
        self.details.clear()
        self.obj.Proxy.update(self.obj)
        return self.describe(self.obj)

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        """Say which angle and working mode are shown."""
        if isinstance(at := obj.Proxy.slice(obj), AngleRange):
            ends = (degrees(math.degrees(each)) for each in (at.angle, at.angle + at.span))
            return tr("At every angle from {} to {}, in working mode {}", *ends, at.design.mode)
        return tr("At {} in working mode {}", degrees(math.degrees(at.angle)), at.design.mode)


class PlanarWorkspacePanel(_PlanarPanel):
    """The area, and how many pieces there are."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Planar workspace"), "PlanarWorkspace", PlanarWorkspace, "make_planar_workspace"
    HELP = "planar.md#planar-workspace"

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        size = tr("Area <b>{}</b>", area(obj.Area.Value, 5))
        if obj.Pieces > 1 and obj.Show == "Workspace":
            size = tr("{} in {} pieces", size, obj.Pieces)
        return lines(super().describe(obj), size, _CLIPPED * obj.Clipped)


class FreeRegionPanel(_PlanarPanel):
    """The area, and its share of the workspace."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Singularity-free region"), "FreeRegion", FreeRegion, "make_free_region"
    HELP = "planar.md#singularity-free-region"

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        at, size = obj.Proxy.slice(obj), tr("Area <b>{}</b>", area(obj.Area.Value, 5))
        if (whole := at.workspace(at.design.mode)).bounded:
            share = rounded_alike(100 * obj.Area.Value / whole.area, 1, lambda share: share > 99.999)
            size = tr("{}, {}% of the workspace", size, number(share, 1))
        self.details.setText(tr("The region follows the mechanism's pose."))
        return lines(super().describe(obj), size, _CLIPPED * obj.Clipped)


class LociPanel(_PlanarPanel):
    """A legend, and the orientations at which everything is singular."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Singularity loci"), "Loci", Loci, "make_loci"
    HELP = "planar.md#singularity-loci"

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        at = obj.Proxy.slice(obj)
        angles = [
            tr("{} (Type {})", degrees(math.degrees(each), 4), kind) for each, kind, _ in singular_angles(at.design)
        ]
        listed = tr("Every position is singular at {}.", ", ".join(angles))
        always = tr("<b>In {}, every position is singular at every angle.</b>", ", ".join(obj.AlwaysSingular))
        said = lines(always * bool(obj.AlwaysSingular), listed * bool(angles))
        legend = layer_legend(obj.Proxy.layers(obj).values())
        self.details.setText(f"{legend}<p>{said or tr('At no angle is every position singular.')}</p>")
        whole = tr("<b>The whole workspace is singular in {}.</b>", ", ".join(obj.WhollySingular))
        return lines(
            tr("Where it is singular, with the platform at {}", degrees(math.degrees(at.angle))),
            whole * bool(obj.WhollySingular),
        )


class ConditioningMapPanel(_PlanarPanel):
    """The mean and the best conditioning."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Conditioning map"), "ConditioningMap", ConditioningMap, "make_conditioning_map"
    HELP = "planar.md#conditioning-map"
    TERMS = CONDITIONING, WORKING_MODE

    def describe(self, obj: FreeCAD.DocumentObject) -> str:
        mean = tr("Mean conditioning <b>{}</b>", graded_conditioning(obj.Mean))
        best = tr("Best <b>{}</b> at {}", graded_conditioning(obj.Best), place(tuple(obj.BestPosition)[:2]))
        return lines(super().describe(obj), mean, best)


class WorkspaceStackPanel(OverlayPanel):
    """Previews the outlines alone."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Workspace stack"), "WorkspaceStack", WorkspaceStack, "make_workspace_stack"
    HELP = "planar.md#workspace-stack"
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
        overlay.add_lines(outlines, edge_colour(), 1.5)
        if self.existing is None and not self._framed:
            frame_view(self.document)
            self._framed = True
        at, _, largest = max(filled, key=lambda section: section[2].area)
        return lines(
            tr("{} of {} sections have an area.", len(filled), len(result)),
            tr("The largest is <b>{}</b> at {}.", area(largest.area), degrees(math.degrees(at.angle))),
            _CLIPPED * (not all(region.bounded for _, _, region in filled)),
        )
