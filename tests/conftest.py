"""Fixtures for the whole suite. Each plugin below covers one need."""

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

pytest_plugins = [
    "tests.support.commands",
    "tests.support.engines",
    "tests.support.indexing",
    "tests.support.serving",
    "tests.support.shared_data",
    "tests.support.thesaurus",
]
