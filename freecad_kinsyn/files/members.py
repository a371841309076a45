"""JSON read strictly, with errors that name the place or the key."""

from __future__ import annotations

import json
import re
import reprlib
from collections.abc import Iterable
from typing import Any

from ..core.errors import InputError
from ..core.values import unknown_name

Members = dict[str, Any]

_DEEPEST = 20  # a design nests five deep


def parse(text: str, what: str = "design") -> Any:
    """Return what the text of a file of some kind holds."""
    text = text.rstrip("\x1a\0 \t\r\n")
    if not text:
        raise InputError(f"expected a {what}, got an empty file")
    depth = 0
    for token in re.finditer(r'"(?:[^"\\]|\\.?)*"?|[\[\]{}]', text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > _DEEPEST:
            raise InputError(f"expected a {what}, got brackets nested over {_DEEPEST} deep")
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


def check_keys(members: Any, required: Iterable[str], optional: Iterable[str]) -> None:
    """Make sure that a value is an object with all of some keys, and no unknown one."""
    if not isinstance(members, dict):
        raise InputError(f"expected an object in braces, got {reprlib.repr(members)}")
    known = [*required, *optional]
    for key in members:
        if key not in known:
            raise unknown_name("key", key, known)
    for key in required:
        if key not in members:
            raise InputError(f"missing key {key!r}")


def check_header(members: Members, name: str, version: int) -> None:
    """Refuse a file that says that it has another format or version."""
    if members.get("format", name) != name:
        raise InputError(f"format: expected {name!r}, got {reprlib.repr(members['format'])}")
    own = members.get("version", version)
    if isinstance(own, int) and own > version:
        raise InputError(f"version: {own} is newer than this KinSyn reads ({version}); update KinSyn")
    if isinstance(own, bool) or own != version:
        raise InputError(f"version: expected {version}, got {reprlib.repr(own)}")
