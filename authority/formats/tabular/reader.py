"""From a flat record to a concept."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from msgspec.structs import replace

from analyzers.clc.notation import is_clc
from analyzers.folding import HANZI
from analyzers.messages import Message, coded, joined
from authority.formats.tabular import fields
from authority.formats.tabular.fields import FlatRecord
from authority.model import (
    CLC,
    Attribute,
    ClassNumber,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Link,
    Note,
    Relation,
    Role,
    Status,
    looks_chinese,
)
from authority.records import Finding, Item, Origin, Original, Record

LinkFactory = Callable[[Relation, str, str], Link | None]
"""Makes a link from its relation, its kind, and the value that names its target."""

_NUMBER_BEFORE_HANZI = re.compile(f"[^{HANZI}]*(?=[{HANZI}])")
_TARGET = re.compile(r"(?:(.*) )?<(?:([\w.-]*)#(.*)|([a-z][\w+.-]*:[^\s<>]+))>", re.DOTALL)
_URI = re.compile(r"(?:https?://|urn:)\S+")
_SCRIPT = re.compile("[A-Za-z]{4}")
_PLUS = re.compile(r"\s[+＋]\s|(?<=[^\x00-\x7f])[+＋](?=[^\x00-\x7f])")
# Several English names share one property, with no space after the comma; `1,2-diol` is one.
_BETWEEN_ENGLISH_NAMES = re.compile(
    r"(?<=[A-Za-z.)]{2})[,，](?=[A-Za-z]{2})(?![^()]{0,100}\))|[;；]"
)
_NOT_PARTS = fields.SINGLE.union(fields.LABELS)
_ROLE_ORDER = (Role.PREFERRED, Role.TRANSLATION, Role.VARIANT, Role.HIDDEN)
_TRUE = frozenset({"true", "yes", "y", "1", "是"})

_T = TypeVar("_T")


def clean(text: str) -> str:
    """Trimmed, in NFC, and without the NULs that fixed-width exports pad with."""
    return unicodedata.normalize("NFC", text.replace("\0", "").strip())


def language_of(text: str) -> str:
    """The language of a label whose field names none: these formats are Chinese by default."""
    return "zh" if looks_chinese(text) else ""


def english_names(text: str) -> list[str]:
    return [name.strip() for name in _BETWEEN_ENGLISH_NAMES.split(text) if name.strip()]


def scheme_named(name: str, default: str) -> str:
    """A `scheme` field's scheme. One that starts with a hyphen is a part of the default."""
    if not name:
        return default
    name = re.sub(r"[^\w.-]+", "-", name)
    if name.startswith("-"):
        return default + name
    return name


def first(flat_record: FlatRecord, field: str) -> str:
    values = flat_record.get(field)
    return values[0] if values else ""


def text_link(relation: Relation, kind: str, value: str, default_scheme: str) -> Link:
    """Reads `heading`, `heading <#id>`, `heading <scheme#id>`, `heading <uri>` or a URI."""
    if value.endswith(">") and (found := _TARGET.fullmatch(value)):
        label, scheme, local_id, uri = found.groups("")
        if scheme == ".":
            scheme = default_scheme
        elif scheme:
            scheme = scheme_named(scheme, default_scheme)
        local_id = local_id.replace("%3C", "<").replace("%25", "%")
        return Link(relation, id=local_id, uri=uri, label=label, scheme=scheme, kind=kind)
    if _URI.fullmatch(value):
        return Link(relation, uri=value, kind=kind)
    return Link(relation, label=value, kind=kind)


def record_items(
    flat_record: FlatRecord,
    *,
    scheme: str,
    make_link: LinkFactory,
    origin: Origin,
    original: Original,
) -> Iterator[Item]:
    """The record for a flat record that has a `term` or an `id`, then what was wrong with it."""
    problems: list[str] = []
    parts = _Parts(make_link)
    for field, values in flat_record.items():
        if values and field not in _NOT_PARTS:
            parts.add(field, values)
    default_status = Status.DEPRECATED if flat_record.get("use") else Status.ESTABLISHED
    concept = Concept(
        scheme=scheme,
        local_id=first(flat_record, "id") or first(flat_record, "term"),
        labels=_labels(flat_record),
        type=_coded(
            flat_record, "type", fields.TYPES, default=ConceptType.TOPIC, problems=problems
        ),
        status=_coded(
            flat_record, "status", fields.STATUSES, default=default_status, problems=problems
        ),
        uri=first(flat_record, "uri"),
        notation=first(flat_record, "notation"),
        top=first(flat_record, "top").lower() in _TRUE,
        links=tuple(dict.fromkeys(parts.links)),
        classes=tuple(dict.fromkeys(parts.classes)),
        notes=tuple(parts.notes),
        sources=tuple(dict.fromkeys(flat_record.get("sources", ()))),
        identifiers=tuple(parts.identifiers),
        attributes=tuple(parts.attributes),
    )
    yield Record(concept, origin, original)
    for problem in problems:
        yield Finding("unknown-value", problem, record=concept.id, origin=origin)


def _coded(
    flat_record: FlatRecord, field: str, codes: Mapping[str, _T], default: _T, problems: list[str]
) -> _T:
    value = first(flat_record, field)
    if value and value.lower() not in codes:
        known = joined(coded(field, str(code)) for code in dict.fromkeys(codes.values()))
        problems.append(
            Message(
                "The {field} {value!r} is read as {default}. The known ones: {known}.",
                field=coded("field", field),
                value=value,
                default=coded(field, str(default)),
                known=known,
            )
        )
    return codes.get(value.lower(), default)


def _labels(flat_record: FlatRecord) -> tuple[Label, ...]:
    labels = []
    for field, values in flat_record.items():
        if field in fields.SINGLE or field == "aliases":
            continue
        name, _, tag = field.partition("@")
        if name in fields.LABELS:
            if name == "english" and not tag:
                tag = "en"
            labels += [_label(text, fields.LABELS[name], tag) for text in values]
    labels.sort(key=lambda label: _ROLE_ORDER.index(label.role))
    if heading := first(flat_record, "term"):
        # A field such as `term@en` may repeat the heading, to give its language.
        preferred = (label for label in labels if label.role is Role.PREFERRED)
        repeats = (label for label in preferred if label.text == heading)
        main = next(repeats, None) or _label(heading, Role.PREFERRED)
        others = [label for label in labels if label != main]
        labels = [replace(main, reading=first(flat_record, "pinyin")), *others]
    if aliases := flat_record.get("aliases"):
        known = {label.text for label in labels}
        labels += [_label(text, Role.VARIANT) for text in aliases if text not in known]
    return tuple(dict.fromkeys(labels))


def _label(text: str, role: Role, tag: str = "") -> Label:
    if not tag:
        return Label(text, role, language_of(text))
    lang, *subtags = tag.split("-")
    script = ""
    if subtags and _SCRIPT.fullmatch(subtags[0]):
        script = subtags.pop(0).title()
    if lang == "und":
        return Label(text, role, script=script)
    return Label(text, role, "-".join([lang.lower(), *subtags]), script)


class _Parts:
    """Gathers the repeatable parts of a concept."""

    def __init__(self, make_link: LinkFactory) -> None:
        self._make_link = make_link
        self.links: list[Link] = []
        self.classes: list[ClassNumber] = []
        self.notes: list[Note] = []
        self.identifiers: list[Identifier] = []
        self.attributes: list[Attribute] = []

    def add(self, field: str, values: list[str]) -> None:
        name, _, kind = field.partition(":")
        if field in fields.LINKS:
            self._link(*fields.LINKS[field], values)
        elif field == "use":
            for value in values:
                terms = combined_terms(value)
                self._link(Relation.COMPONENT if len(terms) > 1 else Relation.SUCCESSOR, "", terms)
        elif name == "categories":
            for value in values:
                self._classify(value, kind)
        elif fields.is_note_field(field):
            name, _, lang = field.partition("@")
            kind = fields.NOTES.get(name) or name.removeprefix("note:")
            self.notes += [Note(text, kind, lang) for text in values]
        elif name == "identifier":
            self.identifiers += [Identifier(kind, value) for value in values]
        elif name == "attribute" or field in fields.ATTRIBUTES:
            self.attributes += [Attribute(kind or name, value) for value in values]

    def _link(self, relation: Relation, kind: str, values: list[str]) -> None:
        self.links += filter(None, (self._make_link(relation, kind, value) for value in values))

    def _classify(self, value: str, qualifier: str) -> None:
        """Reads `TP18`, `TP18 人工智能理论` or `I3 .. I7`, for `categories:<system>:<kind>`."""
        system, _, kind = qualifier.partition(":")
        number, _, end = value.partition(" .. ")
        if not qualifier:
            number = number_and_caption(number)[0]
        if qualifier or is_clc(number) or re.search("[0-9]", number):
            self.classes.append(ClassNumber(number, system or CLC, kind or "main", end))
        else:
            self.attributes.append(Attribute("category", value))


def combined_terms(value: str) -> list[str]:
    """The terms of `A + B`. A plus counts between spaces or between hanzi, and so not in C++."""
    return [term.strip() for term in _PLUS.split(value) if term.strip()]


def number_and_caption(text: str) -> tuple[str, str]:
    """Splits `TP18 人工智能理论`, also where the space is left out."""
    number, _, caption = re.sub(r"\s+", " ", text).partition(" ")
    unspaced = _NUMBER_BEFORE_HANZI.match(number)
    if unspaced and re.search("[0-9]", unspaced[0]):
        return unspaced[0], text[unspaced.end() :]
    return number, caption
