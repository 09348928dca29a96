"""From a concept to a CNMARC authority record."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from itertools import cycle

from authority.formats.marc import codes, phrases
from authority.formats.marc.cnmarc import coded_data, tables
from authority.formats.marc.codes import inverted
from authority.formats.marc.heading_subfields import parts_in, subfields_of
from authority.formats.marc.label_fields import LabelField, label_fields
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
    state = "nx"  # Leader/05-06.
    if reference:
        state = "ny"
    elif deprecated:
        state = "dx"
    fields = [("001", concept.local_id)]
    if concept.uri:
        fields.append(("003", concept.uri))
    for identifier in concept.identifiers:
        fields.append(_identifier(identifier.kind, identifier.value))
    fields.append(general_data(concept.status, heading.lang, reference=reference))
    fields += _attributes(concept)
    fields += _labels(concept, heading)
    for note in concept.notes:
        tag = _NOTES.get(note.kind, "300")
        fields.append(data_field(tag, _note_indicators(tag, concept), [("a", note.text)]))
    for link in concept.links:
        fields.append(_link(link, concept))
    if deprecated:
        fields += _references(concept, today)
    fields += map(class_field, concept.classes)
    for source in concept.sources or [concept.scheme]:
        fields.append(data_field("801", " 0", [("a", "CN"), ("b", source), ("c", today)]))
    _, _, entity = _heading_codes(concept.type)
    leader = f"00000{state}  {entity}2200000   45  "
    return MarcRecord(leader, sorted(fields, key=lambda field: field[0]))


def general_data(status: Status, lang: str, *, reference: bool = False) -> MarcField:
    """Field 100."""
    level = "a"
    if reference:
        level = "x"
    elif status in (Status.PROVISIONAL, Status.REFERENCED):
        level = "c"
    language = codes.language_code(lang)
    script = "ea" if language == "chi" else "||"
    return data_field(
        "100", "  ", [("a", f"{date.today():%Y%m%d}{level}{language}y{_UNICODE}{script}0")]
    )


def access_field(
    block: str,
    type_: ConceptType,
    text: str,
    parts: tuple[Part, ...],
    *,
    controls: Iterable[Subfield] = (),
) -> MarcField:
    ending, indicators, _ = _heading_codes(type_)
    found = subfields_of(text, parts, tables.PATTERNS[ending], Flavour.CNMARC)
    if type_ is ConceptType.PERSON and any(code == "b" for code, _ in found):
        indicators = " 1"
    return data_field(block + ending, indicators, [*controls, *found])


def class_field(number: ClassNumber) -> MarcField:
    system, _, table = number.system.partition("-")
    found = [("a", number.notation), ("b", number.end)]
    if _CLASSIFICATIONS.get(system) in ("690", "692"):
        indicators = _CLASS_KINDS.get(number.kind, "1") + " "
        return data_field(_CLASSIFICATIONS[system], indicators, [*found, ("z", table)])
    if number.system and number.system in _CLASSIFICATIONS:
        return data_field(_CLASSIFICATIONS[number.system], "  ", found)
    return data_field("686", "  ", [*found, ("2", number.system)])


def _heading_codes(type_: ConceptType) -> tuple[str, str, str]:
    return tables.HEADINGS.get(type_) or tables.HEADINGS[ConceptType.TOPIC]


def _labels(concept: Concept, heading: Label) -> Iterator[MarcField]:
    cataloguing = codes.language_code(heading.lang)
    ending, indicators, _ = _heading_codes(concept.type)
    pairs = cycle(range(1, 100))
    for label_field in label_fields(concept, heading):
        label = label_field.label
        block = label_field.block("2")
        controls = []
        if label_field.language:
            controls.append(("8", cataloguing + label_field.language))
        linkage = ""
        if label_field.is_variant:
            controls += _variant_controls(label_field)
            if label_field.reading:
                linkage = f"a{next(pairs):02}"
        controls += [("6", linkage), ("7", _SCRIPTS.get(label.script, ""))]
        yield access_field(block, concept.type, label.text, label.parts, controls=controls)
        if label_field.reading:
            yield data_field(
                block + ending,
                indicators,
                [("6", linkage), ("7", "ba"), ("a", label_field.reading)],
            )


def _variant_controls(label_field: LabelField) -> list[Subfield]:
    """Another language and no `$5` is how the standard's examples give a translation."""
    role = label_field.label.role
    control = phrase = ""
    if role is not Role.TRANSLATION:
        control = _CONTROLS.get(label_field.kind, "")
    if not control:
        phrase = phrases.phrase_for(label_field.kind, Flavour.CNMARC)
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
    phrase = phrases.phrase_for_link(link, Flavour.CNMARC)
    if link.relation is Relation.RELATED and control:
        phrase = ""
    type_ = link.type or concept.type
    controls = [("0", phrase), ("3", link.id), ("5", control)]
    field = access_field("5", type_, link.label, parts_in(link.label, type_), controls=controls)
    return append_subfields(field, [("2", link.scheme), ("R", link.uri)])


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


def _note_indicators(tag: str, concept: Concept) -> str:
    """These notes say whether they are about a subject or a name."""
    if tag not in ("300", "305", "310", "330"):
        return "  "
    ending, _, _ = _heading_codes(concept.type)
    return "1 " if ending in ("50", "80") else "0 "


def _identifier(kind: str, text: str) -> MarcField:
    if kind == "url":
        return data_field("856", "4 ", [("u", text)])
    if kind and kind in _IDENTIFIERS:
        return data_field(_IDENTIFIERS[kind], "  ", [("a", text)])
    return data_field("017", "7 ", [("a", text), ("2", kind)])


def _attributes(concept: Concept) -> Iterator[MarcField]:
    texts: defaultdict[str, list[str]] = defaultdict(list)
    for attribute in concept.attributes:
        texts[attribute.name].append(attribute.value)
    for tag, found in _attribute_subfields(texts, concept.scheme).items():
        if found:
            yield data_field(tag, "  ", found)
    if texts["keyword"]:
        yield data_field("610", "0 ", [("a", text) for text in texts["keyword"]])
    for name, indicator in _PLACES.items():
        for text in texts[name]:
            yield data_field("640", indicator + " ", [("d", text)])


def _attribute_subfields(
    texts: defaultdict[str, list[str]], scheme: str
) -> dict[str, list[Subfield]]:
    """By tag, given the values of each attribute."""

    def coded(name: str) -> list[str]:
        return list(filter(None, map(_codes(name).get, texts[name])))

    found: defaultdict[str, list[Subfield]] = defaultdict(list)
    found["101"] = [("a", codes.language_code(tag)) for tag in texts["language"]]
    found["102"] = [("a", code) for code in coded("country")]
    found["104"], found["106"] = coded_data.dates_of(texts), coded_data.subject_use_of(texts)
    if genders := coded("gender"):
        found["120"].append(("a", genders[0] + "|"))
    if texts["rules"]:
        found["152"].append(("a", texts["rules"][0]))
    found["152"].append(("b", next(iter(texts["system"]), scheme)))
    for code, name in (("a", "ethnic-group"), ("b", "dynasty")):
        if known := coded(name):
            found["169"].append((code, known[0]))
    for name, code in _ACTIVITIES.items():
        found["340"] += [(code, text) for text in texts[name]]
    return found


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
