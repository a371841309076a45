"""Planar mechanisms at the maker's sizes, and the drawings that their links are cut from."""

import csv
import math
import re
from itertools import combinations
from xml.etree import ElementTree

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from dxf import arc_ends, entities, point

SIZES = {"pin_diameter": 3, "hole_diameter": 3.2, "thickness": 4, "layer_gap": 1}


def written(obj, path):
    kinsyn.export(obj, path)
    return path


def listed(obj, folder):
    with written(obj, folder / "parts.csv").open(encoding="utf-8") as file:
        return {(row["part"], row["name"]): row for row in csv.DictReader(file)}


def heights(obj, link):
    box = obj.Proxy.links(obj)[link].Shape.BoundBox
    return pytest.approx((box.ZMin, box.ZMax), abs=1e-6)


@pytest.mark.parametrize("make", ["four_bar", "linkage", "planar", "open_chain"])
def test_the_outlines_are_closed_and_are_the_sections_of_the_solids(document, tmp_path, make):
    obj = getattr(kinsyn, f"make_{make}")(**SIZES | {"pin_diameter": 1, "hole_diameter": 1.1}, side="Front")
    path, links = written(obj, tmp_path / "links.dxf"), obj.Proxy.links(obj)
    arcs, lines = (entities(path, "CUT_OUTLINES", kind) for kind in ("ARC", "LINE"))
    of_arcs = np.ravel(list(map(arc_ends, arcs)))
    of_lines = np.ravel([(point(each), point(each, 11)) for each in lines])
    assert np.abs(of_arcs[:, None] - of_lines).min(axis=1).max() < 1e-9
    drawn = sum(abs(point(each) - point(each, 11)) for each in lines)
    drawn += sum(each[40] * math.radians((each[51] - each[50]) % 360) for each in arcs)
    drawn += sum(math.tau * each[40] for each in entities(path, "CUT_OUTLINES", "CIRCLE"))
    layers = {name: int(row["layer"]) for (part, name), row in listed(obj, tmp_path).items() if part == "plate"}
    sections = [links[name].Shape.slice(FreeCAD.Vector(0, 0, 1), 5 * layer + 2) for name, layer in layers.items()]
    assert drawn == pytest.approx(sum(max(wire.Length for wire in wires) for wires in sections), abs=1e-5)


def test_every_pin_has_a_hole_in_each_link_at_the_true_distance(document, tmp_path):
    lengths = {"ground": 160.37, "input": 45.11, "coupler": 150.73, "output": 110.29}
    path = written(kinsyn.make_four_bar(**lengths, **SIZES), tmp_path / "links.dxf")
    holes = [point(each) for each in entities(path, "CUT_HOLES", "CIRCLE") if each[40] == 1.6]
    spans = [abs(one - other) for one, other in zip(holes[::2], holes[1::2], strict=True)]
    assert sorted(spans) == pytest.approx(sorted(lengths.values()), abs=1e-9)
    assert {each[1] for each in entities(path, "LABELS", "TEXT")} == {"0 Ground", "1 Input", "2 Coupler", "3 Output"}


def test_links_that_share_a_joint_share_one_pin(document, tmp_path):
    design = kinsyn.define_linkage("Jansen leg")
    rows = listed(leg := kinsyn.make_linkage("Jansen leg", thickness=2, layer_gap=0.5), tmp_path)
    counts = [sum(joint in own for own in design.links.values()) for joint in design.joints]
    pins = {name: row for (part, name), row in rows.items() if part == "pin"}
    assert sorted(name.count("+") + 1 for name in pins) == sorted(count for count in counts if count > 1)
    for name, row in pins.items():
        layers = [int(rows["plate", link]["layer"]) for link in name.split(" + ")]
        assert float(row["length (mm)"]) == pytest.approx(2.5 * np.ptp(layers) + 2)
    assert len(entities(written(leg, tmp_path / "leg.dxf"), "CUT_HOLES", "CIRCLE")) == sum(counts)


def test_the_stack_stands_on_either_side_with_or_without_a_ground_plate(document, tmp_path):
    bar = kinsyn.make_four_bar(**SIZES, ground=160)
    assert heights(bar, "Output") == (-5, -1)
    kinsyn.edit(bar, side="Front")
    assert (heights(bar, "Ground"), heights(bar, "Output")) == ((0, 19), (15, 19))
    kinsyn.edit(bar, side="Back", ground_plate=False)
    assert (heights(bar, "Ground"), heights(bar, "Output")) == ((-15, 0), (-15, -11))
    rows = listed(bar, tmp_path)
    pin, spacer = rows["pin", "Ground + Output"], rows["spacer", "Ground + Output"]
    assert ("plate", "Ground") not in rows
    assert (pin["length (mm)"], pin["note"], spacer["length (mm)"]) == ("15", "stands at x 160, y 0", "11")


def test_a_ground_with_nothing_on_it_still_has_a_place_for_an_assembly(document):
    base = (planar := kinsyn.make_planar("3-[P]RR", ground_plate=False)).Proxy.links(planar)["Base"].Shape
    assert (base.Solids, base.BoundBox.isValid()) == ([], True)


@pytest.mark.parametrize(("plane", "normal"), [("XZ", (0, -1, 0)), ("YZ", (1, 0, 0))])
def test_a_plane_turns_it_about_its_origin(document, plane, normal):
    chain = kinsyn.make_open_chain()
    chain.Placement.Base = FreeCAD.Vector(1, 2, 3)
    kinsyn.edit(chain, plane=plane)
    assert tuple(chain.Placement.multVec(FreeCAD.Vector(0, 0, 1))) == pytest.approx(np.add((1, 2, 3), normal))


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [
        ({"pin_diameter": 4, "hole_diameter": 3}, "pin of 4 mm is wider than its hole of 3 mm"),
        ({"link_width": 10, "hole_diameter": 11}, "Proximal is 10 mm wide .* under 9 mm"),
        ({"link_width": 40, "hole_diameter": 25, "distal": 20}, "two holes of Distal overlap"),
        ({"thickness": 1e-4}, "thickness: expected"),
    ],
)
def test_what_cannot_be_built_is_refused(document, sizes, cause):
    with pytest.raises(kinsyn.InputError, match=cause):
        kinsyn.make_open_chain(**sizes)


def test_a_spatial_four_bar_has_no_flat_links(document, tmp_path):
    with pytest.raises(kinsyn.InputError, match="only a planar four-bar has flat links"):
        kinsyn.export(kinsyn.make_four_bar(type="RSSR", coupler_point=(0, 0, 0)), tmp_path / "links.dxf")


def test_two_mechanisms_are_laid_out_apart_and_their_names_stay_text(document, tmp_path):
    chains = [kinsyn.make_open_chain(label="<b>é & %%d"), kinsyn.make_open_chain()]
    path = written(chains, tmp_path / "links.dxf")
    holes = list(map(point, entities(path, "CUT_HOLES", "CIRCLE")))
    assert min(abs(one - other) for one, other in combinations(holes, 2)) > 20  # the links' width
    assert entities(path, "LIST_OF_PARTS", "TEXT")[0][1] == r"<b>\U+00E9 & %%%%%%d"
    groups = list(ElementTree.parse(written(chains, tmp_path / "links.svg")).getroot())
    assert [each.get("d")[-1] for each in groups[1].findall("{*}path")] == ["Z"] * 4
    assert [group.findtext("{*}text") for group in groups[:4]] == [None, None, "0 Ground", "<b>é & %%d"]


@pytest.mark.parametrize(("plane", "axes"), [("Horizontal", [0, 1]), ("Across y", [0, 2])])
def test_sections_are_drawn_plane_by_plane_in_the_base_frame(document, tmp_path, plane, axes):
    sections = kinsyn.make_sections(machine := kinsyn.make_machine("Moog"), plane=plane, count=2, spacing=10)
    across, cuts = 3 - sum(axes), sections.Shape.copy().Faces
    faces = [Part.Compound([cut for cut in cuts if abs(cut.CenterOfMass[across] - at) < 1]) for at in sections.Levels]
    machine.Placement = FreeCAD.Placement(FreeCAD.Vector(50, 60, 70), FreeCAD.Rotation(10, 20, 30))
    path = written(sections, tmp_path / "sections.dxf")
    for face, layer in zip(faces, dict.fromkeys(re.findall(r"SECTION_\w+", path.read_text())), strict=True):
        arcs = entities(path, layer, "ARC")
        corners = np.array([tuple(vertex.Point) for vertex in face.Vertexes])[:, axes] @ [1, 1j]
        assert np.abs(corners[:, None] - np.ravel(list(map(arc_ends, arcs)))).min(axis=1).max() < 1e-3
        assert sum(each[40] * math.radians((each[51] - each[50]) % 360) for each in arcs) == pytest.approx(
            face.Length, 1e-5
        )


def test_a_hexapods_plates_have_a_hole_under_each_ball(document, tmp_path):
    legs = (machine := kinsyn.make_machine("Moog")).Proxy.design(machine).legs
    holes = list(map(point, entities(written(machine, tmp_path / "plates.dxf"), "CUT_HOLES", "CIRCLE")))

    def spans(points):
        return sorted(abs(one - other) for one, other in combinations(points, 2))

    for own, key in ((holes[:6], "base_point"), (holes[6:], "platform_point")):
        assert spans(own) == pytest.approx(spans(complex(*getattr(leg, key)[:2]) for leg in legs), abs=1e-9)


@pytest.mark.portable
@pytest.mark.parametrize(
    ("make", "start", "counts"),
    [
        ("machine", "FirePick", {"Base": 3, "Platform": 0}),
        ("machine", "FLSUN Q5", {"Base": 3, "Platform": 0}),
        ("rotobot", "Hexel", {"Platform": 3}),
        ("zero_torsion", "3-RPS", {"Base": 3, "Platform": 3}),
        ("zero_torsion", "3-PRS", {"Base": 3, "Platform": 3}),
        ("zero_torsion", "3-RSR", {"Base": 3, "Platform": 3}),
        ("zero_torsion", "3-PSP", {"Base": 3, "Platform": 0}),
    ],
)
def test_other_machines_plates_are_those_of_their_solids(document, tmp_path, make, start, counts):
    proxy = (machine := getattr(kinsyn, f"make_{make}")(start)).Proxy
    plates = proxy.PLATES(proxy.design(machine).parts(proxy.hardware(proxy.values(machine))))
    assert [each.blank.name for each in plates] == list(counts)
    for blank, items in plates:
        solid = proxy.links(machine)[blank.name].Shape.copy()
        solid.Placement = FreeCAD.Placement()
        fittings = [item for item in items[1:] if item.diameter is None]
        assert len([item for item in fittings if item.part != "stylus"]) == counts[blank.name]
        face = max((face for face in solid.Faces if isinstance(face.Surface, Part.Plane)), key=lambda face: face.Area)
        box, level = face.BoundBox, face.BoundBox.ZMin
        assert complex(box.XLength, box.YLength) == pytest.approx(blank.size, abs=blank.margin / 4)
        for hole in blank.holes:  # the solid has a fitting there, which stands out of the plate
            ends = [FreeCAD.Vector(hole.centre.real, hole.centre.imag, level + z) for z in (-1e4, 1e4)]
            along = solid.common(Part.makeCylinder(2 * hole.diameter, 2e4, ends[0])).BoundBox.ZLength
            assert along > 1.2 * blank.thickness
        for start_point, stop_point in blank.guides:  # and a bar along each guide
            at = 0.02 * start_point + 0.98 * stop_point
            assert solid.common(Part.makeLine((at.real, at.imag, -1e4), (at.real, at.imag, 1e4))).Length > 0
    path = written(machine, tmp_path / "plates.dxf")
    assert len(entities(path, "CUT_HOLES", "CIRCLE")) == sum(len(each.blank.holes) for each in plates)
