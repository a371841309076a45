"""Mechanisms whose joints can be picked on the user's parts, and which then follow those parts."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import FreeCAD

from ...core.errors import InputError, NoAnswerError
from ...core.model.poses import Pose
from ...core.model.sites import Sites
from ...shapes.convert import placement
from .feature import Values
from .fields import Field, Kind, result_field
from .joints_field import JointsField
from .labels import set_label
from .mechanism import Mechanism
from .placing import is_same_place
from .resting import carrier_of
from .riders import Rider, riders_of, seat_shift, shift_seat

LOST_JOINTS = result_field(
    "LostJoints", Kind.TEXTS, tooltip="Picks that can no longer be found. Their joints stay where they last were"
)

_LOST = " (joints lost)"
_PICKED = "Picked"
"""Among the choices: how many of the fields of joints are in use."""


class Fit(NamedTuple):
    """What the sites of a mechanism's joints make of it.

    Attributes
    ----------
    dimensions
        The values that they settle.
    pose
        The values that put it as it is drawn.
    frame
        Where it belongs, seen from where it is, unless that is for the user to say.
    """

    dimensions: Values
    pose: Values
    frame: Pose | None = None


class Sited(Mechanism):
    """It has some `JointsField`s, each of which may be used if the one before it is. ``sites`` is among its values."""

    @abstractmethod
    def fit(self, values: Values, *sites: Sites) -> Fit:
        """Work out what follows from the sites of the first few fields."""

    @abstractmethod
    def settled(self, count: int, choices: Mapping[str, str]) -> Collection[str]:
        """Return the keywords that are no inputs while so many of the fields are in use, and perhaps "placement"."""

    @cached_property
    def joint_fields(self) -> list[JointsField]:
        """From the ground's."""
        return [field for field in self.FIELDS if isinstance(field, JointsField)]

    def values(self, obj: FreeCAD.DocumentObject) -> Values:
        return super().values(obj) | {"sites": tuple(filter(None, (field.kept(obj) for field in self.joint_fields)))}

    def choices(self, obj: FreeCAD.DocumentObject, changes: Mapping[str, Any]) -> dict[str, str]:
        choices = super().choices(obj, changes)
        fields = (field for field in self.joint_fields if not Mechanism.needs(self, field, choices))
        return choices | {_PICKED: str(sum(bool(changes.get(each.keyword, each.read(obj))) for each in fields))}

    def needs(self, field: Field, choices: Mapping[str, str]) -> str:
        is_settled = self._is_settled(field.keyword, choices)
        return "joints that are not picked" if is_settled else super().needs(field, choices)

    def follows(self, field: Field, choices: Mapping[str, str]) -> bool:
        return self._is_settled(field.keyword, choices)

    def idle(self, obj: FreeCAD.DocumentObject) -> dict[str, str]:
        is_placed = self._is_settled("placement", self.choices(obj, {}))
        return super().idle(obj) | ({"Placement": "follows the picked joints"} if is_placed else {})

    def followed(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        return [] if self._is_writing else self._picked(obj)

    def assign(self, obj: FreeCAD.DocumentObject, values: Mapping[str, Any]) -> None:
        """New picks put it as it is drawn, unless a pose comes with them."""
        given = [field for field in self.joint_fields if field.keyword in values]
        picks = {field.keyword: field.checked_for(obj, values[field.keyword]) for field in given}
        fields = (field for field in self.inputs(obj, {**values, **picks}) if field.keyword in values)
        checked = {field.keyword: field.checked((dict(values) | picks)[field.keyword]) for field in fields}
        pose = self.drawn_pose(obj, self.values(obj) | checked) if any(picks.values()) else {}
        super().assign(obj, {**values, **picks})
        if not any(field.group == "Pose" and field.keyword in values for field in self.FIELDS):
            self.store(obj, pose)

    def drawn_pose(self, obj: FreeCAD.DocumentObject, values: Values) -> Values:
        """Return the values that would put it as it is drawn, with the picks among some values."""
        return self.fit(values, *sites).pose if (sites := self.sites(obj, values)) else {}

    def sites(self, obj: FreeCAD.DocumentObject, values: Values) -> list[Sites]:
        """Return where the joints would be, with the picks among some values."""
        return [
            field.stood_off(field.find(obj, values[field.keyword]), values[field.standoff.keyword])
            for field in self._in_use(obj, values)
        ]

    def prepare(self, obj: FreeCAD.DocumentObject) -> None:
        """Follow the picked geometry."""
        picks = {field.keyword: field.read(obj) for field in self.joint_fields}
        sites, lost = self._found(obj, self._in_use(obj, picks))
        _mark_lost(obj, lost)
        fit = self.fit(self.values(obj), *sites) if sites else Fit({}, {})
        if has_moved := fit.frame is not None and not is_same_place(placement(fit.frame), FreeCAD.Placement()):
            assert fit.frame is not None
            sites = [tuple(site.seen_from(fit.frame) for site in each) for each in sites]
            obj.Placement = obj.Placement * placement(fit.frame)
        in_use = dict(zip(self.joint_fields, sites, strict=False))
        news = [field.keep(obj, in_use.get(field, ())) for field in self.joint_fields]
        if sites:  # again, from the sites as they are kept, so that the values are the same every time
            fit = self._kept_fit(obj)
        self.store(obj, fit.dimensions)
        if sites and (has_moved or any(news)):
            self.seat(obj, riders_of(obj))

    def clear(self, obj: FreeCAD.DocumentObject) -> None:
        lost = LOST_JOINTS.read(obj)
        super().clear(obj)
        LOST_JOINTS.write(obj, lost)

    def seat(self, obj: FreeCAD.DocumentObject, riders: Sequence[Rider]) -> None:
        """Seat the riders that hold picks so that those lie on their joints. Others on their links go with them."""
        holders = set(map(carrier_of, self._picked(obj)))
        if not (seated := {rider.link: rider for rider in riders if rider.part in holders}):
            return
        pose = {field.keyword: field.read(obj) for field in self.FIELDS if field.group == "Pose"}
        self._build_at(obj, self._kept_fit(obj).pose)
        shifts = {link: seat_shift(rider) for link, rider in seated.items()}
        for rider in (each for each in riders if each.link in shifts):
            shift_seat(rider, seat_shift(rider) if rider.part in holders else shifts[rider.link])
        self._build_at(obj, pose)

    def _picked(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        return [each for field in self.joint_fields if field.kept(obj) for each in field.objects(obj)]

    def _kept_fit(self, obj: FreeCAD.DocumentObject) -> Fit:
        values = self.values(obj)
        return self.fit(values, *values["sites"])

    def _build_at(self, obj: FreeCAD.DocumentObject, pose: Values) -> None:
        """The links are placed even out of reach."""
        with self.writing(), suppress(NoAnswerError):
            self.store(obj, pose)
            self.build(obj)

    def _is_settled(self, keyword: str, choices: Mapping[str, str]) -> bool:
        return bool(count := int(choices.get(_PICKED, 0))) and keyword in self.settled(count, choices)

    def _in_use(self, obj: FreeCAD.DocumentObject, values: Values) -> list[JointsField]:
        if not any(values[field.keyword] for field in self.joint_fields):
            return []
        fields = self.joint_fields[: int(self.choices(obj, values)[_PICKED])]
        if empty := [field for field in fields if not values[field.keyword]]:
            raise InputError(f"{empty[0].keyword}: pick those too, or clear the joints that come after them")
        return fields

    @staticmethod
    def _found(obj: FreeCAD.DocumentObject, fields: list[JointsField]) -> tuple[list[Sites], list[str]]:
        """Return each field's sites, or those last found if a pick is lost; and what is lost."""
        sites, lost = [], []
        for field in fields:
            try:
                found = field.follow(obj)
            except InputError as error:
                if not field.kept(obj):
                    raise
                sites.append(field.kept(obj))
                lost.append(str(error))
            else:
                sites.append(field.stood_off(found, field.standoff.read(obj)))
        return sites, lost

    def onChanged(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        super().onChanged(obj, name)
        if any(field.name == name for field in self.joint_fields):
            self._show_roles(obj)


def _mark_lost(obj: FreeCAD.DocumentObject, lost: list[str]) -> None:
    """List what is lost, mark the label while anything is, and warn of what is new."""
    label = obj.Label.replace(_LOST, "")
    if set(lost) - set(LOST_JOINTS.read(obj)):
        FreeCAD.Console.PrintWarning(f"{label}: {'; '.join(lost)}. Those joints stay where they last were\n")
    if bool(lost) != (_LOST in obj.Label):
        set_label(obj, label + _LOST * bool(lost))
    LOST_JOINTS.write(obj, tuple(lost))
