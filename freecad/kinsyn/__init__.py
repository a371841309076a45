"""The entry by which FreeCAD finds KinSyn when pip has installed it."""

from freecad_kinsyn.startup import start

start()
