"""The panel that compares machines."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui

from ....core.analysis.workspace import Workspace
from ....core.errors import InputError
from ....core.families.catalogue import find_preset
from ....core.numerics.solids.mesh import Mesh
from ....core.values import Floats
from ....features.base.feature import Values, has_proxy
from ....features.base.fields import Field
from ....features.base.machine import Machine
from ....features.catalogue import machine_for
from ....features.comparison import Comparison, naming, side_by_side
from ....files.colours import MACHINE_COLOURS
from ....files.drawing import hex_colour
from ...console import Code, call, reference
from ...scene.overlay import Overlay
from ...selection import active_document, all_ours, selected
from ...terms import CONDITIONING, graded_conditioning, tooltip
from ...widgets.markup import swatches, table
from ...widgets.task_dialog import stacked
from ...words import figures, length, length_unit, number, tr, volume_unit
from ..base.analysis import OverlayPanel

_EXAMPLES = "Camera rig", "Upright rails"

_Found = tuple[Values, dict[int, tuple[Workspace, Floats]]]


class ComparisonPanel(OverlayPanel):
    """Previews the workspaces as meshes, over a table with a column for each machine."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Compare"), "Comparison", Comparison, "make_comparison"
    HELP = "analysis.md#compare"
    SUGGESTED: ClassVar[Values] = {"stop_at_collisions": True}

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None = None,
        machines: Sequence[FreeCAD.DocumentObject] = (),
    ) -> None:
        self._machines = machines
        super().__init__(document, existing)

    @classmethod
    def open_new(cls) -> None:
        """It takes the selected machines or else all, and starts with two presets if there are none."""
        chosen = [getattr(obj, "Mechanism", obj) for obj in selected()]
        machines = list(dict.fromkeys(chosen)) or [obj for obj in all_ours() if has_proxy(obj, Machine)]
        if other := next((obj for obj in machines if not has_proxy(obj, Machine)), None):
            raise InputError(tr("only hexapods, deltas and platforms can be compared, and {} is none", other.Label))
        if len(machines) == 1:
            raise InputError(tr("select two or more machines to compare, with Ctrl held down"))
        FreeCADGui.Selection.clearSelection()  # its colour would hide theirs
        cls(active_document(), machines=machines).open_panel()

    def create(self) -> FreeCAD.DocumentObject:
        first, *others = self._machines or [self._example(name) for name in _EXAMPLES]
        obj = Comparison.create_for(first)
        obj.Others = others
        return obj

    def arrange(self, fields: list[Field]) -> None:
        self.details.setToolTip(tooltip(CONDITIONING))
        self.add_tabs({tr("Results"): stacked(self.details), tr("Options"): self.rows(fields)})

    def making(self, changes: Values, *arguments: Any) -> Code:
        machines = list(map(reference, self._machines)) or [call("make_machine", name) for name in _EXAMPLES]
        return call(self.FUNCTION, machines, **changes)

    def work(self) -> list[Callable[[], Any]]:
        proxy, labels = self.obj.Proxy, [each.Label for each in self.obj.Proxy.machines(self.obj)]
        sheets, designs, queries = (
            proxy.measuring(self.obj),
            proxy.cache_key(self.obj)["designs"],
            proxy.queries(self.obj),
        )

        def find() -> _Found:
            spaces = {}
            for index, (query, shift) in queries.items():
                with naming(labels[index]):
                    spaces[index] = (workspace := query.filled()), shift
                _ = workspace.pieces[0].mesh  # made now, and not in the window's thread
            volumes = [spaces[index][0].volume if index in spaces else 0.0 for index in range(len(designs))]
            return sheets() | {"volumes": volumes}, spaces

        return [find]

    def present(self, result: _Found, overlay: Overlay) -> str:
        values, spaces = result
        for index, (workspace, shift) in spaces.items():
            mesh = workspace.pieces[0].mesh
            overlay.add_mesh(Mesh(mesh.points + shift, mesh.triangles, 0 * mesh.walls), [MACHINE_COLOURS[index]], 0.55)
        machines = list(zip(self.obj.Proxy.machines(self.obj), MACHINE_COLOURS, strict=False))
        key = swatches((f"{n} {html.escape(each.Label)}", colour, "") for n, (each, colour) in enumerate(machines, 1))
        header = ["", *(f'<b><font color="{hex_colour(c)}">■</font> {n}</b>' for n, (_, c) in enumerate(machines, 1))]
        rows = [_shown(*row[: 2 + len(machines)]) for row in side_by_side(values)]
        self.details.setText(key + table([header, *rows], range(1, len(header))))
        return tr("Each machine from its own home, level, and one coordinate at a time. OK makes the workspaces.")

    def _example(self, name: str) -> FreeCAD.DocumentObject:
        kind = machine_for(find_preset(name).design)
        (machine := kind.create_with(self.document, kind.start_values(name))).Proxy.update(machine)
        return machine


def _shown(title: Any, unit: Any, *numbers: Any) -> list[str]:
    """Return a row's cells, in the user's units."""
    cube, cubic_millimetres = volume_unit()
    formats: dict[str, tuple[str, Callable[[float], str]]] = {
        "mm": (length_unit()[0], lambda value: length(value, False)),
        "deg": ("°", lambda value: number(value, 1)),
        "mm^3": (cube, lambda value: figures(value / cubic_millimetres)),
        "": ("", graded_conditioning),
    }
    shown_unit, show = formats[unit]
    cells = ["\N{EN DASH}" if value is None else show(value) for value in numbers]
    return [f"{title}, {shown_unit}".strip(", ").replace(" ", "&nbsp;"), *cells]
