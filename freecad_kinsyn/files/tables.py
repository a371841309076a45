"""Tables of numbers as CSV: poses that people bring, and results that they take away."""

from __future__ import annotations

import csv
import difflib
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest

import numpy as np

from ..core.errors import InputError, prefixed
from ..core.motion.poses import MOST_POSES, Motion
from ..core.motion.rotations import quaternion_from_tilt_torsion
from ..core.values import LONGEST_LENGTH, Floats, as_number, unknown_name
from .disk import PathLike, read_text, replace_file

CSV_FILES = "Table (*.csv *.txt)"
MOST_BYTES = 60_000_000
"""Room for the most poses, with all the columns that KinSyn writes."""

POSITION, QUATERNION, TILT_TORSION = ("x", "y", "z"), ("qx", "qy", "qz", "qw"), ("azimuth", "tilt", "torsion")
RESULTS = (*(f"motor_{number}" for number in range(1, 7)), "conditioning", "flag")
"""The columns that a played table gains."""

_KNOWN = ("time", *POSITION, *QUATERNION, *TILT_TORSION)
_OTHER = "?"  # a column that is passed over
_UNITS = dict.fromkeys(POSITION, ("mm",)) | dict.fromkeys(TILT_TORSION, ("deg", "degrees", "°")) | {"time": ("s",)}


def read_poses(path: PathLike) -> Motion:
    """Read a table of spatial poses.

    Raises
    ------
    InputError
        One line that names the file, the line and the column.
    """
    text = read_text(path, MOST_BYTES)
    with prefixed(InputError, f"{path}: "):
        lines = _lines(text)
        names = _columns(next(lines, (0, []))[1])
        used = [(index, name) for index, name in enumerate(names) if name in _KNOWN]
        if len(body := list(islice(lines, MOST_POSES + 1))) > MOST_POSES or not body:
            raise InputError(f"expected 1 to {MOST_POSES} poses, got {'more' if body else 'none'}")
        rows = []
        for line, cells in body:
            with prefixed(InputError, f"line {line}: "):
                if len(cells) <= used[-1][0] or any(cell and not name for cell, name in zip_longest(cells, names)):
                    raise InputError(f"expected {len(names)} values, got {len(cells)}")
                rows.append([_number(cells[index], name) for index, name in used])
        table = dict(zip((name for _, name in used), np.transpose(rows), strict=True))
        positions = np.column_stack([table[name] for name in POSITION])
        return Motion(positions, _quaternions(table), table.get("time"))


def write_table(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[float | str | None]]) -> None:
    """Write a table whole or not at all. None leaves a cell empty, and no text can pass for a formula."""

    def cell(value: float | str | None) -> str:
        if isinstance(value, str):
            return "'" * value.startswith(("=", "+", "-", "@", "\t", "\r")) + value
        return "" if value is None else f"{value + 0.0:.12g}"

    text = io.StringIO()
    csv.writer(text).writerows([header, *(map(cell, row) for row in rows)])
    replace_file(path, text.getvalue().encode())


def _quaternions(table: dict[str, Floats]) -> Floats:
    if "qw" not in table:
        return quaternion_from_tilt_torsion(np.radians(np.column_stack([table[name] for name in TILT_TORSION])))
    lengths = np.linalg.norm(quaternions := np.column_stack([table[name] for name in QUATERNION]), axis=1)
    if len(odd := np.flatnonzero(np.abs(lengths - 1) > 0.02)):
        raise InputError(f"row {odd[0] + 1}: expected a quaternion of length 1, got {lengths[odd[0]]:.3g}")
    return quaternions


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the cells of each line from the header on, unless it is blank or a comment."""
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a\0"))
    lines = ["" if re.match(r"\s*#(\s|$)", line) else line for line in lines]  # but #VALUE! is a cell
    titled = (n for n, line in enumerate(lines[:20]) if set(POSITION) <= set(re.findall(r"\w+", line[:2000].lower())))
    first = next(titled, 0)
    lines[:first] = [""] * first
    header = next((line for line in lines if line.strip(" \t,;")), "")
    delimiter = max(",;\t|", key=header.count) if re.search("[,;\t|]", header) else " "
    reader = csv.reader((line.strip(" ") for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield reader.line_num, stripped if delimiter == "," else [_with_point(cell) for cell in stripped]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not a table: {error}") from None


def _with_point(cell: str) -> str:
    return cell if "." in cell else cell.replace(",", ".", 1)


def _columns(header: list[str]) -> list[str]:
    """Return the header's names without units, in lower case. One that only looks like a known name is refused."""
    names: list[str] = []
    for cell in header:
        found = re.fullmatch(r"(.*?)\s*(?:[(\[](.*)[)\]])?", cell.lower()[:200], re.DOTALL)
        assert found is not None
        name, unit = {"t": "time"}.get(found[1], found[1]), found[2]
        if not names and re.match(r"[-+.\d]", name):
            raise InputError(f"expected a header such as {','.join(POSITION + QUATERNION)}, got numbers")
        if name not in _KNOWN:
            if name not in RESULTS and (
                name.startswith("unit") or difflib.get_close_matches(name, _KNOWN, cutoff=0.75)
            ):
                raise unknown_name("column", name, _KNOWN)
            name = _OTHER if name else ""
        elif unit and unit.strip() not in _UNITS.get(name, ()):
            raise InputError(f"column {name}: expected {_UNITS.get(name, ('no unit',))[0]}, got {unit!r}")
        if name in _KNOWN and name in names:
            raise InputError(f"column {name} is given twice")
        names.append(name)
    if not names:
        raise InputError("expected a table of poses, got an empty file")
    if set(names) & set(QUATERNION) and set(names) & set(TILT_TORSION):
        raise InputError("expected the columns of a quaternion or of tilt and torsion, got both")
    for name in POSITION + (TILT_TORSION if set(names) & set(TILT_TORSION) else QUATERNION):
        if name not in names:
            raise InputError(f"missing column {name}")
    return names


def _number(cell: str, name: str) -> float:
    text = cell.replace("\N{MINUS SIGN}", "-")
    plain = re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", text[:400])
    return as_number(
        float(text) if plain and len(text) <= 400 else cell, name, 1e12 if name == "time" else LONGEST_LENGTH
    )
