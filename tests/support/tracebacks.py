"""Find the Python errors that FreeCAD has printed and then carried on from."""

import re

_TRACEBACK = re.compile(r"Traceback \(most recent call last\):\s*?\n(?:[ \t].*\n|\n)*.*")

# FreeCAD marks an object as failed only if its `execute` raises, and it prints whatever that raises.
_MARKS_AN_OBJECT = re.compile(r"in execute\n(?:[ \t]{4}.*\n|\n)*.*freecad_kinsyn\.core\.errors\.\w+.*\Z")


def assert_no_traceback(printed):
    """Fail on any traceback in some output, but for one of KinSyn's own errors that marks an object as failed."""
    found = [each for each in _TRACEBACK.findall(printed) if not _MARKS_AN_OBJECT.search(each)]
    assert not found, "FreeCAD printed:\n" + "\n\n".join(dict.fromkeys(found))
