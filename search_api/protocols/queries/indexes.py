"""The indexes that a query may name. Explain lists them from this table."""

from dataclasses import dataclass

from authority.model import GROUPINGS
from authority.model import ConceptType as Type
from search_api.operations.boolean_search import Content
from search_api.protocols.queries.diagnostics import Code, DiagnosticError

CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
    "local": "urn:guifan:cql",
}


@dataclass(frozen=True, slots=True)
class SearchIndex:
    title: str
    names: tuple[str, ...]
    uses: tuple[int, ...] = ()
    """The Bib-1 use attributes that stand for it in a prefix query."""
    types: tuple[Type, ...] = ()
    content: Content = Content.LABELS

    @property
    def can_scan(self) -> bool:
        return self.content in (Content.ANYTHING, Content.LABELS)


_PERSONS = (Type.PERSON, Type.FAMILY)
_BODIES = (Type.ORGANIZATION, Type.MEETING)
_SUBJECTS = tuple(kind for kind in Type if kind not in GROUPINGS)

INDEXES = (
    SearchIndex(
        "Any heading",
        (
            "cql.serverChoice",
            "cql.anywhere",
            "cql.anyIndexes",
            "cql.keywords",
            "bath.any",
            "local.heading",
        ),
        (1016, 1017, 1035),
        content=Content.ANYTHING,
    ),
    SearchIndex("Name", ("bath.name", "dc.creator", "dc.author"), (1002, 1003), _PERSONS + _BODIES),
    SearchIndex("Personal name", ("bath.personalName",), (1, 1004), _PERSONS),
    SearchIndex("Corporate name", ("bath.corporateName",), (2, 1005), _BODIES),
    SearchIndex("Meeting name", ("bath.conferenceName",), (3, 1006), (Type.MEETING,)),
    SearchIndex("Place name", ("bath.geographicName", "local.placeName"), (58,), (Type.PLACE,)),
    SearchIndex("Subject", ("dc.subject", "bath.subject"), (21, 47), _SUBJECTS),
    SearchIndex("Topical subject", ("bath.topicalSubject",), (1079,), (Type.TOPIC,)),
    SearchIndex("Title", ("dc.title", "bath.uniformTitle"), (4, 6), (Type.TITLE, Type.NAME_TITLE)),
    SearchIndex("Class number", ("local.classNumber", "local.clc"), (20,), content=Content.CLASSES),
    SearchIndex(
        "Record ID", ("rec.identifier", "rec.id", "dc.identifier"), (12,), content=Content.IDS
    ),
    SearchIndex("All records", ("cql.allRecords",), content=Content.ALL_RECORDS),
)

_BY_NAME = {name.partition(".")[2].lower(): index for index in INDEXES for name in index.names}


def index_named(name: str) -> SearchIndex:
    """No two sets here give one name different meanings, so the prefix may be any, or none."""
    if index := _BY_NAME.get(name.rpartition(".")[2].lower()):
        return index
    raise DiagnosticError(Code.INDEX, name)
