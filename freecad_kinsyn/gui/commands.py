"""The commands of the toolbar and the menu."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import FreeCAD
import FreeCADGui

from ..core.errors import CancelledError, KinSynError
from ..features.feature import Feature
from ..features.rus import Rus
from ..features.vertex_spaces import VertexSpaces
from ..features.workspace import Workspace
from ..files.design import DESIGN_FILES
from .camera import frame_view
from .console import call, reference, run
from .dialogs import STEP_FILES, ask_to_open, ask_to_save, show_error
from .follower_panels import FollowerPanel, VertexSpacesPanel, WorkspacePanel
from .panel import Panel
from .qt import icon_path
from .rus_panel import RusPanel

_PANELS: dict[type[Feature], type[Panel]] = {Rus: RusPanel, Workspace: WorkspacePanel, VertexSpaces: VertexSpacesPanel}


@dataclass(frozen=True)
class Command:
    """A command whose icon has its own name. One that `needs_mechanism` is greyed out until there is one."""

    icon: str
    text: str
    tip: str
    action: Callable[[], None]
    needs_mechanism: bool = False

    @property
    def name(self) -> str:
        """FreeCAD's name for it."""
        return f"KinSyn_{self.icon}"

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon_path(self.icon), "MenuText": self.text, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog() and (not self.needs_mechanism or _mechanism() is not None)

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


def _mechanism() -> FreeCAD.DocumentObject | None:
    """Return the mechanism that the selection belongs to or, failing that, the newest."""
    if FreeCAD.ActiveDocument is None:
        return None
    candidates = [getattr(obj, "Mechanism", obj) for obj in _selected()] + FreeCAD.ActiveDocument.Objects[::-1]
    return next((obj for obj in candidates if isinstance(getattr(obj, "Proxy", None), Rus)), None)


def _new_rus() -> None:
    RusPanel(_document()).open_panel()


def _new_follower(panel: type[FollowerPanel]) -> None:
    panel(_document(), mechanism=_mechanism()).open_panel()


def _load() -> None:
    if path := ask_to_open("Load a design", DESIGN_FILES):
        run(document := _document(), "Load design", call("load", path))
        frame_view(document)


def _save() -> None:
    if (mechanism := _mechanism()) and (path := ask_to_save("Save the design", DESIGN_FILES, mechanism.Label, "json")):
        run(mechanism.Document, "Save design", call("save", reference(mechanism), path))


def _export() -> None:
    document = FreeCAD.ActiveDocument
    objects = _selected() or [obj for obj in _ours(document.Objects) if obj.Visibility] or _ours(document.Objects)
    name = objects[0].Label if len(objects) == 1 else document.Label
    if path := ask_to_save(f"Export {', '.join(obj.Label for obj in objects)}", STEP_FILES, name, "step"):
        run(document, "Export STEP", call("export", list(map(reference, objects)), path))
        FreeCADGui.getMainWindow().statusBar().showMessage(f"Wrote {path} and read it back", 10_000)


MODEL_COMMANDS = (
    Command("Rus", "6-RUS…", "Make a rotary Stewart platform from a preset, a layout or a table", _new_rus),
    Command(
        "Workspace",
        "Workspace…",
        "Make a checked solid of all the positions that the tool point can reach at one orientation",
        partial(_new_follower, WorkspacePanel),
    ),
    Command(
        "VertexSpaces",
        "Vertex spaces…",
        "Show the torus that each leg alone lets the tool point move in",
        partial(_new_follower, VertexSpacesPanel),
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
)
