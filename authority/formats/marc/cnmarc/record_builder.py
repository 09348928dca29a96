"""From a concept to a CNMARC authority record."""

from collections.abc import Iterator
from datetime import date
from functools import cache
from itertools import cycle

from authority.formats.marc import codes, phrases
from authority.formats.marc.cnmarc import tables
from authority.formats.marc.codes import inverted
from authority.formats.marc.heading_subfields import parts_in, subfields_of
from authority.formats.marc.label_fields import LabelField, label_fields
from authority.formats.marc.record import Flavour, MarcField, MarcRecord, Subfield, data_field
from authority.model import (
    ClassNumber,
    Concept,
    ConceptType,
    Label,
    Link,
    Part,
    Relation,
    Role,
    Status,
)

_HIERARCHY = {relation: code for code, relation in tables.HIERARCHY.items()}
_CONTROLS = {
    kind: "x" * position + code
    for position, table in enumerate(tables.KINDS_BY_POSITION)
    for code, kind in table.items()
}
_NOTES = inverted(tables.NOTES)
_SCRIPTS = inverted(tables.SCRIPTS)
_CLASSIFICATIONS = inverted(tables.CLASSIFICATIONS)
_CLASS_KINDS = inverted(tables.CLASS_KINDS)
_IDENTIFIERS = inverted(tables.IDENTIFIERS)
_MAPPINGS = inverted(tables.MAPPINGS)
_PLACES = inverted(tables.PLACES)
_ACTIVITIES = inverted(tables.ACTIVITIES)
_UNICODE = "50      "
"""100/13-20."""


def build(concept: Concept, heading: Label) -> MarcRecord:
    today = f"{date.today():%Y%m%d}"
    deprecated = concept.status is Status.DEPRECATED
    reference = deprecated and any(link.relation is Relation.COMPONENT for link in concept.links)
    state = "ny" if reference else ("d" if deprecated else "n") + "x"
    fields = [
        ("001", concept.local_id),
        *([("003", concept.uri)] if concept.uri else []),
        *(_identifier(identifier.kind, identifier.value) for identifier in concept.identifiers),
        general_data(concept.status, heading.lang, reference=reference),
        *_attributes(concept),
        *_labels(concept, heading),
        *(
            data_field(
                _NOTES.get(note.kind, "300"),
                _note_indicators(note.kind, concept),
                [("a", note.text)],
            )
            for note in concept.notes
        ),
        *(_link(link, concept) for link in concept.links),
        *(_references(concept, today) if deprecated else ()),
        *map(class_field, concept.classes),
        *(
            data_field("801", " 0", [("a", "CN"), ("b", source), ("c", today)])
            for source in concept.sources or [concept.scheme]
        ),
    ]
    leader = f"00000{state}  {_kind(concept.type)[2]}2200000   45  "
    return MarcRecord(leader, sorted(fields, key=lambda field: field[0]))


def general_data(status: Status, lang: str, *, reference: bool = False) -> MarcField:
    level = "x" if reference else "c" if status in (Status.PROVISIONAL, Status.REFERENCED) else "a"
    language = codes.language_code(lang)
    script = "ea" if language == "chi" else "||"
    return data_field(
        "100", "  ", [("a", f"{date.today():%Y%m%d}{level}{language}y{_UNICODE}{script}0")]
    )


def access_field(
    block: str, type_: ConceptType, text: str, parts: tuple[Part, ...], controls: list[Subfield]
) -> MarcField:
    ending, indicators, _ = _kind(type_)
    found = subfields_of(text, parts, tables.PATTERNS[ending], Flavour.CNMARC) if text else []
    if type_ is ConceptType.PERSON and any(code == "b" for code, _ in found):
        indicators = " 1"
    return data_field(block + ending, indicators, controls + found)


def class_field(number: ClassNumber) -> MarcField:
    system, _, table = number.system.partition("-")
    found = [("a", number.notation), ("b", number.end)]
    if _CLASSIFICATIONS.get(system) in ("690", "692"):
        indicators = _CLASS_KINDS.get(number.kind, "1") + " "
        return data_field(_CLASSIFICATIONS[system], indicators, [*found, ("z", table)])
    if number.system and number.system in _CLASSIFICATIONS:
        return data_field(_CLASSIFICATIONS[number.system], "  ", found)
    return data_field("686", "  ", [*found, ("2", number.system)])


def _kind(type_: ConceptType) -> tuple[str, str, str]:
    return tables.HEADINGS.get(type_) or tables.HEADINGS[ConceptType.TOPIC]


def _labels(concept: Concept, heading: Label) -> Iterator[MarcField]:
    cataloguing = codes.language_code(heading.lang)
    ending, indicators, _ = _kind(concept.type)
    pairs = cycle(range(1, 100))
    for label_field in label_fields(concept, heading):
        label = label_field.label
        block = "2" if label_field.is_heading else "7" if label_field.is_parallel else "4"
        pair = ("6", f"a{next(pairs):02}" if label_field.reading and block == "4" else "")
        controls = [
            ("8", label_field.language and cataloguing + label_field.language),
            *(_variant_controls(label_field) if block == "4" else ()),
            pair,
            ("7", _SCRIPTS.get(label.script, "")),
        ]
        yield access_field(block, concept.type, label.text, label.parts, controls)
        if label_field.reading:
            yield data_field(
                block + ending, indicators, [pair, ("7", "ba"), ("a", label_field.reading)]
            )


def _variant_controls(label_field: LabelField) -> list[Subfield]:
    """Another language and no `$5` is how the standard's examples give a translation."""
    role = label_field.label.role
    control = "" if role is Role.TRANSLATION else _CONTROLS.get(label_field.kind, "")
    phrase = "" if control else phrases.phrase_for(label_field.kind, Flavour.CNMARC)
    if role is Role.HIDDEN:
        control = (control[:1] or "z") + tables.SUPPRESSED + control[2:]
    elif role is Role.VARIANT and label_field.language:
        control = control or "z"
    return [("0", phrase), ("5", control)]


def _link(link: Link, concept: Concept) -> MarcField:
    if link.relation is Relation.MAPPED and not link.label:
        found = [("i", link.id), ("u", link.uri), ("2", link.scheme)]
        return data_field("822", " " + _MAPPINGS.get(link.kind, " "), found)
    control = _HIERARCHY.get(link.relation, "")
    if link.relation is Relation.RELATED:
        control = _CONTROLS.get(link.kind, "")
    coded = link.relation is Relation.RELATED and control
    phrase = "" if coded else phrases.phrase_for_link(link, Flavour.CNMARC)
    type_ = link.type or concept.type
    controls = [("0", phrase), ("3", link.id), ("5", control)]
    tag, content = access_field("5", type_, link.label, parts_in(link.label, type_), controls)
    return tag, content + data_field("", "", [("2", link.scheme), ("R", link.uri)])[1]


def _references(concept: Concept, today: str) -> Iterator[MarcField]:
    """Systems that know nothing of the phrases in 5XX find the successors here."""
    for relation in (Relation.COMPONENT, Relation.SUCCESSOR):
        targets = [
            ("b", link.label) for link in concept.links if link.relation is relation and link.label
        ]
        if targets and relation is Relation.SUCCESSOR:
            yield data_field("835", "  ", [*targets, ("d", today)])
        elif len(targets) > 1 and not any(note.kind == "see" for note in concept.notes):
            yield data_field("310", "1 ", [("a", "组配用："), *targets])


def _note_indicators(kind: str, concept: Concept) -> str:
    if _NOTES.get(kind, "300") not in ("300", "305", "310", "330"):
        return "  "
    return "1 " if _kind(concept.type)[0] in ("50", "80") else "0 "


def _identifier(kind: str, text: str) -> MarcField:
    if kind == "url":
        return data_field("856", "4 ", [("u", text)])
    if kind and kind in _IDENTIFIERS:
        return data_field(_IDENTIFIERS[kind], "  ", [("a", text)])
    return data_field("017", "7 ", [("a", text), ("2", kind)])


def _attributes(concept: Concept) -> Iterator[MarcField]:
    facts: dict[str, list[str]] = {}
    for attribute in concept.attributes:
        facts.setdefault(attribute.name, []).append(attribute.value)

    def coded(name: str) -> list[str]:
        return [code for text in facts.get(name, ()) if (code := _codes(name).get(text))]

    candidates = {
        "101": [("a", codes.language_code(tag)) for tag in facts.get("language", ())],
        "102": [("a", code) for code in coded("country")],
        "120": [("a", code + "|") for code in coded("gender")[:1]],
        "152": [("a", text) for text in facts.get("rules", [])[:1]]
        + [("b", facts.get("system", [concept.scheme])[0])],
        "169": [("a", code) for code in coded("ethnic-group")[:1]]
        + [("b", code) for code in coded("dynasty")[:1]],
        "340": [(code, text) for name, code in _ACTIVITIES.items() for text in facts.get(name, ())],
    }
    yield from (data_field(tag, "  ", found) for tag, found in candidates.items() if found)
    if "keyword" in facts:
        yield data_field("610", "0 ", [("a", text) for text in facts["keyword"]])
    for name, indicator in _PLACES.items():
        yield from (
            data_field("640", indicator + " ", [("d", text)]) for text in facts.get(name, ())
        )


@cache
def _codes(attribute: str) -> dict[str, str]:
    match attribute:
        case "country":
            return inverted(codes.country_names())
        case "gender":
            return inverted(tables.GENDERS)
        case "ethnic-group":
            return inverted(codes.ETHNIC_GROUPS)
        case _:
            return inverted(codes.DYNASTIES)
