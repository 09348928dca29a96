"""Three nodes and one replica; the master is killed under load. `make drill` runs it."""

import pytest

from authority.errors import EngineError
from engines.connect import ClusterOptions, open_engine
from guifan import sample
from indexer.pipeline import Indexer
from scripts import local_cluster
from tests.support.documents import concept, payloads, publish
from tests.support.serving import serve
from tests.support.traffic import traffic_to

PORT = 19230
PATHS = [
    "/api/v1/suggest?q=diannao",
    "/api/v1/search?q=化学",
    "/api/v1/expand?q=计算机",
    "/api/v1/concepts/topics:T1002",
    "/readyz",
]


@pytest.fixture
def cluster():
    cluster = local_cluster.start(PORT, nodes=3, heap="512m")
    yield cluster
    cluster.stop()


def test_losing_a_node_loses_no_answer_and_without_a_replica_gives_no_partial_one(
    cluster, tmp_path
):
    url = ",".join(cluster.urls)
    engine = open_engine(url, tmp_path, ClusterOptions(shards=3, replicas=1))
    sample.load(Indexer(tmp_path, engine))
    fragile = open_engine(url, None, ClusterOptions("fragile", shards=3, replicas=0))
    publish(fragile, [concept(str(number), number) for number in range(30)])
    unreplicated = fragile.snapshot()
    cluster.ask("/_cluster/health?wait_for_status=green&timeout=50s")
    master = int(cluster.ask("/_cat/master?format=json")[0]["node"].removeprefix("node"))

    with serve(engine) as address, traffic_to(address, PATHS, clients=4) as traffic:
        traffic.wait_for(100)
        cluster.stop_node(master)
        assert not cluster.running(master)
        traffic.wait_for(300)

    assert [answer for answer in traffic.answers if answer[1] != 200] == []
    assert len(set(traffic.answers)) == len(PATHS)

    with pytest.raises(EngineError):
        payloads(unreplicated)
    with pytest.raises(EngineError):
        unreplicated.get("concepts", [str(number) for number in range(30)])

    before = engine.snapshot().generation
    Indexer(tmp_path, engine).rebuild()
    assert engine.snapshot().generation != before
