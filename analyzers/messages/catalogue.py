"""The Chinese of every message, and the names of coded values."""

import re
from functools import cache
from typing import Any

QUOTATIONS = "libraries.toml"
"""What other programs say. That comes as finished text, so it is matched with the templates."""

_LONGEST_QUOTATION = 500


def _read(*path: str) -> dict[str, Any]:
    import tomllib
    from importlib.resources import files

    return tomllib.loads(files("analyzers.messages").joinpath(*path).read_text("utf-8"))


@cache
def code_names() -> dict[str, dict[str, str | list[str]]]:
    """By group and code: the Chinese name, or the Chinese and the English."""
    return _read("codes.toml")


@cache
def catalogue_files() -> dict[str, dict[str, str]]:
    """By file name: the Chinese template for each English one."""
    from importlib.resources import files

    names = sorted(file.name for file in files("analyzers.messages").joinpath("zh").iterdir())
    return {name: _read("zh", name) for name in names if name.endswith(".toml")}


@cache
def chinese_templates() -> dict[str, str]:
    return {
        english: chinese
        for name, entries in catalogue_files().items()
        if name != QUOTATIONS
        for english, chinese in entries.items()
    }


def chinese_name(group: str, code: str) -> str:
    """Sources may bring codes that no table has: those are shown as they are."""
    name = code_names().get(group, {}).get(code, code)
    return name if isinstance(name, str) else name[0]


@cache
def _quotation_patterns() -> list[tuple[re.Pattern[str], str]]:
    return [
        (re.compile(re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+?)", re.escape(english)), re.DOTALL), chinese)
        for english, chinese in catalogue_files()[QUOTATIONS].items()
    ]


def chinese_quotation(text: str) -> str:
    """The Chinese of the first template that fits, or else the text. `cause` is quoted in turn."""
    if len(text) > _LONGEST_QUOTATION:
        return text
    for pattern, chinese in _quotation_patterns():
        if found := pattern.fullmatch(text):
            values = found.groupdict()
            if "cause" in values:
                values["cause"] = chinese_quotation(values["cause"])
            return chinese.format(**values)
    return text
