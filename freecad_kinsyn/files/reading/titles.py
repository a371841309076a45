"""What a column's title says, from its parts: ``field.pose.position.x``, ``p_RS_R_x [m]``, ``RollDeg``."""

from __future__ import annotations

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ...core.model.notations import ROLL_PITCH_YAW, TILT_TORSION
from ...core.tables import TIME, Contents
from .units import ANGLE, DIMENSIONS, UNITS, UNSIZED

POSITION, ROTATION, QUATERNION = "position", "rotation", "quaternion"
OTHER = "-"
"""The meaning of a column that is surely no part of a pose. That of an unknown one is empty."""

_UNCLEAR = "?"


def _each(meaning: str, words: str) -> dict[str, str]:
    return dict.fromkeys(words.split(), meaning)


# The words that say what an axis is of. A letter counts only at the start of a title, or just before the axis.
_QUANTITIES = (
    _each(POSITION, "p t pos position positions trans translation tvec loc location disp displacement coord")
    | _each(ROTATION, "r o rot rotation ori orient orientation att attitude euler rpy ang angle angles theta θ")
    | _each(QUATERNION, "q quat quaternion")
    | _each(OTHER, "v f vel acc accel gyro force torque")
    | _each(_UNCLEAR, "a b d g n w delta angular linear lin axis rotvec rvec vector helical normal dir direction")
    | _each(_UNCLEAR, "load motor servo actuator leg joint step dwell hold duration exposure")
    | dict.fromkeys((*UNSIZED, "normalised", "normalized"), _UNCLEAR)
)
_OTHER_QUANTITIES = re.compile(
    r"vel\w*|acc(el\w*)?|gyr\w*|magn\w*|force|torque|cov\w*|err(or)?|std\w*|speed|rate|d?dot|jerk|omega|twist|wrench"
    r"|moment|mag|gravity|bias|sigma|var|variance|tol|tolerance|residual|accuracy"
)
_RATE = re.compile(r"(?<![a-z])((mm|cm|m|ft|deg|rad|°)([ _/.*]+|p|_?per_?)|in/)(s|sec|min)(?![a-z])")
_LABELS = re.compile(  # they count only in a title that means nothing else
    r"id|i|n|no|nr|num|number|index|idx|row|line|seq|frame|sample|step|count|counter|unnamed|name|label|date|dt|notes?"
    r"|remark|comment|status|state|valid|flag|quality|confidence|conditioning|weight|mass|load|temp|temperature"
    r"|dwell|hold|duration|exposure|motor|servo|actuator|leg|joint"
)
_NAMES = (
    {name: name for name in (*ROLL_PITCH_YAW, *TILT_TORSION, "input", "output")}
    | {"surge": "x", "sway": "y", "heave": "z"}
    | _each(TIME, "time times timestamp timestamps stamp datetime elapsed epoch")
)
_LONG_UNITS = "|".join(unit for unit in UNITS if len(unit) > 1 and unit.isalpha())
_ANY_QUANTITY = "|".join(_QUANTITIES)
_JOINED = re.compile(
    rf"({_ANY_QUANTITY})([xyzw])({_LONG_UNITS})?|([xyzw])(?=\w\w)({_ANY_QUANTITY})"
    rf"|([xyzt]|angle|{'|'.join(_NAMES)})({_LONG_UNITS})"
)


class Likeness(IntEnum):
    """How a title names its meaning. Of two columns with one meaning, that of the lesser is read."""

    EXACT = 0
    SYNONYM = 1
    QUALIFIED = 2
    """With words that KinSyn does not know, as in ``platform_x``."""


class Title(NamedTuple):
    """A column's title.

    Attributes
    ----------
    text
        As it is written.
    meaning
        A column's name, `OTHER` or nothing. The parts of a rotation are "rx" to "rw": only the whole header shows
        whether they are angles or a quaternion.
    unit
        As it is written, in lower case. It may be none that KinSyn knows.
    stem
        Its words but for the axis, which the parts of one vector share.
    owner
        Those of its words that say whose quantity it is.
    """

    text: str
    meaning: str = ""
    unit: str = ""
    likeness: Likeness = Likeness.EXACT
    stem: tuple[str, ...] = ()
    owner: tuple[str, ...] = ()


@lru_cache(maxsize=4096)
def parse_title(text: str, contents: Contents) -> Title:
    """Return what some text says as the title of a column."""
    name, unit = _without_brackets(text.lstrip("#%/\ufeff ")[:200])
    words = _words(name)
    if not words:
        return Title(text, OTHER if text else "")
    if _RATE.search(text.lower()):
        return Title(text, OTHER)
    for place in () if unit else _places_of_units(words, name):
        before = words[: place - 1] if place > 1 and words[place - 1] == "in" else words[:place]
        title = _title(text, before + words[place + 1 :], words[place], contents)
        if DIMENSIONS.get(title.meaning, ANGLE if title.meaning else "") == UNITS[words[place]].dimension:
            return title
    return _title(text, words, unit, contents)


def _places_of_units(words: list[str], name: str) -> list[int]:
    """Return where a title's unit could be, from the last. Those of ``cm_x`` and ``x in world`` are mere words."""

    def is_unit(place: int, word: str) -> bool:
        if place == len(words) - 1 or re.search(rf"[(\[]{re.escape(word)}[)\]]", name.lower()):
            return True
        is_named = any(each in ("x", "y", "z", "t", "angle") or each in _NAMES for each in words[:place])
        return word not in ("in", "min", "foot", "rev") and (is_named or len(word) > 2)

    places = [place for place, word in enumerate(words) if word in UNITS and is_unit(place, word)]
    return places[::-1] if len(words) > 1 else []


def quantity_over(text: str) -> str:
    """Return the word of a cell such as "Position (mm)", which may stand over some bare axes, or nothing."""
    words = _words(_without_brackets(text[:200])[0])
    return next((word for word in words if len(word) > 2 and _QUANTITIES.get(word) not in (None, _UNCLEAR)), "")


def _without_brackets(text: str) -> tuple[str, str]:
    """Split off a unit in brackets, or a factor. An axis, an index or a name in brackets is part of the name."""
    if scaled := re.fullmatch(r"(.*\S)\s*([*\u00d7/] ?(?:10+|1e-?\d+|10\^-?\d+))", text):
        return scaled[1], scaled[2]
    found = re.fullmatch(r"(.*\S)\s*[(\[{]\s*(?:in (?=\w))?([^(\[{]*?)\s*[)\]}]", text, re.DOTALL)
    if not found or re.fullmatch(r"[rt]?[xyz]|w|\d", found[2], re.IGNORECASE) or found[2].lower() in _NAMES:
        return text, ""
    return found[1], found[2].lower()


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name).lower()
    words: list[str] = []
    for word in re.findall(r'[°º"]|[^\W\d_º]+|\d+', spaced):
        joined = None if word in _NAMES or word in UNITS else _JOINED.fullmatch(word)
        words += filter(None, joined.groups()) if joined else [word]
    return words


def _title(text: str, words: list[str], unit: str, contents: Contents) -> Title:
    for name in ("".join(words), " ".join(words), "_".join(words)):
        is_turn = name in ("x", "y", "z") and unit in UNITS and UNITS[unit].dimension == ANGLE
        if (meaning := contents.aliases.get(name, name)) in contents.known and not is_turn:
            return Title(text, meaning, unit, Likeness.EXACT if meaning == name else Likeness.SYNONYM)
    if any(map(_OTHER_QUANTITIES.fullmatch, words)):
        return Title(text, OTHER, unit)
    meaning, rest = _meaning(words, unit, contents)
    stem = tuple(word for word in words if word not in ("x", "y", "z", "w"))
    if meaning == TIME and words[-1] in UNITS:
        unit = unit or words[-1]
    if not meaning and (words in (["pose"], ["point"]) or any(map(_LABELS.fullmatch, words))) and not _has_axis(words):
        meaning = OTHER
    if not meaning and (words[-1] in ("ts", "clock") or (unit in UNITS and UNITS[unit].dimension == TIME)):
        meaning, rest = TIME, words
    return Title(text, meaning, unit, Likeness.QUALIFIED if rest else Likeness.SYNONYM, stem, tuple(rest))


def _has_axis(words: list[str]) -> bool:
    """Tell whether a title names a part of a pose, in a way that may be unclear."""
    return any(word in ("x", "y", "z", "pos", "position") or _NAMES.get(word, TIME) != TIME for word in words)


def _meaning(words: list[str], unit: str, contents: Contents) -> tuple[str, list[str]]:
    """Return what the words stand for, and those that play no part in that."""
    quantities = {_QUANTITIES[word] for word in words if len(word) > 1 and word in _QUANTITIES}
    rest = [word for word in words if len(word) == 1 or word not in _QUANTITIES]
    names = _NAMES | {word: name for word, name in contents.aliases.items() if name in ("input", "output")}
    if named := [word for word in rest if word in names]:
        meanings = {names[word] for word in named}
        is_clear = len(meanings) == 1 and _UNCLEAR not in quantities and words[-1] != "g"  # an acceleration
        return meanings.pop() if is_clear else "", [word for word in rest if word not in named]
    if axes := [word for word in rest if word in ("x", "y", "z")] or [word for word in rest if word == "w"]:
        place = len(rest) - 1 - rest[::-1].index(axes[-1])
        letters = [word for word in (rest[: min(place, 1)] + rest[:place][-1:]) if word in _QUANTITIES]
        if not quantities and letters:
            quantities = {_QUANTITIES[letters[0]]}
        rest = [word for word in rest[:place] + rest[place + 1 :] if word not in letters[:1]]
        return _axis_of(quantities, axes[-1], unit), rest
    if words[-1] in UNITS and UNITS[words[-1]].dimension == TIME and words[-1] not in ("s", "h", "min", "us"):
        return TIME if len(words) == 1 else "", []
    if words[0] == "t" and not words[-1].isdigit():
        return TIME, words[1:]
    is_angle = "angle" in words or "theta" in words or words[-1] in ("rot", "rotation", "orientation")
    return "angle" if is_angle and _UNCLEAR not in quantities else "", rest


def _axis_of(quantities: set[str], axis: str, unit: str) -> str:
    if _UNCLEAR in quantities:
        return ""
    if OTHER in quantities:
        return OTHER
    if QUATERNION in quantities:
        return f"q{axis}"
    is_turn = ROTATION in quantities or (unit in UNITS and UNITS[unit].dimension == ANGLE)
    return f"r{axis}" if is_turn else axis
