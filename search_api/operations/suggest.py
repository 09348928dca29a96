"""Type-ahead."""

from dataclasses import dataclass, replace

from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.clc.notation import normalize
from authority.model import CLC, ConceptType
from engines.payloads import ConceptSummary
from engines.query import Query, Term, all_of
from search_api.core.fetching import best_concepts
from search_api.core.hits import Hit, Match, hit_of
from search_api.core.index import Index
from search_api.core.limits import MAX_SUGGESTIONS
from search_api.core.parameters import Values, check_range, check_text, scope, summary_of
from search_api.graph.schedule import built_numbers_in
from search_api.matching.best_matches import best_matches
from search_api.matching.stage import PREFIX, code_match


@dataclass(frozen=True, slots=True)
class Suggestions:
    items: list[Hit]
    """One hit for each concept, the best first."""
    number: ClassNumberExplanation | None = None
    """What the text means, if it is a built class number. The hit for the class that it is built
    on then has this as its `context`."""


def suggest(
    index: Index,
    q: str,
    *,
    limit: int = 10,
    scheme: Values = (),
    type: Values = (),
    lang: str = "",
) -> Suggestions:
    """The concepts whose labels, numbers or IDs best match what has been typed so far."""
    check_range("limit", limit, 1, MAX_SUGGESTIONS)
    text = check_text("q", q)
    within = scope(index, scheme, type)
    if not text:
        return Suggestions([])
    found = _distinct_matches(index, text, limit, within)
    hits = [hit_of(concept, lang, match) for concept, match in found]
    number = built_numbers_in(index, [text]).get(text)
    if number:
        hits = _with_explanation(index, hits, number, within=within, lang=lang)[:limit]
    return Suggestions(hits, number)


def _distinct_matches(
    index: Index, text: str, limit: int, within: Query
) -> list[tuple[ConceptSummary, Match]]:
    """A thesaurus's own copy of a CLC class is left out where that class is offered too."""
    found = best_matches(index, text, limit, within=within)
    kept = _without_copies(index, found)
    if len(kept) < len(found) == limit:
        kept = _without_copies(index, best_matches(index, text, 2 * limit, within=within))
    return kept[:limit]


def _without_copies(
    index: Index, found: list[tuple[ConceptSummary, Match]]
) -> list[tuple[ConceptSummary, Match]]:
    """The CLC's class takes the better place of the two."""
    if not any(concept.notation for concept, _ in found):
        return found
    by_id = {concept.id: (concept, match) for concept, match in found}
    kept = {}
    for concept, _ in found:
        key = concept.id
        if concept.type is ConceptType.CLASS and concept.notation:
            listed = by_id.get(f"{CLC}:{normalize(concept.notation)}")
            if listed and _is_copy(index, concept, listed[0]):
                key = listed[0].id
        kept[key] = by_id[key]
    return list(kept.values())


def _is_copy(index: Index, concept: ConceptSummary, listed: ConceptSummary) -> bool:
    """Another classification may use the number for something else. A thesaurus's part does not."""
    whole = summary_of(index, concept.scheme).scheme.part_of
    return concept.label == listed.label or whole not in ("", CLC)


def _with_explanation(
    index: Index, hits: list[Hit], number: ClassNumberExplanation, *, within: Query, lang: str
) -> list[Hit]:
    context = f"{number.number} {number.caption}"
    if not number.complete:
        context += " · …"
    base_id = number.parts[0].id
    if all(hit.id != base_id for hit in hits):
        bases = best_concepts(index, all_of(Term("id", base_id), within), 1)
        added = [
            hit_of(base, lang, code_match(base.notation, "notation", PREFIX)) for base in bases
        ]
        by_number = [hit for hit in hits if hit.match and hit.match.by in ("notation", "id")]
        hits = by_number + added + [hit for hit in hits if hit not in by_number]
    return [replace(hit, context=context) if hit.id == base_id else hit for hit in hits]
