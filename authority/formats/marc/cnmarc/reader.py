"""From a CNMARC or UNIMARC authority record to a concept."""

import re
from collections.abc import Callable
from functools import lru_cache

from analyzers.folding import has_hanzi
from authority.formats.marc import codes, phrases, romanisation
from authority.formats.marc.access_points import AccessPoint, Pattern, access_point
from authority.formats.marc.cnmarc import tables
from authority.formats.marc.concept_builder import ConceptBuilder
from authority.formats.marc.record import MarcRecord, by_block, coded, subfields, value, values
from authority.model import (
    Attribute,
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
"""What pairs a heading with its twin, as a link number pairs others."""
_PLAIN_TWIN = re.compile(r"(?:\x1f6a(\d\d))?\x1f7(?:ba|ea0yba0.)\x1fa([a-z]+(?: [a-z]+)*)")
"""Half the names in a Chinese file are pinyin of this shape, so it has a short cut."""
_COMBINED = re.compile(r"组配|組配|[+＋]|\bcombin", re.IGNORECASE)


def read_authority(record: MarcRecord) -> ConceptBuilder:
    draft = ConceptBuilder()
    general = coded(record.first("100"))
    if general[9:12].isalpha():
        draft.language = codes.language_tag(general[9:12])
    elif any(has_hanzi(content) for tag, content in record.fields if tag[0] == "2"):
        draft.language = "zh"
    if record.leader[5] == "d" or record.leader[6] in "yz" or general[8:9] == "x":
        draft.status = Status.DEPRECATED
    elif general[8:9] == "c":
        draft.status = Status.PROVISIONAL
    for tag, content in by_block(record.fields):
        if handler := _HANDLERS.get(tag):
            handler(draft, tag, content)
    return draft


def point_of(pattern: Pattern, content: str) -> AccessPoint:
    point = access_point(pattern, content)
    if content[:1] == "1" and point.type is ConceptType.ORGANIZATION:
        point.type = ConceptType.MEETING
    return point


def class_numbers(tag: str, content: str) -> list[ClassNumber]:
    found = dict(subfields(content))
    system = tables.CLASSIFICATIONS[tag] or found.get("2", "other").lower()
    chinese = tag in ("690", "692")
    if chinese and "z" in found:  # A number from an auxiliary table is no class of the schedule.
        system += "-" + found["z"].lower()
    kind = tables.CLASS_KINDS.get(content[:1], "main") if chinese else "main"
    end = "" if tag == "696" else found.get("b", "")  # There it is a book number.
    return [ClassNumber(number, system, kind, end) for number in values(content, "a")]


def _name(draft: ConceptBuilder, tag: str, content: str) -> None:
    """2XX, 4XX and 7XX."""
    twin = _PLAIN_TWIN.fullmatch(content, 2)
    if twin and (twin[1] or tag[0] == "2") and draft.add_reading(twin[1] or _HEADING, twin[2]):
        return
    point = point_of(tables.PATTERNS[tag[1:]], draft.with_one_name(tag, content))
    if not point.text:
        return
    found = point.subfields
    if tag[0] == "7" and ("3" in found or "2" in found):
        _parallel(draft, point)
    label = _label(draft, tag, point)
    if tag[0] == "2" and not draft.heading:
        draft.heading, draft.type = point.text, point.type
        if point.parts and point.type is ConceptType.PERSON:
            additions = [part.text for part in point.parts if part.kind is PartKind.QUALIFIER]
            draft.add_attributes("dynasty", [codes.DYNASTY_NAMES.get(a, "") for a in additions])
    elif tag[0] == "2" and _is_rival(point, draft.heading):
        label = draft.demoted(label)
    script, linked = found.get("7", ""), "6" in found and found["6"][0] != "z"
    foreign = draft.language not in ("zh", "")
    if tag[0] == "4":
        pair = found["6"][1:3] if linked else tag
        seeks = linked or (bool(script) and not foreign)
    else:
        pair, seeks = _HEADING, tag[0] == "2" or bool(script)
    keep = foreign and script.startswith("ba0")
    draft.add_label(label, pair=pair, seeks=seeks, keep=keep, linked=linked)


def _is_rival(point: AccessPoint, heading: str) -> bool:
    """A 2XX may be repeated only for another script (5.10.2)."""
    if "7" in point.subfields or "6" in point.subfields or "8" in point.subfields:
        return False
    return point.text != heading and has_hanzi(point.text) == has_hanzi(heading)


def _label(draft: ConceptBuilder, tag: str, point: AccessPoint) -> Label:
    found, text = point.subfields, point.text
    stated = found.get("8", "")[-3:]
    lang = draft.language_of(text, stated)
    control = found.get("5", "")
    kind = _meaning(control, found.get("0", ""))[1] if control or "0" in found else ""
    role = Role.PREFERRED
    if tag[0] == "4":
        role = Role.VARIANT
        if control[1:2] == tables.SUPPRESSED:
            role = Role.HIDDEN
        elif kind == phrases.TRANSLATION:
            role, kind = Role.TRANSLATION, ""
        elif stated and not control and draft.is_foreign(lang):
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
    return Label(text, role, lang, script, reading, kind, point.parts)


@lru_cache(maxsize=1024)
def _meaning(control: str, phrase: str) -> tuple[Relation, str]:
    """What `$5`, or failing that the instruction phrase in `$0`, says of a field."""
    kinds = [
        table.get(code) for table, code in zip(tables.KINDS_BY_POSITION, control, strict=False)
    ]
    kind = next(filter(None, kinds), "")
    if control[:1] in tables.HIERARCHY:
        return tables.HIERARCHY[control[0]], kind or phrases.kind_of(phrase)
    return (Relation.RELATED, kind) if kind else phrases.relation_of(phrase)


def _link(draft: ConceptBuilder, point: AccessPoint, relation: Relation, kind: str) -> None:
    found = point.subfields
    number, scheme = found.get("3", ""), found.get("2", "")
    uri = found.get("R", "") if ":" in found.get("R", "") else ""
    if "://" in number:
        number, uri = "", number
    if scheme and scheme.lower() == draft.system:
        scheme = ""
    if point.text or number or uri:
        draft.links.append(Link(relation, number, uri, point.text, scheme, point.type, kind))


def _related(draft: ConceptBuilder, tag: str, content: str) -> None:
    ending, implied = tables.AGENT_LINKS.get(tag) or (tag[1:], "")
    point = point_of(tables.PATTERNS[ending], content)
    found = point.subfields
    if ("7" in found or "6" in found) and draft.links:
        above = draft.links[-1]
        same = found.get("3", above.id) == above.id
        if same and romanisation.reading(Label(point.text, parts=point.parts), Label(above.label)):
            return  # The pinyin of the link above.
    relation, kind = _meaning(found.get("5", ""), found.get("0", ""))
    _link(draft, point, relation, kind or implied)


def _parallel(draft: ConceptBuilder, point: AccessPoint) -> None:
    """The label is the parallel record's, and would only lead back here."""
    found = point.subfields
    label = point.text if "2" in found else ""
    draft.links.append(
        Link(
            Relation.MAPPED, found.get("3", ""), "", label, found.get("2", ""), point.type, "exact"
        )
    )


def _subject(draft: ConceptBuilder, tag: str, content: str) -> None:
    point = point_of(tables.PATTERNS[tables.SUBJECTS[tag]], content)
    _link(draft, point, Relation.RELATED, "subject")


def _mapping(draft: ConceptBuilder, tag: str, content: str) -> None:
    found = dict(subfields(content))
    label, number, uri = found.get("a", ""), found.get("i", ""), found.get("u", "")
    if uri or ("2" in found and (label or number)):
        kind = tables.MAPPINGS.get(content[1:2], "")
        draft.links.append(Link(Relation.MAPPED, number, uri, label, found.get("2", ""), kind=kind))
    elif label:
        draft.notes.append(Note(" ".join(values(content, "alv")), "mapping"))


def _note(draft: ConceptBuilder, tag: str, content: str) -> None:
    letters = "abcfp" if tag == "835" else "abcdefpu"
    if tag == "340":
        letters = "abfp"
        for code, name in tables.ACTIVITIES.items():
            draft.add_attributes(name, values(content, code))
    if text := " ".join(values(content, letters)):
        draft.notes.append(Note(text, tables.NOTES[tag]))


def _reference(draft: ConceptBuilder, tag: str, content: str) -> None:
    """305, 310 and 835: a note, whose `$b` name the headings to turn to."""
    targets = _headings_named(content)
    if tag != "835" or value(content, "a"):
        _note(draft, tag, content)
    relation = Relation.RELATED if tag == "305" else Relation.SUCCESSOR
    if tag == "310" and len(targets) > 1 and _COMBINED.search(" ".join(values(content, "a"))):
        relation = Relation.COMPONENT
    draft.mention(relation, targets)


def _replaced(draft: ConceptBuilder, tag: str, content: str) -> None:
    for text in _headings_named(content):
        lang = draft.language_of(text, "")
        draft.add_label(Label(text, Role.VARIANT, lang, kind="former-heading"))


def _headings_named(content: str) -> list[str]:
    headings: list[str] = []
    for code, text in subfields(content):
        if code == "b":
            headings.append(text.rstrip(" ,;，；。、"))
        elif code == "f" and headings:  # Not defined, but the standard's own examples have it.
            headings[-1] += f" ({text.strip('()（）')})"
    return headings


def _classes(draft: ConceptBuilder, tag: str, content: str) -> None:
    draft.classes += class_numbers(tag, content)


def _identifier(draft: ConceptBuilder, tag: str, content: str) -> None:
    kind = "url" if tag == "856" else tables.IDENTIFIERS[tag] or value(content, "2") or "other"
    found = values(content, "u" if tag == "856" else "a")
    draft.identifiers += [Identifier(kind.lower(), text) for text in found]


def _uri(draft: ConceptBuilder, tag: str, content: str) -> None:
    uri = content.strip(" <>")
    if re.fullmatch(r"(?:[a-z][a-z+.-]*://|urn:|tag:|info:|ark:)\S+", uri):
        draft.uri = uri


def _agency(draft: ConceptBuilder, tag: str, content: str) -> None:
    if agency := value(content, "b"):
        draft.sources.append(agency)


def _facts(draft: ConceptBuilder, tag: str, content: str) -> None:
    found = _attributes(tag, content)
    draft.attributes += found
    for attribute in found:
        if attribute.name == "system":
            draft.system = attribute.value.lower()


@lru_cache(maxsize=4096)
def _attributes(tag: str, content: str) -> tuple[Attribute, ...]:
    if tag == "640":
        name = tables.PLACES.get(content[:1], "place")
        found = [(name, ", ".join(values(content, "abcde")))]
    else:
        found = [
            (fact[0], fact[1](text))
            for code, text in subfields(content)
            if (fact := _FACTS.get(tag + code))
        ]
    return tuple(Attribute(name, text) for name, text in found if text)


_FACTS: dict[str, tuple[str, Callable[[str], str]]] = {
    "101a": ("language", codes.language_tag),
    "102a": ("country", codes.country_name),
    "120a": ("gender", lambda text: tables.GENDERS.get(text[0], "")),
    "152a": ("rules", str),
    "152b": ("system", str),
    "169a": ("ethnic-group", lambda code: codes.ETHNIC_GROUPS.get(code.upper(), code)),
    "169b": ("dynasty", lambda code: codes.DYNASTIES.get(code.zfill(2), code)),
    "610a": ("keyword", str),
}

_HANDLERS: dict[str, Callable[[ConceptBuilder, str, str], None]] = {
    "003": _uri,
    **dict.fromkeys([*tables.IDENTIFIERS, "856"], _identifier),
    **dict.fromkeys([*(key[:3] for key in _FACTS), "640"], _facts),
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
