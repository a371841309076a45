"""Where the commands stand: a toolbar and a submenu for each step of the work, and related ones on one button."""

from __future__ import annotations

from dataclasses import dataclass

import FreeCADGui

from .words import tr


@dataclass(frozen=True)
class DropDown:
    """Some commands, by their icons' names, that share a button. It runs the one that was last chosen."""

    text: str
    icons: tuple[str, ...]

    @property
    def name(self) -> str:
        """FreeCAD's name for the button, which is that of its command if it has only one."""
        return f"KinSyn_{self.icons[0]}{'Group' * (len(self.icons) > 1)}"

    # FreeCAD calls the methods below.

    def GetCommands(self) -> tuple[str, ...]:
        return tuple(f"KinSyn_{icon}" for icon in self.icons)

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.text}

    def IsActive(self) -> bool:
        return any(FreeCADGui.Command.get(name).isActive() for name in self.GetCommands())


STEPS = {
    "Make": (
        DropDown(tr("Start"), ("Gallery", "LoadDesign", "Manual")),
        DropDown(tr("Spatial machines"), ("Rus", "Rotobot", "ZeroTorsion")),
        DropDown(tr("Planar machines"), ("Planar", "OpenChain")),
        DropDown(tr("Linkages"), ("FourBar", "Linkage", "FiveSs")),
        DropDown("", ("Attach",)),
    ),
    "Analyse": (
        DropDown(tr("Requirements and sizing"), ("Requirement", "Sizing", "Study", "Comparison")),
        DropDown(tr("Ranges"), ("DataSheet", "OrientationWorkspace", "TiltMap")),
        DropDown(
            tr("Workspaces"), ("Workspace", "Edges", "Sections", "VertexSpaces", "PlanarWorkspace", "WorkspaceStack")
        ),
        DropDown(tr("Singularities"), ("SingularSurface", "Domes", "Loci", "FreeRegion", "ConditioningMap")),
        DropDown(tr("Motions"), ("Trajectory", "Motion", "CouplerCurves")),
        DropDown(tr("Room to move"), ("Clearance", "Envelope")),
        DropDown("", ("Loads",)),
    ),
    "Synthesise": (
        DropDown(tr("Synthesis"), ("Synthesis", "PathSynthesis", "FunctionGenerator", "ManipulatorSynthesis")),
        DropDown("", ("Update",)),
    ),
    "Hand off": (
        DropDown(tr("Export"), ("ExportStep", "ExportDrawing", "ExportTable", "DesignReport", "SaveDesign")),
        DropDown("", ("SendToAssembly",)),
    ),
}
"""By the title of the submenu, which FreeCAD translates."""
