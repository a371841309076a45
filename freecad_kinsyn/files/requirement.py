"""Requirement files: JSON with ``"format": "kinsyn-requirement"``."""

from __future__ import annotations

import json
import reprlib
from dataclasses import fields
from typing import Any

from ..core.analysis.requirement import Requirement
from ..core.analysis.sizing import Goal, Sizing
from ..core.errors import InputError, prefixed
from ..core.families.catalogue import find_preset
from ..core.families.legged.delta import Delta
from ..core.families.legged.design import LeggedPlatform, LinkDiameters
from ..core.families.planar.conditioning import home_pose
from ..core.families.planar.layout import PlanarLayout
from ..core.families.planar.presets import planar_preset
from ..core.model.family import Fittings, Layout
from ..core.model.pose_sets import Positions, Turns
from ..core.model.rotations import tidy_degrees
from ..core.values import as_number, as_text, by_name
from .disk import PathLike, read_text, replace_file
from .duty import DUTY_KEYS, duty_members, read_duty
from .members import Members, check_header, check_keys, parse

FORMAT, VERSION = "kinsyn-requirement", 1
MOST_BYTES = 1_000_000

GOALS = {"scale": Goal.SCALE, "size": Goal.SIZE, "conditioning": Goal.CONDITIONING}

_SHAPES = {"box": ["size"], "cylinder": ["diameter", "height"]}
_RANGES = "torsion", "roll", "pitch", "yaw"


def read_requirement(path: PathLike) -> Requirement:
    """Read a requirement file.

    Parameters
    ----------
    path
        See docs/design-files.md#requirement-files.

    Returns
    -------
    Requirement
        For `check_requirement` and `size_layout`.

    Raises
    ------
    InputError
        One line that names the file and the key.
    """
    return _read(path)[0]


def read_sizing(path: PathLike) -> Sizing:
    """Read one that says which dimensions of a preset may vary."""
    requirement, members = _read(path)
    with prefixed(InputError, f"{path}: "):
        if members is None:
            raise InputError("missing key 'sizing', with the preset to start from and the dimensions to vary")
        with prefixed(InputError, "sizing: "):
            check_keys(members, ["start", "vary"], ["set", "goal", "footprint", "least_conditioning"])
            layout, fittings = laid_out(members["start"], members.get("set") or {})
            goal = by_name(GOALS, members.get("goal", "scale"), "goal")
            limits = members.get("footprint"), members.get("least_conditioning")
            return Sizing(requirement, layout, members["vary"], goal, *limits, fittings)


def write_requirement(requirement: Requirement, path: PathLike) -> None:
    """Write a file that reads back as an equal requirement."""
    (x, _, z), region, turns = requirement.region.size, requirement.region, requirement.orientations
    shape = (
        {"shape": "cylinder", "diameter": x, "height": z}
        if region.is_cylinder
        else {"shape": "box", "size": region.size}
    )
    angles: Members = {"tilt": tidy_degrees(turns.tilt)} if turns.is_by_tilt else {}
    angles |= {name: list(map(tidy_degrees, ends)) for name in _RANGES if any(ends := getattr(turns, name))}
    members = {"format": FORMAT, "version": VERSION, "region": shape | {"centre": region.centre}}
    members |= {key: value for key, value in (("orientations", angles), ("clearance", requirement.clearance)) if value}
    members |= duty_members(requirement.duty)
    lines = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in members.items())
    replace_file(path, f"{{\n{lines}\n}}\n".encode())


def define_requirement(
    region: Members, orientations: Members | None = None, clearance: float | None = None, **duty: Any
) -> Requirement:
    """Make a requirement from the keys of its file, in mm and degrees; see docs/design-files.md#requirement-files.

    Parameters
    ----------
    region
        The positions: a ``shape``, with its ``size`` or its ``diameter`` and ``height``, and any ``centre``.
    orientations
        The ranges of angles. Without any, the platform stays level.
    clearance
        The least gap between parts.
    **duty
        Any of ``payload``, ``gravity``, ``masses`` and ``motors``, as for `find_loads`; ``speed``, ``acceleration``,
        ``angular_speed`` and ``angular_acceleration``; and ``resolution``, ``backlash``, ``actuator_stiffness`` and
        ``rod_stiffness``, as for `find_accuracy`.

    Returns
    -------
    Requirement
        For `check_requirement` and `size_layout`.
    """
    with prefixed(InputError, "region: "):
        check_keys(region, ["shape"], ["centre", "size", "diameter", "height"])
        keys = by_name(_SHAPES, region["shape"], "shape")
        check_keys(region, ["shape", *keys], ["centre"])
        if is_cylinder := keys != ["size"]:
            diameter, height = (as_number(region[key], key) for key in keys)
        centre = (0, 0, 0) if region.get("centre") is None else region["centre"]
        positions = Positions((diameter, diameter, height) if is_cylinder else region["size"], centre, is_cylinder)
    with prefixed(InputError, "orientations: "):
        check_keys(angles := {} if orientations is None else orientations, [], ["tilt", *_RANGES])
        turns = Turns.in_degrees(**angles)
    return Requirement(positions, turns, 0.0 if clearance is None else clearance, read_duty(duty))


def laid_out(start: Any, values: Members) -> tuple[Layout, Fittings]:
    """Return a layout, or a preset's, with some macro keywords set; and the sizes of the links among those."""
    if isinstance(layout := start if isinstance(start, Layout) else _preset_layout(start), PlanarLayout):
        with prefixed(InputError, "set: "):
            check_keys(values, [], layout.numbers)
            return layout.varied(values), Fittings()
    design = layout.design()
    diameters = ["rod_diameter", "crank_diameter"] if isinstance(design, LeggedPlatform) else []
    sizes = [*diameters, "rod_spacing"] if isinstance(design, Delta) else diameters
    own = (field.name for field in fields(layout) if field.name not in ("name", "note", "height"))  # type: ignore[arg-type]
    with prefixed(InputError, "set: "):
        check_keys(values, [], dict.fromkeys([*layout.numbers, *own, *sizes]))
        for name in (name for name in layout.numbers if values.get(name) is not None):
            as_number(values[name], name)
        if not isinstance(values.get("hanging", False), bool):
            raise InputError(f"hanging: expected true or false, got {reprlib.repr(values['hanging'])}")
        keys = {name: values[name] for name in sizes if name in values and name not in diameters}
        if any(given := [values.get(name) for name in diameters]):
            keys["link_diameters"] = LinkDiameters(*given)
        changes = {name: tuple(each) if isinstance(each, list) else each for name, each in values.items()}
        varied = layout.varied({name: each for name, each in changes.items() if name not in sizes})
        return varied, Fittings(tuple(keys.items()))


def _preset_layout(name: Any) -> Layout:
    if "[" in as_text(name, "start"):  # which marks the actuated joint of a planar chain
        design = planar_preset(name)
        return PlanarLayout(design.legs[0], design.mode, home_pose(design))
    if not isinstance(layout := find_preset(name).definition, Layout):
        raise InputError(f"start: expected a preset that has a layout, but {reprlib.repr(name)} is defined leg by leg")
    return layout


def _read(path: PathLike) -> tuple[Requirement, Any]:
    text = read_text(path, MOST_BYTES)
    with prefixed(InputError, f"{path}: "):
        if isinstance(content := parse(text, "requirement"), dict):
            check_header(content, FORMAT, VERSION)
        optional = "orientations", "clearance", *DUTY_KEYS
        check_keys(content, ["format", "version", "region"], [*optional, "sizing", "name", "note"])
        keys = {key: content.get(key) for key in optional}
        return define_requirement(content["region"], **keys), content.get("sizing")
