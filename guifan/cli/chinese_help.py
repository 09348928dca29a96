"""Help and usage errors in Chinese.

Typer's formatter counts characters where a terminal counts cells, and breaks lines only at spaces.
"""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

import typer
from typer._click.core import Command, Context
from typer._click.exceptions import ClickException, NoArgsIsHelpError, UsageError
from typer.core import TyperGroup

from analyzers.messages import Message, coded, in_language, quoted
from analyzers.messages.catalogue import chinese_templates
from guifan.cli.language import language_of
from guifan.cli.terminal import warn

_WIDEST_NAME = 30
_METAVAR = re.compile(r"\b[A-Z]+\b")
# A line may break between hanzi, but not inside a Latin word or before closing punctuation.
_UNBREAKABLE = re.compile(r"[“（]*(?:[!-~]+|\S)[，。；：、）”]* *")


def help_in_chinese(command: Command, context: Context, width: int) -> str:
    lines = [_usage(command, context)]
    for paragraph in paragraphs(command.help):
        lines += ["", *(f"  {line}" for line in _wrapped(_translated(paragraph), width - 2))]
    arguments, options = _parameter_rows(command, context)
    for title, rows in (
        (Message("Arguments:"), arguments),
        (Message("Options:"), options),
        (Message("Commands:"), _command_rows(command)),
    ):
        if rows:
            lines += ["", in_language(title, "zh"), *_table(rows, width)]
    return "\n".join(lines)


def paragraphs(text: str | None) -> list[str]:
    """Each is an entry of the catalogue."""
    return [" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", text or "")]


def show_usage_error(error: ClickException) -> None:
    if language_of(sys.stderr) != "zh":
        error.show()
        return
    context = error.ctx if isinstance(error, UsageError) else None
    if context and isinstance(error, NoArgsIsHelpError):
        width = context.make_formatter().width
        print(help_in_chinese(context.command, context, width), file=sys.stderr)
        return
    if context:
        warn(_usage(context.command, context))
        warn(Message("Try '{command} -h' for help.", command=context.command_path))
        warn("")
    problem = in_language(_problem(error), "zh")
    if not isinstance(error.message, Message):
        problem = re.sub(r"(?<=')[A-Z]+(?=(\.\.\.)?')", _metavar, problem)
    warn(Message("Error: {message}", message=problem))


def _problem(error: ClickException) -> str:
    if isinstance(error, typer.BadParameter) and isinstance(error.message, Message):
        name = _with_metavars(str(error.param_hint))
        return Message("Invalid value for {name}: {cause}", name=name, cause=error.message)
    return quoted(error.format_message())


def _usage(command: Command, context: Context) -> str:
    pieces = _with_metavars(" ".join(command.collect_usage_pieces(context)))
    usage = Message("Usage: {command} {pieces}", command=context.command_path, pieces=pieces)
    return in_language(usage, "zh")


def _parameter_rows(
    command: Command, context: Context
) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """Those of the arguments, and those of the options."""
    rows: dict[str, list[tuple[str, str]]] = {"argument": [], "option": []}
    for parameter in command.get_params(context):
        if record := parameter.get_help_record(context):
            names, text = record
            if parameter.param_type_name == "argument":
                names = names.partition(" <")[0]  # Its Python type follows.
            english = getattr(parameter, "help", None) or ""
            description = _translated(english)
            if extras := text.removeprefix(english).strip(" []"):
                remarks = (in_language(quoted(extra), "zh") for extra in extras.split("; "))
                description += f"[{'；'.join(remarks)}]"
            rows[parameter.param_type_name].append((_with_metavars(names), description))
    return rows["argument"], rows["option"]


def _command_rows(command: Command) -> list[tuple[str, str]]:
    if not isinstance(command, TyperGroup):
        return []
    return [
        (name, _translated(paragraphs(subcommand.help)[0]))
        for name, subcommand in command.commands.items()
    ]


def _translated(english: str) -> str:
    return chinese_templates().get(english, english)


def _with_metavars(text: str) -> str:
    return _METAVAR.sub(_metavar, text)


def _metavar(found: re.Match[str]) -> str:
    return in_language(coded("metavar", found[0]), "zh")


def _table(rows: Sequence[tuple[str, str]], width: int) -> Iterator[str]:
    column = max(min(_cells(name), _WIDEST_NAME) for name, _ in rows) + 4
    for name, description in rows:
        start = f"  {name}"
        if _cells(start) + 2 > column:
            yield start
            start = ""
        for line in _wrapped(description, max(width - column, 20)):
            yield start + " " * (column - _cells(start)) + line
            start = ""


def _wrapped(text: str, width: int) -> Iterable[str]:
    lines = [""]
    for piece in _UNBREAKABLE.findall(text):
        if lines[-1] and _cells(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return map(str.rstrip, lines)


def _cells(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)
