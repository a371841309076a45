"""The panel of the envelope that parts sweep."""

from __future__ import annotations

from ...features.envelope import BOUNDED, MARGIN, PARTS, TOLERANCE, Envelope
from ..widgets.markup import lines
from ..widgets.task_dialog import buttons, stacked
from ..words import length, tr, volume
from .over_poses import OverPosesPanel

_OF_THE_EXAMPLE = 20.0  # millimetres, so that a first look is quick


class EnvelopePanel(OverPosesPanel):
    """A new one holds the picked parts, or else all that moves. It is slow, so it is made only when asked for."""

    TITLE, ICON, FEATURE, MAKER = tr("Envelope"), "Envelope", Envelope, "make_envelope"
    HELP = "envelope.md"

    _is_asked = False

    def build(self) -> None:
        if self.existing is None:
            self.values |= {"parts": tuple(self.picked), "tolerance": None if self.motion else _OF_THE_EXAMPLE}
        moving = contenders.moving if (contenders := self.contenders()) else []
        parts = self.ticks(PARTS, tr("Parts to hold (none ticked: all that move)"), moving)
        self.column.addWidget(stacked(*parts, self.rows([TOLERANCE, MARGIN])))
        self.column.addLayout(buttons(show=(tr("Show it"), self._show)))

    def preview(self) -> str:
        obj, is_asked, self._is_asked = self.obj, self._is_asked, False
        self.assign_objects()
        if not (is_asked or obj.Proxy.is_built_from(obj, obj.Proxy.cache_key(obj))):
            obj.Proxy.clear(obj)
            return tr("Press Show it or OK for all that the parts sweep. Half the tolerance takes four times as long.")
        obj.Proxy.update(obj)
        box = obj.Shape.BoundBox
        bounded = tr("It holds the parts throughout, between the steps too.")
        sampled = tr("That it holds the parts in every pose is <b>sampled</b>, not proved.")
        return lines(
            tr("Within <b>{}</b> of what the parts sweep", length(obj.Within.Value + obj.Margin.Value)),
            bounded if obj.Containment == BOUNDED else sampled,
            tr("Overall size: {} by {} by {}", *map(length, (box.XLength, box.YLength, box.ZLength))),
            tr("Volume: {}; faces: {}", volume(obj.Volume.Value), len(obj.Shape.Faces)),
        )

    def _show(self) -> None:
        self._is_asked = True
        self.refresh()
