"""The panel that designs a planar manipulator for a motion."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from ....core.errors import KinSynError
from ....core.families.planar.design import LEG_COUNT
from ....core.synthesis.manifolds import Surfaces, surfaces_of, with_surfaces
from ....features.base.fields import Field, Kind
from ....features.motion_synthesis import ENDS, MARGIN, MODE, OWN_LEG_FIELDS, SHOWN, MotionSynthesis
from ....features.tables.planar import leg_values
from ....files.reports import check_words
from ...qt import QtWidgets
from ...scene.camera import frame_view
from ...terms import CONDITIONING, SINGULARITY, graded_conditioning, tooltip
from ...widgets.markup import lines
from ...widgets.player import Player
from ...widgets.rows import Row
from ...widgets.spin import check_typed
from ...widgets.task_dialog import buttons
from ...words import finding, number, sentence, tr
from ..base.solver import SolverPanel
from .leg_rows import drop_outdated_limits, set_limit_units

_surface = partial(Field, kind=Kind.POINT, group="", parts=("z1", "z2"))
_SURFACES = (
    _surface("Centre", tooltip=tr("Where the pair's axis is at z3 = 0"), label=tr("Centre")),
    _surface("Lean", tooltip=tr("How far the axis moves as z3 rises by 1"), label=tr("Lean")),
    Field("Ruling", Kind.ANGLE, "", tr("The direction of the paraboloids' lines at z3 = 0"), label=tr("Ruling")),
    _surface(
        "Sizes",
        tooltip=tr("The hyperboloids' radii, or the paraboloids' distances from the axis"),
        label=tr("Sizes"),
        parts=("≥", "≤"),
    ),
)
_MOST_FINDINGS = 8


class ManipulatorPanel(SolverPanel):
    """The motion with its player, and each leg by its dimensions or by its surfaces, under what is violated."""

    TITLE, ICON = tr("Manipulator synthesis"), "ManipulatorSynthesis"
    HELP = "manipulator-synthesis.md"
    FEATURE, FUNCTION = MotionSynthesis, "make_manipulator_synthesis"

    def build(self) -> None:
        self._player = Player(self._played)
        self.column.addWidget(self.details)
        self.status.setToolTip(tooltip(SINGULARITY, CONDITIONING))
        self.add_actions()
        fits = buttons(
            fit=(tr("Fit this leg"), lambda: self._fit([self._leg - 1])),
            fit_all=(tr("Fit all"), lambda: self._fit(range(LEG_COUNT))),
        )
        self.column.addLayout(fits)
        self._legs, self._pages = QtWidgets.QTabBar(), (QtWidgets.QStackedWidget(), QtWidgets.QStackedWidget())
        self._legs.setObjectName("legs")
        self._legs.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        for leg, fields in OWN_LEG_FIELDS.items():
            self._legs.addTab(tr("Leg {}", leg))
            for stack, limits in zip(self._pages, (False, True), strict=True):
                stack.addWidget(self.rows(each for each in fields if each.optional == limits))
        self._legs.currentChanged.connect(self._turn_to)
        self.column.addWidget(self._legs)
        self._surface_rows: dict[str, Row] = {}
        surfaces = self.rows(_SURFACES, self._surface_rows, self._reshaped)
        motion = self.table_page()
        motion.layout().insertLayout(0, self._player.layout)
        pages = {
            tr("Motion"): motion,
            tr("Leg"): self._pages[0],
            tr("Limits"): self._pages[1],
            tr("Surfaces"): surfaces,
        }
        self.add_tabs(pages | {tr("Options"): self.rows([ENDS, MODE, MARGIN, SHOWN])})

    def change(self, keyword: str, value: Any) -> None:
        drop_outdated_limits(self, keyword, value)
        super().change(keyword, value)

    def refresh(self) -> bool:
        good = super().refresh()
        set_limit_units(self)
        self._show_surfaces()
        return good

    def describe(self) -> str:
        check, times = self.obj.Proxy.check(self.obj), self.obj.Proxy.motion(self.obj).times
        self._player.show((self.obj.Time - times[0]) / (times[-1] - times[0]))
        when = tr("Shown at {} s", number(self.obj.Proxy.time(self.obj)))
        self.details.setHidden(check.good)
        if check.good:
            least = tr("Least conditioning {}", graded_conditioning(check.conditioning))
            return lines(tr("<b>It can follow the motion</b>, and meets no singularity."), least, when)
        words = [sentence(finding(each)) for each in check_words(check)]
        self.details.setText(lines(*words[:_MOST_FINDINGS], "…" * (len(words) > _MOST_FINDINGS)))
        return lines(tr("<b>The manipulator cannot follow the motion.</b> Change the legs, or fit them."), when)

    def end_preview(self) -> None:
        super().end_preview()
        self._player.stop()

    @property
    def _leg(self) -> int:
        return int(self._legs.currentIndex()) + 1

    def _played(self, share: float) -> None:
        try:
            times = self.obj.Proxy.motion(self.obj).times
        except KinSynError:
            return self._player.stop()
        self.values["time"] = float(f"{times[0] + share * (times[-1] - times[0]):.9g}")
        if not self.refresh():
            self._player.stop()
        return None

    def _turn_to(self, index: int) -> None:
        for stack in self._pages:
            stack.setCurrentIndex(index)
        if self.values[SHOWN.keyword].startswith("Leg"):
            self.values[SHOWN.keyword] = f"Leg {index + 1}"
        self.update({})

    def _fit(self, places: Sequence[int]) -> None:
        def fit() -> None:
            self.update(self.obj.Proxy.fitted(self.obj, places))
            frame_view(self.document)

        self.refresh()
        self.attempt(fit)

    def _surfaces(self) -> Surfaces:
        return surfaces_of(self.obj.Proxy.design(self.obj).legs[self._leg - 1])

    def _show_surfaces(self) -> None:
        try:
            values = self._surfaces()._asdict()
        except KinSynError:
            values = {}
        for key, row in self._surface_rows.items():
            row.set_state(values.get(key) is not None, driven=False)
            if values.get(key) is not None:
                row.show(values[key])

    def _reshaped(self, key: str, value: Any) -> None:
        def reshape() -> None:
            leg, old, new = self.obj.Proxy.design(self.obj).legs[self._leg - 1], self._surfaces(), value
            check_typed(value, key)
            if key == "sizes" and len(leg.lengths) == 1:  # one link swings as far to either side
                half = -value[0] if abs(value[0] - old.sizes[0]) > abs(value[1] - old.sizes[1]) else value[1]
                new = -half, half
            self.update(leg_values(self._leg, with_surfaces(leg, old._replace(**{key: new}))))

        self.attempt(reshape)
