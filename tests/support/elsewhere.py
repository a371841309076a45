"""Run FreeCAD's own programs in a throwaway profile, far from the checkout."""

import json
import os
import subprocess
import sys
from importlib.metadata import version

from machines import ROOT
from tracebacks import assert_no_traceback

# FreeCAD's own exit status says nothing, so a script's last word is a file.
SCRIPT = """
import json, os, sys, traceback

def main():
    sys.stdout = sys.stderr = open({log!r}, "w", buffering=1)
    sys.path.append({support!r})
    try:
        exec({source!r}, names := {{}})
        with open({done!r}, "w") as done:
            json.dump(names.get("result"), done)
    except BaseException:
        traceback.print_exc()
    os._exit(0)
"""


def install_link(folder):
    """Make the checkout an addon of the profile in a folder."""
    (folder / "Mod").mkdir(parents=True)
    (folder / "Mod/KinSyn").symlink_to(ROOT)


def pip(*arguments, home):
    has_builder = int(version("setuptools").partition(".")[0]) >= 77  # if not, pip fetches one
    command = [sys.executable, "-m", "pip", "-q", *arguments, "--no-deps", *["--no-build-isolation"] * has_builder]
    environment = os.environ | {"PYTHONUSERBASE": str(home / ".local"), "PIP_BREAK_SYSTEM_PACKAGES": "1"}
    subprocess.run(command, env=environment, cwd=home, check=True)


def profile(folder):
    """Return the environment in which a folder is home."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "XDG_"))}
    return inherited | dict.fromkeys(["HOME", "FREECAD_USER_HOME", "FREECAD_USER_TEMP"], str(folder))


def write_script(source, folder, ending):
    paths = {name: folder / name for name in ("log", "done")}
    paths["log"].write_text("")
    paths["done"].unlink(missing_ok=True)
    text = SCRIPT.format(source=source, support=str(ROOT / "tests/support"), **{k: str(v) for k, v in paths.items()})
    (script := folder / "kinsyn_script.py").write_text(text + ending)
    return script


def outcome(folder, output):
    """Return the script's variable ``result``. Fail if it did not finish, or if any traceback was printed."""
    log = (folder / "log").read_text()
    assert (folder / "done").exists(), f"{output[-5000:]}\n{log[-2000:]}"
    assert_no_traceback(f"{log}\n{output}")
    return json.loads((folder / "done").read_text())


def run_headless(source, folder):
    """Run Python source in a new freecadcmd, and return its `outcome`."""
    command = ["freecadcmd", write_script(source, folder, "main()")]
    with (folder / "console").open("w") as output:
        subprocess.run(command, env=profile(folder), cwd=folder, stdout=output, stderr=output, timeout=600, check=False)
    return outcome(folder, (folder / "console").read_text(errors="replace"))
