"""The peer: revolve each leg's profile, place it, chain ``common()``, and write STEP. Nothing is checked.

Usage: plain_recipe.py DESIGN AZIMUTH,TILT,TORSION Z_MIN|None OUT.step
"""

import json
import math
import sys
from pathlib import Path

sys.path.append("/usr/lib/freecad/lib")

import FreeCAD
import Part

Vector, Rotation = FreeCAD.Vector, FreeCAD.Rotation
Y, Z = Vector(0, 1, 0), Vector(0, 0, 1)


def vertex_space(crank: float, rod: float) -> Part.Shape:
    if rod <= crank:
        edges = [Part.makeCircle(rod, Vector(crank, 0, 0), Y)]
    else:
        tip = Z * math.sqrt(rod**2 - crank**2)
        edges = [Part.Arc(-tip, Vector(radius, 0, 0), tip).toShape() for radius in (rod + crank, rod - crank)]
    return Part.Face(Part.Wire(edges)).revolve(Vector(), Z, 360)


def workspace(design: str, angles: str, z_min: str) -> Part.Shape:
    azimuth, tilt, torsion = map(float, angles.split(","))
    rotation = Rotation(Z, azimuth) * Rotation(Y, tilt) * Rotation(Z, torsion - azimuth)
    solids = []
    for leg in json.loads(Path(design).read_text())["legs"]:
        solids.append(vertex_space(leg["crank_length"], leg["rod_length"]))
        centre = Vector(*leg["motor_centre"]) - rotation.multVec(Vector(*leg["platform_point"]))
        solids[-1].Placement = FreeCAD.Placement(centre, Rotation(Z, Vector(*leg["motor_axis"])))
    if z_min != "None":
        side = 4 * solids[0].BoundBox.DiagonalLength
        solids.append(Part.makeBox(side, side, side, Vector(-side / 2, -side / 2, float(z_min))))
    shape = solids[0]
    for solid in solids[1:]:
        shape = shape.common(solid)
    return shape


if __name__ == "__main__":
    workspace(*sys.argv[1:4]).exportStep(sys.argv[4])
