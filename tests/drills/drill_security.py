"""Credentials and TLS against a real secured server. `make drill` runs it."""

import logging
import traceback
from dataclasses import replace

import pytest
from elasticsearch import Elasticsearch

from authority.errors import EngineError
from engines.connect import ClusterOptions, open_engine
from scripts import local_cluster
from tests.support.documents import concept, payloads, publish

PORT = 19220

# As docs/elasticsearch.md gives them.
SERVING = {"indices": [{"names": ["guifan-*"], "privileges": ["read"]}]}
INDEXING = {
    "cluster": ["monitor"],
    "indices": [{"names": ["guifan-*"], "privileges": ["manage", "read", "write"]}],
}


@pytest.fixture(scope="module")
def cluster():
    cluster = local_cluster.start(PORT, secure=True, heap="512m")
    yield cluster
    cluster.stop()


@pytest.fixture(scope="module")
def trusting(cluster):
    return ClusterOptions(ca_file=cluster.ca_file, timeout=60)


def api_key(cluster, role):
    with Elasticsearch(
        cluster.urls,
        basic_auth=("elastic", cluster.password),
        ca_certs=str(cluster.ca_file),
        request_timeout=60,
    ) as client:
        return client.security.create_api_key(name="guifan", role_descriptors={"r": role})[
            "encoded"
        ]


def test_a_password_works_as_an_option_and_in_the_address(cluster, trusting, caplog):
    caplog.set_level(logging.DEBUG)
    (url,) = cluster.urls
    options = replace(trusting, username="elastic", password=cluster.password)
    publish(open_engine(url, None, options), [concept("a")])
    engine = open_engine(url.replace("://", f"://elastic:{cluster.password}@"), None, trusting)
    assert payloads(engine.snapshot()) == ["a"]
    assert cluster.password not in caplog.text + engine.location


def test_the_documented_privileges_suffice_and_a_server_cannot_write(cluster, trusting, caplog):
    keys = [api_key(cluster, role) for role in (INDEXING, SERVING)]
    caplog.set_level(logging.DEBUG)
    indexing, serving = (
        open_engine(cluster.urls[0], None, replace(trusting, api_key=key)) for key in keys
    )
    publish(indexing, [concept("b", 2)], base=publish(indexing, [concept("a", 1)]))
    assert payloads(serving.snapshot()) == ["a", "b"]
    assert serving.snapshot().get("concepts", ["a"]) == {"a": "a"}
    with pytest.raises(EngineError, match=r"403.*unauthorized") as raised:
        publish(serving, [])
    assert not any(key in caplog.text + str(raised.value) for key in keys)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({}, "did not accept the credentials"),
        ({"username": "elastic", "password": "m1staken"}, "did not accept the credentials"),
        ({"api_key": "m1staken"}, "did not accept the credentials"),
        ({"username": "elastic", "password": "m1staken", "ca_file": None}, "GUIFAN_ES_CA_FILE"),
    ],
)
def test_wrong_credentials_or_trust_get_a_plain_message(cluster, trusting, change, message):
    with pytest.raises(EngineError, match=message) as raised:
        open_engine(cluster.urls[0], None, replace(trusting, **change)).snapshot()
    assert "m1staken" not in "".join(traceback.format_exception(raised.value))


def test_plain_http_to_a_secured_server_gets_a_hint(cluster):
    with pytest.raises(EngineError, match="http or https"):
        open_engine(cluster.urls[0].replace("https", "http"), None).snapshot()
