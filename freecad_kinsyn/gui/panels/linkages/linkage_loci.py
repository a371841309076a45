"""The panel of the workspace and the singularity loci of a linkage with two inputs."""

from __future__ import annotations

from ....features.linkage_loci import LinkageLoci
from ...terms import SINGULARITY, WORKING_MODE, tooltip
from ...widgets.markup import layer_legend, lines
from ...words import area, tr
from ..base.analysis import AnalysisPanel


class LinkageLociPanel(AnalysisPanel):
    """The area, and a legend."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Workspace and singularity loci"), "Loci", LinkageLoci, "make_loci"
    HELP = "linkage-workspaces.md"
    EXAMPLE = "make_linkage", "Five-bar"

    def build(self) -> None:
        super().build()
        for label in (self.status, self.details):
            label.setToolTip(tooltip(WORKING_MODE, SINGULARITY))

    def preview(self) -> str:
        self.details.clear()
        (obj := self.obj).Proxy.update(obj)
        self.details.setText(layer_legend(obj.Proxy.layers(obj).values()))
        mode = tr("It is drawn in the working mode {} of the elbows at {}", obj.DrawnMode, ", ".join(obj.Elbows))
        return lines(tr("Area <b>{}</b>", area(obj.Area.Value)), mode * bool(obj.Elbows))
