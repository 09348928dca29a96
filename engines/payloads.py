"""The payloads stored in the index. They hold all that serving needs, so it opens no store."""

from analyzers.analyzed_text import AnalyzedText
from analyzers.clc.captions import path_grams
from analyzers.lexicon import Lexicon
from analyzers.tokens import grams
from authority.history import Revision
from authority.model import (
    ClassNumber,
    Concept,
    ConceptType,
    Relation,
    Role,
    Scheme,
    Status,
    Value,
    Work,
)
from authority.records import Origin, Original

MAX_LISTED_LINKS = 1_000
"""How many links of one relation a full record lists; the rest are reached by query."""


class IndexedLabel(Value, frozen=True, array_like=True):
    """A label together with its analysis, from which a match is explained."""

    text: str
    role: Role
    lang: str
    analyzed: AnalyzedText


class ConceptSummary(Value, frozen=True):
    """A concept in brief: enough for a hit, a facet value or a node of a tree."""

    id: str
    label: str
    labels: tuple[IndexedLabel, ...]
    type: ConceptType = ConceptType.TOPIC
    status: Status = Status.ESTABLISHED
    notation: str = ""
    context: str = ""
    """Text that distinguishes it from homonyms: `化学 · O64`, or a person's dynasty and field."""
    broader: tuple[str, ...] = ()
    """The IDs of its direct broader terms."""
    children: int = 0
    works: int = 0
    path: tuple[str, ...] = ()
    """For a class, the captions above it, from the top down."""

    @property
    def scheme(self) -> str:
        return self.id.partition(":")[0]


class Edge(Value, frozen=True):
    """A resolved link, stated by either of its ends. One to a bare URI has no `id`."""

    relation: Relation
    id: str = ""
    label: str = ""
    uri: str = ""
    kind: str = ""


class ClassAssignment(Value, frozen=True):
    """A class number, and the nearest listed class that it falls in, if there is one."""

    number: ClassNumber
    id: str = ""


class FullRecord(Value, frozen=True):
    """A concept in full. `concept.links` and `concept.classes` give way to the resolved ones."""

    concept: Concept
    edges: tuple[Edge, ...] = ()
    classes: tuple[ClassAssignment, ...] = ()
    origin: Origin = Origin()
    original: Original | None = None
    totals: tuple[tuple[Relation, int], ...] = ()
    """How many links there are of each relation that has more than `MAX_LISTED_LINKS`."""


class BrowseEntry(Value, frozen=True):
    """A line of the A–Z list: a heading, or a variant that refers to one."""

    text: str
    concept_id: str
    filing: str
    role: Role = Role.PREFERRED


class SubjectLink(Value, frozen=True):
    """Why a work is linked to a concept."""

    concept_id: str
    heading: str
    """The heading or class number as the work has it."""
    by: str
    """`id`, `heading`, `variant`, `part` or `class`."""


class LinkedWork(Value, frozen=True):
    work: Work
    links: tuple[SubjectLink, ...] = ()
    captions: tuple[str, ...] = ()
    """Those of its classes and of the classes above them, by which it is also found."""

    def main_grams(self) -> list[str]:
        return grams(" ".join([self.work.title, *(subject.text for subject in self.work.subjects)]))

    def all_grams(self) -> set[str]:
        others = [*self.work.creators, *(note.text for note in self.work.notes)]
        return {*self.main_grams(), *grams(" ".join(others)), *path_grams(self.captions)}


class Statistics(Value, frozen=True):
    concepts: int = 0
    """Referenced terms included, collections not."""
    referenced: int = 0
    deprecated: int = 0
    collections: int = 0
    top_concepts: int = 0
    variants: int = 0
    relations: int = 0
    """Each link once, whichever ends state it."""
    levels: int = 0
    errors: int = 0
    warnings: int = 0


class SchemeSummary(Value, frozen=True):
    scheme: Scheme
    statistics: Statistics


class Manifest(Value, frozen=True):
    """A generation's versions, source and statistics."""

    schema_version: int
    analyzer_version: str
    built: str
    """When, in ISO 8601."""
    store_id: str = ""
    """Which store it was made from."""
    store_revision: str = ""
    """Which state of that store."""
    schemes: tuple[SchemeSummary, ...] = ()
    works: int = 0
    linked_works: int = 0
    lexicon: Lexicon = Lexicon()
    """The user's own readings and words, so that queries are analysed as the labels were."""
    revisions: tuple[Revision, ...] = ()
    """The loads that the store keeps, the newest first."""
    history_limit: int = 0
    number_rules: str = ""
    """The library's own rules for building class numbers, in TOML."""
    class_spans: tuple[str, ...] = ()
    """The spans that the CLC's schedule lists, which no prefix of a number leads to."""
