"""One client's session: each request in, its response out."""

from collections.abc import Callable
from functools import partial

from authority.records import Record
from engines.protocol import MAX_WINDOW
from search_api.core.index import Index
from search_api.operations.boolean_search import boolean_search
from search_api.protocols.queries.cql import ParseTree
from search_api.protocols.queries.scan import MAX_SCAN_TERMS, scan_terms
from search_api.protocols.queries.translation import MAX_RECORDS, translate
from search_api.protocols.z3950.ber import Choice, Fields, ProtocolError
from search_api.protocols.z3950.diagnostics import REFUSALS, Bib1Error, Condition, diagnostic
from search_api.protocols.z3950.initialization import Agreement
from search_api.protocols.z3950.records import RecordFormat
from search_api.protocols.z3950.result_sets import ResultSet, ResultSets
from search_api.protocols.z3950.rpn import BIB1, QueryReader

ALL_SCHEMES = "default"
"""The database that YAZ asks for unless told otherwise."""

_BYTES_AROUND_A_RECORD = 128

_SUCCESS = 0
_CUT_BY_MESSAGE_SIZE, _CUT_BY_SERVER, _PRESENT_FAILED = 2, 4, 5
_END_OF_TERMS, _SCAN_FAILED = 5, 6
_NO_RESULT_SET = 3
_DELETE_ALL, _SET_DID_NOT_EXIST, _NOT_ALL_DELETED = 1, 1, 9
_FINISHED = 0


class Session:
    """`flavour` is the MARC given to a client that asks for no record syntax."""

    def __init__(
        self, current_index: Callable[[], Index], agreement: Agreement, flavour: str
    ) -> None:
        self._current_index = current_index
        self._agreement = agreement
        self._charsets = agreement.charsets
        self._flavour = flavour
        self._result_sets = ResultSets()

    def answer(self, request: Choice) -> Choice:
        services = {
            "searchRequest": ("searchResponse", self._search),
            "presentRequest": ("presentResponse", self._present),
            "scanRequest": ("scanResponse", self._scan),
            "deleteRequest": ("deleteResponse", self._delete),
            "close": ("close", self._close),
        }
        kind, fields = request
        if kind not in services:
            raise ProtocolError("The services are Init, Search, Present, Scan, Delete and Close.")
        response_kind, serve = services[kind]
        return response_kind, serve(fields)

    def _search(self, request: Fields) -> Fields:
        try:
            index = self._current_index()
            found = self._new_result_set(index, request)
        except REFUSALS as error:
            if request["replaceIndicator"]:
                self._result_sets.delete(request["resultSetName"])
            return {
                "resultCount": 0,
                "numberOfRecordsReturned": 0,
                "nextResultSetPosition": 0,
                "searchStatus": False,
                "resultSetStatus": _NO_RESULT_SET,
                "records": ("diagnostic", self._diagnostic(error)),
            }
        response = {
            "resultCount": found.total,
            "numberOfRecordsReturned": 0,
            "nextResultSetPosition": min(found.total, 1),
            "searchStatus": True,
        }
        count, element_sets = _records_with_search(request, found.total)
        if count > 0:
            response |= self._present(
                {
                    "resultSetId": request["resultSetName"],
                    "resultSetStartPoint": 1,
                    "numberOfRecordsRequested": count,
                    "elementSetNames": element_sets,
                    "preferredRecordSyntax": request.get("preferredRecordSyntax", ""),
                }
            )
        return response

    def _new_result_set(self, index: Index, request: Fields) -> ResultSet:
        name = request["resultSetName"]
        if name in self._result_sets and not request["replaceIndicator"]:
            raise Bib1Error(Condition.RESULT_SET_EXISTS)
        schemes = self._schemes(index, request["databaseNames"])
        tree = self._query_reader(index, schemes).query(request["query"])
        total = boolean_search(index, translate(tree), scheme=schemes, limit=0).total
        found = ResultSet(tree, schemes, total, index.snapshot.generation)
        self._result_sets.add(name, found)
        return found

    def _present(self, request: Fields) -> Fields:
        try:
            return self._fetch(request)
        except REFUSALS as error:
            return {
                "numberOfRecordsReturned": 0,
                "nextResultSetPosition": 0,
                "presentStatus": _PRESENT_FAILED,
                "records": ("diagnostic", self._diagnostic(error)),
            }

    def _fetch(self, request: Fields) -> Fields:
        record_format = self._record_format(request)
        index = self._current_index()
        found = self._result_sets.get(request["resultSetId"], index)
        start, wanted = request["resultSetStartPoint"], request["numberOfRecordsRequested"]
        last = min(found.total, MAX_WINDOW)
        if not 1 <= start <= last or wanted < 0:
            raise Bib1Error(Condition.OUT_OF_RANGE, f"{last:,} records can be fetched.")
        wanted = min(wanted, found.total - start + 1)
        page = boolean_search(
            index,
            translate(found.query),
            scheme=found.schemes,
            offset=start - 1,
            limit=min(wanted, MAX_RECORDS, last - start + 1),
        )
        records = self._fitting(page.records, record_format)
        status = _SUCCESS
        if len(records) < len(page.records):
            status = _CUT_BY_MESSAGE_SIZE
        elif len(records) < wanted:
            status = _CUT_BY_SERVER
        following = start + len(records)
        return {
            "numberOfRecordsReturned": len(records),
            "nextResultSetPosition": following if following <= last else 0,
            "presentStatus": status,
            "records": ("records", records),
        }

    def _record_format(self, request: Fields) -> RecordFormat:
        if "additionalRanges" in request:
            raise Bib1Error(Condition.ADDITIONAL_RANGES)
        if "compSpec" in request:
            raise Bib1Error(Condition.COMP_SPEC, "Name an element set instead of a schema.")
        _, element_set = request.get("elementSetNames") or (None, None)
        return RecordFormat.requested(
            request.get("preferredRecordSyntax", ""),
            self._charsets.read(element_set or b""),
            flavour=self._flavour,
            encoding=self._charsets.records,
        )

    def _fitting(self, records: list[Record], record_format: RecordFormat) -> list[Fields]:
        """As many as the agreed size of a message allows, and at least one."""
        fitting: list[Fields] = []
        size = 0
        for record in records:
            try:
                data = record_format.write(record)
                if len(data) > self._agreement.record_size:
                    raise Bib1Error(Condition.RECORD_TOO_LARGE, f"It has {len(data):,} bytes.")
                content = "retrieved", record_format.external(data)
                size += len(data)
            except Bib1Error as error:
                content = "diagnostic", self._diagnostic(error)
            size += _BYTES_AROUND_A_RECORD
            if fitting and size > self._agreement.message_size:
                break
            database = record.concept.scheme.encode(self._charsets.text)
            fitting.append({"database": database, "record": content})
        return fitting

    def _scan(self, request: Fields) -> Fields:
        wanted = request["numberOfTermsRequested"]
        position = request.get("preferredPositionInResponse", 1)
        try:
            if request.get("stepSize"):
                raise Bib1Error(Condition.STEP_SIZE)
            if wanted < 0:
                raise Bib1Error(Condition.MALFORMED_SCAN, "The number of terms is negative.")
            if abs(position) > MAX_SCAN_TERMS + 1:
                raise Bib1Error(Condition.SCAN_POSITION)
            index = self._current_index()
            schemes = self._schemes(index, request["databaseNames"])
            clause = self._query_reader(index, schemes).clause(
                request["termListAndStartPoint"], request.get("attributeSet", BIB1)
            )
            scanned = scan_terms(index, clause, scheme=schemes, count=wanted, position=position)
        except REFUSALS as error:
            return {
                "scanStatus": _SCAN_FAILED,
                "numberOfEntriesReturned": 0,
                "entries": {"diagnostics": [self._diagnostic(error)]},
            }
        terms = []
        for label, count in scanned.counts.items():
            text = label.encode(self._charsets.text)
            terms.append({"term": ("general", text), "globalOccurrences": count})
        status = _SUCCESS
        if len(terms) < wanted:
            status = _CUT_BY_SERVER if len(terms) == MAX_SCAN_TERMS else _END_OF_TERMS
        return {
            "stepSize": 0,
            "scanStatus": status,
            "numberOfEntriesReturned": len(terms),
            "positionOfTerm": scanned.position,
            "entries": {"terms": terms},
        }

    def _delete(self, request: Fields) -> Fields:
        if request["deleteFunction"] == _DELETE_ALL:
            self._result_sets = ResultSets()
            return {"deleteOperationStatus": _SUCCESS}
        outcome, statuses = _SUCCESS, []
        for name in request.get("resultSetList", ()):
            status = _SUCCESS
            if name not in self._result_sets:
                outcome, status = _NOT_ALL_DELETED, _SET_DID_NOT_EXIST
            self._result_sets.delete(name)
            statuses.append({"id": name, "status": status})
        return {"deleteOperationStatus": outcome, "deleteListStatuses": statuses}

    def _close(self, request: Fields) -> Fields:
        return {"closeReason": _FINISHED}

    def _schemes(self, index: Index, databases: list[bytes]) -> frozenset[str]:
        """The schemes that databases name, in any case. An empty set stands for all."""
        known = [summary.scheme.id for summary in index.manifest.schemes]
        by_lower_case = {scheme.lower(): scheme for scheme in known}
        schemes = set()
        for name in map(self._charsets.read, databases):
            if name in known:
                schemes.add(name)
            elif name.lower() in by_lower_case:
                schemes.add(by_lower_case[name.lower()])
            elif name.lower() == ALL_SCHEMES:
                return frozenset()
            else:
                raise Bib1Error(Condition.NO_DATABASE, name)
        return frozenset(schemes)

    def _query_reader(self, index: Index, schemes: frozenset[str]) -> QueryReader:
        return QueryReader(self._charsets.read, partial(self._query_of_set, index, schemes))

    def _query_of_set(self, index: Index, schemes: frozenset[str], name: bytes) -> ParseTree:
        found = self._result_sets.get(name, index)
        if found.schemes != schemes:
            raise Bib1Error(Condition.DATABASE_COMBINATION, "The set is of other databases.")
        return found.query

    def _diagnostic(self, error: Exception) -> Fields:
        return diagnostic(error, version=self._agreement.version, encoding=self._charsets.text)


def _records_with_search(request: Fields, total: int) -> tuple[int, Choice | None]:
    """How many records the response to a search is to bring, and their element sets."""
    if total <= request["smallSetUpperBound"]:
        return total, request.get("smallSetElementSetNames")
    if total < request["largeSetLowerBound"]:
        count = min(total, request["mediumSetPresentNumber"])
        return count, request.get("mediumSetElementSetNames")
    return 0, None
