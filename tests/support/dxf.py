"""Read back the entities of a DXF file, with no code of the writer's."""

import cmath
import math


def entities(path, layer, kind):
    """Return those of a kind on a layer, each as its values by group code."""
    lines, found = path.read_text(encoding="ascii").splitlines(), []
    for code, value in zip(map(int, lines[::2]), lines[1::2], strict=True):
        if code == 0:
            found.append({})
        found[-1][code] = float(value) if 10 <= code < 60 else value
    return [each for each in found if (each.get(8), each[0]) == (layer, kind)]


def point(entity, code=10):
    return complex(entity[code], entity[code + 10])


def arc_ends(arc):
    return [point(arc) + cmath.rect(arc[40], math.radians(arc[code])) for code in (50, 51)]
