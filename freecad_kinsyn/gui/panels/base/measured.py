"""What can be measured on a mechanism in a document, as it stands."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ....core.families.dimensions.catalogue import dimension_of
from ....core.model.dimensions import Dimension
from ....core.model.measuring import Measuring
from ....core.model.platform import Platform
from ....core.values import Floats, Triple
from ....features.base.fields import Field, Role
from ....features.base.placing import link_poses
from ....features.linkage import Linkage
from ....features.open_chain import OpenChain
from ....features.tables.linkage import INPUT_FIELDS


class Measured:
    """A mechanism that has its solids. One that was measured `before` lends its model, if only the pose has changed.

    Attributes
    ----------
    posed
        The model, where the links are.
    extent
        Of the links along the mechanism's own axes.
    """

    def __init__(self, obj: FreeCAD.DocumentObject, before: Measured | None = None) -> None:
        proxy, links = obj.Proxy, obj.Proxy.links(obj)
        self._values, self._link_names = proxy.values(obj), proxy.LINKS
        if isinstance(proxy, Linkage):  # a cylinder's length of zero stands for the drawn one
            posed = zip(INPUT_FIELDS, proxy.posed_inputs(obj, proxy.driven(obj)), strict=False)
            self._values |= {field.keyword: value for field, value in posed}
        lasting = (each for each in proxy.FIELDS if each.role is Role.INPUT and (each.group != "Pose" or each.choices))
        self._key = obj.BuiltFrom, [self._values[each.keyword] for each in lasting]
        if before is not None and before._key == self._key:
            self._design: Any = before._design
            self._inputs: list[Field] = before._inputs
            model = before.posed.model
        else:
            self._design = None if isinstance(proxy, OpenChain) else proxy.design(obj)
            self._inputs, model = proxy.inputs(obj, self._values), proxy.model(obj)
        self.posed: Measuring = Measuring(model, link_poses(links))
        box = FreeCAD.BoundBox()
        for shape in (link.Shape for link in links.values() if not link.Shape.isNull()):
            box.add(shape.BoundBox)
        self.extent: Triple = box.XLength, box.YLength, box.ZLength

    @property
    def is_whole(self) -> bool:
        """Whether it has all its links. The user may have deleted one."""
        return self.posed.model.bodies.keys() <= self.posed.poses.keys()

    @property
    def home_height(self) -> float | None:
        """Of a spatial machine's tool point."""
        return self._design.home_position[2] if isinstance(self._design, Platform) else None

    def leg_places(self) -> dict[int, Floats]:
        """Return a point on each leg, by its number."""
        return self.posed.leg_places(self._link_names)

    def dimension(self, field: Field, entry: int = 0) -> Dimension | None:
        """Return how to draw an input, or one of its numbers, if it applies and can be drawn."""
        if field not in self._inputs:
            return None
        return dimension_of(self._design, self.posed, self._values, field.keyword, entry)
