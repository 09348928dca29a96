"""The finished fields that a cataloguer copies into a bibliographic record."""

from unicodedata import normalize

from authority.formats.marc.access_points import access_point
from authority.formats.marc.cnmarc import record_builder as cnmarc
from authority.formats.marc.cnmarc import tables as cnmarc_tables
from authority.formats.marc.codes import inverted
from authority.formats.marc.containers.lines import format_field, restore
from authority.formats.marc.flavours import HEADING_BLOCKS, PATTERNS
from authority.formats.marc.heading_subfields import parts_in
from authority.formats.marc.marc21 import record_builder as marc21
from authority.formats.marc.record import Flavour, MarcField, data_field, split_field
from authority.formats.marc.writer import classes_of, heading_of
from authority.model import CLC, ClassNumber, Concept, ConceptType, Role, Status
from authority.records import Original

_CNMARC_TAGS = inverted(cnmarc_tables.SUBJECTS) | {
    "35": "605",
    "43": "604",
    "45": "604",
    "17": "616",
}
_MARC21_CLASS_FIELDS = {"lcc": ("050", " 4"), "ddc": ("082", "04"), "udc": ("080", "  ")}
_NOT_COPIED = frozenset("023456789ABCDEFGHIJKLMNOPQRSTUVWXYZ")
"""Control subfields, and pinyin."""


def subject_fields(concept: Concept, flavour: str, original: Original | None = None) -> list[str]:
    """The 6XX and the class numbers, in the line form. None for what is not to be used.

    Given the `original`, the heading keeps the subfields and punctuation of its own record.
    """
    if concept.status is Status.DEPRECATED or concept.type is ConceptType.COLLECTION:
        return []
    marc = Flavour(flavour)
    fields = []
    if concept.type is not ConceptType.CLASS:
        fields.append(_subject(concept, marc, original))
    for number in classes_of(concept):
        if number.kind == "main" and not number.end and (field := _class(number, marc)):
            fields.append(field)
    return [format_field(field) for field in dict.fromkeys(fields)]


def _subject(concept: Concept, flavour: Flavour, original: Original | None) -> MarcField:
    tag, content = _own_heading(concept, flavour, original) or _built_heading(concept, flavour)
    indicators, found = split_field(content)
    found = [(code, text) for code, text in found if code not in _NOT_COPIED]
    # A vocabulary without record numbers has its headings for IDs.
    numbered = concept.status is not Status.REFERENCED and concept.local_id != concept.heading
    number = concept.local_id if numbered else ""
    system = next(
        (attribute.value for attribute in concept.attributes if attribute.name == "system"), ""
    )
    if flavour is Flavour.CNMARC:
        tag = _CNMARC_TAGS[tag[1:]]
        if tag == "606":
            indicators = "0 "
        return data_field(tag, indicators, [("3", number), *found, ("2", system)])
    if tag == "130":
        indicators = indicators[::-1]  # The count of characters to skip changes sides.
    tag = "6" + tag[1:] if tag[1:] < "60" else "650"
    field = data_field(tag, indicators, [*found, ("0", concept.uri or number)])
    return marc21.with_thesaurus(field, system)


def _own_heading(concept: Concept, flavour: Flavour, original: Original | None) -> MarcField | None:
    if not original or original.format != flavour:
        return None
    headings = {heading_of(concept).text}
    if flavour is Flavour.MARC21:  # The 1XX is the authorised form, whatever an 880 adds.
        headings |= {label.text for label in concept.labels if label.role is Role.PREFERRED}
    block, patterns = HEADING_BLOCKS[flavour], PATTERNS[flavour]
    for tag, content in restore(original.text).fields:
        if tag[0] != block or tag[1:] not in patterns:
            continue
        if access_point(patterns[tag[1:]], normalize("NFC", content)).text in headings:
            return tag, content
    return None


def _built_heading(concept: Concept, flavour: Flavour) -> MarcField:
    label = heading_of(concept)
    parts = label.parts or parts_in(label.text, concept.type)
    if flavour is Flavour.CNMARC:
        return cnmarc.access_field("2", concept.type, label.text, parts)
    return marc21.access_field("1", concept.type, label.text, parts)


def _class(number: ClassNumber, flavour: Flavour) -> MarcField | None:
    found = [("a", number.notation)]
    if number.system.startswith(f"{CLC}-"):  # From an auxiliary table: no class by itself.
        return None
    if flavour is Flavour.CNMARC:
        tag, content = cnmarc.class_field(number)
        return tag, "  " + content[2:]
    if number.system in _MARC21_CLASS_FIELDS:
        tag, indicators = _MARC21_CLASS_FIELDS[number.system]
        return data_field(tag, indicators, found)
    return data_field("084", "  ", [*found, ("2", number.system)])
