"""The panel of the Loads object."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

import FreeCAD
import FreeCADGui
import numpy as np

from ....core.analysis.loads.worst import greatest_joint_force
from ....core.errors import InputError, KinSynError
from ....features.base.bound_parts import bring_along
from ....features.base.feature import Values, has_proxy
from ....features.base.fields import Field
from ....features.base.json_field import JsonField
from ....features.base.movement import Movement
from ....features.base.placing import global_placement
from ....features.load_problem import PLATFORM, Solution, axes_of
from ....features.loads import Loads, loaded_mechanism
from ....features.tables import loads as table
from ....features.tables.motors import RATING_FIELDS
from ....files.load_plots import DEMAND
from ...console import Code, call, reference
from ...qt import QtWidgets
from ...scene.overlay import Overlay
from ...selection import active_document, all_ours, selected
from ...terms import EFFORT, tooltip
from ...widgets.player import Player
from ...widgets.plot_view import PlotView
from ...widgets.rows import Changed, Row, make_row
from ...widgets.task_dialog import buttons, note, stacked
from ...words import tr, tr_field
from ..base.example_motion import EXAMPLE_MOTION, add_example_motion
from ..base.panel import Panel
from . import findings, forms
from .arrows import force_arrows
from .entries import EntriesRow

_LEAST_SECONDS = 3.0  # that playing takes, so that an eye can follow


class LoadsPanel(Panel):
    """Plays the motion with arrows on the model. The links go back to their own pose when the panel closes."""

    TITLE, ICON, FEATURE = tr("Loads"), "Loads", Loads
    HELP = "loads.md"

    _solution: Solution | None = None
    _arrows: Overlay | None = None

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None = None,
        source: FreeCAD.DocumentObject | None = None,
    ) -> None:
        self._source = source
        super().__init__(document, existing)

    @classmethod
    def open_new(cls) -> None:
        cls(active_document(), None, _chosen_source()).open_panel()

    def create(self) -> FreeCAD.DocumentObject:
        return Loads.create_over(self._source or add_example_motion(self.document))

    def build(self) -> None:
        if self.existing is None:
            self.values["density"] = table.DENSITY.default
        self._read_mechanism()
        self._player, self._now = Player(self._pose, self._advanced), QtWidgets.QLabel()
        self._plot = PlotView(245 - 12 * len(self._slides))  # each actuator takes a line of the table over it
        self._masses, self._warnings = note(name="weighed"), note(name="warnings")
        self._player.layout.addWidget(self._now)
        self._player.layout.addLayout(worst := buttons(go=(tr("Worst"), self._go)))
        worst.itemAt(0).widget().setToolTip(tr("Go to the greatest joint force"))
        self.column.addLayout(self._player.layout)
        choice = self.rows([table.PLOT])
        choice.layout().addLayout(buttons(export=(tr("Export…"), self.export)), 0, 2)
        self.details.setToolTip(tooltip(EFFORT))
        results = stacked(self._warnings, self.details, choice, self._plot)
        masses = self._page(table.DENSITY, *table.PAYLOAD_FIELDS, table.MASSES)
        masses.layout().insertWidget(2, self._masses)
        shafts = tr("Ratings are at each motor's own shaft. Results are at its joint, after the gearing.")
        self.add_tabs(
            {
                tr("Results"): results,
                tr("Motion"): self._page(*table.MOTION_FIELDS),
                tr("Masses"): masses,
                tr("Loads"): self._page(table.GRAVITY, table.LOADS, table.HAND),
                tr("Motors"): stacked(note(shafts), self._page(*RATING_FIELDS)),
            }
        ).currentChanged.connect(lambda _: self._stop_picking())
        self.row["working_range"].set_units([next(iter(self._axes.values()), "")] * 2)

    def preview(self) -> str:
        self._solution, obj = None, self.obj
        for label in (self.details, self._masses, self._warnings, self._now):
            label.clear()
        self._plot.draw(None)
        self._remove_arrows()
        if not any(self._slides):
            self.row["motor_lead"].set_state(visible=False, driven=False)
        for row in self._lists():
            row.check()
        obj.Proxy.update(obj)
        problem = obj.Proxy.problem(obj)
        self._solution = solution = obj.Proxy.solution(obj, problem)
        self._places = obj.Proxy.along(obj, solution)[1]
        self._plot.draw(obj.Proxy.plot_of(obj, solution))
        self.details.setText(findings.figures_table(obj, solution.loads))
        self._masses.setText(findings.masses_table(problem))
        self._warnings.setText(f"<qt>{findings.warnings(obj)}</qt>")
        self._warnings.setVisible(bool(obj.Warnings or obj.LeftOut))
        if obj.Drive == table.SLOWLY and not obj.UseWorkingRange:
            low, high = problem.travel()
            self.row["working_range"].suggest((math.ceil(low), math.floor(high)))
        obj.Visibility = False  # its own line would pass for one of the arrows
        self._pose(self._player.share)
        return findings.headline(obj, solution.loads)

    def making(self, changes: Values) -> Code:
        return call("make_loads", reference(self._source) if self._source else EXAMPLE_MOTION, **changes)

    def end_preview(self) -> None:
        self._player.stop()
        self._stop_picking()
        self._remove_arrows()

    def _read_mechanism(self) -> None:
        """Note its axes and its links. If it has none at present, the preview says why."""
        self._axes: dict[str, str] = {}
        self._links, self._slides = [""], list[bool]()
        with suppress(KinSynError):
            self.obj.Proxy.mechanism_values(self.obj)
            model = (mechanism := self.obj.Mechanism).Proxy.model(mechanism)
            self._axes, self._slides = axes_of(mechanism), model.sliding_inputs
            self._links = list(dict.fromkeys([mechanism.Proxy.link_names(mechanism)[0], *model.bodies]))

    def _made_row(self, field: Field, changed: Changed) -> Row:
        """The home has a number for each of the mechanism's axes."""
        if field is not table.HOME:
            return make_row(field, changed)
        row = make_row(replace(field, parts=tuple(map(tr_field, self._axes)) or ("",)), changed)
        row.set_units(list(self._axes.values()) or [""])
        row.field = field
        return row

    def _page(self, *fields: Field) -> QtWidgets.QWidget:
        """Return the rows of some fields, and under them the lists, which are as wide as the page."""
        usual = next((link for link in (PLATFORM, "Output") if link in self._links), self._links[-1])
        listings = {"sines": partial(forms.sines, self._axes), "stops": partial(forms.stops, self._axes)}
        listings |= {name: partial(getattr(forms, name), self._links, usual) for name in ("masses", "loads", "hand")}
        lists = []
        for field in (each for each in fields if isinstance(each, JsonField)):
            changed, listing = partial(self.change, field.keyword), listings[field.keyword]()
            row = self.row[field.keyword] = EntriesRow(field, changed, listing, lambda: self.obj, self._picking)
            lists.append(row.widget)
        plain = (each for each in fields if not isinstance(each, JsonField))
        return stacked(self.rows(plain, make=self._made_row), *lists)

    def _lists(self) -> list[EntriesRow]:
        return [row for row in self.row.values() if isinstance(row, EntriesRow) and not row.widget.isHidden()]

    def _picking(self) -> None:
        self._player.stop()
        if any(row.picker.row for row in self._lists()):
            self.say(tr("Click a point of a link or of a part. A round edge gives its centre."))
        else:
            self.refresh()

    def _stop_picking(self) -> None:
        for row in self._lists():
            row.picker.use(None)

    def _pose(self, share: float) -> None:
        if (solution := self._solution) is None or not self._is_free():
            return
        row, mechanism = round(share * (len(self._places) - 1)), self.obj.Mechanism
        self._now.setText(findings.moment(solution.loads, row))
        self._plot.mark(None if self.obj.Plot == DEMAND else self._places[row])
        self._remove_arrows()
        if solution.moving.closes[row]:
            mechanism.Proxy.place_links(mechanism, solution.poses(row))
            bring_along(mechanism)
            self._arrows = Overlay(self.document, global_placement(mechanism), "KinSynForces")
            for each in force_arrows(solution, row):
                self._arrows.root.addChild(each)

    def _advanced(self, share: float, seconds: float) -> float:
        times = self._solution.loads.times if self._solution else None
        return (share + min(seconds / max(0 if times is None else float(np.ptp(times)), _LEAST_SECONDS), 0.05)) % 1

    def _go(self) -> None:
        if self._solution and (greatest := greatest_joint_force(self._solution.loads)):
            self._player.stop()
            self._player.go(greatest.row / max(len(self._places) - 1, 1))

    def _remove_arrows(self) -> None:
        if self._arrows is not None:
            self._arrows.remove()
            self._arrows = None


def _chosen_source() -> FreeCAD.DocumentObject | None:
    """Return the selected motion; or the newest motion of the selected or newest mechanism, or that itself."""
    chosen, newest_first = selected(), all_ours()[::-1]
    if (others := FreeCADGui.Selection.getSelection()) and not chosen:
        raise InputError(f"{others[0].Label} is no mechanism and no motion; select one of those, or nothing")
    if chosen and has_proxy(chosen[0], Movement):
        return chosen[0]
    if chosen:
        mechanism = loaded_mechanism(getattr(chosen[0], "Mechanism", chosen[0]))
    elif (mechanism := next(filter(Loads.suits, newest_first), None)) is None:
        return None
    return next((each for each in newest_first if has_proxy(each, Movement) and each.Mechanism == mechanism), mechanism)
