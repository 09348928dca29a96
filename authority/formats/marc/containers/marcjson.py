"""MARC-in-JSON: one record, an array of them, one a line, or any of these in a wrapper."""

import json
import re
from collections.abc import Iterator
from typing import TextIO

from analyzers.messages import Message, quoted
from authority.formats import encoding
from authority.formats.base import ReadOptions, Source
from authority.formats.marc.containers.record_splitter import split_records, with_last
from authority.formats.marc.record import (
    DELIMITER,
    CutShortError,
    DamageError,
    MarcField,
    MarcRecord,
    as_leader,
    as_tag,
    check_size,
    finding_for,
)
from authority.records import Finding

_SCALAR_MEMBER = r'\s*"\w{1,40}"\s*:\s*(?:"[^"]{0,200}"|[\w.-]{1,40})\s*,'
_START = re.compile(rf'\{{(?:{_SCALAR_MEMBER}){{0,10}}?\s*"(?:leader|fields)"\s*:')
_CONTENT = re.compile(r'"(?:subfields|fields)"\s*:')
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_SURROGATE = re.compile("[\ud800-\udfff]")
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)


def read(source: Source, options: ReadOptions) -> Iterator[MarcRecord | Finding]:
    guess = encoding.sniff(source, options)
    yield from encoding.doubts(guess, source.name)
    with encoding.open_text(source, options, guess) as stream:
        for number, (line, record) in enumerate(_records(stream), 1):
            position = f"record {number}, line {line}"
            if isinstance(record, MarcRecord):
                record.position = position
                yield record
            else:
                yield finding_for(record, source.name, position)


def _records(stream: TextIO) -> Iterator[tuple[int, MarcRecord | DamageError]]:
    enclosing = None
    for line, chunk, is_last in with_last(split_records(stream, _START)):
        is_cut = is_last and (enclosing or 0) + _left_open(chunk) > 0
        if enclosing is None:
            enclosing = 0 if _START.match(chunk) else _left_open(chunk)
        for record in _in_chunk(chunk):
            if not (is_cut and isinstance(record, DamageError)):
                yield line, record
        if is_cut:
            yield line, CutShortError()


def _left_open(text: str) -> int:
    """How many more brackets a text opens than it closes."""
    marks = _STRING.sub("", text)
    return marks.count("{") + marks.count("[") - marks.count("}") - marks.count("]")


def _in_chunk(text: str) -> Iterator[MarcRecord | DamageError]:
    end = 0
    if _START.match(text):
        try:
            check_size(len(text))
            data, end = _DECODER.raw_decode(text)
            yield MarcRecord(
                as_leader(_text(data.get("leader") or "")), _fields(data.get("fields"))
            )
        except DamageError as error:
            yield error
            return
        except json.JSONDecodeError as error:
            yield DamageError(
                Message(
                    "its JSON is broken on its line {line} ({cause})",
                    line=error.lineno,
                    cause=quoted(error.msg),
                )
            )
            return
        except RecursionError:
            yield DamageError(Message("its JSON nests too deeply"))
            return
    if _CONTENT.search(text, end):
        yield DamageError(Message("its beginning is broken"))


def _fields(data: object) -> list[MarcField]:
    return [(as_tag(tag), _content(content)) for tag, content in _members(data)]


def _content(data: object) -> str:
    if not isinstance(data, dict):
        return _text(data)
    content = ""
    for key in ("ind1", "ind2"):
        content += _text(data.get(key) or " ")[0].replace("\\", " ")
    for code, text in _members(data.get("subfields")):
        content += DELIMITER + (_text(code)[:1] or " ") + _text(text or "")
    return content


def _members(data: object) -> list[tuple[str, object]]:
    if not isinstance(data, list) or not all(isinstance(element, dict) for element in data):
        raise DamageError(Message("its fields or subfields are not a list of objects"))
    return [member for element in data for member in element.items()]


def _text(data: object) -> str:
    if not isinstance(data, str):
        raise DamageError(Message("one of its values is not text"))
    return _SURROGATE.sub(encoding.REPLACEMENT, data.replace(DELIMITER, " "))
