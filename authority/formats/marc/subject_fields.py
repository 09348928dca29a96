"""The finished fields that a cataloguer copies into a bibliographic record."""

from collections.abc import Callable, Sequence
from unicodedata import normalize

from analyzers.clc import notation
from authority.formats.marc.access_points import access_point
from authority.formats.marc.cnmarc import attributes as cnmarc_attributes
from authority.formats.marc.cnmarc import record_builder as cnmarc
from authority.formats.marc.cnmarc import tables as cnmarc_tables
from authority.formats.marc.codes import inverted
from authority.formats.marc.containers.lines import format_field, restore
from authority.formats.marc.flavours import HEADING_BLOCKS, PATTERNS
from authority.formats.marc.heading_subfields import parts_in
from authority.formats.marc.house_style import DEFAULT_STYLE, NONE, HouseStyle
from authority.formats.marc.marc21 import record_builder as marc21
from authority.formats.marc.record import (
    Flavour,
    MarcField,
    Subfield,
    data_field,
    split_field,
    value,
    values,
)
from authority.formats.marc.writer import classes_of, heading_of
from authority.formats.schedule import SCHEMES
from authority.headings import in_main_table
from authority.model import (
    AGENTS,
    CLC,
    GROUPINGS,
    Attribute,
    ClassNumber,
    Concept,
    ConceptType,
    Part,
    PartKind,
    Role,
    Status,
)
from authority.records import Original

SUBDIVISION_ONLY = "subdivision-only"
NOT_A_SUBJECT = "not-a-subject"

SUBDIVISION_CODES = {
    Flavour.CNMARC: {
        PartKind.TOPIC: "x",
        PartKind.PLACE: "y",
        PartKind.TIME: "z",
        PartKind.FORM: "j",
    },
    Flavour.MARC21: {
        PartKind.TOPIC: "x",
        PartKind.PLACE: "z",
        PartKind.TIME: "y",
        PartKind.FORM: "v",
    },
}

_CLC_EDITION = "5"
_CNMARC_TAGS = inverted(cnmarc_tables.SUBJECTS) | {
    "35": "605",
    "43": "604",
    "45": "604",
    "17": "616",
}
_MARC21_CLASS_FIELDS = {"lcc": ("050", " 4"), "ddc": ("082", "04"), "udc": ("080", "  ")}
_MARC21_SUBDIVISION_TAGS = ("180", "181", "182", "185")
_SUBDIVISION_KINDS = {
    ConceptType.PLACE: PartKind.PLACE,
    ConceptType.TIME: PartKind.TIME,
    ConceptType.GENRE: PartKind.FORM,
}
_NOT_COPIED = frozenset("023456789ABCDEFGHIJKLMNOPQRSTUVWXYZ")
"""Control subfields, and pinyin."""

Pinyin = Callable[[str], str]
"""Gives the reading of a heading's `$a`."""


def subject_fields(
    concept: Concept,
    flavour: str,
    original: Original | None = None,
    *,
    style: HouseStyle = DEFAULT_STYLE,
    pinyin: Pinyin | None = None,
) -> list[str]:
    """The 6XX and the class numbers, in the line form. None for what is not to be used.

    Given the `original`, the heading keeps the subfields and punctuation of its own record.
    """
    if concept.status is Status.DEPRECATED or concept.type is ConceptType.COLLECTION:
        return []
    if restriction(concept, original):
        return []
    style = style.changed([("marc", flavour)])
    fields = []
    if concept.type is not ConceptType.CLASS:
        fields.append(heading_field(concept, original, style=style, pinyin=pinyin))
    for number in classes_of(concept):
        if number.kind == "main" and not number.end:
            fields.append(class_field(number, style, original))
    return list(dict.fromkeys(filter(None, fields)))


def restriction(concept: Concept, original: Original | None = None) -> str:
    """Why a concept gives no field of its own, as a code; empty if it gives one."""
    if concept.type is ConceptType.CLASS:
        if concept.scheme in SCHEMES and not in_main_table(concept.id):
            return "auxiliary"
        if concept.scheme == CLC:
            return notation.unusable(concept.notation or concept.local_id)
        return "thesaurus-only" if "*" in concept.notation else ""
    if concept.type in GROUPINGS:
        return ""
    attributes = list(concept.attributes)
    for tag, content in _fields_of(original, Flavour.CNMARC):
        if tag == "106":  # A record stored by an earlier release has it only here.
            attributes += cnmarc_attributes.read(tag, content)
    western = dict(_fields_of(original, Flavour.MARC21))
    if Attribute("subject-use", "not-allowed") in attributes:
        return NOT_A_SUBJECT
    if Attribute("subject-position", "subdivision") in attributes:
        return SUBDIVISION_ONLY
    if any(tag in western for tag in _MARC21_SUBDIVISION_TAGS):
        return SUBDIVISION_ONLY
    if concept.type in AGENTS and western.get("008", "")[14:16] == "ab":
        return NOT_A_SUBJECT
    return ""


def as_subdivision(concept: Concept, style: HouseStyle) -> str:
    """The subfields that add a concept to another heading: `$xHistory`."""
    kind = _SUBDIVISION_KINDS.get(concept.type, PartKind.TOPIC)
    label = heading_of(concept)
    parts = label.parts or (Part(kind, label.text),)
    codes = SUBDIVISION_CODES[Flavour(style.marc)]
    found = [(codes.get(part.kind, codes[kind]), part.text) for part in parts]
    return _line(data_field("650", "  ", found), style).removeprefix("650 ##")


def heading_field(
    concept: Concept,
    original: Original | None,
    *,
    style: HouseStyle,
    subdivisions: Sequence[Part] = (),
    pinyin: Pinyin | None = None,
) -> str:
    """A concept's 6XX, with any subdivisions after it."""
    flavour = Flavour(style.marc)
    tag, content = _own_heading(concept, flavour, original) or _built_heading(concept, flavour)
    indicators, found = split_field(content)
    found = [(code, text) for code, text in found if code not in _NOT_COPIED]
    found += [(SUBDIVISION_CODES[flavour][part.kind], part.text) for part in subdivisions]
    # A vocabulary without record numbers has its headings for IDs.
    numbered = concept.status is not Status.REFERENCED and concept.local_id != concept.heading
    number = concept.local_id if numbered and style.ids == "yes" else ""
    stated = (attribute.value for attribute in concept.attributes if attribute.name == "system")
    system = style.system_of(concept.scheme, next(stated, ""))
    if flavour is Flavour.CNMARC:
        tag = _CNMARC_TAGS[tag[1:]]
        if tag == "606":
            indicators = "0 "
        if pinyin and style.pinyin != NONE:
            found = _with_pinyin(found, style.pinyin, pinyin)
        return _line(data_field(tag, indicators, [("3", number), *found, ("2", system)]), style)
    if tag == "130":
        indicators = indicators[::-1]  # The count of characters to skip changes sides.
    tag = "6" + tag[1:] if tag[1:] < "60" else "650"
    # MARC 21's $0 stands for the whole heading, and a subdivided one has no record.
    if style.ids == "yes" and not subdivisions:
        found.append(("0", concept.uri or number))
    return _line(marc21.with_thesaurus(data_field(tag, indicators, found), system), style)


def class_field(number: ClassNumber, style: HouseStyle, original: Original | None = None) -> str:
    """A class number's field; empty if the number may not go on a book."""
    if number.system.startswith(f"{CLC}-"):  # From an auxiliary table: no class by itself.
        return ""
    if number.system == CLC and notation.unusable(number.notation):
        return ""
    found = [("a", number.notation)]
    if style.marc == Flavour.CNMARC:
        tag, content = cnmarc.class_field(number)
        found = split_field(content)[1]
        edition = style.edition or _stated_edition(number, original) or _CLC_EDITION
        if number.system == CLC and edition != NONE:
            found.append(("v", edition))
        return _line(data_field(tag, "  ", found), style)
    if number.system in _MARC21_CLASS_FIELDS:
        tag, indicators = _MARC21_CLASS_FIELDS[number.system]
        return _line(data_field(tag, indicators, found), style)
    return _line(data_field("084", "  ", [*found, ("2", number.system)]), style)


def _line(field: MarcField, style: HouseStyle) -> str:
    line = format_field(field)
    if style.delimiter == "$":
        return line
    return line.replace("$", style.delimiter).replace("{dollar}", "$")


def _with_pinyin(found: list[Subfield], code: str, pinyin: Pinyin) -> list[Subfield]:
    spelt = []
    for subfield in found:
        spelt.append(subfield)
        if subfield[0] == "a":
            spelt.append((code, pinyin(subfield[1].strip(" ,，."))))
    return spelt


def _fields_of(original: Original | None, flavour: Flavour) -> list[MarcField]:
    if not original or original.format != flavour:
        return []
    return list(restore(original.text).fields)


def _stated_edition(number: ClassNumber, original: Original | None) -> str:
    for tag, content in _fields_of(original, Flavour.CNMARC):
        if tag == "690" and number.notation in values(content, "a"):
            return value(content, "v")
    return ""


def _own_heading(concept: Concept, flavour: Flavour, original: Original | None) -> MarcField | None:
    headings = {heading_of(concept).text}
    if flavour is Flavour.MARC21:  # The 1XX is the authorised form, whatever an 880 adds.
        headings |= {label.text for label in concept.labels if label.role is Role.PREFERRED}
    block, patterns = HEADING_BLOCKS[flavour], PATTERNS[flavour]
    for tag, content in _fields_of(original, flavour):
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
