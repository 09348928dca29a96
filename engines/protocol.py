"""The interface of a search engine. No engine's own types or errors cross this boundary."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from typing import Any, NamedTuple, Protocol

from msgspec import Struct

from engines.payloads import Manifest
from engines.query import EVERYTHING, Query, all_of, any_of
from engines.schema import Table

MAX_WINDOW = 10_000
"""The furthest that `offset + limit` may reach. Past it, both engines raise `RequestError`."""


Fields = dict[str, Any]
"""A document's `id`, its `payload`, and the fields of its table."""

Encode = Callable[[Table, Fields], bytes]
"""Checks a document, and words it for one engine. Raises `EngineError` for a bad one.

It is a plain function, so that it can be sent to other processes.
"""


class Document(NamedTuple):
    id: str
    body: bytes
    """As the build's `encode` gave it."""


class Boost(Struct, frozen=True, gc=False):
    """A whole number that is added to the score of each document that matches."""

    query: Query
    weight: int


class Search(Struct, frozen=True):
    """A page of the documents that match `query` and, if there are tiers, one of them.

    They are ordered by the first tier they match, then by the sum of their boosts, then by the
    field `order`, which with boosts must be `rank`, ascending.
    """

    table: Table
    query: Query = EVERYTHING
    tiers: Sequence[Query] = ()
    order: str = "rank"
    descending: bool = False
    offset: int = 0
    limit: int = 10
    count: bool = False
    boosts: Sequence[Boost] = ()

    @property
    def hits(self) -> Query:
        """Selects the documents that it pages through."""
        if not self.tiers:
            return self.query
        return all_of(any_of(*self.tiers), self.query)


class Found(NamedTuple):
    payload: str
    tier: int
    score: int = 0
    """The sum of the weights of the boosts that it matches."""


class Page(NamedTuple):
    found: list[Found]
    total: int | None
    """Exact, when the search asked for a count."""
    last: str = ""
    """The last document's value, when ordered by an `ORDER` field: where to go on from."""


class FacetRequest(Struct, frozen=True):
    """The commonest values of a facet field among the documents that match, counted exactly."""

    table: Table
    field: str
    query: Query = EVERYTHING
    limit: int = 10
    among: tuple[str, ...] | None = None
    """Count only these values."""


class Snapshot(Protocol):
    """One published generation. It never changes, and may be used from several threads."""

    @property
    def generation(self) -> str: ...

    @property
    def manifest(self) -> Manifest: ...

    def search(self, search: Search) -> Page: ...

    def search_each(self, searches: Iterable[Search]) -> Iterator[Page]:
        """The page of each search, for a caller that may not need them all.

        A remote engine is sent all the searches at once. A local one takes each when it is due.
        """

    def count_facets(self, requests: Sequence[FacetRequest]) -> list[list[tuple[str, int]]]:
        """For each request, its values and counts: the commonest first, then by value."""

    def search_with_facets(
        self, search: Search, requests: Sequence[FacetRequest]
    ) -> tuple[Page, list[list[tuple[str, int]]]]:
        """What `search` and `count_facets` give.

        A remote engine counts in the same call those facets whose query is `search.hits`.
        """

    def document_frequencies(self, table: Table, field: str, terms: Sequence[str]) -> list[int]:
        """How many documents have each term, exactly."""

    def get(self, table: Table, ids: Sequence[str]) -> dict[str, str]:
        """The payloads of those documents that exist, by ID."""


class Build(Protocol):
    """A generation being written. No reader sees any of it before `publish`."""

    @property
    def encode(self) -> Encode: ...

    def put(self, table: Table, documents: Iterable[Document]) -> None:
        """Add documents, replacing those of the base generation that have their IDs."""

    def delete(self, table: Table, ids: Iterable[str]) -> None: ...

    def publish(self, manifest: Manifest) -> str:
        """Make this the current generation in one step, and return its name."""


class Engine(Protocol):
    @property
    def location(self) -> str:
        """Where the index lies, fit to print: it holds no secret."""

    @property
    def remote(self) -> bool:
        """Whether calls wait on a network, and so must stay off an event loop."""

    def snapshot(self) -> Snapshot:
        """The current generation; cheap enough to call for every request.

        Raises `NotIndexedError` if there is none, `EngineError` if it cannot be reached.
        """

    def verify(self) -> None:
        """Raise `NotIndexedError` if the current generation is damaged. It may read all of it."""

    def build(self, base: str | None = None) -> AbstractContextManager[Build]:
        """Start a generation: empty, or a copy of `base`, which must be the current one.

        One left unpublished is discarded, at once or, after a crash, by the next build.
        """

    def close(self) -> None: ...
