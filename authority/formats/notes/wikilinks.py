"""Links between notes, and what a file name does to a heading or a class number."""

import re
from collections.abc import Container

_BETWEEN_LINKS = re.compile(r"(?<=\]\])[\s,，、;；]*(?=\[\[)")
_ACRONYM_PAIR = re.compile(r"(?<![A-Za-z])[A-Z0-9]{1,6}/[A-Z0-9]")
_NOT_IN_FILE_NAMES = re.compile(r'[\\/:*?"<>|~#^]')
_SPAN_SIGN = re.compile(r"(?<=[0-9])[_~～](?=[-.0-9])")


def is_link(value: str) -> bool:
    return value[:2] == "[[" and value[-2:] == "]]"


def each_link(value: str) -> list[str]:
    """Splits `[[A]]、[[B]]` and `[[[A]], [[B]]]`. Any other value is one value."""
    if not is_link(value) or value.find("[[", 3) < 0:
        return [value]
    if value.startswith("[[[") and value.endswith("]]]"):
        value = value[1:-1].strip()
    return _BETWEEN_LINKS.split(value)


def target(value: str) -> str:
    """What a link points to, without its shown text and its heading. Other text is unchanged."""
    if not is_link(value):
        return value
    name, bar, _ = value[2:-2].partition("|")
    if bar:
        name = name.removesuffix("\\")
    if "#" in name:
        # A sharp that ends a word is part of it: C#, C#语言.
        name = re.split(r"(?<!\b[A-GJ])#(?!$)", name, maxsplit=1)[0]
    return name.strip().removesuffix(".md")


def without_folders(path: str, notes: Container[str], folders: Container[str]) -> tuple[str, bool]:
    """The name in `folder/name`, and whether that is certain: a heading may have a slash too."""
    *parents, name = path.split("/")
    if not parents or not name:
        return path, True
    if any(parent in folders or parent in (".", "..") for parent in parents):
        return name, True
    is_acronym_pair = _ACRONYM_PAIR.search(path)
    if name in notes and not is_acronym_pair:
        return name, True
    if as_file_name(path) in notes:
        return as_file_name(path), True
    if is_acronym_pair:
        return path, True
    return name, False


def as_file_name(text: str) -> str:
    return _NOT_IN_FILE_NAMES.sub("_", text)


def true_number(number: str) -> str:
    """The class number that a file name stands for: `I3_7` is I3/7, and `ZT6_` is ZT6*."""
    if "_" not in number and "~" not in number and "～" not in number:
        return number
    return re.sub(r"_(?=[\]}]?$)", "*", _SPAN_SIGN.sub("/", number))
