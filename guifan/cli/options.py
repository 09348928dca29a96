"""The options that commands share."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from analyzers.messages import Message
from guifan.version import __version__

if TYPE_CHECKING:
    from engines.protocol import Engine
    from guifan.settings import Settings
    from search_api.core.index import Index

_GIVEN = "guifan.settings"

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Schemes = Annotated[
    list[str] | None, typer.Option(metavar="ID", help="Only this scheme. May be repeated.")
]
Types = Annotated[
    list[str] | None, typer.Option(metavar="T", help="Only this type: topic, person, place...")
]
ColumnFlags = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="FIELD=HEADER",
        help="Read a table's column, given by its header, number or letter, as this field.",
    ),
]
Language = Annotated[str, typer.Option(metavar="L", help="The display language, such as en.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="E", help="Such as gb18030 or big5. Default: detected.")
]


def _remember(context: typer.Context, option: typer.CallbackParam, value: object) -> None:
    if value is not None:
        context.meta.setdefault(_GIVEN, {})[f"GUIFAN_{option.name}".upper()] = value


def _setting(metavar: str, description: str) -> Any:
    """A flag that overrides the `GUIFAN_*` variable of the same name."""
    return typer.Option(metavar=metavar, help=description, callback=_remember, expose_value=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"guifan {__version__}")
        raise typer.Exit


def shared(
    data: Annotated[str | None, _setting("DIR", "The data folder. Default: ./guifan-data.")] = None,
    engine: Annotated[
        str | None, _setting("URL", "Elasticsearch nodes, with commas between. Default: embedded.")
    ] = None,
    es_prefix: Annotated[
        str | None, _setting("NAME", "What the cluster's index names start with.")
    ] = None,
    es_shards: Annotated[int | None, _setting("N", "Shards for each new index.")] = None,
    es_replicas: Annotated[int | None, _setting("N", "Replicas of each shard.")] = None,
    es_username: Annotated[
        str | None, _setting("NAME", "The user, whose password is in GUIFAN_ES_PASSWORD.")
    ] = None,
    es_ca_file: Annotated[
        str | None, _setting("FILE", "The CA that signed the cluster's certificate.")
    ] = None,
    es_timeout: Annotated[
        float | None, _setting("SECONDS", "How long a node has to answer a search.")
    ] = None,
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Search library authority data, Chinese first. To look round, run `guifan demo`.

    Each setting below may also follow the command, or come from the environment: --data from
    GUIFAN_DATA, --es-prefix from GUIFAN_ES_PREFIX, and so on.
    """


def settings_of(context: typer.Context) -> "Settings":
    from guifan.settings import Settings

    return Settings.from_environment(context.meta.get(_GIVEN, {}))


def reader_engine(settings: "Settings") -> "Engine":
    """The engine for a command that searches. It reports an upgrade on standard error."""
    from guifan.cli.progress import shown_progress
    from guifan.cli.terminal import warn
    from guifan.upgrade import UpgradingEngine

    return UpgradingEngine(settings.open_engine(), settings.data, say=warn, progress=shown_progress)


@contextmanager
def opened_index(context: typer.Context) -> Iterator["Index"]:
    from search_api.core.index import Index

    with closing(reader_engine(settings_of(context))) as engine:
        yield Index(engine.snapshot())


def parse_columns(flags: list[str] | None) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for flag in flags or ():
        field, _, column = flag.replace("＝", "=").partition("=")
        if not field.strip() or not column.strip():
            message = Message(
                "{flag!r} is not a field and a column, as in term=中文名 or title=2.", flag=flag
            )
            raise typer.BadParameter(message, param_hint="--column")
        columns.setdefault(field, []).append(column)
    return columns
