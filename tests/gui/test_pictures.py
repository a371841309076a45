import subprocess
import sys

import numpy as np
from matplotlib.image import imread

from machines import ROOT
from native_assembly import with_assembly


@with_assembly  # one picture is of an Assembly
def test_the_example_macros_make_the_manuals_pictures_in_the_real_window(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/make-pictures", tmp_path], check=True)
    pictures = {path.name: imread(path) for path in tmp_path.iterdir()}
    assert pictures.keys() == {path.name for path in ROOT.glob("docs/pictures/*")}
    for name, pixels in pictures.items():
        red, green, blue = np.moveaxis(pixels[200:800, 300:1000, :3], -1, 0)
        assert np.count_nonzero(np.maximum(red, green) > blue + 0.1) > 500, f"{name} shows only the blue background"
