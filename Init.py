from freecad_kinsyn.startup import start

start()
