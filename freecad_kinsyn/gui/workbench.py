"""The KinSyn workbench."""

from __future__ import annotations

import FreeCADGui

from . import dressing  # noqa: F401  (it loads the modules that documents restore their view providers from)
from .face_tips import FaceTips
from .qt import icon_path

_FACE_TIPS = FaceTips()


class KinSynWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    """One toolbar and one menu."""

    MenuText = "KinSyn"
    ToolTip = "Design mechanisms and compute their workspaces"
    Icon = icon_path("KinSyn")

    def Initialize(self) -> None:
        from .commands import GROUPS

        names: list[str] = []
        for commands in GROUPS:
            for command in commands:
                FreeCADGui.addCommand(command.name, command)
            names += ["Separator"] * bool(names) + [command.name for command in commands]
        self.appendToolbar("KinSyn", names)
        self.appendMenu("&KinSyn", names)

    def Activated(self) -> None:
        FreeCADGui.Selection.addObserver(_FACE_TIPS)

    def Deactivated(self) -> None:
        FreeCADGui.Selection.removeObserver(_FACE_TIPS)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    """Add the workbench, unless it is there."""
    if KinSynWorkbench.__name__ not in FreeCADGui.listWorkbenches():
        FreeCADGui.addWorkbench(KinSynWorkbench())
