"""Imported by FreeCAD when its window opens."""

from freecad_kinsyn.startup import start_gui

start_gui()
