"""Compare the ``workspace`` verb with the plain recipe: correctness, wall time and peak memory, in one run."""

from __future__ import annotations

import argparse
import sys
from statistics import median

from commands import Run, run, tally, true_volume, unlimited_cases, verdict

MOST_TIME_RATIOS, MOST_MEGABYTES = {"boolean": 1.2, "traced": 0.35}, 1000


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=24, help="how many seeded designs follow the reference cases")
    runs: dict[str, list[Run]] = {"plain": [], "boolean": [], "traced": []}
    print(f"{'':18}" + "".join(f"{name:^35}" for name in runs))
    for name, query in unlimited_cases(parser.parse_args().seeds).items():
        if volume := true_volume(name, query):
            for method, results in runs.items():
                results.append(run(method, query, volume))
            print(f"{name:18}" + " ".join(str(results[-1]) for results in runs.values()), flush=True)

    met = True
    for method, results in runs.items():
        seconds, megabytes = median(each.seconds for each in results), max(each.megabytes for each in results)
        ratio = seconds / median(each.seconds for each in runs["plain"])
        print(f"{method:8} median {seconds:.2f} s, {ratio:.2f} of plain; peak {megabytes:.0f} MB; {tally(results)}")
        if method != "plain":
            met &= (
                all(each.right for each in results) and ratio <= MOST_TIME_RATIOS[method] and megabytes < MOST_MEGABYTES
            )
    return verdict(met)


if __name__ == "__main__":
    sys.exit(main())
