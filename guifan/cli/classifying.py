"""The command `classify`, which suggests classes and subjects for a title or a list of books."""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analyzers.messages import Message, Separator, counted, joined
from guifan.cli.options import (
    AsJson,
    ColumnFlags,
    Encoding,
    Language,
    Schemes,
    opened_index,
    parse_columns,
)
from guifan.cli.output import Output, path_of
from guifan.cli.reports import opened_report
from guifan.cli.terminal import say_json, warn, warn_totals

if TYPE_CHECKING:
    from authority.model import Work
    from indexer.progress import Progress
    from search_api.operations.classify import Classification

COLUMNS = (
    "row",
    "title",
    "creators",
    "isbn",
    "given",
    "class",
    "caption",
    "evidence",
    "other classes",
    "subjects",
)

Book = tuple[str, "Work"]
"""With its place in the file."""


@dataclass(frozen=True, slots=True)
class ClassifiedBook:
    row: str
    work: "Work"
    suggested: "Classification"


def classify(
    context: typer.Context,
    title: Annotated[str | None, typer.Argument(metavar="[TITLE]", help="A book's title.")] = None,
    abstract: Annotated[str, typer.Option(metavar="TEXT", help="Its abstract.")] = "",
    file: Annotated[
        Path | None, typer.Option(metavar="BOOKS", help="A spreadsheet or MARC file of books.")
    ] = None,
    column: ColumnFlags = None,
    encoding: Encoding = None,
    scheme: Schemes = None,
    limit: Annotated[int, typer.Option(metavar="N", help="How many of each.")] = 10,
    lang: Language = "",
    as_json: AsJson = False,
    output: Output = None,
) -> None:
    """Suggest class numbers and subjects for a title, or for a list of books."""
    from guifan.cli import views
    from search_api.operations.classify import classify as suggest

    target = path_of(context, output)
    if (title is None) == (file is None):
        context.fail(Message("Give either a TITLE or --file BOOKS."))
    if file is None and target:
        context.fail(Message("-o goes with --file."))
    if file and target and target.resolve() == file.resolve():
        context.fail(Message("-o names the file that is being read. Name another."))
    with opened_index(context) as index:

        def ask(title: str, abstract: str) -> "Classification":
            return suggest(
                index, title, abstract=abstract, scheme=scheme or (), limit=limit, lang=lang
            )

        if file:
            books = _books(file, parse_columns(column), encoding)
            _report(books, ask, target, as_json=as_json)
        elif as_json:
            say_json(ask(title or "", abstract))
        else:
            views.show_classification(ask(title or "", abstract))


def _books(path: Path, columns: dict[str, list[str]], encoding: str | None) -> list[Book]:
    from authority.formats.base import ReadOptions, column_choices
    from authority.formats.registry import read_works
    from authority.records import Finding, WorkRecord

    books = []
    options = ReadOptions("", encoding=encoding, columns=column_choices(columns))
    for item in read_works(path, options):
        if isinstance(item, WorkRecord):
            books.append((item.origin.position, item.work))
        elif isinstance(item, Finding):
            warn(item.located())
    return books


def _report(
    books: Sequence[Book],
    ask: Callable[[str, str], "Classification"],
    target: Path | None,
    *,
    as_json: bool,
) -> None:
    from guifan.cli.progress import shown_progress
    from indexer.progress import silent

    with shown_progress() as progress, opened_report(target) as report:
        # A bar and the rows would garble each other on one terminal.
        if target is None and sys.stdout.isatty():
            progress = silent
        classified = _classified(books, ask, progress)
        if as_json:
            report.write_json(classified)
        else:
            report.write_csv(COLUMNS, map(_row, classified))
    warn_totals(counted(len(books), "book"), [])


def _classified(
    books: Sequence[Book], ask: Callable[[str, str], "Classification"], progress: "Progress"
) -> Iterator[ClassifiedBook]:
    from search_api.core.limits import MAX_ABSTRACT_LENGTH, MAX_HEADING_LENGTH
    from search_api.operations.classify import Classification

    for number, (row, work) in enumerate(books, 1):
        suggested = Classification((), ())
        if work.title.strip():
            notes = " ".join(note.text for note in work.notes)
            suggested = ask(work.title[:MAX_HEADING_LENGTH], notes[:MAX_ABSTRACT_LENGTH])
        progress("classifying", number, len(books))
        yield ClassifiedBook(row, work, suggested)


def _row(book: ClassifiedBook) -> list[str]:
    from guifan.cli.views import evidence_line

    work, classes = book.work, book.suggested.classes
    best = ["", "", ""]
    if classes:
        evidence = joined(map(evidence_line, classes[0].evidence), Separator.SEMICOLON)
        best = [classes[0].notation, classes[0].label, evidence]
    return [
        book.row,
        work.title,
        "; ".join(work.creators),
        work.isbn,
        "; ".join(number.notation for number in work.classes),
        *best,
        "; ".join(f"{other.notation} {other.label}".strip() for other in classes[1:]),
        "; ".join(subject.label for subject in book.suggested.subjects),
    ]
