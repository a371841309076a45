"""Start the real FreeCAD window under Xvfb, in a throwaway profile."""

import os
import signal
import subprocess

from elsewhere import outcome, profile, write_script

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

_LATER = "from PySide import QtCore\nQtCore.QTimer.singleShot(500, main)"


def write_preferences(folder):
    if not (path := folder / "user.cfg").exists():
        path.write_text(_PREFERENCES)
    return path


def window_command(script, folder, screen="1400x900"):
    return ["xvfb-run", "-a", "-s", f"-screen 0 {screen}x24", "freecad", "-u", write_preferences(folder), script]


def run_in_window(source, folder, seconds=2400, screen="1400x900"):
    """Run Python source once the window is up, and return its `outcome`."""
    command = window_command(write_script(source, folder, _LATER), folder, screen)
    with (folder / "console").open("w") as output:
        window = subprocess.Popen(
            command, env=profile(folder), cwd=folder, stdout=output, stderr=output, start_new_session=True
        )
        try:
            ending = f"FreeCAD ended with status {window.wait(seconds)}"
        except subprocess.TimeoutExpired:
            os.killpg(window.pid, signal.SIGKILL)
            ending = f"FreeCAD was killed after {seconds} s"
    return outcome(folder, (folder / "console").read_text(errors="replace") + ending)
