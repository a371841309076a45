"""Small tables as the rich text of a panel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ...core.model.limits import Cause, Limit
from ...core.values import Triple
from ...files.colours import cause_colour
from ...files.drawing import Layer, hex_colour
from ..backdrop import legible
from ..words import degrees, digits, finding, length, length_unit, sentence, shortened, tr


def table(rows: Iterable[Sequence[str]], numbers: Sequence[int] = ()) -> str:
    """Return rows of cells, whose columns of `numbers` are set to the right."""
    cells = (
        "".join(
            f'<td align="{"right" if column in numbers else "left"}">{cell}</td>' for column, cell in enumerate(row)
        )
        for row in rows
    )
    return f'<table width="100%" cellspacing="2"><tr>{"</tr><tr>".join(cells)}</tr></table>'


def facts(rows: Iterable[tuple[str, str]]) -> str:
    """Return the core's findings beside their titles."""
    return table((title, finding(shortened(words))) for title, words in rows)


def extremes(rows: Iterable[tuple[str, float, float, str]]) -> str:
    """Return a table of quantities, each with its least and its greatest value and its unit."""
    cells = (
        [
            name.replace("acceleration", "accel.").capitalize(),
            *(f"&nbsp;{digits(round(value, 6), 4)}" for value in (low, high)),
            "&nbsp;" + unit.replace("^2", "²"),
        ]
        for name, low, high, unit in rows
    )
    return table([[tr("<b>Extremes</b>"), tr("Low"), tr("High")], *cells], [1, 2])


def lines(*plain: str, warnings: Iterable[str] = ()) -> str:
    """Return those lines that are not empty, and then the core's warnings in bold."""
    bold = (f"<b>{sentence(finding(each))}</b>" for each in warnings if each)
    return "<br>".join(filter(None, [*plain, *bold]))


def by_leg(title: str, values: Iterable[str]) -> str:
    """Return a value for each leg, three to a row, under a title."""
    cells = [f'<td width="33%"><b>{number}</b>&nbsp;{value}</td>' for number, value in enumerate(values, start=1)]
    rows = (f"<tr>{''.join(cells[first : first + 3])}</tr>" for first in range(0, len(cells), 3))
    return f'{title}<table width="100%">{"".join(rows)}</table>'


def inputs(values: Sequence[float], slides: Sequence[bool]) -> str:
    """Return the actuators' millimetres or degrees."""
    cells = (length(value, False) if own else degrees(value) for value, own in zip(values, slides, strict=True))
    return by_leg(tr("Inputs, in {}", length_unit()[0]) if any(slides) else tr("Inputs"), cells)


def swatches(entries: Iterable[tuple[str, Triple, str]]) -> str:
    """Return a legend: for each name, a patch of its colour and a remark."""
    rows = (
        f'<td width="24" bgcolor="{hex_colour(colour)}"></td><td>&nbsp;{name}</td><td>{remark}</td>'
        for name, colour, remark in entries
    )
    return f'<table width="100%" cellspacing="2"><tr>{"</tr><tr>".join(rows)}</tr></table>'


def layer_legend(layers: Iterable[Layer]) -> str:
    """Return the colours of some loci, with how many curves of each form they have."""
    rows = []
    for layer in (each for each in layers if "Type 2" in each.name or each.curves or each.points):
        forms = Counter(
            [curve.form.replace("spline", "curve") for curve in layer.curves] + ["point"] * len(layer.points)
        )
        counts = ", ".join(f"{n} {form}{'s' * (n > 1)}" for form, n in forms.items())
        name = layer.name.replace("Type 1", tr("End of reach (Type 1)")).replace("Type 2", tr("Loses control (Type 2)"))
        rows.append((name, legible(layer.colour), counts or "none"))
    return swatches(rows)


def legend(shares: Mapping[Cause, float], leg_count: int) -> str:
    """Return the colours of the faces by limit and leg, each with its share of the area."""

    def swatch(cause: Cause, span: int) -> str:
        if cause not in shares:
            return "<td></td>"
        colour = cause_colour(cause)
        fill, ink = hex_colour(colour), "black" if sum(colour) > 1.2 else "white"
        share = f"{100 * shares[cause]:.0f}" if shares[cause] > 0.005 else "&lt;1"
        return f'<td colspan="{span}" align="center" bgcolor="{fill}"><font color="{ink}">{share}</font></td>'

    legs = range(1, leg_count + 1)
    rows = [f"<td>{tr('% of boundary, by leg')}</td>" + "".join(f'<th width="10%">{leg}</th>' for leg in legs)]
    for limit in Limit:
        if limit is not Limit.PINCH and any(cause.limit is limit for cause in shares):
            cells = (
                [swatch(Cause(0, limit), leg_count)]
                if Cause(0, limit) in shares
                else [swatch(Cause(n, limit), 1) for n in legs]
            )
            rows.append(f"<td>{limit.value.capitalize()}</td>{''.join(cells)}")
    return f'<table width="100%" cellspacing="1"><tr>{"</tr><tr>".join(rows)}</tr></table>'
