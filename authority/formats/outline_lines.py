"""The lines of an outline: how deep each lies, and its text without bullets."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from authority.formats.tabular.reader import clean, number_and_caption

_BULLET = r"[-*+]\s+|[*•·]\s*|[-+](?=[A-Z\[{])|(?P<count>\d+)[.)]\s+"
_LINE = re.compile(rf"(?P<indent>[\s│├└─]*)(?:(?P<heading>#{{1,6}})\s+|{_BULLET})?(?P<text>.*)")
_HEADING_DEPTH = -7
"""Markdown headings enclose the lists below them, so they count as less than no indentation."""


@dataclass(frozen=True, slots=True)
class OutlineLine:
    depth: int
    text: str
    number: str
    """The first word of the text. `caption` is the rest."""
    caption: str
    count: str
    """The number of an item in a numbered list: the 1 of `1. `."""


def body(text: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Numbered lines, without blank ones, rules and front matter."""
    in_front_matter = False
    for position, line in enumerate(text, 1):
        if line.strip() == "---":
            in_front_matter = position == 1
        elif in_front_matter and re.match(r"[\w-]+:|\s+- \S+$|\s+- \"", line):
            continue
        elif line.strip(" \t\r\n\u3000\xa0\ufeff\x1a-*=`"):
            yield position, line


def parse(raw: str) -> OutlineLine:
    found = _LINE.match(raw.lstrip("\ufeff"))
    assert found  # Every part of the pattern is optional.
    depth = len(found["indent"].replace("\u3000", "  ").expandtabs(4))
    if found["heading"]:
        depth = _HEADING_DEPTH + len(found["heading"])
    text = clean(found["text"])
    number, caption = number_and_caption(text)
    return OutlineLine(
        depth=depth, text=text, number=number, caption=caption, count=found["count"] or ""
    )
