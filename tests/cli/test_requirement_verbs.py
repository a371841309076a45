import json
import subprocess
import sys

import numpy as np
import Part
import pytest
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
from freecad_kinsyn.files.design import write_design
from freecad_kinsyn.files.requirement import write_requirement
from machines import ROOT
from requirements import REFERENCE, grown, rooms

pytestmark = pytest.mark.portable

MOOG, JOB, SCALE = REFERENCE["moog"]


def run(*words):
    done = subprocess.run(
        [sys.executable, "-m", "freecad_kinsyn", *map(str, words)], cwd=ROOT, text=True, capture_output=True
    )
    return done.returncode, json.loads(done.stdout) if "--json" in words else done.stdout + done.stderr


@pytest.fixture
def design(tmp_path):
    write_design(MOOG, path := tmp_path / "moog.json")
    return path


def test_check_ends_with_0_only_if_it_is_met(design, tmp_path):
    write_requirement(grown(JOB, 0.98 * SCALE), job := tmp_path / "job.json")
    status, text = run("check", design, job)
    assert (status, text.splitlines()[0]) == (0, "Verdict  met")
    write_requirement(JOB, job)
    status, result = run("check", design, job, "--json")
    assert (status, result["verdict"], result["scale"]) == (1, "not met", pytest.approx([SCALE] * 2, rel=0.01))
    assert rooms(MOOG, JOB, np.array([result["pose"][:3]]), Rotation.from_quat([result["pose"][3:]]).as_matrix()) < 0
    assert run("check", design, design)[0] == 2


def test_size_writes_a_design_that_check_proves(tmp_path):
    job, out = ROOT / "tests/samples/requirement_version_1.json", tmp_path / "sized.json"
    status, result = run("size", job, "-o", out, "--json")
    assert (status, result["verdict"], set(result["values"])) == (0, "met", {"stroke", "platform_radius"})
    assert np.ptp(kinsyn.read_design(out).legs[0].length_range) == pytest.approx(result["values"]["stroke"])
    assert run("check", out, job, "--json")[1]["scale"] == pytest.approx(result["scale"])
    assert run("size", job, "-o", job) == (2, f"freecad-kinsyn: {job}: cannot be written: it is the requirement file\n")


def test_a_workspace_over_a_range_reads_back_from_step(design, tmp_path):
    words = "--z-min=0", "--tilt-up-to=10", "--torsion-range=-5,5", "-o", (out := tmp_path / "range.step")
    status, result = run("workspace", design, *words, "--json")
    assert (status, result["method"], 0 < result["tolerance"] < 0.3) == (0, "faceted", True)
    assert Part.read(str(out)).Volume == pytest.approx(result["volume"], rel=1e-6)
    assert result["volume"] == pytest.approx(493700, rel=0.01)
    assert "lie inside the true ones" in result["warnings"][0]
