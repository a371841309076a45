"""The KinSyn workbench. FreeCAD imports this as it starts, so all else waits until the workbench is picked."""

from __future__ import annotations

import FreeCADGui

from .resources import ICONS, icon_path


class KinSynWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    """A toolbar and a submenu for each step of the work."""

    MenuText = "KinSyn"
    ToolTip = "Design mechanisms and compute their workspaces"
    Icon = icon_path("KinSyn")

    def Initialize(self) -> None:
        from .commands import COMMANDS
        from .freecad_kinsyn import add_command
        from .preferences import KinSynPreferencesPage
        from .scene.face_tips import FaceTips
        from .toolbars import STEPS

        for command in COMMANDS:
            add_command(command.name, command)
        for title, buttons in STEPS.items():
            for button in (each for each in buttons if each.icons[1:]):
                add_command(button.name, button)
            self.appendToolbar(f"KinSyn {title.lower()}", [button.name for button in buttons])
            entries = [name for button in buttons for name in ("Separator", *button.GetCommands())]
            self.appendMenu(["&KinSyn", title], entries[1:])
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
