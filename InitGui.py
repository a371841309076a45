from freecad_kinsyn.startup import start_gui

start_gui()
