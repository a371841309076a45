"""The page that the panels of all planar mechanisms share."""

from __future__ import annotations

from ...features.base.mechanism import LINK_WIDTH
from ...features.tables.plates import CONSTRUCTION_FIELDS
from ..qt import QtWidgets
from ..words import tr
from .base.panel import Panel


def parts_page(panel: Panel) -> dict[str, QtWidgets.QWidget]:
    """Return the sizes of the plates and pins and how they are mounted, under the title of their tab."""
    return {tr("Parts"): panel.rows([LINK_WIDTH, *CONSTRUCTION_FIELDS])}
