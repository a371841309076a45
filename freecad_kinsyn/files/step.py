"""Join STEP files of one solid each into one assembly, with names and colours (AP214).

FreeCAD writes colours only when its window is open, and then as the user's preferences say.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timezone

from ..core.errors import CheckError
from ..core.values import Triple

_HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(({name}),'2;1');
FILE_NAME({name},'{time}',(''),(''),'Open CASCADE','KinSyn for FreeCAD','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));
ENDSEC;
DATA;"""
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Body:
    """One solid as BREP text, with its name, its colour from 0 to 1, and its opacity."""

    name: str
    brep: str
    colour: Triple
    opacity: float = 1.0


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
        text = text.partition("\nDATA;")[2].rpartition("ENDSEC;")[0].strip()
        text = re.sub(r"#(\d+)", lambda number: f"#{int(number[1]) + self._last}", text)
        self._last = max(map(int, re.findall(r"^#(\d+)", text, re.MULTILINE)), default=self._last)

        def find(pattern: str) -> tuple[str, ...]:
            if len(found := list(re.finditer(pattern, text))) != 1:
                raise CheckError(f"{body.name}: OpenCASCADE did not write one solid")
            return found[0].groups()

        (definition,) = find(r"(#\d+) = PRODUCT_DEFINITION\(")
        representation, origin, solid, context = find(
            r"(#\d+) = ADVANCED_BREP_SHAPE_REPRESENTATION\('',\s*\(\s*(#\d+),\s*(#\d+)\s*\)\s*,\s*(#\d+)"
        )
        name = quoted(body.name)
        text = re.sub(r"= PRODUCT\(\s*'[^']*',\s*'[^']*'", lambda _: f"= PRODUCT({name},{name}", text)
        self.records.append(text.replace("MANIFOLD_SOLID_BREP(''", f"MANIFOLD_SOLID_BREP({name}"))
        self._paint(solid, context, body)
        return _Product(name, definition, representation, origin, context)

    def _paint(self, solid: str, context: str, body: Body) -> None:
        add = self.add
        colour = add("COLOUR_RGB('',{:.6f},{:.6f},{:.6f})".format(*body.colour))
        fill = add(f"FILL_AREA_STYLE_COLOUR('',{colour})")
        fill = add(f"FILL_AREA_STYLE('',({fill}))")
        styles = [add(f"SURFACE_STYLE_FILL_AREA({fill})")]
        if body.opacity < 1:
            clear = add(f"SURFACE_STYLE_TRANSPARENT({1 - body.opacity:.6f})")
            styles.append(add(f"SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,{colour},({clear}))"))
        style = add(f"SURFACE_SIDE_STYLE('',({','.join(styles)}))")
        style = add(f"SURFACE_STYLE_USAGE(.BOTH.,{style})")
        style = add(f"PRESENTATION_STYLE_ASSIGNMENT(({style}))")
        item = add(f"STYLED_ITEM('color',({style}),{solid})")
        add(f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({item}),{context})")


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
