"""The envelope's view provider. Documents store this class's name and this module's, so neither may change."""

from __future__ import annotations

import FreeCADGui

from ..files.colours import WORKSPACE_COLOUR
from .provider import ViewProvider


class ViewProviderEnvelope(ViewProvider):
    """Clear enough to see the parts move inside, and without the edges of its triangles."""

    ICON = "Envelope"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        view.ShapeColor, view.DisplayMode, view.Transparency = WORKSPACE_COLOUR, "Shaded", 60
