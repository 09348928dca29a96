"""A page of the works on a subject, each with the reason it was found."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from analyzers.clc.explanation import ClassNumberExplanation
from engines.payloads import ConceptSummary, LinkedWork
from engines.protocol import Search
from engines.query import EVERYTHING, Query, any_of
from search_api.core.fetching import page_through
from search_api.core.hits import Hit, label_of
from search_api.core.index import Index, decode_work
from search_api.core.limits import MAX_EXPANSION, MAX_PAGE_SIZE
from search_api.core.parameters import Depth, Values, check_page, check_range, levels
from search_api.graph.paths import ancestry
from search_api.graph.schedule import built_numbers_in
from search_api.graph.traversal import Reached, Step, descent
from search_api.operations.expand.subject_query import RelatedFrom, build_subject_query
from search_api.operations.search.facets import FacetValue, Filters
from search_api.operations.works.facets import WorkSelection
from search_api.operations.works.query import WorksQuery


@dataclass(frozen=True, slots=True)
class Reason:
    """A heading or class number of a work, and how the query led to it."""

    heading: str
    """As the work has it."""
    by: str
    """How that is linked to the concept: `id`, `heading`, `variant`, `part` or `class`."""
    id: str
    """The concept."""
    label: str
    relation: Reached
    depth: int
    path: tuple[str, ...]
    """The IDs that led here, from the concept found in the text to this one."""


@dataclass(frozen=True, slots=True)
class WorkHit:
    id: str
    title: str
    creators: tuple[str, ...]
    publisher: str
    year: str
    isbn: str
    subjects: tuple[str, ...]
    classes: tuple[str, ...]
    notes: tuple[str, ...]
    reasons: tuple[Reason, ...]
    """The nearest first. A work found by its words alone has none."""
    missing: tuple[str, ...] = ()
    """In a partial hit, the words of the query that it lacks."""
    numbers: tuple[ClassNumberExplanation, ...] = ()
    """What those of its `classes` mean that are built numbers."""


@dataclass(frozen=True, slots=True)
class Works:
    total: int
    items: tuple[WorkHit, ...]
    """Those with that very title; the linked ones by distance; then those that have the words."""
    matches: tuple[Hit, ...]
    """The concepts found in the text, each followed by any that match its words as well."""
    words: tuple[str, ...]
    """The other words, which a work must have."""
    either: tuple[tuple[str, ...], ...]
    """Concept IDs and words that the reader joined by "or". One of each set is enough."""
    ignored: tuple[str, ...]
    """The stretches of the text that are not searched for."""
    truncated: bool
    """Whether `max_concepts` cut the expansion."""
    partial: bool = False
    """Whether no work has all the words, so that the hits have only some."""
    facets: dict[str, tuple[FacetValue, ...]] = field(default_factory=dict)
    """`class`, `subject` and `year`."""


def works(
    index: Index,
    q: str = "",
    *,
    id: Values = (),
    narrower: Depth = 2,
    broader: Depth = 0,
    related: Depth = 0,
    mapped: Depth = 0,
    related_from: RelatedFrom = "matches",
    scheme: Values = (),
    max_concepts: int = 1_000,
    offset: int = 0,
    limit: int = 20,
    filters: Filters | None = None,
    facet_limit: int = 10,
    partial: bool = True,
    lang: str = "",
) -> Works:
    """The works on the subjects that `expand` finds; with no `q` or `id`, all works.

    Unless `narrower` is 0, a class that is asked for or mapped to covers all the classes below it.
    """
    check_page(offset, limit)
    check_range("max_concepts", max_concepts, 1, MAX_EXPANSION)
    check_range("facet_limit", facet_limit, 0, MAX_PAGE_SIZE)
    selection = WorkSelection(index, filters)
    subject_query = build_subject_query(
        index,
        q,
        ids=id,
        depths={"narrower": narrower, "mapped": mapped, "broader": broader, "related": related},
        related_from=related_from,
        scheme=scheme,
        limit=max_concepts,
        lang=lang,
    )
    query = WorksQuery(
        index, q.strip(), subject_query, with_subclasses=levels("narrower", narrower) > 0
    )
    searches = query.whole_searches(selection.query())
    total, page = page_through(index, searches, offset, limit)
    hits = _union(query.whole_searches(EVERYTHING))
    is_partial = False
    if partial and not total and q.strip():
        total, page = page_through(index, [query.partial_search(selection.query())], offset, limit)
        if total:
            is_partial = True
            hits = query.partial_search(EVERYTHING).query

    found = [decode_work(document.payload) for document in page]
    classes = _classes_above(index, found, query.whole_classes)
    steps = subject_query.expander.steps
    items = []
    for work in found:
        reasons = list(
            _reasons(work, steps, whole_classes=query.whole_classes, classes=classes, lang=lang)
        )
        missing: tuple[str, ...] = ()
        if is_partial:
            missing = query.missing_words(work.all_grams(), {reason.path[0] for reason in reasons})
        items.append(_hit(work, reasons, missing))
    return Works(
        total=total,
        items=_with_built_numbers(index, items),
        matches=subject_query.matches,
        words=subject_query.words,
        either=subject_query.either,
        ignored=subject_query.ignored,
        truncated=subject_query.expander.truncated,
        partial=is_partial,
        facets=selection.facets(hits, facet_limit, lang) if facet_limit else {},
    )


def _union(searches: Sequence[Search]) -> Query:
    return any_of(*(tier for search in searches for tier in search.tiers))


def _classes_above(
    index: Index, found: Sequence[LinkedWork], whole_classes: Mapping[str, Step]
) -> dict[str, ConceptSummary]:
    """The works' classes, and those between them and the classes that were asked for."""
    if not whole_classes:
        return {}
    links = [link for work in found for link in work.links if link.by == "class"]
    classes = index.summaries(link.concept_id for link in links)
    return ancestry(index, classes.values(), until=whole_classes)


def _reasons(
    linked: LinkedWork,
    steps: Mapping[str, Step],
    whole_classes: Mapping[str, Step],
    classes: Mapping[str, ConceptSummary],
    lang: str,
) -> Iterator[Reason]:
    for link in linked.links:
        step = steps.get(link.concept_id)
        if step is None and link.concept_id in classes:
            step = descent(classes[link.concept_id], whole_classes, classes)
        if step:
            yield Reason(
                heading=link.heading,
                by=link.by,
                id=step.concept.id,
                label=label_of(step.concept, lang),
                relation=step.relation,
                depth=step.depth,
                path=step.path,
            )


def _with_built_numbers(index: Index, hits: list[WorkHit]) -> tuple[WorkHit, ...]:
    built = built_numbers_in(index, (number for hit in hits for number in hit.classes))
    return tuple(
        replace(hit, numbers=tuple(built[number] for number in hit.classes if number in built))
        for hit in hits
    )


def _hit(linked: LinkedWork, reasons: Iterable[Reason], missing: tuple[str, ...]) -> WorkHit:
    work = linked.work
    return WorkHit(
        id=work.id,
        title=work.title,
        creators=work.creators,
        publisher=work.publisher,
        year=work.year,
        isbn=work.isbn,
        subjects=tuple(subject.text for subject in work.subjects),
        classes=tuple(number.notation for number in work.classes),
        notes=tuple(note.text for note in work.notes),
        reasons=tuple(sorted(reasons, key=lambda reason: reason.depth)),
        missing=missing,
    )
