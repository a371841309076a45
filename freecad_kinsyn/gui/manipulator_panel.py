"""The panel that designs a planar manipulator for a motion."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..core.errors import KinSynError
from ..core.planar.design import LEG_COUNT
from ..core.synthesis.manifolds import Surfaces, surfaces_of, with_surfaces
from ..features.fields import Field, Kind
from ..features.motion_synthesis import ENDS, MARGIN, MODE, OWN_LEG_FIELDS, SHOWN, MotionSynthesis
from ..features.planar_fields import leg_values
from ..files.reports import check_words
from .camera import frame_view
from .console import sentence
from .leg_rows import drop_outdated_limits, set_limit_units
from .player import Player
from .qt import QtWidgets
from .rows import Row
from .solver_panel import SolverPanel

_SURFACES = (
    Field("Centre", Kind.POINT, "", "Where the pair's axis is at z3 = 0", parts=("z1", "z2")),
    Field("Lean", Kind.POINT, "", "How far the axis moves as z3 rises by 1", parts=("z1", "z2")),
    Field("Ruling", Kind.ANGLE, "", "The direction of the paraboloids' lines at z3 = 0"),
    Field(
        "Sizes",
        Kind.POINT,
        "",
        "The hyperboloids' radii, or the paraboloids' distances from the axis",
        parts=("≥", "≤"),
    ),
)
_MOST_FINDINGS = 8


class ManipulatorPanel(SolverPanel):
    """The motion, and each leg by its dimensions or by its surfaces, over a player and what is violated."""

    TITLE, ICON = "Manipulator synthesis", "ManipulatorSynthesis"
    FEATURE, FUNCTION = MotionSynthesis, "make_manipulator_synthesis"

    def build(self) -> None:
        self._player = Player(self._played)
        self.column.addLayout(self._player.layout)
        fits = self.buttons(
            fit=("Fit this leg", lambda: self._fit([self._leg - 1])),
            fit_all=("Fit all", lambda: self._fit(range(LEG_COUNT))),
        )
        self.column.addLayout(fits)
        self._legs, self._pages = QtWidgets.QTabBar(), QtWidgets.QStackedWidget()
        self._legs.setObjectName("legs")
        self._legs.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        for number, fields in OWN_LEG_FIELDS.items():
            self._legs.addTab(f"Leg {number}")
            self._pages.addWidget(self.rows(fields))
        self._legs.currentChanged.connect(self._turn_to)
        self.column.addWidget(self._legs)
        self._surface_rows: dict[str, Row] = {}
        surfaces = self.rows(_SURFACES, self._surface_rows, self._reshaped)
        motion = self.table_page(self.rows([ENDS, MODE, MARGIN, SHOWN]))
        self.add_tabs(Motion=motion, Leg=self._pages, Surfaces=surfaces)
        self.add_ending()
        self.column.insertWidget(1, self.details)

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
        when = f"<br>Shown at {self.obj.Proxy.time(self.obj):.2f} s"
        if check.good:
            least = f"Conditioning {check.conditioning:.2f} or more."
            return f"<b>The legs contain the motion</b>, with no Type 2 singularity. {least}{when}"
        words = list(map(sentence, check_words(check)))
        self.details.setText("<br>".join(words[:_MOST_FINDINGS] + ["…"] * (len(words) > _MOST_FINDINGS)))
        return f"<b>The manipulator cannot follow the motion.</b> Change the legs, or fit them.{when}"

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
        self._pages.setCurrentIndex(index)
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
            if key == "sizes" and len(leg.lengths) == 1:  # one link swings as far to either side
                half = -value[0] if abs(value[0] - old.sizes[0]) > abs(value[1] - old.sizes[1]) else value[1]
                new = -half, half
            self.update(leg_values(self._leg, with_surfaces(leg, old._replace(**{key: new}))))

        self.attempt(reshape)
