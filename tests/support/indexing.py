"""Indexes to search in tests: of a test's own concepts, of the sample, and of the real vault."""

import shutil
from contextlib import ExitStack
from functools import cache

import pytest

from authority.model import Concept, Work
from authority.records import Record, WorkRecord
from engines.connect import open_engine
from guifan import sample
from indexer.pipeline import Indexer
from indexer.store.store import STORE_FILE
from search_api.core.index import Index
from tests.support.engines import cluster_engine, unique_options


def records(values):
    """Items for the indexer: bare concepts and works become records, and the rest stay."""
    items = []
    for value in values:
        if isinstance(value, Concept):
            items.append(Record(value))
        elif isinstance(value, Work):
            items.append(WorkRecord(value))
        else:
            items.append(value)
    return items


def publish(engine, folder, concepts, works=()):
    """Index concepts (or any items) and works in the data folder `folder`."""
    indexer = Indexer(folder, engine)
    indexer.add(records(concepts))
    if works:
        indexer.add_works(records(works))
    return Index(engine.snapshot())


@pytest.fixture(scope="session")
def sample_engine(new_engine, tmp_path_factory):
    engine = new_engine()
    sample.load(Indexer(tmp_path_factory.mktemp("sample"), engine))
    return engine


@pytest.fixture(scope="session")
def sample_index(sample_engine):
    return Index(sample_engine.snapshot())


@pytest.fixture(scope="session")
def vault_data(vault_2026, tmp_path_factory):
    """A data folder with the 2026 vault as `hanbiao`, indexed by the embedded engine. Read only."""
    data = tmp_path_factory.mktemp("vault-data")
    engine = open_engine(None, data)
    Indexer(data, engine).index([vault_2026], scheme="hanbiao")
    engine.close()
    return data


@pytest.fixture(scope="session")
def vault_engines(vault_data, request, tmp_path_factory):
    """Gives the vault's engine of a kind, built when it is first asked for."""
    with ExitStack() as stack:

        @cache
        def of_kind(kind):
            if kind == "embedded":
                engine = open_engine(None, vault_data)
                stack.callback(engine.close)
                return engine
            url = request.getfixturevalue("elasticsearch_url")
            engine = stack.enter_context(cluster_engine(url, unique_options(shards=3, timeout=60)))
            data = tmp_path_factory.mktemp("vault-store")
            shutil.copy(vault_data / STORE_FILE, data)
            Indexer(data, engine).rebuild()
            return engine

        yield of_kind


@pytest.fixture(scope="session")
def vault_engine(vault_engines, engine_kind):
    return vault_engines(engine_kind)


@pytest.fixture(scope="session")
def vault_index(vault_engine):
    return Index(vault_engine.snapshot())
