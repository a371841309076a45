"""View providers of syntheses. Documents store these class names and this module's, so none may change."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from ..core.synthesis.containment import MotionCheck
from ..core.synthesis.figures import stretches
from ..core.synthesis.image_view import ImageView
from ..features.base.solver import LINK_COLOUR, PATH_COLOUR
from ..files.colours import LEG_COLOURS, SINGULAR_COLOUR
from .annotated import Annotated
from .backdrop import edge_colour
from .scene.nodes import dots, group, label, lines, sheet
from .views import ViewProviderEdges, ViewProviderRus
from .words import figures, tr


class ViewProviderFiveSs(ViewProviderRus):
    """Its platform is a spider that hides nothing, so it is opaque."""

    ICON = "FiveSs"

    def style(self, view: FreeCADGui.ViewProviderDocumentObject) -> None:
        super().style(view)
        if platform := view.Object.Proxy.links(view.Object).get("Platform"):
            platform.ViewObject.Transparency = 0


class ViewProviderSynthesis(Annotated, ViewProviderEdges):
    """Each layer of the sketch in its colour, with a legend and the poses' numbers."""

    ICON = "Synthesis"

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        entries = [entry for entry in self.colour_layers(obj) if entry[0]]
        words = [label(text, place, LINK_COLOUR) for text, place in obj.Proxy.labels(obj)]
        return words + self.legend(obj, entries)


class ViewProviderFunctionGenerator(ViewProviderSynthesis):
    """The same."""

    ICON = "FunctionGenerator"


class ViewProviderPathSynthesis(ViewProviderSynthesis):
    """The same."""

    ICON = "PathSynthesis"


class ViewProviderManipulatorSynthesis(ViewProviderSynthesis):
    """Adds the image space, with a dot at the time that is shown."""

    ICON = "ManipulatorSynthesis"

    def extras(self, obj: FreeCAD.DocumentObject) -> list[Any]:
        if (image := obj.Proxy.image(obj)) is None:
            return super().extras(obj)
        now = dots(image.points(np.array([obj.Proxy.time(obj)])), edge_colour(), 11)
        return [_image_space(image, obj.Proxy.check(obj)), now, *super().extras(obj)]


@lru_cache(maxsize=2)
def _image_space(image: ImageView, check: MotionCheck) -> Any:
    """Return the surfaces, the axes and the curve, on which the violations of the legs that are shown are marked."""
    spans = [each[1:3] for each in check.violations if each.leg in image.numbers]
    runs, scene = stretches(image.motion, spans), group()
    for name, line in image.axes().items():
        scene.addChild(group(lines([line], edge_colour(), 1), label(name, line[1], edge_colour())))
    for violated, (colour, width) in {False: (PATH_COLOUR, 3), True: (SINGULAR_COLOUR, 6)}.items():
        if curves := [points for points in map(image.points, runs[violated]) if len(points)]:
            scene.addChild(lines(curves, colour, width))
    for start, stop in spans:
        for place in image.points(np.array([(start + stop) / 2])):
            scene.addChild(label("  " + tr("{} to {} s", figures(start, 3), figures(stop, 3)), place, SINGULAR_COLOUR))
    scene.addChild(dots(image.points(image.motion.times), PATH_COLOUR, 7))
    for number, grids in image.sheets().items():
        for grid in grids:
            scene.addChild(sheet(grid, LEG_COLOURS[number]))
    return scene
