"""A concept in the making, as a reader works through the fields of a record."""

import re
from collections.abc import Iterable
from typing import TypeVar

from msgspec.structs import replace

from analyzers.folding import fold, has_hanzi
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
    "several-headings", "Headings after the first were read as variants."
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
        return cataloguing if not heading or _NON_LATIN.search(text) else ""
    if text.isascii() and heading.isascii():
        return cataloguing
    unlike = heading and bool(_NON_LATIN.search(text)) != bool(_NON_LATIN.search(heading))
    return "" if unlike or has_hanzi(text) else cataloguing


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
        index = self._parallel_fields.get(pair) if find_parallel else None
        if index is not None and not (parallel := self.labels[index]).reading and not label.reading:
            if reading := _reading(label, parallel, linked):
                self.labels[index] = replace(
                    parallel, reading=reading, lang=parallel.lang or self._chinese()
                )
                if not keep:
                    return
            elif reading := _reading(parallel, label, linked):
                label = replace(label, reading=reading, lang=label.lang or self._chinese())
                if not keep:
                    self.labels[index] = replace(label, kind=label.kind or parallel.kind)
                    return
            elif label.text == parallel.text and not keep and label.lang in ("", parallel.lang):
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
        romanised = lang == "zh" and self.language not in ("zh", "") and not has_hanzi(text)
        return self.language if romanised else lang

    def is_foreign(self, lang: str) -> bool:
        """Whether a label in this language translates the heading."""
        return lang != (self.labels[0].lang if self.labels else self.language)

    def demoted(self, label: Label) -> Label:
        """A heading that is not the first one over again in another script."""
        self.warnings.append(_SECOND_HEADING)
        return replace(label, role=Role.VARIANT)

    def without_repeated_a(self, tag: str, content: str) -> str:
        """An access point less any repeated `$a`. Each embedded field (`$1`) has its own."""
        if content.count("\x1fa") < 2 or "\x1f1" in content.partition("\x1fa")[0]:
            return content
        message = f"Field {tag} repeats $a, which is not repeatable; only one was read."
        self.warnings.append(RecordWarning("repeated-subfield", message))
        content = _SCRIPT_CODE_AS_A.sub("\x1f7\\1", content, count=1)
        first = _SUBFIELD_A.search(content)
        assert first, "one of two was replaced at most"
        return content[: first.end()] + _SUBFIELD_A.sub("", content[first.end() :])

    def _chinese(self) -> str:
        return "zh" if self.language else ""

    def mention(self, relation: Relation, headings: Iterable[str]) -> None:
        """Links named in a note. They give way to a tracing of the same heading."""
        self._mentions += [Link(relation, label=heading) for heading in headings if heading]

    def add_attributes(self, name: str, found: Iterable[str]) -> None:
        self.attributes += [Attribute(name, text) for text in found if text]

    def concept(self, scheme: str, local_id: str) -> Concept:
        if self._mentions:
            self._merge_mentions()
        return Concept(
            scheme,
            local_id,
            _unique(self.labels),
            self.type,
            self.status,
            self.uri,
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
    if chinese.lang in ("ja", "ko"):
        return ""
    if romanised.role is Role.TRANSLATION and chinese.role is not Role.TRANSLATION:
        return ""
    return romanisation.reading(romanised, chinese, linked=linked)


def _unique(items: list[_T]) -> tuple[_T, ...]:
    return tuple(dict.fromkeys(items) if len(items) > 1 else items)
