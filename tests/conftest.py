"""Find the real FreeCAD. Without it only the core's tests run, unless ``--require-freecad`` makes that a failure."""

import importlib.util
import os
import sys
import zlib

import pytest
from hypothesis import HealthCheck, settings

# Where Debian and conda keep the library. It belongs to their Python: a virtual environment counts as being without it.
sys.path.append("/usr/lib/freecad/lib" if sys.prefix == "/usr" else f"{sys.prefix}/lib")
HAS_FREECAD = "FreeCAD" in sys.modules or importlib.util.find_spec("FreeCAD") is not None
if HAS_FREECAD:
    import FreeCAD

    # FreeCAD's own programs have these on the path. Debian's library does not.
    sys.path += [f"{FreeCAD.getResourceDir()}{folder}" for folder in ("Ext", "Mod", "Mod/Assembly")]
else:
    sys.path.pop()
    collect_ignore = ["cli", "features", "gui", "install", "jobs", "shapes"]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--require-freecad", action="store_true", help="fail if FreeCAD cannot be imported")
    parser.addoption("--in-window", default="", metavar="EXPRESSION", help="which tests to run in the window, as -k")
    parser.addoption("--old-python", metavar="PROGRAM", help="a Python older than 3.10, to see KinSyn refuse it")


def pytest_configure(config):
    config.addinivalue_line("markers", "sweep: one check of many cases, which two versions of FreeCAD may share out")
    config.addinivalue_line("markers", "portable: mostly the core's work, which one version of FreeCAD will do for")
    if config.getoption("--require-freecad") and not HAS_FREECAD:
        raise pytest.UsageError(f"FreeCAD cannot be imported by {sys.executable}")


def half_of(item):
    if item.get_closest_marker("sweep"):
        return zlib.crc32(item.name.encode()) % 2
    return 1 if item.get_closest_marker("portable") else None


def pytest_collection_modifyitems(config, items):
    """With KINSYN_HALF at 0 or 1, leave the other half of each sweep to another run. Portable tests are in 1."""
    if half := os.environ.get("KINSYN_HALF"):
        others = {item for item in items if half_of(item) not in (None, int(half))}
        config.hook.pytest_deselected(items=list(others))
        items[:] = [item for item in items if item not in others]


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
