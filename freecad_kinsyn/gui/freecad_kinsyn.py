"""Adds commands. A recorded macro imports the name of the file that added its commands, hence this file's name."""

from __future__ import annotations

import FreeCADGui


def add_command(name: str, command: object) -> None:
    """Make a command known to FreeCAD."""
    FreeCADGui.addCommand(name, command)
