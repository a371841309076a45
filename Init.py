import FreeCAD

try:
    from freecad_kinsyn.startup import start
except ImportError as error:  # Python is too old
    if FreeCAD.ConfigGet("RunMode") != "Gui":  # InitGui.py says so once there is a window to show it
        FreeCAD.Console.PrintError(f"{error}\n")
else:
    start()
