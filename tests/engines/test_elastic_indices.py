"""What guifan makes and deletes in a real cluster."""

from contextlib import ExitStack
from dataclasses import replace

import pytest
from elasticsearch import BadRequestError, Elasticsearch

from authority.errors import EngineError, RequestError
from engines.connect import open_engine
from engines.elastic import index_registry
from engines.query import And, Or, Term
from engines.schema import Table
from tests.support.documents import MANIFEST, concept, payloads, publish, put
from tests.support.engines import cluster_engine


@pytest.fixture
def cluster(elasticsearch_url):
    with Elasticsearch(elasticsearch_url.split(","), request_timeout=60) as client:
        yield client


@pytest.fixture
def elastic(elasticsearch_url, cluster_options):
    engine = open_engine(elasticsearch_url, None, cluster_options)
    yield engine
    engine.close()


def generations(engine):
    return {info.generation for info in engine.registry.indices()}


def test_indices_are_strict_and_have_the_shards_and_replicas_asked_for(
    elasticsearch_url, cluster_options, cluster
):
    options = replace(cluster_options, shards=2, replicas=0)
    alias = f"{options.prefix}-concepts"
    with cluster_engine(elasticsearch_url, options) as engine:
        publish(engine, [concept("a")])
        (index,) = cluster.indices.get_settings(index=alias).values()
        settings = index["settings"]["index"]
        assert (settings["number_of_shards"], settings["number_of_replicas"]) == ("2", "0")
        with pytest.raises(BadRequestError, match="strict_dynamic_mapping"):
            cluster.index(index=alias, document={"colour": "red"})


def test_clean_up_spares_recent_generations_and_whatever_is_not_its_own(
    elastic, elasticsearch_url, cluster_options, cluster, monkeypatch
):
    prefix = cluster_options.prefix
    with ExitStack() as stack:
        longer = replace(cluster_options, prefix=f"{prefix}-2")
        neighbour = stack.enter_context(cluster_engine(elasticsearch_url, longer))
        theirs = {publish(neighbour, []), publish(neighbour, [])}
        first = publish(elastic, [])
        foreign = [f"{prefix}-notes", f"{prefix}-{first}-concepts-backup"]
        for name in foreign:
            cluster.indices.create(index=name)
            stack.callback(cluster.indices.delete, index=name)
        second = publish(elastic, [])
        elastic.registry.sweep()
        assert generations(elastic) == {first, second}

        monkeypatch.setattr(index_registry, "GRACE_SECONDS", 0)
        with elastic.build() as abandoned:
            put(abandoned, Table.CONCEPTS, [concept("a")])
        assert generations(elastic) == {second}
        assert generations(neighbour) == theirs
        assert cluster.indices.exists(index=foreign)


def test_of_two_builds_at_once_the_earlier_fails_and_leaves_nothing(elastic):
    with elastic.build() as earlier:
        put(earlier, Table.CONCEPTS, [concept("earlier")])
        later = publish(elastic, [concept("later")])
        with pytest.raises(EngineError, match="replaced by another run"):
            put(earlier, Table.CONCEPTS, [concept("more")])
        with pytest.raises(EngineError):
            earlier.publish(MANIFEST)
    assert generations(elastic) == {later}
    assert payloads(elastic.snapshot()) == ["later"]


def test_two_first_builds_cannot_both_become_current(elastic):
    with elastic.build() as first, elastic.build() as other:
        winner = first.publish(MANIFEST)
        with pytest.raises(EngineError, match="replaced by another run"):
            other.publish(MANIFEST)
    assert generations(elastic) == {winner}


def test_each_document_that_the_cluster_refuses_is_reported(elastic, cluster):
    with elastic.build() as build:
        put(build, Table.CONCEPTS, [concept("a")])
        index = elastic.registry.index(build.generation, Table.CONCEPTS)
        cluster.indices.add_block(index=index, block="write")
        with pytest.raises(
            EngineError, match=r"refused 2 .*\n乙: cluster_block.*\n丙: cluster_block"
        ):
            put(build, Table.CONCEPTS, [concept("乙"), concept("丙")])


def test_a_lost_index_is_an_error_and_a_fresh_build_mends_it(elastic, cluster):
    generation = publish(elastic, [concept("a")])
    cluster.indices.delete(index=elastic.registry.index(generation, Table.CONCEPTS))
    with pytest.raises(EngineError, match="guifan rebuild"):
        payloads(elastic.snapshot())
    with pytest.raises(EngineError, match="guifan rebuild"):
        elastic.snapshot().get(Table.CONCEPTS, ["a"])
    with pytest.raises(EngineError, match="guifan rebuild"):
        publish(elastic, [concept("b")], base=generation)
    publish(elastic, [concept("b")])
    assert payloads(elastic.snapshot()) == ["b"]


def test_a_query_too_deep_for_the_cluster_is_refused_as_a_bad_request(elastic):
    publish(elastic, [concept("a")])
    query = Term("words", "a")
    for _ in range(40):
        query = And((Term("words", "b"), Or((Term("words", "c"), query))))
    with pytest.raises(RequestError, match="too many parts"):
        payloads(elastic.snapshot(), query)
