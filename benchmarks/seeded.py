"""Run the ``workspace`` verb on the reference cases and on many seeded designs. None may be wrong, and few faceted.

Half of the seeded ones are symmetric and level, and half of each kind have joint limits.
"""

from __future__ import annotations

import argparse
import sys

from commands import Run, machines, run, tally, true_volume, verdict

MOST_FACETED = 0.02


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=200, help="how many seeded designs there are")
    parser.add_argument("--method", choices=["boolean", "traced"], action="append", help="default: both")
    options = parser.parse_args()
    seeded = {f"seed {n}": (machines.seeded, machines.limited)[n // 8 % 2](n) for n in range(options.seeds)}
    met = True
    for title, cases in (
        ("reference", {name: case[0] for name, case in machines.REFERENCE.items()}),
        ("seeded", seeded),
    ):
        runs: dict[str, list[Run]] = {method: [] for method in options.method or ["boolean", "traced"]}
        for name, query in cases.items():
            volume = true_volume(name, query)
            for method, results in runs.items():
                results.append(run(method, query, volume))
            print(f"{name:18}" + " ".join(str(results[-1]) for results in runs.values()), flush=True)
        for method, results in runs.items():
            print(f"{title}, {method}: {tally(results)}")
            faceted = sum(each.method == "faceted" for each in results)
            met &= all(each.right for each in results) and faceted <= MOST_FACETED * len(results) * (title == "seeded")
    return verdict(met)


if __name__ == "__main__":
    sys.exit(main())
