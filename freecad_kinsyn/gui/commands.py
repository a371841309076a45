"""The commands. `toolbars` says where each stands."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import FreeCAD
import FreeCADGui

from ..core.errors import CancelledError, KinSynError
from ..features.assembly import has_assembly
from ..features.base.feature import has_proxy
from . import (
    file_commands,
    view_providers,  # noqa: F401  (it fills in the hooks)
)
from .gallery import open_gallery
from .manual import open_manual
from .panels.assembly import AssemblyPanel
from .panels.attach import AttachPanel
from .panels.base.analysis import AnalysisPanel
from .panels.base.panel import Panel
from .panels.clearance import ClearancePanel
from .panels.envelope import EnvelopePanel
from .panels.linkages.five_ss import FiveSsPanel
from .panels.linkages.four_bar import FourBarPanel, OpenChainPanel
from .panels.linkages.linkage import LinkagePanel
from .panels.linkages.linkage_loci import LinkageLociPanel
from .panels.linkages.linkage_motion import LinkageMotionPanel
from .panels.linkages.motion import CouplerCurvesPanel, MotionPanel
from .panels.loads.panel import LoadsPanel
from .panels.planar import results as planar
from .panels.planar.manipulator import PlanarPanel
from .panels.planar.synthesis import ManipulatorPanel
from .panels.spatial import platforms
from .panels.spatial import workspace as spaces
from .panels.spatial.comparison import ComparisonPanel
from .panels.spatial.legged import LeggedPanel
from .panels.spatial.ranges import DataSheetPanel, OrientationPanel
from .panels.spatial.requirement import RequirementPanel
from .panels.spatial.sizing import SizingPanel
from .panels.spatial.study import StudyPanel
from .panels.spatial.trajectory import TrajectoryPanel
from .panels.synthesis.function import FunctionPanel
from .panels.synthesis.path import PathPanel
from .panels.synthesis.poses import SynthesisPanel
from .panels.updating import UpdatePanel
from .repairing import offer_repair
from .resources import icon_path
from .scene.camera import keep_direction
from .selection import all_ours, chosen_mechanism
from .widgets.dialogs import show_error
from .words import tr


@dataclass(frozen=True)
class Command:
    """A command whose icon has its own name. It is greyed out unless it `is_ready`, and while a panel is open."""

    icon: str
    text: str
    tip: str
    action: Callable[[], None]
    is_ready: Callable[[], object] = lambda: True

    @property
    def name(self) -> str:
        """FreeCAD's name for it."""
        return f"KinSyn_{self.icon}"

    def _run(self) -> None:
        try:
            self.action()
        except CancelledError:
            pass
        except KinSynError as error:
            show_error(error)

    # FreeCAD calls the methods below.

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon_path(self.icon), "MenuText": f"{self.text}…", "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog() and bool(self.is_ready())

    def Activated(self) -> None:
        keep_direction(FreeCAD.ActiveDocument)
        offer_repair(getattr(FreeCAD.ActiveDocument, "Name", ""), then=self._run)


_PANELS: dict[type[Panel], str] = {
    LeggedPanel: tr("Make a 6-RUS, a 6-UPS, a 6-PUS or a delta from a preset, a layout or a table"),
    platforms.RotobotPanel: tr("Make a platform on six sliders that share a circular track"),
    RequirementPanel: tr("State the positions and angles that a machine must reach, and prove that it does"),
    SizingPanel: tr("Find the dimensions with which a machine meets its requirement best"),
    spaces.WorkspacePanel: tr("Make a checked solid of where the tool point can go, or of the part that is usable"),
    spaces.EdgesPanel: tr("Trace the edges of the workspace as a wireframe"),
    spaces.SectionsPanel: tr("Cut the workspace with planes, for areas and singularity curves"),
    spaces.SingularSurfacePanel: tr("Show where in the workspace the locked motors would not hold the platform"),
    spaces.VertexSpacesPanel: tr("Show where each leg alone lets the tool point go"),
    OrientationPanel: tr("Show all the orientations that a hexapod can take at one position"),
    DataSheetPanel: tr("Find the travels, the ranges of roll, pitch and yaw, and the guaranteed tilt"),
    TrajectoryPanel: tr("Play a table of poses, plot the motors, and flag limits and singularities"),
    ClearancePanel: tr("Find the least gap between real parts over a trajectory, a motion or a requirement"),
    EnvelopePanel: tr("Make a solid that holds some parts throughout a trajectory, a motion or a requirement"),
    LoadsPanel: tr("Find the motors' efforts and the joints' forces along a motion, from masses and loads"),
    StudyPanel: tr("Vary a machine's layout, compare volumes and tilts, and apply the best"),
    ComparisonPanel: tr("Put the selected machines' data sheets side by side, and overlay their workspaces"),
    platforms.DomesPanel: tr("Show where two neighbouring sliders of a Rotobot meet"),
    platforms.ZeroTorsionPanel: tr("Make a platform that tilts and plunges: 3-RPS, 3-PRS, 3-RRS, 3-RSR or 3-PSP"),
    platforms.TiltMapPanel: tr("Map how far a zero-torsion platform can tilt, and how far it then moves sideways"),
    PlanarPanel: tr("Make a platform on three legs of any kind, and drag it about"),
    planar.PlanarWorkspacePanel: tr("Make a face of all that the platform can reach at one angle or a range"),
    planar.LociPanel: tr("Sketch the singularity loci of each working mode; the sketches follow the mechanism"),
    planar.FreeRegionPanel: tr("Make a face of where the platform can move to without meeting a singularity"),
    planar.ConditioningMapPanel: tr("Colour the workspace by how far each position is from a singularity"),
    planar.WorkspaceStackPanel: tr("Stack the workspaces of many orientations, with the angle upwards"),
    FourBarPanel: tr("Make a four-bar from a preset, the selected sketch, or a swing and a time ratio"),
    LinkagePanel: tr("Make any planar linkage from the selected sketch, or from a preset that comes as one"),
    MotionPanel: tr("Play a four-bar or a linkage, plot its rates, and export them"),
    CouplerCurvesPanel: tr("Trace any points of a four-bar's coupler, and show its centrodes"),
    OpenChainPanel: tr("Make a planar arm of three links, and pose it by its joints or its tip"),
    SynthesisPanel: tr("Find the linkages that guide a body through poses: typed, from a file, or selected"),
    PathPanel: tr("Find the linkages of four or six bars that trace the selected sketch, wire or table"),
    FunctionPanel: tr("Find the four-bar whose output angle is a given function of its input angle"),
    ManipulatorPanel: tr("Find the legs of a planar manipulator that can follow a motion through timed poses"),
    FiveSsPanel: tr("Make a platform on five rods, and move it through its poses"),
}
_FOR_LINKAGES: dict[type[Panel], type[AnalysisPanel]] = {
    MotionPanel: LinkageMotionPanel,
    planar.PlanarWorkspacePanel: LinkageLociPanel,
    planar.LociPanel: LinkageLociPanel,
}
"""The panels that the same commands open for a linkage that follows a sketch."""

_HAS_ASSEMBLY = has_assembly()


def _open(panel: type[Panel]) -> None:
    """Open a command's panel, or that for a linkage if one is selected or is the newest that the command suits."""
    if issubclass(panel, AnalysisPanel) and (other := _FOR_LINKAGES.get(panel)):
        features = panel.FEATURE, other.FEATURE
        chosen = chosen_mechanism(suits=lambda obj: any(each.suits(obj) for each in features))
        panel = other if has_proxy(chosen, other.FEATURE.OF) else panel
    panel.open_new()


MAKERS = [Command(panel.ICON, panel.TITLE, tip, partial(_open, panel)) for panel, tip in _PANELS.items()]
"""Those that open a panel on an example if there is nothing else to work on."""

COMMANDS = [
    *MAKERS,
    Command("Gallery", tr("Gallery"), tr("Choose a mechanism to start from, by its picture"), open_gallery),
    Command("Manual", tr("Manual"), tr("Read the tutorials, and a page on each command"), open_manual),
    Command(
        AttachPanel.ICON,
        AttachPanel.TITLE,
        tr("Have the selected parts of your own ride on a mechanism's link, or take them off"),
        AttachPanel.open_new,
        all_ours,
    ),
    Command("LoadDesign", tr("Load design"), tr("Make a mechanism from a design file"), file_commands.load_design),
    Command(
        "SaveDesign",
        tr("Save design"),
        tr("Write the mechanism's dimensions to a design file"),
        file_commands.save_design,
        all_ours,
    ),
    Command(
        "ExportStep",
        tr("Export STEP"),
        tr("Write the selected KinSyn objects, or all visible ones, as checked STEP; or a mechanism as MJCF or URDF"),
        file_commands.export_step,
        all_ours,
    ),
    Command(
        "ExportDrawing",
        tr("Export DXF or SVG"),
        tr("Write the selected mechanisms' flat parts, sections, planar workspaces or loci"),
        file_commands.export_drawing,
        all_ours,
    ),
    Command(
        "ExportTable",
        tr("Export table or plot"),
        tr("Write the selected object's results as CSV, an image, a mesh, a report or a table for firmware"),
        file_commands.export_results,
        all_ours,
    ),
    Command(
        "DesignReport",
        tr("Design report"),
        tr("Write the mechanism with its pictures, its dimensions and all its analyses as one page to print or send"),
        file_commands.export_design_report,
        all_ours,
    ),
    Command(
        AssemblyPanel.ICON,
        AssemblyPanel.TITLE,
        tr("Copy the mechanism into a native Assembly, with a grounded base and real joints")
        if _HAS_ASSEMBLY
        else tr("This needs the Assembly workbench, which comes with FreeCAD 1.0 and later"),
        AssemblyPanel.open_new,
        lambda: _HAS_ASSEMBLY and all_ours(),
    ),
    Command(
        UpdatePanel.ICON,
        UpdatePanel.TITLE,
        tr("Update the parts and Assemblies whose synthesis or mechanism has changed"),
        UpdatePanel.open_new,
        all_ours,
    ),
]


def edit_object(obj: FreeCAD.DocumentObject) -> None:
    """Open an object's panel, unless another is open."""
    if not FreeCADGui.Control.activeDialog():
        keep_direction(obj.Document)
        listed = *_PANELS, *_FOR_LINKAGES.values()
        panels = {getattr(panel, "FEATURE", None): panel for panel in listed}
        panel = next(panels[kind] for kind in type(obj.Proxy).__mro__ if kind in panels)
        panel(obj.Document, obj).open_panel()
