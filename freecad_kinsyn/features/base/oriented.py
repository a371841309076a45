"""An orientation as properties: roll, pitch and yaw beside azimuth, tilt and torsion."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import FreeCAD
import numpy as np

from ...core.errors import InputError
from ...core.model import rotations
from ...core.model.notations import ROLL_PITCH_YAW, TILT_TORSION
from ...core.values import Floats
from .feature import Feature, Values
from .fields import Field, Role
from .mechanism import tidy

LEVEL: Values = dict.fromkeys(ROLL_PITCH_YAW + TILT_TORSION, 0.0)

_Angles = tuple[str, ...]


class Oriented(Feature):
    """Has the `orientation_fields`, and keeps the two sets of angles at one orientation.

    Setting an angle of either set, even by an expression, rewrites the other set. ``Angles`` records which was set.
    """

    def leading(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> _Angles:
        """Return the set of angles that the user gives: the one with an expression, or else the chosen one."""
        if bound := self._bound(obj):
            return _set_of(bound[0])
        choice = self._field("angles")
        chosen = choice.checked(changes.get("angles", obj.Angles))
        return (ROLL_PITCH_YAW, TILT_TORSION)[choice.choices.index(chosen)]

    def angle_values(self, obj: FreeCAD.DocumentObject, rotation: Floats) -> Values:
        """Return a rotation matrix as the values of the angles that the user gives."""
        return _values(self.leading(obj, {}), rotations.quaternion_from_matrix(rotation))

    def inputs(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> list[Field]:
        idle = _other(self.leading(obj, changes)) + ("angles",) * bool(self._bound(obj))
        return [field for field in super().inputs(obj, changes) if field.keyword not in idle]

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """The angles that a caller names choose their set."""
        named, bound = [key for key in values if key in LEVEL], self._bound(obj)
        if named and (clash := [key for key in named + bound if key not in _set_of(named[0])]):
            other = f"an expression sets {clash[0]}" if clash[0] in bound else f"{clash[0]} is given too"
            raise InputError(f"{named[0]}: {other}; expected roll, pitch and yaw, or azimuth, tilt and torsion")
        if bound:
            values = {key: value for key, value in values.items() if key != "angles"}
        elif named:
            values = {**values, "angles": self._choice_of(_set_of(named[0]))}
        super().assign(obj, values)

    def store(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        with self.writing():
            super().store(obj, values)
            if sets := {_set_of(key) for key in values if key in LEVEL and self._field(key)}:
                self._align(obj, sets.pop() if len(sets) == 1 else self.leading(obj, {}))

    def _align(self, obj: FreeCAD.DocumentObject, leading: _Angles) -> bool:
        """Rewrite the other set if it is another orientation, and tell whether it was."""
        wanted, shown = (self._quaternion(obj, each) for each in (leading, _other(leading)))
        if differs := bool(np.abs(np.outer(wanted, wanted) - np.outer(shown, shown)).max() > 1e-11):
            super().store(obj, _values(_other(leading), wanted))
        return differs

    def _quaternion(self, obj: FreeCAD.DocumentObject, angles: _Angles) -> Floats:
        """A platform with no third angle among its inputs has no torsion."""
        radians = np.radians([field.read(obj) for key in angles if (field := self._field(key))])
        if angles == TILT_TORSION:
            return rotations.quaternion_from_tilt_torsion(np.append(radians, 0)[:3])
        yaw = rotations.yaw_without_torsion(*radians[:2])
        return rotations.quaternion_from_roll_pitch_yaw(np.append(radians, yaw)[:3])

    def _bound(self, obj: FreeCAD.DocumentObject) -> list[str]:
        return [field.keyword for field in self.FIELDS if field.keyword in LEVEL and field.expressions(obj)]

    def _field(self, keyword: str) -> Any:
        return next((field for field in self.FIELDS if field.role is Role.INPUT and field.keyword == keyword), None)

    def _choice_of(self, angles: _Angles) -> str:
        return str(self._field("angles").choices[angles == TILT_TORSION])

    # FreeCAD calls the methods below.

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        """Tilt and torsion lead, since some versions of KinSyn write only those."""
        with self.writing():
            super().onDocumentRestored(obj)
            if self._align(obj, TILT_TORSION):
                obj.Angles = self._choice_of(TILT_TORSION)

    def onChanged(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        super().onChanged(obj, name)
        is_replayed = obj.Document.Restoring or obj.Document.Transacting or "Restore" in obj.State
        if self._is_writing or is_replayed or not (name.lower() in LEVEL and self._field(name.lower())):
            return
        with self.writing():
            if self._align(obj, leading := _set_of(name.lower())):
                super().store(obj, {"angles": self._choice_of(leading)})


def _set_of(keyword: str) -> _Angles:
    return ROLL_PITCH_YAW if keyword in ROLL_PITCH_YAW else TILT_TORSION


def _other(angles: _Angles) -> _Angles:
    return ROLL_PITCH_YAW if angles == TILT_TORSION else TILT_TORSION


def _values(angles: _Angles, quaternion: Floats) -> Values:
    convert = (
        rotations.tilt_torsion_from_quaternion if angles == TILT_TORSION else rotations.roll_pitch_yaw_from_quaternion
    )
    return dict(zip(angles, tidy(np.degrees(convert(quaternion))), strict=True))
