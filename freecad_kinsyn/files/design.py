"""Design files: JSON with ``"format": "kinsyn-design"``."""

from __future__ import annotations

import json
import math
import re
import reprlib
from collections.abc import Iterable
from dataclasses import MISSING, asdict, fields
from typing import Any

from ..core.errors import InputError, prefixed
from ..core.motion.rotations import tidy_degrees
from ..core.spatial.limits import Cone
from ..core.spatial.rus import RusDesign, RusLeg
from ..core.values import as_number, unknown_name
from .disk import PathLike, read_text, replace_file

FORMAT, VERSION, TYPE = "kinsyn-design", 1, "6-RUS"
DESIGN_FILES = "KinSyn design (*.json)"
MOST_BYTES = 1_000_000
"""A design is about 2 kB."""

_DEEPEST = 20  # a design nests five deep
_HEADER_KEYS = ("format", "version", "type")
_OPTIONAL_KEYS = ("name", "note", "home", "tool_point")
_LEG_KEYS = tuple(field.name for field in fields(RusLeg) if field.default is MISSING)
_CONE_KEYS = ("crank_joint_cone", "platform_joint_cone")


def read_design(path: PathLike) -> RusDesign:
    """Read a design file.

    Raises
    ------
    InputError
        One line that names the file and the field.
    """
    text = read_text(path, MOST_BYTES)
    with prefixed(InputError, f"{path}: "):
        return _design(_parse(text))


def write_design(design: RusDesign, path: PathLike) -> None:
    """Write a design file that reads back as an equal design."""
    optional = {key: getattr(design, key) for key in _OPTIONAL_KEYS if getattr(design, key)}
    head = _members({"format": FORMAT, "version": VERSION, "type": TYPE} | optional, "  ")
    legs = ",\n".join(f"    {{\n{_members(_leg_members(leg), '      ')}\n    }}" for leg in design.legs)
    replace_file(path, f'{{\n{head},\n  "legs": [\n{legs}\n  ]\n}}\n'.encode())


def _leg_members(leg: RusLeg) -> dict[str, Any]:
    members = {key: value for key, value in asdict(leg).items() if value is not None}
    if leg.motor_range:
        members["motor_range"] = list(map(tidy_degrees, leg.motor_range))
    for key in members.keys() & _CONE_KEYS:
        members[key]["half_angle"] = tidy_degrees(members[key]["half_angle"])
    return members


def _members(members: dict[str, Any], indent: str) -> str:
    return ",\n".join(f'{indent}"{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in members.items())


def _parse(text: str) -> Any:
    text = text.rstrip("\x1a\0 \t\r\n")
    if not text:
        raise InputError("expected a design, got an empty file")
    depth = 0
    for token in re.finditer(r'"(?:[^"\\]|\\.?)*"?|[\[\]{}]', text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > _DEEPEST:
            raise InputError(f"expected a design, got brackets nested over {_DEEPEST} deep")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except json.JSONDecodeError as error:
        if depth > 0 and (error.pos >= len(text) - 5 or error.msg.startswith("Unterminated")) and text[-1] != "}":
            raise InputError(f"the file is cut off at line {error.lineno}") from None
        reason = error.msg.removesuffix(" at").lower()
        raise InputError(f"not valid JSON at line {error.lineno}, column {error.colno}: {reason}") from None


def _integer(digits: str) -> float:
    return int(digits) if len(digits) < 19 else float(digits)  # int() refuses thousands of digits


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"key {reprlib.repr(key)} is given twice")
        members[key] = value
    return members


def _design(content: Any) -> RusDesign:
    if isinstance(content, dict):
        _check_header(content)
    _check_keys(content, (*_HEADER_KEYS, "legs"), _OPTIONAL_KEYS)
    if not isinstance(content["legs"], list):
        raise InputError(f"legs: expected a list, got {reprlib.repr(content['legs'])}")
    legs = []
    for number, leg in enumerate(content["legs"], start=1):
        with prefixed(InputError, f"leg {number}: "):
            legs.append(_leg(leg))
    return RusDesign(tuple(legs), **{key: content[key] for key in _OPTIONAL_KEYS if content.get(key) is not None})


def _leg(members: Any) -> RusLeg:
    _check_keys(members, _LEG_KEYS, ("motor_range", *_CONE_KEYS))
    if isinstance(ends := members.get("motor_range"), list) and len(ends) == 2:
        members["motor_range"] = [math.radians(as_number(end, "motor_range")) for end in ends]
    for key in _CONE_KEYS:
        if (cone := members.get(key)) is not None:
            with prefixed(InputError, f"{key}: "):
                _check_keys(cone, ("axis", "half_angle"), ())
                members[key] = Cone(cone["axis"], math.radians(as_number(cone["half_angle"], "half_angle")))
    return RusLeg(**members)


def _check_header(content: dict[str, Any]) -> None:
    """Come before the keys, because another format, version or type has other keys."""
    if "legs" not in content and not any(key in content for key in _HEADER_KEYS):
        raise InputError(f'not a KinSyn design: it lacks "format": "{FORMAT}"')
    if content.get("format", FORMAT) != FORMAT:
        raise InputError(f"format: expected {FORMAT!r}, got {reprlib.repr(content['format'])}")
    version = content.get("version", VERSION)
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"version: {version} is newer than this KinSyn reads ({VERSION}); update KinSyn")
    if isinstance(version, bool) or version != VERSION:
        raise InputError(f"version: expected {VERSION}, got {reprlib.repr(version)}")
    if content.get("type", TYPE) != TYPE:
        raise unknown_name("type", content["type"], [TYPE])


def _check_keys(members: Any, required: Iterable[str], optional: Iterable[str]) -> None:
    if not isinstance(members, dict):
        raise InputError(f"expected an object in braces, got {reprlib.repr(members)}")
    known = [*required, *optional]
    for key in members:
        if key not in known:
            raise unknown_name("key", key, known)
    for key in required:
        if key not in members:
            raise InputError(f"missing key {key!r}")
