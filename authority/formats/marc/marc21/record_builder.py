"""From a concept to a MARC 21 authority record."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import count

from analyzers.folding import has_hanzi
from authority.formats.marc import codes, phrases
from authority.formats.marc.codes import inverted
from authority.formats.marc.heading_subfields import parts_in, subfields_of
from authority.formats.marc.label_fields import LabelField, label_fields
from authority.formats.marc.marc21 import tables
from authority.formats.marc.record import (
    Flavour,
    MarcField,
    MarcRecord,
    Subfield,
    append_subfields,
    data_field,
)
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
    agency = next(iter(concept.sources), concept.scheme)
    source = [("a", agency), ("b", codes.language_code(heading.lang)), ("c", agency)]
    if system not in _SYSTEMS:
        source.append(("f", system))
    fields = [
        ("001", concept.local_id),
        ("003", concept.scheme),
        ("008", _fixed_data(concept, system)),
        data_field("040", "  ", source),
    ]
    if concept.uri:
        fields.append(_identifier("uri", concept.uri))
    for identifier in concept.identifiers:
        fields.append(_identifier(identifier.kind, identifier.value))
    fields += map(_class, concept.classes)
    fields += _labels(concept, heading)
    fields += _attributes(concept)
    for link in concept.links:
        fields.append(_link(link, concept))
    fields += map(_note, concept.notes)
    leader = f"00000{_state(concept)}z  a2200000n  4500"
    return MarcRecord(leader, sorted(fields, key=lambda field: field[0]))


def access_field(
    block: str,
    type_: ConceptType,
    text: str,
    parts: tuple[Part, ...],
    *,
    before: Iterable[Subfield] = (),
    after: Iterable[Subfield] = (),
) -> MarcField:
    if type_ is ConceptType.CHARACTER:
        type_ = ConceptType.PERSON
    ending, indicators = tables.HEADINGS.get(type_) or tables.HEADINGS[ConceptType.TOPIC]
    found = subfields_of(text, parts, tables.PATTERNS[ending], Flavour.MARC21)
    if indicators == "1 " and found and "," not in found[0][1].rstrip(",") and not has_hanzi(text):
        indicators = "0 "  # A forename, or a name in direct order.
    return data_field(block + ending, indicators, [*before, *found, *after])


def with_thesaurus(field: MarcField, system: str) -> MarcField:
    """A 7XX or a bibliographic 6XX, with its source in the second indicator or in `$2`."""
    tag, content = field
    indicator = _THESAURI.get(system, "4")
    if system and system not in _THESAURI:
        indicator = "7"
        tag, content = append_subfields(field, [("2", system)])
    return tag, content[0] + indicator + content[2:]


def _state(concept: Concept) -> str:
    if concept.status is not Status.DEPRECATED or _is_reference(concept):
        return "n"
    successors = [link for link in concept.links if link.relation is Relation.SUCCESSOR]
    if len(successors) > 1:
        return "s"  # Split.
    return "x" if successors else "d"  # Replaced, or only deleted.


def _is_reference(concept: Concept) -> bool:
    combined = any(link.relation is Relation.COMPONENT for link in concept.links)
    return combined and concept.status is Status.DEPRECATED


def _fixed_data(concept: Concept, system: str) -> str:
    """Field 008: the kind of record (09), its use as a subject (15) and its level (33)."""
    if _is_reference(concept):
        kind, subject, level = "b", "b", "n"
    elif concept.type is ConceptType.COLLECTION:
        kind, subject, level = "e", "b", "n"
    else:
        kind, subject, level = "a", "a", "a"
    if concept.status in (Status.PROVISIONAL, Status.REFERENCED):
        level = "c"
    thesaurus = _SYSTEMS.get(system, "z")
    return f"{date.today():%y%m%d}|||{kind}|{thesaurus}nn|{subject}b|{' ' * 10}|| a|{level}    ||"


def _labels(concept: Concept, heading: Label) -> Iterator[MarcField]:
    occurrences = count(1)
    for label_field in label_fields(concept, heading):
        label = label_field.label
        before, after = [], []
        occurrence = ""
        if label_field.reading:
            occurrence = f"{next(occurrences):02}"
            before.append(("6", f"880-{occurrence}"))
        if label_field.is_variant:
            before += _variant_controls(label_field)
        if label_field.language:
            after.append(("7", f"(dpeloe){label_field.language}"))
        block = label_field.block("1")
        field = access_field(
            block, concept.type, label.text, label.parts, before=before, after=after
        )
        if label_field.is_parallel:
            field = with_thesaurus(field, "")
        tag, content = field
        yield tag, content
        if label_field.reading:
            linkage = f"{tag}-{occurrence}/(B"
            yield data_field("880", content[:2], [("6", linkage), ("a", label_field.reading)])


def _variant_controls(label_field: LabelField) -> list[Subfield]:
    """Another language and no `$w` is read as a translation."""
    role = label_field.label.role
    phrase = phrases.phrase_for(label_field.kind, Flavour.MARC21)
    if role is Role.TRANSLATION:
        return _relationship("", phrase)
    control = ""
    if label_field.kind in _KINDS:
        control, phrase = _KINDS[label_field.kind], ""
    elif phrase:
        control = "r"
    elif label_field.language:
        control = "n"
    if role is Role.HIDDEN:
        control = (control or "n") + "nna"
    return _relationship(control, phrase)


def _relationship(control: str, phrase: str) -> list[Subfield]:
    if phrase:
        return [("w", control), ("i", f"{phrase}:")]
    return [("w", control)]


def _link(link: Link, concept: Concept) -> MarcField:
    type_ = link.type or concept.type
    parts = parts_in(link.label, type_)
    numbers = [("0", link.uri)]
    if link.id:
        numbers.insert(0, ("0", f"({link.scheme or concept.scheme}){link.id}"))
    if link.relation is Relation.MAPPED and link.kind in _MAPPINGS:
        after = [*numbers, ("4", _MAPPINGS[link.kind])]
        return with_thesaurus(access_field("7", type_, link.label, parts, after=after), link.scheme)
    phrase = phrases.phrase_for_link(link, Flavour.MARC21)
    control = _HIERARCHY.get(link.relation, "")
    if link.relation is Relation.RELATED and link.kind in _KINDS:
        control, phrase = _KINDS[link.kind], ""
    elif phrase and not control:
        control = "r"
    before = _relationship(control, phrase)
    return access_field("5", type_, link.label, parts, before=before, after=numbers)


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
        if tag_and_code := _ATTRIBUTES.get(attribute.name):
            yield data_field(tag_and_code[:3], "  ", [(tag_and_code[3], text)])
