"""The properties of a range of orientations."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from ...core.model.manipulator import Freedoms
from ...core.model.pose_sets import RANGE_KEYWORDS, Turns
from ...core.model.rotations import tidy_degrees
from ...core.values import as_numbers
from .feature import Values
from .fields import Field, Kind

NO_TURNS, BY_TILT, BY_AXES = "None", "Tilt and torsion", "Roll, pitch, yaw"

_TURNS = {"Torsion": BY_TILT, "Roll": BY_AXES, "Pitch": BY_AXES, "Yaw": BY_AXES}
_angle = partial(Field, kind=Kind.ANGLE, group="Range")

TURN_FIELDS = (
    Field(
        "Turns",
        Kind.CHOICE,
        "Range",
        "The orientations that every position must take",
        choices=(NO_TURNS, BY_TILT, BY_AXES),
    ),
    _angle("TiltUpTo", tooltip="Every tilt up to this, in every azimuth", only_if=("Turns", BY_TILT)),
    *(
        _angle(f"{name}{end}", tooltip="Every angle from the least to the greatest", only_if=("Turns", way))
        for name, way in _TURNS.items()
        for end in ("Min", "Max")
    ),
)


def turns_from(values: Values, freedoms: Freedoms) -> Turns | None:
    """Return the range that the fields' values give, but for what is no freedom. If that is nothing, return None."""
    idle = idle_turns(freedoms)
    given = {
        field.keyword: values[field.keyword] for field in TURN_FIELDS[1:] if field.only_if == ("Turns", values["turns"])
    }
    given = {keyword: value for keyword, value in given.items() if keyword not in idle}
    ranges = {
        f"{name}_range": (given[f"{name}_min"], given[f"{name}_max"])
        for name in map(str.lower, _TURNS)
        if f"{name}_min" in given
    }
    return Turns.from_keywords(ranges | {"tilt_up_to": given.get("tilt_up_to")})


def idle_turns(freedoms: Freedoms) -> tuple[str, ...]:
    """Return the keywords of the fields that do not apply to a machine."""
    needs = {"tilt_up_to": "roll"} | {
        f"{name}_{end}": name.replace("torsion", "yaw") for name in map(str.lower, _TURNS) for end in ("min", "max")
    }
    idle = tuple(keyword for keyword, freedom in needs.items() if not freedoms.has(freedom))
    return ("turns", *idle) if len(idle) == len(needs) else idle


def turn_values(turns: Turns | None) -> Values:
    """Return a range as the values of the fields that it sets."""
    if turns is None or turns == Turns():
        return {"turns": NO_TURNS}
    way = BY_TILT if turns.is_by_tilt else BY_AXES
    values: Values = {"turns": way} | ({"tilt_up_to": tidy_degrees(turns.tilt)} if turns.is_by_tilt else {})
    for name in (name.lower() for name in _TURNS if _TURNS[name] == way):
        values |= zip((f"{name}_min", f"{name}_max"), map(tidy_degrees, getattr(turns, name)), strict=True)
    return values


def with_ranges(values: Mapping[str, Any], freedoms: Freedoms) -> Values:
    """Return a caller's values with the `RANGE_KEYWORDS` turned into fields'. An angle chooses its `Turns`.

    One of zero is no harm to a machine that lacks it.
    """
    plain = {
        keyword: value for keyword, value in values.items() if keyword not in RANGE_KEYWORDS or keyword == "tilt_up_to"
    }
    for keyword, name in RANGE_KEYWORDS.items():
        if keyword not in plain and values.get(keyword) is not None:
            plain |= zip((f"{name}_min", f"{name}_max"), as_numbers(values[keyword], keyword, 2), strict=True)
    for keyword in idle_turns(freedoms):
        if plain.get(keyword) in (0, NO_TURNS):
            del plain[keyword]
    ways = (field.only_if[1] for field in TURN_FIELDS if field.only_if and field.keyword in plain)
    return ({"turns": way} if (way := next(ways, None)) and "turns" not in idle_turns(freedoms) else {}) | plain
