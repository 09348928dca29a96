"""Checks one concept against its record, its neighbours and its ancestors."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from analyzers.analyzer import Analyzer
from analyzers.folding import fold
from analyzers.messages import Message, coded, short_list
from authority.model import CLC, ClassNumber, ConceptType, Label, Relation, Role, Status
from authority.records import Finding, Severity
from authority.stored_message import unpacked
from engines.payloads import MAX_LISTED_LINKS, IndexedLabel
from engines.schema import MAX_ANCESTOR_DEPTH
from indexer.flattening.ancestry import MAX_ANCESTORS, Ancestors, Ancestry
from indexer.linking.clashes import DUPLICATE_HEADING
from indexer.linking.class_numbers import clc_number
from indexer.linking.linked_concepts import LinkedConcept, Neighbour
from indexer.linking.referenced import BLIND_REFERENCE
from indexer.linking.resolution import MatchMethod

AMBIGUOUS_REFERENCE = "ambiguous-reference"
INEXACT_REFERENCE = "inexact-reference"

ERRORS = frozenset({"cycle", DUPLICATE_HEADING, "missing-heading", "related-and-hierarchical"})
"""The codes of faults that break a rule that indexing or retrieval relies on."""

_MAY_LEAD_TO_DEPRECATED = (Relation.PREDECESSOR, Relation.COMPOUND)
_NO_TIES = (Relation.MAPPED, Relation.MEMBER_OF)

Fault = tuple[str, str]
"""A finding's code and message."""


def check(
    linked: LinkedConcept,
    labels: Sequence[IndexedLabel],
    *,
    ancestors: Ancestors,
    ancestry: Ancestry,
    analyzer: Analyzer,
) -> list[Finding]:
    faults = [
        *linked.findings,
        *_labels(linked, labels, analyzer),
        *class_numbers(linked.concept.classes),
        *_links(linked),
        *_hierarchy(linked, ancestors, ancestry),
        *_limits(linked, ancestors),
    ]
    findings = []
    for code, message in dict.fromkeys(faults):
        severity = Severity.ERROR if code in ERRORS else Severity.WARNING
        findings.append(
            Finding(code, message, severity, record=linked.concept.id, origin=linked.origin)
        )
    return findings


def class_numbers(numbers: Iterable[ClassNumber]) -> Iterator[Fault]:
    for number in numbers:
        if number.system == CLC and not clc_number(number):
            yield (
                "malformed-class-number",
                Message("“{notation}” is not a well-formed CLC number.", notation=number.notation),
            )


def _labels(
    linked: LinkedConcept, labels: Sequence[IndexedLabel], analyzer: Analyzer
) -> Iterator[Fault]:
    concept = linked.concept
    headed = concept.notation or concept.status in (Status.DEPRECATED, Status.REFERENCED)
    for label in concept.labels:
        headed = headed or label.role is Role.PREFERRED
        doubtful = label.reading and not _as_analysed(label, labels)
        if doubtful and not analyzer.can_read(label.text, label.reading):
            yield (
                "impossible-reading",
                Message(
                    "“{label}” cannot be read as “{reading}”.",
                    label=label.text,
                    reading=label.reading,
                ),
            )
    if not headed:
        yield "missing-heading", Message("It has no preferred label.")


def _as_analysed(label: Label, labels: Sequence[IndexedLabel]) -> bool:
    """Most supplied readings are the only one that analysis found, and need no second look."""
    for indexed in labels:
        if indexed.text == label.text and len(indexed.analyzed.readings) == 1:
            syllables = indexed.analyzed.readings[0].split()
            return fold(label.reading) in (
                "".join(syllables),
                "".join(syllables[: indexed.analyzed.core]),
            )
    return False


def _links(linked: LinkedConcept) -> Iterator[Fault]:
    concept = linked.concept
    unresolved = []
    for end in linked.neighbours:
        if end.position is None:
            break
        if end.method == MatchMethod.UNRESOLVED and end.relation is not Relation.MAPPED:
            unresolved.append(end.heading or end.uri)
        elif end.method or end.rivals:
            yield from _guess(linked, end)
        if (
            end.status == Status.DEPRECATED
            and end.relation not in _MAY_LEAD_TO_DEPRECATED
            and (concept.status is not Status.DEPRECATED or end.relation is Relation.SUCCESSOR)
        ):
            yield (
                "link-to-deprecated",
                Message(
                    "Its {relation} link {target} is deprecated.",
                    relation=coded("relation", end.relation),
                    target=_named(end),
                ),
            )
    if unresolved:
        yield (
            BLIND_REFERENCE,
            Message(
                "It links to {targets}, of which nothing is loaded.", targets=short_list(unresolved)
            ),
        )
    if (
        concept.type is ConceptType.TOPIC
        and concept.status in (Status.ESTABLISHED, Status.PROVISIONAL)
        and not concept.top
        and all(end.relation in _NO_TIES for end in linked.neighbours)
    ):
        yield "orphan", Message("It has no broader, narrower or related term.")


def _guess(linked: LinkedConcept, end: Neighbour) -> Iterator[Fault]:
    """How a link was resolved, where that was not plain."""
    if end.method == MatchMethod.SELF:
        hierarchical = end.relation in (Relation.BROADER, Relation.NARROWER)
        code = "cycle" if hierarchical else "self-reference"
        yield (
            code,
            Message(
                "Its {relation} link leads to itself, and was left out.",
                relation=coded("relation", end.relation),
            ),
        )
    elif end.rivals:
        message = Message(
            "Its {relation} link was taken to mean {target}, but could also mean {rivals}.",
            relation=coded("relation", end.relation),
            target=_named(end),
            rivals=unpacked(end.rivals),
        )
        yield AMBIGUOUS_REFERENCE, message
    elif end.method in (MatchMethod.FOLDED, MatchMethod.VARIANT):
        written = linked.concept.links[end.position or 0].label
        message = Message(
            "Its {relation} link “{written}” was taken to mean {target}.",
            relation=coded("relation", end.relation),
            written=written,
            target=_named(end),
        )
        yield INEXACT_REFERENCE, message


def _hierarchy(linked: LinkedConcept, ancestors: Ancestors, ancestry: Ancestry) -> Iterator[Fault]:
    parents = linked.ends(Relation.BROADER)
    if linked.branch and (cycle := linked.branch.cycle):
        # On a cycle everything is above everything, and to say more would only be noise.
        if not linked.provenance:
            back = next(parent for parent in parents if ancestry.cycle_of(parent.id) == cycle)
            message = Message(
                "Its broader term {broader} leads back to it, in a cycle of {count:,} concepts.",
                broader=_named(back),
                count=linked.branch.cycle_size,
            )
            yield "cycle", message
        return
    for end in linked.ends(Relation.RELATED):
        if end.id in ancestors.depths:
            # SKOS Reference, integrity condition S27
            yield (
                "related-and-hierarchical",
                Message("{target} is both related to it and above it.", target=_named(end)),
            )
    by_id = {end.id: end for end in parents}
    for end in parents:
        nearer = by_id.get(ancestors.redundant.get(end.id, ""))
        if nearer and not ancestry.cycle_of(end.id):
            message = Message(
                "Its broader term {target} is already above {nearer}.",
                target=_named(end),
                nearer=_named(nearer),
            )
            yield "redundant-broader", message


def _limits(linked: LinkedConcept, ancestors: Ancestors) -> Iterator[Fault]:
    if ancestors.cut:
        message = Message(
            "Facets see only its nearest ancestors, up to {levels} levels and {count:,} concepts.",
            levels=MAX_ANCESTOR_DEPTH,
            count=MAX_ANCESTORS,
        )
        yield "too-many-ancestors", message
    if len(linked.neighbours) > MAX_LISTED_LINKS:
        for relation, count in Counter(end.relation for end in linked.neighbours).items():
            if count > MAX_LISTED_LINKS:
                message = Message(
                    "It has {count:,} {relation} links, of which its entry lists {limit:,}.",
                    count=count,
                    relation=coded("relation", relation),
                    limit=MAX_LISTED_LINKS,
                )
                yield "too-many-links", message


def _named(end: Neighbour) -> str:
    if end.id.endswith(f":{end.heading}"):
        return f"“{end.heading}”"
    return Message("“{heading}” ({id})", heading=end.heading, id=end.id)
