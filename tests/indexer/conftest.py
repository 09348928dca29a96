import pytest

from tests.support.vocabularies import Library


@pytest.fixture
def library(tmp_path):
    """An empty data folder with the embedded engine."""
    library = Library(tmp_path / "data")
    yield library
    library.engine.close()
