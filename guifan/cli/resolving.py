"""The command `resolve`, which checks a column of headings against the index."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analyzers.messages import Message, coded, counted
from guifan.cli.options import AsJson, Encoding, Language, Schemes, Types, opened_index
from guifan.cli.output import Output, path_of
from guifan.cli.reports import opened_report
from guifan.cli.terminal import warn, warn_totals

if TYPE_CHECKING:
    from indexer.progress import Progress
    from search_api.core.hits import Hit
    from search_api.operations.resolve import Resolution

COLUMNS = ("heading", "status", "id", "preferred", "use", "candidates")


def resolve(
    context: typer.Context,
    file: Annotated[str, typer.Argument(metavar="FILE", help="CSV, TSV, xlsx, or a plain list.")],
    column: Annotated[
        str | None,
        typer.Option(
            metavar="C", help="Its header, number or letter. Default: 主题词, or the first."
        ),
    ] = None,
    encoding: Encoding = None,
    scheme: Schemes = None,
    type: Types = None,
    lang: Language = "",
    as_json: AsJson = False,
    output: Output = None,
) -> None:
    """Judge a column of headings: authorized, variant, unknown..."""
    from guifan.authorities import resolve_all
    from guifan.cli.progress import shown_progress
    from indexer.progress import silent

    source, target = Path(file), path_of(context, output)
    if target and target.resolve() == source.resolve():
        context.fail(Message("-o names the file that is being read. Name another."))
    statuses: Counter[str] = Counter()
    with opened_index(context) as index, shown_progress() as progress:
        headings = _headings(source, column, encoding)
        results = resolve_all(index, headings, scheme=scheme or (), type=type or (), lang=lang)
        # A bar and the rows would garble each other on one terminal.
        if target is None and sys.stdout.isatty():
            progress = silent
        results = _counting(results, statuses, progress)
        # The first is fetched now, so that a file that cannot be read leaves no header behind.
        results = chain(list(islice(results, 1)), results)
        with opened_report(target) as report:
            if as_json:
                report.write_json(results)
            else:
                report.write_csv(COLUMNS, map(_row, results))
    kinds = [
        Message("{count:,} {status}", count=count, status=coded("heading_status", status))
        for status, count in statuses.most_common()
    ]
    warn_totals(counted(statuses.total(), "heading"), kinds)


def _headings(path: Path, column: str | None, encoding: str | None) -> Iterator[str]:
    from authority.formats.sheets.columns import read_column
    from search_api.core.limits import MAX_HEADING_LENGTH

    for cell in read_column(path, column, encoding=encoding):
        if not isinstance(cell, str):
            warn(cell.located())
        elif len(cell) > MAX_HEADING_LENGTH:
            warn(
                Message(
                    "{path}: left out, as longer than {limit:,} characters: {cell}",
                    path=path,
                    limit=MAX_HEADING_LENGTH,
                    cell=cell[:40],
                )
            )
        else:
            yield cell


def _counting(
    results: Iterable["Resolution"], statuses: Counter[str], progress: "Progress"
) -> Iterator["Resolution"]:
    for number, result in enumerate(results, 1):
        statuses[result.status] += 1
        if number % 1000 == 0:
            progress("resolving", number, None)
        yield result


def _row(result: "Resolution") -> tuple[str, ...]:
    separator = " + " if result.together else "; "
    use = separator.join(map(_named, result.use))
    candidates = ""
    if not result.id:
        candidates = "; ".join(map(_named, result.candidates))
    return result.heading, result.status, result.id, result.preferred, use, candidates


def _named(hit: "Hit") -> str:
    return f"{hit.label} [{hit.id}]"
