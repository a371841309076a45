"""Parse the command line, run a verb, and turn its errors into one line and an exit status."""

from __future__ import annotations

import argparse
import io
import json
import os
import re
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

from .. import __version__
from ..core.errors import (
    EmptyWorkspaceError,
    InputError,
    JobError,
    KinSynError,
    NoAnswerError,
    SelfMotionError,
    SingularityError,
    UnreachableError,
)
from ..files.disk import as_path
from ..jobs.worker import Monitor, Worker

_PROGRAM = "freecad-kinsyn"
_SOURCES = {"table": "table", "design": "design file", "requirement": "requirement file"}
_NO_ANSWERS: dict[tuple[str, type], dict[str, object]] = {
    ("workspace", EmptyWorkspaceError): {"volume": 0.0, "pieces": 0, "method": None},
    ("loci", EmptyWorkspaceError): {"area": 0.0, "type2": {}},
    ("forward", UnreachableError): {"poses": []},
    ("forward", SingularityError): {"poses": []},
    ("forward", SelfMotionError): {"poses": [], "self_motion": True},
    ("synthesize", NoAnswerError): {"dyads": []},
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: object) -> None:
        super().__init__(allow_abbrev=False, **options)  # type: ignore[arg-type]
        self._negative_number_matcher = re.compile(r"-\.?\d")  # -30,10,0 is a value, not an option

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _Steps(Monitor):
    def report(self, done: float, step: str) -> None:
        print(f"{done:4.0%}  {step}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 when done, 1 when there is no answer or a requirement is not met, and 2 for bad input."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # threads only slow down small matrices, and the child
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the child is stopped too
    try:
        options = _parser().parse_args(words)
        result, text = _run(options)
    except (KinSynError, OSError) as error:
        message = " ".join(str(error).splitlines())
        print(f"{_PROGRAM}: {message}", file=sys.stderr)
        if isinstance(error, InputError):
            return 2
        if "--json" in words:
            print(json.dumps(_NO_ANSWERS.get((options.verb, type(error)), {}) | {"error": message}))
        return 1
    except KeyboardInterrupt:
        print(f"{_PROGRAM}: interrupted", file=sys.stderr)
        return 130
    print(json.dumps(result) if options.json else text)
    return int(result.get("verdict", "met") != "met")


def _run(options: argparse.Namespace) -> Any:
    """Return a verb's result for programs and for people."""
    output = getattr(options, "output", None)
    for key, kind in _SOURCES.items():
        with suppress(OSError):
            if output is not None and key in options and as_path(output).samefile(as_path(getattr(options, key))):
                raise InputError(f"{output}: cannot be written: it is the {kind}")
    if options.verb != "workspace":
        result, text = import_module(f".{options.verb}", __package__).run(options)
        if output is not None:
            result["path"] = str(as_path(output).absolute())
            text += f"\nWrote {result['path']}"
        return result, text
    with Worker(_Steps() if sys.stderr.isatty() else Monitor()) as worker:
        with suppress(JobError):  # bad input is the more useful complaint; this one comes again if need be
            worker.start()
        from . import workspace  # numpy loads while FreeCAD starts

        return workspace.run(options, worker)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog=_PROGRAM, description="Mechanism design. Lengths are millimetres and angles are degrees.")
    parser.add_argument("--version", action="version", version=f"KinSyn {__version__}")
    verbs = parser.add_subparsers(title="verbs", metavar="VERB", dest="verb", required=True)

    def verb(name: str, summary: str, *source: str) -> Callable[..., object]:
        add = verbs.add_parser(name, help=summary, description=summary).add_argument
        key, word, meaning = source or ("design", "DESIGN", "a design file")
        add(key, metavar=word, help=meaning)
        add("--json", action="store_true", help="print one JSON object")
        return add

    add = verb("workspace", "write the workspace of a hexapod or a delta as a STEP file")
    add("--roll-pitch-yaw", metavar="R,P,Y", help="the platform's angles about the fixed x, y and z, in that order")
    add("--tilt-torsion", metavar="A,T,S", help="or its azimuth, tilt and torsion")
    add("--z-min", metavar="Z", help="leave out what lies below this height")
    add("--around-home", action="store_true", help="keep only the piece that holds home, or the nearest")
    add("--slivers", action="store_true", help="keep a Rotobot's pieces of under 0.03 %% of the volume too")
    add("--usable", action="store_true", help="keep what is reached from home with no collision or Type 2 singularity")
    add("--least-conditioning", metavar="C", help="and with at least this conditioning")
    add("--tilt-up-to", metavar="T", help="keep the positions that take this tilt in every azimuth")
    for name in ("torsion", "roll", "pitch", "yaw"):
        add(f"--{name}-range", metavar="A,B", help=f"keep those that take every {name} between these")
    add("--method", choices=["boolean", "traced"], default="boolean", help="the route to try first")
    add("-o", "--output", metavar="OUT.step", required=True, help="the file to write, with one solid for each piece")

    add = verb("check", "prove that a machine meets a requirement, or find a pose at which it fails")
    add("requirement", metavar="REQUIREMENT", help="a requirement file")
    add("--budget", type=int, metavar="BOXES", help="of poses, after which the proof gives up")

    summary = "find the dimensions with which a preset meets a requirement best"
    add = verb("size", summary, "requirement", "REQUIREMENT", 'a requirement file with the key "sizing"')
    add("--seed", type=int, default=0, metavar="N", help="of the search; the same gives the same design")
    add("--count", type=int, default=1, metavar="N", help="of different designs to list; the best is written")
    add("-o", "--output", metavar="DESIGN", required=True, help="the design file to write")

    add = verb("forward", "find a mechanism's poses at given inputs")
    add("--inputs", metavar="A[,B,...]", required=True, help="the actuated joints' angles or positions")
    add("--speed", metavar="A[,B,...]", help="a planar linkage's inputs', a second: adds efforts and pin forces")
    add("--acceleration", metavar="A[,B,...]", help="theirs, if it is not 0")

    add = verb("move", "find a mechanism's inputs, rates and efforts along a table")
    add("table", metavar="TABLE", help="of times and poses, or of times and a linkage's input")
    add("--from-home", action="store_true", default=None, help="the positions are offsets from home")
    add(
        "--columns", metavar="HEADER", help='replace or supply the table\'s header, as in "time (ms),x (m),y (m),z (m)"'
    )
    add("--cutoff", metavar="HZ", help="filter a noisy table: take out what is quicker than this")
    add("--payload", metavar="KG", help="a mass at the platform's origin, in place of the design's payload")
    add("--motor", metavar="KEY=N[,...]", help="every actuator's ratings and gearing, as in peak=200,speed=400")
    add("-o", "--output", metavar="OUT.csv", help="write every row, with the joints' forces and the shaking")

    add = verb("export", "write a mechanism as a STEP assembly, as URDF, or as MJCF for MuJoCo")
    add("-o", "--output", metavar="OUT", required=True, help="a .step, a .urdf, or an .xml file for MJCF")

    add = verb("loci", "find the workspace and the singularity loci of a planar manipulator at one orientation")
    add("--angle", metavar="DEG", default="0", help="the platform's orientation")
    add("--window", metavar="WIDTH", help="of the square that an unbounded workspace is clipped to")
    add("-o", "--output", metavar="OUT.dxf", help="a DXF or SVG drawing to write")

    add = verb("report", "classify a four-bar, and find its limits and the extremes of its motion")
    add("--speed", metavar="RATE", default="360", help="the input's, in degrees or millimetres a second")
    add("-o", "--output", metavar="OUT.csv", help="write the motion as a CSV table, a PNG, SVG or PDF plot, or a GIF")

    summary = "find the dyads and linkages that guide a body through poses, follow a path or generate a function"
    add = verb("synthesize", summary, "table", "TABLE.csv", "of poses, of points, or of input and output angles")
    add("--columns", metavar="HEADER", help='replace or supply the table\'s header, as in "x (m),y (m),angle"')
    add("--space", choices=["planar", "spherical", "spatial"], help="overrule what the poses seem to be")
    add("--combine", metavar="N,N[,...]", help="the numbers of the dyads to make linkages of")
    add("--rank", type=int, metavar="N", help="of the linkage to write, if not the best")
    add("--least-transmission", metavar="DEG", help="for a path: the least acute transmission angle")
    add("--lengths", metavar="A,B", help="for a path: of the shortest and the longest link")
    add("--type", help='for a path: "four-bar" or "slider-crank", if not both')
    for name in ("crank", "rocker"):
        add(f"--{name}-pivot", metavar="X,Y[,...]", help="for a path: the point, segment or polygon that it is held to")
    add("--six-bars", action="store_true", default=None, help="for a path: add any that do clearly better")
    add("--closed", action="store_true", default=None, help="for a path: it goes on from the last point to the first")
    add("--part-turn", action="store_true", default=None, help="for a path: the crank need not turn fully")
    add("--function", metavar="TYPE", help="read angles, for a planar-4R, a spherical-4R or an RSSR")
    add("--method", help='for a function: "pairs", "continuous" or "precision points"')
    add("--minimise", help='for a function: "design error" or "structural error"')
    add("--shaft-angle", metavar="DEG", help="for a function: between the shafts, if it is not to be found")
    add("-o", "--output", metavar="OUT.json", help="write the linkage as a design file")
    return parser
