"""The command as a user runs it. Each STEP file is read back here, by another process than wrote it."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import Part
import pytest

import families
import oracle
from freecad_kinsyn.files.design import write_design
from machines import BONEV, EMPTY, QUICK, REFERENCE, ROOT, limited, seeded

pytestmark = pytest.mark.portable


def run(*arguments):
    command = [sys.executable, "-m", "freecad_kinsyn", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def ask(folder, query, *options):
    write_design(query.design, folder / "design.json")
    angles = ",".join(f"{angle:.15g}" for angle in np.degrees(query.tilt_torsion))
    floor = [] if query.z_min is None else ["--z-min", query.z_min]
    return run(
        "workspace", folder / "design.json", "--tilt-torsion", angles, *floor, "-o", folder / "out.step", *options
    )


def read_back(folder, done):
    assert (done.returncode, done.stderr) == (0, "")
    result, shape = json.loads(done.stdout), Part.read(str(folder / "out.step"))
    assert shape.isValid()
    assert result["pieces"] == len(shape.Solids)
    assert result["method"] in ("boolean", "traced")
    assert result["volume"] == pytest.approx(shape.Volume, rel=3e-4)
    return result, shape


@pytest.mark.sweep
@pytest.mark.parametrize("method", ["boolean", "traced"])
@pytest.mark.parametrize("name", REFERENCE)
def test_reference_cases_read_back_within_a_tenth_of_a_percent(tmp_path, name, method):
    query, volume, _ = REFERENCE[name]
    _, shape = read_back(tmp_path, ask(tmp_path, query, "--json", f"--method={method}"))
    assert shape.Volume == pytest.approx(volume, rel=1e-3)
    for flat in (face for face in shape.Faces if isinstance(face.Surface, Part.Plane)):
        assert flat.CenterOfMass.z == pytest.approx(query.z_min, abs=1e-5 * query.design.size)  # no facet: the floor


@pytest.mark.sweep
@pytest.mark.parametrize("name", families.REFERENCE)
def test_the_other_families_read_back_curved_and_by_booleans_unless_they_have_rod_ends(tmp_path, name):
    query, volume = families.REFERENCE[name]
    result, shape = read_back(tmp_path, ask(tmp_path, query, "--json"))
    assert shape.Volume == pytest.approx(volume, rel=1e-3)
    assert result["method"] == ("traced" if name == "camera-rig" else "boolean")
    assert len(shape.Faces) < 40


@pytest.mark.sweep
@pytest.mark.parametrize(("seed", "method"), [(seed, ("boolean", "traced")[seed % 3 > 0]) for seed in range(2, 8)])
def test_seeded_machines_agree_with_exact_chords(tmp_path, seed, method):
    result, shape = read_back(tmp_path, ask(tmp_path, seeded(seed), "--json", f"--method={method}"))
    assert shape.Volume == pytest.approx(oracle.volume_around(seeded(seed), result["extents"]), rel=1e-3)


@pytest.mark.sweep
@pytest.mark.parametrize("seed", [1, 2, 4, 6])
def test_seeded_machines_with_limits_agree_with_chords_and_name_their_bounds(tmp_path, seed):
    result, shape = read_back(tmp_path, ask(tmp_path, limited(seed), "--json"))
    assert shape.Volume == pytest.approx(oracle.volume_around(limited(seed), result["extents"], 17711), rel=1e-3)
    assert any("joint" in name or "motor" in name for name in result["bounded_by"])


def test_people_get_the_path_and_volume_and_the_file_has_names_and_units(tmp_path):
    query = replace(QUICK, design=replace(QUICK.design, name="Rig 'A'"), z_min=None)
    done = ask(tmp_path, query, "--around-home", "--method=traced")
    assert f"Wrote    {tmp_path / 'out.step'}\nVolume   4708" in done.stdout
    assert "in 1 piece\n" in done.stdout
    text = (tmp_path / "out.step").read_text()
    assert r"PRODUCT('Rig \X2\0027\X0\A\X2\0027\X0\ workspace'" in text
    assert "SI_UNIT(.MILLI.,.METRE.)" in text


def test_an_empty_workspace_says_so_and_writes_nothing(tmp_path):
    done = ask(tmp_path, EMPTY, "--json")
    assert done.returncode == 1
    assert "the workspace is empty" in done.stderr
    assert json.loads(done.stdout)["pieces"] == 0
    assert not (tmp_path / "out.step").exists()


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda text: text.replace("rod_length", "rodlength"), [], "design.json: leg 1: unknown key 'rodlength'"),
        (lambda text: text.replace("150.0", "-150"), [], "design.json: leg 1: rod_length"),
        (lambda text: text.replace('"branch"', '"motor_range": [9, 0], "branch"'), [], "leg 1: motor_range"),
        (lambda text: text[:500], [], "design.json: the file is cut off"),
        (lambda text: "[" * 100_000, [], "design.json: expected a design, got brackets nested"),
        (str, ["--tilt-torsion=1,2"], "--tilt-torsion: expected three numbers"),
        (str, ["--tilt-torsion=1,nan,2"], "--tilt-torsion: expected a finite number"),
        (str, ["--z-min=low"], "--z-min: expected a number"),
        (str, ["--method=magic"], "--method: invalid choice"),
        (str, ["-o", "no/folder/out.step"], "folder does not exist"),
        (str, ["-o", "out.stl"], "ends in .step or .stp"),
    ],
)
def test_bad_input_gets_one_line_and_status_2_and_the_output_is_untouched(tmp_path, spoil, options, message):
    design, output = tmp_path / "design.json", tmp_path / "out.step"
    write_design(BONEV, design)
    design.write_text(spoil(design.read_text()))
    output.write_text("precious")
    done = run("workspace", design, "-o", output, *options)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert message in done.stderr
    assert output.read_text() == "precious"


def test_roll_pitch_and_yaw_give_the_workspace_of_the_same_rotation(tmp_path):
    write_design(BONEV, design := tmp_path / "design.json")
    common = "workspace", design, "-o", tmp_path / "out.step", "--json", "--method=traced", "--roll-pitch-yaw"
    _, shape = read_back(tmp_path, run(*common, "-10,0,0"))
    _, same = read_back(tmp_path, run(*common[:-1], "--tilt-torsion=90,10,0"))
    assert shape.Solids[0].CenterOfMass.distanceToPoint(same.Solids[0].CenterOfMass) < 1e-6
    assert "got both" in run(*common, "1,2,3", "--tilt-torsion=0,0,0").stderr
    assert "--roll-pitch-yaw: expected three numbers" in run(*common, "1,2").stderr
