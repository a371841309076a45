"""The motion that a panel starts with if the document has none."""

from __future__ import annotations

import FreeCAD

from ....core.families.four_bar.types import FOUR_BAR_PRESETS
from ....features.four_bar import FourBar
from ....features.motion import Motion
from ...console import call

EXAMPLE_MOTION = call("make_motion", call("make_four_bar", FOUR_BAR_PRESETS[0]))
"""The call that makes it for real."""


def add_example_motion(document: FreeCAD.Document) -> FreeCAD.DocumentObject:
    """Add it and its four-bar, to preview on."""
    mechanism = FourBar.create_with(document, FourBar.start_values(FOUR_BAR_PRESETS[0]))
    for each in (mechanism, motion := Motion.create_for(mechanism)):
        each.Proxy.update(each)
    return motion
