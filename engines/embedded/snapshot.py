"""Reading one generation."""

import shutil
import tempfile
import weakref
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NoReturn

import tantivy

from analyzers.messages import Message, quoted, reason_of
from authority.errors import EngineError
from engines.embedded.facet_counts import ValueCounts, count_values
from engines.embedded.folders import copy_generation
from engines.embedded.searching import TableSearcher
from engines.embedded.tables import is_failure, open_for_reading
from engines.generations import damaged, decode_manifest
from engines.limits import check_facet_request, check_search, check_unicode
from engines.protocol import FacetRequest, Page, Search
from engines.query import Query
from engines.schema import Table

MANIFEST = "manifest.json"


class EmbeddedSnapshot:
    """Every file is mapped on opening, so the snapshot outlives the removal of its folder."""

    def __init__(self, folder: Path) -> None:
        self.generation = folder.name
        self._location = str(folder.parent)
        try:
            self.manifest = decode_manifest((folder / MANIFEST).read_bytes(), self._location)
            indices = self._open(folder)
        except PermissionError as error:
            raise EngineError(
                Message("Cannot read {file}: {cause}.", file=error.filename, cause=reason_of(error))
            ) from error
        except BaseException as error:
            self._fail(error)
        self._tables = {table: TableSearcher(table, index) for table, index in indices.items()}

    def _open(self, folder: Path) -> dict[Table, tantivy.Index]:
        try:
            return {table: open_for_reading(folder / table) for table in Table}
        except ValueError as error:
            if "lock" not in str(error).lower().replace(str(folder).lower(), ""):
                raise
        # Even to read, tantivy writes a lock file. A read-only folder is served from a copy.
        try:
            copy = Path(tempfile.mkdtemp(prefix="guifan-index-"))
            weakref.finalize(self, shutil.rmtree, copy, ignore_errors=True)
            copy_generation(folder, copy)
        except OSError as error:
            raise EngineError(
                Message(
                    "The index at {location} is read-only, and copying it to the temporary folder "
                    "failed: {cause}.",
                    location=self._location,
                    cause=quoted(error),
                )
            ) from error
        return {table: open_for_reading(copy / table) for table in Table}

    def search(self, search: Search) -> Page:
        check_search(search)
        try:
            return self._tables[search.table].search(search)
        except BaseException as error:
            self._fail(error, search)

    def search_each(self, searches: Iterable[Search]) -> Iterator[Page]:
        return map(self.search, searches)

    def count_facets(self, requests: Sequence[FacetRequest]) -> list[ValueCounts]:
        check_unicode(requests)
        groups: dict[tuple[Table, Query], dict[int, FacetRequest]] = {}
        for place, request in enumerate(requests):
            check_facet_request(request)
            if request.limit and request.among != ():
                groups.setdefault((request.table, request.query), {})[place] = request
        answers: dict[int, ValueCounts] = {}
        try:
            for (name, query), group in groups.items():
                table = self._tables[name]
                if (native := table.compile(query)) is not None:
                    counts = count_values(table.searcher, native, list(group.values()))
                    answers.update(zip(group, counts, strict=True))
        except BaseException as error:
            self._fail(error)
        return [answers.get(place, []) for place in range(len(requests))]

    def search_with_facets(
        self, search: Search, requests: Sequence[FacetRequest]
    ) -> tuple[Page, list[ValueCounts]]:
        return self.search(search), self.count_facets(requests)

    def document_frequencies(self, table: Table, field: str, terms: Sequence[str]) -> list[int]:
        try:
            return [self._tables[table].document_frequency(field, term) for term in terms]
        except BaseException as error:
            self._fail(error, terms)

    def get(self, table: Table, ids: Sequence[str]) -> dict[str, str]:
        try:
            return self._tables[table].get(ids)
        except BaseException as error:
            self._fail(error, ids)

    def _fail(self, error: BaseException, query: object = None) -> NoReturn:
        """Raise `RequestError` if the query was malformed, and otherwise report a damaged index."""
        if not is_failure(error):
            raise error
        check_unicode(query)
        raise damaged(self._location, error) from error
