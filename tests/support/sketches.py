"""A user's own sketch of a toggle press."""

import math

import Part
from FreeCAD import Placement, Vector

GROUND = [((0, -20), (0, 60)), (0, 160), (-130, 90)]


def toggle_press(document, placement=None):
    """A crank, whose length is in a spreadsheet, pushes the knee of two links. Their lower end slides on a line."""
    from Sketcher import Constraint

    sheet = document.addObject("Spreadsheet::Sheet", "Sizes")
    sheet.set("A1", "10 mm")
    sheet.setAlias("A1", "crank")
    sketch, knee, pin = document.addObject("Sketcher::SketchObject", "Press"), (-35, 88), (-124, 98)
    lines = [GROUND[0], (GROUND[1], knee), (knee, (0, 10)), (GROUND[2], pin), (pin, knee)]
    sketch.addGeometry([Part.LineSegment(Vector(*start), Vector(*stop)) for start, stop in lines])
    sketch.addGeometry(Part.Circle(Vector(-130, 90), Vector(0, 0, 1), 10), True)
    joins = [("Coincident", 1, 2, 2, 1), ("Coincident", 4, 2, 2, 1), ("Coincident", 3, 2, 4, 1), ("Block", 0)]
    pivots = [("DistanceX", 1, 1, 0), ("DistanceY", 1, 1, 160), ("DistanceX", 3, 1, -130), ("DistanceY", 3, 1, 90)]
    lengths = [("Distance", 1, 80), ("Distance", 2, 85), ("Distance", 4, 90)]
    sketch.addConstraint([Constraint(*each) for each in (*joins, *pivots, *lengths)])
    named = {"ram": ("PointOnObject", 2, 2, 0), "crank": ("Distance", 3, 10), "turn": ("Angle", 3, math.radians(50))}
    for name, each in named.items():
        sketch.renameConstraint(sketch.addConstraint(Constraint(*each)), name)
    sketch.setExpression("Constraints.crank", "Sizes.crank")
    sketch.Placement = placement or Placement()
    document.recompute()
    return sketch


def element(sketch, place):
    """Return the name of the vertex at a point of a sketch, or of the edge with the middle of two."""
    kind, points = ("Edge", place) if isinstance(place[0], tuple) else ("Vertex", [place])
    at = Part.Vertex(sketch.Placement.multVec(sum((Vector(*each) for each in points), Vector()) / len(points)))
    shapes = sketch.Shape.Edges if kind == "Edge" else sketch.Shape.Vertexes
    return f"{kind}{1 + min(range(len(shapes)), key=lambda index: shapes[index].distToShape(at)[0])}"


def press_roles(sketch):
    ground, crank = [element(sketch, each) for each in GROUND], element(sketch, (GROUND[2], (-124, 98)))
    return {"ground": ground, "cranks": [crank], "tracers": [element(sketch, (0, 10))]}
