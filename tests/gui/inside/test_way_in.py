"""The gallery and the manual, and a panel's messages."""

import re

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import click, last_call, panel, press, settle, status, type_into, when_shown, widget
from freecad_kinsyn.gui.gallery import EXHIBITS
from freecad_kinsyn.gui.manual import open_manual
from freecad_kinsyn.gui.qt import QtCore, QtGui, QtWidgets
from freecad_kinsyn.gui.widgets.firmware_dialog import ask_for_calibration
from freecad_kinsyn.gui.widgets.task_dialog import TaskDialog
from machines import ROOT


@pytest.fixture
def manual():
    open_manual()
    window = FreeCADGui.getMainWindow().findChild(QtWidgets.QDialog, "KinSynManual")
    window.hide()
    yield window
    window.hide()


def heading_in_sight(manual):
    """Return the first heading that is in sight."""
    page = manual.findChild(QtWidgets.QTextBrowser)
    for block in map(page.document().findBlockByNumber, range(page.document().blockCount())):
        if block.blockFormat().headingLevel() and 0 <= page.cursorRect(QtGui.QTextCursor(block)).top() < page.height():
            return block.text()
    return None


def test_a_picture_in_the_gallery_opens_its_mechanism_with_no_document_open():
    def choose(dialog):
        tiles = dialog.findChild(QtWidgets.QListWidget)
        (item,) = tiles.findItems("Linear delta", QtCore.Qt.MatchFlag.MatchExactly)
        tiles.setCurrentItem(item)
        said.append(dialog.findChild(QtWidgets.QLabel, "use").text())
        tiles.itemDoubleClicked.emit(item)

    said = []
    when_shown(QtWidgets.QDialog, choose)
    press("Gallery")
    click("Ok")
    assert "3D printer" in said[0]
    assert last_call() == "kinsyn.make_machine('FLSUN Q5')"


def test_cancelling_the_gallery_makes_nothing():
    when_shown(QtWidgets.QDialog, lambda dialog: dialog.reject())
    press("Gallery")
    assert (panel(), FreeCAD.listDocuments()) == (None, {})


def test_the_gallery_has_a_picture_of_each_exhibit_and_no_other():
    assert sorted(path.stem for path in ROOT.glob("docs/pictures/gallery/*")) == sorted(e.picture for e in EXHIBITS)


@pytest.mark.portable
def test_every_exhibit_opens_a_panel(document):
    for exhibit in EXHIBITS:
        exhibit.open_panel()
        assert status(), exhibit.title
        click("Cancel")
        assert document.Objects == [], exhibit.title


def test_every_panels_help_is_a_page_or_a_heading_of_the_manual():
    kinds = [TaskDialog]
    for kind in kinds:
        kinds += kind.__subclasses__()
    links = [kind.HELP for kind in kinds if not kind.__subclasses__()]
    assert len(set(links)) == len(links) > 40
    for link in links:
        page, _, anchor = link.partition("#")
        text = (ROOT / "docs" / page).read_text(encoding="utf-8")
        assert not anchor or re.search(rf"(?im)^#+ {anchor.replace('-', '[- ]')}$", text), link


def test_help_shows_the_panels_heading_and_leaves_the_panel_open(document, manual):
    press("VertexSpaces")
    click("Help")
    assert (manual.isVisible(), heading_in_sight(manual)) == (True, "Vertex spaces")
    click("Cancel")


def test_a_modal_dialogs_help_is_a_window_that_it_does_not_block(document):
    def ask_twice(dialog):
        buttons = dialog.findChild(QtWidgets.QDialogButtonBox)
        for _ in range(2):
            buttons.button(QtWidgets.QDialogButtonBox.StandardButton.Help).click()
        seen.extend(heading_in_sight(each) for each in dialog.findChildren(QtWidgets.QDialog) if each.isVisible())
        dialog.reject()

    seen = []
    when_shown(QtWidgets.QDialog, ask_twice)
    assert ask_for_calibration(kinsyn.make_motion(kinsyn.make_four_bar())) is None
    settle()
    assert seen == ["A table for firmware"]
    manuals = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDialog, "KinSynManual")
    assert not any(each.isVisible() for each in manuals)


def test_a_link_leads_to_its_heading_on_another_page_whose_pictures_fit(manual):
    open_manual("tutorials/hexapod-workspace.md")
    page = manual.findChild(QtWidgets.QTextBrowser)
    page.anchorClicked.emit(QtCore.QUrl("../hexapods.md#workspace"))
    settle()
    assert heading_in_sight(manual) == "Workspace"
    assert manual.findChild(QtWidgets.QTreeWidget).currentItem().text(0) == page.document().begin().text()
    for name in ("pictures/machines.png", "diagrams/6-rus.svg"):
        picture = page.document().resource(2, QtCore.QUrl(name))
        assert isinstance(picture, (QtGui.QImage, QtGui.QPixmap))
        assert 300 < picture.width() <= page.viewport().width()


@pytest.mark.parametrize("name", ["hexapods.md", "loads.md", "tutorials/hinge.md"])
def test_every_paragraph_of_a_page_is_laid_out(manual, name):
    open_manual(name)
    settle()
    text = manual.findChild(QtWidgets.QTextBrowser).document()
    text.size()  # which finishes the layout
    blocks = [block for block in map(text.findBlockByNumber, range(text.blockCount())) if block.text()]
    assert len(blocks) > 20
    assert [block.text() for block in blocks if not block.layout().lineCount()] == []


def test_rows_hold_still_when_a_problem_comes_and_goes(document):
    def place():
        return widget("rod_length").mapTo(panel(), QtCore.QPoint()).y()

    press("Rus")
    settle(1)
    before, messages = place(), set()
    for text in ("5", "125 kg " + "and much more " * 30, "126"):
        type_into("rod_length", text)
        messages.add(status())
        assert place() == before
    assert len(messages) == 3
    click("Cancel")


def test_a_refused_ok_scrolls_its_reason_into_view(document):
    press("Rus")
    panel().setMinimumHeight(3000)
    settle()
    areas = FreeCADGui.getMainWindow().findChildren(QtWidgets.QScrollArea)
    bars = [area.verticalScrollBar() for area in areas if area.isAncestorOf(panel())]
    type_into("rod_length", "5 kg")
    for bar in bars:
        bar.setValue(bar.maximum())
    assert max(bar.value() for bar in bars) > 2000
    click("Ok")
    assert max(bar.value() for bar in bars) < 1500
    click("Cancel")
