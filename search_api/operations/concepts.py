"""One concept in full."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from msgspec.structs import asdict, replace

from analyzers.clc.explanation import UNUSABLE, NumberProblem
from analyzers.folding import has_hanzi
from authority.formats.marc.house_style import DEFAULT_STYLE, HouseStyle
from authority.formats.marc.subject_fields import (
    SUBDIVISION_ONLY,
    as_subdivision,
    restriction,
    subject_fields,
)
from authority.model import (
    CLC,
    Concept,
    ConceptType,
    Label,
    Relation,
    Role,
    Status,
    reads_as_pinyin,
)
from engines.payloads import ClassAssignment, ConceptSummary, Edge
from search_api.core.hits import label_of
from search_api.core.index import Index
from search_api.core.model_views import ConceptNote, OriginalRecord, RecordOrigin
from search_api.graph.paths import ConceptPath, ancestry, paths_to, shortest_path
from search_api.graph.schedule import explain_numbers
from search_api.matching.exact import find_concept
from search_api.operations.schemes import grouped

_FLAVOURS = ("cnmarc", "marc21")


@dataclass(frozen=True, slots=True)
class ConceptLabel:
    text: str
    role: Role
    """`preferred`, `variant` or `translation`. Hidden labels are not listed."""
    lang: str
    script: str
    kind: str
    """What sort of name it is, if the record says: `pen-name`, `acronym`."""
    pinyin: str
    """Empty for a label without hanzi, and for Japanese or Korean that its record gives none."""


@dataclass(frozen=True, slots=True)
class ConceptLink:
    id: str
    """Empty when the target is not in the index."""
    label: str
    notation: str
    status: Status | None
    uri: str
    """As the source gave it: check its protocol before making a hyperlink of it."""
    kind: str
    """A finer name for the relation: `exact`, `close`, `earlier-name`."""


@dataclass(frozen=True, slots=True)
class ConceptClass:
    """A class number that the concept is assigned."""

    notation: str
    end: str
    """The last number, when this is a span."""
    system: str
    """`clc`, `ddc`, `udc`, `lcc` and so on."""
    kind: str
    """`main`, `secondary` or `alternative`."""
    id: str
    """The nearest listed class, if there is one."""
    label: str
    """That class's caption."""
    path: ConceptPath
    """From the main class down to that class."""
    caption: str = ""
    """For a built number, the labels of all its parts."""


@dataclass(frozen=True, slots=True)
class ConceptDetail:
    id: str
    label: str
    scheme: str
    type: ConceptType
    status: Status
    uri: str
    notation: str
    context: str
    """What tells it from its homonyms."""
    labels: tuple[ConceptLabel, ...]
    broader: tuple[ConceptLink, ...]
    narrower: tuple[ConceptLink, ...]
    related: tuple[ConceptLink, ...]
    mappings: tuple[ConceptLink, ...]
    """Counterparts in other schemes."""
    successors: tuple[ConceptLink, ...]
    """Use one of these instead."""
    predecessors: tuple[ConceptLink, ...]
    components: tuple[ConceptLink, ...]
    """Use all of these together."""
    compounds: tuple[ConceptLink, ...]
    members: tuple[ConceptLink, ...]
    member_of: tuple[ConceptLink, ...]
    totals: dict[str, int]
    """How many links there are for each of the ten lists above, which stop at 1,000."""
    paths: tuple[ConceptPath, ...]
    """Every path from a top concept down to this one, the shortest first."""
    paths_truncated: bool
    """Whether there are more than 100 paths, or one of more than 100 links."""
    classes: tuple[ConceptClass, ...]
    notes: tuple[ConceptNote, ...]
    sources: tuple[str, ...]
    identifiers: dict[str, tuple[str, ...]]
    """By kind: `isni`, `orcid`, `lccn` and so on."""
    attributes: dict[str, tuple[str, ...]]
    """By name: `dynasty`, `language`, `country`, `field` and so on."""
    works: int
    fields: dict[str, tuple[str, ...]]
    """The lines to copy into a bibliographic record, for `cnmarc` and for `marc21`."""
    origin: RecordOrigin | None
    original: OriginalRecord | None
    restriction: str = ""
    """Why it has no `fields`. For a class: `alternative`, `discontinued`, `span`, `auxiliary`,
    `thesaurus-only` or `malformed`. For a heading: `not-a-subject` or `subdivision-only`."""
    subdivision: dict[str, str] = field(default_factory=dict)
    """For a heading that is only a subdivision, the subfields to add, in each flavour."""
    class_problems: tuple[NumberProblem, ...] = ()
    """Why some of its `classes` have no field."""


_LISTS = {
    Relation.BROADER: "broader",
    Relation.NARROWER: "narrower",
    Relation.RELATED: "related",
    Relation.MAPPED: "mappings",
    Relation.SUCCESSOR: "successors",
    Relation.PREDECESSOR: "predecessors",
    Relation.COMPONENT: "components",
    Relation.COMPOUND: "compounds",
    Relation.MEMBER: "members",
    Relation.MEMBER_OF: "member_of",
}


def concept(
    index: Index, id: str, *, lang: str = "", style: HouseStyle = DEFAULT_STYLE
) -> ConceptDetail:
    """The concept with this ID, URI or class number."""
    concept = find_concept(index, id)
    record = index.records([concept.id])[concept.id]
    stated = record.concept
    class_ids = [assignment.id for assignment in record.classes]
    linked_ids = [edge.id for edge in record.edges] + class_ids
    near = index.summaries(filter(None, linked_ids))
    classes = [near[key] for key in class_ids if key in near]
    above = ancestry(index, [concept, *classes])
    links = {
        name: tuple(_link(edge, near, lang) for edge in record.edges if edge.relation is relation)
        for relation, name in _LISTS.items()
    }
    totals = {name: len(listed) for name, listed in links.items()}
    totals |= {_LISTS[relation]: total for relation, total in record.totals}
    paths, paths_truncated = paths_to(concept, above, lang)
    numbers = [assignment.number for assignment in record.classes]
    explained = explain_numbers(
        index, (number.notation for number in numbers if number.system == CLC)
    )
    problems = [problem for number in explained.values() for problem in number.problems]
    unusable = {text for text, number in explained.items() if not number.usable}
    captions = {text: number.caption for text, number in explained.items() if len(number.parts) > 1}
    usable = [
        number for number in numbers if number.system != CLC or number.notation not in unusable
    ]
    classed = replace(stated, classes=tuple(usable))
    restricted = restriction(stated, record.original)
    fields, subdivision = {}, {}
    for flavour in _FLAVOURS:
        pinyin = partial(pinyin_of, index, stated)
        lines = subject_fields(classed, flavour, record.original, style=style, pinyin=pinyin)
        fields[flavour] = tuple(lines)
        if restricted == SUBDIVISION_ONLY:
            subdivision[flavour] = as_subdivision(stated, style.changed([("marc", flavour)]))
    visible_labels = [label for label in stated.labels if label.role is not Role.HIDDEN]
    origin = original = None
    if record.origin.file:
        origin = RecordOrigin(**asdict(record.origin))
    if record.original:
        original = OriginalRecord(**asdict(record.original))
    return ConceptDetail(
        id=concept.id,
        label=label_of(concept, lang),
        scheme=concept.scheme,
        type=concept.type,
        status=concept.status,
        uri=stated.uri,
        notation=concept.notation,
        context=concept.context,
        labels=tuple(_label(index, label, stated) for label in visible_labels),
        **links,
        totals=totals,
        paths=paths,
        paths_truncated=paths_truncated,
        classes=tuple(_class(assignment, above, captions, lang) for assignment in record.classes),
        notes=tuple(ConceptNote(**asdict(note)) for note in stated.notes),
        sources=stated.sources,
        identifiers=grouped((code.kind, code.value) for code in stated.identifiers),
        attributes=grouped((fact.name, fact.value) for fact in stated.attributes),
        works=concept.works,
        fields=fields,
        origin=origin,
        original=original,
        restriction=restricted,
        subdivision=subdivision,
        class_problems=tuple(
            problem.in_language(lang) for problem in problems if problem.code in UNUSABLE
        ),
    )


def pinyin_of(index: Index, concept: Concept, text: str) -> str:
    """The reading of part of a concept's heading: that of its record, if the record gives one."""
    if not has_hanzi(text):
        return ""
    readings = (label.reading for label in concept.labels if label.text.startswith(text))
    reading = next(filter(None, readings), "")
    if not index.analyzer.can_read(text, reading):
        reading = ""
    return index.analyzer.pinyin(text, reading=reading, person=concept.type is ConceptType.PERSON)


def _label(index: Index, label: Label, stated: Concept) -> ConceptLabel:
    person = stated.type is ConceptType.PERSON
    pinyin = ""
    if label.reading or reads_as_pinyin(label.text, label.lang):
        pinyin = index.analyzer.pinyin(label.text, reading=label.reading, person=person)
    return ConceptLabel(
        text=label.text,
        role=label.role,
        lang=label.lang,
        script=label.script,
        kind=label.kind,
        pinyin=pinyin,
    )


def _link(edge: Edge, concepts: Mapping[str, ConceptSummary], lang: str) -> ConceptLink:
    concept = concepts.get(edge.id)
    if concept is None:
        label = edge.label or edge.uri
        return ConceptLink(
            id="", label=label, notation="", status=None, uri=edge.uri, kind=edge.kind
        )
    return ConceptLink(
        id=concept.id,
        label=label_of(concept, lang),
        notation=concept.notation,
        status=concept.status,
        uri=edge.uri,
        kind=edge.kind,
    )


def _class(
    assignment: ClassAssignment,
    concepts: Mapping[str, ConceptSummary],
    captions: Mapping[str, str],
    lang: str,
) -> ConceptClass:
    caption = ""
    path: ConceptPath = ()
    if listed := concepts.get(assignment.id):
        caption = label_of(listed, lang)
        path = shortest_path(listed, concepts, lang)
    number = assignment.number
    return ConceptClass(
        notation=number.notation,
        end=number.end,
        system=number.system,
        kind=number.kind,
        id=assignment.id,
        label=caption,
        path=path,
        caption=captions.get(number.notation, ""),
    )
