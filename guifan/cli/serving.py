"""The commands that run a server."""

import re
import secrets
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal
from urllib.parse import quote, urlsplit

import typer

from analyzers.messages import Message, as_message
from authority.errors import EngineError, NotIndexedError
from guifan.cli.options import reader_engine, settings_of
from guifan.cli.terminal import say

if TYPE_CHECKING:
    from guifan.settings import Settings
    from ui.manage import ManageOptions

MAX_WORKERS = 64
DEFAULT_MAX_UPLOAD = 200
"""Megabytes."""

Host = Annotated[str, typer.Option(metavar="ADDRESS", help="0.0.0.0 lets other machines in.")]
Port = Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free port.")]


def serve(
    context: typer.Context,
    host: Host = "127.0.0.1",
    port: Port = 8000,
    workers: Annotated[
        int, typer.Option(metavar="N", min=1, max=MAX_WORKERS, help="Processes: one for each core.")
    ] = 1,
    cors: Annotated[
        list[str] | None,
        typer.Option(metavar="ORIGIN", help="A site whose pages may call the API, or * for all."),
    ] = None,
    root_path: Annotated[
        str, typer.Option(metavar="PATH", help="The path prefix that a proxy takes off.")
    ] = "",
    proxy: Annotated[
        list[str] | None,
        typer.Option(metavar="ADDRESS", help="A proxy whose X-Forwarded-* headers are believed."),
    ] = None,
    marc_flavour: Annotated[
        Literal["cnmarc", "marc21"],
        typer.Option(envvar="GUIFAN_MARC_FLAVOUR", help="The MARC that SRU gives by default."),
    ] = "cnmarc",
    style: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE", envvar="GUIFAN_STYLE", help="House style for the fields to copy."
        ),
    ] = None,
    base_url: Annotated[
        str,
        typer.Option(
            metavar="URL", envvar="GUIFAN_BASE_URL", help="The public address, on which URIs build."
        ),
    ] = "",
    z3950: Annotated[
        int | None,
        typer.Option("--z3950", metavar="PORT", min=0, max=65535, help="Serve Z39.50 on it too."),
    ] = None,
    z3950_encoding: Annotated[
        Literal["utf-8", "gb18030", "gbk"],
        typer.Option(
            "--z3950-encoding",
            case_sensitive=False,
            help="For Z39.50 clients that negotiate no character set.",
        ),
    ] = "utf-8",
    manage: Annotated[
        bool, typer.Option("--manage", help="Also serve a page that loads, removes and undoes.")
    ] = False,
    max_upload: Annotated[
        int, typer.Option(metavar="MB", min=1, help="The largest file that --manage takes.")
    ] = DEFAULT_MAX_UPLOAD,
    quiet: Annotated[bool, typer.Option("--quiet", help="Log only warnings and errors.")] = False,
) -> None:
    """Serve the pages, the API, SRU, Z39.50 and reconciliation."""
    from authority.formats.marc.house_style import DEFAULT_STYLE
    from search_api.http.cors import parse_origin

    try:
        origins = tuple(map(parse_origin, cors or ()))
    except ValueError as error:
        raise typer.BadParameter(as_message(error), param_hint="--cors") from None
    if manage and workers > 1:
        context.fail(
            Message(
                "--manage needs one worker. Beside a server with several, run a second one with "
                "--manage on another port."
            )
        )
    DEFAULT_STYLE.parsed(style or ())  # A slip is better found now than in each worker.
    base_url = _checked_base_url(base_url)
    root_path = root_path or urlsplit(base_url).path
    settings = settings_of(context)
    from guifan import server
    from search_api.protocols.z3950.server import Z3950Options

    options = server.ServerOptions(
        workers=workers,
        cors=origins,
        root_path=quote(f"/{root_path.strip('/')}".rstrip("/"), "/%"),
        proxies=tuple(proxy or ()),
        flavour=marc_flavour,
        style=tuple(style or ()),
        quiet=quiet,
        base_url=base_url,
        manage=_manage_options(settings, host, max_upload) if manage else None,
    )
    with ExitStack() as stack:
        listener = stack.enter_context(server.listen(host, port))
        if z3950 is not None:
            z3950_listener = stack.enter_context(server.listen(host, z3950, "--z3950"))
            encoding = "utf-8" if z3950_encoding == "utf-8" else "gb18030"
            options = replace(options, z3950=Z3950Options(z3950_listener, encoding))
        try:
            _prepare_index(settings)
        except NotIndexedError:
            if not manage:  # With that page, the first vocabulary can be loaded in the browser.
                raise
        if options.z3950:
            say(
                Message("Z39.50 is on port {port}", port=options.z3950.listener.getsockname()[1]),
                flush=True,
            )

        def announce(address: str) -> None:
            if options.manage:
                site = base_url.rstrip("/") + "/" if base_url else address
                page = f"{site}manage#secret={options.manage.secret}"
                say(Message("To load data, open {address} and keep it to yourself.", address=page))
            _announce(address)

        server.run(settings, options, listener, announce)


def _manage_options(
    settings: "Settings", host: str, max_upload: int = DEFAULT_MAX_UPLOAD
) -> "ManageOptions":
    from guifan.sample import PRACTICE_FILES
    from indexer.jobs.tasks import Workplace
    from indexer.jobs.uploads import MEGABYTE
    from ui.manage import ManageOptions

    return ManageOptions(
        workplace=Workplace(settings.data, settings.open_engine),
        secret=secrets.token_hex(20),
        max_upload=max_upload * MEGABYTE,
        practice_files=PRACTICE_FILES,
        host=host,
    )


def _checked_base_url(url: str) -> str:
    if not url:
        return ""
    try:
        parts = urlsplit(url)
        is_site = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_site = False
    if not is_site or re.search(r'[\s?#@<>"{}|\\^`]', url):
        raise typer.BadParameter(
            Message(
                "{url!r} is not an address such as https://authorities.example.edu/guifan.", url=url
            ),
            param_hint="--base-url",
        )
    return parts._replace(path=quote(parts.path, "/%")).geturl()


def _prepare_index(settings: "Settings") -> None:
    """Upgrade the index before the workers start, since they have only a minute to do so."""
    with closing(reader_engine(settings)) as engine:
        if not engine.remote:
            engine.snapshot()
        elif settings.data.exists():
            # A cluster may come up, or be filled, after the servers in front of it.
            with suppress(EngineError):
                engine.snapshot()


def demo(host: Host = "127.0.0.1", port: Port = 8000) -> None:
    """Index the bundled sample in a folder of its own, and serve it."""
    from tempfile import TemporaryDirectory

    from guifan import sample, server
    from guifan.cli.progress import shown_progress
    from guifan.settings import Settings
    from indexer.pipeline import Indexer

    with (
        server.listen(host, port) as listener,
        TemporaryDirectory(prefix="guifan-demo-", ignore_cleanup_errors=True) as folder,
    ):
        settings = Settings(Path(folder))
        with closing(settings.open_engine()) as engine, shown_progress() as progress:
            sample.load(Indexer(settings.data, engine, progress))
        say(Message("The sample is model-written. Type dn, diannao or 電腦 into the search box."))
        say(Message('In another terminal, try: guifan --data "{folder}" suggest dn', folder=folder))
        say(Message("Load files of your own under 管理 (Manage). They are deleted with the demo."))
        manage = replace(_manage_options(settings, host), is_temporary=True)
        options = server.ServerOptions(quiet=True, manage=manage)

        def announce(address: str) -> None:
            _announce(f"{address}#secret={manage.secret}")

        server.run(settings, options, listener, announce)


def _announce(address: str) -> None:
    say(Message("guifan is ready at {address} (Ctrl-C stops it)", address=address), flush=True)
