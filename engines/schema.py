"""The index's tables and their fields. Both adapters build their mappings from this."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from analyzers import keys
from analyzers.folding import fold

SCHEMA_VERSION = 3
"""Raised whenever a table, a field or a payload changes; an older index must be rebuilt."""

MAX_ANCESTOR_DEPTH = 100
"""How many levels of ancestors a concept's document lists."""


class FieldKind(Enum):
    KEYWORD = auto()
    """A string or a list of strings, each matched whole."""
    FACET = auto()
    """A keyword whose values can be counted."""
    KEYS = auto()
    """A list of keywords that are also matched by prefix."""
    TOKENS = auto()
    """One string of keywords separated by spaces."""
    TEXT = auto()
    """A list of strings of tokens separated by spaces, matched by term or by phrase."""
    RANK = auto()
    """One integer in [0, 2**63), unique in its table, to sort by."""
    ORDER = auto()
    """One string, unique in its table, to sort by and to take ranges of."""


@dataclass(frozen=True, slots=True)
class FieldSpec:
    kind: FieldKind
    prefix_length: int = 0
    """For `KEYS`: prefixes of up to so many characters are common enough to index as terms."""


class Table(StrEnum):
    """Every document has `id`, a keyword, and `payload`, JSON text that is only stored."""

    CONCEPTS = "concepts"
    """What is searched and counted. Payload: `ConceptSummary`."""
    RECORDS = "records"
    """Each concept in full, fetched by its ID. Payload: `FullRecord`."""
    LABELS = "labels"
    """A line of the A–Z list for each heading and see-reference. Payload: `BrowseEntry`."""
    WORKS = "works"
    """Payload: `LinkedWork`."""
    FINDINGS = "findings"
    """Payload: `Finding`."""
    CHANGES = "changes"
    """What each revision did to each record. Payload: `Change`."""


FORMER_TABLES = ("entries",)
"""Tables of earlier releases, whose indices a build must still retire from a cluster."""

_KEYWORD = FieldSpec(FieldKind.KEYWORD)
_FACET = FieldSpec(FieldKind.FACET)

FIELDS: dict[Table, dict[str, FieldSpec]] = {
    Table.CONCEPTS: {
        # Matching; `analyzers.keys` spells these terms.
        "text": FieldSpec(FieldKind.KEYS, prefix_length=4),
        "sound": FieldSpec(FieldKind.KEYS, prefix_length=8),
        "initials": FieldSpec(FieldKind.KEYS, prefix_length=4),
        "codes": FieldSpec(FieldKind.KEYS, prefix_length=4),
        "slots": FieldSpec(FieldKind.TOKENS),
        "words": _KEYWORD,
        "characters": FieldSpec(FieldKind.TEXT),
        "notes": FieldSpec(FieldKind.TEXT),
        # Ranked search; `analyzers.tokens.grams` spells these terms.
        "grams": FieldSpec(FieldKind.TOKENS),  # of its labels; for a class, its names too
        "all_grams": FieldSpec(FieldKind.TOKENS),  # for a class: with those of the captions above
        # Facets. Links are given as full IDs.
        "scheme": _FACET,
        "type": _FACET,
        "status": _FACET,
        "source": _FACET,
        "language": _FACET,
        "dynasty": _FACET,
        "class": _FACET,  # its classes and all above them; a class has itself
        "broader": _FACET,  # every ancestor
        "related": _FACET,
        "top": _FACET,  # its ancestors that have no broader term
        # The hierarchy.
        "lineage": _KEYWORD,  # `lineage_term` for every ancestor, at its least depth
        "root": _KEYWORD,  # its scheme, if the scheme's tree starts here (cycles get a root too)
        "classed": _FACET,  # the classes it is directly assigned to
        # Order.
        "rank": FieldSpec(FieldKind.RANK),  # the best concept has the lowest
        "filing": FieldSpec(FieldKind.ORDER),  # headings by pinyin, classes in schedule order
    },
    Table.RECORDS: {},
    Table.LABELS: {"scheme": _KEYWORD, "type": _KEYWORD, "filing": FieldSpec(FieldKind.ORDER)},
    Table.WORKS: {
        "concepts": _KEYWORD,  # the concepts and classes it is linked to
        "class": _FACET,  # its classes and all above them
        "subject": _FACET,  # the main heading of each subject, as the work has it
        "year": _FACET,
        "keys": _KEYWORD,  # `title_term`, and `subject_term` for each subject and main heading
        "grams": FieldSpec(FieldKind.TOKENS),  # of its title and subjects
        "all_grams": FieldSpec(FieldKind.TOKENS),  # with its creators, notes and classes' captions
        "rank": FieldSpec(FieldKind.RANK),  # the newest has the lowest
    },
    Table.FINDINGS: {
        "scheme": _FACET,
        "code": _FACET,
        "severity": _FACET,
        "record": _KEYWORD,
        "filing": FieldSpec(FieldKind.ORDER),  # errors first, then by code and record
    },
    Table.CHANGES: {
        "revision": _FACET,
        "scheme": _KEYWORD,
        "kind": _KEYWORD,
        "record": _KEYWORD,
        "filing": FieldSpec(FieldKind.ORDER),  # by revision and kind, then the most used first
    },
}


def lineage_term(ancestor_id: str, depth: int) -> str:
    """The term of the concepts that lie `depth` levels below an ancestor; children are at 1."""
    return f"{depth}>{ancestor_id}"


def title_term(title: str) -> str:
    return keys.key("t", fold(title))


def subject_term(subject: str) -> str:
    return keys.key("s", fold(subject))
