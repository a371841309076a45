"""Colours that show against the background of the 3D view, which a dark theme makes nearly black."""

from __future__ import annotations

import FreeCAD
import FreeCADGui
import numpy as np

from ..core.values import Triple
from ..files.colours import EDGE_COLOUR

_PALE_EDGE_COLOUR: Triple = (0.83, 0.85, 0.88)
_DARK = 0.3  # of white


def edge_colour() -> Triple:
    """Return the colour of lines that have no face behind them."""
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    is_gradient = view.GetBool("Gradient", True) or view.GetBool("RadialGradient", False)
    names = ("BackgroundColor2", "BackgroundColor3") if is_gradient else ("BackgroundColor",)
    channels = [list(view.GetUnsigned(name, 0x808080FF).to_bytes(4, "big")[:3]) for name in names]
    return _PALE_EDGE_COLOUR if np.mean(channels) < 255 * _DARK else EDGE_COLOUR


def legible(colour: Triple) -> Triple:
    """Return a colour, or the `edge_colour` in place of that which edges have on paper or on another background."""
    is_ink = any(np.allclose(colour, ink, atol=1 / 255) for ink in (EDGE_COLOUR, _PALE_EDGE_COLOUR))
    return edge_colour() if is_ink else colour


def suit_background(view: FreeCADGui.ViewProviderDocumentObject) -> None:
    """Make the edges and points of an object that was saved under another theme `legible`."""
    for name in ("LineColor", "PointColor"):
        saved = [colour[:3] for colour in (getattr(view, name), *getattr(view, f"{name}Array"))]
        colours = {colour: legible(colour) for colour in set(saved)}
        if not np.allclose(list(colours), list(colours.values()), atol=1 / 255):
            setattr(view, name, colours[saved[0]])  # which resets the array
            setattr(view, f"{name}Array", [colours[colour] for colour in saved[1:]])
