"""Links' masses against hand formulae."""

import math

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.model.mass_properties import inertia_tensor
from freecad_kinsyn.features.base.masses import link_masses
from freecad_kinsyn.features.base.placing import global_placement, outer_placement

STEEL, PLA = "90bbd8ef-8623-4d78-b3bf-e0bdb9b74dd3", "93861244-fbbe-41a9-a7e0-aeed53abd782"
ASKEW = Placement(Vector(30, -20, 70), Rotation(Vector(1, 2, 3), 50))


@pytest.fixture
def bar(document):
    return kinsyn.make_four_bar()


def box(document, x=0):
    """Return one of 10 by 20 by 30 mm, which weighs 6 g at the density of water."""
    made = document.addObject("Part::Box", "Box")
    made.Length, made.Width, made.Height, made.Placement.Base = 10, 20, 30, Vector(x, 0, 0)
    return made


def as_coupler(part, seat=None):
    """Have a part replace the coupler, with its frame on the coupler's or at some seat in it."""
    link = part.Document.Coupler
    part.Placement = outer_placement(part).inverse() * global_placement(link) * (seat or Placement())
    part.Document.recompute()
    kinsyn.attach(part, link, instead=True)


def check_boxes(inertia, masses, places):
    """They lie along x."""
    mass, centre = sum(masses), np.average(places, weights=masses)
    spread = np.dot(masses, np.subtract(places, centre) ** 2)
    moments = mass / 12 * np.array([400 + 900, 100 + 900, 100 + 400]) + [0, spread, spread]
    assert (inertia.mass, *inertia.centre) == pytest.approx((mass, centre + 5, 10, 15))
    assert inertia_tensor(inertia) == pytest.approx(np.diag(moments), abs=1e-7)


def test_a_turned_rod_has_products_of_inertia(document, bar):
    rod = document.addObject("Part::Cylinder", "Rod")
    rod.Radius, rod.Height = 4, 100
    as_coupler(rod, ASKEW)
    inertia, mass = link_masses(bar, 2700).inertias["Coupler"], 2.7e-6 * math.pi * 16 * 100
    axis = np.array(ASKEW.Rotation.multVec(Vector(0, 0, 1)))
    along, across = mass * 16 / 2, mass * (3 * 16 + 100**2) / 12
    assert (inertia.mass, *inertia.centre) == pytest.approx((mass, *(ASKEW.Base + Vector(*50 * axis))))
    assert inertia_tensor(inertia) == pytest.approx(across * np.eye(3) + (along - across) * np.outer(axis, axis))


def test_links_nested_parts_and_moved_containers(document, bar):
    outer, inner, shelf, frame = (document.addObject("App::Part", "Part") for _ in range(4))
    original, hidden = box(document, 500), box(document)
    (link := document.addObject("App::Link", "Link")).LinkedObject = original
    link.Placement, inner.Placement.Base, hidden.Visibility = (
        Placement(Vector(15, 0, 0), Rotation()),
        Vector(25, 0, 0),
        False,
    )
    for container, child in (
        (inner, link),
        (inner, hidden),
        (outer, inner),
        (outer, box(document)),
        (shelf, outer),
        (frame, bar),
    ):
        container.addObject(child)
    original.Visibility, shelf.Placement = False, ASKEW
    as_coupler(outer)
    check_boxes(link_masses(bar, 1000).inertias["Coupler"], [0.006] * 2, [0, 40])
    frame.Placement, shelf.Placement = ASKEW.inverse(), ASKEW * ASKEW
    kinsyn.edit(bar, input_angle=200)
    check_boxes(link_masses(bar, 1000).inertias["Coupler"], [0.006] * 2, [0, 40])


@pytest.mark.parametrize("expanded", [True, False])
def test_an_array_of_links_to_a_body(document, bar, expanded):
    block = (body := document.addObject("PartDesign::Body", "Body")).newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height, body.Visibility = 10, 20, 30, False
    (array := document.addObject("App::Link", "Array")).LinkedObject = body
    array.ShowElement, array.ElementCount = False, 3
    array.PlacementList = [Placement(Vector(x, 0, 0), Rotation()) for x in (0, 20, 70)]
    if expanded:
        array.ShowElement = True
    as_coupler(array)
    check_boxes(link_masses(bar, 1000).inertias["Coupler"], [0.006] * 3, [0, 20, 70])


def test_what_is_cut_away_weighs_nothing_and_no_part_counts_twice(document, bar):
    holder, cut = document.addObject("App::Part", "Part"), document.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = box(document), box(document, 4)
    holder.addObjects([cut, other := box(document, 50)])
    as_coupler(holder)
    kinsyn.attach(other, document.Coupler)
    assert link_masses(bar, 1000).inertias["Coupler"].mass == pytest.approx(0.006 * 1.4)


def test_a_link_on_show_counts_with_its_parts(document, bar):
    kinsyn.attach(box(document), document.Input)
    assert link_masses(bar, 1000).inertias["Input"].mass == pytest.approx(1e-6 * document.Input.Shape.Volume + 0.006)


@pytest.mark.skipif(int(FreeCAD.Version()[0]) < 1, reason="materials came with FreeCAD 1.0")
def test_each_part_has_its_own_material_and_the_default_is_none(document, bar):
    import Materials

    holder, parts = document.addObject("App::Part", "Part"), [box(document, x) for x in (0, 40, 90)]
    parts[0].ShapeMaterial, parts[1].ShapeMaterial = map(Materials.MaterialManager().getMaterial, (STEEL, PLA))
    holder.addObjects(parts)
    (link := document.addObject("App::Link", "Link")).LinkedObject = holder
    as_coupler(link)
    check_boxes((weighed := link_masses(bar)).inertias["Coupler"], [0.0474, 0.00744], [0, 40])
    assert weighed.unknown["Coupler"] == [f"{parts[2].Label} (no material)"]
    document.Input.ShapeMaterial = parts[0].ShapeMaterial
    kinsyn.edit(bar, input=50)
    assert link_masses(bar).inertias["Input"].mass == pytest.approx(7.9e-6 * document.Input.Shape.Volume)
    check_boxes(link_masses(bar, 2000).inertias["Coupler"], [0.0474, 0.00744, 0.012], [0, 40, 90])


def test_what_cannot_be_weighed_is_named(document, bar):
    (sheet := document.addObject("Part::Feature", "Skin")).Shape = Part.makePlane(10, 10)
    holder, scan = document.addObject("App::Part", "Part"), document.addObject("Mesh::Feature", "Scan")
    holder.addObjects([sheet, scan, document.addObject("Sketcher::SketchObject", "Sketch")])
    kinsyn.attach(holder, document.Output, instead=True)
    assert (link_masses(bar).inertias, link_masses(bar).unknown["Input"]) == ({}, ["Input (no material)"])
    unknown, replaced = link_masses(bar, 1000).notes(["Input", "Output"])
    assert (unknown.endswith(": Skin (no solid), Scan (no solid)."), replaced.endswith(": Output.")) == (True, True)


def test_a_links_own_typed_mass_replaces_that_of_its_role(document):
    weighed = link_masses(kinsyn.make_rus(), typed={"Rod2": 0.3, "Rod": 0.1})
    assert [weighed.inertias[f"Rod{number}"].mass for number in (1, 2, 3)] == pytest.approx([0.1, 0.3, 0.1])


def test_a_typed_mass_replaces_a_links_own(document, bar):
    as_coupler(box(document))
    weighed = link_masses(bar, typed={"Coupler": 2, "Input": {"mass": 1, "centre": (3, 0, 0)}})
    check_boxes(weighed.inertias["Coupler"], [2], [0])
    assert (weighed.inertias["Input"].centre, "Input" in weighed.unknown) == ((3, 0, 0), False)
    for typed, words in (
        ({"Cupler": 1}, "did you mean 'Coupler'"),
        ({"Input": -1}, "Input: mass: expected 0 kg or more"),
        ({"Input": {"mass": 1, "center": (0, 0, 0)}}, "did you mean 'centre'"),
        ({"Bridge": 1}, "no solid"),
        ([1], "expected a dictionary"),
    ):
        with pytest.raises(kinsyn.InputError, match=words):
            link_masses(bar, typed=typed)
