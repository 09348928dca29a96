"""Checksums of a generation's files. tantivy notices damage only when it trips over it."""

import zlib
from collections.abc import Iterator
from pathlib import Path

import msgspec

from analyzers.messages import Message
from engines.embedded.folders import write_durably
from engines.generations import damaged

CHECKSUMS = "checksums.json"

_CHUNK_BYTES = 1024 * 1024


def write_checksums(folder: Path, base: Path | None) -> None:
    """A segment's file that the base has too is not read again: tantivy never rewrites one."""
    known = _read(base) if base else {}
    checksums = {}
    for name in _file_names(folder):
        if name in known and not name.endswith(".json"):
            checksums[name] = known[name]
        else:
            checksums[name] = _checksum(folder / name)
    write_durably(folder / CHECKSUMS, msgspec.json.encode(checksums))


def verify_checksums(folder: Path) -> None:
    location = str(folder.parent)
    try:
        for name, checksum in _read(folder).items():
            if _checksum(folder / name) != checksum:
                raise damaged(
                    location, Message("the file {name} is not as it was written", name=name)
                )
    except (OSError, ValueError) as error:
        raise damaged(location, error) from error


def _read(folder: Path) -> dict[str, int]:
    return msgspec.json.decode((folder / CHECKSUMS).read_bytes(), type=dict[str, int])


def _file_names(folder: Path) -> Iterator[str]:
    for path in sorted(folder.rglob("*")):
        # The hidden files are tantivy's locks and bookkeeping, which a copy may lack.
        if path.is_file() and not path.name.startswith("."):
            yield path.relative_to(folder).as_posix()


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            checksum = zlib.crc32(chunk, checksum)
    return checksum
