"""searchRetrieve and scan."""

from collections.abc import Mapping
from dataclasses import dataclass

from authority.formats.marc.writer import record_xml
from engines.protocol import MAX_WINDOW
from search_api.core.index import Index
from search_api.operations.boolean_search import boolean_search
from search_api.protocols.queries import cql, pqf
from search_api.protocols.queries.diagnostics import Code, DiagnosticError
from search_api.protocols.queries.scan import scan_terms
from search_api.protocols.queries.schemas import FLAVOURS, RECORD_SCHEMAS, flavour_of
from search_api.protocols.queries.translation import MAX_RECORDS, translate
from search_api.protocols.sru.messages import Reply, element, leaf

DEFAULT_RECORDS = 10
DEFAULT_SCAN_TERMS = 20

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
        call.reply.record(RECORD_SCHEMAS[flavour], record_xml(record, flavour), packing, position)
        for position, record in enumerate(page.records, start)
    ]
    following = start + len(records)
    return call.reply.document(
        leaf("zs:numberOfRecords", total),
        element("zs:records", *records) if records else "",
        leaf("zs:nextRecordPosition", following) if records and following <= last else "",
    )


def scan(call: Call) -> str:
    scanned = scan_terms(
        call.index,
        call.query("scanClause", "x-pScanClause"),
        scheme=call.scheme,
        count=call.number("maximumTerms", DEFAULT_SCAN_TERMS, least=1),
        position=call.number("responsePosition", 1, least=0),
    )
    terms = [
        element(
            "zs:term",
            leaf("zs:value", label),
            leaf("zs:numberOfRecords", count),
            leaf("zs:displayTerm", label),
        )
        for label, count in scanned.counts.items()
    ]
    return call.reply.document(element("zs:terms", *terms) if terms else "")


def _flavour(call: Call) -> str:
    asked = call.parameters.get("flavour", "").lower() or call.flavour
    if asked not in FLAVOURS:
        raise DiagnosticError(Code.VALUE, "flavour")
    return flavour_of(call.parameters.get("recordSchema", ""), FLAVOURS[asked])
