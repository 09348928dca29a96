"""The public catalogues that retrieval and classification are measured on."""

from pathlib import Path

from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.model import Work
from authority.records import WorkRecord

CATALOGUES = {"books": "books.csv", "papers": "papers.csv.gz"}


def read_catalogue(path: Path) -> list[Work]:
    items = registry.read_works(path, ReadOptions("catalogue"))
    return [item.work for item in items if isinstance(item, WorkRecord)]
