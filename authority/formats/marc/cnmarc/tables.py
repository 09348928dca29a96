"""The tags and codes of CNMARC/A. Numbers in comments are sections of its 2023 draft."""

from authority.formats.marc.access_points import SubfieldPattern, elements
from authority.model import CLC, ConceptType, Relation

MANDATORY = frozenset({"100", "152", "801"})
"""With 001 and the heading (5.6)."""

_SUBDIVISIONS = elements(form="j", topic="x", place="y", time="z")


def _pattern(type_: ConceptType, **codes: str) -> SubfieldPattern:
    return SubfieldPattern(type_, _SUBDIVISIONS | elements(**codes))


_SIMPLE = {
    # $s is the dynasty in Taiwan's CMARC.
    "00": _pattern(
        ConceptType.PERSON, name="a", forename="b", numeration="d", qualifier="cgks", dates="f"
    ),
    "10": _pattern(
        ConceptType.ORGANIZATION,
        name="a",
        unit="b",
        forename="g",
        numeration="h",
        qualifier="cde",
        dates="f",
    ),
    "15": _pattern(ConceptType.PLACE, name="a", qualifier="bcd"),
    "16": _pattern(ConceptType.TRADEMARK, name="a", qualifier="c", dates="f"),
    "17": _pattern(ConceptType.TRADEMARK, name="a", qualifier="b", dates="f"),
    "20": _pattern(ConceptType.FAMILY, name="a", qualifier="cd", dates="f"),
    "23": _pattern(ConceptType.CHARACTER, name="a", forename="b", qualifier="c"),
    "30": _pattern(ConceptType.TITLE, title="a", unit="hil", qualifier="bmnqrsuw", dates="k"),
    "31": _pattern(ConceptType.TITLE, title="a", unit="hi", qualifier="cefkrsu", dates="d"),
    "32": _pattern(ConceptType.TITLE, title="a", unit="hi", qualifier="cefkrsulmnvw", dates="do"),
    "35": _pattern(ConceptType.TITLE, title="a", unit="e", qualifier="bmrsuw", dates="k"),
    "43": _pattern(
        ConceptType.NAME_TITLE, name="a", unit="bil", title="t", qualifier="cen", dates="f"
    ),
    "50": _pattern(ConceptType.TOPIC, name="a"),
    "60": _pattern(ConceptType.PLACE, name="a", unit="bcdekmno", qualifier="gh", dates="fi"),
    "80": _pattern(ConceptType.GENRE, name="a"),
}


def _name_title(title: str) -> SubfieldPattern:
    """In either technique: embedded fields, or `$a` and `$t` (7.4.2.12)."""
    codes = {**_SIMPLE[title].elements, **elements(name="a", title="t", embedded="1")}
    embedded = {"2" + ending: pattern for ending, pattern in _SIMPLE.items()}
    return SubfieldPattern(ConceptType.NAME_TITLE, codes, embedded=embedded)


PATTERNS = _SIMPLE | {
    "40": _name_title("30"),
    "41": _name_title("31"),
    "42": _name_title("32"),
    "45": _name_title("35"),
}
"""By the last two digits of a 2XX, 4XX, 5XX or 7XX tag."""

AGENT_LINKS = {
    "501": ("00", "creator"), "502": ("00", "contributor"),
    "511": ("10", "creator"), "512": ("10", "contributor"),
    "521": ("20", "creator"), "522": ("20", "contributor"),
}  # fmt: skip

SUBJECTS = {
    "600": "00", "601": "10", "602": "20", "604": "40", "605": "30", "606": "50", "607": "15",
    "608": "80", "616": "16", "617": "60", "623": "23", "631": "31", "632": "32", "641": "41",
    "642": "42",
}  # fmt: skip
"""The pattern of each subject field, here and in bibliographic records."""

HEADINGS = {
    ConceptType.PERSON: ("00", " 0", "a"),
    ConceptType.ORGANIZATION: ("10", "02", "b"),
    ConceptType.MEETING: ("10", "12", "b"),
    ConceptType.PLACE: ("15", "  ", "c"),
    ConceptType.TRADEMARK: ("16", "  ", "d"),
    ConceptType.FAMILY: ("20", "  ", "e"),
    ConceptType.CHARACTER: ("23", "  ", "m"),
    ConceptType.TITLE: ("30", "  ", "f"),
    ConceptType.NAME_TITLE: ("40", "  ", "h"),
    ConceptType.TOPIC: ("50", "  ", "j"),
    ConceptType.GENRE: ("80", "  ", "l"),
}
"""How each type is written: the tag's ending, the indicators, and leader/09."""

# $5, by position (5.11.2.6). Each code says what the field's own access point is.
NAME_RELATIONS = {
    "a": "earlier-name", "b": "later-name", "c": "official-name", "d": "acronym", "e": "pen-name",
    "f": "real-name", "i": "religious-name", "j": "married-name", "k": "name-before-marriage",
    "l": "shared-pen-name", "m": "secular-name", "n": "other-rules", "o": "attributed-name",
}  # fmt: skip
HIERARCHY = {"g": Relation.BROADER, "h": Relation.NARROWER}
SUPPRESSED = "0"
WORK_RELATIONS = {
    "a": "original-work", "b": "version", "c": "adaptation", "d": "whole-work", "e": "part",
    "f": "supplement", "g": "accompanied-work", "h": "sequel", "i": "preceding-work",
    "k": "shared-characteristics",
}  # fmt: skip
AGENT_RELATIONS = {
    "c": "descendant-family", "d": "ancestor-family", "e": "spouse", "g": "parent", "h": "child",
    "j": "sibling", "k": "member", "l": "membership", "m": "founder", "n": "founded",
    "p": "subordinate-body", "q": "parent-body", "s": "owner", "t": "owned",
}  # fmt: skip
RESPONSIBILITIES = {"a": "creator", "b": "contributor"}
KINDS_BY_POSITION: tuple[dict[str, str], ...] = (
    NAME_RELATIONS,
    {},
    WORK_RELATIONS,
    AGENT_RELATIONS,
    RESPONSIBILITIES,
)

SCRIPTS = {
    "ca": "Cyrl", "da": "Jpan", "dc": "Hrkt", "fa": "Arab", "ga": "Grek", "ha": "Hebr",
    "ia": "Thai", "ja": "Deva", "ka": "Kore", "la": "Taml", "ma": "Geor", "mb": "Armn",
}  # fmt: skip
"""$7 (5.11.2.8), but for Latin and Chinese, which it too often confuses."""

NOTES = {
    "300": "general", "305": "see-also", "310": "see", "320": "explanation", "330": "scope",
    "333": "audience", "334": "award", "340": "biography", "341": "activity", "356": "geographic",
    "370": "work", "371": "expression", "378": "summary", "810": "source",
    "815": "source-not-found", "820": "usage", "825": "example", "830": "editorial",
    "835": "change",
}  # fmt: skip

CLASSIFICATIONS = {
    "675": "udc",
    "676": "ddc",
    "680": "lcc",
    "686": "",
    "690": CLC,
    "692": "lccas",
    "696": "",
}
"""Where no system is given here, `$2` names it."""
CLASS_KINDS = {"1": "main", "2": "secondary", "3": "alternative"}

IDENTIFIERS = {
    "010": "isni", "017": "", "033": "uri", "035": "system", "050": "istc", "051": "iswc",
    "052": "isan", "061": "isrc",
}  # fmt: skip

MAPPINGS = {"2": "exact", "3": "close", "4": "related", "5": "broad", "6": "narrow"}
"""Field 822's second indicator."""

GENDERS = {"a": "女", "b": "男", "c": "变性"}
ACTIVITIES = {"c": "occupation", "d": "field"}
"""Subfields of 340."""
PLACES = {
    "1": "place-of-origin",
    "2": "place-of-ending",
    "3": "place-of-activity",
    "4": "residence",
}
"""Field 640's first indicator."""
