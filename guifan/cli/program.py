"""The entry point: registers the commands, and turns errors into messages and exit statuses."""

import errno
import os
import sys
from collections.abc import Sequence
from copy import copy
from typing import NoReturn

import typer
from typer._click.core import Command, Context
from typer._click.exceptions import ClickException
from typer.core import TyperCommand, TyperGroup

from analyzers.messages import Message, as_message, in_language, quoted, reason_of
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
from guifan.cli.chinese_help import help_in_chinese, show_usage_error
from guifan.cli.chinese_values import with_codes
from guifan.cli.language import language_of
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


class _BilingualHelp(Command):
    def get_help(self, ctx: Context) -> str:
        if language_of(sys.stdout) == "zh":
            return help_in_chinese(self, ctx, ctx.make_formatter().width)
        return super().get_help(ctx)


class _Group(_BilingualHelp, TyperGroup):
    pass


class _Command(_BilingualHelp, TyperCommand):
    def parse_args(self, ctx: Context, args: list[str]) -> list[str]:
        options = [option for option in self.params if option.param_type_name == "option"]
        flags = {
            flag
            for option in options
            if not getattr(option, "is_flag", False)
            for flag in option.opts
        }
        return super().parse_args(ctx, list(with_codes(args, flags)))


def program() -> TyperGroup:
    app = typer.Typer(
        cls=_Group,
        add_completion=False,
        no_args_is_help=True,
        # Rich's help would take longer to load than all the rest.
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(options.shared)
    for function in COMMANDS:
        app.command(cls=_Command)(function)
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
            status = program().main(arguments, prog_name="guifan", standalone_mode=False)
        finally:
            sys.stdout.flush()
    except ClickException as error:
        show_usage_error(error)
        sys.exit(error.exit_code)
    except typer.Abort:
        warn(Message("Aborted!"))
        sys.exit(FAILED)
    except RequestError as error:
        _fail(as_message(error), WRONG_USAGE)
    except GuifanError as error:
        _fail(as_message(error))
    except MemoryError:
        _fail(Message("There is not enough memory. Close other programs, and try again."))
    except OSError as error:
        # What is left in the buffer would fail again, noisily, as Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_broken_pipe(error):
            sys.exit(FAILED)
        if error.filename:
            _fail(Message("{name}: {cause}.", name=error.filename, cause=reason_of(error)))
        _fail(Message("{cause}.", cause=quoted(error)))
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(status or 0)


def _is_broken_pipe(error: OSError) -> bool:
    on_windows = os.name == "nt" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _fail(message: str, status: int = FAILED) -> NoReturn:
    first, *rest = in_language(message, language_of(sys.stderr)).split("\n")
    warn(Message("Error: {message}", message=first))
    for line in rest:
        warn(f"  {line}")
    sys.exit(status)
