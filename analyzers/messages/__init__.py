"""Messages for people: written in English in the source, and put into Chinese when shown.

    raise SourceError(Message("{file} is empty.", file=name))
    in_language(error, "zh")

This is in the lowest package because every other one has something to say.
"""

from analyzers.messages.message import Message, Separator, as_message, in_language, is_chinese
from analyzers.messages.phrases import (
    coded,
    counted,
    indented,
    joined,
    quoted,
    reason_of,
    sentences,
    short_list,
    template,
)

__all__ = [
    "Message",
    "Separator",
    "as_message",
    "coded",
    "counted",
    "in_language",
    "indented",
    "is_chinese",
    "joined",
    "quoted",
    "reason_of",
    "sentences",
    "short_list",
    "template",
]
