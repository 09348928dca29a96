"""From concepts to flat records, for the formats that link by heading."""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

import msgspec

from analyzers.clc.notation import is_clc
from analyzers.folding import fold
from analyzers.messages import Message
from authority.formats import schedule
from authority.formats.base import Export
from authority.formats.tabular import fields
from authority.formats.tabular.fields import FlatRecord
from authority.formats.tabular.reader import language_of, text_link
from authority.model import CLC, ClassNumber, Concept, Label, Link, Role, Status, heading_label

_LINK_FIELDS = {meaning: field for field, meaning in fields.LINKS.items()}
_NOTE_FIELDS = {kind: field for field, kind in fields.NOTES.items()}
_LABEL_FIELDS = {
    Role.PREFERRED: "term",
    Role.VARIANT: "synonyms",
    Role.TRANSLATION: "translations",
    Role.HIDDEN: "hidden",
}


@contextmanager
def flat_record_builder(export: Export) -> Iterator["FlatRecordBuilder"]:
    with tempfile.TemporaryFile() as spool:
        yield FlatRecordBuilder(export, spool)


class FlatRecordBuilder:
    """Sees every record first, since a heading can name a target only if none is like it."""

    def __init__(self, export: Export, spool: IO[bytes]) -> None:
        self._spool = spool
        self._losses = export.losses
        self._owners: dict[str, str | None] = {}
        self._schemes: set[str] = set()
        for record in export.records:
            concept = record.concept
            for label in concept.labels:
                key = f"{concept.scheme}:{fold(label.text)}"
                if label.role is Role.PREFERRED:
                    shared = self._owners.get(key, concept.local_id) != concept.local_id
                    self._owners[key] = None if shared else concept.local_id
            if concept.status is not Status.REFERENCED:
                self._schemes.add(concept.scheme)
                spool.write(msgspec.json.encode(concept) + b"\n")
                _count_losses(concept, export.losses)
                if record.original:
                    lost = Message("original records, of which only the model's fields are kept")
                    export.losses[lost] += 1
        parts = {scheme.id for scheme in export.schemes if scheme.part_of in self._schemes}
        wholes = self._schemes - parts - schedule.SCHEMES.keys()
        self._main = wholes.pop() if len(wholes) == 1 else None
        for scheme in export.schemes:
            if scheme.uri or scheme.description or scheme.metadata:
                export.losses[Message("descriptions of schemes")] += 1

    def concepts(self) -> Iterator[Concept]:
        """Those that have a record. The others come back from the links to them."""
        self._spool.seek(0)
        return map(msgspec.json.Decoder(Concept).decode, self._spool)

    def flat_record(
        self, concept: Concept, link_text: Callable[[Concept, Link], str]
    ) -> FlatRecord:
        heading = heading_label(concept.labels)
        single = {
            "id": concept.local_id if concept.local_id != concept.heading else "",
            "scheme": self._relative(concept.scheme),
            "term": concept.heading,
            "pinyin": heading.reading if heading else "",
            "type": concept.type.value,
            "status": concept.status.value if concept.status is not Status.ESTABLISHED else "",
            "top": "true" if concept.top else "",
            "notation": concept.notation,
            "uri": concept.uri,
        }
        flat_record = {field: [value] for field, value in single.items() if value}
        for field, value in _values(concept, heading):
            flat_record.setdefault(field, []).append(value)
        for link in concept.links:
            flat_record.setdefault(_link_field(link), []).append(link_text(concept, link))
        return flat_record

    def link_text(self, concept: Concept, link: Link) -> str:
        """The target's heading, followed by its ID only where the heading would not do."""
        scheme = link.scheme or concept.scheme
        owner = self._owners.get(f"{scheme}:{fold(link.label)}")
        suffices = owner == link.id or not (link.id or link.uri)
        plain = text_link(link.relation, "", link.label, scheme).label == link.label
        if link.label and scheme == concept.scheme and suffices and plain:
            return link.label
        return self.exact_link_text(concept, link)

    def exact_link_text(self, concept: Concept, link: Link) -> str:
        scheme = link.scheme or concept.scheme
        if link.uri and not (link.id and scheme in self._schemes):
            return f"{link.label} <{link.uri}>".lstrip()
        named = "" if scheme == concept.scheme else self._relative(scheme) or "."
        local_id = link.id.replace("%", "%25").replace("<", "%3C")
        return f"{link.label} <{named}#{local_id}>".lstrip()

    def _relative(self, scheme: str) -> str:
        """Leaves out the name of a lone vocabulary, so that it can be loaded under another."""
        if self._main and (scheme == self._main or scheme.startswith(f"{self._main}-")):
            return scheme.removeprefix(self._main)
        return scheme


def _values(concept: Concept, heading: Label | None) -> Iterator[tuple[str, str]]:
    for label in concept.labels:
        field = _label_field(label, label is heading)
        if field != "term":
            yield field, label.text
    yield from map(_class_value, concept.classes)
    for note in concept.notes:
        field = _NOTE_FIELDS.get(note.kind, f"note:{note.kind}")
        if note.lang:
            field += f"@{note.lang}"
        yield field, note.text
    for attribute in concept.attributes:
        field = attribute.name
        if field not in fields.ATTRIBUTES:
            field = f"attribute:{field}"
        yield field, attribute.value
    for source in concept.sources:
        yield "sources", source
    for identifier in concept.identifiers:
        yield f"identifier:{identifier.kind}", identifier.value


def _label_field(label: Label, is_heading: bool) -> str:
    field = _LABEL_FIELDS[label.role]
    lang, _, region = label.lang.partition("-")
    tag = "-".join(filter(None, (lang or (label.script and "und"), label.script, region)))
    if field == "translations" and tag == "en":
        return "english"
    if field == "term" and not is_heading:
        return f"term@{tag or 'und'}"
    if tag in ("", language_of(label.text)):
        return field
    return f"{field}@{tag}"


def _link_field(link: Link) -> str:
    return _LINK_FIELDS.get((link.relation, link.kind)) or _LINK_FIELDS[link.relation, ""]


def _class_value(number: ClassNumber) -> tuple[str, str]:
    value = number.notation
    if number.end:
        value += f" .. {number.end}"
    if number.kind != "main":
        return f"categories:{number.system}:{number.kind}", value
    if number.system == CLC and is_clc(number.notation) and " " not in number.notation:
        return "categories", value
    return f"categories:{number.system}", value


def _count_losses(concept: Concept, losses: Counter[str]) -> None:
    heading = heading_label(concept.labels)
    for label in concept.labels:
        if label.reading and label is not heading:
            losses[Message("readings of labels other than the heading")] += 1
    for label in concept.labels:
        if label.kind:
            losses[Message("kinds of labels, such as pen name")] += 1
        if label.parts:
            losses[Message("divisions of headings into their parts")] += 1
    for link in concept.links:
        if (link.relation, link.kind) not in _LINK_FIELDS:
            losses[Message("finer kinds of links")] += 1
