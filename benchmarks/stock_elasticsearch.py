"""The peer: what a user would build on Elasticsearch without guifan.

A completion suggester fed each label in hanzi, pinyin and initials, and a match query with terms
aggregations. It is given the concepts ready linked, so its loading time leaves that work out.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from elasticsearch import Elasticsearch, helpers
from pypinyin import lazy_pinyin

from benchmarks.wire import post
from engines.payloads import ConceptSummary

INDEX = "bench-stock"
FACETS = ("scheme", "type", "status", "broader")

_SEARCH = f"/{INDEX}/_search?request_cache=false"


@contextmanager
def loaded(url: str, summaries: Sequence[ConceptSummary]) -> Iterator[None]:
    client = Elasticsearch(url, request_timeout=600)
    properties = {
        "suggest": {"type": "completion"},
        "labels": {"type": "text"},
        **{facet: {"type": "keyword"} for facet in FACETS},
    }
    client.indices.delete(index=INDEX, ignore_unavailable=True)
    settings = {"number_of_replicas": 0, "refresh_interval": -1}
    client.indices.create(index=INDEX, mappings={"properties": properties}, settings=settings)
    try:
        helpers.bulk(client, _documents(summaries), chunk_size=5_000)
        client.indices.forcemerge(index=INDEX, max_num_segments=1)
        client.indices.refresh(index=INDEX)
        yield
    finally:
        client.indices.delete(index=INDEX)


def _documents(summaries: Sequence[ConceptSummary]) -> Iterator[dict[str, Any]]:
    parents = {summary.id: summary.broader for summary in summaries}

    @cache
    def ancestors(concept_id: str) -> frozenset[str]:
        above = parents.pop(concept_id, ())  # popping ends a cycle
        return frozenset(above).union(*map(ancestors, above))

    for summary in summaries:
        inputs = []
        for name in summary.labels:
            syllables = lazy_pinyin(name.text.partition(" (")[0]) or [name.text]
            initials = "".join(syllable[0] for syllable in syllables)
            spellings = {name.text, "".join(syllables), initials}
            inputs.append({"input": sorted(spellings), "weight": max(1, 100 - len(name.text))})
        yield {
            "_index": INDEX,
            "_id": summary.id,
            "suggest": inputs,
            "labels": [name.text for name in summary.labels],
            "scheme": summary.scheme,
            "type": summary.type,
            "status": summary.status,
            "broader": sorted(ancestors(summary.id)),
        }


def suggest_request(text: str) -> bytes:
    completion = {"prefix": text, "completion": {"field": "suggest", "size": 10}}
    return post(_SEARCH, {"_source": ["labels"], "suggest": {"s": completion}})


def suggested(answer: Any) -> list[str]:
    return [option["_id"] for option in answer["suggest"]["s"][0]["options"]]


def search_request(text: str) -> bytes:
    query = {"match": {"labels": {"query": text, "operator": "and"}}} if text else {"match_all": {}}
    counts = {facet: {"terms": {"field": facet}} for facet in FACETS}
    page = {"size": 20, "_source": ["labels"], "track_total_hits": True}
    return post(_SEARCH, {"query": query, "aggs": counts, **page})


def searched(answer: Any) -> list[str]:
    return [hit["_id"] for hit in answer["hits"]["hits"]]
