"""What planar mechanisms share: their links are plates on layers, which can be cut from sheet."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import fields

import FreeCAD
import Part

from ..core.errors import InputError, prefixed
from ..core.model.linkage import Linkage
from ..core.model.stack import Construction, Stack
from ..files.cutting import cutting_layers, parts_table
from ..files.drawing import Layer
from ..shapes.linkage import linkage_parts
from .base.digests import CacheKey
from .base.feature import Table
from .base.mechanism import Mechanism
from .base.placing import global_placement, outer_placement
from .tables.plates import AS_PLACED, PLANES


class PlatedMechanism(Mechanism):
    """One whose `FIELDS` include the `CONSTRUCTION_FIELDS`."""

    @abstractmethod
    def plates(self, obj: FreeCAD.DocumentObject) -> tuple[Linkage, float]:
        """Return the links on their layers, and their width."""

    def plane(self, obj: FreeCAD.DocumentObject) -> str:
        """Return the plane that it is mounted on. An older document has none until it is restored."""
        return getattr(obj, "Plane", None) or AS_PLACED

    def mounted(self, obj: FreeCAD.DocumentObject, where: FreeCAD.Placement) -> FreeCAD.Placement:
        """Return a placement in the document, turned onto the chosen plane of the object's container."""
        if (plane := self.plane(obj)) == AS_PLACED:
            return where
        return FreeCAD.Placement(where.Base, outer_placement(obj).Rotation * FreeCAD.Rotation(*PLANES[plane]))

    def place(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement | None:
        return None if self.plane(obj) == AS_PLACED else self.mounted(obj, global_placement(obj))

    def lies_flat(self, obj: FreeCAD.DocumentObject) -> bool:
        return self.plane(obj) in (AS_PLACED, "XY")

    def shape_plates(self, obj: FreeCAD.DocumentObject, key: CacheKey, linkage: Linkage, width: float) -> None:
        """Mount it, and give the links their solids. The `key` is all that the `linkage` depends on."""
        self.keep_in_place(obj)
        construction = self._construction(obj)

        def make() -> dict[str, Part.Shape]:
            stack = Stack(linkage, width, construction)
            if construction.pin_diameter or construction.hole_diameter:  # other holes matter only once they are cut
                stack.check()
            return linkage_parts(stack)

        chosen = {} if construction == Construction() else {"construction": construction}
        self.shape_links(obj, {**key, "width": width, **chosen}, make)

    def part_sizes(self, obj: FreeCAD.DocumentObject) -> dict[str, float]:
        """Return the sizes that the parts have, given or not, by their fields' keywords."""
        stack = Stack(*self.plates(obj), self._construction(obj))
        sizes = {"link_width": stack.width, "pin_diameter": stack.pin, "hole_diameter": stack.hole}
        return sizes | {"thickness": stack.thickness, "layer_gap": stack.gap}

    def drawing(self, obj: FreeCAD.DocumentObject) -> list[Layer]:
        stack, clashes = self._to_cut(obj), getattr(obj, "Clashes", ())
        return cutting_layers(obj.Label, list(stack.blanks.values()), stack.items(), clashes)

    def table(self, obj: FreeCAD.DocumentObject) -> Table:
        return parts_table(self._to_cut(obj).items())

    def _construction(self, obj: FreeCAD.DocumentObject) -> Construction:
        chosen = {each.name for each in fields(Construction)}
        return Construction(**{field.keyword: field.read(obj) for field in self.FIELDS if field.keyword in chosen})

    def _to_cut(self, obj: FreeCAD.DocumentObject) -> Stack:
        with prefixed(InputError, f"{obj.Label}: "):
            stack = Stack(*self.plates(obj), self._construction(obj))
            stack.check()
        return stack
