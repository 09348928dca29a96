"""The Chinese of every message, and the names of coded values."""

from functools import cache
from typing import Any


def _read(*path: str) -> dict[str, Any]:
    import tomllib
    from importlib.resources import files

    return tomllib.loads(files("analyzers.messages").joinpath(*path).read_text("utf-8"))


@cache
def code_names() -> dict[str, dict[str, str | list[str]]]:
    """By group and code: the Chinese name, or the Chinese and the English."""
    return _read("codes.toml")


def catalogue_files() -> dict[str, dict[str, str]]:
    """By file name: the Chinese template for each English one."""
    from importlib.resources import files

    names = sorted(file.name for file in files("analyzers.messages").joinpath("zh").iterdir())
    return {name: _read("zh", name) for name in names if name.endswith(".toml")}


@cache
def chinese_templates() -> dict[str, str]:
    return {
        english: chinese
        for entries in catalogue_files().values()
        for english, chinese in entries.items()
    }


def chinese_name(group: str, code: str) -> str:
    """Sources may bring codes that no table has: those are shown as they are."""
    name = code_names().get(group, {}).get(code, code)
    return name if isinstance(name, str) else name[0]
