"""Name the leg and the limit of the face under the pointer."""

from __future__ import annotations

import FreeCAD

from ..preferences import FACE_TIPS, preference
from ..qt import QtGui, QtWidgets


class FaceTips:
    """A selection observer."""

    def setPreselection(self, document: str, name: str, element: str) -> None:
        limits = getattr(FreeCAD.getDocument(document).getObject(name), "FaceLimits", ())
        number = element.rpartition("Face")[2]
        if number.isdigit() and 0 < int(number) <= len(limits) and preference(FACE_TIPS):
            QtWidgets.QToolTip.showText(QtGui.QCursor.pos(), limits[int(number) - 1].capitalize())

    def removePreselection(self, document: str, name: str, element: str) -> None:
        QtWidgets.QToolTip.hideText()
