"""From a classification record, in MARC 21's format or UNIMARC's (CLCMARC), to a class."""

import string
from typing import NamedTuple

from analyzers.clc.notation import AUXILIARY_TABLES, is_clc, normalize, span
from analyzers.folding import has_hanzi
from analyzers.messages import Message
from authority.formats import schedule
from authority.formats.marc import codes
from authority.formats.marc.record import DamageError, Flavour, MarcRecord, subfields, value, values
from authority.model import (
    CLC,
    SUBDIVISION_SEPARATOR,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Link,
    Note,
    Relation,
    Role,
    Scheme,
    Status,
)


class _Tags(NamedTuple):
    system: str
    number: str
    tracing: str
    index_terms: tuple[str, ...]
    notes: dict[str, str]


_TAGS = {
    Flavour.MARC21: _Tags(
        system="084",
        number="153",
        tracing="553",
        index_terms=("700", "710", "711", "730", "748", "750", "751", "753", "754"),
        notes={
            "253": "see", "353": "see-also", "680": "scope", "683": "class-guide",
            "684": "class-guide", "685": "history", "761": "subdivide",
        },
    ),
    Flavour.CNMARC: _Tags(
        system="184",
        number="250",
        tracing="553",
        index_terms=("700", "710", "720", "730", "750", "751", "753", "754"),
        notes={
            "300": "general", "305": "see-also", "310": "see", "330": "scope",
            "353": "class-guide", "661": "subdivide",
        },
    ),
}  # fmt: skip
_MARKS = {str(number): mark for number, mark in enumerate(AUXILIARY_TABLES, 1)}
_INVALID = ("d", "e")
"""MARC 21's 008/08: a number that is wholly invalid, or obsolete."""


class ClassRecord(NamedTuple):
    concept: Concept
    scheme: Scheme
    parent_caption: str
    """The last of the captions above it, by which a record without a parent's number names it."""


class _Number(NamedTuple):
    table: str
    text: str


def read_class(record: MarcRecord, flavour: Flavour, own_scheme: str) -> ClassRecord:
    """Raises `DamageError` for a record that has no place."""
    tags = _TAGS[flavour]
    heading, system = record.first(tags.number), record.first(tags.system)
    number = _number(heading, "a", "c")
    if not number.text:
        raise DamageError(
            Message("it is a classification record with no number in {tag} $a", tag=tags.number)
        )
    in_clc = _is_clc(system, own_scheme)
    scheme, local_id = _place(number, in_clc, own_scheme)
    caption = value(heading, "j")
    lang = codes.language_tag(value(system, "e") or value(record.first("040"), "b"))
    if not lang and has_hanzi(caption):
        lang = "zh"
    notation = number.text if in_clc else local_id
    labels = [Label(caption or notation, lang=lang)]
    links = []
    parent = _number(heading, "e", "f")
    if parent.text and flavour is Flavour.MARC21:
        links.append((Relation.BROADER, parent))
    notes = []
    for tag, content in record.fields:
        if tag in tags.index_terms and (term := _index_term(content)) and term != caption:
            labels.append(Label(term, Role.VARIANT, lang))
        elif tag in tags.notes and (text := _note_text(content)):
            notes.append(Note(text, tags.notes[tag]))
        elif tag == tags.tracing and (target := _number(content, "a", "c")).text:
            links.append((_relation(content), target))
    is_invalid = flavour is Flavour.MARC21 and record.first("008")[8:9] in _INVALID
    is_deprecated = record.leader[5] == "d" or is_invalid
    control_number = record.first("001").strip()
    concept = Concept(
        scheme=scheme,
        local_id=local_id,
        labels=tuple(dict.fromkeys(labels)),
        type=ConceptType.CLASS,
        status=Status.DEPRECATED if is_deprecated else Status.ESTABLISHED,
        notation=notation,
        links=_links(links, scheme, in_clc, own_scheme),
        notes=tuple(dict.fromkeys(notes)),
        identifiers=(Identifier("system", control_number),) if control_number else (),
    )
    described = schedule.SCHEMES.get(scheme) or Scheme(
        scheme, value(system, "b"), kind="classification"
    )
    return ClassRecord(concept, described, "".join(values(heading, "hk")[-1:]))


def _is_clc(system: str, own_scheme: str) -> bool:
    """By the code or the title that the record gives, or else by the user's word."""
    names = values(system, "ab")
    if any(map(schedule.NAMES_CLC.search, names)):
        return True
    if names and own_scheme == CLC:
        raise DamageError(
            Message(
                "it is a class of {name!r}, not of the CLC (give another --scheme)",
                name=names[0][:40],
            )
        )
    return own_scheme == CLC


def _number(content: str, first: str, last: str) -> _Number:
    """The last number or span in these subfields, with the table that `$z` names before it."""
    table = ""
    found = _Number("", "")
    in_add_table = False
    for code, text in subfields(content):
        if code == "z":
            table = text
        elif code == "y":  # What follows is added to the number so far.
            in_add_table = bool(found.text)
        elif code == first and in_add_table:
            found, in_add_table = _Number(found.table, f"{found.text}:{text}"), False
        elif code == first:
            found, table = _Number(table, text), ""
        elif code == last and found.text:
            found = _Number(found.table, f"{found.text}/{text}")
        elif code in "ae":  # Another number, whose table this was.
            table = ""
    return found


def _place(number: _Number, in_clc: bool, own_scheme: str) -> tuple[str, str]:
    """The scheme and the local ID. Tables reuse numbers, so theirs are marked: `T6--98`, `②1`."""
    if not in_clc:
        return own_scheme, f"T{number.table}--{number.text}" if number.table else number.text
    if number.table:
        table = number.table.lower().removeprefix("fb")
        return schedule.TABLES, schedule.class_id(number.text, _MARKS.get(table, table))
    plain = normalize(number.text)
    if plain[:1] in AUXILIARY_TABLES:
        return schedule.TABLES, plain
    if not is_clc(plain.partition("/")[0]):
        raise DamageError(Message("{text!r} is not a number of the CLC", text=number.text[:40]))
    if (ends := span(plain)) and plain == "/".join(ends):  # The schedule prints I3/I7 as I3/7.
        plain = _short_span(*ends)
    return CLC, plain


def _short_span(first: str, last: str) -> str:
    """The last number is given from its last point or hyphen, or else without its letters."""
    cut = max(last.rfind("."), last.rfind("-"))
    for end in (last[max(cut, 0) :], last.lstrip(string.ascii_uppercase)):
        if end != last and span(f"{first}/{end}") == (first, last):
            return f"{first}/{end}"
    return f"{first}/{last}"


def _links(
    stated: list[tuple[Relation, _Number]], scheme: str, in_clc: bool, own_scheme: str
) -> tuple[Link, ...]:
    links = []
    for relation, number in stated:
        try:
            target_scheme, target = _place(number, in_clc, own_scheme)
        except DamageError:  # The original keeps it.
            continue
        other_scheme = "" if target_scheme == scheme else target_scheme
        links.append(Link(relation, target, scheme=other_scheme))
    return tuple(dict.fromkeys(links))


def _relation(tracing: str) -> Relation:
    code = (value(tracing, "w") or value(tracing, "5"))[:2]
    if "g" in code:
        return Relation.BROADER
    return Relation.NARROWER if "h" in code else Relation.RELATED


def _index_term(content: str) -> str:
    main = " ".join(values(content, "abcdt"))
    return SUBDIVISION_SEPARATOR.join([main, *values(content, "jvxyz")]) if main else ""


def _note_text(content: str) -> str:
    """Words and numbers alternate in the subfields. `$c` ends a span, and `$z` names a table."""
    pieces = []
    joiner = ""
    for code, text in subfields(content):
        if code == "z":
            pieces.append(f"{joiner}T{text}--")
            joiner = ""
        elif code.isalpha() and code != "y":
            pieces.append(f"/{text}" if code == "c" else joiner + text)
            joiner = " "
    return "".join(pieces)
