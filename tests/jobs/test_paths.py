"""Whatever the folders are called, the child finds its program, its code and its files."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import Part
import pytest

from freecad_kinsyn.jobs.locate import find_freecad
from freecad_kinsyn.jobs.worker import Monitor, Worker
from machines import ROOT

_LATIN = "de_DE.ISO-8859-1"


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (folder := tmp_path / "Zoë 一時").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def test_the_child_works_in_its_folder_and_its_arguments_are_ascii(scratch):
    with Worker(Monitor()) as worker:
        assert Path(worker.call("os:getcwd", seconds=60)).parent == scratch
        assert Path(f"/proc/{worker.call('os:getpid', seconds=60)}/cmdline").read_bytes().isascii()


@pytest.mark.parametrize(("locale", "encoding"), [("C.UTF-8", "utf-8"), ("C", "utf-8"), (_LATIN, "latin-1")])
def test_a_solid_is_made_when_no_folder_has_an_ascii_name(tmp_path, locale, encoding):
    (folder := tmp_path / os.fsdecode("Zoë Müller".encode(encoding))).mkdir()
    (scratch := folder / "temp").mkdir()
    shutil.copytree(ROOT / "freecad_kinsyn", folder / "freecad_kinsyn")
    environment = os.environ | {"LC_ALL": locale, "TMPDIR": str(scratch)}
    if locale == _LATIN:
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / locale], check=True)
        environment["LOCPATH"] = str(tmp_path)
    arguments = ["workspace", ROOT / "examples/bonev.json", "--method=traced", "--json", "-o", tmp_path / "out.step"]
    printed = subprocess.check_output([sys.executable, "-m", "freecad_kinsyn", *arguments], env=environment, cwd=folder)
    answer = json.loads(printed)
    assert (answer["method"], answer["failed_attempts"]) == ("traced", [])
    assert Part.read(str(tmp_path / "out.step")).Volume == pytest.approx(answer["volume"], rel=1e-3)
    assert list(scratch.iterdir()) == []


def test_relative_paths_mean_to_the_child_what_they_mean_to_the_parent(tmp_path, monkeypatch):
    (tmp_path / "program").symlink_to(find_freecad())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KINSYN_FREECAD", "./program")
    monkeypatch.setenv("PYTHONPATH", "modules")
    with Worker(Monitor()) as worker:
        assert worker.call("os:getenv", "PYTHONPATH", seconds=60).split(os.pathsep)[0] == str(tmp_path / "modules")


def test_the_child_keeps_out_of_a_portable_freecads_profile(tmp_path, scratch, monkeypatch):
    for name in ("FREECAD_USER_HOME", "FREECAD_USER_DATA", "FREECAD_USER_TEMP"):
        monkeypatch.setenv(name, str(tmp_path))
    with Worker(Monitor()) as worker:
        for function in ("getUserAppDataDir", "getTempPath"):
            assert scratch in Path(worker.call(f"FreeCAD:{function}", seconds=60)).parents


@pytest.mark.parametrize(("tries", "left"), [(10, 0), (10_000, 1)])
def test_a_folder_that_is_held_is_removed_if_it_is_let_go_and_fails_no_job(scratch, monkeypatch, tries, left):
    """As Windows holds the working directory of a process that is ending."""
    remove, refusals = os.rmdir, [PermissionError(13, "in use")] * tries

    def held(path, **options):
        if refusals and Path(path).parent == scratch:
            raise refusals.pop()
        remove(path, **options)

    monkeypatch.setattr(os, "rmdir", held)
    with Worker(Monitor()) as worker:
        worker.call("os:getpid", seconds=60)
    assert len(list(scratch.iterdir())) == left
