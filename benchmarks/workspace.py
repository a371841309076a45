"""Compare the ``workspace`` verb with the plain recipe: correctness, wall time and peak memory, in one run.

The level machines that must be made by booleans, and cases with joint limits, follow. The recipe knows no limits.
"""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace
from statistics import median

from commands import Query, Run, machines, run, tally, true_volume, unlimited_cases, verdict

MOST_TIME_RATIOS, MOST_SECONDS, MOST_MEGABYTES = {"boolean": 0.7, "traced": 0.2}, 15, 1000
LEAST_BY_BOOLEANS = 33 / 36

_LEVEL = ("BONEV", "SERVO", "SIMULATOR", "HEXA", "TEACHING", "SERVO_LIMITED")


def limited_cases(seeds: int) -> tuple[dict[str, Query], dict[str, Query]]:
    """Return the reference and seeded cases with motor ranges alone, and those with joint cones."""
    cases = {name: query for name, (query, _, _) in machines.REFERENCE.items()}
    for seed in range(seeds):
        cases[f"seed {seed}"] = query = machines.limited(seed)
        if query.design.legs[0].cones:
            bare = machines.with_legs(query.design, crank_joint_cone=None, platform_joint_cone=None)
            cases[f"seed {seed}, no cones"] = replace(query, design=bare)
    cases = {name: query for name, query in cases.items() if query.design.legs[0].limited}
    cones = {name: query for name, query in cases.items() if query.design.legs[0].cones}
    return {name: query for name, query in cases.items() if name not in cones}, cones


def run_all(title: str, cases: dict[str, Query], *methods: str) -> dict[str, list[Run]]:
    """Print each case that is not empty, and then each method's totals."""
    runs: dict[str, list[Run]] = {method: [] for method in methods}
    print(f"\n{title:18}" + "".join(f"{method:^35}" for method in methods))
    for name, query in cases.items():
        if volume := true_volume(name, query):
            for method, results in runs.items():
                results.append(run(method, query, volume))
            print(f"{name:18}" + " ".join(str(results[-1]) for results in runs.values()), flush=True)
    for method, results in runs.items():
        seconds, megabytes = [each.seconds for each in results], max(each.megabytes for each in results)
        times = f"median {median(seconds):.2f} s, most {max(seconds):.1f} s"
        print(f"{method:8} {times}; peak {megabytes:.0f} MB; {tally(results)}")
    return runs


def share_by_booleans(runs: dict[str, list[Run]]) -> float:
    return sum(each.method == "boolean" for each in runs["boolean"]) / len(runs["boolean"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=24, help="how many seeded designs follow the reference cases")
    seeds, ours = parser.parse_args().seeds, list(MOST_TIME_RATIOS)

    unlimited = run_all("No limits", unlimited_cases(seeds), "plain", *ours)
    met = [share_by_booleans(unlimited) >= LEAST_BY_BOOLEANS]
    for method, most in MOST_TIME_RATIOS.items():
        ratio = median(each.seconds for each in unlimited[method]) / median(each.seconds for each in unlimited["plain"])
        print(f"{method:8} takes {ratio:.2f} of the plain recipe's time")
        met.append(ratio <= most)

    level = run_all("Level, whole", {name: machines.query(getattr(machines, name)) for name in _LEVEL}, *ours)
    met.append(share_by_booleans(level) == 1)
    ranges, cones = limited_cases(seeds)
    groups = unlimited, level, run_all("Motor ranges", ranges, *ours), run_all("Joint cones", cones, *ours)
    every = [each for runs in groups for method in ours for each in runs[method]]
    met += [each.right and each.seconds <= MOST_SECONDS and each.megabytes < MOST_MEGABYTES for each in every]
    return verdict(all(met))


if __name__ == "__main__":
    sys.exit(main())
