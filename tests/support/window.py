"""Start the real FreeCAD window under Xvfb, with KinSyn installed as an addon in a throwaway profile."""

import os
import signal
import subprocess

from machines import ROOT

_PREFERENCES = """<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="MainWindow"><FCParamGroup Name="DockWindows">
  <FCBool Name="Std_ComboView" Value="1"/><FCBool Name="Std_PythonView" Value="0"/>
</FCParamGroup></FCParamGroup>
<FCParamGroup Name="Preferences">
  <FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
  <FCParamGroup Name="Mod">
    <FCParamGroup Name="Start"><FCBool Name="ShowOnStartup" Value="0"/></FCParamGroup></FCParamGroup>
</FCParamGroup>
</FCParamGroup></FCParamGroup></FCParameters>
"""

# FreeCAD's own exit status says nothing, so the script's last word is a file.
_SCRIPT = """
import os, sys, traceback
from PySide import QtCore

def main():
    sys.stdout = sys.stderr = open({log!r}, "w", buffering=1)
    try:
        exec({source!r}, {{}})
        open({done!r}, "w").close()
    except BaseException:
        traceback.print_exc()
    os._exit(0)

QtCore.QTimer.singleShot(500, main)
"""


def run_in_window(source, folder, seconds=900):
    """Run Python source once the window is up. Return whether it ran to its end, and what was printed."""
    (folder / "Mod").mkdir()
    (folder / "Mod/KinSyn").symlink_to(ROOT)
    (folder / "user.cfg").write_text(_PREFERENCES)
    log, console, done = folder / "log", folder / "console", folder / "done"
    log.touch()
    (script := folder / "kinsyn_window.py").write_text(_SCRIPT.format(source=source, log=str(log), done=str(done)))
    command = ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24", "freecad", "-u", folder / "user.cfg", script]
    environment = os.environ | dict.fromkeys(["HOME", "FREECAD_USER_HOME", "FREECAD_USER_TEMP"], str(folder))
    with console.open("w") as output:
        window = subprocess.Popen(
            command, env=environment, cwd=folder, stdout=output, stderr=output, start_new_session=True
        )
        try:
            window.wait(seconds)
        except subprocess.TimeoutExpired:
            os.killpg(window.pid, signal.SIGKILL)
    return done.exists(), log.read_text() + console.read_text(errors="replace")[-3000:]
