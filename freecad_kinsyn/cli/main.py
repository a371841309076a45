"""Parse the command line, run a verb, and turn its errors into one line and an exit status."""

from __future__ import annotations

import argparse
import io
import json
import re
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__
from ..core.errors import EmptyWorkspaceError, InputError, KinSynError
from . import workspace

_PROGRAM = "freecad-kinsyn"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: object) -> None:
        super().__init__(allow_abbrev=False, **options)  # type: ignore[arg-type]
        self._negative_number_matcher = re.compile(r"-\.?\d")  # -30,10,0 is a value, not an option

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 when done, 1 when there is no answer, and 2 for bad input."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the child is stopped too
    try:
        options = _parser().parse_args(words)
        result, text = options.run(options)
    except (KinSynError, OSError) as error:
        message = " ".join(str(error).splitlines())
        print(f"{_PROGRAM}: {message}", file=sys.stderr)
        if isinstance(error, InputError):
            return 2
        if "--json" in words:
            nothing = workspace.EMPTY if isinstance(error, EmptyWorkspaceError) else {}
            print(json.dumps(nothing | {"error": message}))
        return 1
    except KeyboardInterrupt:
        print(f"{_PROGRAM}: interrupted", file=sys.stderr)
        return 130
    print(json.dumps(result) if options.json else text)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog=_PROGRAM, description="Mechanism design. Lengths are millimetres and angles are degrees.")
    parser.add_argument("--version", action="version", version=f"KinSyn {__version__}")
    verbs = parser.add_subparsers(title="verbs", metavar="VERB", required=True)
    verb = verbs.add_parser("workspace", help=workspace.SUMMARY, description=workspace.SUMMARY)
    workspace.add_arguments(verb)
    verb.add_argument("--json", action="store_true", help="print one JSON object")
    verb.set_defaults(run=workspace.run)
    return parser
