"""The panel of a 5-SS platform."""

from __future__ import annotations

import numpy as np

from ....core.families.five_ss import design as five_ss
from ....core.model.rotations import matrix_from_quaternion
from ....core.synthesis.figures import frame_axes
from ....core.synthesis.task import Body
from ....core.values import unit
from ....features.base.placing import global_placement
from ....features.base.solver import PATH_COLOUR
from ....features.five_ss import EXAMPLE, NORMALS, TYPE_FIELDS, FiveSs, design_from
from ....files.colours import AXIS_COLOURS
from ...scene.overlay import Overlay
from ...widgets.markup import lines
from ...widgets.player import Player
from ...words import miss, place, tr
from ..base.mechanism import MechanismPanel


class FiveSsPanel(MechanismPanel):
    """Plays the platform through its poses, or round its whole circuit, with both drawn in the view."""

    TITLE, ICON = tr("5-SS platform"), "FiveSs"
    HELP = "five-ss.md"
    FEATURE, DESIGN, FUNCTION, PRESETS = FiveSs, five_ss.FiveSs, "make_five_ss", (EXAMPLE,)

    def build(self) -> None:
        super().build()
        self._player = Player(self._played)
        self.column.addLayout(self._player.layout)
        pose = self.rows(field for field in FiveSs.FIELDS if field.group == "Pose")
        pivots = [field for field in FiveSs.FIELDS if field.name.endswith("Pivots")]
        balls = self.rows(pivots)
        for index, row in enumerate(self.row[field.keyword] for field in pivots):  # their numbers need the whole width
            balls.layout().addWidget(row.label, 2 * index, 0, 1, 2)
            balls.layout().addWidget(row.widget, 2 * index + 1, 0, 1, 2)
        rods = self.rows(field for field in FiveSs.FIELDS if field.name in ("Lengths", "RodDiameter"))
        planes = self.rows([*TYPE_FIELDS, NORMALS])
        self.row["lengths"].set_units(["mm"] * five_ss.ROD_COUNT)
        self.add_tabs({tr("Pose"): pose, tr("Balls"): balls, tr("Rods"): rods, tr("Planes"): planes})

    def preview(self) -> str:
        (obj := self.obj).Proxy.update(obj)
        design, count = design_from(self.values), len(obj.PoseTravels)
        self._player.show((obj.Pose - 1) / max(count - 1, 1) if obj.DrivenBy == "Pose" else obj.Travel / 100 % 1)
        self.overlay, poses = Overlay(self.document, global_placement(obj)), np.array(design.poses)
        self.overlay.add_lines([design.circuit.path], PATH_COLOUR, 2)
        axes = frame_axes(Body(poses[:, :3], matrix_from_quaternion(unit(poses[:, 3:]))), np.zeros(3), design.size / 10)
        for axis, colour in zip(axes, AXIS_COLOURS, strict=True):
            self.overlay.add_lines(axis, colour, 2)
        met = [error for error, travel in zip(obj.PoseErrors, obj.PoseTravels, strict=True) if travel >= 0]
        return lines(
            tr("At {}", place(obj.ToolPosition)),
            tr("It moves through {} of {} poses. Error: {}.", len(met), count, miss(max(met))),
        )

    def end_preview(self) -> None:
        super().end_preview()
        self._player.stop()

    def _played(self, share: float) -> None:
        key, low, high = (
            ("pose", 1, len(self.values["poses"]) - 1) if self.values["driven_by"] == "Pose" else ("travel", 0, 100)
        )
        self.update({key: round(low + share * (high - low), 4)})
