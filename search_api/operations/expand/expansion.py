"""The expansion of a reader's words into headings, variants and the terms around them."""

from analyzers.notation import normalize
from analyzers.qualifiers import split
from authority.errors import RequestError
from authority.model import ConceptType, Relation, Role
from engines.payloads import Card
from search_api.core.hits import hit_of, label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_EXPANSION, MAX_SEE_ALSO
from search_api.core.parameters import Depth, Values, check_range
from search_api.graph.paths import Reference, reference_to
from search_api.graph.traversal import Step
from search_api.operations.expand.auxiliary import is_auxiliary
from search_api.operations.expand.expander import Branch, Growth
from search_api.operations.expand.render import Format, checked_fields, in_both_scripts, render
from search_api.operations.expand.results import Alternative, ExpandedConcept, Expansion, Group
from search_api.operations.expand.subject_query import Depths, RelatedFrom, Sense, ask

_BARE_NAME_WEIGHT = 0.9
"""A name without its dates may be a namesake's."""


def expand(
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
    limit: int = 200,
    both_scripts: bool = False,
    format: Format = "lucene",
    field: str = "subject",
    class_field: str = "",
    word_field: str = "",
    lang: str = "",
) -> Expansion:
    """Find the concepts in `q`, or take those in `id`, and follow their links.

    `scheme` says where to look for the words; links may lead out of it. `related_from="all"`
    follows related links from every expanded term. In the query, class numbers go to
    `class_field` and leftover words to `word_field`; both default to `field`.
    """
    check_range("limit", limit, 1, MAX_EXPANSION)
    fields = checked_fields(format, field, class_field, word_field)
    depths = Depths(narrower, mapped, broader, related)
    question = ask(index, q, id, depths, related_from, scheme, limit, lang)
    if not (question.senses or question.words):
        raise RequestError("Give the words to expand as q, or a concept as id.")
    growth = question.growth
    concepts = {key: _concept(step, both_scripts, lang) for key, step in growth.steps.items()}

    def group(branch: Branch, sense: Sense | None = None) -> Group:
        sense = sense or Sense("", hit_of(branch.first.card, lang))
        return Group(
            sense.text,
            sense.chosen.id,
            sense.chosen.label,
            bool(sense.rivals),
            sense.homonyms,
            tuple(branch.reached),
            _alternatives(branch, sense, concepts, both_scripts),
            tuple(tuple(map(group, components)) for components in branch.compounds),
        )

    groups = tuple(map(group, growth.branches, question.senses))
    query, omitted = render(
        groups, question.words, question.requirements, format, fields, both_scripts
    )
    return Expansion(
        question.matches,
        tuple(concepts.values()),
        groups,
        question.words,
        question.either,
        question.ignored,
        _see_also(index, growth, lang),
        growth.truncated,
        query,
        omitted,
    )


def _number(card: Card) -> str:
    """A class's number as a catalogue has it, without print marks."""
    in_use = card.type is ConceptType.CLASS and not is_auxiliary(card)
    return normalize(card.notation) if in_use else ""


def _bare_names(card: Card, both_scripts: bool) -> list[str]:
    """A person's names without their qualifiers, which each catalogue punctuates its own way."""
    if card.type is not ConceptType.PERSON:
        return []
    bare = [
        split(name.text).core.strip()
        for name in card.names
        if name.form.core and name.role is not Role.HIDDEN
    ]
    return [one for text in bare for one in in_both_scripts(text)] if both_scripts else bare


def _concept(step: Step, both_scripts: bool, lang: str) -> ExpandedConcept:
    card = step.card
    texts = [card.label, *(name.text for name in card.names if name.role is not Role.HIDDEN)]
    if both_scripts:
        texts = [one for text in texts for one in in_both_scripts(text)]
    return ExpandedConcept(
        card.id,
        label_of(card, lang),
        card.type,
        card.status,
        card.notation,
        step.relation,
        step.kind,
        step.depth,
        step.weight,
        step.path,
        tuple(dict.fromkeys(filter(None, [*texts, _number(card)]))),
    )


def _alternatives(
    branch: Branch, sense: Sense, concepts: dict[str, ExpandedConcept], both_scripts: bool
) -> tuple[Alternative, ...]:
    weights: dict[tuple[str, bool], float] = {}
    for step in sorted(branch.reached.values(), key=lambda step: -step.weight):
        if step.depth and is_auxiliary(step.card):
            continue
        number = _number(step.card)
        # Captions such as 其他 would find anything; only one that was asked for is used.
        for text in [number] if number and step.depth else concepts[step.card.id].labels:
            weights.setdefault((text, text == number), step.weight)
        # With the reader's own words, an expansion never finds less than they would have.
        if step is branch.first and sense.text:
            weights.setdefault((sense.text, False), step.weight)
        for text in _bare_names(step.card, both_scripts):
            weights.setdefault((text, False), round(step.weight * _BARE_NAME_WEIGHT, 4))
    return tuple(Alternative(text, weight, number) for (text, number), weight in weights.items())


def _see_also(index: Index, growth: Growth, lang: str) -> tuple[Reference, ...]:
    edges = (edge for entry in growth.entries.values() for edge in entry.edges)
    related = (edge.id for edge in edges if edge.relation is Relation.RELATED and edge.id)
    wanted = [key for key in dict.fromkeys(related) if key not in growth.steps]
    return tuple(reference_to(card, lang) for card in index.cards(wanted[:MAX_SEE_ALSO]).values())
