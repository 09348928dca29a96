"""From a CNMARC or UNIMARC authority record to a concept."""

import re
from collections.abc import Callable
from functools import lru_cache

from msgspec.structs import replace

from analyzers.folding import fold, has_hanzi
from authority.formats.marc import codes, phrases, romanisation
from authority.formats.marc.access_points import AccessPoint, SubfieldPattern, access_point
from authority.formats.marc.cnmarc import attributes, tables
from authority.formats.marc.concept_builder import ConceptBuilder
from authority.formats.marc.record import MarcRecord, by_block, coded, subfields, value, values
from authority.model import (
    ClassNumber,
    ConceptType,
    Identifier,
    Label,
    Link,
    Note,
    PartKind,
    Relation,
    Role,
    Status,
)

_HEADING = "heading"
"""What pairs a heading with its parallel field, as a link number pairs others."""
_PLAIN_PINYIN_FIELD = re.compile(r"(?:\x1f6a(\d\d))?\x1f7(?:ba|ea0yba0.)\x1fa([a-z]+(?: [a-z]+)*)")
"""Half the names in a Chinese file are pinyin of this shape, so it has a short cut."""
_COMBINED = re.compile(r"组配|組配|[+＋]|\bcombin", re.IGNORECASE)


def read_authority(record: MarcRecord) -> ConceptBuilder:
    builder = ConceptBuilder()
    general = coded(record.first("100"))
    # Koha lays out the field as in a bibliographic record.
    language = general[9:12].strip() or general[22:25]
    if language.isalpha():
        builder.language = codes.language_tag(language)
    elif any(has_hanzi(content) for tag, content in record.fields if tag[0] == "2"):
        builder.language = "zh"
    if record.leader[5] == "d" or record.leader[6] in "yz" or general[8:9] == "x":
        builder.status = Status.DEPRECATED
    elif general[8:9] == "c":
        builder.status = Status.PROVISIONAL
    for tag, content in by_block(record.fields):
        if handler := _HANDLERS.get(tag):
            handler(builder, tag, content)
    return builder


def point_of(pattern: SubfieldPattern, content: str) -> AccessPoint:
    point = access_point(pattern, content)
    if content[:1] == "1" and point.type is ConceptType.ORGANIZATION:
        point.type = ConceptType.MEETING
    return point


def class_numbers(tag: str, content: str) -> list[ClassNumber]:
    found = dict(subfields(content))
    system = tables.CLASSIFICATIONS[tag] or found.get("2", "other").lower()
    kind = "main"
    if tag in ("690", "692"):
        kind = tables.CLASS_KINDS.get(content[:1], "main")
        if "z" in found:  # A number from an auxiliary table is no class of the schedule.
            system += "-" + found["z"].lower()
    end = "" if tag == "696" else found.get("b", "")  # In 696 it is a book number.
    return [ClassNumber(number, system, kind, end) for number in values(content, "a")]


def _name(builder: ConceptBuilder, tag: str, content: str) -> None:
    """2XX, 4XX and 7XX."""
    parallel = _PLAIN_PINYIN_FIELD.fullmatch(content, 2)
    if (
        parallel
        and (parallel[1] or tag[0] == "2")
        and builder.add_reading(parallel[1] or _HEADING, parallel[2])
    ):
        return
    point = point_of(tables.PATTERNS[tag[1:]], builder.without_repeated_a(tag, content))
    if not point.text:
        return
    found = point.subfields
    if tag[0] == "7" and ("3" in found or "2" in found):
        _parallel(builder, point)
    label = _label(builder, tag, point)
    if tag[0] == "2" and not builder.heading:
        builder.heading, builder.type = point.text, point.type
        if point.parts and point.type is ConceptType.PERSON:
            additions = [part.text for part in point.parts if part.kind is PartKind.QUALIFIER]
            builder.add_attributes(
                "dynasty", [codes.DYNASTY_NAMES.get(fold(name), "") for name in additions]
            )
    elif tag[0] == "2" and _is_second_heading(point, builder.heading):
        label = builder.demoted(label)
    _add_paired(builder, tag, label, found)
    if tag in ("200", "400") and "r" in found and not has_hanzi(found["r"]):  # CMARC's romanisation
        builder.add_label(Label(found["r"], Role.VARIANT))


def _add_paired(builder: ConceptBuilder, tag: str, label: Label, found: dict[str, str]) -> None:
    """Adds a label, with what `$6` and `$7` say of its parallel field."""
    script = found.get("7", "")
    linked = "6" in found and found["6"][0] != "z"
    foreign = builder.language not in ("zh", "")
    if tag[0] != "4":
        pair, find_parallel = _HEADING, tag[0] == "2" or bool(script)
    elif linked:
        pair, find_parallel = found["6"][1:3], True
    else:
        pair, find_parallel = tag, bool(script) and not foreign
    keep = foreign and script.startswith("ba0")
    builder.add_label(label, pair=pair, find_parallel=find_parallel, keep=keep, linked=linked)


def _is_second_heading(point: AccessPoint, heading: str) -> bool:
    """A 2XX may be repeated only for another script (5.10.2)."""
    if "7" in point.subfields or "6" in point.subfields or "8" in point.subfields:
        return False
    return point.text != heading and has_hanzi(point.text) == has_hanzi(heading)


def _label(builder: ConceptBuilder, tag: str, point: AccessPoint) -> Label:
    found, text = point.subfields, point.text
    stated = found.get("8", "")[-3:]
    lang = builder.language_of(text, stated)
    control = found.get("5", "")
    _, kind = _meaning(control, found.get("0", ""))
    role = Role.PREFERRED
    if tag[0] == "4":
        role = Role.VARIANT
        if control[1:2] == tables.SUPPRESSED:
            role = Role.HIDDEN
        elif kind == phrases.TRANSLATION:
            role, kind = Role.TRANSLATION, ""
        elif stated and not control and builder.is_foreign(lang):
            role = Role.TRANSLATION
    elif tag[0] == "7" and "2" in found:
        role = Role.TRANSLATION
    script = ""
    if "7" in found and not text.isascii():
        script = tables.SCRIPTS.get(found["7"][4:6] or found["7"][:2], "")
    # Elsewhere than in China, $9 is a code of the agency's own.
    reading = found.get("A") or found.get("9", "")
    if reading and not (has_hanzi(text) and romanisation.is_reading(reading, text)):
        reading = ""
    return Label(text, role, lang, script=script, reading=reading, kind=kind, parts=point.parts)


@lru_cache(maxsize=1024)
def _meaning(control: str, phrase: str) -> tuple[Relation, str]:
    """What `$5`, or failing that the instruction phrase in `$0`, says of a field."""
    kind = ""
    for table, code in zip(tables.KINDS_BY_POSITION, control, strict=False):
        kind = kind or table.get(code, "")
    if control[:1] in tables.HIERARCHY:
        return tables.HIERARCHY[control[0]], kind or phrases.kind_of(phrase)
    if kind:
        return Relation.RELATED, kind
    return phrases.relation_of(phrase)


def _link(builder: ConceptBuilder, point: AccessPoint, relation: Relation, kind: str) -> None:
    found = point.subfields
    number, scheme = found.get("3", ""), found.get("2", "")
    uri = found.get("R", "")
    if ":" not in uri:
        uri = ""
    if "://" in number:
        number, uri = "", number
    if scheme and scheme.lower() == builder.system:
        scheme = ""
    if point.text or number or uri:
        builder.links.append(point.link(relation, id=number, uri=uri, scheme=scheme, kind=kind))


def _related(builder: ConceptBuilder, tag: str, content: str) -> None:
    ending, implied = tables.AGENT_LINKS.get(tag) or (tag[1:], "")
    point = point_of(tables.PATTERNS[ending], content)
    found = point.subfields
    if ("7" in found or "6" in found) and builder.links:
        above = builder.links[-1]
        same = found.get("3", above.id) == above.id
        if same and romanisation.reading(Label(point.text, parts=point.parts), Label(above.label)):
            return  # The pinyin of the link above.
    relation, kind = _meaning(found.get("5", ""), found.get("0", ""))
    _link(builder, point, relation, kind or implied)


def _parallel(builder: ConceptBuilder, point: AccessPoint) -> None:
    """Links to a 7XX's own record. In the same scheme, its label would only lead back here."""
    found = point.subfields
    number, scheme = found.get("3", ""), found.get("2", "")
    link = point.link(Relation.MAPPED, id=number, scheme=scheme, kind="exact")
    if not scheme:
        link = replace(link, label="")
    builder.links.append(link)


def _subject(builder: ConceptBuilder, tag: str, content: str) -> None:
    point = point_of(tables.PATTERNS[tables.SUBJECTS[tag]], content)
    _link(builder, point, Relation.RELATED, "subject")


def _mapping(builder: ConceptBuilder, tag: str, content: str) -> None:
    found = dict(subfields(content))
    label, number, uri = found.get("a", ""), found.get("i", ""), found.get("u", "")
    if uri or ("2" in found and (label or number)):
        kind = tables.MAPPINGS.get(content[1:2], "")
        scheme = found.get("2", "")
        link = Link(Relation.MAPPED, id=number, uri=uri, label=label, scheme=scheme, kind=kind)
        builder.links.append(link)
    elif label:
        builder.notes.append(Note(" ".join(values(content, "alv")), "mapping"))


def _note(builder: ConceptBuilder, tag: str, content: str) -> None:
    letters = {"340": "abfp", "835": "abcfp"}.get(tag, "abcdefpu")
    if tag == "340":
        for code, name in tables.ACTIVITIES.items():
            builder.add_attributes(name, values(content, code))
    if text := " ".join(values(content, letters)):
        builder.notes.append(Note(text, tables.NOTES[tag]))


def _reference(builder: ConceptBuilder, tag: str, content: str) -> None:
    """305, 310 and 835: a note, whose `$b` name the headings to turn to."""
    targets = _headings_named(content)
    if tag != "835" or value(content, "a"):
        _note(builder, tag, content)
    relation = Relation.RELATED if tag == "305" else Relation.SUCCESSOR
    if tag == "310" and len(targets) > 1 and _COMBINED.search(" ".join(values(content, "a"))):
        relation = Relation.COMPONENT
    builder.mention(relation, targets)


def _replaced(builder: ConceptBuilder, tag: str, content: str) -> None:
    for text in _headings_named(content):
        lang = builder.language_of(text, "")
        builder.add_label(Label(text, Role.VARIANT, lang, kind="former-heading"))


def _headings_named(content: str) -> list[str]:
    headings: list[str] = []
    for code, text in subfields(content):
        if code == "b":
            headings.append(text.rstrip(" ,;，；。、"))
        elif code == "f" and headings:  # Not defined, but the standard's own examples have it.
            headings[-1] += f" ({text.strip('()（）')})"
    return headings


def _classes(builder: ConceptBuilder, tag: str, content: str) -> None:
    builder.classes += class_numbers(tag, content)


def _identifier(builder: ConceptBuilder, tag: str, content: str) -> None:
    if tag == "856":
        kind, found = "url", values(content, "u")
    else:
        kind = tables.IDENTIFIERS[tag] or value(content, "2") or "other"
        found = values(content, "a")
    builder.identifiers += [Identifier(kind.lower(), text) for text in found]


def _uri(builder: ConceptBuilder, tag: str, content: str) -> None:
    uri = content.strip(" <>")
    if re.fullmatch(r"(?:[a-z][a-z+.-]*://|urn:|tag:|info:|ark:)\S+", uri):
        builder.uri = uri


def _agency(builder: ConceptBuilder, tag: str, content: str) -> None:
    if agency := value(content, "b"):
        builder.sources.append(agency)


def _add_attributes(builder: ConceptBuilder, tag: str, content: str) -> None:
    for attribute in attributes.read(tag, content):
        builder.attributes.append(attribute)
        if attribute.name == "system":
            builder.system = attribute.value.lower()


_HANDLERS: dict[str, Callable[[ConceptBuilder, str, str], None]] = {
    "003": _uri,
    **dict.fromkeys([*tables.IDENTIFIERS, "856"], _identifier),
    **dict.fromkeys(attributes.TAGS, _add_attributes),
    **{block + ending: _name for block in "247" for ending in tables.PATTERNS},
    **dict.fromkeys(tables.NOTES, _note),
    **dict.fromkeys(("305", "310", "835"), _reference),
    **dict.fromkeys([*("5" + ending for ending in tables.PATTERNS), *tables.AGENT_LINKS], _related),
    **dict.fromkeys(tables.SUBJECTS, _subject),
    **dict.fromkeys(tables.CLASSIFICATIONS, _classes),
    "801": _agency,
    "822": _mapping,
    "836": _replaced,
}
