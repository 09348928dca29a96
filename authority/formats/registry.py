"""The formats there are, and reading a path in whichever of them it holds.

A format's module is imported on first use, and lists its formats in `READERS` or `WRITERS`.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from importlib import import_module
from itertools import chain, filterfalse, islice
from pathlib import PureWindowsPath
from typing import TYPE_CHECKING, TypeVar

from msgspec.structs import replace

from analyzers.messages import Message, as_message, coded, joined, sentences
from authority.errors import RequestError, SourceError
from authority.formats import rdf, sources
from authority.formats.base import HEAD_SIZE, Reader, ReadOptions, Source, Writer
from authority.formats.encoding import check_option, peek, sniff
from authority.formats.sources import Location
from authority.formats.truncation import TRUNCATED_FILE, TruncatedError
from authority.records import Finding, Item, Layout, Origin, Severity, WorkItem

if TYPE_CHECKING:
    from authority.formats.rdf.reader import RdfFiles

READERS: dict[str, str] = {
    # Tried in this order: formats with a strict syntax before loose text.
    "marc": "authority.formats.marc",
    "marcxml": "authority.formats.marc",
    "marc-json": "authority.formats.marc",
    "mrk": "authority.formats.marc",
    "aleph": "authority.formats.marc",
    "marc-text": "authority.formats.marc",
    "cnmarc": "authority.formats.marc",
    "marc21": "authority.formats.marc",
    "jsonl": "authority.formats.jsonl",
    "skos": "authority.formats.rdf",
    "turtle": "authority.formats.rdf",
    "ntriples": "authority.formats.rdf",
    "nquads": "authority.formats.rdf",
    "rdfxml": "authority.formats.rdf",
    "jsonld": "authority.formats.rdf",
    "jskos": "authority.formats.rdf",
    "notes": "authority.formats.notes.vault",
    "xlsx": "authority.formats.sheets.reader",
    "xls": "authority.formats.sheets.reader",
    "ods": "authority.formats.sheets.reader",
    "html": "authority.formats.sheets.reader",
    "json": "authority.formats.sheets.reader",
    "tagged": "authority.formats.tagged",
    "csv": "authority.formats.sheets.reader",
    "tsv": "authority.formats.sheets.reader",
    "outline": "authority.formats.outline",
    "list": "authority.formats.outline",
}

WRITERS: dict[str, str] = {
    "cnmarc": "authority.formats.marc",
    "cnmarc-xml": "authority.formats.marc",
    "marc21": "authority.formats.marc",
    "marc21-xml": "authority.formats.marc",
    "skos": "authority.formats.rdf",
    "skos-rdfxml": "authority.formats.rdf",
    "skos-jsonld": "authority.formats.rdf",
    "cnkos": "authority.formats.rdf",
    "cnkos-rdfxml": "authority.formats.rdf",
    "cnkos-jsonld": "authority.formats.rdf",
    "jsonl": "authority.formats.jsonl",
    "synonyms": "authority.formats.synonyms",
    "notes": "authority.formats.notes.writer",
    "csv": "authority.formats.sheets.writer",
    "xlsx": "authority.formats.sheets.writer",
}

WORK_READERS = {
    "authority.formats.marc": "authority.formats.marc",
    "authority.formats.sheets.reader": "authority.formats.sheets.book_list",
}
"""For a module of `READERS`, the module whose `read_works` reads bibliographic records."""


_HTML_SUFFIXES = (".xls", ".html", ".htm")
_WEB_PAGE = re.compile(r"<(?:!doctype\s++html|html)[\s>]", re.IGNORECASE)

_T = TypeVar("_T")


class _NotRecordsError(SourceError):
    """A file that is in no known format. Among other files, that is no fault."""


def writer_names() -> list[str]:
    return list(WRITERS)


def reader(name: str) -> Reader:
    if name not in READERS:
        raise RequestError(
            Message(
                "No format is called {name!r}. Choose from: {choices}.",
                name=name,
                choices=joined(READERS),
            )
        )
    readers: tuple[Reader, ...] = import_module(READERS[name]).READERS
    return next(reader for reader in readers if reader.name == name)


def writer(name: str) -> Writer:
    if name not in WRITERS:
        raise RequestError(
            Message(
                "No format is called {name!r}. Choose from: {choices}.",
                name=name,
                choices=joined(WRITERS),
            )
        )
    writers: tuple[Writer, ...] = import_module(WRITERS[name]).WRITERS
    return next(writer for writer in writers if writer.name == name)


def read(path: Location, options: ReadOptions) -> Iterator[Item]:
    """The authority records of a file, a folder or an archive."""
    return chain.from_iterable(items for _, items in read_run([(path, options)]))


def read_run(paths: Sequence[tuple[Location, ReadOptions]]) -> Iterator[tuple[str, Iterator[Item]]]:
    """The items of several sources in turn, each with the scheme that it is read as.

    The RDF files among them are one graph, whose records come last.
    """
    for _, options in paths:
        _check(options)
    return _read_run(paths)


def _read_run(
    paths: Sequence[tuple[Location, ReadOptions]],
) -> Iterator[tuple[str, Iterator[Item]]]:
    from authority.formats.rdf.reader import RdfFiles

    with closing(RdfFiles()) as graph:
        for path, options in paths:
            yield options.scheme, _read_path(path, options, graph, is_alone=len(paths) == 1)
        if len(paths) > 1:
            yield from graph.by_scheme()


def _read_path(
    path: Location, options: ReadOptions, graph: "RdfFiles", *, is_alone: bool
) -> Iterator[Item]:
    from authority.formats.notes.vault import Vault

    vault = Vault(str(path), options)

    def read_file(source: Source) -> Iterator[Item]:
        # A note means little without the notes it links to, so the vault gives its records last.
        named_as_note = sources.is_note(source.name) and options.format in (None, "notes")
        if named_as_note and vault.take(source):
            return iter(())
        found = _reader_for(source, options)
        if found in rdf.READERS:
            graph.add(source, options, rdf.syntax_for(found.name, source))
            return iter(())
        return _with_layout(found.read(source, options), source, found.name, options)

    if is_alone:
        return _read_all(path, read_file, lambda: chain(vault.items(), graph.items()))
    before = len(graph)
    return _read_all(path, read_file, vault.items, has_more=lambda: len(graph) > before)


def read_works(path: Location, options: ReadOptions) -> Iterator[WorkItem]:
    """The bibliographic records of a file, a folder or an archive."""
    _check(options)

    def read_file(source: Source) -> Iterator[WorkItem]:
        name = _work_format(source, options)
        if READERS[name] not in WORK_READERS:
            raise _NotRecordsError(
                Message(
                    "{file} is not MARC or a book list: it reads as {format}. To load a "
                    "vocabulary, use `guifan index`.",
                    file=source.name,
                    format=coded("source_format", name),
                )
            )
        module = import_module(WORK_READERS[READERS[name]])
        items: Iterator[WorkItem] = module.read_works(source, options)
        return _with_layout(items, source, name, options)

    return _read_all(path, read_file, lambda: iter(()))


def _work_format(source: Source, options: ReadOptions) -> str:
    from authority.formats.sheets import book_list

    # A list of books that is named .txt has no header that a vocabulary's reader knows.
    is_book_list = not options.format and book_list.has_header(source.head())
    try:
        name = _reader_for(source, options).name
    except _NotRecordsError:
        if not is_book_list:
            raise
        return "csv"
    return "csv" if is_book_list and name in ("tagged", "outline", "list") else name


def _with_layout(
    items: Iterator[_T], source: Source, format: str, options: ReadOptions
) -> Iterator[_T | Layout]:
    """A file's items, and then how it was read: its format and encoding, if no more is said."""
    layouts: list[Layout] = []
    has_records = False
    for item in items:
        if isinstance(item, Layout):
            layouts.append(item)
        else:
            has_records = has_records or not isinstance(item, Finding)
            yield item
    if has_records and not layouts:
        layouts.append(Layout(encoding=options.encoding or _sure_encoding(source, options)))
    for layout in layouts:
        yield replace(layout, file=layout.file or source.name, format=layout.format or format)


def _sure_encoding(source: Source, options: ReadOptions) -> str:
    guess = sniff(source, options)
    return guess.encoding if guess.certain else ""


def _check(options: ReadOptions) -> None:
    if options.format:
        reader(options.format)
    if options.encoding and not options.encoding.lower().startswith(
        ("marc", "iso5426", "iso-5426")
    ):
        check_option(options.encoding)


def _read_all(
    path: Location,
    read_file: Callable[[Source], Iterator[_T]],
    last: Callable[[], Iterator[_T]],
    has_more: Callable[[], bool] = lambda: False,
) -> Iterator[_T | Finding]:
    """`has_more` says whether files were read whose records come later in the run."""
    with sources.opened(path) as found:
        first = list(islice(found, 2))
        if not first:
            raise SourceError(
                Message(
                    "{path} is empty. Give a file of records, or a folder with some.", path=path
                )
            )
        read_one = read_file if len(first) == 1 else _skipping_bad_files(read_file)
        files = (Source(file.name, file.open, len(first) == 1) for file in chain(first, found))
        items = chain(chain.from_iterable(map(read_one, files)), last())
        refusals: list[Finding] = []
        for item in items:
            if not isinstance(item, Finding) or item.code not in ("not-a-record", "bad-file"):
                yield from filterfalse(_is_readme, chain(refusals, [item], items))
                return
            refusals.append(item)
    if has_more():
        yield from filterfalse(_is_readme, refusals)
    elif refusals:
        worst = min(refusals, key=lambda finding: not finding.skipped)
        message = Message("No records were found in {path}. {reason}", path=path, reason=worst)
        if len(refusals) > 1:
            others = Message("({count:,} more files hold none.)", count=len(refusals) - 1)
            message = sentences(message, others)
        raise SourceError(message)


def _is_readme(item: object) -> bool:
    """Whether a finding only says that a README is not a record, which is not worth reporting."""
    if not isinstance(item, Finding) or item.code != "not-a-record" or item.origin is None:
        return False
    return PureWindowsPath(item.origin.file).name.lower().partition(".")[0] == "readme"


def _skipping_bad_files(
    read_file: Callable[[Source], Iterator[_T]],
) -> Callable[[Source], Iterator[_T | Finding]]:
    """Turns the error for an unusable file into a finding, so that the other files are read."""

    def read_one(source: Source) -> Iterator[_T | Finding]:
        try:
            yield from read_file(source)
        except _NotRecordsError as error:
            yield Finding("not-a-record", as_message(error), origin=Origin(source.name))
        except SourceError as error:
            origin = Origin(source.name)
            code = TRUNCATED_FILE if isinstance(error, TruncatedError) else "bad-file"
            yield Finding(code, as_message(error), Severity.ERROR, origin=origin, skipped=True)

    return read_one


def _reader_for(source: Source, options: ReadOptions) -> Reader:
    head = source.head()
    if len(head) < HEAD_SIZE and not peek(head).strip():
        raise _NotRecordsError(
            Message("{file} is empty. Export or copy it again.", file=source.name)
        )
    # A spreadsheet saved as HTML may have more styles before its table than the head holds.
    may_hold_table = len(head) == HEAD_SIZE and source.name.lower().endswith(_HTML_SUFFIXES)
    if _WEB_PAGE.match(peek(head[:1000]).lstrip()) and not (
        may_hold_table or "<table" in peek(head).lower()
    ):
        raise _NotRecordsError(
            Message(
                "{file} is a web page with no table of records. Its download may have failed.",
                file=source.name,
            )
        )
    if options.format:
        return reader(options.format)
    for candidate in map(reader, READERS):
        if options.columns and candidate.name == "tagged":
            return reader("csv")  # Only loose text is left, and the user says that it has columns.
        # Any jotting beside the records would pass for a list of terms.
        is_jotting = not source.alone and (
            candidate.name == "list"
            or (candidate.name == "tagged" and sources.is_note(source.name))
        )
        if not is_jotting and candidate.recognises(head, source.name):
            return candidate
    top = peek(head[:1000]).strip().partition("\n")[0].strip()[:80]
    raise _NotRecordsError(
        Message(
            "{file} is not in a format that guifan recognises; it starts {top!r}. guifan reads "
            "MARC, SKOS, spreadsheets, notes, tagged text, outlines and lists of terms. If it is "
            "a table, name its column of terms with --column term=HEADER (or its number). If it "
            "is another of these, name it with --format ({choices}).",
            file=source.name,
            top=top,
            choices=joined(READERS),
        )
    )
