import subprocess
import sys

import numpy as np
from matplotlib.image import imread

from machines import ROOT
from native_assembly import with_assembly

SCRIPT = ROOT / "scripts/make-pictures"


def assert_shows_something(path):
    red, green, blue = np.moveaxis(imread(path)[200:800, 300:1000, :3], -1, 0)
    assert np.count_nonzero(np.maximum(red, green) > blue + 0.1) > 500, f"{path.name} shows only the blue background"


def test_each_of_the_manuals_pictures_shows_something():
    for path in ROOT.glob("docs/pictures/*.png"):
        assert_shows_something(path)


@with_assembly
def test_the_script_takes_each_sort_of_picture_in_the_real_window(tmp_path):
    """Other tests run the rest of its macros, and open the rest of its panels."""
    names = "motion", "synthesis-part", "assembly"
    subprocess.run([sys.executable, SCRIPT, tmp_path, "--only", *names], check=True)
    for name in names:
        assert_shows_something(tmp_path / f"{name}.png")
