"""Finds every message's template in the source, and every help text in the command line."""

import ast
from functools import cache
from pathlib import Path

import typer

from guifan.cli.chinese_help import paragraphs
from guifan.cli.program import program

ROOT = Path(__file__).parents[1]
PACKAGES = ("analyzers", "authority", "engines", "indexer", "search_api", "ui", "guifan")


@cache
def modules():
    """Each module's syntax tree, by its path."""
    return {
        path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8"))
        for package in PACKAGES
        for path in sorted((ROOT / package).rglob("*.py"))
    }


def called_name(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def calls(*names):
    for path, tree in modules().items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and called_name(node) in names:
                yield path, node


def source_templates():
    """The path of the first module that has each template."""
    found = {}
    for path, call in calls("Message", "template", "counted"):
        match called_name(call), call.args:
            case "counted", [_, ast.Constant(noun)]:
                found.setdefault(f"{{count:,}} {noun}s", path)
            case "Message" | "template", [ast.Constant(english)]:
                found.setdefault(english, path)
    return found


def commands():
    group = program()
    return [group, *group.commands.values()]


def help_texts():
    found = {}
    for command in commands():
        parameters = command.get_params(typer.Context(command))
        for text in (*paragraphs(command.help), *(parameter.help for parameter in parameters)):
            if text:
                found.setdefault(text, command.name)
    return found
