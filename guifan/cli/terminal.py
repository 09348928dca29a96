"""Writing to a terminal or a pipe, in whatever encoding it has."""

import codecs
import io
import json
import re
import sys
from collections.abc import Sequence

from analyzers.messages import Message, Separator, in_language, joined
from guifan.cli.language import language_of
from guifan.printable import UNPRINTABLE, printable

_BEYOND_ASCII = re.compile("[^\x00-\x7e]")


def prepare_streams() -> None:
    """A character that the code page lacks, as GBK lacks 𠮷, comes out as its escape."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(line: str = "", *, flush: bool = False) -> None:
    print(printable(in_language(line, language_of(sys.stdout))), flush=flush)


def warn(line: str) -> None:
    print(printable(in_language(line, language_of(sys.stderr))), file=sys.stderr, flush=True)


def warn_totals(total: str, parts: Sequence[str]) -> None:
    """A closing line such as `3 headings: 2 authorized, 1 unknown.`"""
    if parts:
        total = joined([total, joined(parts, Separator.COMMA)], Separator.COLON)
    warn(Message("{totals}.", totals=total))


def _in_english(value: object) -> str:
    """JSON is for programs, and the same in either language."""
    if isinstance(value, Message):
        return str(value)
    raise NotImplementedError(type(value))


def json_text(value: object, encoding: str) -> str:
    """One line. Where output is not UTF-8 it is ASCII, which reads the same in any code page."""
    from msgspec.json import encode

    escaped = UNPRINTABLE if codecs.lookup(encoding).name == "utf-8" else _BEYOND_ASCII
    return escaped.sub(
        lambda found: json.dumps(found[0])[1:-1],
        encode(value, enc_hook=_in_english).decode("utf-8"),
    )


def say_json(value: object) -> None:
    from msgspec.json import format

    text = json_text(value, sys.stdout.encoding)
    if sys.stdout.isatty():
        text = format(text, indent=2)
    print(text)
