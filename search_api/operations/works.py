"""The catalogue's works on a subject, found through the expansion of that subject."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from msgspec.json import Decoder

from analyzers.tokens import text_tokens
from authority.model import ConceptType
from engines.payloads import ConceptSummary, LinkedWork
from engines.protocol import Search
from engines.query import NOTHING, Phrase, Query, Terms, all_of, any_of
from engines.schema import Table
from search_api.core.hits import Hit, label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_DEPTH, MAX_EXPANSION
from search_api.core.parameters import Depth, Values, check_page, check_range, levels
from search_api.graph.paths import ancestry
from search_api.graph.traversal import Reached, Step, descent
from search_api.operations.expand.expander import Branch
from search_api.operations.expand.subject_query import (
    RelatedFrom,
    SubjectQuery,
    build_subject_query,
)

_decode = Decoder(LinkedWork).decode
_ORDERED_LEVELS = 3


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
    """The nearest first. A work found by `words` alone has none."""


@dataclass(frozen=True, slots=True)
class Works:
    total: int
    items: tuple[WorkHit, ...]
    """Those on the subject itself first, then by distance; within each, the newest first."""
    matches: tuple[Hit, ...]
    """The concepts found in the text, each followed by any that match its words as well."""
    words: tuple[str, ...]
    """The other words, which a work must have in its title or subjects."""
    either: tuple[tuple[str, ...], ...]
    """Concept IDs and words that the reader joined by "or". One of each set is enough."""
    ignored: tuple[str, ...]
    """The stretches of the text that are not searched for."""
    truncated: bool
    """Whether `max_concepts` cut the expansion."""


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
    lang: str = "",
) -> Works:
    """The works on the subjects that `expand` finds; with no `q` or `id`, all works.

    Unless `narrower` is 0, a class that is asked for or mapped to covers all the classes below it.
    """
    check_page(offset, limit)
    check_range("max_concepts", max_concepts, 1, MAX_EXPANSION)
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
    steps = subject_query.expander.steps
    whole_classes = {}
    if levels("narrower", narrower) > 0:
        for key, step in steps.items():
            if step.concept.type is ConceptType.CLASS and step.relation in ("self", "mapped"):
                whole_classes[key] = step
    furthest = max((step.depth for step in steps.values()), default=0)
    tiers = [_query(subject_query, depth, {}) for depth in range(min(furthest, _ORDERED_LEVELS))]
    if whole_classes and not furthest:
        tiers.append(_query(subject_query, 0, {}))
    tiers.append(_query(subject_query, MAX_DEPTH, whole_classes))
    page = index.snapshot.search(
        Search(Table.WORKS, tiers=tuple(tiers), offset=offset, limit=limit, count=True)
    )
    found = [_decode(document.payload) for document in page.found]
    classes = {}
    if whole_classes:
        links = (link for work in found for link in work.links if link.by == "class")
        below = index.summaries(link.concept_id for link in links)
        classes = ancestry(index, below.values(), until=whole_classes)
    items = []
    for work in found:
        reasons = _reasons(work, steps, whole_classes=whole_classes, classes=classes, lang=lang)
        items.append(_hit(work, reasons))
    return Works(
        total=page.total or 0,
        items=tuple(items),
        matches=subject_query.matches,
        words=subject_query.words,
        either=subject_query.either,
        ignored=subject_query.ignored,
        truncated=subject_query.expander.truncated,
    )


def _query(subject_query: SubjectQuery, depth: int, whole_classes: Mapping[str, Step]) -> Query:
    """The works that have every subject, within `depth` links, and every word."""

    def on(branch: Branch) -> Query:
        near = tuple(key for key, step in branch.reached.items() if step.depth <= depth)
        classes = tuple(key for key in near if key in whole_classes)
        compounds = (all_of(*map(on, components)) for components in branch.compounds)
        return any_of(Terms("concepts", near), Terms("class", classes), *compounds)

    clauses = {branch.first.concept.id: on(branch) for branch in subject_query.expander.branches}
    for word in subject_query.words:
        if tokens := text_tokens(word):
            clauses[word] = Phrase("text", tuple(tokens))
    if subject_query.words and not clauses:
        return NOTHING
    required = []
    for requirement in subject_query.requirements:
        alternatives = [clauses[term] for term in requirement if term in clauses]
        if alternatives:
            required.append(any_of(*alternatives))
    return all_of(*required)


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


def _hit(linked: LinkedWork, reasons: Iterable[Reason]) -> WorkHit:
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
    )
