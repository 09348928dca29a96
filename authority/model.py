"""The model, after IFLA's FRSAD: a concept (thema) is known by labels (nomens).

These structs are what the store keeps, encoded by field name. A field may be added with a
default; renaming or removing one, or changing a default, needs a new store format.
Text is in Unicode NFC, trimmed, and otherwise as the source gave it.
"""

import re
from enum import StrEnum

from msgspec import Struct

from analyzers.folding import has_hanzi

CLC = "clc"
"""The scheme that holds the Chinese Library Classification, whichever source brings it."""

URN_PREFIX = "urn:guifan:"
"""Followed by the percent-encoded ID, it names a concept that has no URI of its own."""

UNCONTROLLED = "uncontrolled"
"""The `Subject.system` of keywords: CNMARC's 610, MARC 21's 653, and a book list's 关键词."""

SUBDIVISION_SEPARATOR = "—"
"""What stands between the parts of a subdivided heading in `Label.text`."""


_KANA_OR_HANGUL = re.compile("[\u3041-\u30fa\uac00-\ud7af]")


class Value(Struct, frozen=True, omit_defaults=True, gc=False):
    """An immutable value that encodes without its defaults."""


class ConceptType(StrEnum):
    TOPIC = "topic"
    PERSON = "person"
    FAMILY = "family"
    ORGANIZATION = "organization"
    MEETING = "meeting"
    PLACE = "place"
    TITLE = "title"
    NAME_TITLE = "name-title"
    GENRE = "genre"
    TIME = "time"
    EVENT = "event"
    TRADEMARK = "trademark"
    CHARACTER = "character"
    CLASS = "class"
    COLLECTION = "collection"
    """A grouping of concepts that is not itself used for indexing."""


GROUPINGS = (ConceptType.CLASS, ConceptType.COLLECTION)
"""The types whose labels are captions, which mean little apart from their place."""

AGENTS = frozenset(
    {
        ConceptType.PERSON,
        ConceptType.FAMILY,
        ConceptType.CHARACTER,
        ConceptType.ORGANIZATION,
        ConceptType.MEETING,
    }
)
"""The types whose qualifiers only tell namesakes apart. A term's qualifier makes another term."""


class Status(StrEnum):
    ESTABLISHED = "established"
    PROVISIONAL = "provisional"
    REFERENCED = "referenced"
    """Named by a link, with no record of its own."""
    DEPRECATED = "deprecated"
    """Not for use: deleted, replaced, or only a reference to other headings."""


class Role(StrEnum):
    PREFERRED = "preferred"
    VARIANT = "variant"
    TRANSLATION = "translation"
    HIDDEN = "hidden"
    """Found by searching, but never listed."""


class Relation(StrEnum):
    BROADER = "broader"
    NARROWER = "narrower"
    RELATED = "related"
    MAPPED = "mapped"
    """A counterpart in another scheme; `Link.kind` is exact, close, broad, narrow or related."""
    SUCCESSOR = "successor"
    """Use the target instead. Several successors are alternatives."""
    PREDECESSOR = "predecessor"
    COMPONENT = "component"
    """Use all the targets together: "use A + B"."""
    COMPOUND = "compound"
    MEMBER = "member"
    MEMBER_OF = "member-of"


INVERSE = {
    Relation.BROADER: Relation.NARROWER,
    Relation.NARROWER: Relation.BROADER,
    Relation.RELATED: Relation.RELATED,
    Relation.MAPPED: Relation.MAPPED,
    Relation.SUCCESSOR: Relation.PREDECESSOR,
    Relation.PREDECESSOR: Relation.SUCCESSOR,
    Relation.COMPONENT: Relation.COMPOUND,
    Relation.COMPOUND: Relation.COMPONENT,
    Relation.MEMBER: Relation.MEMBER_OF,
    Relation.MEMBER_OF: Relation.MEMBER,
}


class PartKind(StrEnum):
    NAME = "name"
    DATES = "dates"
    QUALIFIER = "qualifier"
    TITLE = "title"
    TOPIC = "topic"
    """This and the kinds below are subdivisions."""
    PLACE = "place"
    TIME = "time"
    FORM = "form"


class Part(Value, frozen=True):
    """One element of a structured heading, without the punctuation that joins it."""

    kind: PartKind
    text: str


class Label(Value, frozen=True):
    text: str
    """As displayed: `鲁迅 (1881-1936)`, `民政工作—中国`. A class has its caption here."""
    role: Role = Role.PREFERRED
    lang: str = ""
    """A BCP 47 language (`zh`, `en`), or empty when the source does not say."""
    script: str = ""
    """An ISO 15924 code (`Hans`, `Hant`, `Latn`), when the source gives one."""
    reading: str = ""
    """The pinyin that the record supplies for this label."""
    kind: str = ""
    """What sort of name this is, in lower case with hyphens: `pen-name`, `acronym`."""
    parts: tuple[Part, ...] = ()
    """The elements of `text`, where it has more than one."""


class Link(Value, frozen=True):
    """A link as the record states it: by `id`, `uri` or `label`, tried in that order."""

    relation: Relation
    id: str = ""
    """The target's local ID."""
    uri: str = ""
    label: str = ""
    scheme: str = ""
    """The target's scheme, when it is not the record's own."""
    type: ConceptType | None = None
    """The target's type, when the source says."""
    kind: str = ""
    """A finer name for the relation, in lower case with hyphens: `exact`, `earlier-name`."""


class Note(Value, frozen=True):
    text: str
    kind: str = "general"
    """`general`, `scope`, `definition`, `history`, `biography`, `source`, `example` and so on."""
    lang: str = ""


class ClassNumber(Value, frozen=True):
    """A class that a concept or a work is assigned to."""

    notation: str
    system: str = CLC
    """`clc`, `ddc`, `udc`, `lcc` and so on."""
    kind: str = "main"
    """`main`, `secondary` or `alternative`."""
    end: str = ""
    """The last number, when this is a span."""


class Identifier(Value, frozen=True):
    kind: str
    """`isni`, `orcid`, `lccn`, `system` and so on."""
    value: str


class Attribute(Value, frozen=True):
    """A further fact: `dynasty`, `language`, `country`, `ethnic-group`, `field`, `system`."""

    name: str
    value: str


class Concept(Value, frozen=True):
    scheme: str
    local_id: str
    """Unique in the scheme and stable: a control number, a class number, or the heading."""
    labels: tuple[Label, ...]
    type: ConceptType = ConceptType.TOPIC
    status: Status = Status.ESTABLISHED
    uri: str = ""
    notation: str = ""
    """The concept's own number as printed, marks included: `[B813]`, `TQ267+.2`."""
    top: bool = False
    """Whether the source declares it a top term."""
    links: tuple[Link, ...] = ()
    classes: tuple[ClassNumber, ...] = ()
    notes: tuple[Note, ...] = ()
    sources: tuple[str, ...] = ()
    """Short names of the volumes or agencies it comes from: the `source` facet."""
    identifiers: tuple[Identifier, ...] = ()
    attributes: tuple[Attribute, ...] = ()

    @property
    def id(self) -> str:
        return f"{self.scheme}:{self.local_id}"

    @property
    def heading(self) -> str:
        label = heading_label(self.labels)
        return label.text if label else self.notation or self.local_id


def display_label(labels: tuple[Label, ...]) -> Label | None:
    """What is shown: the heading, or the Chinese form of a romanised one, as an 880 gives it."""
    heading = heading_label(labels)
    if len(labels) < 2 or heading is None or has_hanzi(heading.text):
        return heading
    return next(filter(_is_chinese_heading, labels), heading)


def looks_chinese(text: str) -> bool:
    """Whether the text has hanzi, and no kana or hangul to make it Japanese or Korean."""
    return has_hanzi(text) and not _KANA_OR_HANGUL.search(text)


def reads_as_pinyin(text: str, lang: str) -> bool:
    """Japanese and Korean are written with hanzi too, but not read so."""
    return lang.partition("-")[0] not in ("ja", "ko") and looks_chinese(text)


def _is_chinese_heading(label: Label) -> bool:
    language = label.lang.partition("-")[0]
    return label.role is Role.PREFERRED and language in ("", "zh") and looks_chinese(label.text)


def _is_usual_heading(label: Label) -> bool:
    return label.lang == "zh" and label.role is Role.PREFERRED and label.script != "Hant"


def heading_label(labels: tuple[Label, ...]) -> Label | None:
    """The usual heading: a Chinese one, simplified if there is a choice, or else the first."""
    if len(labels) == 1:
        return labels[0]
    if labels and _is_usual_heading(labels[0]):
        return labels[0]
    names = [label for label in labels if label.role is Role.PREFERRED]
    names += [label for label in labels if label.role is Role.TRANSLATION]
    if not names:
        return next(iter(labels), None)
    if not names[0].lang:
        return names[0]
    chinese = [label for label in names if label.lang.partition("-")[0] == "zh"]
    return min(chinese, key=lambda label: label.script == "Hant", default=names[0])


class Scheme(Value, frozen=True):
    """A vocabulary, described as in the National Thesauri Warehouse's metadata scheme."""

    id: str
    title: str = ""
    uri: str = ""
    kind: str = ""
    """`thesaurus`, `main-table`, `classification`, `auxiliary-table` and so on."""
    description: str = ""
    part_of: str = ""
    """The ID of the scheme that this one is loaded, replaced and removed with."""
    metadata: tuple[Attribute, ...] = ()
    """Other Dublin Core elements by their names: `creator`, `rights`, `issued`, `replaces`."""


class Subject(Value, frozen=True):
    """A subject heading as a bibliographic record gives it."""

    text: str
    type: ConceptType = ConceptType.TOPIC
    parts: tuple[Part, ...] = ()
    authority_id: str = ""
    """The authority record's number or URI (`$3`, `$0`, or Koha's `$9`)."""
    system: str = ""
    tag: str = ""


class Work(Value, frozen=True):
    """As much of a bibliographic record as a subject search needs."""

    id: str
    title: str
    creators: tuple[str, ...] = ()
    publisher: str = ""
    year: str = ""
    isbn: str = ""
    subjects: tuple[Subject, ...] = ()
    classes: tuple[ClassNumber, ...] = ()
    notes: tuple[Note, ...] = ()
