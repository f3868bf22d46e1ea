"""Writing a file so that it is either the old one or the whole new one."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .._errors import MethodLabError
from .text import FilePath, as_path


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A file to write to, which takes the place of `path` only if the block succeeds."""
    check_writable(path)
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device
            with open(path, "wb") as stream:
                yield stream
            return
        target = Path(path).resolve()
        draft = target.with_name(f".methodlab-{secrets.token_hex(8)}.tmp")
        try:
            with open(draft, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise MethodLabError(f"cannot write {path}: {error.strerror or error}") from None


def write_text(path: FilePath, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text.encode(errors="replace"))


def check_writable(path: FilePath) -> None:
    """Fail before a long computation rather than after it."""
    target = as_path(path)
    if os.path.isdir(target):
        raise MethodLabError(f"cannot write {path}: it is a folder; name a file in it")
    if not os.path.isdir(target.parent):
        raise MethodLabError(f"cannot write {path}: the folder {target.parent} does not exist")
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise MethodLabError(f"cannot write {path}: it is read-only")


def same_file(first: FilePath, second: FilePath) -> bool:
    try:
        return os.path.samefile(first, second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)
