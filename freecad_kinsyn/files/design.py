"""Design files: JSON with ``"format": "kinsyn-design"``. Each type's own keys are in a module of its own."""

from __future__ import annotations

import json
import reprlib
from typing import Any, TypeVar

from ..core.errors import InputError, prefixed
from ..core.planar.design import PlanarDesign
from ..core.spatial.rus import RusDesign
from ..core.values import unknown_name
from . import planar_design, rus_design
from .disk import PathLike, read_text, replace_file
from .members import Members, check_keys, parse

FORMAT, VERSION = "kinsyn-design", 1
DESIGN_FILES = "KinSyn design (*.json)"
MOST_BYTES = 1_000_000
"""A design is about 2 kB."""

Design = RusDesign | PlanarDesign
_Kind = TypeVar("_Kind", RusDesign, PlanarDesign)

_HEADER_KEYS = ("format", "version", "type")
_TYPES: dict[type, Any] = {RusDesign: rus_design, PlanarDesign: planar_design}


def read_design(path: PathLike) -> Design:
    """Read a design file.

    Raises
    ------
    InputError
        One line that names the file and the field.
    """
    text = read_text(path, MOST_BYTES)
    with prefixed(InputError, f"{path}: "):
        return _design(parse(text))


def of_kind(kind: type[_Kind], design: object, name: object = "design") -> _Kind:
    """Return a design, which must be of one type."""
    if isinstance(design, kind):
        return design
    if type(design) in _TYPES:
        raise InputError(f"{name}: expected a design of type {_TYPES[kind].TYPE}, got a {_TYPES[type(design)].TYPE}")
    raise InputError(f"{name}: expected the result of read_design or design_of, got {reprlib.repr(design)}")


def write_design(design: Design, path: PathLike) -> None:
    """Write a design file that reads back as an equal design."""
    keys = _TYPES[type(design)]
    optional = {key: value for key, value in keys.written(design).items() if value}
    head = _lines({"format": FORMAT, "version": VERSION, "type": keys.TYPE} | optional, "  ")
    legs = ",\n".join(f"    {{\n{_lines(keys.written_leg(leg), '      ')}\n    }}" for leg in design.legs)
    replace_file(path, f'{{\n{head},\n  "legs": [\n{legs}\n  ]\n}}\n'.encode())


def _lines(members: Members, indent: str) -> str:
    return ",\n".join(f'{indent}"{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in members.items())


def _design(content: Any) -> Design:
    keys = _type_of(content) if isinstance(content, dict) else rus_design
    check_keys(content, (*_HEADER_KEYS, "legs"), keys.KEYS)
    if not isinstance(content["legs"], list):
        raise InputError(f"legs: expected a list, got {reprlib.repr(content['legs'])}")
    legs = []
    for number, leg in enumerate(content["legs"], start=1):
        with prefixed(InputError, f"leg {number}: "):
            legs.append(keys.read_leg(leg))
    design: Design = keys.read(tuple(legs), {key: content[key] for key in keys.KEYS if content.get(key) is not None})
    return design


def _type_of(content: Members) -> Any:
    """Check the header, before the other keys, because another format, version or type has other keys."""
    if "legs" not in content and not any(key in content for key in _HEADER_KEYS):
        raise InputError(f'not a KinSyn design: it lacks "format": "{FORMAT}"')
    if content.get("format", FORMAT) != FORMAT:
        raise InputError(f"format: expected {FORMAT!r}, got {reprlib.repr(content['format'])}")
    version = content.get("version", VERSION)
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"version: {version} is newer than this KinSyn reads ({VERSION}); update KinSyn")
    if isinstance(version, bool) or version != VERSION:
        raise InputError(f"version: expected {VERSION}, got {reprlib.repr(version)}")
    for keys in _TYPES.values():
        if content.get("type", keys.TYPE) == keys.TYPE:
            return keys
    raise unknown_name("type", content["type"], [keys.TYPE for keys in _TYPES.values()])
