"""The parts of a concept's summary: its analysed labels, its context and its rank."""

from collections.abc import Sequence
from hashlib import blake2b

from analyzers.analyzed_text import AnalyzedText
from analyzers.analyzer import Analyzer
from analyzers.clc.captions import short_path
from analyzers.clc.notation import normalize
from analyzers.qualifiers import follows_a_dynasty
from authority.headings import core_of
from authority.model import (
    CLC,
    GROUPINGS,
    Concept,
    ConceptType,
    Label,
    Relation,
    Role,
    Status,
    display_label,
)
from engines.payloads import ClassAssignment, IndexedLabel
from indexer.linking.linked_concepts import LinkedConcept

_BEGIN_WITH_A_SURNAME = frozenset(
    {ConceptType.PERSON, ConceptType.FAMILY, ConceptType.CHARACTER, ConceptType.NAME_TITLE}
)
_CONTEXT_ATTRIBUTES = ("dates", "dynasty", "field")
_CONTEXT_ITEMS = 3

_STATUS_RANKS = {
    Status.ESTABLISHED: 0,
    Status.PROVISIONAL: 0,
    Status.REFERENCED: 2,
    Status.DEPRECATED: 4,
}
_DIGEST_BYTES = 6


def labels_of(concept: Concept, analyzer: Analyzer) -> tuple[IndexedLabel, ...]:
    """The heading first, and each text once in a language, under its best role."""
    heading = display_label(concept.labels) or Label(concept.heading)
    labels = {(heading.text, heading.lang): heading}
    if len(concept.labels) > 1:
        for label in sorted(concept.labels, key=lambda label: label.role is not Role.PREFERRED):
            repeats = label.text == heading.text and label.role in (Role.VARIANT, Role.HIDDEN)
            if not repeats:
                labels.setdefault((label.text, label.lang), label)
    return tuple(
        [
            IndexedLabel(
                label.text, label.role, label.lang, _analyze(label, concept.type, analyzer)
            )
            for label in labels.values()
        ]
    )


def _analyze(label: Label, type: ConceptType, analyzer: Analyzer) -> AnalyzedText:
    # A spreadsheet seldom says that its headings are persons.
    untyped_person = type is ConceptType.TOPIC and follows_a_dynasty(label.text)
    return analyzer.analyze(
        label.text,
        reading=label.reading,
        person=untyped_person or type in _BEGIN_WITH_A_SURNAME,
        core=core_of(label.text, type),
    )


def context_of(
    linked: LinkedConcept, assignments: Sequence[ClassAssignment], path: Sequence[str]
) -> str:
    concept = linked.concept
    if concept.status is Status.DEPRECATED:
        for relation, joint in ((Relation.SUCCESSOR, "; "), (Relation.COMPONENT, " + ")):
            ends = [end.heading for end in linked.neighbours if end.relation is relation]
            if any(ends):
                return "→ " + joint.join(filter(None, ends[:_CONTEXT_ITEMS]))
    broader = [end.heading for end in linked.ends(Relation.BROADER)[:1]]
    if concept.type is ConceptType.CLASS:
        return " · ".join(filter(None, (concept.notation, short_path(path or broader))))
    facts = []
    for name in _CONTEXT_ATTRIBUTES:
        for attribute in concept.attributes:
            if attribute.name == name and not _shown_in(concept.heading, attribute.value):
                facts.append(attribute.value)
    facts += broader
    for assignment in assignments:
        if assignment.number.system == CLC:
            facts.append(assignment.number.notation)
            break
    return " · ".join(facts[:_CONTEXT_ITEMS])


def _shown_in(heading: str, fact: str) -> bool:
    """The dynasty 唐 is shown in (唐)李白, but not in 唐寅."""
    return fact in heading and (not fact.isalpha() or f"({fact}" in heading.replace("（", "("))


def rank_of(linked: LinkedConcept, heading: IndexedLabel) -> int:
    """Lowest for the best. It looks no further than the concept's links, so updates stay local.

    Counts enter by their order of magnitude: one more book or link seldom changes the order.
    """
    concept = linked.concept
    grouping = concept.type in GROUPINGS
    if grouping and concept.notation:
        links = 0
        length = len(normalize(concept.notation))
    else:
        links = len(linked.neighbours)
        length = heading.analyzed.core or len(heading.analyzed.key)
    rank = _STATUS_RANKS[concept.status]
    if grouping:
        rank += 1
    rank = rank << 4 | 15 - min(15, linked.works.bit_length())
    rank = rank << 3 | 7 - min(7, links.bit_length())
    rank = rank << 5 | min(31, length)
    return with_digest(rank, concept.id)


def with_digest(rank: int, key: str) -> int:
    """A rank of up to 15 bits, made unique by a digest of the ID."""
    digest = blake2b(key.encode(), digest_size=_DIGEST_BYTES).digest()
    return rank << 8 * _DIGEST_BYTES | int.from_bytes(digest)
