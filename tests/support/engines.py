"""Empty engines of both kinds."""

import pytest

from engines.connect import open_engine

KINDS = ["embedded"]


@pytest.fixture(scope="session", params=KINDS)
def new_engine(request, tmp_path_factory):
    """Makes empty engines of one kind, which last until the tests of that kind have run."""
    engines = []

    def make():
        engines.append(open_engine(None, tmp_path_factory.mktemp("engine")))
        return engines[-1]

    yield make
    for engine in engines:
        engine.close()


@pytest.fixture
def engine(new_engine):
    engine = new_engine()
    yield engine
    engine.close()
