"""Find the real FreeCAD. Without it only the core's tests run, unless ``--require-freecad`` makes that a failure."""

import importlib.util
import sys

import pytest
from hypothesis import HealthCheck, settings

sys.path.append("/usr/lib/freecad/lib")
# Debian's FreeCAD belongs to Debian's Python: a virtual environment counts as being without it.
HAS_FREECAD = "FreeCAD" in sys.modules or (sys.prefix == "/usr" and importlib.util.find_spec("FreeCAD") is not None)
if HAS_FREECAD:
    import FreeCAD
else:
    sys.path.pop()
    collect_ignore = ["cli", "features", "gui", "jobs", "shapes"]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--require-freecad", action="store_true", help="fail if FreeCAD cannot be imported")


def pytest_configure(config):
    if config.getoption("--require-freecad") and not HAS_FREECAD:
        raise pytest.UsageError(f"FreeCAD cannot be imported by {sys.executable}")


def pytest_terminal_summary(terminalreporter):
    version = ".".join(FreeCAD.Version()[:3]) if HAS_FREECAD else "none, so only the core was tested"
    terminalreporter.write_line(f"FreeCAD: {version}")


@pytest.fixture
def document():
    made = FreeCAD.newDocument()
    made.UndoMode = 1
    yield made
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
