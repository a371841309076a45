"""The KinSyn workbench."""

from __future__ import annotations

import FreeCADGui

from . import views  # noqa: F401  (documents restore their view providers from it)
from .face_tips import FaceTips
from .qt import icon_path

_FACE_TIPS = FaceTips()


class KinSynWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    """One toolbar and one menu."""

    MenuText = "KinSyn"
    ToolTip = "Design mechanisms and compute their workspaces"
    Icon = icon_path("KinSyn")

    def Initialize(self) -> None:
        from .commands import FILE_COMMANDS, MODEL_COMMANDS

        for command in (*MODEL_COMMANDS, *FILE_COMMANDS):
            FreeCADGui.addCommand(command.name, command)
        names = [*(each.name for each in MODEL_COMMANDS), "Separator", *(each.name for each in FILE_COMMANDS)]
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
