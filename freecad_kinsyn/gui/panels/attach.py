"""The panel that puts the user's own parts on a mechanism's links, and takes them off."""

from __future__ import annotations

import html
from collections.abc import Sequence

import FreeCAD
import FreeCADGui

from ...core.errors import InputError
from ...features.attaching import check_part, links_like
from ...features.base.riders import link_of, shape_in_document
from ..console import Code, call, reference
from ..qt import QtWidgets
from ..selection import chosen_mechanism, selected_parts
from ..widgets.call_dialog import CallDialog
from ..widgets.task_dialog import narrow_box, note
from ..words import tr


class AttachPanel(CallDialog):
    """Offers the link that is selected, or that the first part rides on, or that is nearest to it."""

    TITLE, ICON = tr("Attach parts"), "Attach"
    HELP = "own-parts.md#attach-parts"

    def __init__(self, mechanism: FreeCAD.DocumentObject, parts: Sequence[FreeCAD.DocumentObject]) -> None:
        super().__init__(mechanism.Document)
        self._parts = parts
        self._links = [link for link in mechanism.Proxy.links(mechanism).values() if link.Shape.Solids]
        self._choice = narrow_box("link", [*(link.Label for link in self._links), tr("Nothing (detach)")])
        self._choice.currentIndexChanged.connect(lambda _: self._show_choice())
        form = QtWidgets.QFormLayout()
        form.addRow(tr("Rides on"), self._choice)
        self.column.addLayout(form)
        self._options = {
            "instead": QtWidgets.QCheckBox(tr("Hide KinSyn's own shape")),
            "every": QtWidgets.QCheckBox(tr("Repeat it in every leg")),
        }
        for keyword, box in self._options.items():
            box.setObjectName(keyword)
            self.column.addWidget(box)
        self.column.addWidget(note(tr("A part rides from where it stands. Move it at any time to seat it afresh.")))
        self.column.addStretch()
        self._choice.setCurrentIndex(self._links.index(self._likely_link()))
        self._show_choice()

    @classmethod
    def open_new(cls) -> None:
        """Open it for the selected parts. A face of a Body stands for the Body."""
        parts = list(dict.fromkeys(map(_whole, selected_parts())))
        ridden = (link.getParentGeoFeatureGroup() for link in map(link_of, parts) if link)
        if not parts:
            raise InputError(tr("select your parts first, and perhaps the link that they are to ride on"))
        mechanism = chosen_mechanism(suits=lambda _: False) or next(ridden, None) or chosen_mechanism()
        if mechanism is None or not mechanism.BuiltFrom:
            raise InputError(tr("there is no mechanism to ride on; make one first"))
        for part in parts:
            check_part(part, mechanism)
        cls(mechanism, parts).show_dialog()

    def source(self) -> Code:
        if (link := self._link()) is None:
            return Code("\n".join(call("detach", reference(part)) for part in self._parts if link_of(part)))
        options = {keyword: True for keyword, box in self._options.items() if box.isChecked() and box.isEnabled()}
        return Code("\n".join(call("attach", reference(part), reference(link), **options) for part in self._parts))

    def _link(self) -> FreeCAD.DocumentObject | None:
        return [*self._links, None][self._choice.currentIndex()]

    def _likely_link(self) -> FreeCAD.DocumentObject:
        for link in (*FreeCADGui.Selection.getSelection(), link_of(self._parts[0])):
            if link in self._links:
                return link
        middle = shape_in_document(self._parts[0]).BoundBox.Center
        return min(self._links, key=lambda link: shape_in_document(link).BoundBox.Center.distanceToPoint(middle))

    def _show_choice(self) -> None:
        """Select the link, so that it stands out in the view."""
        link, names = self._link(), html.escape(", ".join(part.Label for part in self._parts))
        self._options["instead"].setEnabled(link is not None)
        self._options["every"].setEnabled(link is not None and bool(links_like(link)))
        FreeCADGui.Selection.clearSelection()
        if link is None:
            return self.say(tr("<b>{}</b> will no longer move with the mechanism.", names))
        FreeCADGui.Selection.addSelection(link)
        return self.say(tr("<b>{}</b> will move with <b>{}</b>.", names, html.escape(link.Label)))


def _whole(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    container = obj.getParentGeoFeatureGroup()
    return container if container and container.TypeId == "PartDesign::Body" else obj
