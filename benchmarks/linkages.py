"""Time planar linkages beside pylinkage and SolveSpace, and see that time and memory grow in proportion.

KinSyn's times include splitting the linkage into groups and finding its travel. The peers are built beforehand.
It needs ``pip install ".[peers]"``. Run it with OPENBLAS_NUM_THREADS=1. It exits with 1 if a target is missed.
"""

from __future__ import annotations

import cmath
import math
import sys
from collections.abc import Callable
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import pylinkage
import slvs

from timing import best_in_turns, peak

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import freecad_kinsyn as kinsyn

STEPS, SOLVESPACE_STEPS, MOST_GROWTH = 100_000, 5_000, 12
JANSEN, STEPHENSON = kinsyn.define_linkage("Jansen leg"), kinsyn.define_linkage("Stephenson II")


def ours(design: Any, steps: int, rates: bool = False) -> Any:
    """Return every joint at every step of one turn."""
    return kinsyn.sweep_linkage(design, np.linspace(360 / steps, 360, steps), math.degrees(1) if rates else None).joints


def points_of(design: Any) -> dict[str, complex]:
    """Return the drawn joints."""
    return {name: complex(*place) for name, place in design.joints.items()}


def pylinkage_jansen(rates: bool) -> Callable[[], Any]:
    """Return the sweep of the Jansen leg in pylinkage, which gives the foot's positions."""
    drawn = points_of(JANSEN)
    parts = {name: pylinkage.Ground(*JANSEN.joints[name]) for name in "OZ"}
    crank = pylinkage.Crank(parts["O"], abs(drawn["A"]), math.tau / STEPS)
    parts["A"] = crank.output
    for joint, first, second in ("BAZ", "CAZ", "DZB", "ECD", "FCE"):
        arm, other = drawn[joint] - drawn[first], drawn[joint] - drawn[second]
        if any({joint, first, second} <= set(link) for link in JANSEN.links.values()):
            parts[joint] = pylinkage.FixedDyad(parts[first], parts[second], abs(arm), cmath.phase(arm / (arm - other)))
        else:
            parts[joint] = pylinkage.RRRDyad(parts[first], parts[second], abs(arm), abs(other), *JANSEN.joints[joint])
    linkage = pylinkage.Linkage(list((parts | {"A": crank}).values()))
    linkage.set_input_velocity(crank, 1)
    if rates:
        return lambda: linkage.step_fast_with_kinematics(STEPS)[0][:, -1]
    return lambda: linkage.step_fast(STEPS)[:, -1]


def solvespace_stephenson() -> Callable[[], Any]:
    """Return the sweep of the Stephenson II in SolveSpace's solver, which gives the tracer's positions."""
    drawn, fixed, free = points_of(STEPHENSON), 1, 2
    given = {*STEPHENSON.links["ground"], *STEPHENSON.links["crank"]}
    plane = slvs.add_base_2d(fixed)
    points = {
        name: slvs.add_point_2d(fixed if name in given else free, *STEPHENSON.joints[name], plane) for name in drawn
    }
    for joints in STEPHENSON.links.values():
        for first, second in combinations(joints, 2):
            if not {first, second} <= given:
                slvs.distance(free, points[first], points[second], abs(drawn[first] - drawn[second]), plane)
    turns = np.exp(2j * np.pi * np.arange(1, SOLVESPACE_STEPS + 1) / SOLVESPACE_STEPS)
    pins = (drawn["A"] + turns * (drawn["B"] - drawn["A"])).tolist()
    (pin_x, pin_y, *_), (tracer_x, tracer_y, *_) = points["B"]["param"], points["C"]["param"]

    def sweep() -> Any:
        path = []
        for pin in pins:
            slvs.set_param_value(pin_x, pin.real)
            slvs.set_param_value(pin_y, pin.imag)
            slvs.solve_sketch(free, False)
            path.append((slvs.get_param_value(tracer_x), slvs.get_param_value(tracer_y)))
        return path

    return sweep


def walker(legs: int) -> Any:
    """Return Jansen legs in a star round one crank. Each has six links."""
    joints, links, drawn = {}, {"ground": ["O"], "crank": ["O"]}, points_of(JANSEN)
    for leg in range(legs):
        turned = {
            f"{name}{leg}": point * cmath.rect(1, math.tau * leg / legs) for name, point in drawn.items() if name != "O"
        }
        joints |= {name: (point.real, point.imag) for name, point in turned.items()}
        for link, own in JANSEN.links.items():
            names = [f"{name}{leg}" for name in own if name != "O"]
            links.setdefault(link if "O" in own else f"{link} {leg}", []).extend(names)
    return kinsyn.define_linkage(joints=joints | {"O": (0, 0)}, links=links, inputs=[{"link": "crank"}])


def beats(title: str, design: Any, rates: bool, peer: str, theirs: Callable[[], Any], target: float) -> bool:
    """Print the time of a step in KinSyn and in a peer, and tell whether they agree and the target is met."""
    path = np.array(theirs())
    gap = np.abs(ours(design, len(path))[design.tracers[0]].value - path).max()
    own, other = best_in_turns(10, partial(ours, design, STEPS, rates), theirs)
    own, other = 1e6 * own / STEPS, 1e6 * other / len(path)
    print(
        f"{title:24}KinSyn {own:.3f} µs a step, {peer} {other:.3f}: {other / own:.1f} times (target {target}).", end=" "
    )
    print(f"They differ by {gap:.0e} mm.")
    return bool(other / own >= target and gap < 1e-5)


def scales(title: str, small: Callable[[], Any], large: Callable[[], Any]) -> bool:
    """Print how time and memory grow, and tell whether that is in proportion."""
    short, long = best_in_turns(5, small, large)
    growths = long / short, peak(large) / peak(small)
    print(f"{title:24}{growths[0]:.1f} times the time and {growths[1]:.1f} times the memory (target about 10).")
    return max(growths) <= MOST_GROWTH


def main() -> int:
    """Print the times and their ratios."""
    met = [
        beats("Jansen leg", JANSEN, False, "pylinkage", pylinkage_jansen(False), 3),
        beats("Jansen leg with rates", JANSEN, True, "pylinkage", pylinkage_jansen(True), 1),
        beats("Stephenson II", STEPHENSON, False, "SolveSpace", solvespace_stephenson(), 20),
        scales("Ten times the steps", partial(ours, JANSEN, STEPS), partial(ours, JANSEN, 10 * STEPS)),
        scales("Ten times the dyads", partial(ours, walker(3), STEPS), partial(ours, walker(30), STEPS)),
    ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
