"""Design files: JSON with ``"format": "kinsyn-design"``. The keys of a type with legs are in a module of its own."""

from __future__ import annotations

import json
import reprlib
from dataclasses import asdict
from typing import Any, TypeVar

from ..core.errors import InputError, prefixed
from ..core.families import catalogue
from ..core.families.five_ss.design import FiveSs
from ..core.families.four_bar import types as four_bars
from ..core.families.four_bar.design import FourBar
from ..core.families.legged.design import LeggedPlatform
from ..core.families.linkage.design import PlanarLinkage
from ..core.families.planar.design import PlanarDesign
from ..core.families.rotobot.design import Rotobot
from ..core.families.zero_torsion import types as zero_torsion_types
from ..core.families.zero_torsion.design import ZeroTorsion
from ..core.model.platform import Platform
from ..core.values import by_type, given_keys, keys_of
from . import five_ss_design, linkage_design, planar_design
from .disk import PathLike, read_text, replace_file
from .legged_design import LeggedKeys
from .members import Members, check_header, check_keys, parse

FORMAT, VERSION = "kinsyn-design", 1
MOST_BYTES = 1_000_000
"""A design is about 2 kB."""

Design = Platform | PlanarDesign | FourBar | FiveSs | PlanarLinkage
_Kind = TypeVar("_Kind", bound=Design)

_HEADER_KEYS = ("format", "version", "type")
_LEGGED: dict[type, Any] = {PlanarDesign: planar_design, FiveSs: five_ss_design}
_TYPES: dict[str, type] = {**catalogue.TYPES, **{keys.TYPE: kind for kind, keys in _LEGGED.items()}, **four_bars.TYPES}
_TYPES[PlanarLinkage.TYPE] = PlanarLinkage
_LEGGED |= {kind: LeggedKeys(kind) for kind in catalogue.TYPES.values() if issubclass(kind, LeggedPlatform)}
_FAMILIES: dict[type, str] = {
    FourBar: "a four-bar",
    ZeroTorsion: "a zero-torsion platform",
    Platform: "a spatial machine",
    LeggedPlatform: "a hexapod or a delta",
}


def read_design(path: PathLike) -> Design:
    """Read a design file.

    Parameters
    ----------
    path
        See docs/design-files.md.

    Returns
    -------
    Design
        An immutable value with the file's keys as attributes, but with angles in radians.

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
    raise wrong_kind(_FAMILIES.get(kind) or f"a design of type {_name_of(kind)}", design, name)


def wrong_kind(expected: str, design: object, name: object) -> InputError:
    """Make the error for a design that is not what was expected, or is no design."""
    if own := _name_of(type(design)):
        return InputError(f"{name}: expected {expected}, got a {own}")
    return InputError(f"{name}: expected the result of read_design or design_of, got {reprlib.repr(design)}")


def _name_of(kind: type) -> str:
    return next((word for word, each in _TYPES.items() if each is kind), "")


def write_design(design: Design, path: PathLike) -> None:
    """Write a design file that reads back as an equal design."""
    if isinstance(design, PlanarLinkage):
        head = _lines({"format": FORMAT, "version": VERSION, "type": design.TYPE}, "  ")
        return replace_file(path, f"{{\n{head},\n{linkage_design.written(design)}\n}}\n".encode())
    if isinstance(design, (FourBar, ZeroTorsion, Rotobot)):
        own = {key: value for key, value in _members(design).items() if value not in (None, "") and value is not False}
        members = _lines({"format": FORMAT, "version": VERSION, "type": design.TYPE} | own, "  ")
        return replace_file(path, f"{{\n{members}\n}}\n".encode())
    keys = _LEGGED[type(design)]
    optional = {key: value for key, value in keys.written(design).items() if value}
    head = _lines({"format": FORMAT, "version": VERSION, "type": keys.TYPE} | optional, "  ")
    assert isinstance(design, (LeggedPlatform, PlanarDesign, FiveSs))
    legs = ",\n".join(f"    {{\n{_lines(keys.written_leg(leg), '      ')}\n    }}" for leg in design.legs)
    return replace_file(path, f'{{\n{head},\n  "legs": [\n{legs}\n  ]\n}}\n'.encode())


def _members(design: FourBar | ZeroTorsion | Rotobot) -> Members:
    if isinstance(design, Rotobot):
        return {"name": design.name, "note": design.note} | asdict(design)
    return four_bars.members_of(design) if isinstance(design, FourBar) else zero_torsion_types.members_of(design)


def _lines(members: Members, indent: str) -> str:
    return ",\n".join(f'{indent}"{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in members.items())


def _design(content: Any) -> Design:
    kind = _type_of(content) if isinstance(content, dict) else PlanarDesign  # any type will do to refuse it
    needed, optional = (["legs"], _LEGGED[kind].KEYS) if kind in _LEGGED else keys_of(kind)
    check_keys(content, (*_HEADER_KEYS, *needed), optional)
    return defined(kind, {key: value for key, value in content.items() if key not in _HEADER_KEYS})


def defined(kind: type, content: Members) -> Design:
    """Return the design of some class that a design file's keys stand for, without those of its header."""
    if kind is PlanarLinkage:
        return linkage_design.read(content)
    if issubclass(kind, ZeroTorsion):
        return zero_torsion_types.defined(kind, content)
    if kind not in _LEGGED:
        return (
            four_bars.defined(kind, content) if issubclass(kind, FourBar) else Rotobot(**given_keys(Rotobot, content))
        )
    check_keys(content, ["legs"], (keys := _LEGGED[kind]).KEYS)
    if not isinstance(content["legs"], (list, tuple)):
        raise InputError(f"legs: expected a list, got {reprlib.repr(content['legs'])}")
    legs = []
    for number, leg in enumerate(content["legs"], start=1):
        with prefixed(InputError, f"leg {number}: "):
            legs.append(keys.read_leg(leg))
    design: Design = keys.read(tuple(legs), {key: content[key] for key in keys.KEYS if content.get(key) is not None})
    return design


def _type_of(content: Members) -> type:
    """Check the header, before the other keys, because another format, version or type has other keys."""
    if "legs" not in content and not any(key in content for key in _HEADER_KEYS):
        raise InputError(f'not a KinSyn design: it lacks "format": "{FORMAT}"')
    check_header(content, FORMAT, VERSION)
    if "type" not in content:
        raise InputError("missing key 'type'")
    return by_type(_TYPES, content["type"])
