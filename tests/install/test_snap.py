"""A Snap may write anything in the home folder but its dot files. An audit hook holds Python to that rule."""

from elsewhere import install_link, run_headless

_EXPORT = """
import os, sys
import FreeCAD, freecad_kinsyn as kinsyn

os.mkdir(home := os.path.abspath("home"))

def confine(event, arguments):
    if event in ("open", "os.mkdir", "os.rename", "os.link", "os.symlink"):
        for path in arguments[:2]:
            if isinstance(path, (str, os.PathLike)) and os.path.abspath(path).startswith(home + "/."):
                raise PermissionError(13, "Permission denied")

sys.addaudithook(confine)
FreeCAD.newDocument()
motion, region = kinsyn.make_motion(bar := kinsyn.make_four_bar()), kinsyn.make_planar_workspace(kinsyn.make_planar())
for _ in ("new", "replaced"):
    kinsyn.save(bar, "home/a.json")
    for obj, kind in ((bar, "step"), (motion, "csv"), (motion, "png"), (region, "dxf")):
        kinsyn.export(obj, f"home/a.{kind}")
result = sorted(os.listdir(home))
"""


def test_every_writer_can_write_straight_into_the_home_folder(tmp_path):
    install_link(tmp_path)
    assert run_headless(_EXPORT, tmp_path) == ["a.csv", "a.dxf", "a.json", "a.png", "a.step"]
