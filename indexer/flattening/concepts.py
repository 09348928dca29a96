"""A concept's documents: its summary, its full record, its A–Z entries and its findings."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from analyzers.analyzer import Analyzer
from analyzers.clc.captions import caption_names, name_token, path_grams
from analyzers.clc.notation import schedule_key
from analyzers.filing import filing_key
from analyzers.keys import match_fields
from analyzers.tokens import grams
from authority.model import AGENTS, CLC, GROUPINGS, Concept, ConceptType, Relation, Role, Status
from authority.records import Finding
from engines.payloads import (
    MAX_LISTED_LINKS,
    BrowseEntry,
    ClassAssignment,
    ConceptSummary,
    Edge,
    FullRecord,
    IndexedLabel,
    Statistics,
)
from engines.schema import Table, lineage_term
from indexer.flattening.ancestry import IN_CLC, Ancestors, Ancestry
from indexer.flattening.checks import check
from indexer.flattening.documents import (
    Flattened,
    TableDocument,
    document,
    finding_documents,
    severities,
)
from indexer.flattening.summaries import context_of, labels_of, rank_of
from indexer.linking.linked_concepts import LinkedConcept
from indexer.linking.resolution import MatchMethod

_ASSIGNING = (Relation.MEMBER_OF, Relation.MAPPED)
"""A link of these kinds to a class of the CLC assigns a concept to that class."""


class _Analysis(NamedTuple):
    labels: tuple[IndexedLabel, ...]
    matching: Mapping[str, object]
    filings: list[str]
    """A filing key for each label; empty for one that is not filed."""


def flatten_concepts(
    batch: Mapping[str, LinkedConcept], ancestry: Ancestry, analyzer: Analyzer
) -> dict[str, Flattened]:
    # A step at a time over the whole batch, which keeps its tables in the processor's cache.
    concepts = [linked.concept for linked in batch.values()]
    labels = [labels_of(concept, analyzer) for concept in concepts]
    matching = list(map(_matching, batch.values(), labels))
    filings = list(map(_filings, concepts, labels))
    analyses = map(_Analysis, labels, matching, filings)
    return {
        key: _flatten(linked, analysis, ancestry, analyzer)
        for (key, linked), analysis in zip(batch.items(), analyses, strict=True)
    }


def _is_numbered(concept: Concept) -> bool:
    return concept.type is ConceptType.CLASS and bool(concept.notation)


def _matching(linked: LinkedConcept, labels: Sequence[IndexedLabel]) -> Mapping[str, object]:
    concept = linked.concept
    return match_fields(
        labels,
        notation=concept.notation,
        codes=(
            concept.local_id,
            concept.uri,
            *(identifier.value for identifier in concept.identifiers),
        ),
        notes=[note.text for note in concept.notes],
        captions=_is_numbered(concept),
        agent=concept.type in AGENTS,
        used=linked.works > 0,
    )


def _filings(concept: Concept, labels: Sequence[IndexedLabel]) -> list[str]:
    if _is_numbered(concept):
        return [schedule_key(concept.notation)]
    keys = [filing_key(labels[0].analyzed)]
    for label in labels[1:]:
        if label.role is Role.VARIANT:
            keys.append(filing_key(label.analyzed))
        else:
            keys.append("")
    return keys


def _flatten(
    linked: LinkedConcept, analysis: _Analysis, ancestry: Ancestry, analyzer: Analyzer
) -> Flattened:
    concept, key = linked.concept, linked.concept.id
    parents = [end.id for end in linked.ends(Relation.BROADER)]
    ancestors = ancestry.ancestors(key, parents)
    assignments = ancestry.assignments(linked)
    labels = analysis.labels
    own = f"{concept.scheme}:"
    if linked.branch:
        root = bool(linked.branch.root)
        children = len(linked.ends(Relation.NARROWER))
    else:
        root = not any(parent.startswith(own) for parent in parents)
        children = 0
    path = ancestry.captions_down_to(key)[:-1] if concept.type is ConceptType.CLASS else ()
    summary = ConceptSummary(
        id=key,
        label=labels[0].text,
        labels=labels,
        type=concept.type,
        status=concept.status,
        notation=concept.notation,
        context=context_of(linked, assignments, path),
        broader=tuple(parents[:MAX_LISTED_LINKS]),
        children=children,
        works=linked.works,
        path=path,
    )
    fields: dict[str, object] = {
        **analysis.matching,
        **_ranking_fields(summary),
        **_descriptive_facets(concept),
        **_link_facets(linked, ancestors, assignments, ancestry),
        "root": concept.scheme if root else "",
        "rank": rank_of(linked, labels[0]),
        "filing": f"{analysis.filings[0]}\x01{key}",
    }
    findings = check(linked, labels, ancestors=ancestors, ancestry=ancestry, analyzer=analyzer)
    documents = [
        document(Table.CONCEPTS, key, summary, fields),
        document(Table.RECORDS, key, _full_record(linked, assignments), {}),
        *_browse_entries(concept, labels, analysis.filings),
        *finding_documents(f"c{key}", concept.scheme, findings),
    ]
    return Flattened(documents, _statistics(linked, labels, findings, root=root))


def _ranking_fields(summary: ConceptSummary) -> dict[str, object]:
    texts = [label.text for label in summary.labels]
    if summary.type is not ConceptType.CLASS:
        return {"grams": " ".join(grams(" ".join(texts)))}
    own = path_grams(texts)
    names = {name_token(name) for text in texts for name in caption_names(text)}
    return {
        "grams": " ".join(sorted(own | names)),
        "all_grams": " ".join(sorted(own | path_grams(summary.path))),
    }


def _descriptive_facets(concept: Concept) -> dict[str, object]:
    def attribute(name: str) -> list[str]:
        return [fact.value for fact in concept.attributes if fact.name == name]

    labelled = [label.lang.partition("-")[0] for label in concept.labels]
    return {
        "scheme": concept.scheme,
        "type": concept.type,
        "status": concept.status,
        "source": _distinct(concept.sources),
        "language": _distinct(attribute("language") or labelled),
        "dynasty": _distinct(attribute("dynasty")),
    }


def _distinct(values: Sequence[str]) -> list[str]:
    return [value for value in dict.fromkeys(values) if value]


def _link_facets(
    linked: LinkedConcept,
    ancestors: Ancestors,
    assignments: Sequence[ClassAssignment],
    ancestry: Ancestry,
) -> dict[str, object]:
    concept = linked.concept
    classed = [assignment.id for assignment in assignments]
    classed += [
        end.id
        for end in linked.neighbours
        if end.relation in _ASSIGNING and end.id.startswith(IN_CLC)
    ]
    classed = _distinct(classed)
    classes = classed
    if concept.scheme == CLC:
        classes = [concept.id, *classed]
    return {
        "class": ancestry.with_classes_above(classes),
        "classed": classed,
        "broader": list(ancestors.depths),
        "lineage": [lineage_term(key, depth) for key, depth in ancestors.depths.items()],
        "top": ancestors.tops,
        "related": [end.id for end in linked.ends(Relation.RELATED)],
    }


def _full_record(linked: LinkedConcept, assignments: tuple[ClassAssignment, ...]) -> FullRecord:
    edges = [
        Edge(end.relation, id=end.id, label=end.heading, uri=end.uri, kind=end.kind)
        for end in linked.neighbours
        if end.method != MatchMethod.SELF
    ]
    totals: tuple[tuple[Relation, int], ...] = ()
    if len(edges) > MAX_LISTED_LINKS:
        counts: Counter[Relation] = Counter()
        everything, edges = edges, []
        for edge in everything:
            counts[edge.relation] += 1
            if counts[edge.relation] <= MAX_LISTED_LINKS:
                edges.append(edge)
        totals = tuple(item for item in counts.items() if item[1] > MAX_LISTED_LINKS)
    concept = replace(linked.concept, links=(), classes=())
    return FullRecord(
        concept=concept,
        edges=tuple(edges),
        classes=assignments,
        origin=linked.origin,
        original=linked.original,
        totals=totals,
    )


def _browse_entries(
    concept: Concept, labels: Sequence[IndexedLabel], filings: Sequence[str]
) -> Iterator[TableDocument]:
    if concept.type in GROUPINGS:
        return
    listed = set()
    for number, label in enumerate(labels):
        role = label.role
        if number == 0 and role is not Role.HIDDEN:
            role = Role.PREFERRED
        elif role is not Role.VARIANT:
            continue
        if label.text not in listed:
            listed.add(label.text)
            key = f"{concept.id}\x01{number}"
            filing = f"{filings[number]}\x01{key}"
            browse_entry = BrowseEntry(label.text, concept.id, filing, role)
            fields: dict[str, object] = {
                "scheme": concept.scheme,
                "type": concept.type,
                "filing": filing,
            }
            yield document(Table.LABELS, key, browse_entry, fields)


def _statistics(
    linked: LinkedConcept,
    labels: Sequence[IndexedLabel],
    findings: Sequence[Finding],
    *,
    root: bool,
) -> Statistics:
    """One concept's share of its scheme's statistics."""
    concept = linked.concept
    key, own = concept.id, f"{concept.scheme}:"

    heads = bool(linked.branch) and any(
        end.id.startswith(own) for end in linked.ends(Relation.NARROWER)
    )
    # Within a scheme both ends see a link, and the one with the lesser ID counts it.
    relations = 0
    for end in linked.neighbours:
        if end.method != MatchMethod.SELF and (key < end.id or not end.id.startswith(own)):
            relations += 1
    errors, warnings = severities(findings)
    counts = {
        "variants": len([label for label in labels if label.role is Role.VARIANT]),
        "relations": relations,
        "errors": errors,
        "warnings": warnings,
    }
    if concept.type is ConceptType.COLLECTION:
        counts["collections"] = 1
    else:
        counts["concepts"] = counts["levels"] = 1
        if concept.status is Status.REFERENCED:
            counts["referenced"] = 1
        if concept.status is Status.DEPRECATED:
            counts["deprecated"] = 1
        if root and (heads or concept.top):
            counts["top_concepts"] = 1
    if linked.branch and heads:
        counts["levels"] = linked.branch.level + 1
    return Statistics(**counts)
