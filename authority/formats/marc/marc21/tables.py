"""The tags and codes of MARC 21 authority records."""

from authority.formats.marc.access_points import SubfieldPattern, elements
from authority.model import ConceptType, Relation

MANDATORY = frozenset({"008", "040"})
"""With 001 and the heading."""

_SUBDIVISIONS = elements(form="v", topic="x", time="y", place="z")
_TITLE = _SUBDIVISIONS | elements(unit="knp", qualifier="ghlmors", dates="df")


def _pattern(type_: ConceptType, **codes: str) -> SubfieldPattern:
    return SubfieldPattern(type_, _SUBDIVISIONS | elements(**codes))


def _agent(type_: ConceptType, **codes: str) -> SubfieldPattern:
    return SubfieldPattern(type_, _SUBDIVISIONS | elements(title="t", **codes), after_title=_TITLE)


PATTERNS = {
    "00": _agent(
        ConceptType.PERSON, name="a", numeration="b", qualifier="cgjq", dates="d", relator="e"
    ),
    "10": _agent(
        ConceptType.ORGANIZATION, name="a", unit="bk", qualifier="cgn", dates="d", relator="e"
    ),
    "11": _agent(ConceptType.MEETING, name="a", unit="eq", qualifier="cgn", dates="d", relator="j"),
    "30": SubfieldPattern(ConceptType.TITLE, _TITLE | elements(title="a")),
    "47": _pattern(ConceptType.EVENT, name="a", qualifier="cg", dates="d"),
    "48": _pattern(ConceptType.TIME, name="a"),
    "50": _pattern(ConceptType.TOPIC, name="a", unit="b", qualifier="g"),
    "51": _pattern(ConceptType.PLACE, name="a", qualifier="g"),
    "55": _pattern(ConceptType.GENRE, name="a"),
    "62": _pattern(ConceptType.TOPIC, name="a"),
    "80": _pattern(ConceptType.TOPIC),
    "81": _pattern(ConceptType.PLACE),
    "82": _pattern(ConceptType.TIME),
    "85": _pattern(ConceptType.GENRE),
}
"""By the last two digits of a 1XX, 4XX, 5XX or 7XX tag, or of a bibliographic 6XX."""

HEADINGS = {
    ConceptType.PERSON: ("00", "1 "),
    ConceptType.FAMILY: ("00", "3 "),
    ConceptType.NAME_TITLE: ("00", "1 "),
    ConceptType.ORGANIZATION: ("10", "2 "),
    ConceptType.MEETING: ("11", "2 "),
    ConceptType.TITLE: ("30", " 0"),
    ConceptType.EVENT: ("47", "  "),
    ConceptType.TIME: ("48", "  "),
    ConceptType.TOPIC: ("50", "  "),
    ConceptType.PLACE: ("51", "  "),
    ConceptType.GENRE: ("55", "  "),
}
"""How each type is written: the tag's ending and the indicators."""

# $w/0, the special relationship.
HIERARCHY = {"g": Relation.BROADER, "h": Relation.NARROWER}
KINDS = {
    "a": "earlier-name",
    "b": "later-name",
    "d": "acronym",
    "f": "musical-composition",
    "t": "parent-body",
}
RELATIONSHIPS = {
    "obal": (Relation.BROADER, ""),
    "broaderTermGeneral": (Relation.BROADER, ""),
    "obge": (Relation.BROADER, "generic"),
    "broaderTermGeneric": (Relation.BROADER, "generic"),
    "obin": (Relation.BROADER, "instance"),
    "broaderTermInstantial": (Relation.BROADER, "instance"),
    "obpa": (Relation.BROADER, "partitive"),
    "broaderTermPartitive": (Relation.BROADER, "partitive"),
    "vbal": (Relation.RELATED, ""),
    "relatedTerm": (Relation.RELATED, ""),
    "broader": (Relation.BROADER, ""),
    "narrower": (Relation.NARROWER, ""),
}
"""`$4`: the GND's codes, and the ends of its URIs and of SKOS's."""
EARLIER_FORM = "aeo"
"""$w/2."""
NOT_DISPLAYED = "abcd"
"""$w/3."""

MAPPINGS = {
    "=EQ": "exact",
    "~EQ": "close",
    "BM": "broad",
    "NM": "narrow",
    "RM": "related",
    "EQ": "exact",
}
"""ISO 25964's codes, in `$4`."""

THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
"""The second indicator of a 7XX, or of a bibliographic 6XX."""
SYSTEMS = {
    "a": "lcsh",
    "b": "lcshac",
    "c": "mesh",
    "d": "nal",
    "k": "cash",
    "r": "aat",
    "s": "sears",
    "v": "rvm",
}
"""008/11."""

NOTES = {
    "680": "scope", "667": "editorial", "670": "source", "675": "source-not-found",
    "677": "definition", "678": "biography", "681": "example", "682": "change", "688": "history",
    "260": "see", "360": "see-also", "663": "see-also", "664": "see", "665": "history",
    "666": "explanation",
}  # fmt: skip
REFERENCES = {
    "260": ("a", Relation.SUCCESSOR),
    "663": ("b", Relation.RELATED),
    "664": ("b", Relation.SUCCESSOR),
    "682": ("a", Relation.SUCCESSOR),
}
"""Notes that name other headings, and in which subfield. Those of 360 are only examples."""

CLASSIFICATIONS = {
    "050": "lcc",
    "053": "lcc",
    "060": "nlm",
    "065": "",
    "080": "udc",
    "082": "ddc",
    "083": "ddc",
    "084": "",
}
"""Where no system is given here, `$2` names it."""
SPANS = ("053", "065", "083")
"""In these `$b` ends a span; in the others it is an item number."""

ATTRIBUTES = {
    "370a": "place-of-origin", "370b": "place-of-ending", "370c": "country", "370e": "residence",
    "372a": "field", "373a": "affiliation", "374a": "occupation", "375a": "gender",
    "377a": "language", "380a": "form",
}  # fmt: skip
GENDERS = {"female": "女", "male": "男", "2": "女", "1": "男", "females": "女", "males": "男"}
"""The digits are ISO 5218's."""

LC_NAMESPACES = {
    "sh": "http://id.loc.gov/authorities/subjects/",
    "sj": "http://id.loc.gov/authorities/childrensSubjects/",
    "gf": "http://id.loc.gov/authorities/genreForms/",
    **dict.fromkeys(("n", "nb", "no", "nr"), "http://id.loc.gov/authorities/names/"),
}
"""By the prefix of a Library of Congress control number."""
REGISTRIES = {
    "isni": "https://isni.org/isni/",
    "orcid": "https://orcid.org/",
    "viaf": "http://viaf.org/viaf/",
    "wikidata": "http://www.wikidata.org/entity/",
}
