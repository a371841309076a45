"""Run the ``workspace`` verb on hexapods on struts and on sliders and on deltas, with the 6-RUS as their peer.

The reference machines without rod ends must be made by booleans. Of each family's seeded designs none may be wrong
and at most one faceted, and their median time may be no more than that of as many seeded 6-RUS designs.
"""

from __future__ import annotations

import argparse
import sys
from statistics import median

from commands import Run, families, machines, run, tally, true_volume, verdict

PEER = "6-RUS"


def references_are_met() -> bool:
    met = True
    for name, (query, volume) in families.REFERENCE.items():
        boolean, traced = run("boolean", query, volume), run("traced", query, volume)
        print(f"{name:18}{boolean} {traced}", flush=True)
        met &= boolean.right and traced.right and traced.method == "traced"
        met &= boolean.method == ("traced" if name == "camera-rig" else "boolean")
    return met


def seeded_are_met(seeds: int, method: str) -> bool:
    runs: dict[str, list[Run]] = {kind: [] for kind in (PEER, *families.NEW_TYPES)}
    for seed in range(seeds):
        for kind, results in runs.items():
            six_rus = (machines.seeded, machines.limited)[seed // 4 % 2]
            query = six_rus(seed) if kind == PEER else families.seeded_machine(kind, seed)
            results.append(run(method, query, true_volume("", query)))
        print(f"seed {seed:<4}" + " ".join(str(results[-1]) for results in runs.values()), flush=True)
    met, peer = True, median(each.seconds for each in runs.pop(PEER))
    for kind, results in runs.items():
        ratio = median(each.seconds for each in results) / peer
        print(f"{kind}: {tally(results)}; median {ratio:.2f} of the {PEER}'s {peer:.2f} s")
        met &= all(each.right for each in results) and ratio <= 1
        met &= sum(each.method == "faceted" for each in results) <= 1
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=50, help="how many seeded designs each family has")
    parser.add_argument("--method", choices=["boolean", "traced"], default="boolean", help="for the seeded ones")
    options = parser.parse_args()
    return verdict(references_are_met() & seeded_are_met(options.seeds, options.method))


if __name__ == "__main__":
    sys.exit(main())
