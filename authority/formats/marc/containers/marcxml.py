"""MARCXML and MarcXchange, in any namespace or none, bare or in an SRU or OAI-PMH reply.

Each record is parsed as a document of its own. The parser never sees a DOCTYPE, so no entity
is ever expanded or fetched.
"""

import html
import io
import re
from collections.abc import Iterator
from typing import TextIO
from xml.parsers import expat

from analyzers.messages import Message, quoted
from authority.formats import encoding
from authority.formats.base import ReadOptions, Source
from authority.formats.marc.containers.record_splitter import split_records, with_last
from authority.formats.marc.record import (
    BLANK_LEADER,
    DELIMITER,
    CutShortError,
    DamageError,
    MarcField,
    MarcRecord,
    RecordWarning,
    as_leader,
    as_tag,
    check_size,
    finding_for,
    is_control,
    split_field,
)
from authority.records import Finding, Origin

NAMESPACE = "http://www.loc.gov/MARC21/slim"

MAX_DEPTH = 32
"""Of elements inside a record, where MARCXML has three."""

UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1e\ufffe\uffff]")
"""What XML 1.0 cannot hold, but for the subfield delimiter."""

_NAME = r"(?:[\w.-]{1,40}:)?"
_COMMENT = re.compile(r"<!--(?:[^-]|-(?!-)){0,1000000}+(?:-->|-?-?\Z)")
"""Or as much of one as has been read."""
_NO_COMMENT = "-- "
"""After the end of a file, this shows that a comment still open there was damage."""
_START = re.compile(rf"(?P<skip>{_COMMENT.pattern})|<{_NAME}record(?=[\s>])", re.DOTALL | re.I)
_END = re.compile(rf"</{_NAME}record\s*>", re.IGNORECASE)
_ELEMENT = re.compile(r"<([^\s<>/!?]++)[^<>]*+>")
_INSTRUCTION = re.compile(r"<\?[^<>]*+>")
_CONTENT = re.compile(rf"<{_NAME}(?:leader|controlfield|datafield)[\s>]", re.IGNORECASE)
_PACKED = re.compile(rf"&lt;{_NAME}(?:leader|controlfield|datafield)")
_WITHDRAWN = re.compile(r"""status=["']deleted["'][^<]{0,400}<\w*:?identifier>([^<]{1,200})""")
_STRAY = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
    "|&#(?:x0{0,4}(?:[0-8BCEFbcef]|1[0-9A-Fa-f])|0{0,4}(?:[0-8]|1[124-9]|2[0-9]|3[01]));"
)


def read(source: Source, options: ReadOptions) -> Iterator[MarcRecord | Finding]:
    guess = encoding.sniff_xml(source, options)
    yield from encoding.doubts(guess, source.name)
    with encoding.open_text(source, options, guess) as stream:
        for number, (line, found) in enumerate(_records(stream), 1):
            position = f"record {number}, line {line}"
            if isinstance(found, MarcRecord):
                found.position = position
                yield found
            elif isinstance(found, RecordWarning):
                origin = Origin(source.name, position)
                yield Finding(found.code, found.message, origin=origin, skipped=True)
            else:
                yield finding_for(found, source.name, position)


def serialize(record: MarcRecord) -> str:
    """One `<record>` that declares its namespace. Its fields must hold nothing `UNWRITABLE`."""
    lines = [f'<record xmlns="{NAMESPACE}">', f"  <leader>{_escape(record.leader)}</leader>"]
    for field in record.fields:
        tag, content = field
        if is_control(field):
            lines.append(f'  <controlfield tag="{tag}">{_escape(content)}</controlfield>')
            continue
        indicators, parts = split_field(content)
        first, second = map(_escape, indicators)
        lines.append(f'  <datafield tag="{tag}" ind1="{first}" ind2="{second}">')
        lines += [
            f'    <subfield code="{_escape(code)}">{_escape(text)}</subfield>'
            for code, text in parts
        ]
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>"])


def _escape(text: str) -> str:
    escaped = html.escape(text.replace(DELIMITER, " "), quote=False)
    return escaped.replace('"', "&quot;").replace("\r", "&#13;")


def _records(stream: TextIO) -> Iterator[tuple[int, MarcRecord | RecordWarning | DamageError]]:
    root = ""
    for line, chunk, is_last in with_last(split_records(stream, _START, _NO_COMMENT)):
        text = _COMMENT.sub("", chunk + _NO_COMMENT)
        if not root and (element := _ELEMENT.search(text)):
            root = element[1]
        is_cut = is_last and not _closes(root, text)
        for found in _unpacked(text):
            if not (is_cut and isinstance(found, DamageError)):
                yield line, found
        if is_cut:
            yield line, CutShortError()


def _closes(root: str, ending: str) -> bool:
    """Whether the last tag of a file closes its first element, or is that element, empty."""
    ending = _INSTRUCTION.sub("", ending)
    last_tag = ending[ending.rfind("<") :]
    name = re.escape(root)
    return bool(re.match(rf"</{name}\s*>|<{name}(?:\s[^<>]*)?/>", last_tag))


def _unpacked(text: str) -> Iterator[MarcRecord | RecordWarning | DamageError]:
    if _CONTENT.search(text):
        yield from _in_chunk(text)
    elif _PACKED.search(text):  # SRU's recordPacking=string
        for _, inner in split_records(io.StringIO(html.unescape(text)), _START):
            if _CONTENT.search(inner):
                yield from _in_chunk(inner)
    elif withdrawn := _WITHDRAWN.search(text):
        message = Message(
            "The repository has deleted {record}; its record, if loaded, stays.",
            record=withdrawn[1],
        )
        yield RecordWarning("withdrawn-record", message)


def _in_chunk(text: str) -> Iterator[MarcRecord | DamageError]:
    end = _END.search(text)
    stop = end.end() if end else len(text)
    try:
        check_size(stop)
        if not end:
            raise DamageError(Message("it has no closing </record> tag"))
        yield _parse(text[:stop])
    except DamageError as error:
        yield error
    if _CONTENT.search(text, stop):
        yield DamageError(Message("it has no opening <record> tag"))


def _parse(text: str) -> MarcRecord:
    text, strays = _STRAY.subn("", text)
    handler = _RecordHandler()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = handler.start
    parser.EndElementHandler = handler.end
    parser.CharacterDataHandler = handler.text.append
    if not _START.match(text):
        raise DamageError(Message("it has no opening <record> tag"))
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise DamageError(
            Message(
                "its XML is broken on its line {line} ({cause})",
                line=error.lineno,
                cause=quoted(cause),
            )
        ) from None
    record = MarcRecord(handler.leader, handler.fields)
    if strays:
        record.warnings = (
            RecordWarning("control-characters", Message("Stray control characters were dropped.")),
        )
    return record


class _RecordHandler:
    def __init__(self) -> None:
        self.leader = BLANK_LEADER
        self.fields: list[MarcField] = []
        self.text: list[str] = []
        self._subfields: list[str] = []
        self._open: list[dict[str, str]] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._open.append(attributes)
        if len(self._open) > MAX_DEPTH:
            raise DamageError(
                Message("its elements nest deeper than the limit of {limit}", limit=MAX_DEPTH)
            )
        if "code" in attributes or "tag" in attributes or name.lower().endswith("leader"):
            self.text.clear()

    def end(self, name: str) -> None:
        attributes = self._open.pop()
        match name.rpartition(":")[2].lower():
            case "subfield":
                code = attributes.get("code", "")[:1] or " "
                self._subfields.append(DELIMITER + code + "".join(self.text))
            case "datafield":
                indicators = [attributes.get(key, "")[:1] or " " for key in ("ind1", "ind2")]
                self._add(attributes, "".join(indicators + self._subfields))
            case "controlfield":
                self._add(attributes, "".join(self.text))
            case "leader":
                self.leader = as_leader("".join(self.text))

    def _add(self, attributes: dict[str, str], content: str) -> None:
        self.fields.append((as_tag(attributes.get("tag", "")), content))
        self._subfields.clear()
