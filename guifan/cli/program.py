"""The entry point: registers the commands, and turns errors into messages and exit statuses."""

import errno
import os
import sys
from collections.abc import Sequence
from copy import copy
from typing import NoReturn

import typer
from typer.core import TyperGroup

from authority.errors import GuifanError, RequestError
from guifan.cli import (
    checking,
    classifying,
    exporting,
    history,
    loading,
    numbers,
    options,
    resolving,
    searching,
    serving,
)
from guifan.cli.terminal import prepare_streams, warn
from guifan.gc_tuning import collect_less_often

COMMANDS = (
    serving.demo,
    loading.index,
    serving.serve,
    searching.suggest,
    searching.search,
    searching.expand,
    searching.show,
    resolving.resolve,
    classifying.classify,
    numbers.number,
    loading.works,
    loading.readings,
    loading.number_rules,
    checking.status,
    checking.check,
    exporting.export,
    loading.rebuild,
    loading.remove,
    history.changes,
    history.history,
    loading.undo,
)

FAILED = 1
WRONG_USAGE = 2


def program() -> TyperGroup:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        # Rich's help would take longer to load than all the rest.
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(options.shared)
    for function in COMMANDS:
        app.command()(function)
    group = typer.main.get_command(app)
    assert isinstance(group, TyperGroup)
    # The settings may also follow a command's name; its help lists only the usual two.
    for option in [copy(option) for option in group.params if option.name != "version"]:
        option.hidden = option.name not in ("data", "engine")  # type: ignore[attr-defined]
        for command in group.commands.values():
            command.params.append(option)
    return group


def main(arguments: Sequence[str] | None = None) -> None:
    collect_less_often()
    prepare_streams()
    try:
        try:
            program().main(arguments, prog_name="guifan")
        finally:
            sys.stdout.flush()
    except RequestError as error:
        _fail(str(error), WRONG_USAGE)
    except GuifanError as error:
        _fail(str(error))
    except MemoryError:
        _fail("There is not enough memory. Close other programs, and try again.")
    except OSError as error:
        # What is left in the buffer would fail again, noisily, as Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_broken_pipe(error):
            sys.exit(FAILED)
        if error.filename:
            _fail(f"{error.filename}: {error.strerror}.")
        _fail(f"{error}.")
    except KeyboardInterrupt:
        sys.exit(130)


def _is_broken_pipe(error: OSError) -> bool:
    on_windows = os.name == "nt" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _fail(message: str, status: int = FAILED) -> NoReturn:
    first, *rest = message.split("\n")
    warn(f"Error: {first}")
    for line in rest:
        warn(f"  {line}")
    sys.exit(status)
