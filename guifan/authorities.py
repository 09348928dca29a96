"""The Python API: a data folder and its index."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Self

from analyzers.clc.explanation import ClassNumberExplanation
from authority.formats.base import ColumnOption
from authority.formats.marc.house_style import DEFAULT_STYLE
from engines.cluster import ClusterOptions
from guifan.settings import Settings
from guifan.upgrade import UpgradingEngine
from indexer.summary import Summary
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADINGS
from search_api.core.parameters import Depth, Values, several
from search_api.operations.cataloguing import BookFields, book_fields
from search_api.operations.changes import History, changes
from search_api.operations.classify import Classification, classify
from search_api.operations.expand import Expansion, Format, RelatedFrom, expand
from search_api.operations.export import export
from search_api.operations.numbers import (
    NumberChoices,
    build_number,
    explain_number,
    number_choices,
)
from search_api.operations.resolve import Resolution, Resolutions, resolve
from search_api.operations.search import Results, Sort, search
from search_api.operations.suggest import Suggestions, suggest
from search_api.operations.works import Works, works

if TYPE_CHECKING:
    from indexer.pipeline import Indexer

AnyPath = str | PathLike[str]


def open(
    data: AnyPath | None = None, *, engine: str | None = None, cluster: ClusterOptions | None = None
) -> "Authorities":
    """Open a data folder, a cluster, or both. Nothing is created or contacted until it is used.

    What is not given comes from the environment, as on the command line.
    """
    folder = None if data is None else Path(data)
    settings = Settings.from_environment({"GUIFAN_DATA": folder, "GUIFAN_ENGINE": engine})
    if cluster:
        settings = replace(settings, cluster=cluster)
    return Authorities(settings)


class Authorities:
    """Made by `guifan.open`. Threads may share it, and each call sees the newest index.

    Options and results are those of the HTTP route of the same name.
    """

    def __init__(self, settings: Settings) -> None:
        self._data = settings.data.absolute()
        self._engine = settings.open_engine()
        self._upgrading_engine = UpgradingEngine(self._engine, self._data)

    def index(
        self,
        *sources: AnyPath,
        scheme: str | None = None,
        format: str | None = None,
        encoding: str | None = None,
        tags: Mapping[str, str] | None = None,
        columns: ColumnOption | None = None,
        title: str | None = None,
        replace: bool = False,
        strict: bool = False,
        dry_run: bool = False,
    ) -> Summary:
        """Load authority records from files, folders or archives, as `guifan index` does."""
        return self._indexer().index(
            [Path(source) for source in sources],
            scheme=scheme,
            format=format,
            encoding=encoding,
            tags=tags,
            columns=columns,
            title=title,
            replace=replace,
            strict=strict,
            dry_run=dry_run,
        )

    def index_works(
        self,
        *sources: AnyPath,
        format: str | None = None,
        encoding: str | None = None,
        columns: ColumnOption | None = None,
        replace: bool = False,
        strict: bool = False,
        dry_run: bool = False,
    ) -> Summary:
        """Load bibliographic records, as `guifan works` does."""
        return self._indexer().works(
            sources,
            format=format,
            encoding=encoding,
            columns=columns,
            replace=replace,
            strict=strict,
            dry_run=dry_run,
        )

    def remove(self, scheme: str, *, dry_run: bool = False) -> Summary:
        """Remove a scheme, with the schemes that are part of it."""
        return self._indexer().remove(scheme, dry_run=dry_run)

    def remove_works(self, *, dry_run: bool = False) -> Summary:
        """Remove all bibliographic records."""
        return self._indexer().remove_works(dry_run=dry_run)

    def undo(self, revision: int | None = None) -> Summary:
        """Take back the last revision. If a number is given, only if that is still the last."""
        return self._indexer().undo(revision)

    def set_history_limit(self, limit: int) -> Summary:
        """Keep so many revisions, and forget older ones."""
        return self._indexer().set_history_limit(limit)

    def changes(
        self,
        *,
        revision: int | None = None,
        scheme: Values = (),
        kind: Values = (),
        id: Values = (),
        offset: int = 0,
        limit: int = 20,
    ) -> History:
        """The loads, each with its first changes; or one revision, with a page of its changes."""
        return changes(
            self._current(),
            revision=revision,
            scheme=scheme,
            kind=kind,
            id=id,
            offset=offset,
            limit=limit,
        )

    def suggest(
        self, q: str, *, limit: int = 10, scheme: Values = (), type: Values = (), lang: str = ""
    ) -> Suggestions:
        """Complete what is being typed."""
        return suggest(self._current(), q, limit=limit, scheme=scheme, type=type, lang=lang)

    def search(
        self,
        q: str = "",
        *,
        filters: Mapping[str, Values] | None = None,
        narrower: Depth = 0,
        broader: Depth = 0,
        related: Depth = 0,
        sort: Sort = "relevance",
        offset: int = 0,
        limit: int = 20,
        partial: bool = True,
        lang: str = "",
    ) -> Results:
        """Search labels, numbers and notes. `filters` has values by facet: `{"class": "TP3"}`."""
        return search(
            self._current(),
            q,
            filters=filters,
            narrower=narrower,
            broader=broader,
            related=related,
            sort=sort,
            offset=offset,
            partial=partial,
            limit=limit,
            lang=lang,
        )

    def expand(
        self,
        q: str = "",
        *,
        id: Values = (),
        narrower: Depth = 2,
        broader: Depth = 0,
        related: Depth = 0,
        mapped: Depth = 0,
        related_from: RelatedFrom = "matches",
        scheme: Values = (),
        limit: int = 200,
        both_scripts: bool = False,
        format: Format = "lucene",
        field: str = "subject",
        class_field: str = "",
        word_field: str = "",
        lang: str = "",
    ) -> Expansion:
        """Turn a reader's words, or the concepts in `id`, into a catalogue's query."""
        return expand(
            self._current(),
            q,
            id=id,
            narrower=narrower,
            broader=broader,
            related=related,
            mapped=mapped,
            related_from=related_from,
            scheme=scheme,
            limit=limit,
            both_scripts=both_scripts,
            format=format,
            field=field,
            class_field=class_field,
            word_field=word_field,
            lang=lang,
        )

    def works(
        self,
        q: str = "",
        *,
        id: Values = (),
        filters: Mapping[str, Values] | None = None,
        narrower: Depth = 2,
        offset: int = 0,
        limit: int = 20,
        partial: bool = True,
        lang: str = "",
    ) -> Works:
        """Find the loaded works by a reader's words. `filters` takes class, subject and year."""
        return works(
            self._current(),
            q,
            id=id,
            filters=filters,
            narrower=narrower,
            offset=offset,
            limit=limit,
            partial=partial,
            lang=lang,
        )

    def resolve(
        self, headings: Values, *, scheme: Values = (), type: Values = (), lang: str = ""
    ) -> Resolutions:
        """Look up a heading, or any number of them, and say whether each is authorised."""
        if isinstance(headings, str):
            headings = [headings]
        return Resolutions(tuple(resolve_all(self._current(), headings, scheme, type, lang)))

    def classify(
        self,
        title: str,
        *,
        abstract: str = "",
        scheme: Values = (),
        limit: int = 10,
        lang: str = "",
    ) -> Classification:
        """Suggest class numbers and subjects for a book, each with its evidence."""
        index = self._current()
        return classify(index, title, abstract=abstract, scheme=scheme, limit=limit, lang=lang)

    def number(self, q: str) -> ClassNumberExplanation:
        """Explain a CLC number part by part."""
        return explain_number(self._current(), q)

    def build_number(
        self,
        base: str,
        *,
        place: str = "",
        period: str = "",
        people: str = "",
        form: str = "",
        aspect: str = "",
        part: Values = (),
    ) -> ClassNumberExplanation:
        """Add to a class the parts given, each by its caption or its digits."""
        return build_number(
            self._current(),
            base,
            place=place,
            period=period,
            people=people,
            form=form,
            aspect=aspect,
            part=part,
        )

    def number_choices(self, q: str) -> NumberChoices:
        """List everything that can be added to a class or a built number."""
        return number_choices(self._current(), q)

    def fields(
        self, *, subject: Values = (), number: Values = (), style: Values = ()
    ) -> BookFields:
        """Check a book's subjects and class numbers, and write its fields."""
        house_style = DEFAULT_STYLE.parsed(several("style", style))
        return book_fields(self._current(), subject, number, style=house_style)

    def export(self, scheme: str, out: BinaryIO, *, format: str = "xlsx") -> dict[str, int]:
        """Write a whole scheme. Returns what the format could not hold, and how often."""
        return export(self._current(), scheme, format).write(out)

    def close(self) -> None:
        self._engine.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _indexer(self) -> "Indexer":
        # Imported only now: a search should not pay for loading the indexer.
        from indexer.pipeline import Indexer

        return Indexer(self._data, self._engine)

    def _current(self) -> Index:
        return Index(self._upgrading_engine.snapshot())


def resolve_all(
    index: Index, headings: Iterable[str], scheme: Values, type: Values, lang: str
) -> Iterator[Resolution]:
    """Resolve each heading, in batches, so that there may be any number."""
    schemes, types, rest = several("scheme", scheme), several("type", type), iter(headings)
    while batch := list(islice(rest, MAX_HEADINGS)):
        yield from resolve(index, batch, scheme=schemes, type=types, lang=lang).items
