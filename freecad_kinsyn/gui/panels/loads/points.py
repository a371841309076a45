"""A point of a link, typed or picked in the 3D view."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import FreeCAD
import Part

from ....features.base.fields import Field
from ....features.base.placing import global_placement
from ....features.base.riders import link_of
from ....features.plated import PlatedMechanism
from ...qt import QtWidgets
from ...widgets.picks import PickRow
from ...widgets.rows import Changed, make_row
from ...words import tr


class PointRow(PickRow):
    """A click calls `picked` with the link that was hit, and the point in its frame.

    A round edge gives its centre. Whatever does not move with the mechanism counts as its ground. In a planar
    mechanism the point is put into the plane, so that a spring between two layers is not skew.
    """

    def __init__(
        self,
        field: Field,
        changed: Changed,
        owner: Callable[[], FreeCAD.DocumentObject],
        picked: Callable[[str, tuple[float, ...]], None],
    ) -> None:
        self._picked, self._typed = picked, make_row(field, changed)
        super().__init__(field, changed, owner)

    def build(self) -> None:
        super().build()
        self.button.setText(tr("Pick…"))
        self.box.setDirection(QtWidgets.QBoxLayout.Direction.TopToBottom)
        self.box.setSpacing(2)
        self._typed.widget.setObjectName("")
        self.box.addWidget(self._typed.widget)

    def show(self, value: Sequence[float]) -> None:
        self._typed.show(value)

    def take(self, top: FreeCAD.DocumentObject, path: str, click: FreeCAD.Vector) -> None:
        mechanism = self.owner().Mechanism
        links, model = mechanism.Proxy.links(mechanism), mechanism.Proxy.model(mechanism)
        hit = (link_of(each) or each for each in reversed(top.getSubObjectList(path)))
        name = next((each.LinkName for each in hit if each in links.values()), "")
        if name not in model.bodies:
            name = mechanism.Proxy.link_names(mechanism)[0]
        element = top.getSubObject(path)
        if isinstance(element, Part.Vertex):
            click = element.Point
        elif isinstance(element, Part.Edge) and isinstance(element.Curve, Part.Circle):
            click = element.Curve.Center
        point = global_placement(links.get(name, mechanism)).inverse().multVec(click)
        if isinstance(mechanism.Proxy, PlatedMechanism) and getattr(mechanism.Proxy.design(mechanism), "PLANAR", True):
            point.z = 0
        self._picked(name, tuple(round(each, 4) + 0.0 for each in point))
