"""The subject and class fields of one book, with each part checked against the authorities."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial

from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.messages import Message
from authority.errors import RequestError
from authority.formats.marc.house_style import DEFAULT_STYLE, HouseStyle
from authority.formats.marc.record import Flavour
from authority.formats.marc.subject_fields import (
    SUBDIVISION_CODES,
    SUBDIVISION_ONLY,
    class_field,
    heading_field,
    restriction,
)
from authority.model import GROUPINGS, ClassNumber, Concept, ConceptType, Label, Part, Status
from engines.payloads import FullRecord
from search_api.core.hits import Hit
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADING_LENGTH
from search_api.core.parameters import Values, check_text, several
from search_api.graph.schedule import explain_numbers
from search_api.matching.number_words import is_table_entry, table_entries_in
from search_api.operations.concepts import pinyin_of
from search_api.operations.resolve import HeadingStatus, Resolution, resolve

MAX_FIELDS = 20
MAX_SUBDIVISIONS = 10
HEADING = "a"
TERM_TYPES = tuple(str(type_) for type_ in ConceptType if type_ not in GROUPINGS)

_KINDS = {code: kind for kind, code in SUBDIVISION_CODES[Flavour.CNMARC].items()}
_SUBDIVISION = re.compile(r"\$([xyzj])")
_YEARS = re.compile(r"前?[0-9]{1,4}(?:[-~～—]前?[0-9]{0,4})?|[0-9]{1,2}世纪")
_IN_USE = (HeadingStatus.AUTHORIZED, HeadingStatus.VARIANT)

Element = tuple[str, str]
"""A CNMARC subfield code, and a heading or an ID."""


@dataclass(frozen=True, slots=True)
class CheckedElement:
    code: str
    """`a` for the heading, or CNMARC's `x`, `y`, `z` or `j`."""
    given: str
    text: str
    """What goes into the field: the authorised form, if there is one."""
    status: str
    """That of `/resolve`; or `table` for an entry of the CLC's auxiliary tables, `date` for
    years, `not-a-subject`, or `subdivision-only` for one that is used as the heading."""
    id: str
    alternatives: tuple[Hit, ...]
    """What replaces a deprecated heading, or what an ambiguous or unknown one may mean."""


@dataclass(frozen=True, slots=True)
class CheckedSubject:
    elements: tuple[CheckedElement, ...]
    field: str
    """Empty if the heading may not be used."""


@dataclass(frozen=True, slots=True)
class BookFields:
    subjects: tuple[CheckedSubject, ...]
    classes: tuple[ClassNumberExplanation, ...]
    fields: tuple[str, ...]
    """All the lines to copy, in order of their tags."""


def split_subject(subject: str) -> list[Element]:
    """`经济史$y中国` → a 经济史, y 中国."""
    pieces = [HEADING, *_SUBDIVISION.split(subject.strip().removeprefix("$a"))]
    elements = zip(pieces[::2], map(str.strip, pieces[1::2]), strict=True)
    return [(code, text) for code, text in elements if text or code == HEADING]


def join_subject(elements: Iterable[Element]) -> str:
    return "".join(text if code == HEADING else f"${code}{text}" for code, text in elements)


def book_fields(
    index: Index, subject: Values = (), number: Values = (), *, style: HouseStyle = DEFAULT_STYLE
) -> BookFields:
    """Each subject is a heading or an ID, then its subdivisions: `经济史$y中国$z明代`."""
    subjects = [split_subject(text) for text in _checked("subject", subject)]
    for elements in subjects:
        if len(elements) > MAX_SUBDIVISIONS + 1 or not elements[0][1]:
            raise RequestError(
                Message(
                    "A subject needs a heading, and may have up to {limit} subdivisions.",
                    limit=MAX_SUBDIVISIONS,
                )
            )
    texts = list(dict.fromkeys(text for elements in subjects for _, text in elements))
    resolved = dict(zip(texts, resolve(index, texts, type=TERM_TYPES).items, strict=True))
    records = index.records(resolution.id for resolution in resolved.values() if resolution.id)
    checked = []
    for elements in subjects:
        parts = [_check(index, code, resolved[text], records) for code, text in elements]
        checked.append(CheckedSubject(tuple(parts), _field(index, parts, records, style)))
    numbers = _checked("number", number)
    explained = explain_numbers(index, numbers)
    classes = tuple(explained[text] for text in numbers)
    lines = [subject.field for subject in checked]
    lines += [class_field(ClassNumber(found.number), style) for found in classes if found.usable]
    fields = sorted(dict.fromkeys(filter(None, lines)), key=lambda line: line[:3])
    return BookFields(tuple(checked), classes, tuple(fields))


def subdivisions_in(index: Index, title: str) -> list[Element]:
    """The places and periods that a title names."""
    codes = SUBDIVISION_CODES[Flavour.CNMARC]
    return [(codes[kind], name) for kind, name in table_entries_in(index, title)]


def _checked(name: str, values: Values) -> list[str]:
    texts = [check_text(name, text, MAX_HEADING_LENGTH) for text in several(name, values)]
    if len(texts) > MAX_FIELDS:
        raise RequestError(
            Message(
                "There are {count} values of {name}; give at most {limit}.",
                count=len(texts),
                name=name,
                limit=MAX_FIELDS,
            )
        )
    return [text for text in texts if text]


def _check(
    index: Index, code: str, resolution: Resolution, records: Mapping[str, FullRecord]
) -> CheckedElement:
    given = resolution.heading
    text, status = given, str(resolution.status)
    alternatives = resolution.use or resolution.candidates
    if record := records.get(resolution.id):
        text, alternatives = record.concept.heading, resolution.use
        limit = restriction(record.concept, record.original)
        if (
            resolution.status in _IN_USE
            and limit
            and (code == HEADING or limit != SUBDIVISION_ONLY)
        ):
            status = limit
    elif resolution.status in _IN_USE:  # A heading that is itself subdivided, part by part.
        text, alternatives = resolution.preferred or given, ()
    elif code == "z" and _YEARS.fullmatch(given):
        status, alternatives = "date", ()
    elif code != HEADING and is_table_entry(index, _KINDS[code], given):
        status, alternatives = "table", ()
    return CheckedElement(
        code=code,
        given=given,
        text=text,
        status=status,
        id=resolution.id,
        alternatives=alternatives,
    )


def _field(
    index: Index,
    elements: list[CheckedElement],
    records: Mapping[str, FullRecord],
    style: HouseStyle,
) -> str:
    heading, *subdivisions = elements
    if heading.status not in (*_IN_USE, HeadingStatus.UNKNOWN, HeadingStatus.AMBIGUOUS):
        return ""
    unrecorded = Concept("", heading.text, (Label(heading.text),), status=Status.REFERENCED)
    record = records.get(heading.id, FullRecord(unrecorded))
    return heading_field(
        record.concept,
        record.original,
        style=style,
        subdivisions=[Part(_KINDS[element.code], element.text) for element in subdivisions],
        pinyin=partial(pinyin_of, index, record.concept),
    )
