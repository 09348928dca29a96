"""Credentials and TLS against a real secured server. `make drill` runs it."""

import hashlib
import json
import logging
import secrets
import time
import traceback
from base64 import b64encode
from dataclasses import replace
from pathlib import Path

import pytest

from authority.errors import EngineError, NotIndexedError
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


def user(cluster, options, name, role):
    """An engine for a new user of the file realm. This distribution cannot issue API keys."""
    config = Path(cluster.folder, "node0", "config")
    salt = secrets.token_bytes(32)
    key = hashlib.pbkdf2_hmac("sha512", cluster.password.encode(), salt, 10_000, 32)
    lines = {
        "roles.yml": f"{name}: {json.dumps(role)}",
        "users_roles": f"{name}:{name}",
        "users": f"{name}:{{PBKDF2}}10000${b64encode(salt).decode()}${b64encode(key).decode()}",
    }
    for file, line in lines.items():
        with (config / file).open("a", encoding="utf-8") as text:
            text.write(f"\n{line}\n")
    options = replace(options, username=name, password=cluster.password)
    engine = open_engine(cluster.urls[0], None, options)
    # The node reads those files again every five seconds.
    for _ in range(60):
        try:
            engine.snapshot()
        except NotIndexedError:
            return engine
        except EngineError:
            time.sleep(1)
        else:
            return engine
    pytest.fail(f"the cluster did not take up the user {name}")


def test_a_password_works_as_an_option_and_in_the_address(cluster, trusting, caplog):
    caplog.set_level(logging.DEBUG)
    (url,) = cluster.urls
    options = replace(trusting, username="elastic", password=cluster.password)
    publish(open_engine(url, None, options), [concept("a")])
    engine = open_engine(url.replace("://", f"://elastic:{cluster.password}@"), None, trusting)
    assert payloads(engine.snapshot()) == ["a"]
    assert cluster.password not in caplog.text + engine.location


def test_the_documented_privileges_suffice_and_a_server_cannot_write(cluster, trusting):
    indexing = user(cluster, trusting, "indexing", INDEXING)
    serving = user(cluster, trusting, "serving", SERVING)
    publish(indexing, [concept("b", 2)], base=publish(indexing, [concept("a", 1)]))
    assert payloads(serving.snapshot()) == ["a", "b"]
    assert serving.snapshot().get("concepts", ["a"]) == {"a": "a"}
    with pytest.raises(EngineError, match=r"403.*unauthorized"):
        publish(serving, [])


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
