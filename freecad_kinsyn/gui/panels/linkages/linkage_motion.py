"""The panel of the motion of a linkage that follows a sketch."""

from __future__ import annotations

from ....core.errors import NoAnswerError
from ....core.families.linkage.driven import Stroke
from ....features.base.fields import Field
from ....features.linkage import FIRST_PRESET
from ....features.linkage_motion import DRIVER, LinkageMotion
from ....features.motion import PACE_FIELDS
from ....features.tables.linkage import INPUT_FIELDS
from ...widgets.markup import extremes, lines
from ...widgets.task_dialog import narrow_box
from ...words import joint_value, place, tr
from ..base.bindings import is_bound
from .playing import PlayingPanel


class LinkageMotionPanel(PlayingPanel):
    """Plots any joint or link."""

    HELP = "linkages.md#motion"
    FEATURE, EXAMPLE = LinkageMotion, ("make_linkage", FIRST_PRESET)

    def arrange(self, fields: list[Field]) -> None:
        self._watched = narrow_box("watched")
        self._watched.setToolTip(tr("The joint or the link to plot"))
        self._watched.activated.connect(lambda _: self.change("watched", self._watched.currentText()))
        self.add_player(self._watched, self.rows([DRIVER, *PACE_FIELDS]))

    def analyse(self) -> Stroke:
        obj = self.obj
        self._motion = motion = obj.Proxy.motion(obj)
        self.row[DRIVER.keyword].set_state(len(motion.posed) > 1, is_bound(obj, DRIVER))
        self._watched.clear()
        self._watched.addItems(list(motion.signals))
        self._watched.setCurrentText(obj.Proxy.watched(obj, motion))
        self.details.setText(extremes(obj.Proxy.extremes(obj, motion)))
        stroke: Stroke = motion.stroke
        return stroke

    def driver(self) -> tuple[Field, float]:
        mechanism, motion = self.obj.Mechanism, self._motion
        return INPUT_FIELDS[motion.index], mechanism.Proxy.posed_inputs(mechanism, motion.driven)[motion.index]

    def move(self, field: Field, value: float) -> str:
        mechanism, driven = self.obj.Mechanism, self._motion.driven
        field.write(mechanism, float(value))
        try:
            mechanism.Proxy.update(mechanism)
        except NoAnswerError as error:  # with several inputs, the straight way from the drawn position may be blocked
            return lines(warnings=[str(error)])
        at = dict(zip(mechanism.JointNames, mechanism.JointPositions, strict=True))
        tracers = (f"{joint} {place(tuple(at[joint])[:2])}" for joint in driven.design.tracers[:2])
        return lines(tr("Input <b>{}</b>", joint_value(value, driven.units[self._motion.index] == "mm")), *tracers)
