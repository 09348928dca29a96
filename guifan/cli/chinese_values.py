"""Flags take a code's Chinese name in its place: `--type 人名`, `--severity 错误`."""

from collections.abc import Iterator, Mapping, Sequence

import typer

from analyzers.messages import Message, joined
from analyzers.messages.catalogue import chinese_name, code_names

_GROUPS = {
    "--type": "type",
    "--severity": "severity",
    "--code": "finding",
    "--kind": "change",
    "--sort": "sort",
    "--related-from": "related_from",
    "--narrower": "depth",
    "--broader": "depth",
    "--related": "depth",
    "--mapped": "depth",
}
"""The table of codes.toml that names each flag's values."""


def with_codes(arguments: Sequence[str], takes_value: set[str]) -> Iterator[str]:
    """A command's arguments, with codes for Chinese values. `takes_value` holds its flags."""
    remaining = iter(arguments)
    for argument in remaining:
        flag, equals, value = argument.partition("=")
        if argument == "--":
            yield from (argument, *remaining)
        elif flag not in takes_value:
            yield argument
        elif equals:
            yield f"{flag}={_value(flag, value)}"
        else:
            yield flag
            if (following := next(remaining, None)) is not None:
                yield _value(flag, following)


def _value(flag: str, value: str) -> str:
    if value.isascii():
        return value
    if flag == "--filter":
        return _filter(value)
    if flag == "--format":
        return _code_or_name(_codes("source_format") | _codes("report"), value)
    if flag in _GROUPS and not value.isdecimal():
        return _code(_GROUPS[flag], value, flag)
    return value


def _filter(text: str) -> str:
    name, equals, value = text.replace("＝", "=", 1).partition("=")
    name = _code_or_name(_codes("facet"), name)
    if name in ("type", "status") and not value.isascii():
        value = _code(name, value, "--filter")
    return f"{name}{equals}{value}"


def _code(group: str, name: str, flag: str) -> str:
    from authority.formats.tabular.fields import STATUSES, TYPES

    # A type or a status has several names, by which a spreadsheet may give it.
    synonyms: dict[str, Mapping[str, str]] = {"type": TYPES, "status": STATUSES}
    code = _code_or_name(synonyms.get(group) or _codes(group), name)
    if code == name:
        message = Message(
            "{value!r} is not one of {choices}.", value=name, choices=joined(_codes(group))
        )
        raise typer.BadParameter(message, param_hint=flag)
    return code


def _codes(group: str) -> dict[str, str]:
    return {chinese_name(group, code): code for code in code_names()[group]}


def _code_or_name(codes: Mapping[str, str], name: str) -> str:
    """Names are folded as labels are, so 團體 is 团体."""
    from analyzers.folding import fold

    return str({fold(known): code for known, code in codes.items()}.get(fold(name), name))
