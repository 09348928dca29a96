"""Health, recovery, metrics and logs."""

import logging
import socket
import threading
import time
from contextlib import closing, contextmanager, suppress
from urllib.parse import urlsplit

import pytest
from prometheus_client.parser import text_string_to_metric_families

from authority.model import Concept, Label
from engines.connect import ClusterOptions, open_engine
from search_api.http import live_index
from tests.support.indexing import publish
from tests.support.serving import client_of


def term(heading):
    return Concept("t", heading, (Label(heading),))


def suggested(client, q):
    return [hit["label"] for hit in client.get("/api/v1/suggest", params={"q": q}).json()["items"]]


def samples(client, name):
    families = text_string_to_metric_families(client.get("/metrics").text)
    found = (sample for family in families for sample in family.samples if sample.name == name)
    return {tuple(sample.labels.values()): sample.value for sample in found}


def eventually(condition):
    for _ in range(3000):
        if condition():
            return True
        time.sleep(0.02)
    return False


def assert_unavailable(client, cause):
    for path in ("/readyz", "/api/v1/suggest?q=a", "/api/v1/search"):
        response = client.get(path)
        assert (response.status_code, response.headers["retry-after"]) == (503, "5")
        assert cause in response.json()["detail"]
    assert client.get("/healthz").json() == {"status": "ok"}
    assert samples(client, "guifan_ready") == {(): 0}


def test_a_running_server_picks_up_each_generation(engine, tmp_path):
    with client_of(engine) as client:
        assert_unavailable(client, "guifan index")
        publish(engine, tmp_path, [term("物理")])
        assert suggested(client, "wuli") == ["物理"]
        index = publish(engine, tmp_path, [term("物理化学")])
        assert suggested(client, "wuli") == ["物理", "物理化学"]
        assert client.get("/readyz").json()["generation"] == index.snapshot.generation
        assert samples(client, "guifan_concepts") == {("t",): 2}


def test_each_generation_is_warmed_once_without_a_request(engine, tmp_path, monkeypatch):
    monkeypatch.setattr(live_index, "WATCH_INTERVAL", 0.02)
    warmed = []
    first = publish(engine, tmp_path, [term("物理")]).snapshot.generation
    with live_index.LiveIndex(
        engine, lambda index: warmed.append(index.snapshot.generation)
    ).watched():
        assert warmed == [first]
        second = publish(engine, tmp_path, [term("化学")]).snapshot.generation
        assert eventually(lambda: second in warmed)
    assert warmed == [first, second]


@contextmanager
def relayed(listener, url):
    """Pass the listener's connections on to the test cluster, and cut them all at the end."""
    node, connections = urlsplit(url.split(",")[0]), []

    def pump(source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)

    def accept():
        with suppress(OSError):
            while True:
                pair = listener.accept()[0], socket.create_connection((node.hostname, node.port))
                connections.extend(pair)
                for ends in (pair, pair[::-1]):
                    threading.Thread(target=pump, args=ends, daemon=True).start()

    listener.listen()
    threading.Thread(target=accept, daemon=True).start()
    try:
        yield
    finally:
        for connection in (listener, *connections):
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)
        for connection in connections:
            connection.close()


def test_a_server_outlasts_its_cluster_and_needs_no_folder(
    elasticsearch_url, cluster_options, tmp_path, monkeypatch
):
    monkeypatch.setattr(live_index, "SLOW_FAILURE", 0)
    monkeypatch.setattr(live_index, "WATCH_INTERVAL", 0.1)
    with closing(open_engine(elasticsearch_url, tmp_path, cluster_options)) as direct:
        publish(direct, tmp_path / "store", [term("物理")])
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        url = f"http://reader:hunter2@127.0.0.1:{listener.getsockname()[1]}"
        engine = open_engine(url, tmp_path / "absent", cluster_options)
        with closing(engine), client_of(engine) as client:
            assert_unavailable(client, "cannot be reached")
            assert "hunter2" not in client.get("/readyz").text
            with relayed(listener, elasticsearch_url):
                assert eventually(lambda: client.get("/readyz").is_success)
                assert suggested(client, "wuli") == ["物理"]
            assert_unavailable(client, "cannot be reached")
    assert not (tmp_path / "absent").exists()


def test_no_request_waits_on_a_cluster_that_is_known_to_hang(tmp_path, monkeypatch):
    monkeypatch.setattr(live_index, "WATCH_INTERVAL", 3600)
    monkeypatch.setattr(live_index, "SLOW_FAILURE", 0.01)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        engine = open_engine(url, tmp_path, ClusterOptions(timeout=0.1))
        with closing(engine), client_of(engine) as client:
            monkeypatch.setattr(engine, "snapshot", lambda: pytest.fail("the cluster was asked"))
            assert_unavailable(client, "in time")


def test_metrics_take_no_label_from_a_request(sample_engine):
    client = client_of(sample_engine)
    for number in range(3):
        client.get(f"/api/v1/suggest?q={number}")
        client.get(f"/api/v1/concepts/x:{number}")
        client.request(f"VERB{number}", f"/nothing/{number}")
    assert samples(client, "guifan_requests_total") == {
        ("GET", "/api/v1/suggest", "200"): 3,
        ("GET", "/api/v1/concepts/{id}", "404"): 3,
        ("other", "other", "404"): 3,
    }
    assert samples(client, "guifan_request_duration_seconds_count")[("/api/v1/suggest",)] == 3


def test_a_request_is_one_line_of_the_log(client, caplog):
    with caplog.at_level(logging.INFO, "guifan.requests"):
        client.get("/api/v1/concepts/a%0Ab?q=%0D%0A%1B[2J%20200")
    (line,) = (record.getMessage() for record in caplog.records if record.name == "guifan.requests")
    assert line.split(" ")[1:-1] == ["GET", "/api/v1/concepts/a%0Ab?q=%0D%0A%1B[2J%20200", "404"]
