"""The expansion of a reader's words into headings, variants and the terms around them."""

from analyzers.notation import normalize
from analyzers.qualifiers import split
from authority.errors import RequestError
from authority.model import ConceptType, Relation, Role
from engines.payloads import ConceptSummary
from search_api.core.hits import hit_of, label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_EXPANSION, MAX_SEE_ALSO
from search_api.core.parameters import Depth, Values, check_range
from search_api.graph.paths import Reference, reference_to
from search_api.graph.traversal import Step
from search_api.operations.expand.auxiliary import is_auxiliary
from search_api.operations.expand.expander import Branch, Expander
from search_api.operations.expand.render import Format, checked_fields, in_both_scripts, render
from search_api.operations.expand.results import Alternative, ExpandedConcept, Expansion, Group
from search_api.operations.expand.subject_query import Depths, Interpretation, RelatedFrom, ask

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
    subject_query = ask(index, q, id, depths, related_from, scheme, limit, lang)
    if not (subject_query.interpretations or subject_query.words):
        raise RequestError("Give the words to expand as q, or a concept as id.")
    expander = subject_query.expander
    concepts = {key: _concept(step, both_scripts, lang) for key, step in expander.steps.items()}

    def group(branch: Branch, interpretation: Interpretation | None = None) -> Group:
        interpretation = interpretation or Interpretation("", hit_of(branch.first.concept, lang))
        return Group(
            interpretation.text,
            interpretation.chosen.id,
            interpretation.chosen.label,
            bool(interpretation.rivals),
            interpretation.homonyms,
            tuple(branch.reached),
            _alternatives(branch, interpretation, concepts, both_scripts),
            tuple(tuple(map(group, components)) for components in branch.compounds),
        )

    groups = tuple(map(group, expander.branches, subject_query.interpretations))
    query, omitted = render(
        groups, subject_query.words, subject_query.requirements, format, fields, both_scripts
    )
    return Expansion(
        subject_query.matches,
        tuple(concepts.values()),
        groups,
        subject_query.words,
        subject_query.either,
        subject_query.ignored,
        _see_also(index, expander, lang),
        expander.truncated,
        query,
        omitted,
    )


def _number(concept: ConceptSummary) -> str:
    """A class's number as a catalogue has it, without print marks."""
    in_use = concept.type is ConceptType.CLASS and not is_auxiliary(concept)
    return normalize(concept.notation) if in_use else ""


def _bare_names(concept: ConceptSummary, both_scripts: bool) -> list[str]:
    """A person's names without their qualifiers, which each catalogue punctuates its own way."""
    if concept.type is not ConceptType.PERSON:
        return []
    bare = [
        split(label.text).core.strip()
        for label in concept.labels
        if label.analyzed.core and label.role is not Role.HIDDEN
    ]
    return [one for text in bare for one in in_both_scripts(text)] if both_scripts else bare


def _concept(step: Step, both_scripts: bool, lang: str) -> ExpandedConcept:
    concept = step.concept
    texts = [
        concept.label,
        *(label.text for label in concept.labels if label.role is not Role.HIDDEN),
    ]
    if both_scripts:
        texts = [one for text in texts for one in in_both_scripts(text)]
    return ExpandedConcept(
        concept.id,
        label_of(concept, lang),
        concept.type,
        concept.status,
        concept.notation,
        step.relation,
        step.kind,
        step.depth,
        step.weight,
        step.path,
        tuple(dict.fromkeys(filter(None, [*texts, _number(concept)]))),
    )


def _alternatives(
    branch: Branch,
    interpretation: Interpretation,
    concepts: dict[str, ExpandedConcept],
    both_scripts: bool,
) -> tuple[Alternative, ...]:
    weights: dict[tuple[str, bool], float] = {}
    for step in sorted(branch.reached.values(), key=lambda step: -step.weight):
        if step.depth and is_auxiliary(step.concept):
            continue
        number = _number(step.concept)
        # Captions such as 其他 would find anything; only one that was asked for is used.
        for text in [number] if number and step.depth else concepts[step.concept.id].labels:
            weights.setdefault((text, text == number), step.weight)
        # With the reader's own words, an expansion never finds less than they would have.
        if step is branch.first and interpretation.text:
            weights.setdefault((interpretation.text, False), step.weight)
        for text in _bare_names(step.concept, both_scripts):
            weights.setdefault((text, False), round(step.weight * _BARE_NAME_WEIGHT, 4))
    return tuple(Alternative(text, weight, number) for (text, number), weight in weights.items())


def _see_also(index: Index, expander: Expander, lang: str) -> tuple[Reference, ...]:
    edges = (edge for record in expander.records.values() for edge in record.edges)
    related = (edge.id for edge in edges if edge.relation is Relation.RELATED and edge.id)
    wanted = [key for key in dict.fromkeys(related) if key not in expander.steps]
    return tuple(
        reference_to(concept, lang) for concept in index.summaries(wanted[:MAX_SEE_ALSO]).values()
    )
