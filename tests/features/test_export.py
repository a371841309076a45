"""Every kind of object exports, from every preset, and no face in its STEP file is on a surface that crosses itself."""

import pytest

import freecad_kinsyn as kinsyn
import kinds
import step_audit
from freecad_kinsyn.core.linkages.types import FOUR_BAR_PRESETS
from freecad_kinsyn.core.planar.presets import PLANAR_PRESETS
from freecad_kinsyn.core.spatial.rotobot import ROTOBOT_PRESETS
from freecad_kinsyn.core.spatial.rus_presets import PRESETS
from freecad_kinsyn.core.spatial.zero_torsion_types import ZERO_TORSION_PRESETS
