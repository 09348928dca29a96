"""Detects compressed files and archives by their content, and opens them within limits.

Nothing is unpacked under a name that an archive gives: members are only ever streams.
"""

import bz2
import gzip
import io
import lzma
import re
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, BinaryIO, cast

from analyzers.messages import Message, quoted
from authority.errors import SourceError
from authority.formats.base import Source
from authority.formats.encoding import detect
from authority.formats.truncation import TruncatedError

MAX_EXPANSION = 200
"""How many times its own size an archive may unpack to, beyond `FREE_BYTES`. Text reaches 50."""
FREE_BYTES = 256 * 2**20
MAX_MEMBERS = 2_000_000
MAX_NESTING = 4
"""Layers of packing. A .tar.gz has two."""

_Stream = IO[bytes] | io.BufferedIOBase
_COMPRESSIONS: tuple[tuple[re.Pattern[bytes], Callable[[BinaryIO], _Stream]], ...] = (
    (re.compile(b"\x1f\x8b\x08"), gzip.open),
    (re.compile(b"BZh[1-9]1AY&SY"), bz2.open),
    (re.compile(b"\xfd7zXZ\0"), lzma.open),
)
_COMPRESSED = re.compile(r"(?<!\.tar)\.(gz|bz2|xz)$")
"""Removed from a name, so that the suffix before it shows the format."""
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype"}
"""A zip with one of these is a single document, such as a workbook."""
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1
"""Flags of a zip member (APPNOTE 4.4.4)."""
_HIDDEN = re.compile(r"(?:^|/)(?:__MACOSX/|\._|\.(?!\.?/)[^/]*/|\.(?![^/]*\.md$)[^/]*$)")
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    NotImplementedError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)


class Unpacker:
    """Opens the archives of one source. What it gives can be read until `stack` closes."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._bytes_left = 0
        """How many more bytes the outermost archive may unpack to."""

    def unpack(self, source: Source) -> list[Source]:
        """The files in an archive, or the file itself if it is none."""
        with source.open() as stream:
            self._bytes_left = FREE_BYTES + MAX_EXPANSION * stream.seek(0, io.SEEK_END)
        return list(self._unpack(source, MAX_NESTING))

    def unpack_or_keep(self, source: Source) -> list[Source]:
        """For one file among many: a fault is raised only when that file is opened."""
        try:
            return self.unpack(source)
        except SourceError as error:
            return [Source(source.name, partial(_refuse, error))]

    def _unpack(self, source: Source, layers: int) -> Iterator[Source]:
        with source.open() as stream:
            head = stream.read(512)
        with _damage_reported(source.name):
            members = self._members(source, head)
        if members is None:
            yield source
            return
        if not layers:
            raise _past_limit(
                source.name, Message("is packed more than {limit} times over", limit=MAX_NESTING)
            )
        for member in members:
            if member.name.endswith(".md"):
                yield member
            else:
                yield from self._unpack(member, layers - 1)

    def _members(self, source: Source, head: bytes) -> list[Source] | None:
        for magic, decompress in _COMPRESSIONS:
            if magic.match(head):
                with source.open() as packed, decompress(packed) as stream:
                    spool = self._spool(source.name, stream)
                return [Source(_COMPRESSED.sub("", source.name), spool)]
        if head.startswith(_ZIP):
            return self._zip(source)
        if head[257:262] == b"ustar":
            return self._tar(source)
        return None

    def _spool(self, name: str, stream: _Stream) -> Callable[[], BinaryIO]:
        """Decompresses once, to a temporary file, since readers go over a file more than once."""
        folder = tempfile.mkdtemp(prefix="guifan-")
        self._stack.callback(shutil.rmtree, folder, ignore_errors=True)
        path = Path(folder, "unpacked")
        with path.open("wb") as out:
            while block := stream.read(2**20):
                self._check_limits(name, len(block))
                out.write(block)
        return lambda: path.open("rb")

    def _zip(self, source: Source) -> list[Source] | None:
        stream = self._stack.enter_context(source.open())
        if not zipfile.is_zipfile(stream):
            raise EOFError(Message("the list of files at its end is missing"))
        archive = zipfile.ZipFile(stream)
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        self._check_limits(source.name, sum(member.file_size for member in members), len(members))
        if _DOCUMENT_PARTS.intersection(archive.namelist()):
            return None
        if any(member.flag_bits & _ENCRYPTED for member in members):
            raise SourceError(
                Message("{file} needs a password. Unpack it and give the folder.", file=source.name)
            )

        names = [_raw_name(member) for member in members]
        return _member_sources(source, names, [partial(archive.open, member) for member in members])

    def _tar(self, source: Source) -> list[Source]:
        stream = self._stack.enter_context(source.open())
        size = stream.seek(0, io.SEEK_END)
        stream.seek(0)
        archive = self._stack.enter_context(tarfile.TarFile(fileobj=stream, encoding="utf-8"))
        members = []
        for count, member in enumerate(archive, 1):
            self._check_limits(source.name, member.size if member.issparse() else 0, count)
            if member.isfile():
                members.append(member)
            # tarfile takes the end of the bytes for the empty block that ends an archive.
            if archive.offset + tarfile.BLOCKSIZE > size:
                raise EOFError(Message("it ends before its closing block"))
        names = [member.name.encode("utf-8", "surrogateescape") for member in members]
        extract = cast(Callable[[tarfile.TarInfo], _Stream], archive.extractfile)
        return _member_sources(source, names, [partial(extract, member) for member in members])

    def _check_limits(self, name: str, size: int, members: int = 0) -> None:
        self._bytes_left -= size
        if self._bytes_left < 0:
            raise _past_limit(
                name, Message("unpacks to more than {limit} times its size", limit=MAX_EXPANSION)
            )
        if members > MAX_MEMBERS:
            raise _past_limit(name, Message("holds more than {limit:,} files", limit=MAX_MEMBERS))


def _raw_name(member: zipfile.ZipInfo) -> str | bytes:
    """Windows writes names in its own code page, which zipfile takes for cp437."""
    if member.flag_bits & _UTF8_NAME:
        return member.filename
    return member.orig_filename.encode("cp437")


def _member_sources(
    archive: Source, names: list[str | bytes] | list[bytes], openers: list[Callable[[], _Stream]]
) -> list[Source]:
    encoding = detect(b"\n".join(name for name in names if isinstance(name, bytes))).encoding
    members = []
    for raw, opener in zip(names, openers, strict=True):
        name = raw if isinstance(raw, str) else raw.decode(encoding, "replace")
        name = name.replace("\\", "/").removeprefix("./")
        if not _HIDDEN.search(name):
            shown = f"{archive.name}/{name}"
            members.append(Source(shown, partial(_open_member, shown, opener)))
    return sorted(members, key=lambda member: member.name.split("/"))


def _open_member(name: str, opener: Callable[[], _Stream]) -> BinaryIO:
    with _damage_reported(name):
        return io.BufferedReader(_Member(name, opener()))


class _Member(io.RawIOBase):
    """A member's stream, whose damage reaches a reader as a `SourceError`."""

    def __init__(self, name: str, stream: _Stream) -> None:
        self._name = name
        self._stream = stream

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        with _damage_reported(self._name):
            data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        with _damage_reported(self._name):
            return self._stream.seek(offset, whence)

    def close(self) -> None:
        self._stream.close()
        super().close()


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        kind = TruncatedError if isinstance(error, EOFError) else SourceError
        raise kind(
            Message(
                "{name} cannot be unpacked ({cause}). It may be damaged or cut short: copy it "
                "again, or unpack it with another program.",
                name=name,
                cause=quoted(error),
            )
        ) from None


def _past_limit(name: str, what: str) -> SourceError:
    return SourceError(
        Message(
            "{file} {excess}. If you trust it, unpack it and give the result.",
            file=name,
            excess=what,
        )
    )


def _refuse(error: SourceError) -> BinaryIO:
    raise error
