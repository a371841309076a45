"""Choose the columns to read from a header's titles. What is ambiguous is refused."""

from __future__ import annotations

import difflib
import re
from collections import Counter
from collections.abc import Collection, Sequence

from ...core.errors import InputError
from ...core.model.notations import DUAL_PART, PLANAR, POSITION, QUATERNION, ROLL_PITCH_YAW
from ...core.tables import TIME, Columns, Contents
from ...core.values import unknown_name
from .titles import OTHER, Likeness, Title, parse_title, quantity_over
from .units import ANGLE, DIMENSIONS, LENGTH, UNITS

CURE = "name the columns yourself (Columns in the panel, columns= or --columns), with - for one to skip"

_ABOUT_AXES = dict(zip(("rx", "ry", "rz"), ROLL_PITCH_YAW, strict=True))
_FROM_ONE, _FROM_ZERO = ("q1", "q2", "q3", "q4"), ("q1", "q2", "q3", "q0")


def titles_of(cells: Sequence[str], contents: Contents, above: Sequence[str] = ()) -> list[Title]:
    """Return each title with the meaning that it has among the others. The row `above` may group bare axes."""
    titles, quantity = [], ""
    for place, text in enumerate(cells):
        if place < len(above) and above[place]:
            quantity = quantity_over(above[place])
        title = parse_title(text, contents)
        if quantity and title.meaning in (*POSITION, "w") and len(text.partition(" ")[0]) == 1:
            title = parse_title(f"{quantity} {text}", contents)
        titles.append(title)
    if any(title.text.startswith("field.") for title in titles):  # rostopic, whose times are nanoseconds
        titles = [each._replace(unit="ns") if each.text in ("%time", "field.header.stamp") else each for each in titles]
    titles = _with_numbered_parts(_with_rotations(titles), contents)
    if {title.meaning for title in titles} - {"", OTHER, TIME, "angle"} == {"x", "y", "yaw"}:
        turn = OTHER if any(title.meaning == "angle" for title in titles) else "angle"
        titles = [title._replace(meaning=turn) if title.meaning == "yaw" else title for title in titles]
    return titles


def chosen_columns(
    titles: Sequence[Title], numeric: Collection[int], contents: Contents
) -> tuple[Columns, dict[str, int]]:
    """Return the table's columns, and the places of those that the header has. Numbers stand at the `numeric` places.

    Where all the titles together make no table, the plainer ones are tried alone.
    """
    errors = []
    for loosest in reversed(Likeness):
        try:
            places = _places(titles, loosest, contents)
            columns = _layout(titles, places, contents)
            places = {name: places[name] for name in columns if name in places}
            _check_the_rest([titles[place] for place in numeric if place not in places.values()], places, contents)
        except InputError as error:
            errors.append(error)
        else:
            return columns, places
    raise errors[0]


def _with_rotations(titles: list[Title]) -> list[Title]:
    """Take x, y and z with a w of their own for a quaternion, and a rotation's without one for roll, pitch and yaw."""
    has_orientation = any(title.meaning in ("qx", "rx", "roll", "tilt", "angle") for title in titles)
    is_lettered = any(title.text.lower() in ("v", "p") for title in titles)  # robots' angles: U, V, W or W, P, R
    scalars = ("rw",) if has_orientation or is_lettered else ("rw", "w")
    stems = {title.stem for title in titles if title.meaning in scalars}

    def meaning(title: Title) -> str:
        if title.stem in stems and title.meaning in (*scalars, *POSITION, *_ABOUT_AXES):
            return f"q{title.meaning[-1]}"
        return _ABOUT_AXES.get(title.meaning, title.meaning)

    return [title._replace(meaning=meaning(title)) for title in titles]


def _with_numbered_parts(titles: list[Title], contents: Contents) -> list[Title]:
    """The scalar is q0 if there is one, and q4 in a dual quaternion. Nothing else says which it is."""
    parts = list(map(_numbered_part, titles))
    if "q0" in parts and "q4" not in parts:
        meanings = dict(zip(_FROM_ZERO, QUATERNION, strict=True))
    elif "g4" in parts and "gw" in contents.known:
        meanings = dict(zip((*_FROM_ONE, "g1", "g2", "g3", "g4"), QUATERNION + DUAL_PART, strict=True))
    else:
        return titles
    return [each._replace(meaning=meanings.get(part, each.meaning)) for each, part in zip(titles, parts, strict=True)]


def _numbered_part(title: Title) -> str:
    found = re.search(r"(?<![a-z])[qg]\d(?!\d)", title.text.lower())
    return found[0] if found and not title.meaning else ""


def _places(titles: Sequence[Title], loosest: Likeness, contents: Contents) -> dict[str, int]:
    """Return where each known column is: the plainest title, or that whose owner has the most. Any time will do."""
    known = {
        place: title
        for place, title in enumerate(titles)
        if title.meaning in contents.known and (title.likeness <= loosest or title.meaning == TIME)
    }
    owned = Counter(title.owner for title in known.values())

    def rank(place: int) -> tuple[int, int]:
        return known[place].likeness, -owned[known[place].owner]

    places: dict[str, int] = {}
    for place in sorted(known, key=rank):
        title = known[place]
        if (best := places.setdefault(title.meaning, place)) != place and rank(best) == rank(place):
            if known[best].text == title.text:
                raise InputError(f"column {title.text} is given twice; {CURE}")
            if title.meaning != TIME:
                raise InputError(
                    f"columns {known[best].text!r} and {title.text!r} could both be {title.meaning}; {CURE}"
                )
    return places


def _layout(titles: Sequence[Title], places: dict[str, int], contents: Contents) -> Columns:
    """Return the columns of the layout that is named. A title that only looks like one that it lacks is refused."""
    lacking = [name for name in (TIME,) * contents.timed + contents.nearest(places) if name not in places]
    for name in (" ".join(title.stem) for title in titles if not title.meaning):
        if name.startswith("unit") or difflib.get_close_matches(name, lacking, cutoff=0.76):
            raise InputError(f"{unknown_name('column', name, contents.known)}")
    has_orientation = any(name in places for name in ("qw", "roll", "tilt", "angle"))
    if "qw" in contents.known and set(_FROM_ONE) <= set(map(_numbered_part, titles)) and not has_orientation:
        raise InputError(
            "cannot tell whether the quaternion's scalar is q1 or q4; call those columns qw,qx,qy,qz if it is first, "
            "or qx,qy,qz,qw if it is last, in the file or with Columns in the panel, columns= or --columns"
        )
    try:
        return contents.columns(list(places))
    except InputError as error:
        raise InputError(f"{error}; {CURE}") from None


def _check_the_rest(rest: Sequence[Title], places: Collection[str], contents: Contents) -> None:
    """Refuse to skip numbers that could be a part of the pose that the table seems to lack, or a path's input."""
    is_planar = set(PLANAR) <= set(places) or "z1" in places
    if "x" not in contents.known or is_planar:
        return
    parts = [
        ("position", LENGTH, set(POSITION) <= set(places) or "gw" in places),
        ("orientation", ANGLE, set(ROLL_PITCH_YAW) <= set(places) or "qw" in places or "tilt" in places),
    ]
    for part, dimension, is_there in [("input", ANGLE, "input" in places)] if "input" in contents.known else parts:
        if not is_there and (suspects := [repr(title.text) for title in rest if _could_be(title, dimension)]):
            listed = ", ".join(suspects[:8]) + ", …" * (len(suspects) > 8)
            raise InputError(f"column{'s' * (len(suspects) > 1)} {listed} could be the missing {part}; {CURE}")


def _could_be(title: Title, dimension: str) -> bool:
    if title.meaning in (OTHER, TIME):
        return False
    if title.unit in UNITS:
        return UNITS[title.unit].dimension == dimension
    if title.likeness is Likeness.QUALIFIED or title.stem == ("r",):  # r is also the position vector
        return True
    return DIMENSIONS.get(title.meaning, ANGLE if title.meaning in QUATERNION else dimension) == dimension
