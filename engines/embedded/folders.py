"""The folder of generations, and the pointer file that names the current one."""

import os
import re
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from analyzers.messages import Message, quoted, reason_of
from authority.errors import EngineError, NotIndexedError
from engines.generations import GENERATION_PATTERN, damaged, nothing_indexed

POINTER = "current"

_GENERATION = re.compile(GENERATION_PATTERN)
_REPLACE_ATTEMPTS = 100


def read_pointer(root: Path) -> str:
    try:
        name = (root / POINTER).read_bytes().decode("ascii", "replace").strip()
    except (FileNotFoundError, NotADirectoryError):
        raise nothing_indexed(str(root)) from None
    except OSError as error:
        raise EngineError(
            Message("Cannot read the index at {root}: {cause}.", root=root, cause=reason_of(error))
        ) from error
    if not _GENERATION.fullmatch(name):
        raise damaged(
            str(root), Message("the file `{pointer}` names no generation", pointer=POINTER)
        )
    return name


def write_pointer(root: Path, generation: str) -> None:
    draft = root / f"{POINTER}.new"
    write_durably(draft, f"{generation}\n".encode("ascii"))
    for attempts_left in reversed(range(_REPLACE_ATTEMPTS)):
        try:
            draft.replace(root / POINTER)
        except PermissionError:
            # Windows refuses for the moment that a server or a virus scanner is reading it.
            if not attempts_left:
                raise
            time.sleep(0.02)
        else:
            return


def write_durably(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def copy_generation(source: Path, target: Path) -> None:
    """Copy by hard links where possible: tantivy replaces files and never rewrites one."""
    for table in source.iterdir():
        if table.is_dir():
            (target / table.name).mkdir(parents=True)
            for file in table.iterdir():
                if file.suffix != ".lock":
                    _link_or_copy(file, target / table.name / file.name)


def _link_or_copy(source: Path, target: Path) -> None:
    # Its JSON files are replaced by renaming, which Windows refuses while a link is open.
    if source.suffix != ".json":
        with suppress(OSError):
            target.hardlink_to(source)
            return
    shutil.copyfile(source, target)


def sweep(root: Path) -> None:
    """Remove every generation but the current one. What is still open waits for the next time."""
    try:
        current = read_pointer(root)
    except NotIndexedError:
        current = None
    for folder in root.iterdir():
        if folder.name != current and _GENERATION.fullmatch(folder.name):
            shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def build_lock(root: Path) -> Iterator[None]:
    """Keep out other builds. SQLite's lock is portable, and ends with a process that is killed."""
    try:
        connection = sqlite3.connect(root / "build.lock", timeout=0, check_same_thread=False)
    except sqlite3.Error as error:
        raise EngineError(
            Message("Cannot write the index at {root}: {cause}.", root=root, cause=quoted(error))
        ) from error
    with closing(connection):
        try:
            connection.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            cause = quoted(error)
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                cause = Message("another run is writing it; try again when that has ended")
            raise EngineError(
                Message("Cannot write the index at {root}: {cause}.", root=root, cause=cause)
            ) from error
        yield
