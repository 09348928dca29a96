"""Which language the command line speaks."""

import os
import sys
from typing import TextIO

from analyzers.messages import is_chinese

_WINDOWS_CHINESE = 0x04
"""The primary language, which is the low ten bits of a Windows language ID."""


def language_of(stream: TextIO | None) -> str:
    """`zh` or `en`. Unless GUIFAN_LANG says otherwise, a pipe or a file gets English."""
    if stream is None or not _can_write_chinese(stream):
        return "en"
    if asked := os.environ.get("GUIFAN_LANG", "").strip():
        chinese = is_chinese(asked)
    else:
        chinese = stream.isatty() and _locale_is_chinese()
    return "zh" if chinese else "en"


def _can_write_chinese(stream: TextIO) -> bool:
    try:
        "规范".encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def _locale_is_chinese() -> bool:
    """By the variables that gettext reads, in its order, or else by Windows' display language."""
    names = (os.environ.get(variable) for variable in ("LC_ALL", "LC_MESSAGES", "LANG"))
    if locale := next(filter(None, names), ""):
        if locale.partition(".")[0] in ("C", "POSIX"):
            return False
        return is_chinese(os.environ.get("LANGUAGE", "").partition(":")[0] or locale)
    if sys.platform == "win32":
        import ctypes

        return bool(ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_CHINESE)
    return False
