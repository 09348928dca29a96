"""Collects a concept's labels, links and notes while a MARC record's fields are read."""

import re
from collections.abc import Iterable
from typing import TypeVar

from msgspec.structs import replace

from analyzers.folding import fold, has_hanzi
from analyzers.messages import Message
from authority.formats.marc import codes, romanisation
from authority.formats.marc.record import RecordWarning
from authority.model import (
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
)

_T = TypeVar("_T")

_SECOND_HEADING = RecordWarning(
    "several-headings", Message("Headings after the first were read as variants.")
)
_SUBFIELD_A = re.compile("\x1fa[^\x1f]*")
_SCRIPT_CODE_AS_A = re.compile("\x1fa7([a-z]{2}(?:[01][a-z]{3}[01][a-z])?)(?=\x1f)")
"""`$a7ba` for `$7ba`: a slip that the CNMARC standard's own examples make."""
_EAST_ASIAN = ("zh", "ja", "ko")
_NON_LATIN = re.compile("[\u0370-\u1dff\u2e80-\ud7ff\uf900-\ufdff\U00020000-\U0003ffff]")


def implied_language(text: str, heading: str, cataloguing: str) -> str:
    """The language of cataloguing, unless a label's script shows that it is not the label's.

    `heading` is empty for the heading itself.
    """
    if cataloguing in _EAST_ASIAN:
        if heading and not _NON_LATIN.search(text):
            return ""
        return cataloguing
    if text.isascii() and heading.isascii():
        return cataloguing
    other_script = bool(_NON_LATIN.search(text)) != bool(_NON_LATIN.search(heading))
    if has_hanzi(text) or (heading and other_script):
        return ""
    return cataloguing


class ConceptBuilder:
    __slots__ = (
        "_mentions",
        "_parallel_fields",
        "attributes",
        "classes",
        "heading",
        "identifiers",
        "labels",
        "language",
        "links",
        "notes",
        "sources",
        "status",
        "system",
        "type",
        "uri",
        "warnings",
    )  # fmt: skip

    def __init__(self) -> None:
        self.type = ConceptType.TOPIC
        self.status = Status.ESTABLISHED
        self.heading = ""
        self.uri = ""
        self.language = ""
        """The language of cataloguing."""
        self.system = ""
        """The code by which the record's links would name its own file."""
        self.labels: list[Label] = []
        self.links: list[Link] = []
        self.notes: list[Note] = []
        self.classes: list[ClassNumber] = []
        self.sources: list[str] = []
        self.identifiers: list[Identifier] = []
        self.attributes: list[Attribute] = []
        self.warnings: list[RecordWarning] = []
        self._mentions: list[Link] = []
        self._parallel_fields: dict[str, int] = {}

    def add_label(
        self,
        label: Label,
        *,
        pair: str = "",
        find_parallel: bool = True,
        keep: bool = False,
        linked: bool = False,
    ) -> None:
        """Adds a label, or makes it the reading of the last one that had the same `pair`.

        With `keep`, the romanised form is a heading in its own right, and stays a label too.
        """
        index = self._parallel_fields.get(pair)
        if find_parallel and index is not None:
            parallel = self.labels[index]
            if reading := _reading(label, parallel, linked):
                self.labels[index] = self._with_reading(parallel, reading)
                if not keep:
                    return
            elif reading := _reading(parallel, label, linked):
                label = self._with_reading(label, reading)
                if not keep:
                    self.labels[index] = replace(label, kind=label.kind or parallel.kind)
                    return
            elif not keep and _repeats(label, parallel):
                return
        if pair:
            self._parallel_fields[pair] = len(self.labels)
        self.labels.append(label)

    def add_reading(self, pair: str, pinyin: str) -> bool:
        """Gives the label of this `pair` its reading, if that is plainly what `pinyin` is."""
        index = self._parallel_fields.get(pair)
        if index is None:
            return False
        label = self.labels[index]
        if (
            label.reading
            or label.lang != "zh"
            or not romanisation.is_plain_reading(pinyin, label.text)
        ):
            return False
        self.labels[index] = replace(label, reading=pinyin)
        return True

    def language_of(self, text: str, stated: str) -> str:
        """A label's language, given the code that its field states, if any."""
        if not stated.isalpha():
            return implied_language(text, self.heading, self.language)
        lang = codes.language_tag(stated)
        # A foreign catalogue calls its romanisations Chinese; they are not what to show for it.
        if lang == "zh" and self.language not in ("zh", "") and not has_hanzi(text):
            return self.language
        return lang

    def is_foreign(self, lang: str) -> bool:
        """Whether a label in this language translates the heading."""
        if self.labels:
            return lang != self.labels[0].lang
        return lang != self.language

    def demoted(self, label: Label) -> Label:
        """Makes a second heading a variant, with a warning."""
        self.warnings.append(_SECOND_HEADING)
        return replace(label, role=Role.VARIANT)

    def without_repeated_a(self, tag: str, content: str) -> str:
        """An access point less any repeated `$a`. Each embedded field (`$1`) has its own."""
        if content.count("\x1fa") < 2 or "\x1f1" in content.partition("\x1fa")[0]:
            return content
        message = Message(
            "Field {tag} repeats $a, which is not repeatable; only one was read.", tag=tag
        )
        self.warnings.append(RecordWarning("repeated-subfield", message))
        content = _SCRIPT_CODE_AS_A.sub("\x1f7\\1", content, count=1)
        first = _SUBFIELD_A.search(content)
        assert first, "one of two was replaced at most"
        return content[: first.end()] + _SUBFIELD_A.sub("", content[first.end() :])

    def _with_reading(self, label: Label, reading: str) -> Label:
        if self.language and not label.lang:
            label = replace(label, lang="zh")
        return replace(label, reading=reading)

    def mention(self, relation: Relation, headings: Iterable[str]) -> None:
        """Links named in a note. They give way to a tracing of the same heading."""
        self._mentions += [Link(relation, label=heading) for heading in headings if heading]

    def add_attributes(self, name: str, found: Iterable[str]) -> None:
        self.attributes += [Attribute(name, text) for text in found if text]

    def concept(self, scheme: str, local_id: str) -> Concept:
        if self._mentions:
            self._merge_mentions()
        return Concept(
            scheme=scheme,
            local_id=local_id,
            labels=_unique(self.labels),
            type=self.type,
            status=self.status,
            uri=self.uri,
            links=_unique(self.links),
            classes=_unique(self.classes),
            notes=_unique(self.notes),
            sources=_unique(self.sources),
            identifiers=_unique(self.identifiers),
            attributes=_unique(self.attributes),
        )

    def _merge_mentions(self) -> None:
        traced = {fold(link.label): index for index, link in enumerate(self.links)}
        stated = {(fold(link.label), link.relation) for link in self.links}
        for mention in self._mentions:
            key = fold(mention.label)
            index = traced.get(key)
            if (key, mention.relation) in stated:
                continue
            if index is not None and self.links[index].relation is Relation.RELATED:
                self.links[index] = replace(self.links[index], relation=mention.relation)
            elif index is None or mention.relation is not Relation.RELATED:
                self.links.append(mention)


def _reading(romanised: Label, chinese: Label, linked: bool) -> str:
    if romanised.reading or chinese.reading or chinese.lang in ("ja", "ko"):
        return ""
    if romanised.role is Role.TRANSLATION and chinese.role is not Role.TRANSLATION:
        return ""
    return romanisation.reading(romanised, chinese, linked=linked)


def _repeats(label: Label, parallel: Label) -> bool:
    if label.reading or parallel.reading:
        return False
    return label.text == parallel.text and label.lang in ("", parallel.lang)


def _unique(items: list[_T]) -> tuple[_T, ...]:
    if len(items) < 2:  # Saves hashing, in the usual case.
        return tuple(items)
    return tuple(dict.fromkeys(items))
