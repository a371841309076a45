"""FreeCAD's start-up with the addon installed, beside the same without it. Run it under ``xvfb-run``."""

from __future__ import annotations

import statistics
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path

from commands import ROOT, verdict
from elsewhere import install_link, pip, profile
from window import write_preferences

TARGET = 0.05
_LEAVE = "import os, sys\ndef leave(): os._exit(10 + ('freecad_kinsyn' in sys.modules))\n"
PROGRAMS = {
    "freecad": (400, _LEAVE + "from PySide import QtCore\nQtCore.QTimer.singleShot(0, leave)"),
    "freecadcmd": (45, _LEAVE + "leave()"),
}
"""For how many seconds to go on timing, and a script that quits as soon as the program is ready for work."""

ROUTES: dict[str, Callable[[Path], object]] = {
    "none": Path.mkdir,
    "Mod": install_link,
    "pip": lambda home: (home.mkdir(), pip("install", "--user", ROOT, home=home)),
}


def start(program: str, home: Path) -> float:
    """Return the seconds from starting a program to its being ready."""
    command, began = [program, "-u", write_preferences(home), home / f"{program}_script.py"], time.perf_counter()
    ended = subprocess.run(command, env=profile(home), cwd=home, capture_output=True, check=False)
    seconds = time.perf_counter() - began
    if ended.returncode != 10 + (home.name != "none"):
        raise RuntimeError(f"{program} did not start as it should: {ended.stderr.decode()}")
    return seconds


def shares_added(program: str, folder: Path) -> list[float]:
    """Take the routes in turns, and return the median share of the time that each adds within a round."""
    (seconds, script), names = PROGRAMS[program], deque(ROUTES)
    times: dict[str, list[float]] = {name: [] for name in names}
    for name in names:
        (folder / name / f"{program}_script.py").write_text(script)
        start(program, folder / name)
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        names.rotate()
        for name in names:
            times[name].append(start(program, folder / name))
    bare = times.pop("none")
    shares = {name: statistics.median(map(float.__truediv__, each, bare)) - 1 for name, each in times.items()}
    added = ", ".join(f"{name} {share:+.1%}" for name, share in shares.items())
    print(f"{program:11} {1000 * statistics.median(bare):5.0f} ms without the addon; {added}; {len(bare)} rounds")
    return list(shares.values())


def main() -> int:
    """Install by each route in a profile of its own, and time both programs."""
    with tempfile.TemporaryDirectory() as folder:
        for name, install in ROUTES.items():
            install(Path(folder, name))
        return verdict(max(share for program in PROGRAMS for share in shares_added(program, Path(folder))) < TARGET)


if __name__ == "__main__":
    sys.exit(main())
