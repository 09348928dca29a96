"""From a path to the files in it: a file, a folder, or an archive of either."""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import BinaryIO

from analyzers.messages import Message, reason_of
from authority.errors import SourceError
from authority.formats.archives import Unpacker
from authority.formats.base import Source

_PACKING = re.compile(r"(\.(gz|bz2|xz|zip|tar|tgz|tbz2|txz))+$", re.IGNORECASE)
_UNDECODED = re.compile("[\ud800-\udfff]")
_NOTE_SUFFIXES = (".md", ".markdown")


@dataclass(frozen=True, slots=True)
class NamedFile:
    """A file that goes by another name than its path, as an upload does. The name is only text."""

    path: Path
    name: str

    def __str__(self) -> str:
        return self.name


Location = Path | NamedFile


@contextmanager
def opened(path: Location) -> Iterator[Iterator[Source]]:
    """Each file at a path, in a stable order. All can be opened until the block ends."""
    if isinstance(path, NamedFile):
        with ExitStack() as stack:
            yield iter(Unpacker(stack).unpack(Source(path.name, partial(_open, str(path.path)))))
        return
    path = Path(path)
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises for a name that is too long)
        raise SourceError(
            Message("{path} does not exist. Check the path and its spelling.", path=_shown(path))
        )
    if not (path.is_dir() or path.is_file()):
        raise SourceError(
            Message("{path} is not a file or a folder. Save it to a file first.", path=_shown(path))
        )
    with ExitStack() as stack:
        yield _unpacked(path, Unpacker(stack))


def scheme_name(path: Location) -> str:
    """The scheme a source goes to by default: its name, without suffixes, made fit for an ID."""
    if not isinstance(path, NamedFile):
        path = Path(path).resolve()
    name = _shown(path.name)
    if isinstance(path, NamedFile) or not path.is_dir():
        name = _PACKING.sub("", name)
        name = re.sub(r"(?<=.)\.[A-Za-z][A-Za-z0-9]*$", "", name)
    return re.sub(r"[^\w.-]+", "-", name).strip("-.") or "scheme"


def is_note(name: str) -> bool:
    """Whether a file is named as Markdown."""
    return name.lower().endswith(_NOTE_SUFFIXES)


def _unpacked(path: Path, unpacker: Unpacker) -> Iterator[Source]:
    if not path.is_dir():
        yield from unpacker.unpack(_on_disk(str(path)))
        return
    for source in map(_on_disk, _walk(str(path), set())):
        # A vault has tens of thousands of notes: they are not opened just to look for archives.
        if is_note(source.name):
            yield source
        else:
            yield from unpacker.unpack_or_keep(source)


def _walk(folder: str, seen: set[str]) -> Iterator[str]:
    """Follows links, but enters no folder twice. Hidden folders hold settings, not records."""
    real = os.path.realpath(folder)
    if real in seen:
        return
    seen.add(real)
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        raise SourceError(
            Message(
                "{folder} cannot be listed: {cause}.", folder=_shown(folder), cause=reason_of(error)
            )
        ) from None
    for entry in entries:
        if entry.name.startswith(".") and (entry.name[1:2] == "_" or not is_note(entry.name)):
            continue
        if entry.is_dir():
            yield from _walk(entry.path, seen)
        elif entry.is_file():
            yield entry.path


def _on_disk(path: str) -> Source:
    return Source(_shown(path), partial(_open, path))


def _open(path: str) -> BinaryIO:
    try:
        return open(path, "rb")  # noqa: PTH123 (a Path for each note would slow a vault down)
    except OSError as error:
        raise SourceError(
            Message(
                "{path} cannot be opened: {cause}. Check its permissions, and close any program "
                "that has it open.",
                path=_shown(path),
                cause=reason_of(error),
            )
        ) from None


def _shown(path: str | Path) -> str:
    """A path as text, even where a Windows archive was unpacked with its GBK names as they were."""
    text = str(path)
    if not _UNDECODED.search(text):
        return text
    return "/".join(map(_decoded, text.split("/")))


def _decoded(name: str) -> str:
    try:
        return os.fsencode(name).decode()
    except UnicodeDecodeError:
        return os.fsencode(name).decode("gb18030", "replace")
