"""The user's own parts on a mechanism's links."""

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from PIL import Image

import freecad_kinsyn as kinsyn
from freecad_kinsyn.features.base.placing import global_placement, is_same_place
from freecad_kinsyn.features.base.riders import shape_in_document
from kinds import MAKERS, change, measure
from native_assembly import with_assembly
from printing import printed as printed

ASKEW = Placement(Vector(30, -40, 75), Rotation(20, 50, -70))


def box(document, holder=None):
    made = document.addObject("Part::Box", "Lid")
    made.Placement = ASKEW
    if holder == "App::Link":
        (link := document.addObject(holder, "Own")).LinkedObject, made.Visibility = made, False
        made = link
    elif holder == "App::Part":
        document.addObject(holder, "Own").addObject(made)
    elif holder:
        document.addObject(holder, "Own").newObject("PartDesign::AdditiveBox", "Block")
    document.recompute()
    return document.Own if holder else made


def seat(part, link):
    return global_placement(link).inverse() * global_placement(part)


@pytest.mark.parametrize("holder", [None, "App::Part", "App::Link", "PartDesign::Body"])
def test_a_part_rides_through_poses_moves_and_containers_and_stays_when_the_mechanism_goes(document, holder):
    bar, part = kinsyn.make_four_bar(), box(document, holder)
    start = global_placement(part)
    kinsyn.attach(part, link := document.Coupler)
    kinsyn.edit(bar, input_angle=200)
    assert not is_same_place(global_placement(part), start)
    kinsyn.edit(bar, input_angle=60)
    assert is_same_place(global_placement(part), start)
    part.Placement.Base += Vector(0, 0, 7)
    own = seat(part, link)
    bar.Placement = ASKEW
    (frame := document.addObject("App::Part")).Placement.Base = Vector(500, 0, 0)
    for obj in (part, bar):
        frame.addObject(obj)
        assert is_same_place(seat(part, link), own)
    last = global_placement(kinsyn.edit(bar, input_angle=10) and part)
    assert is_same_place(seat(part, link), own)
    for obj in (*bar.Group, bar):
        document.removeObject(obj.Name)
    document.recompute()
    assert (is_same_place(global_placement(part), last), part.State) == (True, ["Up-to-date"])


@pytest.mark.sweep
@pytest.mark.parametrize(
    "kind", ["Ups", "RotaryDelta", "Rotobot", "ZeroTorsion", "Planar", "OpenChain", "FiveSs", "Linkage"]
)
def test_every_family_carries_its_riders(document, kind):
    links = [link for link in MAKERS[kind]().Group if link.Shape.Solids]
    seats = {link: seat(kinsyn.attach(box(document), link)[0], link) for link in links}
    change(links[0].getParentGeoFeatureGroup())
    document.recompute()
    assert all(
        is_same_place(seat(part, part.RidesOn), seats[part.RidesOn]) for part in document.findObjects("Part::Box")
    )


def test_a_rider_may_give_the_mechanism_its_size_and_is_saved_and_undone(document, tmp_path):
    bar, lid = kinsyn.make_four_bar(), box(document)
    bar.setExpression("Input", "4 * Lid.Length")
    document.openTransaction("Attach")
    kinsyn.attach(lid, document.Input, instead=True)
    document.commitTransaction()
    own, lid.Length = seat(lid, document.Input), 9
    kinsyn.edit(bar, input_angle=150)
    assert (bar.Input.Value, lid.State, bar.State) == (36, ["Up-to-date"], ["Up-to-date"])
    document.saveAs(path := str(tmp_path / "lid.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(path)
    kinsyn.edit(opened.FourBar, input_angle=20)
    assert is_same_place(seat(opened.Lid, opened.Input), own)
    kinsyn.detach(opened.Lid)
    before = measure(opened.Lid)
    kinsyn.edit(opened.FourBar, input_angle=90)
    assert (measure(opened.Lid), opened.Input.Visibility) == (before, True)


def test_one_horn_goes_on_the_motors_side_of_all_six_cranks(document):
    hexapod = kinsyn.make_rus()
    horn = document.addObject("Part::Feature", "Horn")
    horn.Shape = document.Crank1.Shape
    horns = kinsyn.attach(horn, document.Crank1, instead=True, every=True)
    kinsyn.edit(hexapod, tilt=5, azimuth=30, angles="Tilt and torsion")
    for number, each in enumerate(horns, start=1):
        crank = document.getObject(f"Crank{number}")
        assert (shape_in_document(each).Solids[0].CenterOfMass - crank.Shape.Solids[0].CenterOfMass).Length < 1e-2
    assert (len(horns), crank.Visibility) == (6, False)


def test_step_holds_what_is_shown_and_the_rest_is_named(document, tmp_path, printed):
    (bar := kinsyn.make_four_bar()).Placement = ASKEW
    shown, hidden, bound = (box(document, holder) for holder in ("App::Part", None, None))
    kinsyn.attach(shown, document.Coupler, instead=True)
    kinsyn.attach(hidden, document.Input)
    hidden.Visibility = False
    bound.setExpression("Placement", "Output.Placement")
    kinsyn.export(kinsyn.edit(bar, input_angle=100), path := tmp_path / "bar.step")
    assert f"leaves out Coupler (hidden), {hidden.Label} (hidden)" in printed()
    cubes = [solid.CenterOfMass for solid in Part.read(str(path)).Solids if solid.Volume == pytest.approx(1000)]
    expected = [shape_in_document(each).Solids[0].CenterOfMass for each in (shown, bound)]
    np.testing.assert_allclose(cubes, expected, atol=1e-6)


@pytest.mark.parametrize(("make", "link"), [("make_four_bar", "Coupler"), ("make_linkage", "foot")])
def test_a_gif_shows_a_riders_edges_moving(document, tmp_path, make, link):
    mechanism, lid = getattr(kinsyn, make)(), box(document)
    lid.Length = lid.Width = 40
    kinsyn.attach(lid, document.getObject(link))
    kinsyn.export(kinsyn.make_motion(mechanism), tmp_path / "a.gif")
    image, middles = Image.open(tmp_path / "a.gif"), []
    for frame in (0, 30):
        image.seek(frame)
        red, _, blue = np.moveaxis(np.array(image.convert("RGB"), dtype=float), -1, 0)
        middles.append(np.argwhere(blue > red + 80).mean(axis=0))
    assert np.linalg.norm(middles[0] - middles[1]) > 20


@with_assembly
@pytest.mark.parametrize("holder", [None, "App::Part"])
def test_an_assembly_moves_a_link_to_the_rider(document, holder):
    (bar := kinsyn.make_four_bar()).Placement = ASKEW
    kinsyn.attach(lid := box(document, holder), document.Coupler)
    kinsyn.make_assembly(bar, driven=True)
    document.getObjectsByLabel("Input 1")[0].Input = 170
    kinsyn.edit(bar, input_angle=170)
    (link,) = document.getObjectsByLabel(f"{lid.Label} part")
    assert pytest.approx(lid.Placement.toMatrix().A, abs=1e-5) == link.Placement.toMatrix().A
    assert (link.Visibility, lid.Visibility) == (True, False)


def led_by_a_spreadsheet(document, hexapod):
    """Add a part that a spreadsheet places as the platform, and one that only follows the platform's height."""
    sheet, led, loose = document.addObject("Spreadsheet::Sheet", "Sheet"), box(document), box(document)
    for cell, name in zip("ABC", ("Yaw", "Pitch", "Roll"), strict=True):
        sheet.set(f"{cell}1", f"={hexapod.Name}.{name}")
    sheet.set("D1", f"={hexapod.Name}.ToolPosition")
    document.recompute()
    led.setExpression(
        "Placement", "create(<<placement>>; Sheet.D1; create(<<rotation>>; Sheet.A1; Sheet.B1; Sheet.C1))"
    )
    loose.setExpression(".Placement.Base.z", f"{hexapod.Name}.ToolPosition.z")
    document.recompute()
    return led, loose


def test_a_part_that_follows_through_a_spreadsheet_keeps_up_with_a_preview_and_is_known_by_its_link(document):
    led, _ = led_by_a_spreadsheet(document, hexapod := kinsyn.make_rus())
    hexapod.Proxy.store(hexapod, {"offset": (1, 2, 3), "roll": 4.0, "pitch": -2.0, "yaw": 5.0})
    hexapod.Proxy.update(hexapod)
    assert is_same_place(led.Placement, document.Platform.Placement)
    before = hexapod.Proxy.values(hexapod)
    assert hexapod.Proxy.carried(hexapod) == [(led, document.Platform)]
    assert hexapod.Proxy.values(hexapod) == before


@pytest.mark.parametrize("kind", ["make_four_bar", "make_linkage", "make_planar", "make_five_ss", "make_zero_torsion"])
def test_a_part_that_an_expression_fixes_to_a_link_is_known_by_it(document, kind):
    mechanism, part = getattr(kinsyn, kind)(), box(document)
    link = next(each for each in mechanism.Group if each.LinkName in ("Coupler", "foot", "Platform"))
    part.setExpression("Placement", f"{link.Name}.Placement")
    document.recompute()
    assert mechanism.Proxy.carried(mechanism) == [(part, link)]


def test_what_cannot_ride_is_refused(document):
    bar, bound, body = kinsyn.make_four_bar(), box(document), box(document, "PartDesign::Body")
    bound.setExpression(".Placement.Base.x", "5 mm")
    (frame := document.addObject("App::Part", "Frame")).addObject(bar)
    for part, link, words in (
        (bound, document.Input, "Lid is placed by an expression"),
        (document.Block, document.Input, "Block is a feature of a Body"),
        (frame, document.Input, "Frame holds the mechanism"),
        (document.Output, document.Input, "Output is one of KinSyn's own"),
        (document.addObject("Part::Feature", "Void"), document.Input, "Void has no shape"),
        (body, bar, "link: expected one of the links inside a mechanism"),
    ):
        with pytest.raises(kinsyn.InputError, match=words):
            kinsyn.attach(part, link)
    with pytest.raises(kinsyn.InputError, match="no other link like Input"):
        kinsyn.attach(body, document.Input, every=True)
    with pytest.raises(kinsyn.InputError, match="expected an object that rides on a link, got 'Own'"):
        kinsyn.detach(body)
