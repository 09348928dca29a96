"""searchRetrieve and scan."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from authority.formats.marc.writer import record_xml
from engines.protocol import MAX_WINDOW
from search_api.core.index import Index
from search_api.operations.boolean_search import boolean_search
from search_api.operations.browse import browse
from search_api.protocols.sru import cql, pqf
from search_api.protocols.sru.diagnostics import Code, DiagnosticError
from search_api.protocols.sru.indexes import index_named
from search_api.protocols.sru.messages import Reply, element, leaf
from search_api.protocols.sru.translation import RELATIONS, parse_term, translate

DEFAULT_RECORDS = 10
MAX_RECORDS = 200
"""A request for more gets this many, and the position of the next."""
DEFAULT_SCAN_TERMS = 20
MAX_SCAN_TERMS = 200

MARCXML = "info:srw/schema/1/marcxml-v1.1"
FLAVOURS = {"cnmarc": "cnmarc", "unimarc": "cnmarc", "marc21": "marc21"}
_SCHEMAS = {  # An empty flavour is that of the address, or else the server's.
    **dict.fromkeys(("", "marcxml", "marc", MARCXML), ""),
    **FLAVOURS,
    **{
        f"{name}{ending}": flavour
        for name, flavour in FLAVOURS.items()
        for ending in ("xml", "-xml")
    },
    "info:srw/schema/8/unimarcxml-v0.1": "cnmarc",
}
_UNSUPPORTED = {"recordXPath": Code.XPATH, "sortKeys": Code.SORT, "stylesheet": Code.STYLESHEET}


@dataclass(frozen=True, slots=True)
class Call:
    index: Index
    scheme: str
    flavour: str
    parameters: Mapping[str, str]
    reply: Reply

    def number(self, name: str, default: int, least: int) -> int:
        value = self.parameters.get(name, "").strip() or str(default)
        if not (value.isdecimal() and len(value) < 20 and int(value) >= least):
            raise DiagnosticError(Code.VALUE, name)
        return int(value)

    def query(self, name: str, prefix_name: str) -> cql.ParseTree:
        language = self.parameters.get("queryType") or "cql"
        given = self.parameters.get(name, "").strip()
        if not given:
            given, language = self.parameters.get(prefix_name, "").strip(), "pqf"
        if not given:
            raise DiagnosticError(Code.MISSING, name)
        if language == "searchTerms":
            return cql.Clause(given, relation="all")
        if language not in ("cql", "pqf"):
            raise DiagnosticError(Code.VALUE, "queryType")
        return cql.parse(given) if language == "cql" else pqf.parse(given)

    @property
    def packing(self) -> str:
        """Version 2.0 gave `recordPacking` another meaning, which changes nothing for MARCXML."""
        packing = self.parameters.get("recordXMLEscaping") or self.parameters.get("recordPacking")
        if packing not in (None, "", "xml", "string", "packed", "unpacked"):
            raise DiagnosticError(Code.PACKING, packing)
        return "string" if packing == "string" else "xml"


def search_retrieve(call: Call) -> str:
    for name, code in _UNSUPPORTED.items():
        if call.parameters.get(name):
            raise DiagnosticError(code, name)
    query = translate(call.query("query", "x-pquery"))
    flavour, packing = _flavour(call), call.packing
    start = call.number("startRecord", 1, least=1)
    wanted = min(call.number("maximumRecords", DEFAULT_RECORDS, least=0), MAX_RECORDS)
    limit = max(0, min(wanted, MAX_WINDOW - start + 1))
    page = boolean_search(call.index, query, scheme=call.scheme, offset=start - 1, limit=limit)
    total = page.total
    last = min(total, MAX_WINDOW)
    if wanted and start > max(last, 1):
        return call.reply.failure(DiagnosticError(Code.POSITION, str(start)), total)
    records = [
        call.reply.record(MARCXML, record_xml(record, flavour), packing, position)
        for position, record in enumerate(page.records, start)
    ]
    following = start + len(records)
    return call.reply.document(
        leaf("zs:numberOfRecords", total),
        element("zs:records", *records) if records else "",
        leaf("zs:nextRecordPosition", following) if records and following <= last else "",
    )


def scan(call: Call) -> str:
    clause = call.query("scanClause", "x-pScanClause")
    if not isinstance(clause, cql.Clause):
        raise DiagnosticError(Code.SYNTAX, "A scan takes one index and one term.")
    index = index_named(clause.index)
    if not index.can_scan:
        raise DiagnosticError(Code.INDEX, clause.index)
    if clause.relation not in RELATIONS:
        raise DiagnosticError(Code.RELATION, clause.relation)
    count = min(call.number("maximumTerms", DEFAULT_SCAN_TERMS, least=1), MAX_SCAN_TERMS)
    position = call.number("responsePosition", 1, least=0)
    if position > count + 1:
        raise DiagnosticError(Code.RESPONSE_POSITION, str(position))
    before = max(position - 1, 0)
    # Homonyms make one term of several lines, so more lines are fetched than terms are wanted.
    text = parse_term(clause.term).text
    page = browse(
        call.index,
        text,
        before=2 * before,
        scheme=call.scheme,
        type=index.types,
        limit=2 * count + 20,
    )
    labels = [line.label for line in page.items]
    homonyms = Counter(labels)
    anchor = len(set(labels[: page.anchor.position])) if page.anchor else 0
    if not position and page.anchor and page.anchor.found:
        anchor += 1
    start = max(anchor - before, 0)
    terms = [
        element(
            "zs:term",
            leaf("zs:value", label),
            leaf("zs:numberOfRecords", homonyms[label]),
            leaf("zs:displayTerm", label),
        )
        for label in list(homonyms)[start : start + count]
    ]
    return call.reply.document(element("zs:terms", *terms) if terms else "")


def _flavour(call: Call) -> str:
    schema = call.parameters.get("recordSchema", "").strip()
    if schema.lower() not in _SCHEMAS:
        raise DiagnosticError(Code.SCHEMA, schema)
    asked = call.parameters.get("flavour", "").lower() or call.flavour
    if asked not in FLAVOURS:
        raise DiagnosticError(Code.VALUE, "flavour")
    return _SCHEMAS[schema.lower()] or FLAVOURS[asked]
