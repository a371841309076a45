"""The entry by which FreeCAD finds KinSyn when pip has installed it, as ``freecad.kinsyn``.

Under that name in the checkout, FreeCAD would run it in a Mod folder too, and pause its splash screen four times.
"""

from freecad_kinsyn.startup import start

start()
