"""What MJCF and URDF files share: metres, names that do not clash, and XML in which a user's text stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import ArrayLike

from ..core.model.mates import Freedom
from ..core.model.rig import Rig
from ..core.values import NOT_IN_XML, Floats, Triple

METRE = 1000.0
"""In millimetres."""

UNITS = {Freedom.PIN: 1.0, Freedom.BALL: 1.0, Freedom.SLIDE: METRE}
"""The unit of a joint's value in these files, in the core's radians or millimetres."""

MOVES: dict[Freedom, list[tuple[Freedom, int]]] = {
    Freedom.NONE: [],
    Freedom.PIN: [(Freedom.PIN, 2)],
    Freedom.SLIDE: [(Freedom.SLIDE, 2)],
    Freedom.BALL: [(Freedom.PIN, 0), (Freedom.PIN, 1), (Freedom.PIN, 2)],
    Freedom.PLANE: [(Freedom.SLIDE, 0), (Freedom.SLIDE, 1), (Freedom.PIN, 2)],
}
"""The joints of one freedom that make up each joint, with their axes in its frame."""

STICK_COLOUR = (0.7, 0.72, 0.76, 1.0)

_RESERVED = re.compile(r"world|tool|(cut|joint)\d+(_[a-z]+)?")


class Mesh(NamedTuple):
    """A part's ``(n, 3, 3)`` `triangles`, in millimetres in the frame of its link, and its `colour`."""

    triangles: Floats
    colour: Triple


Meshes = Mapping[str, Sequence[Mesh]]
"""By the name of their link."""


def link_names(rig: Rig) -> dict[str, str]:
    """Return each link's name in a file. That is its own, unless the file needs it for something else."""
    return {name: rig.unused_name(f"{name}_") if _RESERVED.fullmatch(name) else name for name in rig.model.bodies}


def add(parent: Element, tag: str, /, **attributes: str | ArrayLike) -> Element:
    """Add an element whose attributes are text or numbers."""
    texts = {key: value if isinstance(value, str) else numbers(value) for key, value in attributes.items()}
    return ElementTree.SubElement(parent, tag, texts)


def numbers(values: ArrayLike) -> str:
    """Return numbers as an attribute lists them."""
    return " ".join(f"{value + 0.0:.12g}" for value in np.ravel(values).tolist())


def document(root: Element, notes: Iterable[str]) -> bytes:
    """Return a file's content, with some notes as comments at its head."""
    root[:0] = [ElementTree.Comment(f" {re.sub('-(?=-)', '- ', note)} ") for note in notes]
    ElementTree.indent(root)
    text = NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()
