"""Read FreeCAD's warnings and errors, which it does not print when it is imported as a library."""

import FreeCAD
import pytest


@pytest.fixture
def printed(capfd):
    """A function that returns what has been printed since it was last called."""
    kinds = {kind: FreeCAD.Console.GetStatus("Console", kind) for kind in ("Wrn", "Err")}
    for kind in kinds:
        FreeCAD.Console.SetStatus("Console", kind, True)
    yield lambda: "".join(capfd.readouterr())
    for kind, was_on in kinds.items():
        FreeCAD.Console.SetStatus("Console", kind, was_on)
