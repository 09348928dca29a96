"""Writing to a terminal or a pipe, in whatever encoding it has."""

import codecs
import io
import json
import re
import sys

from guifan.printable import UNPRINTABLE, printable

_BEYOND_ASCII = re.compile("[^\x00-\x7e]")


def prepare_streams() -> None:
    """A character that the code page lacks, as GBK lacks 𠮷, comes out as its escape."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(line: str = "") -> None:
    print(printable(line))


def warn(line: str) -> None:
    print(printable(line), file=sys.stderr, flush=True)


def warn_totals(total: str, parts: list[str]) -> None:
    """A closing line such as `3 headings: 2 authorized, 1 unknown.`"""
    if parts:
        total += f": {', '.join(parts)}"
    warn(f"{total}.")


def json_text(value: object, encoding: str) -> str:
    """One line. Where output is not UTF-8 it is ASCII, which reads the same in any code page."""
    from msgspec.json import encode

    escaped = UNPRINTABLE if codecs.lookup(encoding).name == "utf-8" else _BEYOND_ASCII
    return escaped.sub(lambda found: json.dumps(found[0])[1:-1], encode(value).decode("utf-8"))


def say_json(value: object) -> None:
    from msgspec.json import format

    text = json_text(value, sys.stdout.encoding)
    if sys.stdout.isatty():
        text = format(text, indent=2)
    print(text)
