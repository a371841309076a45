import os

import pytest

from freecad_kinsyn import InputError
from freecad_kinsyn.files.disk import replace_file
from freecad_kinsyn.files.step import quoted


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "out.step").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        replace_file(path, b"new")
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_a_link_and_permissions_survive(tmp_path):
    (real := tmp_path / "real").touch(0o640)
    (link := tmp_path / "link").symlink_to(real)
    replace_file(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "new", 0o640)


@pytest.mark.parametrize(("name", "message"), [("no/out.step", "folder does not exist"), (".", "it is a folder")])
def test_a_path_that_cannot_be_written_says_why(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        replace_file(tmp_path / name, b"")


def test_a_name_that_the_systems_encoding_lacks_is_refused(tmp_path):
    with pytest.raises(InputError, match="expected a file name in the system's encoding"):
        replace_file(tmp_path / "\ud800.step", b"")


def test_step_strings_hold_nothing_but_text():
    assert quoted("Größe") == r"'Gr\X2\00F600DF\X0\e'"
    assert quoted("a');#1\n") == r"'a\X2\0027\X0\)\X2\003B0023\X0\1\X2\000A\X0\'"
    assert quoted("\N{ROBOT FACE}") == r"'\X4\0001F916\X0\'"
