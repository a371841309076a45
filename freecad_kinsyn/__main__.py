"""``python3 -m freecad_kinsyn``."""

import sys

from .cli.main import main

sys.exit(main())
