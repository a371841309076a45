"""The units that a table's columns may be in, however they are spelled."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from ...core.tables import TIME

LENGTH, ANGLE = "length", "angle"


class Unit(NamedTuple):
    """Its `size` is in millimetres, degrees or seconds."""

    symbol: str
    dimension: str
    size: float


_MU = "\N{GREEK SMALL LETTER MU}"
_SPELLINGS = {  # each may be plural too
    Unit("mm", LENGTH, 1.0): "millimetre millimeter",
    Unit("cm", LENGTH, 10.0): "centimetre centimeter",
    Unit("m", LENGTH, 1000.0): "mtr metre meter",
    Unit("dm", LENGTH, 100.0): "decimetre decimeter",
    Unit("km", LENGTH, 1e6): "kilometre kilometer",
    Unit("µm", LENGTH, 0.001): f"um {_MU}m micron micrometre micrometer",
    Unit("nm", LENGTH, 1e-6): "nanometre nanometer",
    Unit("in", LENGTH, 25.4): 'inch inches zoll "',
    Unit("ft", LENGTH, 304.8): "foot feet",
    Unit("yd", LENGTH, 914.4): "yard",
    Unit("thou", LENGTH, 0.0254): "thou",
    Unit("deg", ANGLE, 1.0): "deg degree ° º",
    Unit("rad", ANGLE, math.degrees(1)): "rad radian",
    Unit("cdeg", ANGLE, 0.01): "centidegree",
    Unit("mdeg", ANGLE, 0.001): "millidegree",
    Unit("mrad", ANGLE, math.degrees(1e-3)): "milliradian",
    Unit("µrad", ANGLE, math.degrees(1e-6)): f"urad {_MU}rad microradian",
    Unit("arcmin", ANGLE, 1 / 60): "arcminute",
    Unit("arcsec", ANGLE, 1 / 3600): "arcsecond",
    Unit("rev", ANGLE, 360.0): "rev revolution",
    Unit("s", TIME, 1.0): "sec second",
    Unit("ms", TIME, 1e-3): "msec millis millisec millisecond",
    Unit("µs", TIME, 1e-6): f"us {_MU}s usec micros microsec microsecond",
    Unit("ns", TIME, 1e-9): "nsec nanos nanosec nanosecond",
    Unit("min", TIME, 60.0): "minute",
    Unit("h", TIME, 3600.0): "hr hour",
}
UNITS = {unit.symbol: unit for unit in _SPELLINGS} | {
    word + ending: unit for unit, words in _SPELLINGS.items() for word in words.split() for ending in ("", "s")
}
USUAL = {unit.dimension: unit for unit in _SPELLINGS if unit.size == 1}
NO_UNIT = ("", "-", "1", "none", "unitless", "dimensionless", "quat", "quaternion", "utc", "unix", "iso", "hh:mm:ss")
UNSIZED = ("mil", "mils", "grad", "gon", "ticks", "counts", "steps", "pixel", "pixels", "percent", "pct")
"""Units that have several sizes, or none."""

DIMENSIONS = {TIME: TIME} | dict.fromkeys(("x", "y", "z", "gx", "gy", "gz", "gw", "z1", "z2"), LENGTH)
DIMENSIONS |= dict.fromkeys(("angle", "roll", "pitch", "yaw", "azimuth", "tilt", "torsion", "input", "output"), ANGLE)
"""Of each column that has a unit."""

_ANY = "|".join(sorted(map(re.escape, UNITS), key=len, reverse=True))
_WHOLE = rf"(?!in [a-z])(?:{_ANY})(?![\w/^-])"  # neither the word "in", nor the start of m/s
_LIST = rf"{_WHOLE}(?:(?:[\s,;]|and)+{_WHOLE})*"
_DECLARED = re.compile(rf"^[\s,;#]*({_LIST})[\s,;]*$|\bunits?\b(?:[\s:=,;(\[]|are|is|in (?=\w))*({_LIST})")
_MENTIONED = re.compile(rf"(?:\bin |[(\[])({_LIST})")


def units_declared(remark: str) -> set[Unit]:
    """Return the units of a remark such as "Units: m, rad", or of one that is nothing but units."""
    return _units_of(_DECLARED, remark)


def units_mentioned(remark: str) -> set[Unit]:
    """Return the units of a remark such as "All in inches" or "Position (m)"."""
    return _units_of(_MENTIONED, remark)


def _units_of(pattern: re.Pattern[str], remark: str) -> set[Unit]:
    lists = (found[found.lastindex or 0] for found in pattern.finditer(remark.lower()[:2000]))
    return {UNITS[word] for each in lists for word in re.split(r"[\s,;]+", each) if word in UNITS}
