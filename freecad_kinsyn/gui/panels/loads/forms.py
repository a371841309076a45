"""What the entries of a Loads object's lists look like in its panel."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ....core.model.bodies import role_of
from ....features.base.fields import Field, Kind
from ...words import tr

Entry = dict[str, Any]
"""Values by the keywords of a form's rows."""

_ORIGIN = 0.0, 0.0, 0.0


class Form(NamedTuple):
    """One kind of entry: its `title`, its `rows`, and the keyword that `tells` it from later kinds."""

    title: str
    rows: Sequence[Field]
    tells: str = ""

    def named(self, entry: Entry) -> str:
        """Return the title of an entry, with the link or the axis that it is for."""
        return ", ".join([self.title, *(str(entry.get(field.keyword)) for field in self.rows if field.choices)])

    def rows_for(self, entry: Entry) -> list[Field]:
        """Return those that can show an entry. A whole tensor is not shown, and a link that has gone is listed."""
        rows = []
        for field in self.rows:
            value: Any = entry.get(field.keyword)
            if field.choices and value not in field.choices:
                rows.append(replace(field, choices=(*field.choices, str(value))))
            elif np.ndim(value) < 2:
                rows.append(field)
        return rows

    def shown(self, entry: Entry) -> Entry:
        """Return an entry of a macro's with a value for each row, and three numbers for each vector."""
        shown = dict(entry)
        for field in self.rows:
            value: Any = entry.get(field.keyword)
            if field.kind in (Kind.POINT, Kind.VECTOR) and (value is not None or not field.optional):
                numbers = (0, 0, value or 0) if np.ndim(value) == 0 else value
                shown[field.keyword] = (*numbers, 0)[:3]
            elif field.kind is Kind.NUMBER:
                shown[field.keyword] = float(value or 0)
        return shown


class Listing(NamedTuple):
    """The `forms` of a field's entries, what can `split` its value into entries and `join` them, and the `most`."""

    forms: Sequence[Form]
    split: Callable[[Any], list[Entry]] = lambda value: list(value or ())
    join: Callable[[list[Entry]], Any] = list
    most: float = math.inf

    def form_of(self, entry: Entry) -> Form:
        """Return the first that suits an entry."""
        return next(form for form in self.forms if not form.tells or form.tells in entry)

    def new(self, form: Form, others: Sequence[Entry]) -> Entry:
        """Return an entry at its defaults. Where entries go by name, it takes one that the others have not."""
        entry = {field.keyword: None if field.optional else field.default for field in form.rows}
        first = form.rows[0]
        if first.choices and isinstance(self.join([entry]), dict):
            free = (name for name in (first.default, *first.choices) if all(e[first.keyword] != name for e in others))
            entry[first.keyword] = next(free, first.default)
        return entry


def _row(name: str, label: str, unit: str, default: Any, kind: Kind = Kind.NUMBER, **more: Any) -> Field:
    return Field(name, kind, "", more.pop("tooltip", ""), default, label=label, unit=unit, **more)


def _choice(name: str, label: str, choices: Sequence[str], default: str) -> Field:
    return Field(name, Kind.CHOICE, "", "", default, label=label, choices=tuple(choices))


def _point(name: str, label: str) -> Field:
    return _row(name, label, "", _ORIGIN, Kind.POINT, tooltip=tr("In the link's own frame"))


def _vector(name: str, label: str, unit: str, default: Any, **more: Any) -> Field:
    return _row(name, label, unit, default, Kind.VECTOR, tooltip=tr("In the axes of the mechanism's base"), **more)


def sines(axes: Mapping[str, str]) -> Listing:
    """Return one form for each of some axes, which come with their units."""
    rest = _row("Frequency", tr("Frequency"), "Hz", 1.0), _row("Phase", tr("Phase"), "deg", 0.0)
    forms = [
        Form(tr("Sine on {}", axis), (_row(axis.title(), tr("Amplitude"), unit, 1.0), *rest), axis)
        for axis, unit in axes.items()
    ]

    def split(value: Any) -> list[Entry]:
        return [dict(zip((axis, "frequency", "phase"), wave, strict=False)) for axis, wave in (value or {}).items()]

    def join(entries: list[Entry]) -> Any:
        return {axis: [e[axis], e["frequency"], e["phase"]] for e in entries for axis in axes if axis in e}

    return Listing(forms, split, join)


def stops(axes: Mapping[str, str]) -> Listing:
    """Return one form, with an offset along each of some axes."""
    return Listing([Form(tr("Stop"), [_row(axis.title(), axis, unit, 0.0) for axis, unit in axes.items()])])


def masses(links: Sequence[str], usual: str) -> Listing:
    """Return the forms of the mass of a link, or of all links that have a role. The `usual` link comes first."""
    roles = [role for role in dict.fromkeys(map(role_of, links)) if sum(role_of(each) == role for each in links) > 1]
    rows = _choice("Link", tr("Link"), [*dict.fromkeys([*roles, *links])], usual), _row("Mass", tr("Mass"), "kg", 0.1)
    inertia = _row("Inertia", tr("Inertia"), "kg mm²", _ORIGIN, Kind.VECTOR, tooltip=tr("About the centre"))
    forms = [
        Form(tr("With its centre"), (*rows, _point("Centre", tr("Centre")), inertia), "centre"),
        Form(tr("Spread over its solids"), rows),
    ]

    def split(value: Any) -> list[Entry]:
        pairs = (value or {}).items()
        return [{"link": k} | ({"centre": _ORIGIN} | v if isinstance(v, dict) else {"mass": v}) for k, v in pairs]

    def join(entries: list[Entry]) -> Any:
        return {e["link"]: {k: e[k] for k in e if k != "link"} if "centre" in e else e["mass"] for e in entries}

    return Listing(forms, split, join)


def loads(links: Sequence[str], usual: str) -> Listing:
    """Return the forms of what can act on some links, of which the first is the ground."""
    link = partial(_choice, choices=links)
    on, at = link("Link", tr("On"), default=usual), _point("At", tr("At"))
    ends = link("Link", tr("From"), default=links[0]), at, link("Other", tr("To"), default=usual)
    spring = (*ends, _point("OtherAt", tr("At")))
    stiffness, damping = _row("Stiffness", tr("Stiffness"), "N/mm", 0.1), _row("Damping", tr("Damping"), "N s/mm", 0.01)
    push = _row("Push", tr("Push"), "N", 50.0, tooltip=tr("Its rated force, when it is extended"))
    rise = _row(
        "Stiffness", tr("Rise"), "N/mm", 0.0, tooltip=tr("Of its force, for each millimetre that it is pushed in")
    )
    drag = _row("Friction", tr("Friction"), "N mm", 100.0, tooltip=tr("A torque against the link's turning"))
    return Listing(
        [
            Form(tr("Force"), (on, _vector("Force", tr("Force"), "N", (0.0, -10.0, 0.0)), at), "force"),
            Form(tr("Torque"), (on, _vector("Torque", tr("Torque"), "N mm", (0.0, 0.0, 100.0))), "torque"),
            Form(tr("Friction"), (on, drag), "friction"),
            Form(tr("Gas spring"), (*spring, push, _row("Length", tr("Extended"), "mm", 100.0), rise), "push"),
            Form(tr("Spring"), (*spring, _row("Length", tr("Free length"), "mm", 100.0), stiffness), "stiffness"),
            Form(tr("Damper"), (*spring, damping)),
        ]
    )


def hand(links: Sequence[str], usual: str) -> Listing:
    """Return the form of the one hand."""
    direction = _vector("Direction", tr("Direction"), "", (0.0, 1.0, 0.0), optional=True)
    form = Form(tr("Hand"), (_choice("Link", tr("On"), links, usual), _point("At", tr("At")), direction))
    return Listing([form], lambda value: [value] if value else [], lambda entries: entries[0], most=1)
