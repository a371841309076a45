"""The entry by which FreeCAD finds KinSyn when pip has installed it, as ``freecad.kinsyn``.

Under that name in the checkout, FreeCAD would run it in a Mod folder too, and pause its splash screen four times.
"""

import FreeCAD

try:
    from freecad_kinsyn.startup import start
except ImportError as error:  # Python is too old
    if FreeCAD.ConfigGet("RunMode") != "Gui":  # init_gui says so once there is a window to show it
        FreeCAD.Console.PrintError(f"{error}\n")
else:
    start()
