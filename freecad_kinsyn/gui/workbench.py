"""The KinSyn workbench. FreeCAD imports this as it starts, so all else waits until the workbench is picked."""

from __future__ import annotations

import FreeCADGui

from .resources import ICONS, icon_path


class KinSynWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    """A toolbar and a submenu for each family of mechanisms, and then the commands for files."""

    MenuText = "KinSyn"
    ToolTip = "Design mechanisms and compute their workspaces"
    Icon = icon_path("KinSyn")

    def Initialize(self) -> None:
        from .commands import EXCHANGE, FAMILIES
        from .freecad_kinsyn import add_command
        from .preferences import KinSynPreferencesPage
        from .scene.face_tips import FaceTips

        for title, commands in (FAMILIES | {"Exchange": EXCHANGE}).items():
            for command in commands:
                add_command(command.name, command)
            self.appendToolbar(f"KinSyn {title.lower()}", names := [command.name for command in commands])
            if title in FAMILIES:
                self.appendMenu(["&KinSyn", title], names)
            else:
                self.appendMenu("&KinSyn", ["Separator", *names])
        FreeCADGui.addIconPath(ICONS)  # where the preferences look for their group's icon
        FreeCADGui.addPreferencePage(KinSynPreferencesPage, "KinSyn")
        self._face_tips = FaceTips()

    def Activated(self) -> None:
        FreeCADGui.Selection.addObserver(self._face_tips)

    def Deactivated(self) -> None:
        FreeCADGui.Selection.removeObserver(self._face_tips)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    """Add the workbench, unless it is there."""
    if KinSynWorkbench.__name__ not in FreeCADGui.listWorkbenches():
        FreeCADGui.addWorkbench(KinSynWorkbench())
