"""What the benchmarks share: their cases, and running a whole command and reading its STEP file back. Linux only."""

from __future__ import annotations

import json
import math
import os
import select
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path += [str(ROOT), str(ROOT / "tests/support")]

import families  # noqa: E402, F401
import machines  # noqa: E402
import oracle  # noqa: E402
from freecad_kinsyn.core.analysis.query import Query  # noqa: E402
from freecad_kinsyn.files.design import write_design  # noqa: E402

_GIVE_UP = {"seconds": 300, "megabytes": 4000}
# Python keeps its compiled modules, as it does for users.
_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
_READ_BACK = """import sys; sys.path.append("/usr/lib/freecad/lib"); import FreeCAD, Part
shape = Part.read(sys.argv[1]); print("\\n", shape.Volume if shape.isValid() else "nan")"""


@dataclass(frozen=True)
class Run:
    """A file is right if it reads back valid and within 0.1 % of the true volume."""

    seconds: float
    megabytes: float
    error: float
    method: str

    @property
    def right(self) -> bool:
        return abs(self.error) <= 1e-3

    def __str__(self) -> str:
        verdict = f"{self.error:+.0e}" if self.right else "WRONG"
        return f"{self.seconds:6.1f} s {self.megabytes:5.0f} MB {verdict:>7} {self.method:8}"


def unlimited_cases(seeds: int) -> dict[str, Query]:
    """Return the cases that the plain recipe can attempt: the reference ones without limits, and seeded ones."""
    queries = {name: query for name, (query, _, _) in machines.REFERENCE.items() if not query.design.legs[0].limited}
    return queries | {f"seed {seed}": machines.seeded(seed) for seed in range(seeds)}


def true_volume(name: str, query: Query) -> float:
    """Return the reference volume, or that of the tests' own chords."""
    if name in machines.REFERENCE:
        return machines.REFERENCE[name][1]
    return oracle.volume(query, [piece.mesh.bounds for piece in query.workspace().pieces])


def recipe_arguments(query: Query, folder: Path) -> list[str]:
    """Write the design, and return it, the angles and the lowest height as the plain recipe takes them."""
    write_design(query.design, design := folder / "design.json")
    return [str(design), ",".join(f"{math.degrees(angle):.15g}" for angle in query.tilt_torsion), str(query.z_min)]


def run(method: str, query: Query, volume: float) -> Run:
    """Time one command, from starting Python to a STEP file on disk. The `method` may be "plain"."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as printed:
        (design, angles, z_min), output = recipe_arguments(query, Path(folder)), f"{folder}/out.step"
        verb = ["-m", "freecad_kinsyn", "workspace", design, f"--tilt-torsion={angles}", f"--method={method}", "--json"]
        verb += ["-o", output] + [f"--z-min={z_min}"] * (query.z_min is not None)
        command = [
            sys.executable,
            *(["benchmarks/plain_recipe.py", design, angles, z_min, output] if method == "plain" else verb),
        ]
        start, megabytes = time.perf_counter(), 0.0
        process = subprocess.Popen(
            command, cwd=ROOT, env=_ENVIRONMENT, stdout=printed, stderr=subprocess.DEVNULL, start_new_session=True
        )
        ended = os.pidfd_open(process.pid)
        while process.poll() is None:
            megabytes = max(megabytes, _peak_megabytes(process.pid))
            if time.perf_counter() - start > _GIVE_UP["seconds"] or megabytes > _GIVE_UP["megabytes"]:
                os.killpg(process.pid, signal.SIGKILL)
            select.select([ended], [], [], 0.02)
        seconds = time.perf_counter() - start
        os.close(ended)
        printed.seek(0)
        result = {} if method == "plain" or process.returncode not in (0, 1) else json.load(printed)
        if result.get("pieces") == 0:
            return Run(seconds, megabytes, math.nan if volume else 0.0, "empty")
        read = subprocess.run([sys.executable, "-c", _READ_BACK, output], capture_output=True, text=True, check=False)
        error = math.nan if read.returncode or not volume else float(read.stdout.split()[-1]) / volume - 1
        return Run(seconds, megabytes, error, result.get("method", ""))


def tally(runs: Sequence[Run]) -> str:
    """Say how many were right, how nearly, and by which routes."""
    errors = [abs(each.error) for each in runs if each.right]
    methods = dict(Counter(each.method for each in runs if each.method))
    return f"right in {len(errors)} of {len(runs)}, to {max(errors, default=math.nan):.1e}; {methods}"


def verdict(met: bool) -> int:
    """Print whether the targets were met, and return the exit status."""
    print("Targets met" if met else "A TARGET WAS MISSED")
    return 0 if met else 1


def _peak_megabytes(pid: int) -> float:
    """Add up the high-water marks of a process and its children."""
    total = 0.0
    with suppress(OSError, IndexError):
        total += int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
        for listing in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(_peak_megabytes(int(child)) for child in listing.read_text().split())
    return total
