"""Time a clearance beside `distToShape` for every pair and row, and hold it against that at fine steps."""

from __future__ import annotations

import sys
import time

import numpy as np

from commands import verdict

# isort: split
import freecad_kinsyn as kinsyn  # from the checkout, which `commands` has put on the path
from freecad_kinsyn.core.model.rotations import quaternion_from_tilt_torsion

sys.path.append("/usr/lib/freecad/lib" if sys.prefix == "/usr" else f"{sys.prefix}/lib")

import FreeCAD
import Part

ROWS, LEAST_SPEED_UP, ACCURACY = 1000, 10, 0.01
Objects = list[FreeCAD.DocumentObject]


def added(shape: Part.Shape, position: FreeCAD.Vector) -> FreeCAD.DocumentObject:
    """Add a shape to the document."""
    obj = FreeCAD.ActiveDocument.addObject("Part::Feature", "Part")
    obj.Shape = shape
    obj.Placement.Base = position
    return obj


def scene() -> tuple[FreeCAD.DocumentObject, Objects, Objects]:
    """Return a hexapod's trajectory, ten parts on its platform, and three obstacles around them."""
    machine, turns = kinsyn.make_machine("Moog"), np.linspace(0.4, 6.4, ROWS)
    trajectory = kinsyn.make_trajectory(
        machine,
        positions=np.column_stack([60 * np.cos(3 * turns), 60 * np.sin(2 * turns), 30 * np.sin(5 * turns)]),
        quaternions=quaternion_from_tilt_torsion(np.column_stack([4 * turns, 0.1 + 0 * turns, turns * 0])).ravel(),
        from_home=True,
    )
    bracket = Part.makeBox(60, 40, 50)
    bracket = bracket.makeFillet(5, bracket.Edges).cut(Part.makeCylinder(8, 50, FreeCAD.Vector(30, 20, 0)))
    shapes = Part.makeBox(50, 40, 60), Part.makeCylinder(20, 70), Part.makeSphere(25), Part.makeCone(25, 8, 60), bracket
    top = machine.ToolPosition + FreeCAD.Vector(0, 0, 80)
    places = (top + 200 * FreeCAD.Vector(np.cos(angle), np.sin(angle), 0) for angle in np.arange(10) * np.pi / 5)
    parts = [added(shape, place) for shape, place in zip(shapes * 2, places, strict=True)]
    for part in parts:
        kinsyn.attach(part, machine.Proxy.links(machine)["Platform"])
    obstacles = [
        added(Part.makeBox(2, 900, 400), top + FreeCAD.Vector(350, -450, -200)),
        added(Part.makeCylinder(40, 400), top + FreeCAD.Vector(-350, 60, -200)),
        added(Part.makeBox(900, 900, 10).cut(Part.makeCylinder(90, 10)), top + FreeCAD.Vector(-450, -450, 170)),
    ]
    return trajectory, parts, obstacles


def measured(trajectory: FreeCAD.DocumentObject, row: float, parts: Objects, obstacles: Objects) -> list[float]:
    """Return the least gap to each obstacle at a row, and then the time that `distToShape` alone takes."""
    machine = trajectory.Mechanism
    machine.Proxy.store(machine, trajectory.Proxy.pose_values(trajectory, row))
    machine.Proxy.update(machine)
    start = time.process_time()
    gaps = [min(part.Shape.distToShape(obstacle.Shape)[0] for part in parts) for obstacle in obstacles]
    return [*gaps, time.process_time() - start]


def main() -> int:
    trajectory, parts, obstacles = scene()
    start = time.process_time()
    count = kinsyn.make_clearance(trajectory, parts=parts, against=obstacles).PairCount
    ours = time.process_time() - start
    *gaps, times = np.transpose([measured(trajectory, row, parts, obstacles) for row in range(1, ROWS + 1)])
    print(f"{ROWS} rows, {count} pairs: {ours:.2f} s of CPU; distToShape {times.sum():.1f} s")
    print(f"{times.sum() / ours:.1f} times faster")
    is_met = times.sum() >= LEAST_SPEED_UP * ours
    for obstacle, by_row in zip(obstacles, gaps, strict=True):
        found = kinsyn.make_clearance(trajectory, parts=parts, against=[obstacle])
        least, proved = found.LeastClearance.Value, found.ProvedClearance.Value
        rows = np.clip(1 + by_row.argmin() + np.linspace(-1, 1, 41), 1, ROWS)
        stepped = min(measured(trajectory, row, parts, [obstacle])[0] for row in rows)
        print(f"Least {least:.4f} mm at row {found.At:.2f}, proved {proved:.4f}; in fine steps {stepped:.4f}")
        is_met &= abs(least - stepped) <= ACCURACY and proved <= stepped
    return verdict(is_met)


if __name__ == "__main__":
    sys.exit(main())
