"""A command's output: standard output, or a file or folder that is written atomically."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, BinaryIO

import typer

from analyzers.messages import Message, reason_of
from authority.errors import GuifanError
from guifan.cli.options import settings_of

Output = Annotated[
    str | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write here. Default: standard output."),
]


class OutputError(GuifanError):
    """A file that was asked for cannot be written."""


def path_of(context: typer.Context, output: str | None) -> Path | None:
    """Refuses the data folder's own files, however their path is spelt."""
    from indexer.derived import DERIVED_FILE
    from indexer.store.lock import LOCK_FILE
    from indexer.store.store import STORE_FILE

    if output is None or output == "-":
        return None
    path, data = Path(output), settings_of(context).data
    names = (STORE_FILE, f"{STORE_FILE}-wal", f"{STORE_FILE}-shm", DERIVED_FILE, LOCK_FILE, "index")
    target = Path(os.path.realpath(path))
    for place in (target, *target.parents):
        if any(_is_same(place, data / name) for name in names):
            raise OutputError(
                Message(
                    "{path} belongs to the data folder {data}. Name another file.",
                    path=path,
                    data=data,
                )
            )
    if _is_store(target):
        raise OutputError(
            Message("{path} is the store of a data folder. Name another file.", path=path)
        )
    return path


def _is_same(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return os.path.realpath(path) == os.path.realpath(other)


def _is_store(path: Path) -> bool:
    from indexer.store.store import has_store_header

    try:
        return path.is_file() and has_store_header(path)
    except OSError:
        return False


@contextmanager
def opened_output(path: Path | None) -> Iterator[BinaryIO]:
    """A failure leaves whatever was at the path as it was."""
    if path is None:
        yield sys.stdout.buffer
        return
    with _writing(path):
        if path.exists() and not path.is_file():  # a device or a named pipe is not to be replaced
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        with _temporary_beside(target) as temporary:
            with temporary.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """A folder to fill, which takes the path's place at the end. Nothing is overwritten."""
    with _writing(path):
        target = path.resolve()
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise OutputError(
                Message("{path} already holds something. Name a new or empty folder.", path=path)
            )
        with _temporary_beside(target) as temporary:
            temporary.mkdir()
            yield temporary
            if target.exists():  # kept, as it may be someone's current folder
                for child in list(temporary.iterdir()):
                    child.rename(target / child.name)
            else:
                temporary.rename(target)


@contextmanager
def _temporary_beside(target: Path) -> Iterator[Path]:
    temporary = target.with_name(f".guifan-{secrets.token_hex(4)}.part")
    try:
        yield temporary
    finally:
        if temporary.is_dir():
            shutil.rmtree(temporary, ignore_errors=True)
        elif temporary.exists():
            temporary.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    advice = {
        errno.ENOENT: Message("Make its folder first."),
        errno.EACCES: Message("Check its permissions, and close any program that has it open."),
        errno.ENOSPC: Message("Free some space."),
    }
    try:
        yield
    except OSError as error:
        way_out = advice.get(error.errno or 0, Message("Name another file."))
        raise OutputError(
            Message(
                "{path} cannot be written: {cause}. {advice}",
                path=path,
                cause=reason_of(error),
                advice=way_out,
            )
        ) from error
