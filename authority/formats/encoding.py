"""Detects the encoding of a text file, and decodes it."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import BinaryIO, TextIO

from analyzers.folding import is_hanzi
from analyzers.messages import Message, as_message
from authority.errors import RequestError, SourceError
from authority.formats.base import ReadOptions, Source
from authority.records import Finding, Origin

SAMPLE_SIZE = 256 * 1024
"""How many bytes of a file's non-ASCII lines its encoding is judged by."""

MAX_LINE_LENGTH = 4_000_000

REPLACEMENT = "\ufffd"
"""What `open_text` gives for bytes that the file's encoding does not have."""

INVALID = "\udcff"
"""What `open_marked` gives for them. Unlike `REPLACEMENT`, no valid file can hold it."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Files labelled with the smaller character set routinely use the larger.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950"}
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
_THREE_BYTES = re.compile("[^\x00-\u07ff]")
_ACCENTED_WORD = re.compile("[a-z][\u00c0-\u036f]|[\u00c0-\u024f][a-z]")
_NON_ASCII_LINE = re.compile(rb"[\x80-\xff][^\r\n]*[\r\n]?")
# In a Western code page, an accented letter and the letter after it read as one hanzi.
_INSIDE_LATIN_WORD = re.compile(r"(?<=[A-Za-z])[^\x00-\x7f](?=[a-z])")
_WESTERN = re.compile(r"(?<![^\x00-\x7f])[^\x00-\x7f]{1,2}(?![^\x00-\x7f])")
_XML_DECLARATION = re.compile(r"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_EVIDENCE = 4
"""The fewest non-ASCII characters that can settle a legacy encoding."""


@dataclass(frozen=True, slots=True)
class Guess:
    encoding: str
    """A Python codec. Big5 is `cp950`; GB2312 and GBK are `gb18030`."""
    certain: bool


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    guess: Guess


def codec(name: str) -> str:
    """The codec for an encoding that a user or a file names."""
    try:
        found = codecs.lookup(name.strip()).name
        b"\0\0\0\0".decode(found, "replace")  # Refuses codecs that are not for text, such as hex.
    except (LookupError, ValueError):
        raise SourceError(
            Message(
                "Unknown encoding {name!r}. Try utf-8, gb18030, big5, utf-16 or cp1252.", name=name
            )
        ) from None
    return _SUPERSETS.get(found, found)


def check_option(name: str | None) -> None:
    """An unknown encoding that the user names is a fault of the request, not of the file."""
    try:
        if name:
            codec(name)
    except SourceError as error:
        raise RequestError(as_message(error)) from None


def detect(sample: bytes) -> Guess:
    """The encoding of a text, or of its beginning."""
    if marked := _unicode_encoding(sample):
        return Guess(marked, certain=True)
    if sample.isascii():
        return Guess("utf-8", certain=True)
    if len(sample) > SAMPLE_SIZE:
        sample = _non_ascii_lines(sample)
    sample = sample[:SAMPLE_SIZE]
    text = _lenient(sample, "utf-8")
    damage = text.count(REPLACEMENT) - sample.count(REPLACEMENT.encode())
    if not damage:
        return _valid_as_utf8(sample, text)
    # Read as UTF-8, most of a text in a legacy encoding is invalid.
    if damage * 4 < len(_NON_ASCII.findall(text)):
        return Guess("utf-8", certain=True)
    return _legacy(sample)


def decode(data: bytes, name: str, declared: str | None = None) -> Decoded:
    """A whole text. A byte-order mark outranks `declared`, which outranks detection."""
    if not declared and b"\0" not in data:
        with suppress(UnicodeDecodeError):  # The usual case, and a vault has it 50,000 times.
            if _THREE_BYTES.search(text := data.decode().removeprefix("\ufeff")):
                return Decoded(text, Guess("utf-8", certain=True))
    guess = _choose(data, declared)
    try:
        return Decoded(data.decode(guess.encoding), guess)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(guess.encoding, "replace").count("\n") + 1
        raise SourceError(
            Message(
                "{name}, line {line}: the bytes are not valid {encoding}. Save the file as UTF-8, "
                "or name its encoding with --encoding.",
                name=name,
                line=line,
                encoding=guess.encoding,
            )
        ) from None


def peek(head: bytes) -> str:
    """The beginning of a file as text, for recognising its format. Never fails."""
    return _lenient(head, detect(head).encoding)


def sniff(source: Source, options: ReadOptions) -> Guess:
    """A file's encoding, judged by its first non-ASCII lines, however late they come."""
    with source.open() as stream:
        head = stream.read(SAMPLE_SIZE)
        if options.encoding or _unicode_encoding(head):
            return _choose(head, options.encoding)
        return detect(_sample(head, stream))


def sniff_xml(source: Source, options: ReadOptions) -> Guess:
    """An XML declaration only settles a doubt: editors leave it as it was when they convert."""
    guess = sniff(source, options)
    if guess.certain:
        return guess
    declared = _XML_DECLARATION.match(peek(source.head()))
    if not declared:
        return guess
    try:
        name = codec(declared[1])
    except SourceError:
        return guess
    if name.startswith("utf") and not (name == "utf-8" and _is_utf8(source)):
        return guess
    return Guess(name, certain=True)


def open_text(source: Source, options: ReadOptions, guess: Guess | None = None) -> TextIO:
    """Streams a file as text, with its line ends untouched.

    Invalid bytes become `REPLACEMENT`, so that they cost one record rather than the file.
    """
    encoding = (guess or sniff(source, options)).encoding
    return io.TextIOWrapper(source.open(), encoding, errors="replace", newline="")


def open_marked(source: Source, guess: Guess) -> TextIO:
    """As `open_text`, but invalid bytes become `INVALID`."""
    codecs.register_error("guifan-mark", _mark_invalid)
    return io.TextIOWrapper(source.open(), guess.encoding, errors="guifan-mark", newline="")


def _mark_invalid(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return INVALID, error.end


def lines(text: TextIO, name: str) -> Iterator[str]:
    """The lines of `open_text`, none of which can fill the memory."""
    for position, line in enumerate(iter(lambda: text.readline(MAX_LINE_LENGTH + 1), ""), 1):
        if len(line) > MAX_LINE_LENGTH:
            raise SourceError(
                Message(
                    "{name}, line {line}: the line is longer than {limit:,} characters. Check "
                    "that this is the file and the format you meant.",
                    name=name,
                    line=position,
                    limit=MAX_LINE_LENGTH,
                )
            )
        yield line


def doubts(guess: Guess, name: str) -> Iterator[Finding]:
    """The warning that an uncertain guess calls for."""
    if not guess.certain:
        yield Finding(
            "uncertain-encoding",
            Message(
                "Read as {encoding}, which is a guess. If the text looks wrong, name the encoding "
                "with --encoding.",
                encoding=guess.encoding,
            ),
            origin=Origin(name),
        )


def _choose(data: bytes, declared: str | None) -> Guess:
    if not declared:
        return detect(data)
    encoding = codec(declared)
    unmarked = {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(encoding, encoding)
    return Guess(_unicode_encoding(data) or unmarked, certain=True)


def _is_utf8(source: Source) -> bool:
    """Whether the file is valid UTF-8, apart from a few stray bytes."""
    with source.open() as stream:
        text = stream.read(SAMPLE_SIZE).decode(errors="replace")
    return text.count(REPLACEMENT) * 5 < len(_NON_ASCII.findall(text))


def _unicode_encoding(data: bytes) -> str | None:
    """The Unicode encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if b"\0" in head and b"\0\0\0" not in head:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > max(2 * min(even, odd), len(head) // 50, 1):
            return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _sample(block: bytes, stream: BinaryIO) -> bytes:
    sample = b""
    while block and len(sample) < SAMPLE_SIZE:
        block += stream.readline(SAMPLE_SIZE)
        if not block.isascii():
            sample += block if len(block) < SAMPLE_SIZE else _non_ascii_lines(block)
        block = stream.read(SAMPLE_SIZE)
    return sample


def _non_ascii_lines(data: bytes) -> bytes:
    return b"".join(_NON_ASCII_LINE.findall(data))


def _lenient(sample: bytes, encoding: str) -> str:
    """Decodes a sample that may end in the middle of a character."""
    return codecs.getincrementaldecoder(encoding)("replace").decode(sample)


def _valid_as_utf8(sample: bytes, text: str) -> Guess:
    """A few hanzi in GBK can be valid UTF-8 too, as a run of two-byte characters: 鲁迅 is ³Ѹ."""
    if _THREE_BYTES.search(text) or _ACCENTED_WORD.search(text):
        return Guess("utf-8", certain=True)
    runs = re.findall(r"[^\x00-\x7f]{2,}", text)
    if not runs or _share(_lenient(sample, "gb18030"), "gb18030") < 1:
        return Guess("utf-8", certain=True)
    scripts = {unicodedata.name(char, "").partition(" ")[0] for char in "".join(runs)}
    return Guess("utf-8" if len(scripts) == 1 else "gb18030", certain=False)


def _legacy(sample: bytes) -> Guess:
    texts = {name: _lenient(sample, name) for name in ("gb18030", "cp950", "cp1252")}
    shares = {name: _share(text, name) for name, text in texts.items()}
    best, second, _ = sorted(shares, key=lambda name: -shares[name])
    certain = (
        best != "cp1252"  # The Western code pages cannot be told apart.
        and len(_NON_ASCII.findall(texts[best])) >= _EVIDENCE
        and shares[best] >= 0.7
        and shares[best] - shares[second] >= 0.15
        and not _spells_cyrillic(sample)
    )
    return Guess(best, certain)


def _spells_cyrillic(sample: bytes) -> bool:
    """Russian in Windows-1251 reads as hanzi too. Chinese read as Russian has stray capitals."""
    words = re.findall(r"[^\x00-\x7f]+", _lenient(sample, "cp1251"))
    spelt = [word for word in words if re.fullmatch("[А-яЁё][а-яё]*", word)]
    return 5 * len(spelt) > 4 * len(words)


def _share(text: str, encoding: str) -> float:
    """How much of a decoding's non-ASCII text is what people write in that encoding."""
    chars = _NON_ASCII.findall(text)
    if not chars:
        return 0
    if encoding == "cp1252":
        # Short of 1, so that a lone common hanzi wins over the two letters it also spells.
        likely = 0.9 * sum(map(len, _WESTERN.findall(text))) - text.count(REPLACEMENT)
        return likely / len(chars)
    common = common_characters(encoding)
    uncommon = [char for char in chars if char not in common]
    rare_hanzi = list(filter(is_hanzi, uncommon))
    likely = len(chars) - len(uncommon) - len(_INSIDE_LATIN_WORD.findall(text))
    return (likely + 0.6 * len(rare_hanzi)) / len(chars)


@cache
def common_characters(encoding: str) -> frozenset[str]:
    """Punctuation and everyday hanzi: the first levels of GB 2312 and of Big5."""
    simplified = _rows("gb2312", [0xA1, 0xA3, *range(0xB0, 0xD8)])
    traditional = _rows("big5", [0xA1, *range(0xA4, 0xC7)])
    return traditional if encoding == "cp950" else simplified | traditional


def _rows(encoding: str, leads: list[int]) -> frozenset[str]:
    """The characters in these rows of a two-byte encoding."""
    characters = set()
    for lead in leads:
        for trail in range(0x40, 0xFF):
            char = bytes((lead, trail)).decode(encoding, "ignore")
            if not char.isascii():
                characters.add(char)
    return frozenset(characters)
