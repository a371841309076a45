"""Read text as people save it, and replace a file whole or not at all."""

from __future__ import annotations

import codecs
import locale
import os
import reprlib
import shutil
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from ..core.errors import InputError

PathLike = str | os.PathLike[str]

_NARROW = ["utf-8-sig", locale.getpreferredencoding(False), "cp1252"]
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32"} | {
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def as_path(path: PathLike) -> Path:
    """Return a path, with a leading ``~`` expanded."""
    if not isinstance(path, (str, os.PathLike)) or not os.fspath(path) or "\0" in os.fspath(path):
        raise InputError(f"expected a file name, got {reprlib.repr(path)}")
    try:
        os.fsencode(path)
    except UnicodeEncodeError as error:
        raise InputError(
            f"{os.fspath(path)!a}: expected a file name in the system's encoding, {error.encoding}"
        ) from None
    return Path(os.path.expanduser(path))


def read_text(path: PathLike, most_bytes: int) -> str:
    """Read a text file in any of the encodings of `decoded`."""
    return decoded(read_bytes(path, most_bytes), path)


def read_bytes(path: PathLike, most_bytes: int) -> bytes:
    """Read a file, unless it is too large."""
    try:
        with as_path(path).open("rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > most_bytes:
        raise InputError(f"{path}: expected at most {most_bytes / 1e6:g} MB, got more")
    return data


def decoded(data: bytes, path: PathLike) -> str:
    """Return a file's UTF-8, UTF-16 or UTF-32 text or, failing those, the system's code page or Windows-1252."""
    marked = [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)]
    unmarked = ["utf-16-be"] if data[:1] == b"\0" else ["utf-16-le"] if data[1:2] == b"\0" else _NARROW
    for encoding in marked[:1] or unmarked:
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    raise InputError(f"{path}: expected text in UTF-8, got other data")


def check_writable(path: PathLike) -> Path:
    """Fail early where `replace_file` surely would. Return the file that a link points to."""
    try:
        target = Path(os.path.realpath(as_path(path)))
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot be written: its folder does not exist")
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot be written: it is {'a folder' if target.is_dir() else 'not a file'}")
        if not os.access(target.parent, os.W_OK) or (target.exists() and not os.access(target, os.W_OK)):
            raise InputError(f"{path}: cannot be written: Permission denied")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    return target


def replace_file(path: PathLike, data: bytes) -> None:
    """Write a file so that, whatever happens, it holds either all of `data` or what it held before."""
    target = check_writable(path)
    draft = target.with_name(f"kinsyn-{os.urandom(6).hex()}.tmp")  # a Snap may make no dot file in the home folder
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def replace_with_attachments(path: PathLike, data: bytes, attachments: Mapping[str, bytes]) -> None:
    """Write a file after the others that it refers to, by names such as "folder/file". On failure, none is left.

    An attachment never replaces anything. So name it after its content, and an older file's stay as they are.
    """
    check_writable(path)
    with ExitStack() as undo:
        for name, content in attachments.items():
            target = as_path(path).parent / name
            try:
                if not target.parent.is_dir():
                    target.parent.mkdir()
                    undo.callback(target.parent.rmdir)
                if not os.path.lexists(target):
                    replace_file(target, content)
                    undo.callback(target.unlink)
                elif target.read_bytes() != content:
                    raise InputError(f"{target}: cannot be written: another file has that name; move it away")
            except OSError as error:
                raise InputError(f"{error.filename}: cannot be written: {error.strerror}") from None
        replace_file(path, data)
        undo.pop_all()
