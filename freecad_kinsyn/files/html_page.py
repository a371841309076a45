"""One HTML file that needs no other, and prints well. Whatever it is given is text, and never markup."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterable, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..core.values import NOT_IN_XML
from .disk import PathLike, replace_file

_STYLE = """
body { font: 10pt/1.35 system-ui, sans-serif; color: #1c2026; max-width: 185mm; margin: 2em auto; padding: 0 1em }
h1 { margin-bottom: 0.1em } h2 { border-bottom: 2px solid #f28c26; margin-top: 1.6em } h3 { margin-bottom: 0.3em }
h4 { margin: 0.8em 0 0 } h4 + p, ul { margin: 0.2em 0 }
h2, h3, h4, h4 + p { break-after: avoid } tr, img { break-inside: avoid } img { width: 100% }
table { border-collapse: collapse; width: 100%; margin: 0.5em 0 }
th, td { text-align: left; vertical-align: top; padding: 2px 10px 2px 0; border-bottom: 1px solid #d8dbe0 }
td { white-space: pre-line; overflow-wrap: break-word } td.number { white-space: nowrap }
table.explained td:nth-child(1) { width: 24% } table.explained td:nth-child(2) { width: 24% }
table.explained td:nth-child(3), p.aside { color: #5c6470; font-size: 9pt }
p.warning, tr.warning { color: #b01212; font-weight: 600 } pre { white-space: pre-wrap; font-size: 9pt }
@page { margin: 16mm } @media print { body { margin: 0; max-width: none } }
"""
_NUMBER = re.compile(r"[-+\d.e]+ ?\S{0,4}")


class Page:
    """Collects what is added to it, from the top."""

    def __init__(self, title: str) -> None:
        self._root = Element("html", lang="en")
        _add(head := _add(self._root, "head"), "meta", charset="utf-8")
        _add(head, "title", title)
        _add(head, "style", _STYLE)
        self._body = _add(self._root, "body")
        self.heading(title, 1)

    def heading(self, text: str, level: int = 2) -> None:
        """Start a section."""
        _add(self._body, f"h{level}", text)

    def paragraph(self, text: str, style: str = "") -> None:
        """Add some words, which may be in the style of an "aside" or a "warning"."""
        _add(self._body, "p", text, style)

    def verbatim(self, text: str) -> None:
        """Add lines whose spaces matter."""
        _add(self._body, "pre", text)

    def bullets(self, texts: Iterable[str]) -> None:
        """Add a list."""
        listed = _add(self._body, "ul")
        for text in texts:
            _add(listed, "li", text)

    def table(
        self, header: Sequence[str], rows: Sequence[Sequence[str]], style: str = "", warnings: Iterable[int] = ()
    ) -> None:
        """Add one, unless it has no rows. In the style "explained", a row is a name, a value and its meaning."""
        if not rows:
            return
        table, warnings = _add(self._body, "table", style=style), set(warnings)
        titles = _add(_add(table, "thead"), "tr")
        for title in header:
            _add(titles, "th", title)
        for index, row in enumerate(rows):
            line = _add(table, "tr", style="warning" * (index in warnings))
            for cell in row:
                _add(line, "td", cell, "number" if _NUMBER.fullmatch(cell) else "")

    def picture(self, png: bytes, description: str) -> None:
        """Add an image."""
        _add(self._body, "img", alt=description, src=f"data:image/png;base64,{base64.b64encode(png).decode()}")

    def write(self, path: PathLike) -> None:
        """Write the file whole or not at all."""
        text = NOT_IN_XML.sub("\ufffd", ElementTree.tostring(self._root, encoding="unicode", method="html"))
        replace_file(path, f"<!DOCTYPE html>\n{text}\n".encode())


def _add(parent: Element, tag: str, text: str = "", style: str = "", **attributes: str) -> Element:
    element = ElementTree.SubElement(parent, tag, attributes | ({"class": style} if style else {}))
    element.text = text
    return element
