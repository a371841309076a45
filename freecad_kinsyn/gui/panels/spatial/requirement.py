"""The panel of a requirement."""

from __future__ import annotations

import html
import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from ....core.analysis import requirement as core
from ....core.analysis.verdict import Outcome, Verdict, Worst, estimate
from ....core.errors import CancelledError, InputError, KinSynError, NoAnswerError
from ....core.model.rotations import roll_pitch_yaw_from_matrix
from ....core.numerics.solids.mesh import Mesh
from ....core.values import Floats
from ....features.base.feature import Values
from ....features.base.fields import Field
from ....features.base.placing import global_placement
from ....features.requirement import Requirement
from ....features.tables.requirement import BOX, CYLINDER, SOLID
from ....files.colours import VERDICT_COLOURS
from ....files.drawing import hex_colour
from ....files.requirement import read_requirement, write_requirement
from ....jobs.worker import Stop
from ....shapes.convert import as_array
from ....shapes.regions import region_shape
from ... import terms
from ...backdrop import edge_colour
from ...console import Code, reference
from ...scene.dragger import BoxDragger
from ...scene.overlay import Overlay
from ...selection import active_document, chosen_mechanism, selected_parts
from ...widgets.dialogs import REQUIREMENT_FILES, ask_to_open, ask_to_save
from ...widgets.markup import lines, table
from ...widgets.task_dialog import buttons, stacked
from ...words import degrees, margin, number, place, tr
from ..base.analysis import OverlayPanel
from .demands import rating_words
from .duty import DutyPage


class RequirementPanel(OverlayPanel):
    """Shows a sampled estimate while the user types or drags, and the proof once the inputs rest."""

    TITLE, ICON, FEATURE, FUNCTION = tr("Requirement"), "Requirement", Requirement, "make_requirement"
    HELP = "requirements.md#requirement"

    _dragger: BoxDragger | None = None
    _verdict: Verdict | None = None

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None = None,
        mechanism: FreeCAD.DocumentObject | None = None,
        source: FreeCAD.DocumentObject | None = None,
    ) -> None:
        self._source, self._proof_stop = source, Stop()
        super().__init__(document, existing, mechanism)

    @classmethod
    def open_new(cls) -> None:
        """The region is fitted around any selected shape that is not KinSyn's."""
        mechanism, source = chosen_mechanism(cls.FEATURE.OF, cls.FEATURE.suits), _selected_shape()
        FreeCADGui.Selection.clearSelection()  # its colour would hide the verdict's
        cls(active_document(), mechanism=mechanism, source=source).open_panel()

    def create(self) -> FreeCAD.DocumentObject:
        (obj := super().create()).Source = self._source
        return obj

    def suggested(self) -> Values:
        return {"region": SOLID} if self._source else {}

    def arrange(self, fields: list[Field]) -> None:
        self.reserve_lines(4)
        self.column.addLayout(buttons(go_to_worst=(tr("Go to the worst pose"), self._go_to_worst)))
        region = self.rows(each for each in fields if each.group == "Region" and each.name != "Centre")
        self._centre = self.rows(each for each in fields if each.name == "Centre")
        turns, options = (self.rows(each for each in fields if each.group == name) for name in ("Range", "Options"))
        files = buttons(
            load=(tr("Load…"), partial(self.attempt, self._load)), save=(tr("Save…"), partial(self.attempt, self._save))
        )
        options.layout().addLayout(files, options.layout().rowCount() - 1, 0, 1, 2)
        self._duty = DutyPage(self, fields, self._go_to)
        pages = {tr("Region"): region, tr("Centre"): self._centre, tr("Angles"): turns, tr("Duty"): self._duty.tabs}
        self._tabs = self.add_tabs(pages | {tr("Options"): options})
        self.column.addWidget(stacked(self._duty.figures, self.details))
        self._duty.tabs.currentChanged.connect(lambda _: self._tabs.updateGeometry())
        self._tabs.currentChanged.connect(lambda _: self._show_results())
        self.status.setToolTip(terms.tooltip(terms.SCALE))
        margins = tr("A margin is what is left to a limit in the worst pose. One in bold is used up.")
        self.details.setToolTip(terms.tooltip(margins, terms.CONDITIONING))

    def change(self, keyword: str, value: Any) -> None:
        """Another kind of region starts from the one on show, or from the selected shape."""
        if keyword != "region" or not self._take_over():
            return super().change(keyword, value)
        if value == SOLID and (source := _selected_shape()):
            self._source = self.obj.Source = source
        with suppress(KinSynError):
            shown = self.obj.Proxy.requirement(self.obj).region
            self.values |= {
                "size": shown.size,
                "diameter": max(shown.size[:2]),
                "height": shown.size[2],
                "centre": shown.centre,
            }
        return self.update({keyword: value})

    def making(self, changes: Values, *arguments: Any) -> Code:
        """It names every input, so that a recorded macro does not depend on the example that a new one starts as."""
        given = {
            field.keyword: self.values[field.keyword]
            for field in self.obj.Proxy.inputs(self.obj, self.values)
            if field.group != "Options" and not field.optional
        }
        return super().making(self._with_source(given | changes))

    def editing(self, changes: Values) -> Code:
        return super().editing(self._with_source(changes))

    def preview(self) -> str:
        self._tabs.setTabEnabled(self._tabs.indexOf(self._centre), self.values["region"] != SOLID)
        try:
            self._duty.offer_screw()
            if self._pending and self._pending[0] != self.obj.Proxy.cache_key(self.obj):
                self._proof_stop.wanted = True
            return super().preview()
        except KinSynError:
            self._verdict = None
            self.details.clear()
            self._duty.show(None)
            raise
        finally:
            self._show_dragger()

    def work(self) -> list[Callable[[], Any]]:
        self._trial, self._proof_stop = self.obj.Proxy.trial(self.obj), Stop()
        quick, prove = cache(partial(estimate, self._trial)), self.obj.Proxy.proving(self.obj, self._proof_stop)

        def proved() -> tuple[Verdict, bool]:
            with suppress(CancelledError):
                return prove(), True
            return quick(), False

        return [lambda: (quick(), False), proved]

    def present(self, result: tuple[Verdict, bool], overlay: Overlay) -> str:
        self._verdict, is_proved = verdict, _ = result
        colour = VERDICT_COLOURS[verdict.outcome.value]
        shape = region_shape(self._trial.requirement.region, self._trial.machine.home_position)
        if shape.Faces:
            points, triangles = shape.tessellate(1e-3 * shape.BoundBox.DiagonalLength)
            overlay.add_mesh(
                Mesh(as_array(points), np.array(triangles), np.zeros(len(triangles), np.int64)), [colour], 0.6
            )
        overlay.add_lines([as_array(edge.discretize(49)) for edge in shape.Edges], edge_colour(), 2)
        _, position, rotation = verdict.worst
        angles = ", ".join(degrees(each, 1) for each in np.degrees(roll_pitch_yaw_from_matrix(rotation)))
        worst = tr("Worst pose: {}; roll, pitch and yaw {}.", place(position), angles)
        self._duty.show(verdict.demands)
        title = tr("Least margins, as sampled:") * bool(verdict.margins)
        self.details.setText(
            lines(_asked_words(self._trial.requirement), worst, title) + table(map(_margin_row, verdict.margins), [1])
        )
        words = verdict_words(verdict) if is_proved else _estimate_words(verdict, self._trial.requirement)
        return f'<font color="{hex_colour(colour)}">■</font> {words}'

    def end_preview(self) -> None:
        if self._pending and not self._pending[1].done():
            self._proof_stop.wanted = True
        if self._dragger and not (self._is_open and self._dragger.held):
            self._dragger.remove()
            self._dragger = None
        super().end_preview()

    def _with_source(self, values: Values) -> Values:
        return values | ({"source": reference(self._source)} if self._source and self.values["region"] == SOLID else {})

    def _go_to_worst(self) -> None:
        if self._verdict:
            self._go_to(self._verdict.worst[1:])

    def _show_results(self) -> None:
        """There is room for either the demands or the margins."""
        is_duty = self._tabs.currentWidget() is self._duty.tabs
        self._duty.figures.setVisible(is_duty)
        self.details.setVisible(not is_duty)

    def _go_to(self, pose: tuple[Any, Any]) -> None:
        """The machine goes back to its own pose when the panel closes."""
        if self._take_over():
            self.store_unbound(machine := self.obj.Mechanism, self.obj.Proxy.pose_values(self.obj, pose))
            with suppress(NoAnswerError):  # the links show the gaps
                machine.Proxy.update(machine)

    def _show_dragger(self) -> None:
        with suppress(KinSynError):
            trial = self.obj.Proxy.trial(self.obj)
            if self.values["region"] != SOLID:
                axes = [index for index, axis in enumerate("xyz") if trial.machine.FREEDOMS.has(axis)]
                self._dragger = self._dragger or BoxDragger(
                    self.document, global_placement(self.obj.Mechanism), self._dragged, axes
                )
                middle = np.add(trial.machine.home_position, trial.requirement.region.centre)
                self._dragger.show((middle, np.array(trial.requirement.region.size)), 0.3 * trial.machine.size)
                return
        if self._dragger:
            self._dragger.remove()
            self._dragger = None

    def _dragged(self, axis: int, side: int, step: float) -> None:
        """A face moves by a step outwards, and the opposite one stays. A cylinder's wall moves all round."""
        size, centre = (
            np.array(getattr(self.obj.Proxy.requirement(self.obj).region, key)) for key in ("size", "centre")
        )
        is_wall = self.values["region"] == CYLINDER and axis < 2
        step = max(step * (1 + is_wall), -size[axis])
        size[axis] += step
        centre[axis] += 0 if is_wall else side * step / 2
        sizes = (
            {"size": _plain(size)}
            if self.values["region"] == BOX
            else {"diameter" if is_wall else "height": _plain(size)[axis]}
        )
        self.update(sizes | {"centre": _plain(centre)})

    def _load(self) -> None:
        if path := ask_to_open(tr("Load a requirement"), REQUIREMENT_FILES):
            self.update(self.obj.Proxy.loaded_values(self.obj, read_requirement(path)))

    def _save(self) -> None:
        if (
            self._take_over()
            and self.refresh()
            and (path := ask_to_save(tr("Save the requirement"), REQUIREMENT_FILES, self.obj.Label, "json"))
        ):
            write_requirement(self.obj.Proxy.saved(self.obj), path)


def verdict_words(verdict: Verdict) -> str:
    """Say what is proved, and by how much."""
    proved, cause = number(math.floor(1000 * verdict.proved + 1e-9) / 1000, 3), html.escape(str(verdict.cause))
    if verdict.demands and (tightest := verdict.demands.tightest):
        titles = {Outcome.MET: tr("Met."), Outcome.NOT_MET: tr("Not met."), Outcome.UNDECIDED: tr("Undecided.")}
        reach = tr("Reach is proved at {} times what is asked.", proved)
        return lines(f"<b>{titles[verdict.outcome]}</b> {rating_words(tightest)}", reach)
    if verdict.outcome is Outcome.MET:
        outcome = tr("<b>Met.</b> This is proved for every pose.")
    elif verdict.outcome is Outcome.NOT_MET:
        outcome = tr("<b>Not met.</b> The worst pose fails.")
    else:
        outcome = tr("<b>Undecided.</b> No pose was found to fail, but the proof ran out of budget.")
    if math.isinf(verdict.refuted):
        return lines(outcome, tr("Reach is proved at {} times what is asked, and nothing ends it.", proved))
    if not verdict.refuted:
        return lines(outcome, tr("It fails however small it is made ({}).", cause))
    refuted = number(math.ceil(1000 * verdict.refuted - 1e-9) / 1000, 3)
    return lines(outcome, tr("Reach is proved at {} times what is asked. At {} it fails ({}).", proved, refuted, cause))


def _asked_words(asked: core.Requirement) -> str:
    """Name the angles, which are on another tab than the region."""
    turns, names = (
        asked.orientations,
        {"torsion": tr("torsion"), "roll": tr("roll"), "pitch": tr("pitch"), "yaw": tr("yaw")},
    )
    words = [tr("tilt up to {}", degrees(math.degrees(turns.tilt), 1))] * bool(turns.tilt)
    for name in (name for name in names if any(getattr(turns, name))):
        words.append(tr("{} {} to {}", names[name], *(degrees(each, 1) for each in np.degrees(getattr(turns, name)))))
    return tr("At every position: {}.", ", ".join(words)) if words else ""


def _estimate_words(verdict: Verdict, asked: core.Requirement) -> str:
    hope = tr("probably reached") if asked.duty and asked.duty.is_rated else tr("probably met")
    guess = tr("not met") if verdict.outcome is Outcome.NOT_MET else hope
    scale = tr(
        "It reaches about {} times what is asked ({}).", number(verdict.refuted, 2), html.escape(str(verdict.cause))
    )
    return lines(tr("<b>Sampled estimate:</b> {}. Proving…", guess), scale * math.isfinite(verdict.refuted))


def _margin_row(worst: Worst) -> list[str]:
    amount = margin(worst.amount, worst.unit == "mm") if worst.unit else terms.graded_conditioning(worst.amount)
    where = worst.cause.parts or (tr("leg {}", worst.cause.leg) if worst.cause.leg else "")
    return [worst.kind.capitalize(), f"<b>{amount}</b>" if worst.amount <= 0 else amount, f"&nbsp;{where}"]


def _plain(numbers: Floats) -> tuple[float, ...]:
    return tuple((numbers.round(6) + 0.0).tolist())


def _selected_shape() -> FreeCAD.DocumentObject | None:
    others = selected_parts()
    if len(others) > 1:
        raise InputError(tr("select one solid to fit the region around, and not {}", len(others)))
    return others[0] if others else None
