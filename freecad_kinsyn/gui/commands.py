"""The commands of the toolbar and the menu."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import FreeCAD
import FreeCADGui

from ..core.errors import CancelledError, InputError, KinSynError
from ..features.feature import Feature
from ..features.mechanism import Mechanism
from ..features.rus import Rus
from ..features.rus_fields import layout_from
from ..files.design import DESIGN_FILES
from .camera import frame_view
from .console import call, reference, run
from .dialogs import DRAWING_FILES, STEP_FILES, ask_to_open, ask_to_save, ask_to_save_results, show_error
from .five_ss_panel import FiveSsPanel
from .follower_panels import FollowerPanel
from .four_bar_panel import FourBarPanel, OpenChainPanel
from .function_panel import FunctionPanel
from .manipulator_panel import ManipulatorPanel
from .mechanism_panel import MechanismPanel
from .motion_panel import CouplerCurvesPanel, MotionPanel
from .orientation_panels import DataSheetPanel, OrientationPanel
from .panel import Panel
from .planar_panel import PlanarPanel
from .planar_result_panels import (
    ConditioningMapPanel,
    FreeRegionPanel,
    LociPanel,
    PlanarWorkspacePanel,
    WorkspaceStackPanel,
)
from .platform_panels import DomesPanel, RotobotPanel, TiltMapPanel, ZeroTorsionPanel
from .qt import icon_path
from .rus_panel import RusPanel
from .solver_panel import SolverPanel, selected_sources
from .study_panel import StudyPanel
from .synthesis_panel import SynthesisPanel
from .trajectory_panel import TrajectoryPanel
from .workspace_panels import EdgesPanel, SectionsPanel, SingularSurfacePanel, VertexSpacesPanel, WorkspacePanel

_FOLLOWERS: dict[type[FollowerPanel], str] = {
    WorkspacePanel: "Make a checked solid of all the positions that the tool point can reach at one orientation",
    VertexSpacesPanel: "Show where each leg alone lets the tool point go",
    EdgesPanel: "Trace the edges of the workspace as a wireframe",
    SectionsPanel: "Cut the workspace with planes, for areas and singularity curves",
    SingularSurfacePanel: "Show where in the workspace the locked motors would not hold the platform",
    OrientationPanel: "Show all the orientations that the platform can take at one position",
    DataSheetPanel: "Find the travel along each axis, the guaranteed tilt and the range of torsion",
    TrajectoryPanel: "Play a table of poses, plot the motor angles, and flag limits and singularities",
}
_DOMES: dict[type[FollowerPanel], str] = {DomesPanel: "Show where two neighbouring sliders of a Rotobot meet"}
_TILT_MAP: dict[type[FollowerPanel], str] = {
    TiltMapPanel: "Map how far a zero-torsion platform can tilt, and how far its centre then moves sideways"
}
_PLANAR_FOLLOWERS: dict[type[FollowerPanel], str] = {
    PlanarWorkspacePanel: "Make a face of all the positions that the platform can reach at one orientation",
    LociPanel: "Draw the singularities of each working mode at one orientation, as sketches that follow the mechanism",
    FreeRegionPanel: "Make a face of the positions that the platform can move to without meeting a singularity",
    ConditioningMapPanel: "Colour the workspace by how far each position is from a singularity",
    WorkspaceStackPanel: "Stack the workspaces of many orientations, with the angle upwards",
}
_LINKAGE_FOLLOWERS: dict[type[FollowerPanel], str] = {
    MotionPanel: "Play a four-bar, plot its rates and its transmission angle, and export them",
    CouplerCurvesPanel: "Trace any points of a four-bar's coupler, and show its centrodes",
}
_SOLVERS: dict[type[SolverPanel], str] = {
    SynthesisPanel: "Find the linkages that guide a body through poses: typed, from a file, or the selected objects",
    FunctionPanel: "Find the four-bar whose output angle is a given function of its input angle",
    ManipulatorPanel: "Find the legs of a planar manipulator that can follow a motion through timed poses",
}
_PANELS: dict[type[Feature], type[Panel]] = {
    panel.FEATURE: panel
    for panel in (RusPanel, PlanarPanel, FourBarPanel, OpenChainPanel, FiveSsPanel, RotobotPanel, ZeroTorsionPanel)
} | {
    panel.FEATURE: panel
    for panel in _FOLLOWERS | _DOMES | _TILT_MAP | _PLANAR_FOLLOWERS | _LINKAGE_FOLLOWERS | _SOLVERS
}


@dataclass(frozen=True)
class Command:
    """A command whose icon has its own name. One that `needs_object` is greyed out until KinSyn has made one."""

    icon: str
    text: str
    tip: str
    action: Callable[[], None]
    needs_object: bool = False

    @property
    def name(self) -> str:
        """FreeCAD's name for it."""
        return f"KinSyn_{self.icon}"

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon_path(self.icon), "MenuText": self.text, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        objects = FreeCAD.ActiveDocument.Objects if self.needs_object and FreeCAD.ActiveDocument else []
        return not FreeCADGui.Control.activeDialog() and (not self.needs_object or bool(_ours(objects)))

    def Activated(self) -> None:
        try:
            self.action()
        except CancelledError:
            pass
        except KinSynError as error:
            show_error(error)


def edit_object(obj: FreeCAD.DocumentObject) -> None:
    """Open an object's panel, unless another is open."""
    if not FreeCADGui.Control.activeDialog():
        _PANELS[type(obj.Proxy)](obj.Document, obj).open_panel()


def _document() -> FreeCAD.Document:
    if FreeCAD.ActiveDocument is None:
        FreeCADGui.doCommand("App.newDocument()")
    return FreeCAD.ActiveDocument


def _ours(objects: list[FreeCAD.DocumentObject]) -> list[FreeCAD.DocumentObject]:
    return [obj for obj in objects if isinstance(getattr(obj, "Proxy", None), Feature)]


def _selected() -> list[FreeCAD.DocumentObject]:
    """Return the selected KinSyn objects. A link stands for its mechanism."""
    chosen = FreeCADGui.Selection.getSelection()
    return _ours(list(dict.fromkeys(o.getParentGeoFeatureGroup() if hasattr(o, "LinkName") else o for o in chosen)))


def _mechanism(kind: type[Mechanism] = Mechanism) -> FreeCAD.DocumentObject | None:
    """Return the mechanism of a kind that the selection belongs to or, failing that, the newest."""
    if FreeCAD.ActiveDocument is None:
        return None
    chosen = [getattr(getattr(obj, "Loci", obj), "Mechanism", obj) for obj in _selected()]
    candidates = chosen + FreeCAD.ActiveDocument.Objects[::-1]
    return next((obj for obj in candidates if isinstance(getattr(obj, "Proxy", None), kind)), None)


def _new_mechanism(panel: type[MechanismPanel]) -> None:
    panel(_document()).open_panel()


def _new_four_bar() -> None:
    sketch = next((obj for obj in FreeCADGui.Selection.getSelection() if obj.TypeId == "Sketcher::SketchObject"), None)
    values = sketch and FourBarPanel.FEATURE.start_values(sketch)  # a sketch that will not do opens no panel
    (panel := FourBarPanel(_document())).open_panel()
    if values:
        panel.start_from_sketch(sketch, values)


def _new_follower(panel: type[FollowerPanel]) -> None:
    panel(_document(), mechanism=_mechanism(panel.FEATURE.OF)).open_panel()


def _new_solver(kind: type[SolverPanel]) -> None:
    sources = selected_sources()
    (panel := kind(_document())).open_panel()
    if sources[1:] or not all(hasattr(each, "Placement") for each in sources):  # one object alone is no table
        panel.attempt(lambda: panel.follow(sources))


def _study() -> None:
    if mechanism := _mechanism(Rus):
        layout_from(mechanism.Proxy.values(mechanism))  # refuses one that is defined leg by leg
    StudyPanel(_document(), mechanism).open_panel()


def _load() -> None:
    if path := ask_to_open("Load a design", DESIGN_FILES):
        run(document := _document(), "Load design", call("load", path))
        frame_view(document)


def _save() -> None:
    if (mechanism := _mechanism()) is None:
        raise InputError("there is no mechanism to save; make one first")
    if path := ask_to_save("Save the design", DESIGN_FILES, mechanism.Label, "json"):
        run(mechanism.Document, "Save design", call("save", reference(mechanism), path))


def _export() -> None:
    document = FreeCAD.ActiveDocument
    ours = [obj for obj in _ours(document.Objects) if obj.Proxy.IN_STEP]
    objects = _selected() or [obj for obj in ours if obj.Visibility] or ours
    if not objects:
        raise InputError("there are no solids to export; make a mechanism first")
    name = objects[0].Label if len(objects) == 1 else document.Label
    if path := ask_to_save(f"Export {', '.join(obj.Label for obj in objects)}", STEP_FILES, name, "step"):
        run(document, "Export STEP", call("export", list(map(reference, objects)), path))
        FreeCADGui.getMainWindow().statusBar().showMessage(f"Wrote {path} and read it back", 10_000)


def _offering(export: str) -> tuple[list[FreeCAD.DocumentObject], list[FreeCAD.DocumentObject]]:
    """Return the selected objects that have a table or a drawing, and all that do from the newest."""
    chosen, ours = (
        [obj for obj in each if obj.Proxy.offers(export)]
        for each in (_selected(), _ours(FreeCAD.ActiveDocument.Objects))
    )
    return chosen, ours[::-1]


def _export_results() -> None:
    chosen, tabled = _offering("table")
    if not tabled:
        raise InputError("there is no table to export; make a trajectory, a motion, a data sheet or sections first")
    obj = (chosen or tabled)[0]
    if path := ask_to_save_results(obj.Label, obj.Proxy.result_kinds()):
        run(obj.Document, "Export results", call("export", reference(obj), path))


def _export_drawing() -> None:
    chosen, drawn = _offering("drawing")
    if not (drawn := [obj for obj in drawn[::-1] if obj.Proxy.IN_STEP]):
        raise InputError("there is nothing to draw; make a planar workspace, a region or singularity loci first")
    objects = chosen or [obj for obj in drawn if obj.Visibility] or drawn
    if path := ask_to_save(
        f"Export {', '.join(obj.Label for obj in objects)}", DRAWING_FILES, objects[-1].Label, "dxf"
    ):
        run(objects[0].Document, "Export drawing", call("export", list(map(reference, objects)), path))


def _follower_commands(tips: dict[type[FollowerPanel], str]) -> list[Command]:
    return [Command(panel.ICON, f"{panel.TITLE}…", tip, partial(_new_follower, panel)) for panel, tip in tips.items()]


RUS_COMMANDS = (
    Command(
        "Rus",
        "6-RUS…",
        "Make a rotary Stewart platform from a preset, a layout or a table",
        partial(_new_mechanism, RusPanel),
    ),
    *_follower_commands(_FOLLOWERS),
    Command("Study", "Design study…", "Vary the layout, compare volumes and tilts, and apply the best", _study),
)
PLATFORM_COMMANDS = (
    Command(
        "Rotobot",
        "Rotobot…",
        "Make a platform on six sliders that share a circular track. Workspace and Sections work on it too",
        partial(_new_mechanism, RotobotPanel),
    ),
    *_follower_commands(_DOMES),
    Command(
        "ZeroTorsion",
        "Zero-torsion platform…",
        "Make a three-legged platform that tilts and plunges: 3-RPS, 3-PRS, 3-RRS, 3-RSR or 3-PSP",
        partial(_new_mechanism, ZeroTorsionPanel),
    ),
    *_follower_commands(_TILT_MAP),
)
PLANAR_COMMANDS = (
    Command(
        "Planar",
        "Planar manipulator…",
        "Make a platform on three legs of any kind, and drag it about",
        partial(_new_mechanism, PlanarPanel),
    ),
    *_follower_commands(_PLANAR_FOLLOWERS),
)
LINKAGE_COMMANDS = (
    Command(
        "FourBar",
        "Four-bar…",
        "Make a four-bar linkage from a preset, or from the selected sketch of four lines",
        _new_four_bar,
    ),
    *_follower_commands(_LINKAGE_FOLLOWERS),
    Command(
        "OpenChain",
        "Open chain…",
        "Make a planar arm of three links, and pose it by its joints or its tip",
        partial(_new_mechanism, OpenChainPanel),
    ),
)
SYNTHESIS_COMMANDS = (
    *(Command(panel.ICON, f"{panel.TITLE}…", tip, partial(_new_solver, panel)) for panel, tip in _SOLVERS.items()),
    Command(
        "FiveSs",
        "5-SS platform…",
        "Make a platform on five rods, and move it through its poses",
        partial(_new_mechanism, FiveSsPanel),
    ),
)
FILE_COMMANDS = (
    Command("LoadDesign", "Load design…", "Make a mechanism from a design file", _load),
    Command("SaveDesign", "Save design…", "Write the mechanism's dimensions to a design file", _save, True),
    Command(
        "ExportStep",
        "Export STEP…",
        "Write the selected KinSyn objects, or all visible ones, with names and colours, and check the file",
        _export,
        True,
    ),
    Command(
        "ExportDrawing",
        "Export DXF or SVG…",
        "Write the selected planar workspaces and loci, or all visible ones",
        _export_drawing,
        True,
    ),
    Command(
        "ExportTable",
        "Export table or plot…",
        "Write the selected object's results as CSV, an image or a report",
        _export_results,
        True,
    ),
)

GROUPS = RUS_COMMANDS, PLATFORM_COMMANDS, PLANAR_COMMANDS, LINKAGE_COMMANDS, SYNTHESIS_COMMANDS, FILE_COMMANDS
