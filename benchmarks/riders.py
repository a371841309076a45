"""Time the playback of a hexapod in FreeCAD's window, with and without twenty parts of the user's on its links.

Run it with the Python that FreeCAD belongs to. It starts Xvfb, and exits with 1 if the target is missed.
"""

from __future__ import annotations

import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PARTS, FRAMES, ROUNDS, MOST_RATIO = 20, 40, 5, 2


def frame_times() -> list[float]:
    """In the window: return the least seconds that a frame takes to pose and draw, bare and then with the parts."""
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
        slider, rounds = widget("place"), []
        for _ in range(ROUNDS):
            start = time.perf_counter()
            for frame in range(1, FRAMES + 1):
                slider.setValue(slider.maximum() * frame // FRAMES)
                FreeCADGui.ActiveDocument.ActiveView.redraw()
                FreeCADGui.updateGui()
            rounds.append((time.perf_counter() - start) / FRAMES)
        times.append(min(rounds))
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
        bare, laden = run_in_window(source, Path(home))
    print(f"A frame takes {1e3 * bare:.1f} ms, and {1e3 * laden:.1f} ms with {PARTS} parts: {laden / bare:.2f} times")
    return int(laden / bare > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
