"""Empty engines of both kinds. Elasticsearch is a real one: `make elasticsearch` starts it."""

import os
import secrets
from contextlib import ExitStack, contextmanager
from dataclasses import replace

import pytest

from engines.connect import ClusterOptions, open_engine
from scripts.local_cluster import LocalCluster
from tests.support.services import require

KINDS = ["embedded", "elasticsearch"]


@pytest.fixture(scope="session")
def elasticsearch_url():
    url = os.environ.get("GUIFAN_TEST_ELASTICSEARCH")
    if not url and (cluster := LocalCluster.find()) and not cluster.password and cluster.running():
        url = ",".join(cluster.urls)
    require(url, "Elasticsearch: run `make elasticsearch`, or set GUIFAN_TEST_ELASTICSEARCH")
    return url


def unique_options(**settings):
    return ClusterOptions(prefix=f"guifan-test-{secrets.token_hex(6)}", **settings)


@contextmanager
def cluster_engine(url, options):
    """An engine on a cluster, whose indices are deleted afterwards."""
    engine = open_engine(url, None, options)
    try:
        yield engine
    finally:
        engine.close()
        cleaner = open_engine(url, None, replace(options, timeout=60))
        cleaner.registry.delete([info.index for info in cleaner.registry.indices()])
        cleaner.close()


@contextmanager
def _engines(kind, request, tmp_path_factory):
    url = request.getfixturevalue("elasticsearch_url") if kind == "elasticsearch" else None
    with ExitStack() as stack:

        def make(shards=1):
            if url:
                # A loaded test machine can keep a healthy node waiting for a long time.
                options = unique_options(shards=shards, timeout=60)
                return stack.enter_context(cluster_engine(url, options))
            engine = open_engine(None, tmp_path_factory.mktemp("engine"))
            stack.callback(engine.close)
            return engine

        yield make


@pytest.fixture(scope="session", params=KINDS)
def engine_kind(request):
    return request.param


@pytest.fixture(scope="session")
def new_engine(engine_kind, request, tmp_path_factory):
    """Makes empty engines of one kind, which last until the tests of that kind have run."""
    with _engines(engine_kind, request, tmp_path_factory) as make:
        yield make


@pytest.fixture
def engine(engine_kind, request, tmp_path_factory):
    with _engines(engine_kind, request, tmp_path_factory) as make:
        yield make()


@pytest.fixture
def cluster_options(elasticsearch_url):
    """Options with a prefix of their own, for a test that opens engines on the cluster itself."""
    options = unique_options(timeout=60)
    with cluster_engine(elasticsearch_url, options):
        yield options
