"""One concept in full."""

from collections.abc import Mapping
from dataclasses import dataclass

from msgspec.structs import replace

from authority.formats.marc.subject_fields import subject_fields
from authority.model import Concept, ConceptType, Label, Relation, Role, Status
from engines.payloads import ClassAssignment, ConceptSummary, Edge
from search_api.core.hits import label_of
from search_api.core.index import Index
from search_api.graph.paths import ConceptPath, ancestry, paths_to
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
    """Empty for a label without hanzi."""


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


@dataclass(frozen=True, slots=True)
class ConceptNote:
    text: str
    kind: str
    """`general`, `scope`, `definition`, `history`, `biography`, `source`, `example` and so on."""
    lang: str


@dataclass(frozen=True, slots=True)
class RecordOrigin:
    file: str
    position: str
    """Where to look in the file: `record 12, byte 4096`, `line 7`, `row 3`."""


@dataclass(frozen=True, slots=True)
class OriginalRecord:
    format: str
    """`cnmarc`, `marc21`, `rdf`, `note`, `row` or `outline`."""
    text: str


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


def concept(index: Index, id: str, *, lang: str = "") -> ConceptDetail:
    """The concept with this ID, URI or class number."""
    concept = find_concept(index, id)
    record = index.records([concept.id])[concept.id]
    stated = record.concept
    linked = [edge.id for edge in record.edges] + [one.id for one in record.classes]
    near = index.summaries(filter(None, linked))
    above = ancestry(index, [concept, *(near[one.id] for one in record.classes if one.id in near)])
    links = {
        name: tuple(_link(edge, near, lang) for edge in record.edges if edge.relation is relation)
        for relation, name in _LISTS.items()
    }
    totals = {name: len(listed) for name, listed in links.items()}
    totals |= {_LISTS[relation]: total for relation, total in record.totals}
    paths, paths_truncated = paths_to(concept, above, lang)
    classed = replace(stated, classes=tuple(one.number for one in record.classes))
    origin, original = record.origin, record.original
    return ConceptDetail(
        concept.id,
        label_of(concept, lang),
        concept.scheme,
        concept.type,
        concept.status,
        stated.uri,
        concept.notation,
        concept.context,
        tuple(_label(index, one, stated) for one in stated.labels if one.role is not Role.HIDDEN),
        **links,
        totals=totals,
        paths=paths,
        paths_truncated=paths_truncated,
        classes=tuple(_class(one, above, lang) for one in record.classes),
        notes=tuple(ConceptNote(note.text, note.kind, note.lang) for note in stated.notes),
        sources=stated.sources,
        identifiers=grouped((one.kind, one.value) for one in stated.identifiers),
        attributes=grouped((one.name, one.value) for one in stated.attributes),
        works=concept.works,
        fields={
            flavour: tuple(subject_fields(classed, flavour, record.original))
            for flavour in _FLAVOURS
        },
        origin=RecordOrigin(origin.file, origin.position) if origin.file else None,
        original=OriginalRecord(original.format, original.text) if original else None,
    )


def _label(index: Index, label: Label, stated: Concept) -> ConceptLabel:
    person = stated.type is ConceptType.PERSON
    pinyin = index.analyzer.pinyin(label.text, reading=label.reading, person=person)
    return ConceptLabel(label.text, label.role, label.lang, label.script, label.kind, pinyin)


def _link(edge: Edge, concepts: Mapping[str, ConceptSummary], lang: str) -> ConceptLink:
    concept = concepts.get(edge.id)
    if concept is None:
        return ConceptLink("", edge.label or edge.uri, "", None, edge.uri, edge.kind)
    label = label_of(concept, lang)
    return ConceptLink(concept.id, label, concept.notation, concept.status, edge.uri, edge.kind)


def _class(
    assignment: ClassAssignment, concepts: Mapping[str, ConceptSummary], lang: str
) -> ConceptClass:
    number, concept = assignment.number, concepts.get(assignment.id)
    return ConceptClass(
        number.notation,
        number.end,
        number.system,
        number.kind,
        assignment.id,
        label_of(concept, lang) if concept else "",
        paths_to(concept, concepts, lang)[0][0] if concept else (),
    )
