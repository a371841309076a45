"""A hexapod's base and platform as flat parts to cut, with what stands on them."""

from __future__ import annotations

import numpy as np

from ...model.blanks import Blank, Hole, Item, place_words
from ...model.colliders import Plate
from ...numerics.plane.points import as_points
from ...values import Floats
from ..parts import STEM
from .parts import LeggedParts


def hexapod_blanks(parts: LeggedParts) -> tuple[list[Blank], list[Item]]:
    """Return the two plates, each with a hole under every stud, post and stylus; and the list of parts."""
    head, (base, on_base), diameter = parts.head, parts.base_fittings(), 2 * STEM * parts.size
    on_platform = {"ball stud": parts.balls} | ({} if head.stylus is None else {"stylus": head.stylus[:1]})
    blanks, items = [], list[Item]()
    for name, plate, fittings in (("Base", base, on_base), ("Platform", head.plate, on_platform)):
        centres = as_points(np.vstack(list(fittings.values()))).tolist()
        holes = tuple(Hole(at, diameter) for at in {_rounded(at): at for at in centres}.values())
        blanks.append(blank := Blank(name, as_points(plate.points), plate.margin, abs(plate.top - plate.bottom), holes))
        blank.check()
        items += [blank.item(), *(_fitting(part, name, plate, end) for part, ends in fittings.items() for end in ends)]
    return blanks, items


def _rounded(point: complex) -> complex:
    return complex(round(point.real, 6), round(point.imag, 6))


def _fitting(part: str, name: str, plate: Plate, end: Floats) -> Item:
    """Its length is from the plate's nearer face."""
    x, y, z = end.tolist()
    length, face = min((abs(z - face), face) for face in (plate.bottom, plate.top))
    return Item(part, name, length=length, note=f"{'above' if z > face else 'below'} {place_words(complex(x, y))}")
