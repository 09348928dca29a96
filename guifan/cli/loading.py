"""The commands that change the store and the index."""

import dataclasses
import re
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TextIO

import typer

from analyzers.messages import Message, as_message, in_language
from guifan.cli.language import language_of
from guifan.cli.options import AsJson, ColumnFlags, Encoding, parse_columns, settings_of
from guifan.cli.terminal import say, say_json, warn

if TYPE_CHECKING:
    from indexer.pipeline import Indexer
    from indexer.summary import Summary

Sources = Annotated[list[str], typer.Argument(metavar="SOURCE", help="Files, folders, archives.")]
SourceFormat = Annotated[
    str | None, typer.Option("--format", metavar="F", help="The format. Default: detected.")
]
Strict = Annotated[
    bool, typer.Option("--strict", help="Fail, changing nothing, if any record is bad.")
]
DryRun = Annotated[
    bool, typer.Option("--dry-run", help="Say what would change, and change nothing.")
]
Yes = Annotated[
    bool, typer.Option("--yes", "-y", help="Do not ask before removing over half of a scheme.")
]


def index(
    context: typer.Context,
    sources: Sources,
    scheme: Annotated[
        str | None, typer.Option(metavar="ID", help="The vocabulary. Default: the source's name.")
    ] = None,
    title: Annotated[
        str | None, typer.Option(metavar="NAME", help="The vocabulary's name, as it is displayed.")
    ] = None,
    format: SourceFormat = None,
    encoding: Encoding = None,
    column: ColumnFlags = None,
    tag: Annotated[
        list[str] | None,
        typer.Option(metavar="LOCAL=STANDARD", help="Read a local MARC tag as another: 103=150."),
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Make these sources the scheme's whole content.")
    ] = False,
    strict: Strict = False,
    dry_run: DryRun = False,
    yes: Yes = False,
    as_json: AsJson = False,
) -> None:
    """Load authority records, adding and updating them by ID."""
    tags = dict(map(_tag_pair, tag or ()))
    _run(
        context,
        as_json,
        lambda indexer: indexer.index(
            _paths(sources),
            scheme=scheme,
            format=format,
            encoding=encoding,
            tags=tags,
            columns=parse_columns(column),
            title=title,
            replace=replace,
            strict=strict,
            dry_run=dry_run,
        ),
        ask=not yes,
    )


def works(
    context: typer.Context,
    sources: Sources,
    format: SourceFormat = None,
    encoding: Encoding = None,
    column: ColumnFlags = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Make these sources the whole catalogue.")
    ] = False,
    strict: Strict = False,
    dry_run: DryRun = False,
    yes: Yes = False,
    as_json: AsJson = False,
) -> None:
    """Load bibliographic records, and link their subjects."""
    _run(
        context,
        as_json,
        lambda indexer: indexer.works(
            _paths(sources),
            format=format,
            encoding=encoding,
            columns=parse_columns(column),
            replace=replace,
            strict=strict,
            dry_run=dry_run,
        ),
        ask=not yes,
    )


def readings(
    context: typer.Context,
    file: Annotated[str | None, typer.Argument(metavar="FILE", help="An entry a line.")] = None,
    clear: Annotated[bool, typer.Option("--clear", help="Drop the list instead.")] = False,
    as_json: AsJson = False,
) -> None:
    """Set your own list of pinyin readings and words."""
    if bool(file) == clear:
        context.fail(Message("Give either a FILE or --clear."))
    _run(context, as_json, lambda indexer: indexer.set_lexicon(Path(file) if file else None))


def number_rules(
    context: typer.Context,
    file: Annotated[str | None, typer.Argument(metavar="FILE", help="Rules in TOML.")] = None,
    clear: Annotated[bool, typer.Option("--clear", help="Drop your rules instead.")] = False,
    as_json: AsJson = False,
) -> None:
    """Set your own rules for building class numbers."""
    if bool(file) == clear:
        context.fail(Message("Give either a FILE or --clear."))
    path = Path(file) if file else None
    _run(context, as_json, lambda indexer: indexer.set_number_rules(path))


def rebuild(
    context: typer.Context,
    drop_damaged: Annotated[
        bool, typer.Option("--drop-damaged", help="First remove stored records that are damaged.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Make the index anew from the store."""
    if drop_damaged:
        _run(context, as_json, lambda indexer: indexer.drop_damaged())
    else:
        _run(context, as_json, lambda indexer: indexer.rebuild())


def undo(
    context: typer.Context,
    revision: Annotated[
        int | None, typer.Option(metavar="N", help="Only if this is the last revision.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Take back the last load or removal. It may be repeated."""
    _run(context, as_json, lambda indexer: indexer.undo(revision))


def remove(
    context: typer.Context,
    scheme: Annotated[str | None, typer.Argument(metavar="SCHEME", help="Its ID.")] = None,
    works: Annotated[
        bool, typer.Option("--works", help="Remove all bibliographic records instead.")
    ] = False,
    dry_run: DryRun = False,
    yes: Yes = False,
    as_json: AsJson = False,
) -> None:
    """Remove a scheme and all its records."""
    if bool(scheme) == works:
        context.fail(Message("Give either a SCHEME or --works."))
    if scheme:
        _run(context, as_json, lambda indexer: indexer.remove(scheme, dry_run=dry_run), ask=not yes)
    else:
        _run(context, as_json, lambda indexer: indexer.remove_works(dry_run=dry_run), ask=not yes)


def _paths(sources: list[str]) -> list[Path]:
    if "" in sources:  # an unset shell variable, which `Path` would take for the current folder
        raise typer.BadParameter(Message("it is empty."), param_hint="SOURCE")
    return [Path(source) for source in sources]


def _tag_pair(text: str) -> tuple[str, str]:
    found = re.fullmatch(r"([0-9A-Za-z]{3})=([0-9]{3})", text.strip())
    if not found:
        raise typer.BadParameter(
            Message("{text!r} is not two tags, as in 103=150.", text=text), param_hint="--tag"
        )
    return found[1], found[2]


def run_indexer(
    context: typer.Context, change: Callable[["Indexer"], "Summary"], *, ask: bool = False
) -> "Summary":
    """With `ask`, a large removal must be confirmed if there is a terminal to ask on."""
    from guifan.cli.progress import PausableProgress
    from indexer.pipeline import Indexer

    settings = settings_of(context)
    with closing(settings.open_engine()) as engine, closing(PausableProgress()) as progress:

        def confirm(summary: "Summary") -> bool:
            progress.close()
            return _confirmed(summary)

        asks = ask and _is_terminal(sys.stdin) and _is_terminal(sys.stderr)
        return change(Indexer(settings.data, engine, progress, confirm if asks else None))


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _confirmed(summary: "Summary") -> bool:
    for line in (*summary.doubts(), *map(as_message, summary.large_removals), *summary.removals()):
        warn(line)
    question = in_language(Message("Go on? [y/N] "), language_of(sys.stderr))
    print(question, end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes", "是")


def _run(
    context: typer.Context,
    as_json: bool,
    change: Callable[["Indexer"], "Summary"],
    *,
    ask: bool = False,
) -> None:
    summary = run_indexer(context, change, ask=ask)
    for line in summary.doubts():
        warn(line)
    if as_json:
        say_json(_without_wordings(summary))
    else:
        for line in summary.outcome():
            say(line)


def _without_wordings(summary: "Summary") -> "Summary":
    """A finding's template and values are kept for translating it, and are no part of the JSON."""
    from msgspec import structs

    findings = tuple(structs.replace(finding, wording=None) for finding in summary.findings)
    return dataclasses.replace(summary, findings=findings)
