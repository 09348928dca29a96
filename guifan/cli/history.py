"""The commands `changes` and `history`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from analyzers.messages import Message
from guifan.cli.loading import run_indexer
from guifan.cli.options import AsJson, Schemes, opened_index
from guifan.cli.output import Output, path_of
from guifan.cli.reports import opened_report
from guifan.cli.terminal import say, say_json, warn

if TYPE_CHECKING:
    from authority.history import Change
    from search_api.core.index import Index
    from search_api.operations.changes import LoadDetail


def changes(
    context: typer.Context,
    revision: Annotated[
        int | None, typer.Option(metavar="N", help="The load. Default: the last that matches.")
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="Every load that is kept.")] = False,
    scheme: Schemes = None,
    kind: Annotated[
        list[str] | None, typer.Option(metavar="K", help="Only this kind, such as removed.")
    ] = None,
    id: Annotated[
        list[str] | None, typer.Option("--id", metavar="ID", help="Only this record.")
    ] = None,
    format: Annotated[Literal["text", "json", "csv"], typer.Option(help="The report.")] = "text",
    as_json: AsJson = False,
    output: Output = None,
) -> None:
    """List the headings that a load added, renamed, moved, deprecated and removed."""
    from search_api.core.limits import MAX_PAGE_SIZE
    from search_api.operations import changes as operation

    filters = {"scheme": scheme or (), "kind": kind or (), "id": id or ()}
    with opened_index(context) as index, opened_report(path_of(context, output)) as report:
        found = operation.changes(
            index, revision=revision, offset=0, limit=MAX_PAGE_SIZE if every else 1, **filters
        )
        loads = [
            (load, operation.all_changes(index, load.revision, **filters)) for load in found.items
        ]
        if as_json or format == "json":
            items = (replace(load, changes=tuple(listed)) for load, listed in loads)
            report.write_json(items, total=found.total, history_limit=found.history_limit)
        elif format == "csv":
            rows = (operation.csv_row(load, change) for load, listed in loads for change in listed)
            report.write_csv(operation.CSV_COLUMNS, rows)
        else:
            for load, listed in loads:
                report.write_lines(_lines(index, load, listed))
    if not found.items:
        warn(Message("No such load is on record."))


def history(
    context: typer.Context,
    keep: Annotated[
        int | None, typer.Option(metavar="N", help="Keep so many revisions from now on.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the loads that can be undone, or set how many are kept."""
    from indexer.changes.report import revision_line

    if keep is not None:
        run_indexer(context, lambda indexer: indexer.set_history_limit(keep))
    with opened_index(context) as index:
        manifest = index.manifest
    if as_json:
        say_json({"items": manifest.revisions, "history_limit": manifest.history_limit})
        return
    for revision in manifest.revisions:
        say(revision_line(revision, revision.totals()))
    say(
        Message(
            "Revisions kept: {count:,}, of at most {limit:,}.",
            count=len(manifest.revisions),
            limit=manifest.history_limit,
        )
    )


def _lines(index: "Index", load: "LoadDetail", listed: Iterable["Change"]) -> Iterator[str]:
    from indexer.changes.report import report_lines

    revision = next(kept for kept in index.manifest.revisions if kept.number == load.revision)
    return report_lines(revision, load.counts, listed)
