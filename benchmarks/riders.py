"""Time the playback of a hexapod in FreeCAD's window, with and without twenty parts of the user's on its links.

Run it with the Python that FreeCAD belongs to. It starts Xvfb, and exits with 1 if the target is missed.
"""

from __future__ import annotations

import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parent.parent
PARTS, FRAMES, MOST_RATIO = 20, 40, 2


def frame_times() -> list[list[float]]:
    """In the window: return the median seconds to pose a frame, and to pose and draw it; bare and with the parts."""
    import FreeCAD
    import FreeCADGui

    import freecad_kinsyn as kinsyn
    from driving import click, press, wait_for_preview, widget

    FreeCADGui.activateWorkbench("KinSynWorkbench")
    times = []
    for count in (0, PARTS):
        hexapod = kinsyn.make_rus(document=(document := FreeCAD.newDocument()))
        for _, link in zip(range(count), cycle(hexapod.Group[1:])):
            (part := document.addObject("Part::Cylinder")).Placement = link.Placement
            kinsyn.attach(part, link)
        press("Trajectory")
        wait_for_preview()
        slider, posing, whole = widget("place"), [], []
        for frame in range(1, FRAMES + 1):
            start = time.perf_counter()
            slider.setValue(slider.maximum() * frame // FRAMES)
            posing.append(time.perf_counter() - start)
            FreeCADGui.ActiveDocument.ActiveView.redraw()
            FreeCADGui.updateGui()
            whole.append(time.perf_counter() - start)
        times.append([median(posing), median(whole)])
        click("Cancel")
    return times


def main() -> int:
    """Start the window, which reads this file again."""
    sys.path += [str(ROOT), str(ROOT / "tests/support")]
    from elsewhere import install_link
    from window import run_in_window

    with tempfile.TemporaryDirectory() as home:
        install_link(Path(home))
        source = f"import runpy; result = runpy.run_path({str(ROOT / 'benchmarks/riders.py')!r})['frame_times']()"
        times = list(zip(*run_in_window(source, Path(home)), strict=True))
    for work, (bare, laden) in zip(("Posing", "Posing and drawing"), times, strict=True):
        print(f"{work}: {1e3 * bare:.1f} ms, and {1e3 * laden:.1f} ms with {PARTS} parts: {laden / bare:.2f} times")
    return int(any(laden / bare > MOST_RATIO for bare, laden in times))


if __name__ == "__main__":
    sys.exit(main())
