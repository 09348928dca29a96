"""Addresses, credentials and options. No cluster is needed."""

import logging
import traceback
from pathlib import Path

import pytest

from authority.errors import EngineError
from engines.connect import ClusterOptions, open_engine
from tests.support.relay import dead_node

SECRET = "s3cr3t"


def test_options_come_from_the_environment():
    environment = {
        "GUIFAN_ES_PREFIX": "library",
        "GUIFAN_ES_SHARDS": "3",
        "GUIFAN_ES_REPLICAS": "0",
        "GUIFAN_ES_API_KEY": " key\n",
        "GUIFAN_ES_USERNAME": "reader",
        "GUIFAN_ES_PASSWORD": " spaced ",
        "GUIFAN_ES_CA_FILE": "ca.crt",
        "GUIFAN_ES_TIMEOUT": "2.5",
    }
    assert ClusterOptions.from_environment(environment) == ClusterOptions(
        "library", 3, 0, "key", "reader", " spaced ", Path("ca.crt"), 2.5
    )
    assert ClusterOptions.from_environment(dict.fromkeys(environment, "")) == ClusterOptions()


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("PREFIX", "*", "prefix"),
        ("PREFIX", "a,b", "prefix"),
        ("PREFIX", "Library", "lower-case"),
        ("PREFIX", "-a", "prefix"),
        ("SHARDS", "0", "shards"),
        ("SHARDS", "three", "GUIFAN_ES_SHARDS must be a whole number"),
        ("REPLICAS", "-1", "GUIFAN_ES_REPLICAS"),
        ("TIMEOUT", "nan", "GUIFAN_ES_TIMEOUT"),
        ("TIMEOUT", "0", "time-out"),
    ],
)
def test_a_bad_option_is_named(name, value, message):
    with pytest.raises(EngineError, match=message):
        ClusterOptions.from_environment({f"GUIFAN_ES_{name}": value})


@pytest.mark.parametrize(
    ("url", "nodes"),
    [
        ("http://127.0.0.1:1/", "http://127.0.0.1:1"),
        ("https://127.0.0.1/search/", "https://127.0.0.1:443/search"),
        ("http://[::1]:1", "http://[::1]:1"),
        ("http://127.0.0.1:1, http://127.0.0.1:2,", "http://127.0.0.1:1,http://127.0.0.1:2"),
        (f"http://me:{SECRET},@x@127.0.0.1:1", "http://127.0.0.1:1"),
    ],
)
def test_the_location_lists_the_nodes_without_credentials(url, nodes):
    assert open_engine(url, None).location == f"{nodes} (prefix guifan)"


@pytest.mark.parametrize(
    ("url", "options", "message"),
    [
        ("embeded", {}, "must be `embedded`"),
        (f"me:{SECRET}@127.0.0.1:1", {}, "must be `embedded`"),
        (f"ftp://me:{SECRET}@127.0.0.1:1", {}, "must be `embedded`"),
        (f"http://me:{SECRET}/x@127.0.0.1:1", {}, "percent-encode"),
        (f"http://me:1/{SECRET}@127.0.0.1:1", {}, "percent-encode"),
        (f"http://me:1#{SECRET}@127.0.0.1:1", {}, "percent-encode"),
        ("http://127.0.0.1:1,127.0.0.1:2", {}, "separated by commas"),
        ("http://127.0.0.1:1", {"api_key": f"{SECRET}\n密"}, "API key"),
        ("http://127.0.0.1:1", {"password": SECRET}, "GUIFAN_ES_USERNAME"),
        ("http://127.0.0.1:1", {"ca_file": Path(__file__)}, "must use https"),
        ("https://127.0.0.1:1", {"ca_file": Path(__file__)}, "CA file.*test_elastic"),
        ("https://127.0.0.1:1", {"ca_file": Path("absent.crt")}, "CA file absent.crt"),
    ],
)
def test_a_bad_address_or_credential_is_refused_without_repeating_it(url, options, message):
    with pytest.raises(EngineError, match=message) as raised:
        open_engine(url, None, ClusterOptions(**options))
    assert SECRET not in "".join(traceback.format_exception(raised.value))


@pytest.mark.parametrize(
    ("userinfo", "options"),
    [
        (f"me:{SECRET}@", {}),
        ("", {"username": "me", "password": SECRET}),
        ("", {"api_key": SECRET}),
    ],
)
def test_secrets_stay_out_of_logs_errors_and_reprs(userinfo, options, caplog):
    caplog.set_level(logging.DEBUG)
    settings = ClusterOptions(**options)
    with dead_node() as node, pytest.raises(EngineError, match="cannot be reached") as raised:
        open_engine(f"http://{userinfo}{node}", None, settings).snapshot()
    shown = caplog.text + repr(settings) + "".join(traceback.format_exception(raised.value))
    assert node in caplog.text
    assert SECRET not in shown
    assert "bWU6czNjcjN0" not in shown  # the header of basic authentication
