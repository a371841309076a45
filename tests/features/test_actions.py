import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.features.base.actions import all_or_nothing


def test_a_failed_call_leaves_nothing_that_still_follows_a_spreadsheet(document):
    def add_and_fail():
        with all_or_nothing(document):
            document.addObject("Part::Box").setExpression("Length", "Sheet.A1")
            document.recompute()
            raise kinsyn.InputError("too late")

    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "5")
    cones = []
    for length in range(6, 11):  # FreeCAD 26.3 would crash only once other objects have taken the box's memory
        with pytest.raises(kinsyn.InputError):
            add_and_fail()
        cones += [document.addObject("Part::Cone") for _ in range(5)]
        sheet.set("A1", str(length))
        document.recompute()
    assert (document.Objects, sheet.InList) == ([sheet, *cones], [])
