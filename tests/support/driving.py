"""Work FreeCAD's window as a user does: toolbar buttons, keys, OK and Cancel."""

import time

import FreeCAD
import FreeCADGui

from freecad_kinsyn.gui.qt import QtCore, QtGui, QtWidgets


def draw_coarsely():
    """A quarter of a test's time would go into faceting the hardware finely enough for people."""
    from freecad_kinsyn.gui import views

    views.ANGULAR_DEFLECTION = 28


def settle(seconds=0.25):
    """Run the event loop in several turns, so that a timer which another starts still fires on a busy machine."""
    turns = max(round(seconds / 0.05), 1)
    for _ in range(turns):
        loop = QtCore.QEventLoop()
        QtCore.QTimer.singleShot(round(1000 * seconds / turns), loop.quit)
        loop.exec() if hasattr(loop, "exec") else loop.exec_()
    QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.Type.DeferredDelete)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        settle(0.05)


def press(command):
    FreeCADGui.Command.update()
    action = FreeCADGui.getMainWindow().findChild(QtCore.QObject, f"KinSyn_{command}")
    wait_until(action.isEnabled)
    action.trigger()
    settle()


def panel():
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QWidget, "KinSynPanel")


def widget(name, kind=None):
    found = panel().findChild(QtWidgets.QWidget, name)
    return found if kind is None else found.findChild(kind)


def status():
    return widget("status").text()


def wait_for_preview():
    wait_until(lambda: not any(words in status() for words in ("Working out", "Rough preview", "Proving")))


def send_keys(target, text):
    for letter in text:
        key = QtCore.Qt.Key.Key_Return if letter == "\r" else 0
        event = QtGui.QKeyEvent(QtCore.QEvent.Type.KeyPress, key, QtCore.Qt.KeyboardModifier.NoModifier, letter)
        QtWidgets.QApplication.sendEvent(target, event)


def type_into(name, text, index=0):
    field = widget(name).findChildren(QtWidgets.QAbstractSpinBox)[index]
    field.selectAll()
    send_keys(field, text)
    settle()


def open_property(obj, title):
    """Select an object, and return the field that opens on one of its rows in FreeCAD's property editor."""
    tree, found = property_editor(), []
    if tabs := FreeCADGui.getMainWindow().findChild(QtWidgets.QTabWidget, "combiTab"):
        tabs.setCurrentIndex(0)  # FreeCAD 0.20 shows either the panel or the model
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(obj)

    def has_row():
        flags = QtCore.Qt.MatchFlag.MatchFixedString | QtCore.Qt.MatchFlag.MatchRecursive
        found[:] = tree.model().match(tree.model().index(0, 0), QtCore.Qt.ItemDataRole.DisplayRole, title, -1, flags)
        return found

    settle(0.15)
    wait_until(has_row)
    tree.activated.emit(cell := found[-1].siblingAtColumn(1))
    return tree.indexWidget(cell)


def property_editor():
    trees = FreeCADGui.getMainWindow().findChildren(QtWidgets.QTreeView)
    return [each for each in trees if each.metaObject().className().endswith("::PropertyEditor")][1]


def set_property(obj, title, text):
    """Type a number into FreeCAD's property editor."""
    (field := open_property(obj, title)).selectAll()
    send_keys(field, f"{text}\r")
    settle(0.15)


def choose(box, text):
    box.setCurrentText(text)
    box.activated[int].emit(box.currentIndex())
    settle()


def choose_type(text):
    """Choose a type of hexapod or delta, and wait for its own panel."""
    box = widget("kind")
    box.setCurrentIndex(next(row for row in range(box.count()) if text in box.itemText(row)))
    box.activated[int].emit(box.currentIndex())
    settle()


def click(name):
    """Search down from the window. To climb by ``parent()`` would let PySide tie the panel's life to a temporary."""
    assert panel() is not None
    window = FreeCADGui.getMainWindow()
    boxes = filter(window.isAncestorOf, window.findChildren(QtWidgets.QDialogButtonBox))
    box = max(boxes, key=lambda each: each.isVisible())
    box.button(getattr(QtWidgets.QDialogButtonBox.StandardButton, name)).click()
    settle()


def when_shown(kind, act):
    """Call `act` with the next window of a kind, from inside the event loop that it runs."""

    def look():
        shown = [each for each in FreeCADGui.getMainWindow().findChildren(kind) if each.isVisible()]
        act(shown[0]) if shown else QtCore.QTimer.singleShot(50, look)

    QtCore.QTimer.singleShot(50, look)


def pick_file(path):
    def pick(dialog):
        dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    when_shown(QtWidgets.QFileDialog, pick)


def double_click(obj):
    obj.ViewObject.doubleClicked()
    settle()


def console():
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QPlainTextEdit, "Python console").toPlainText()


def previews(name="KinSynPreview"):
    nodes = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph().getChildren()
    return sum(node.getName() == name for node in nodes)


def last_call():
    return next(line for line in reversed(console().splitlines()) if "kinsyn." in line).removeprefix(">>> ")


def drag(start, stop, steps=2):
    """Drag with the left button between two points of the plane z = 0, in an orthographic view from above."""
    kinds, buttons = QtCore.QEvent.Type, QtCore.Qt.MouseButton
    _send_mouse(kinds.MouseMove, start, buttons.NoButton, buttons.NoButton)
    settle(0.2)
    # No other event may come between pointing and pulling: one from the real pointer would clear the preselection.
    _send_mouse(kinds.MouseMove, start, buttons.NoButton, buttons.NoButton)
    _send_mouse(kinds.MouseButtonPress, start, buttons.LeftButton, buttons.LeftButton)
    for step in range(1, steps + 1):
        _send_mouse(kinds.MouseMove, start + step / steps * (stop - start), buttons.NoButton, buttons.LeftButton)
        settle(0.2)
    _send_mouse(kinds.MouseButtonRelease, stop, buttons.LeftButton, buttons.NoButton)
    settle(0.2)


def _send_mouse(kind, point, changed, held):
    view, window = FreeCADGui.ActiveDocument.ActiveView, FreeCADGui.getMainWindow()
    canvas = window.findChild(QtWidgets.QMdiArea).currentSubWindow().findChild(QtWidgets.QGraphicsView).viewport()
    low, high = view.getPoint(0, 0), view.getPoint(*view.getSize())
    x, y = (point.real - low.x) / (high.x - low.x), (point.imag - low.y) / (high.y - low.y)
    place = QtCore.QPointF(x * canvas.width(), (1 - y) * canvas.height())
    event = QtGui.QMouseEvent(kind, place, changed, held, QtCore.Qt.KeyboardModifier.NoModifier)
    QtWidgets.QApplication.sendEvent(canvas, event)


def set_unit_system(number):
    """0 is millimetres, and 3 is decimal inches. From FreeCAD 1.0 a document keeps the one that it was made with."""
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Units").SetInt("UserSchema", number)
    FreeCAD.Units.setSchema(number)
