"""Join STEP files of one body each into one assembly, with names and colours (AP214).

FreeCAD writes colours only when its window is open, and then as the user's preferences say.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timezone

from ..core.errors import CheckError
from ..core.values import Triple
from .spindles import trim_spindles

_HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(({name}),'2;1');
FILE_NAME({name},'{time}',(''),(''),'Open CASCADE','KinSyn for FreeCAD','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));
ENDSEC;
DATA;"""
_LONGEST_NAME = 200
_LINES = ",\n"


@dataclass(frozen=True)
class Body:
    """One solid, or some faces or edges, as BREP text. Colours run from 0 to 1; a solid's faces may each have one."""

    name: str
    brep: str
    colour: Triple
    opacity: float = 1.0
    face_colours: tuple[Triple, ...] = ()


def assemble(name: str, bodies: Sequence[Body], texts: Iterable[str]) -> str:
    """Join the bodies' own STEP texts. The root is an assembly called `name`, unless there is only one body."""
    data = _Data()
    products = [data.include(body, text) for body, text in zip(bodies, texts, strict=True)]
    if len(products) > 1:
        _add_root(data, name, products)
    time = datetime.now(timezone.utc).isoformat(timespec="seconds")
    return "\n".join([_HEADER.format(name=quoted(name), time=time), *data.records, "ENDSEC;", "END-ISO-10303-21;\n"])


def quoted(text: str) -> str:
    """Return a STEP string. All but plain characters are written by their codes, so none can end it early."""

    def encode(run: re.Match[str]) -> str:
        wide = max(run[0]) > "\uffff"
        return f"\\X{4 if wide else 2}\\{run[0].encode('utf-32-be' if wide else 'utf-16-be').hex().upper()}\\X0\\"

    return "'" + re.sub(r"[^ -~]+|['\\#;]+", encode, text[:_LONGEST_NAME]) + "'"


@dataclass(frozen=True)
class _Product:
    name: str
    definition: str
    representation: str
    origin: str
    context: str


class _Data:
    """The data section. Records are known by their references, such as ``#12``."""

    def __init__(self) -> None:
        self.records: list[str] = []
        self._last = 0

    def add(self, record: str) -> str:
        self._last += 1
        self.records.append(f"#{self._last} = {record};")
        return f"#{self._last}"

    def include(self, body: Body, text: str) -> _Product:
        text = trim_spindles(text.partition("\nDATA;")[2].rpartition("ENDSEC;")[0].strip())
        text = re.sub(r"#(\d+)", lambda number: f"#{int(number[1]) + self._last}", text)
        self._last = max(map(int, re.findall(r"^#(\d+)", text, re.MULTILINE)), default=self._last)

        def find(pattern: str) -> tuple[str, ...]:
            if len(found := list(re.finditer(pattern, text))) != 1:
                raise CheckError(f"{body.name}: OpenCASCADE did not write one body")
            return found[0].groups()

        (definition,) = find(r"(#\d+) = PRODUCT_DEFINITION\(")
        representation, origin, items, context = find(
            r"(#\d+) = \w*SHAPE_REPRESENTATION\(\s*'',\s*\(\s*(#\d+)\s*,([#\d,\s]+)\)\s*,\s*(#\d+)"
        )
        name = quoted(body.name)
        text = re.sub(r"= PRODUCT\(\s*'[^']*',\s*'[^']*'", lambda _: f"= PRODUCT({name},{name}", text)
        self.records.append(text.replace("MANIFOLD_SOLID_BREP(''", f"MANIFOLD_SOLID_BREP({name}"))
        if "GEOMETRIC_CURVE_SET" not in text:
            shells = re.findall(r"= CLOSED_SHELL\(\s*'',\s*\(([#\d,\s]+)\)", text)
            self._paint(re.findall(r"#\d+", items), re.findall(r"#\d+", " ".join(shells)), context, body)
        return _Product(name, definition, representation, origin, context)

    def _paint(self, items: list[str], faces: list[str], context: str, body: Body) -> None:
        colours = body.face_colours if len(body.face_colours) == len(faces) else ()
        styles = {colour: self._style(colour, body.opacity) for colour in dict.fromkeys([body.colour, *colours])}
        styled = [self.add(f"STYLED_ITEM('color',({styles[body.colour]}),{item})") for item in items]
        styled += [
            self.add(f"OVER_RIDING_STYLED_ITEM('overriding color',({styles[colour]}),{face},{styled[0]})")
            for face, colour in zip(faces, colours, strict=False)
        ]
        self.add(f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({_LINES.join(styled)}),{context})")

    def _style(self, shade: Triple, opacity: float) -> str:
        add = self.add
        colour = add("COLOUR_RGB('',{:.6f},{:.6f},{:.6f})".format(*shade))
        fill = add(f"FILL_AREA_STYLE_COLOUR('',{colour})")
        fill = add(f"FILL_AREA_STYLE('',({fill}))")
        styles = [add(f"SURFACE_STYLE_FILL_AREA({fill})")]
        if opacity < 1:
            clear = add(f"SURFACE_STYLE_TRANSPARENT({1 - opacity:.6f})")
            styles.append(add(f"SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,{colour},({clear}))"))
        style = add(f"SURFACE_SIDE_STYLE('',({','.join(styles)}))")
        style = add(f"SURFACE_STYLE_USAGE(.BOTH.,{style})")
        return add(f"PRESENTATION_STYLE_ASSIGNMENT(({style}))")


def _add_root(data: _Data, name: str, products: Sequence[_Product]) -> None:
    add = data.add
    application = add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")
    discipline = add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
    stage = add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
    product = add(f"PRODUCT({quoted(name)},{quoted(name)},'',({discipline}))")
    formation = add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
    root = add(f"PRODUCT_DEFINITION('design','',{formation},{stage})")

    # Every solid is written where it belongs, so the assembly moves none.
    axes = [add("CARTESIAN_POINT('',(0.,0.,0.))"), add("DIRECTION('',(0.,0.,1.))"), add("DIRECTION('',(1.,0.,0.))")]
    origin = add(f"AXIS2_PLACEMENT_3D('',{','.join(axes)})")
    representation = add(f"SHAPE_REPRESENTATION('',({origin}),{products[0].context})")
    shape = add(f"PRODUCT_DEFINITION_SHAPE('','',{root})")
    add(f"SHAPE_DEFINITION_REPRESENTATION({shape},{representation})")
    for number, part in enumerate(products, start=1):
        usage = add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{part.name},'',{root},{part.definition},$)")
        shape = add(f"PRODUCT_DEFINITION_SHAPE('','',{usage})")
        move = add(f"ITEM_DEFINED_TRANSFORMATION('','',{part.origin},{origin})")
        relation = add(
            f"( REPRESENTATION_RELATIONSHIP('','',{part.representation},{representation}) "
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move}) SHAPE_REPRESENTATION_RELATIONSHIP() )"
        )
        add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{shape})")
