"""Imported by FreeCAD when its window opens."""

try:
    from freecad_kinsyn.startup import start_gui
except ImportError as error:  # Python is too old. The Report view is closed by default, so it would go unseen there.
    import FreeCADGui
    from PySide import QtCore, QtGui

    box = QtGui.QMessageBox(QtGui.QMessageBox.Icon.Warning, "KinSyn", str(error), parent=FreeCADGui.getMainWindow())
    QtCore.QTimer.singleShot(0, box.show)
else:
    start_gui()
