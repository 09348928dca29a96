"""From a MARC 21 authority record to a concept."""

import re
from collections.abc import Callable

from msgspec.structs import replace

from analyzers.folding import has_hanzi
from authority.formats.marc import codes, phrases
from authority.formats.marc.access_points import AccessPoint, access_point, without_punctuation
from authority.formats.marc.concept_builder import ConceptBuilder
from authority.formats.marc.marc21 import tables
from authority.formats.marc.record import MarcField, MarcRecord, by_block, subfields, value, values
from authority.model import (
    ClassNumber,
    ConceptType,
    Identifier,
    Label,
    Link,
    Note,
    Relation,
    Role,
    Status,
)

_LANGUAGE = re.compile(r"\x1f(?:7\(dpeloe[^)\x1f]*\)|9L:|9language=) *([a-z]{2,3})\b")
"""The format's own data provenance, then the habits of the GND and of Norwegian libraries."""
_NUMBER = re.compile(r"(?:\(([^)]*)\))?\s*(.*)")
_URI = re.compile(r"(?:[a-z][a-z+.-]*://|urn:|tag:|info:)\S+")
_LCCN = re.compile(r"([a-z]{1,2})\d{8,10}")


def read_authority(record: MarcRecord) -> ConceptBuilder:
    builder = ConceptBuilder()
    fixed, source = record.first("008").ljust(40), record.first("040")
    builder.system = record.first("003").strip()
    builder.language = codes.language_tag(value(source, "b"))
    builder.sources += values(source, "a")
    builder.add_attributes("system", [value(source, "f") or tables.SYSTEMS.get(fixed[11], "")])
    if record.leader[5] in "dosx" or fixed[9] in "bcg":
        builder.status = Status.DEPRECATED
    elif fixed[33] in "cd":
        builder.status = Status.PROVISIONAL
    for tag, content in by_block(map(_unlinked, record.fields)):
        if handler := _HANDLERS.get(tag):
            handler(builder, tag, content)
    if fixed[9] == "e":
        builder.type = ConceptType.COLLECTION
    if not builder.uri and builder.system == "DLC":
        builder.uri = _lc_uri(value(record.first("010"), "a"))
    return builder


def _unlinked(field: MarcField) -> MarcField:
    """An 880 under the tag of the field that it gives in another script."""
    tag, content = field
    if tag == "880":
        return value(content, "6")[:3] or tag, content
    return field


def point_of(tag: str, content: str) -> AccessPoint:
    point = access_point(tables.PATTERNS[tag[1:]], content)
    if point.type is ConceptType.PERSON and content[:1] == "3":
        point.type = ConceptType.FAMILY
    return point


def class_numbers(tag: str, content: str) -> list[ClassNumber]:
    system = tables.CLASSIFICATIONS[tag] or value(content, "2").partition("/")[0] or "other"
    end = value(content, "b") if tag in tables.SPANS else ""
    found = values(content, "a")
    if system == "ddc":  # Slashes and primes only mark where a number may be cut.
        found = [re.sub("[/']", "", number) for number in found]
    return [ClassNumber(number, system.lower(), end=end) for number in found if number]


def target(content: str, agency: str) -> tuple[str, str]:
    """The control number and the URI in `$0`. A number of another agency's is no use."""
    number = uri = ""
    for text in values(content, "0"):
        match = _NUMBER.match(text)
        assert match, "the pattern matches anything"
        if _URI.fullmatch(match[2]):
            uri = uri or match[2]
        elif not agency or match[1] in (None, agency):
            number = number or match[2]
    return number or koha_number(content), uri


def koha_number(content: str) -> str:
    """Koha's authority number in `$9`. Other systems put pinyin or codes there."""
    number = value(content, "9")
    return number if number.isdigit() else ""


def _name(builder: ConceptBuilder, tag: str, content: str) -> None:
    """1XX and 4XX."""
    point = point_of(tag, builder.without_repeated_a(tag, content))
    if not point.text:
        return
    control = point.subfields.get("w", "")
    label = _label(builder, point, content, Role.PREFERRED)
    if tag[0] == "4":
        role = Role.VARIANT
        if control[3:4] and control[3] in tables.NOT_DISPLAYED:
            role = Role.HIDDEN
        elif not control and builder.is_foreign(label.lang) and _LANGUAGE.search(content):
            role = Role.TRANSLATION
        kind = _meaning(point)[1]
        if kind == phrases.TRANSLATION:
            role, kind = Role.TRANSLATION, ""
        elif not kind and control[2:3] and control[2] in tables.EARLIER_FORM:
            kind = "former-heading"
        label = replace(label, role=role, kind=kind)
    elif not builder.heading:
        builder.heading, builder.type = point.text, point.type
    elif point.text != builder.heading and "6" not in point.subfields:
        label = builder.demoted(label)
    _add(builder, label, point)


def _label(builder: ConceptBuilder, point: AccessPoint, content: str, role: Role) -> Label:
    stated = _LANGUAGE.search(content)
    lang = builder.language_of(point.text, stated[1] if stated else "")
    return Label(point.text, role, lang, parts=point.parts)


def _add(builder: ConceptBuilder, label: Label, point: AccessPoint) -> None:
    """A romanised heading stays a label beside its 880; pinyin in an 880 is only a reading."""
    pair = point.subfields.get("6", "")[4:].partition("/")[0].lstrip("0")
    builder.add_label(label, pair=pair, keep=has_hanzi(label.text))


def _meaning(point: AccessPoint) -> tuple[Relation, str]:
    code, phrase = point.subfields.get("w", "")[:1], point.subfields.get("i", "")
    if code in tables.HIERARCHY:
        return tables.HIERARCHY[code], phrases.kind_of(phrase)
    if code in tables.KINDS:
        return Relation.RELATED, tables.KINDS[code]
    return phrases.relation_of(phrase)


def _related(builder: ConceptBuilder, tag: str, content: str) -> None:
    point = point_of(tag, content)
    number, uri = target(content, builder.system)
    if point.subfields.get("6", "880")[:3] != "880" and point.subfields["6"][4:6] != "00":
        return  # The same link in another script.
    coded = _coded_relationship(content)
    if not coded and point.subfields.get("4", "").startswith("http") and not (number or uri):
        # The GND gives dates, degrees and the like in this way. They name no other record.
        builder.add_attributes(phrases.kind_of(value(content, "i")) or "related", [point.text])
    elif point.text or number or uri:
        relation, kind = coded or _meaning(point)
        builder.links.append(point.link(relation, id=number, uri=uri, kind=kind))


def _coded_relationship(content: str) -> tuple[Relation, str] | None:
    """Older GND records have the code in `$9`, as `4:obal`."""
    for code, text in subfields(content):
        if code == "4" or (code == "9" and text.startswith("4:")):
            name = text.removeprefix("4:").rpartition("#")[2]
            if name in tables.RELATIONSHIPS:
                return tables.RELATIONSHIPS[name]
    return None


def _equivalent(builder: ConceptBuilder, tag: str, content: str) -> None:
    """7XX: the heading in another language, or in another vocabulary."""
    point = point_of(tag, content)
    found = point.subfields
    scheme = found.get("2") or tables.THESAURI.get(content[1:2], "")
    number, uri = target(content, "")
    uri = uri or next(filter(_URI.fullmatch, values(content, "1")), "")
    mapping_kinds = [
        tables.MAPPINGS[code] for code in values(content, "4") if code in tables.MAPPINGS
    ]
    mapped = bool(scheme or number or uri or mapping_kinds)
    if mapped and (point.text or number or uri):
        kind = next(iter(mapping_kinds), "")
        builder.links.append(
            point.link(Relation.MAPPED, id=number, uri=uri, scheme=scheme, kind=kind)
        )
    if not point.text or mapping_kinds:
        return
    stated = _LANGUAGE.search(content)
    if not mapped:
        role = Role.PREFERRED if stated else Role.VARIANT
        _add(builder, _label(builder, point, content, role), point)
    elif stated or has_hanzi(point.text) != has_hanzi(builder.heading):
        _add(builder, _label(builder, point, content, Role.TRANSLATION), point)


def _note(builder: ConceptBuilder, tag: str, content: str) -> None:
    if text := " ".join(values(content, "abitu")):
        builder.notes.append(Note(text, tables.NOTES[tag]))
    if tag not in tables.REFERENCES:
        return
    code, relation = tables.REFERENCES[tag]
    headings = [without_punctuation(text) for text in values(content, code)]
    if relation is not Relation.RELATED and builder.status is not Status.DEPRECATED:
        return
    if tag == "260" and len(headings) > 1 and re.search(r"\+|组配|combin", value(content, "i")):
        relation = Relation.COMPONENT
    builder.mention(relation, headings)


def _classes(builder: ConceptBuilder, tag: str, content: str) -> None:
    builder.classes += class_numbers(tag, content)


def _identifier(builder: ConceptBuilder, tag: str, content: str) -> None:
    if tag == "856":
        builder.identifiers += [Identifier("url", text) for text in values(content, "u")]
    elif text := value(content, "a"):
        if tag == "010":
            builder.identifiers.append(Identifier("lccn", text.replace(" ", "")))
        else:
            builder.identifiers.append(Identifier("system", text))


def _standard_identifier(builder: ConceptBuilder, tag: str, content: str) -> None:
    """024. What it names in a known registry is also an exact match."""
    kind, text = value(content, "2").lower() or "other", value(content, "a")
    if kind == "uri" and not builder.uri:
        builder.uri = text
        return
    if text:
        builder.identifiers.append(Identifier(kind, text))
    uri = next(filter(_URI.fullmatch, values(content, "01")), "")
    if kind == "lccn":
        uri = uri or _lc_uri(text)
    elif kind in tables.REGISTRIES and text and not uri:
        uri = text if _URI.fullmatch(text) else tables.REGISTRIES[kind] + text.replace(" ", "")
    if kind == "gnd" and builder.system == "DE-101":
        builder.uri = builder.uri or uri
    elif uri:
        builder.links.append(Link(Relation.MAPPED, uri=uri, kind="exact"))


def _lc_uri(number: str) -> str:
    match = _LCCN.fullmatch(number.replace(" ", ""))
    if not match or match[1] not in tables.LC_NAMESPACES:
        return ""
    return tables.LC_NAMESPACES[match[1]] + match[0]


def _add_attributes(builder: ConceptBuilder, tag: str, content: str) -> None:
    for code, text in subfields(content):
        match tables.ATTRIBUTES.get(tag + code):
            case "language":
                builder.add_attributes("language", [codes.language_tag(text)])
            case "gender":
                builder.add_attributes("gender", [tables.GENDERS.get(text.lower(), text)])
            case str(name):
                builder.add_attributes(name, [text])


_HANDLERS: dict[str, Callable[[ConceptBuilder, str, str], None]] = {
    **dict.fromkeys(("010", "035", "856"), _identifier),
    "024": _standard_identifier,
    **dict.fromkeys(tables.CLASSIFICATIONS, _classes),
    **{block + ending: _name for block in "14" for ending in tables.PATTERNS},
    **{key[:3]: _add_attributes for key in tables.ATTRIBUTES},
    **{"5" + ending: _related for ending in tables.PATTERNS},
    **dict.fromkeys(tables.NOTES, _note),
    # The 78X are the heading's own forms as a subdivision.
    **{"7" + ending: _equivalent for ending in tables.PATTERNS if ending < "80"},
}
