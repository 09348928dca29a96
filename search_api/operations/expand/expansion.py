"""The expansion of a reader's words into headings, variants and the terms around them."""

from analyzers.clc.notation import normalize
from analyzers.messages import Message
from authority.errors import RequestError
from authority.headings import core_of
from authority.model import ConceptType, Relation, Role
from engines.payloads import ConceptSummary
from search_api.core.hits import hit_of, label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_EXPANSION, MAX_SEE_ALSO
from search_api.core.parameters import Depth, Values, check_range
from search_api.graph.classes import is_auxiliary
from search_api.graph.paths import Reference, reference_to
from search_api.graph.traversal import Step
from search_api.operations.expand.expander import Branch
from search_api.operations.expand.render import Format, checked_fields, in_both_scripts, render
from search_api.operations.expand.results import Alternative, ExpandedConcept, Expansion, Group
from search_api.operations.expand.subject_query import (
    Interpretation,
    RelatedFrom,
    SubjectQuery,
    build_subject_query,
)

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
    subject_query = build_subject_query(
        index,
        q,
        ids=id,
        depths={"narrower": narrower, "mapped": mapped, "broader": broader, "related": related},
        related_from=related_from,
        scheme=scheme,
        limit=limit,
        lang=lang,
    )
    if not (subject_query.interpretations or subject_query.words):
        raise RequestError(Message("Give the words to expand as q, or a concept as id."))
    expander = subject_query.expander
    concepts = {key: _concept(step, both_scripts, lang) for key, step in expander.steps.items()}

    def group(branch: Branch, interpretation: Interpretation | None = None) -> Group:
        interpretation = interpretation or Interpretation("", hit_of(branch.first.concept, lang))
        compounds = [tuple(map(group, components)) for components in branch.compounds]
        if interpretation.words:
            compounds.append(
                tuple(_word_group(word, both_scripts) for word in interpretation.words)
            )
        return Group(
            text=interpretation.text,
            id=interpretation.chosen.id,
            label=interpretation.chosen.label,
            ambiguous=bool(interpretation.rivals),
            homonyms=interpretation.homonyms,
            concepts=tuple(branch.reached),
            alternatives=_alternatives(
                branch,
                interpretation,
                concepts,
                both_scripts=both_scripts,
                has_class_field=bool(class_field),
            ),
            compounds=tuple(compounds),
        )

    groups = tuple(map(group, expander.branches, subject_query.interpretations))
    query, omitted = render(
        groups,
        subject_query.words,
        requirements=subject_query.requirements,
        format=format,
        fields=fields,
        both_scripts=both_scripts,
    )
    return Expansion(
        matches=subject_query.matches,
        concepts=tuple(concepts.values()),
        groups=groups,
        words=subject_query.words,
        either=subject_query.either,
        ignored=subject_query.ignored,
        see_also=_see_also(index, subject_query, lang),
        truncated=expander.truncated,
        query=query,
        omitted_terms=omitted,
    )


def _number(concept: ConceptSummary) -> str:
    """A class's number as a catalogue has it, without print marks."""
    in_use = concept.type is ConceptType.CLASS and not is_auxiliary(concept)
    return normalize(concept.notation) if in_use else ""


def _spellings(texts: list[str], both_scripts: bool) -> list[str]:
    if both_scripts:
        texts = [spelling for text in texts for spelling in in_both_scripts(text)]
    return [text for text in texts if text]


def _listed_labels(concept: ConceptSummary) -> list[str]:
    return [label.text for label in concept.labels if label.role is not Role.HIDDEN]


def _bare_names(concept: ConceptSummary, both_scripts: bool) -> list[str]:
    """A person's names without their qualifiers, which each catalogue punctuates its own way."""
    if concept.type is not ConceptType.PERSON:
        return []
    cores = [core_of(label, concept.type).strip() for label in _listed_labels(concept)]
    return _spellings(cores, both_scripts)


def _concept(step: Step, both_scripts: bool, lang: str) -> ExpandedConcept:
    concept = step.concept
    labels = _spellings([concept.label, *_listed_labels(concept)], both_scripts)
    if number := _number(concept):
        labels.append(number)
    return ExpandedConcept(
        id=concept.id,
        label=label_of(concept, lang),
        type=concept.type,
        status=concept.status,
        notation=concept.notation,
        relation=step.relation,
        kind=step.kind,
        depth=step.depth,
        weight=step.weight,
        path=step.path,
        labels=tuple(dict.fromkeys(labels)),
    )


def _alternatives(
    branch: Branch,
    interpretation: Interpretation,
    concepts: dict[str, ExpandedConcept],
    *,
    both_scripts: bool,
    has_class_field: bool,
) -> tuple[Alternative, ...]:
    alternatives: dict[tuple[str, bool], Alternative] = {}

    def add(text: str, weight: float, *, is_number: bool = False) -> None:
        alternatives.setdefault((text, is_number), Alternative(text, weight, is_number))

    for step in sorted(branch.reached.values(), key=lambda step: -step.weight):
        if step.depth and is_auxiliary(step.concept):
            continue
        number = _number(step.concept)
        if step.depth and number.isalpha() and not has_class_field:
            continue  # Among subject headings, K would find vitamin K.
        texts = concepts[step.concept.id].labels
        if number and (step.depth or interpretation.words):
            texts = (number,)  # A caption that leans on those above it would find anything.
        for text in texts:
            add(text, step.weight, is_number=text == number)
        # With the reader's own words, an expansion never finds less than they would have.
        if step is branch.first and interpretation.text:
            add(interpretation.text, step.weight)
        for text in _bare_names(step.concept, both_scripts):
            add(text, round(step.weight * _BARE_NAME_WEIGHT, 4))
    return tuple(alternatives.values())


def _word_group(word: str, both_scripts: bool) -> Group:
    spellings = _spellings([word], both_scripts)
    return Group(
        text=word,
        id="",
        label=word,
        ambiguous=False,
        homonyms=(),
        concepts=(),
        alternatives=tuple(Alternative(text, 1.0, number=False) for text in spellings),
        compounds=(),
    )


def _see_also(index: Index, subject_query: SubjectQuery, lang: str) -> tuple[Reference, ...]:
    expander = subject_query.expander
    ids = [concept.id for concept in subject_query.candidates]
    for record in expander.records.values():
        ids += [edge.id for edge in record.edges if edge.relation is Relation.RELATED and edge.id]
    wanted = [key for key in dict.fromkeys(ids) if key not in expander.steps]
    concepts = index.summaries(wanted[:MAX_SEE_ALSO])
    return tuple(reference_to(concept, lang) for concept in concepts.values())
