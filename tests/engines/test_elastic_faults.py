"""A real cluster behind a relay that fails. Answers are whole or they are errors."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from threading import Event

import httpx
import pytest

from authority.errors import EngineError
from engines.connect import open_engine
from engines.elastic import build as elastic_build
from engines.protocol import FacetRequest, Search
from engines.query import Term
from engines.schema import Table
from tests.support.documents import MANIFEST, concept, numbered, payloads, publish, put
from tests.support.engines import cluster_engine, unique_options
from tests.support.relay import dead_node, relay_to
from tests.support.serving import client_of
from tests.support.vocabularies import Library, term

BUSY = {"type": "es_rejected_execution_exception", "reason": "queue is full"}


@pytest.fixture(scope="module")
def published(elasticsearch_url):
    """The options of an installation that holds the one concept `a`."""
    options = unique_options(timeout=60)
    with cluster_engine(elasticsearch_url, options) as engine:
        publish(engine, [concept("a", scheme="s")])
        yield options


@pytest.fixture
def relay(elasticsearch_url):
    with relay_to(elasticsearch_url) as relay:
        yield relay


def test_a_server_answers_503_while_the_cluster_is_down_and_then_recovers(
    relay, elasticsearch_url, cluster_options, tmp_path
):
    with closing(open_engine(elasticsearch_url, None, cluster_options)) as engine:
        Library(tmp_path, engine).add(term("a"))
    relay.cut()
    with client_of(open_engine(relay.url, None, cluster_options)) as client:
        for _ in range(2):
            relay.cut()
            assert client.get("/api/v1/search?q=a").status_code == 503
            assert client.get("/readyz").status_code == 503
            assert client.get("/healthz").status_code == 200
            relay.mend()
            assert client.get("/readyz").status_code == 200


def test_an_api_key_is_sent_in_preference_to_a_password(relay, published):
    relay.cut()
    options = replace(published, api_key="aWQ6a2V5", username="me", password="unused")
    with pytest.raises(EngineError):
        open_engine(relay.url, None, options).snapshot()
    assert relay.authorization == "ApiKey aWQ6a2V5"


def test_a_build_stops_at_the_first_index_that_gets_no_shards(relay, cluster_options):
    asked = []

    def withhold_shards(path, forward):
        asked.append(path)
        answer = forward()
        if b"shards_acknowledged" in answer.content:
            return httpx.Response(200, json=answer.json() | {"shards_acknowledged": False})
        return answer

    relay.intercept = withhold_shards
    with pytest.raises(EngineError, match="high watermark"):
        publish(open_engine(relay.url, None, cluster_options), [concept("a")])
    assert not [path for path in asked if "_bulk" in path]


def test_a_cluster_that_hangs_times_out(relay, published):
    relay.hang()
    with pytest.raises(EngineError, match="did not answer in time"):
        open_engine(relay.url, None, replace(published, timeout=0.1)).snapshot()


def test_during_an_outage_requests_do_not_wait_for_the_one_that_probes(relay, published):
    engine = open_engine(relay.url, None, published)
    relay.cut()
    with pytest.raises(EngineError):
        engine.snapshot()
    probing, released = Event(), Event()
    relay.intercept = lambda path, forward: probing.set() or (released.wait(60) and forward())
    with ThreadPoolExecutor() as pool:
        probe = pool.submit(engine.snapshot)
        probing.wait(60)
        with pytest.raises(EngineError, match="cannot be reached"):
            engine.snapshot()
        released.set()
        assert payloads(probe.result()) == ["a"]


def test_a_dead_node_among_several_costs_no_answer(elasticsearch_url, published):
    with dead_node() as dead:
        engine = open_engine(f"http://{dead},{elasticsearch_url}", None, published)
        assert [payloads(engine.snapshot()) for _ in range(4)] == [["a"]] * 4


@pytest.mark.parametrize(
    "damage",
    [{"timed_out": True}, {"_shards": {"total": 3, "successful": 2, "skipped": 0, "failed": 0}}],
)
def test_a_partial_answer_is_tried_again_and_never_passed_on(relay, published, damage):
    snapshot = open_engine(relay.url, None, published).snapshot()

    def partial(path, forward):
        return httpx.Response(200, json=forward().json() | damage)

    relay.intercept = partial
    with pytest.raises(EngineError, match="only part of the answer"):
        snapshot.count_facets([FacetRequest(Table.CONCEPTS, "scheme")])
    relay.intercept = lambda path, forward: relay.mend() or partial(path, forward)
    assert payloads(snapshot) == ["a"]


@pytest.mark.parametrize("damage", [{"error": BUSY}, {"timed_out": True, "hits": {"hits": []}}])
def test_of_searches_sent_together_only_one_that_fails_is_sent_again(relay, published, damage):
    snapshot = open_engine(relay.url, None, published).snapshot()
    endpoints = []

    def fail_the_second(path, forward):
        endpoints.append(path.rpartition("/")[2].partition("?")[0])
        answer = forward().json()
        if "responses" in answer:
            answer["responses"][1] = damage
        return httpx.Response(200, json=answer)

    relay.intercept = fail_the_second
    pages = snapshot.search_each([Search(Table.CONCEPTS)] * 3)
    assert [page.found[0].payload for page in pages] == ["a"] * 3
    assert endpoints == ["_msearch", "_search"]


def test_a_page_and_the_facets_of_its_hits_take_one_request(relay, published):
    snapshot = open_engine(relay.url, None, published).snapshot()
    paths = []
    relay.intercept = lambda path, forward: paths.append(path) or forward()
    search = Search(Table.CONCEPTS, tiers=(Term("id", "b"), Term("id", "a")))
    facets = [FacetRequest(Table.CONCEPTS, name, search.hits) for name in ("scheme", "type")]
    page, _ = snapshot.search_with_facets(search, facets)
    assert ([found.payload for found in page.found], len(paths)) == (["a"], 1)


def test_a_build_does_without_a_merge_that_is_refused(relay, cluster_options):
    refused = []

    def refuse_merges(path, forward):
        if "_forcemerge" not in path:
            return forward()
        refused.append(path)
        return httpx.Response(429, json={"error": BUSY})

    relay.intercept = refuse_merges
    engine = open_engine(relay.url, None, cluster_options)
    first = publish(engine, [concept("a")])
    publish(engine, [concept("b", 1)], base=first)
    assert payloads(engine.snapshot()) == ["a", "b"]
    assert len(refused) == 1  # An update is never merged.


@pytest.mark.parametrize("answer", [{"html": "<p>Sign in</p>"}, {"json": {"hello": "world"}}])
def test_an_answer_from_something_else_is_a_plain_error(relay, published, answer):
    engine = open_engine(relay.url, None, published)
    snapshot = engine.snapshot()
    relay.intercept = lambda path, forward: httpx.Response(200, **answer)
    with pytest.raises(EngineError):
        payloads(snapshot)
    with pytest.raises(EngineError):
        engine.snapshot()


def test_a_busy_cluster_is_tried_again(relay, cluster_options, monkeypatch):
    monkeypatch.setattr(elastic_build, "FIRST_BACKOFF_SECONDS", 0.001)
    items = [{"index": {"_id": key, "status": 429, "error": BUSY}} for key in "ab"]
    refusals = [
        httpx.Response(429, json={"error": BUSY}),
        httpx.Response(200, json={"errors": True, "items": items}),
    ] * 2
    relay.intercept = lambda path, forward: (
        refusals.pop() if "_bulk" in path and refusals else forward()
    )
    engine = open_engine(relay.url, None, cluster_options)
    publish(engine, [concept("a", 1), concept("b", 2)])
    assert not refusals
    assert payloads(engine.snapshot()) == ["a", "b"]

    busy = httpx.Response(429, json={"error": BUSY})
    relay.intercept = lambda path, forward: busy if "_bulk" in path else forward()
    with pytest.raises(EngineError, match="queue is full"):
        publish(engine, [concept("c")])


def test_a_cluster_lost_in_mid_load_keeps_its_last_index(relay, cluster_options):
    engine = open_engine(relay.url, None, cluster_options)
    first = publish(engine, [concept("a")])

    def interrupted():
        yield from numbered(elastic_build.BULK_DOCUMENTS + 1)
        relay.cut()

    with pytest.raises(EngineError, match="cannot be reached"), engine.build() as build:
        put(build, Table.CONCEPTS, interrupted())
    relay.mend()
    assert payloads(engine.snapshot()) == ["a"]
    assert len({info.generation for info in engine.registry.indices()}) == 2
    with engine.build():
        assert {info.generation for info in engine.registry.indices()} == {first}


def test_a_swap_whose_answer_is_lost_still_counts(relay, cluster_options):
    def lose_answer(path, forward):
        if path != "/_aliases":
            return forward()
        forward()
        return relay.mend()

    engine = open_engine(relay.url, None, cluster_options)
    with engine.build() as build:
        relay.intercept = lose_answer
        generation = build.publish(MANIFEST)
    assert engine.snapshot().generation == generation
