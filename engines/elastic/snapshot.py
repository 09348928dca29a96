"""Reading one generation from a cluster."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import msgspec

from analyzers.messages import Message
from authority.errors import EngineError
from engines.elastic.connection import ClusterConnection, TransientError, is_missing_index, reason
from engines.elastic.mappings import Json, document_key
from engines.elastic.queries import scored, tier_and_boosts, translate
from engines.generations import damaged
from engines.limits import check_facet_request, check_search, check_unicode
from engines.payloads import Manifest
from engines.protocol import FacetRequest, Found, Page, Search
from engines.query import Query, Term
from engines.schema import Table

_JSON = {"accept": "application/json", "content-type": "application/json"}
_NDJSON = _JSON | {"content-type": "application/x-ndjson"}
_WHOLE = {"allow_partial_search_results": "false"}

_EVERY_VALUE = 2**31 - 1
"""As `shard_size`. By default a shard reports only its commonest values, and sums fall short."""

_IDS_PER_REQUEST = 2_000

_PAUSES = (0.1, 0.4)
"""Seconds before each further try of a partial answer, while the cluster notices a lost node."""

_Aggregations = dict[tuple[Table, Query], Json]
"""By the documents that they count. Each is named by the place of its request."""

_encode = msgspec.json.Encoder().encode


class ElasticSnapshot:
    """Addresses its own indices and never an alias, so a later publish does not change it."""

    def __init__(
        self,
        connection: ClusterConnection,
        generation: str,
        manifest: Manifest,
        indices: Mapping[Table, str],
        on_failure: Callable[[], None],
    ) -> None:
        self.generation = generation
        self.manifest = manifest
        self.indices = indices
        self._connection = connection
        self._on_failure = on_failure

    def search(self, search: Search) -> Page:
        body = _search_body(search)
        if search.table not in self.indices:
            return Page([], 0 if search.count else None)
        return _page(search, self._ask(search.table, "_search", body, _WHOLE))

    def search_each(self, searches: Iterable[Search]) -> Iterator[Page]:
        wanted = list(searches)
        tables = {search.table for search in wanted}
        if len(wanted) < 2 or len(tables) > 1 or not tables <= self.indices.keys():
            yield from map(self.search, wanted)
            return
        lines = b"".join(b"{}\n%b\n" % _encode(_search_body(search)) for search in wanted)
        answers = self._request(f"/{self.indices[tables.pop()]}/_msearch", {}, lines, _NDJSON)
        for search, answer in zip(wanted, answers["responses"], strict=True):
            if "hits" in answer and not _shortfalls(answer):
                yield _page(search, answer)
            else:  # Asked alone, it is tried again, or fails with its own error.
                yield self.search(search)

    def count_facets(self, requests: Sequence[FacetRequest]) -> list[list[tuple[str, int]]]:
        return _facet_counts(requests, self._aggregate(self._aggregations(requests)))

    def search_with_facets(
        self, search: Search, requests: Sequence[FacetRequest]
    ) -> tuple[Page, list[list[tuple[str, int]]]]:
        groups = self._aggregations(requests)
        among_hits = groups.pop((search.table, search.hits), None)
        if among_hits is None:
            return self.search(search), _facet_counts(requests, self._aggregate(groups))
        body = _search_body(search) | {"aggs": among_hits}
        answer = self._ask(search.table, "_search", body, _WHOLE)
        aggregated = answer["aggregations"] | self._aggregate(groups)
        return _page(search, answer), _facet_counts(requests, aggregated)

    def _aggregations(self, requests: Sequence[FacetRequest]) -> _Aggregations:
        check_unicode(requests)
        groups: _Aggregations = {}
        for place, request in enumerate(requests):
            check_facet_request(request)
            if request.limit and request.among != () and request.table in self.indices:
                terms = {"field": request.field, "size": request.limit, "shard_size": _EVERY_VALUE}
                if request.among:
                    terms["include"] = request.among
                groups.setdefault((request.table, request.query), {})[str(place)] = {"terms": terms}
        return groups

    def _aggregate(self, groups: _Aggregations) -> Json:
        aggregated: Json = {}
        for (table, query), aggregations in groups.items():
            body = {"query": translate(table, query), "size": 0, "aggs": aggregations}
            aggregated |= self._ask(table, "_search", body, _WHOLE)["aggregations"]
        return aggregated

    def document_frequencies(self, table: Table, field: str, terms: Sequence[str]) -> list[int]:
        check_unicode(terms)
        if not terms or table not in self.indices:
            return [0] * len(terms)
        filters = [translate(table, Term(field, term)) for term in terms]
        body = {
            "size": 0,
            "track_total_hits": False,
            "aggs": {"terms": {"filters": {"filters": filters}}},
        }
        buckets = self._ask(table, "_search", body, _WHOLE)["aggregations"]["terms"]["buckets"]
        return [bucket["doc_count"] for bucket in buckets]

    def get(self, table: Table, ids: Sequence[str]) -> dict[str, str]:
        check_unicode(ids)
        if table not in self.indices:
            return {}
        wanted = [key for key in ids if key]
        payloads = {}
        for start in range(0, len(wanted), _IDS_PER_REQUEST):
            batch = wanted[start : start + _IDS_PER_REQUEST]
            body = {"ids": [document_key(key) for key in batch]}
            answer = self._ask(
                table, "_mget", body, {"stored_fields": "payload", "realtime": "false"}
            )
            for key, document in zip(batch, answer["docs"], strict=True):
                if document["found"]:
                    payloads[key] = document["fields"]["payload"][0]
        return payloads

    def _ask(self, table: Table, endpoint: str, body: Json, parameters: dict[str, str]) -> Any:
        return self._request(f"/{self.indices[table]}/{endpoint}", parameters, _encode(body), _JSON)

    def _request(
        self, path: str, parameters: dict[str, str], body: bytes, headers: dict[str, str]
    ) -> Any:
        """A whole answer, or an error."""
        try:
            for pause in _PAUSES:
                try:
                    return self._send(path, parameters, body, headers)
                except TransientError:
                    time.sleep(pause)
            return self._send(path, parameters, body, headers)
        except EngineError:
            self._on_failure()
            raise

    def _send(
        self, path: str, parameters: dict[str, str], body: bytes, headers: dict[str, str]
    ) -> Any:
        location = self._connection.location
        with self._connection.errors():
            answer = self._connection.reader.perform_request(
                "POST", path, params=parameters, headers=headers, body=body
            ).body
        if not isinstance(answer, dict) or answer.keys().isdisjoint(("hits", "docs", "responses")):
            raise EngineError(
                Message(
                    "The server at {location} does not answer as Elasticsearch does.",
                    location=location,
                )
            )
        shortfalls = _shortfalls(answer)
        if not shortfalls:
            return answer
        cause = reason(shortfalls[0])
        if is_missing_index(shortfalls[0]):
            raise damaged(location, cause)
        raise TransientError(
            Message(
                "Elasticsearch at {location} gave only part of the answer: {cause}.",
                location=location,
                cause=cause,
            )
        )


def _search_body(search: Search) -> Json:
    check_search(search)
    check_unicode(search)
    query = scored(search) if _is_scored(search) else translate(search.table, search.query)
    body: Json = {"query": query, "size": search.limit, "track_total_hits": search.count}
    if search.limit:
        body["sort"] = [{search.order: "desc" if search.descending else "asc"}]
        if _is_scored(search):
            body["sort"].insert(0, "_score")
        body["from"] = search.offset
        body["stored_fields"] = ["payload"]
    return body


def _is_scored(search: Search) -> bool:
    return bool(search.tiers or search.boosts)


def _page(search: Search, answer: Json) -> Page:
    hits = answer["hits"]
    found = []
    last = ""
    for hit in hits["hits"]:
        tier, score = tier_and_boosts(search, hit["sort"][0]) if _is_scored(search) else (0, 0)
        found.append(Found(hit["fields"]["payload"][0], tier, score))
        if isinstance(hit["sort"][-1], str):
            last = hit["sort"][-1]
    if not search.count:
        return Page(found, None, last)
    return Page(found, hits["total"]["value"], last)


def _facet_counts(
    requests: Sequence[FacetRequest], aggregated: Json
) -> list[list[tuple[str, int]]]:
    counts: list[list[tuple[str, int]]] = [[] for _ in requests]
    for place, counted in aggregated.items():
        counts[int(place)] = [(bucket["key"], bucket["doc_count"]) for bucket in counted["buckets"]]
    return counts


def _shortfalls(answer: Json) -> list[object]:
    """What the cluster says is missing from its answer."""
    shortfalls = [doc["error"] for doc in answer.get("docs", ()) if "error" in doc]
    if answer.get("timed_out"):
        shortfalls.append(Message("the search was cut short"))
    if (shards := answer.get("_shards")) and shards["successful"] < shards["total"]:
        shortfalls.append(
            Message(
                "only {successful} of {total} shards answered",
                successful=shards["successful"],
                total=shards["total"],
            )
        )
    return shortfalls
