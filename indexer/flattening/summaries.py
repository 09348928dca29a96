"""A concept in brief: its analysed names, what tells it from its homonyms, and its rank."""

import re
from collections.abc import Sequence
from hashlib import blake2b

from analyzers.analyzed_text import AnalyzedText
from analyzers.analyzer import Analyzer
from analyzers.notation import normalize
from analyzers.qualifiers import follows_a_dynasty, split
from authority.model import (
    AGENTS,
    CLC,
    GROUPINGS,
    Concept,
    ConceptType,
    Label,
    PartKind,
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
_QUALIFYING = (PartKind.DATES, PartKind.QUALIFIER)
_QUALIFIED = re.compile(r"(.+?)\s*[(（][^()（）]+[)）]")
_TELLING_ATTRIBUTES = ("dates", "dynasty", "field")
_CONTEXT_ITEMS = 3

_STANDING = {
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
        for label in sorted(concept.labels, key=lambda one: one.role is not Role.PREFERRED):
            repeats = label.text == heading.text and label.role in (Role.VARIANT, Role.HIDDEN)
            if not repeats:
                labels.setdefault((label.text, label.lang), label)
    return tuple(
        [
            IndexedLabel(label.text, label.role, label.lang, _form(label, concept.type, analyzer))
            for label in labels.values()
        ]
    )


def _form(label: Label, type: ConceptType, analyzer: Analyzer) -> AnalyzedText:
    text, person = label.text, type in _BEGIN_WITH_A_SURNAME
    if text.isalpha() and not label.parts:
        return analyzer.analyze(text, reading=label.reading, person=person)
    # A spreadsheet seldom says that its headings are persons.
    untyped = type is ConceptType.TOPIC and follows_a_dynasty(text)
    core = split(text).core if untyped or type in AGENTS else text
    core = _core(label) if core == text else core
    return analyzer.analyze(text, reading=label.reading, person=person or untyped, core=core)


def _core(label: Label) -> str:
    """The text before its qualifiers, if nothing else follows: 病毒（化学）."""
    if not label.parts:
        qualified = label.text.endswith((")", "）")) and _QUALIFIED.fullmatch(label.text)
        return qualified[1] if qualified else ""
    end = 0
    for at, part in enumerate(label.parts):
        if at and all(one.kind in _QUALIFYING for one in label.parts[at:]):
            return label.text[:end]
        end = max(end, label.text.find(part.text, end) + len(part.text))
    return ""


def context_of(linked: LinkedConcept, assignments: Sequence[ClassAssignment]) -> str:
    concept = linked.concept
    if concept.status is Status.DEPRECATED:
        for relation, joint in ((Relation.SUCCESSOR, "; "), (Relation.COMPONENT, " + ")):
            ends = [one.heading for one in linked.neighbours if one.relation is relation]
            if any(ends):
                return "→ " + joint.join(filter(None, ends[:_CONTEXT_ITEMS]))
    broader = [one.heading for one in linked.ends(Relation.BROADER)[:1]]
    if concept.type is ConceptType.CLASS:
        return " · ".join(filter(None, (concept.notation, *broader)))
    facts = [
        one.value
        for name in (_TELLING_ATTRIBUTES if concept.attributes else ())
        for one in concept.attributes
        if one.name == name and not _shown_in(concept.heading, one.value)
    ]
    number = [one.number.notation for one in assignments if one.number.system == CLC][:1]
    return " · ".join([*facts, *broader, *number][:_CONTEXT_ITEMS])


def _shown_in(heading: str, fact: str) -> bool:
    """The dynasty 唐 is shown in (唐)李白, but not in 唐寅."""
    return fact in heading and (not fact.isalpha() or f"({fact}" in heading.replace("（", "("))


def rank_of(linked: LinkedConcept, heading: IndexedLabel) -> int:
    """Lowest for the best. It looks no further than the concept's links, so updates stay local.

    Counts enter by their order of magnitude: one more book or link seldom changes the order.
    """
    concept = linked.concept
    grouping = concept.type in GROUPINGS
    numbered = grouping and concept.notation
    links = 0 if numbered else len(linked.neighbours)
    length = (
        len(normalize(concept.notation))
        if numbered
        else heading.analyzed.core or len(heading.analyzed.key)
    )
    rank = _STANDING[concept.status] + grouping
    rank = rank << 4 | 15 - min(15, linked.works.bit_length())
    rank = rank << 3 | 7 - min(7, links.bit_length())
    rank = rank << 5 | min(31, length)
    return with_digest(rank, concept.id)


def with_digest(rank: int, key: str) -> int:
    """A rank of up to 15 bits, made unique by a digest of the ID."""
    digest = blake2b(key.encode(), digest_size=_DIGEST_BYTES).digest()
    return rank << 8 * _DIGEST_BYTES | int.from_bytes(digest)
