"""The panel of a 6-RUS."""

from __future__ import annotations

import FreeCAD

from ..core.errors import InputError
from ..core.spatial.rus_presets import PRESETS
from ..features.feature import Values
from ..features.rus import Rus
from ..features.rus_fields import LAYOUT, LAYOUT_FIELDS, RUS_FIELDS, design_values, preset_values
from ..files.design import DESIGN_FILES, read_design
from .camera import frame_view
from .console import Code, call, sentence
from .dialogs import ask_to_open
from .leg_table import LegTable
from .panel import Panel
from .qt import QtCore, QtWidgets

_AS_IT_WAS = "This design"
_AT_HOME: Values = {"offset": (0.0, 0.0, 0.0), "azimuth": 0.0, "tilt": 0.0, "torsion": 0.0}


class RusPanel(Panel):
    """Dimensions on one tab and the pose on another, under the motor angles."""

    TITLE = "6-RUS"
    ICON = "Rus"

    def build(self) -> None:
        self._start = "make_rus", PRESETS[0].name
        self._starts = QtWidgets.QComboBox()
        self._starts.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self._starts.setObjectName("start")
        self._starts.addItems([*(preset.name for preset in PRESETS), "Design file…"])
        if self.existing:
            self._starts.addItem(_AS_IT_WAS)
            self._starts.setCurrentText(_AS_IT_WAS)
        self._starts.activated.connect(lambda _: self._start_from(self._starts.currentIndex()))
        top = QtWidgets.QHBoxLayout()
        top.addWidget(QtWidgets.QLabel("Start from"))
        top.addWidget(self._starts, 1)
        self.column.addLayout(top)

        field = {field.keyword: field for field in RUS_FIELDS}
        self._table = LegTable(self.change)
        dimensions = self.rows([field["definition"], *LAYOUT_FIELDS])
        dimensions.layout().addWidget(self._table.widget, len(LAYOUT_FIELDS) + 1, 0, 1, 2)
        pose = self.rows(each for each in RUS_FIELDS if each.group == "Pose")
        home = QtWidgets.QPushButton("Back to home")
        home.setObjectName("go_home")
        home.clicked.connect(self._go_home)
        pose.layout().addWidget(home, len(_AT_HOME), 1, QtCore.Qt.AlignmentFlag.AlignTop)
        tabs = QtWidgets.QTabWidget()
        tabs.addTab(dimensions, "Dimensions")
        tabs.addTab(pose, "Pose")
        tabs.addTab(self.rows(field[name] for name in ("tool_point", "home", "rod_diameter")), "Details")
        self.column.addWidget(tabs)

    def create(self) -> FreeCAD.DocumentObject:
        return Rus.create(self.document)

    def show_values(self) -> None:
        super().show_values()
        self._table.show(self.values)

    def refresh(self) -> bool:
        self._table.widget.setVisible(self.values["definition"] != LAYOUT)
        good = super().refresh()
        if self.values["definition"] == LAYOUT:  # so that the table starts from this layout
            self.values |= {f.keyword: f.read(self.obj) for f in RUS_FIELDS if f.group == "Legs"}
            self._table.show(self.values)
            self.row["home"].show(self.values["home"])
        return good

    def preview(self) -> str:
        self.obj.Proxy.update(self.obj)
        angles = enumerate(self.obj.MotorAngles, start=1)
        cells = [f'<td width="33%"><b>{number}</b>&nbsp;{round(angle, 2) + 0.0:.2f}°</td>' for number, angle in angles]
        return f'Motor angles<table width="100%"><tr>{"".join(cells[:3])}</tr><tr>{"".join(cells[3:])}</tr></table>'

    def making(self, changes: Values) -> Code:
        return call(*self._start, **changes)

    def _go_home(self) -> None:
        self.values |= _AT_HOME
        self.show_values()
        self.refresh()

    def _start_from(self, index: int) -> None:
        if index < len(PRESETS):
            self._start, values = ("make_rus", PRESETS[index].name), preset_values(PRESETS[index])
        elif self._starts.itemText(index) == _AS_IT_WAS:
            self.restart(self.baseline)
            return
        elif path := ask_to_open("Load a design", DESIGN_FILES):
            try:
                values = design_values(read_design(path))
            except InputError as error:
                self.say(sentence(error), problem=True)
                return
            self._start = "load", path
        else:
            return
        # A new mechanism that is defined leg by leg keeps the default layout for later.
        self.restart(preset_values(PRESETS[0]) | values | _AT_HOME | {"rod_diameter": None})
        frame_view(self.document)
