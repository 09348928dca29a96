"""From a concept to a MARC 21 authority record."""

from collections.abc import Iterator
from datetime import date
from itertools import count

from analyzers.folding import has_hanzi
from authority.formats.marc import codes, phrases
from authority.formats.marc.codes import inverted
from authority.formats.marc.heading_subfields import parts_in, subfields_of
from authority.formats.marc.label_fields import LabelField, label_fields
from authority.formats.marc.marc21 import tables
from authority.formats.marc.record import Flavour, MarcField, MarcRecord, Subfield, data_field
from authority.model import (
    ClassNumber,
    Concept,
    ConceptType,
    Label,
    Link,
    Note,
    Part,
    Relation,
    Role,
    Status,
)

_HIERARCHY = {relation: code for code, relation in tables.HIERARCHY.items()}
_KINDS = inverted(tables.KINDS)
_MAPPINGS = inverted(tables.MAPPINGS)
_NOTES = inverted(tables.NOTES)
_ATTRIBUTES = inverted(tables.ATTRIBUTES)
_SYSTEMS = inverted(tables.SYSTEMS)
_THESAURI = inverted(tables.THESAURI)
_EXPLANATORY = ("260", "360", "680", "681", "682")
"""Notes whose text is in `$i`, since `$a` holds a heading."""
_GENDERS = {"女": "female", "男": "male"}


def build(concept: Concept, heading: Label) -> MarcRecord:
    system = next(
        (attribute.value for attribute in concept.attributes if attribute.name == "system"),
        concept.scheme,
    )
    agency = concept.sources[0] if concept.sources else concept.scheme
    source = [("a", agency), ("b", codes.language_code(heading.lang)), ("c", agency)]
    fields = [
        ("001", concept.local_id),
        ("003", concept.scheme),
        ("008", _fixed_data(concept, system)),
        *([_identifier("uri", concept.uri)] if concept.uri else []),
        *(_identifier(identifier.kind, identifier.value) for identifier in concept.identifiers),
        data_field("040", "  ", [*source, ("f", "" if system in _SYSTEMS else system)]),
        *map(_class, concept.classes),
        *_labels(concept, heading),
        *_attributes(concept),
        *(_link(link, concept) for link in concept.links),
        *map(_note, concept.notes),
    ]
    leader = f"00000{_state(concept)}z  a2200000n  4500"
    return MarcRecord(leader, sorted(fields, key=lambda field: field[0]))


def access_field(
    block: str,
    type_: ConceptType,
    text: str,
    parts: tuple[Part, ...],
    before: list[Subfield],
    after: list[Subfield],
) -> MarcField:
    like = ConceptType.PERSON if type_ is ConceptType.CHARACTER else ConceptType.TOPIC
    ending, indicators = tables.HEADINGS.get(type_) or tables.HEADINGS[like]
    found = subfields_of(text, parts, tables.PATTERNS[ending], Flavour.MARC21) if text else []
    if indicators == "1 " and found and "," not in found[0][1].rstrip(",") and not has_hanzi(text):
        indicators = "0 "  # A forename, or a name in direct order.
    return data_field(block + ending, indicators, before + found + after)


def with_thesaurus(field: MarcField, system: str) -> MarcField:
    """A 7XX or a bibliographic 6XX, with its source in the second indicator or in `$2`."""
    tag, content = field
    indicator = _THESAURI.get(system) or ("7" if system else "4")
    source = data_field("", "", [("2", system if indicator == "7" else "")])[1]
    return tag, content[0] + indicator + content[2:] + source


def _state(concept: Concept) -> str:
    if concept.status is not Status.DEPRECATED or _is_reference(concept):
        return "n"
    successors = sum(link.relation is Relation.SUCCESSOR for link in concept.links)
    return "dxs"[min(successors, 2)]


def _is_reference(concept: Concept) -> bool:
    combined = any(link.relation is Relation.COMPONENT for link in concept.links)
    return combined and concept.status is Status.DEPRECATED


def _fixed_data(concept: Concept, system: str) -> str:
    kind = "b" if _is_reference(concept) else "e" if concept.type is ConceptType.COLLECTION else "a"
    provisional = concept.status in (Status.PROVISIONAL, Status.REFERENCED)
    level = "c" if provisional else "a" if kind == "a" else "n"
    subject = "a" if kind == "a" else "b"
    thesaurus = _SYSTEMS.get(system, "z")
    return f"{date.today():%y%m%d}|||{kind}|{thesaurus}nn|{subject}b|{' ' * 10}|| a|{level}    ||"


def _labels(concept: Concept, heading: Label) -> Iterator[MarcField]:
    occurrences = count(1)
    for label_field in label_fields(concept, heading):
        block = "1" if label_field.is_heading else "7" if label_field.is_parallel else "4"
        occurrence = f"{next(occurrences):02}" if label_field.reading else ""
        before = [("6", occurrence and f"880-{occurrence}")]
        if block == "4":
            before += _variant_controls(label_field)
        after = [("7", label_field.language and f"(dpeloe){label_field.language}")]
        field = access_field(
            block, concept.type, label_field.label.text, label_field.label.parts, before, after
        )
        tag, content = with_thesaurus(field, "") if label_field.is_parallel else field
        yield tag, content
        if label_field.reading:
            linkage = f"{tag}-{occurrence}/(B"
            yield data_field("880", content[:2], [("6", linkage), ("a", label_field.reading)])


def _variant_controls(label_field: LabelField) -> list[Subfield]:
    """Another language and no `$w` is read as a translation."""
    role = label_field.label.role
    code = "" if role is Role.TRANSLATION else _KINDS.get(label_field.kind, "")
    phrase = "" if code else phrases.phrase_for(label_field.kind, Flavour.MARC21)
    control = code or ("r" if phrase else "n" if label_field.language else "")
    if role is Role.HIDDEN:
        control = (control or "n") + "nna"
    return [("w", "" if role is Role.TRANSLATION else control), ("i", phrase and phrase + ":")]


def _link(link: Link, concept: Concept) -> MarcField:
    type_ = link.type or concept.type
    parts = parts_in(link.label, type_)
    numbers = [("0", link.id and f"({link.scheme or concept.scheme}){link.id}"), ("0", link.uri)]
    if link.relation is Relation.MAPPED and link.kind in _MAPPINGS:
        after = [*numbers, ("4", _MAPPINGS[link.kind])]
        return with_thesaurus(access_field("7", type_, link.label, parts, [], after), link.scheme)
    code = _KINDS.get(link.kind, "") if link.relation is Relation.RELATED else ""
    phrase = "" if code else phrases.phrase_for_link(link, Flavour.MARC21)
    code = code or _HIERARCHY.get(link.relation) or ("r" if phrase else "")
    before = [("w", code), ("i", phrase and phrase + ":")]
    return access_field("5", type_, link.label, parts, before, numbers)


def _note(note: Note) -> MarcField:
    tag = _NOTES.get(note.kind, "680")
    return data_field(tag, "  ", [("i" if tag in _EXPLANATORY else "a", note.text)])


def _class(number: ClassNumber) -> MarcField:
    found = [("a", number.notation), ("b", number.end)]
    match number.system:
        case "lcc":
            return data_field("053", " 4", found)
        case "ddc":
            return data_field("083", "04", found)
        case "udc" if not number.end:
            return data_field("080", "  ", found)
        case _:
            return data_field("065", "  ", [*found, ("2", number.system)])


def _identifier(kind: str, text: str) -> MarcField:
    match kind:
        case "url":
            return data_field("856", "4 ", [("u", text)])
        case "system":
            return data_field("035", "  ", [("a", text)])
        case _:
            return data_field("024", "7 ", [("a", text), ("2", kind)])


def _attributes(concept: Concept) -> Iterator[MarcField]:
    for attribute in concept.attributes:
        text = attribute.value
        if attribute.name == "language":
            text = codes.language_code(text)
        elif attribute.name == "gender":
            text = _GENDERS.get(text, text)
        if place := _ATTRIBUTES.get(attribute.name):
            yield data_field(place[:3], "  ", [(place[3], text)])
