"""Compare the ``workspace`` verb with the plain recipe: correctness, wall time and peak memory, in one run.

Each is a whole command, from starting Python to a STEP file on disk. A file is right if it reads back
valid and within 0.1 % of the true volume. Linux only. Exits with 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[1]
sys.path += [str(ROOT), str(ROOT / "tests/support")]

import numpy as np  # noqa: E402

import machines  # noqa: E402
import oracle  # noqa: E402
from freecad_kinsyn.core.spatial.workspace_query import WorkspaceQuery  # noqa: E402
from freecad_kinsyn.files.design import write_design  # noqa: E402

MOST_TIME_RATIO, MOST_MEGABYTES = 3.0, 1000
_GIVE_UP = {"seconds": 300, "megabytes": 4000}
_READ_BACK = """import sys; sys.path.append("/usr/lib/freecad/lib"); import FreeCAD, Part
shape = Part.read(sys.argv[1]); print("\\n", shape.Volume if shape.isValid() else "nan")"""


@dataclass(frozen=True)
class Run:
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


def cases(seeds: int) -> Iterator[tuple[str, WorkspaceQuery, float]]:
    """Yield the reference cases, then seeded ones whose volumes come from exact chords."""
    for name, (query, volume, _) in machines.REFERENCE.items():
        yield name, query, volume
    for seed in range(seeds):
        query = machines.seeded(seed)
        if pieces := query.answer().pieces:
            yield f"seed {seed}", query, oracle.volume_around(query, np.vstack([each.mesh.bounds for each in pieces]))


def peak_megabytes(pid: int) -> float:
    """Add up the high-water marks of a process and its children."""
    total = 0.0
    with suppress(OSError, IndexError):
        total += int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
        total += sum(
            peak_megabytes(int(child)) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        )
    return total


def measure(arguments: list[object], output: Path, volume: float) -> Run:
    output.unlink(missing_ok=True)
    with tempfile.TemporaryFile("w+") as printed:
        start, megabytes = time.perf_counter(), 0.0
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, cwd=ROOT, stdout=printed, stderr=subprocess.DEVNULL, start_new_session=True)
        while process.poll() is None:
            megabytes = max(megabytes, peak_megabytes(process.pid))
            if time.perf_counter() - start > _GIVE_UP["seconds"] or megabytes > _GIVE_UP["megabytes"]:
                os.killpg(process.pid, signal.SIGKILL)
            time.sleep(0.02)
        seconds = time.perf_counter() - start
        printed.seek(0)
        method = json.load(printed).get("method") or "none" if "--json" in arguments and not process.returncode else ""
    read = subprocess.run([sys.executable, "-c", _READ_BACK, output], capture_output=True, text=True, check=False)
    return Run(seconds, megabytes, math.nan if read.returncode else float(read.stdout.split()[-1]) / volume - 1, method)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=24, help="how many seeded designs follow the reference cases")
    runs: dict[str, list[Run]] = {"plain": [], "boolean": [], "traced": []}
    print(f"{'':18}" + "".join(f"{name:^35}" for name in runs))
    with tempfile.TemporaryDirectory() as folder:
        design, output = Path(folder, "design.json"), Path(folder, "out.step")
        for name, query, volume in cases(parser.parse_args().seeds):
            write_design(query.design, design)
            angles = ",".join(f"{math.degrees(angle):.15g}" for angle in query.tilt_torsion)
            verb = ["-m", "freecad_kinsyn", "workspace", design, f"--tilt-torsion={angles}", "-o", output, "--json"]
            verb += [] if query.z_min is None else [f"--z-min={query.z_min}"]
            for key, results in runs.items():
                plain = ["benchmarks/plain_recipe.py", design, angles, query.z_min, output]
                results.append(measure(plain if key == "plain" else [*verb, f"--method={key}"], output, volume))
            print(f"{name:18}" + " ".join(str(results[-1]) for results in runs.values()), flush=True)

    met = True
    for key, results in runs.items():
        seconds, megabytes = median(run.seconds for run in results), max(run.megabytes for run in results)
        ratio, right = seconds / median(run.seconds for run in runs["plain"]), [run for run in results if run.right]
        worst = max((abs(run.error) for run in right), default=math.nan)
        methods = dict(Counter(run.method for run in results if run.method))
        print(
            f"{key:8} right in {len(right)} of {len(results)}, to {worst:.1e}; median {seconds:.1f} s, "
            f"{ratio:.2f} of plain; peak {megabytes:.0f} MB; {methods}"
        )
        met &= key == "plain" or (
            len(right) == len(results) and ratio <= MOST_TIME_RATIO and megabytes < MOST_MEGABYTES
        )
    print("Targets met" if met else "A TARGET WAS MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
