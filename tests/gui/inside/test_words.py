"""Results are in plain words, graded, rounded without a lie, and legible."""

import re
from contextlib import contextmanager

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import choose, click, panel, press, settle, status, wait_until, widget
from freecad_kinsyn.core.synthesis.examples import POSE_EXAMPLES
from freecad_kinsyn.gui import terms, words
from freecad_kinsyn.gui.qt import QtWidgets

_CRYPTIC = re.compile(r"[A-Za-z]_[a-z]|\de[+-]\d|\b[RP]{4}\b|\bnan\b")


def shown():
    """Return the text of the panel's labels and tables, on all of its tabs."""
    texts = [label.text() for label in panel().findChildren(QtWidgets.QLabel)]
    for table in panel().findChildren(QtWidgets.QTableWidget):
        items = (table.item(row, column) for row in range(table.rowCount()) for column in range(table.columnCount()))
        texts += [item.text() for item in items if item]
    return " ".join(texts)


@pytest.mark.parametrize(
    ("value", "text"), [(0.0996, "0.09 (poor)"), (0.1, "0.10 (fair)"), (0.2499, "0.24 (fair)"), (0.252, "0.25 (good)")]
)
def test_a_conditioning_is_not_rounded_into_a_better_grade(value, text):
    assert terms.graded_conditioning(value) == text


def test_the_grades_of_conditioning_begin_where_the_products_own_options_do(document):
    from freecad_kinsyn.features.conditioning_map import ConditioningMap
    from freecad_kinsyn.features.workspace import Workspace

    starts = {field.name: field.default for field in (*Workspace.FIELDS, *ConditioningMap.FIELDS)}
    assert f"poor under {starts['LeastConditioning']:.2f}, and good from {starts['Contour']:.2f}" in terms.CONDITIONING


@pytest.mark.parametrize(
    ("angle", "text"),
    [(29.97, "29.9° (poor)"), (30.02, "30.0° (fair)"), (150.03, "150.1° (poor)"), (100, "100.0° (good)")],
)
def test_a_transmission_angle_is_graded_on_both_sides_of_a_right_angle(angle, text):
    assert terms.transmission_words(angle).endswith(text)


def test_no_miss_looks_exact_and_no_failure_passes():
    misses = [words.miss(each, is_length=False) for each in (1e-13, 3e-6, 0.004, 0.4812, 12.34)]
    assert misses == ["0°", "under 0.001°", "0.004°", "0.48°", "12.3°"]
    assert [words.margin(each, False) for each in (-0.0003, 0, 1.234)] == ["-0.0003°", "0.00°", "1.23°"]
    assert [words.rounded_alike(each, 1, lambda share: share > 100) for each in (100.04, 99.96)] == [100.1, 100]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("3e-06° at most, 1.2e-07° RMS", "under 0.001° at most, under 0.001° RMS"),
        ("poses, to within 2e-05 mm and 3e-06°", "poses, to within 0.001 mm and 0.001°"),
        ("at -2e-05 mm, or 1.2e+03 mm, on Part1e-05", "at -0.00002 mm, or 1200 mm, on Part1e-05"),
    ],
)
def test_findings_have_no_exponents(text, plain):
    assert words.finding(text) == plain


def test_keywords_are_spelled_out_but_not_the_users_own_names():
    assert words.sentence("rocker_pivot and first_angle: got 'a_b'") == "Rocker pivot and first angle: got 'a_b'."
    assert words.sentence("leg_2: crank_zero: wrong") == "Leg 2: crank zero: wrong."


@pytest.mark.portable
@pytest.mark.parametrize("command", ["FourBar", "ZeroTorsion", "Rotobot"])
def test_no_preset_shows_a_keyword_or_an_exponent(document, command):
    press(command)
    presets = [widget("start").itemText(index) for index in range(widget("start").count())]
    for name in (each for each in presets if not each.endswith("…")):
        choose(widget("start"), name)
        assert re.search(r"\b(good|fair|poor)\b|^Output", status()), name
        assert _CRYPTIC.findall(shown()) == [], name
    assert "poor" in widget("status").toolTip()


def test_linkages_have_plain_names_and_their_letters_in_a_tooltip(document):
    press("Synthesis")
    first = widget("linkages").item(0, 0)
    assert (first.text(), "RRRR" in first.toolTip()) == ("Four-bar", True)
    for name in POSE_EXAMPLES:
        choose(widget("start"), name)
        wait_until(lambda: "Pose error" in widget("details").text())
        assert _CRYPTIC.findall(shown()) == [], name


def test_a_lid_that_opens_past_the_vertical_is_shown_by_its_pitch_alone_and_can_be_edited(document):
    for x, pitch in ((0, 0), (20, 45), (50, 90), (90, 120)):
        lid = document.addObject("Part::Box")
        lid.Placement = FreeCAD.Placement(FreeCAD.Vector(x, 0, x * x / 100), FreeCAD.Rotation(0, -pitch, 0))
        FreeCADGui.Selection.addSelection(lid)
    press("Synthesis")
    poses = widget("poses")
    angles = [[poses.item(row, column).text() for column in (3, 4, 5)] for row in range(4)]
    assert angles == [["0", pitch, "0"] for pitch in ("0", "-45", "-90", "-120")]
    poses.item(1, 4).setText("-50")
    settle()
    click("Ok")
    assert document.Synthesis.Poses[4::6] == pytest.approx([0, -50, -90, -120])


def test_a_studys_plot_has_room(document):
    press("Study")
    widget("tabs").setCurrentIndex(2)
    wait_until(lambda: widget("tabs").height() > widget("plot").height() >= 300)


@contextmanager
def background(is_dark):
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    before = view.GetBool("Gradient", True), view.GetUnsigned("BackgroundColor", 0xFFFFFFFF)
    view.SetBool("Gradient", False)
    view.SetUnsigned("BackgroundColor", 0x1F1F1FFF if is_dark else 0xFFFFFFFF)
    try:
        yield
    finally:
        view.SetBool("Gradient", before[0])
        view.SetUnsigned("BackgroundColor", before[1])


@pytest.mark.parametrize("is_dark", [True, False])
def test_bare_lines_stand_out_from_the_background_that_they_are_opened_on(document, tmp_path, is_dark):
    def are_pale(sheet, sections):
        colours = sheet.ViewObject.LineColor, sheet.ViewObject.PointColor, sections.ViewObject.LineColorArray[0]
        return {min(colour[:3]) > 0.7 for colour in colours}

    with background(is_dark):
        rus = kinsyn.make_rus()
        made = kinsyn.make_data_sheet(rus), kinsyn.make_sections(rus, count=1), kinsyn.make_data_sheet(rus)
    assert are_pale(*made[:2]) == {is_dark}
    made[2].ViewObject.LineColor = 0.0, 1.0, 0.0
    document.saveCopy(path := str(tmp_path / "sent.FCStd"))
    with background(not is_dark):
        opened = FreeCAD.openDocument(path)
    sheet, sections, painted = (opened.getObject(obj.Name) for obj in made)
    assert are_pale(sheet, sections) == {not is_dark}
    assert painted.ViewObject.LineColor[:3] == (0, 1, 0)
